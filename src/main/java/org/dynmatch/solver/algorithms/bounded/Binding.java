package org.dynmatch.solver.algorithms.bounded;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.graph.WeightedGraph;

/** Tells which bounds could make a difference, given the edges that there are. */
record Binding(WeightedGraph graph, Bounds bounds, boolean hasLoadCost) {
  /** Is shown the quota of one kind at a node. */
  @FunctionalInterface
  interface QuotaVisitor {
    /** The room is the quota less the fixed pairs. */
    void visit(long kind, int room, boolean binds);
  }

  /** The most pairs that a node could get. */
  int reach(int node) {
    return Math.min(graph.capacity(node), graph.degree(node));
  }

  int groupRoom(int group) {
    return (int) Math.max(0, bounds.groupCapacity(group) - bounds.fixedLoads.below(group));
  }

  /** Whether a node's minimum or the load cost could. */
  boolean atNode(int node) {
    int fixed = bounds.fixedCount(node);
    return reach(node) > 0
        && (bounds.minimum(node) > fixed || (hasLoadCost && fixed + reach(node) > 1));
  }

  boolean atGroup(int group) {
    long reach = bounds.reach.below(group);
    return reach > 0
        && (bounds.groupMinimum(group) > bounds.fixedLoads.below(group)
            || groupRoom(group) < reach);
  }

  /** False if no quota at a node binds, where that can be told without a look at its edges. */
  boolean mayHaveQuota(int node) {
    return (long) reach(node) + bounds.fixedCount(node) > bounds.leastQuota();
  }

  boolean atQuotaOf(int node) {
    boolean[] any = {false};
    if (mayHaveQuota(node)) {
      forEachQuota(node, (kind, room, binds) -> any[0] |= binds);
    }
    return any[0];
  }

  /** Shows each kind among a node's neighbours. */
  void forEachQuota(int node, QuotaVisitor visitor) {
    Long2IntOpenHashMap edges = new Long2IntOpenHashMap();
    Long2IntOpenHashMap rooms = new Long2IntOpenHashMap();
    for (int i = 0; i < graph.degree(node); i++) {
      int far = graph.neighbour(node, i);
      if (bounds.kind(far) != Bounds.NO_KIND && edges.addTo(bounds.kind(far), 1) == 0) {
        rooms.put(bounds.kind(far), bounds.quota(far));
      }
    }
    for (int i = 0; i < bounds.fixedCount(node); i++) {
      rooms.addTo(bounds.kind(bounds.fixedMate(node, i)), -1);
    }
    for (Long2IntMap.Entry entry : edges.long2IntEntrySet()) {
      int room = Math.max(0, rooms.get(entry.getLongKey()));
      visitor.visit(
          entry.getLongKey(), room, room < Math.min(entry.getIntValue(), graph.capacity(node)));
    }
  }
}
