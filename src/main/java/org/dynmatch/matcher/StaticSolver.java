package org.dynmatch.matcher;

import static org.dynmatch.matcher.Witness.NO_BASE;

import org.dynmatch.graph.DynamicGraph;

/**
 * Makes any matching maximum by Edmonds' algorithm. After a greedy pass, the whole graph is one
 * part of a {@link Witness}, and its free nodes are resolved two at a time. A failed tree leaves
 * the part and is not searched again, and the last free node needs no search.
 */
final class StaticSolver {
  /** Nodes with this few edges choose first, as they are the likeliest to be left over. */
  private static final int LOW_DEGREE = 4;

  private StaticSolver() {}

  /** Leaves a maximum matching, and a witness that proves it. The search must be on those two. */
  static void solve(
      DynamicGraph graph,
      Matching matching,
      Witness witness,
      PartSearch search,
      Runnable heartbeat) {
    for (int degree = 1; degree <= LOW_DEGREE; degree++) {
      pairGreedily(graph, matching, degree, heartbeat);
    }
    pairGreedily(graph, matching, Integer.MAX_VALUE, heartbeat);
    witness.reset(graph);
    int base = NO_BASE;
    for (int node = 0; node < graph.capacity(); node++) {
      if (matching.isFree(node) && witness.isInFirstPart(node) && node != base) {
        base = base == NO_BASE ? node : search.resolve(base, node, heartbeat);
      }
    }
    if (base != NO_BASE) {
      witness.setBase(base, base);
    }
  }

  private static void pairGreedily(
      DynamicGraph graph, Matching matching, int maxDegree, Runnable heartbeat) {
    for (int node = 0; node < graph.capacity(); node++) {
      if (node % Strategy.HEARTBEAT_NODES == 0) {
        heartbeat.run();
      }
      if (matching.isFree(node) && graph.degree(node) <= maxDegree) {
        pairUp(graph, matching, node);
      }
    }
  }

  /** Takes the free neighbour with the fewest other choices. */
  private static void pairUp(DynamicGraph graph, Matching matching, int node) {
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
  }
}
