package org.dynmatch.solver.algorithms.bounded;

import static org.dynmatch.solver.graph.WeightedGraph.NONE;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.NodeQueue;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link HelperGraph} in step with the caller's graph, bounds and pairs. Its matching is
 * always the best one that has exactly the caller's pairs, so whatever the solver proposes is a
 * true gain, and a change among units alone is none.
 */
final class Gadget implements HeapUse.Nested {
  final HelperGraph helpers;
  private final WeightedGraph graph;
  private final EdgeSubset paired;
  private final Gains gains;
  private final Bounds bounds;
  private final Binding binding;

  // The hubs by vertex, by node, by group, and by node and kind. Each node with an edge has one,
  // which keeps the helper graph simple.
  private final List<@Nullable Hub> byVertex = new ArrayList<>();
  private final List<@Nullable Hub> byNode = new ArrayList<>();
  private final List<@Nullable Hub> byGroup = new ArrayList<>();
  private final Long2ObjectOpenHashMap<Hub> byQuota = new Long2ObjectOpenHashMap<>();

  /** For each of the caller's edges, one more than the number of its copy. */
  private int[] copies = {};

  // What is yet to be followed, in the order in which that is done.
  private final NodeQueue quotaNodes = new NodeQueue();
  private final NodeQueue edges = new NodeQueue();
  private final NodeQueue lowHubs = new NodeQueue();
  private final NodeQueue highHubs = new NodeQueue();
  private final List<Hub> retired = new ArrayList<>();

  private long shortfall;

  /** All nodes and groups must be listed as changed. */
  Gadget(HelperGraph helpers, EdgeSubset paired, Gains gains, Binding binding) {
    this.helpers = helpers;
    this.paired = paired;
    this.gains = gains;
    this.binding = binding;
    graph = binding.graph();
    bounds = binding.bounds();
    for (int edge = graph.edgeLimit() - 1; edge >= 0; edge--) {
      edges.add(edge);
    }
  }

  /** The shortfall of the caller's pairs, apart from a part that no choice of pairs changes. */
  long shortfall() {
    return shortfall;
  }

  void edgeChanged(int edge) {
    edges.add(edge);
    if (copyOf(edge) == NONE) {
      expectQuota(graph.first(edge), graph.second(edge));
      expectQuota(graph.second(edge), graph.first(edge));
    }
  }

  void removingEdge(int edge) {
    int copy = copyOf(edge);
    if (copy != NONE) {
      refitEnds(copy);
      helpers.remove(copy);
      copies[edge] = 0;
    }
  }

  /**
   * Takes up all changes. Returns false if the time runs out first, and can then be called again.
   */
  @CanIgnoreReturnValue
  boolean follow(WorkMeter meter) {
    followBounds();
    // A search leaves a hub by its first edges first, and a way out through the units is the
    // shortest.
    if (helpers.graph.edgeCount() == 0 && byQuota.isEmpty()) {
      fitHubs(highHubs, lowHubs, meter);
    }
    while (!quotaNodes.isEmpty() && !meter.hasStopped()) {
      int node = quotaNodes.pop();
      surveyQuotas(node);
      meter.stopsAfter(graph.degree(node));
    }
    while (!edges.isEmpty() && !meter.stopsAfter(1)) {
      copy(edges.pop());
    }
    fitHubs(lowHubs, highHubs, meter);
    if (meter.hasStopped()) {
      return false;
    }
    for (Hub hub : retired) {
      byVertex.set(hub.vertex, null);
      hub.dissolve();
    }
    retired.clear();
    edges.clear();
    return true;
  }

  @Override
  public long nestedBytes() {
    return (long) Hub.TYPICAL_BYTES * (graph.nodeCount() + byQuota.size() + byGroup.size())
        + 8L * byVertex.size();
  }

  private void fitHubs(NodeQueue first, NodeQueue second, WorkMeter meter) {
    while (!(first.isEmpty() && second.isEmpty()) && !meter.stopsAfter(1)) {
      fit(byVertex.get(first.isEmpty() ? second.pop() : first.pop()));
    }
  }

  private void followBounds() {
    while (!bounds.changedGroups.isEmpty()) {
      followGroup(bounds.changedGroups.pop());
    }
    while (!bounds.movedGroups.isEmpty()) {
      int group = bounds.movedGroups.pop();
      Hub hub = get(byGroup, group);
      if (hub != null) {
        refit(hub.vertex);
      } else {
        refitBelow(group);
      }
    }
    while (!bounds.changedKinds.isEmpty()) {
      int node = bounds.changedKinds.pop();
      for (int i = 0; node < graph.nodeLimit() && i < graph.degree(node); i++) {
        edges.add(graph.edges(node)[i]);
      }
    }
    while (!bounds.changedNodes.isEmpty()) {
      int node = bounds.changedNodes.pop();
      if (node < graph.nodeLimit() && (graph.degree(node) > 0 || get(byNode, node) != null)) {
        refit(hubOf(node).vertex);
        quotaNodes.add(node);
      }
    }
  }

  /**
   * A group keeps its hub for as long as it has a bound, since each change moves the edges of all
   * hubs below it.
   */
  private void followGroup(int group) {
    Hub hub = get(byGroup, group);
    if (hub == null && binding.atGroup(group)) {
      put(byGroup, group, newHub(Hub.Level.GROUP, group));
      refitBelow(group);
    } else if (hub != null
        && bounds.groupMinimum(group) == 0
        && bounds.groupCapacity(group) == Bounds.UNBOUNDED) {
      byGroup.set(group, null);
      retire(hub);
      refitBelow(group);
    } else if (hub != null) {
      refit(hub.vertex);
    }
  }

  /** Has the highest hubs below a group look for the one above them. */
  private void refitBelow(int top) {
    IntArrayList open = new IntArrayList(new int[] {top});
    while (!open.isEmpty()) {
      int group = open.popInt();
      bounds.forEachMember(group, node -> refit(vertexOf(get(byNode, node))));
      bounds.forEachSubgroup(
          group,
          below -> {
            if (get(byGroup, below) == null) {
              open.add(below);
            } else {
              refit(vertexOf(get(byGroup, below)));
            }
          });
    }
  }

  private void expectQuota(int node, int far) {
    if (bounds.kind(far) != Bounds.NO_KIND && !byQuota.containsKey(key(node, bounds.kind(far)))) {
      quotaNodes.add(node);
    }
  }

  private void surveyQuotas(int node) {
    Hub own = hubOf(node);
    int before = own.quotaHubs;
    if (before == 0 && !binding.mayHaveQuota(node)) {
      return;
    }
    binding.forEachQuota(
        node,
        (kind, room, binds) -> {
          Hub hub = byQuota.get(key(node, kind));
          if (hub == null && binds) {
            hub = newHub(Hub.Level.QUOTA, node);
            hub.kind = kind;
            byQuota.put(key(node, kind), hub);
            own.quotaHubs++;
          }
          if (hub != null && hub.quotaRoom != room) {
            hub.quotaRoom = room;
            refit(hub.vertex);
          }
        });
    for (int i = 0; own.quotaHubs > before && i < graph.degree(node); i++) {
      edges.add(graph.edges(node)[i]);
    }
  }

  private void copy(int edge) {
    if (!graph.exists(edge)) {
      return;
    }
    int u = lowestHub(graph.first(edge), graph.second(edge));
    int v = lowestHub(graph.second(edge), graph.first(edge));
    long gain = gains.ofWanted(edge) - gains.constant() + helpers.tiers.pair();
    int copy = copyOf(edge);
    if (copy != NONE && helpers.graph.first(copy) == u && helpers.graph.second(copy) == v) {
      helpers.setGain(copy, gain);
      helpers.setPaired(copy, paired.contains(edge));
    } else {
      removingEdge(edge);
      if (edge >= copies.length) {
        copies = Arrays.copyOf(copies, graph.edgeLimit() + copies.length / 4);
      }
      copies[edge] = 1 + helpers.add(u, v, gain, edge, paired.contains(edge));
    }
    refit(u);
    refit(v);
  }

  private int lowestHub(int node, int far) {
    Hub own = hubOf(node);
    return (own.quotaHubs == 0 ? own : byQuota.getOrDefault(key(node, bounds.kind(far)), own))
        .vertex;
  }

  private void fit(@Nullable Hub hub) {
    if (hub == null || !isCurrent(hub)) {
      return;
    }
    if (hub.level == Hub.Level.QUOTA && hub.edgesBelow() == 0) {
      byQuota.remove(key(hub.owner, hub.kind));
      hubOf(hub.owner).quotaHubs--;
      retire(hub);
      return;
    }
    refit(hub.above());
    shortfall -= hub.shortfall();
    hub.fit(shapeOf(hub));
    refit(hub.above());
    shortfall += hub.shortfall();
  }

  private boolean isCurrent(Hub hub) {
    return hub.equals(
        switch (hub.level) {
          case QUOTA -> byQuota.get(key(hub.owner, hub.kind));
          case NODE -> hub;
          case GROUP -> get(byGroup, hub.owner);
        });
  }

  private Hub.Shape shapeOf(Hub hub) {
    int owner = hub.owner;
    return switch (hub.level) {
      case QUOTA -> new Hub.Shape(hubOf(owner).vertex, 0, hub.quotaRoom, hub.edgesBelow(), 0, 0);
      case NODE ->
          new Hub.Shape(
              hubAtOrAbove(bounds.group(owner)),
              bounds.fixedCount(owner),
              graph.capacity(owner),
              graph.degree(owner),
              bounds.minimum(owner),
              gains.loadCost());
      case GROUP ->
          new Hub.Shape(
              hubAtOrAbove(bounds.parent(owner)),
              (int) bounds.fixedLoads.below(owner),
              binding.groupRoom(owner),
              bounds.reach.below(owner),
              bounds.groupMinimum(owner),
              0);
    };
  }

  /** Takes a hub's units away now. Its vertex goes once the hubs below have let go of it. */
  private void retire(Hub hub) {
    refit(hub.above());
    shortfall -= hub.shortfall();
    hub.fit(new Hub.Shape(NONE, 0, 0, 0, 0, 0));
    retired.add(hub);
  }

  private int hubAtOrAbove(int lowest) {
    int group = lowest;
    while (group != Bounds.NONE && get(byGroup, group) == null) {
      group = bounds.parent(group);
    }
    return group == Bounds.NONE ? NONE : vertexOf(get(byGroup, group));
  }

  private Hub hubOf(int node) {
    Hub hub = get(byNode, node);
    if (hub == null) {
      hub = newHub(Hub.Level.NODE, node);
      put(byNode, node, hub);
    }
    return hub;
  }

  private Hub newHub(Hub.Level level, int owner) {
    Hub hub = new Hub(level, owner, helpers);
    put(byVertex, hub.vertex, hub);
    refit(hub.vertex);
    return hub;
  }

  private void refitEnds(int copy) {
    refit(helpers.graph.first(copy));
    refit(helpers.graph.second(copy));
  }

  /** Groups come last, so that each is fitted once for many members. */
  private void refit(int vertex) {
    Hub hub = vertex == NONE ? null : get(byVertex, vertex);
    if (hub != null) {
      (hub.level == Hub.Level.GROUP ? highHubs : lowHubs).add(vertex);
    }
  }

  private int copyOf(int edge) {
    return edge < copies.length ? copies[edge] - 1 : NONE;
  }

  private static int vertexOf(@Nullable Hub hub) {
    return hub == null ? NONE : hub.vertex;
  }

  private static long key(int node, long kind) {
    return HashCommon.murmurHash3(kind) + node;
  }

  private static @Nullable Hub get(List<@Nullable Hub> hubs, int index) {
    return index < hubs.size() ? hubs.get(index) : null;
  }

  private static void put(List<@Nullable Hub> hubs, int index, Hub hub) {
    while (hubs.size() <= index) {
      hubs.add(null);
    }
    hubs.set(index, hub);
  }
}
