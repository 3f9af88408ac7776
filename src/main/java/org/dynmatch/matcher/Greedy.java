package org.dynmatch.matcher;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import org.dynmatch.graph.DynamicGraph;

/** Keeps a maximal matching by pairing free neighbours. It never breaks a pair. */
final class Greedy implements Strategy {
  private final DynamicGraph graph;
  private final Matching matching;
  private final IntArrayList pending = new IntArrayList();

  Greedy(DynamicGraph graph, Matching matching) {
    this.graph = graph;
    this.matching = matching;
  }

  @Override
  public void adopt(Runnable heartbeat) {
    for (int node = 0; node < graph.capacity(); node++) {
      if (node % 4096 == 0) {
        heartbeat.run();
      }
      pairUp(node);
    }
  }

  @Override
  public void edgeAdded(int u, int v) {
    if (matching.isFree(u) && matching.isFree(v)) {
      matching.match(u, v);
    }
  }

  @Override
  public void edgeRemoved(int u, int v, boolean wasMatched) {
    if (wasMatched) {
      pending.add(u);
      pending.add(v);
    }
  }

  @Override
  public void settle() {
    while (!pending.isEmpty()) {
      pairUp(pending.popInt());
    }
  }

  @Override
  public void restored(IntList touched) {
    pending.clear();
  }

  @Override
  public long memoryBytes() {
    return 4L * pending.elements().length;
  }

  private void pairUp(int node) {
    int[] neighbours = graph.neighbours(node);
    for (int i = 0; i < graph.degree(node) && matching.isFree(node); i++) {
      if (matching.isFree(neighbours[i])) {
        matching.match(node, neighbours[i]);
      }
    }
  }
}
