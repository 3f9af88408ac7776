package org.dynmatch.matcher;

import it.unimi.dsi.fastutil.ints.IntList;
import org.dynmatch.graph.DynamicGraph;

/** Keeps a maximum matching by solving from the present pairs after each batch. */
final class Exact implements Strategy {
  private final DynamicGraph graph;
  private final Matching matching;
  private final AlternatingForest forest;

  Exact(DynamicGraph graph, Matching matching) {
    this.graph = graph;
    this.matching = matching;
    forest = new AlternatingForest(matching);
  }

  @Override
  public void grow(int capacity) {
    forest.grow(capacity);
  }

  @Override
  public void adopt(Runnable heartbeat) {
    StaticSolver.solve(graph, matching, forest, heartbeat);
    forest.release();
  }

  @Override
  public void edgeAdded(int u, int v) {}

  @Override
  public void edgeRemoved(int u, int v, boolean wasMatched) {}

  @Override
  public void settle() {
    adopt(() -> {});
  }

  @Override
  public void restored(IntList touched) {}

  @Override
  public long memoryBytes() {
    return forest.memoryBytes();
  }
}
