package org.dynmatch.matcher;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dynmatch.graph.DynamicGraph;
import org.jspecify.annotations.Nullable;

/** Owns the graph and the matching, and tells a strategy of each update. */
final class DynamicMatcher implements Matcher {
  private final DynamicGraph graph = new DynamicGraph();
  private final Matching matching = new Matching();
  private Algorithm algorithm = Algorithm.of("greedy");
  private Strategy strategy = new Greedy(graph, matching);
  private @Nullable IntArrayList edgeJournal;
  private final IntArrayList pairJournal = new IntArrayList();

  DynamicGraph graph() {
    return graph;
  }

  boolean loadEdge(int u, int v) {
    makeRoom(u, v);
    return graph.addEdge(u, v);
  }

  boolean loadPair(int u, int v) {
    loadEdge(u, v);
    if (u == v || !matching.isFree(u) || !matching.isFree(v)) {
      return false;
    }
    matching.match(u, v);
    return true;
  }

  void install(Algorithm next, Runnable heartbeat) {
    strategy.close();
    algorithm = next;
    strategy = Strategies.create(next, graph, matching);
    strategy.grow(graph.capacity());
    strategy.adopt(heartbeat);
  }

  @Override
  public boolean addEdge(int u, int v) {
    if (!loadEdge(u, v)) {
      return false;
    }
    if (edgeJournal != null) {
      edgeJournal.add(u);
      edgeJournal.add(v);
    }
    strategy.edgeAdded(u, v);
    return true;
  }

  @Override
  public boolean removeEdge(int u, int v) {
    if (degree(u) == 0 || degree(v) == 0 || !graph.removeEdge(u, v)) {
      return false;
    }
    if (edgeJournal != null) {
      edgeJournal.add(u);
      edgeJournal.add(v);
    }
    boolean wasMatched = matching.mate(u) == v;
    if (wasMatched) {
      matching.unmatch(u);
    }
    strategy.edgeRemoved(u, v, wasMatched);
    return true;
  }

  @Override
  public void settle(PairListener listener) {
    strategy.settle();
    if (edgeJournal == null) {
      matching.report(listener);
      return;
    }
    matching.report(
        (u, v, matched) -> {
          pairJournal.add(u);
          pairJournal.add(v);
          listener.changed(u, v, matched);
        });
  }

  @Override
  public int mate(int node) {
    return node < graph.capacity() ? matching.mate(node) : FREE;
  }

  @Override
  public int size() {
    return matching.size();
  }

  @Override
  public int degree(int node) {
    return node < graph.capacity() ? graph.degree(node) : 0;
  }

  @Override
  public int nodeCount() {
    return graph.nodeCount();
  }

  @Override
  public long edgeCount() {
    return graph.edgeCount();
  }

  @Override
  public Algorithm algorithm() {
    return algorithm;
  }

  @Override
  public void switchTo(Algorithm next) {
    install(next, () -> {});
  }

  @Override
  public void begin() {
    edgeJournal = new IntArrayList();
  }

  @Override
  public void commit() {
    edgeJournal = null;
    pairJournal.clear();
  }

  @Override
  public void rollback() {
    IntArrayList touched = edgeJournal;
    if (touched == null) {
      throw new IllegalStateException("There is nothing to roll back: call begin first.");
    }
    for (int i = touched.size() - 2; i >= 0; i -= 2) {
      if (!graph.removeEdge(touched.getInt(i), touched.getInt(i + 1))) {
        graph.addEdge(touched.getInt(i), touched.getInt(i + 1));
      }
    }
    matching.report(
        (u, v, matched) -> {
          pairJournal.add(u);
          pairJournal.add(v);
        });
    for (int i = pairJournal.size() - 2; i >= 0; i -= 2) {
      int u = pairJournal.getInt(i);
      if (matching.isFree(u)) {
        matching.match(u, pairJournal.getInt(i + 1));
      } else {
        matching.unmatch(u);
      }
    }
    matching.report((u, v, matched) -> {});
    touched.addAll(pairJournal);
    strategy.restored(touched);
    commit();
  }

  @Override
  public long memoryBytes() {
    return graph.memoryBytes() + matching.memoryBytes() + strategy.memoryBytes();
  }

  @Override
  public void close() {
    strategy.close();
  }

  private void makeRoom(int u, int v) {
    int largest = Math.max(u, v);
    if (largest >= graph.capacity()) {
      int capacity = largest + largest / 4 + 16;
      graph.grow(capacity);
      matching.grow(capacity);
      strategy.grow(capacity);
    }
  }
}
