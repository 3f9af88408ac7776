package org.dynmatch.matcher;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dynmatch.graph.DynamicGraph;

/**
 * Makes any matching maximum by Edmonds' algorithm, in phases. A phase grows trees breadth first
 * from all free nodes at once, so it finds many disjoint augmenting paths, and short ones first.
 */
final class StaticSolver {
  private static final int STEPS_PER_HEARTBEAT = 4096;

  private final DynamicGraph graph;
  private final Matching matching;
  private final AlternatingForest forest;
  private final Runnable heartbeat;
  private final IntArrayList queue = new IntArrayList();
  private int steps;

  private StaticSolver(
      DynamicGraph graph, Matching matching, AlternatingForest forest, Runnable heartbeat) {
    this.graph = graph;
    this.matching = matching;
    this.forest = forest;
    this.heartbeat = heartbeat;
  }

  /**
   * Augments until the matching is maximum. The forest, which must be on that matching, is left
   * fully grown: its even nodes, odd nodes and blossoms are the Gallai-Edmonds decomposition.
   */
  static void solve(
      DynamicGraph graph, Matching matching, AlternatingForest forest, Runnable heartbeat) {
    new StaticSolver(graph, matching, forest, heartbeat).run();
  }

  private void run() {
    IntArrayList free = new IntArrayList();
    for (int node = 0; node < graph.capacity(); node++) {
      step();
      if (graph.degree(node) > 0 && matching.isFree(node) && !pairUp(node)) {
        free.add(node);
      }
    }
    int before;
    do {
      before = matching.size();
      phase(free);
      free.removeIf(node -> !matching.isFree(node));
    } while (matching.size() > before);
  }

  /** Takes the free neighbour with the fewest other choices. */
  private boolean pairUp(int node) {
    int[] neighbours = graph.neighbours(node);
    int best = -1;
    for (int i = graph.degree(node) - 1; i >= 0; i--) {
      int other = neighbours[i];
      if (matching.isFree(other) && (best < 0 || graph.degree(other) <= graph.degree(best))) {
        best = other;
      }
    }
    if (best >= 0) {
      matching.match(node, best);
    }
    return best >= 0;
  }

  private void phase(IntArrayList free) {
    forest.clear();
    queue.clear();
    queue.addAll(free);
    free.forEach(forest::plant);
    for (int head = 0; head < queue.size(); head++) {
      step();
      int even = queue.getInt(head);
      if (!isSpent(even)) {
        scan(even);
      }
    }
  }

  private void scan(int even) {
    int[] neighbours = graph.neighbours(even);
    for (int i = 0, degree = graph.degree(even); i < degree; i++) {
      int other = neighbours[i];
      if (forest.offer(even, other, queue) && !isSpent(other)) {
        forest.augment(even, other);
        return;
      }
    }
  }

  /** Whether this phase has already augmented through the node's tree. */
  private boolean isSpent(int node) {
    return !matching.isFree(forest.root(node));
  }

  private void step() {
    if (steps++ % STEPS_PER_HEARTBEAT == 0) {
      heartbeat.run();
    }
  }
}
