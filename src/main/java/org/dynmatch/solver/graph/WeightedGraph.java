package org.dynmatch.solver.graph;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.dynmatch.solver.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * An undirected simple graph with a weight on each edge and a capacity on each node. Edges have
 * numbers, which are used again after a removal, and a few flags that their users may set.
 */
public final class WeightedGraph implements Graph {
  /** In place of an edge. */
  public static final int NONE = -1;

  private static final int END_BITS = 28;
  public static final int MOST_NODES = 1 << END_BITS;
  private static final int END_MASK = (1 << END_BITS) - 1;
  private static final int FLAG_SHIFT = 2 * END_BITS;

  /** An edge is found by a scan if either end has at most this degree. */
  private static final int SCAN_LIMIT = 128;

  private final NodeSets incident = new NodeSets();

  /** The edges between two nodes that are marked as indexed. */
  private final Long2IntOpenHashMap index = new Long2IntOpenHashMap();

  private boolean[] indexed = {};

  /**
   * Two longs for each edge: its ends and flags, then its weight. Unused edges form a free list:
   * their first long is 0, and their second is the next unused edge.
   */
  private long[] records = {};

  /** Empty as long as all are 1. */
  private int[] capacities = {};

  private @Nullable PairBound pairBound;

  private int unusualCapacities;
  private int edgeLimit;
  private int firstUnused = NONE;
  private int nodeCount;
  private int edgeCount;

  public WeightedGraph() {
    index.defaultReturnValue(NONE);
  }

  @Override
  public int nodeLimit() {
    return indexed.length;
  }

  /** All edges have numbers below this one. */
  public int edgeLimit() {
    return edgeLimit;
  }

  /** Makes room for nodes below this number. */
  public void grow(int nodeLimit) {
    incident.grow(nodeLimit);
    indexed = Arrays.copyOf(indexed, nodeLimit);
    if (pairBound != null) {
      pairBound.grow(nodeLimit);
    }
    if (capacities.length > 0) {
      growCapacities();
    }
  }

  @Override
  public int nodeCount() {
    return nodeCount;
  }

  @Override
  public long edgeCount() {
    return edgeCount;
  }

  @Override
  public int degree(int node) {
    return incident.size(node);
  }

  /** The node's own array, valid up to its degree and until its next update. Do not write to it. */
  public int[] edges(int node) {
    return incident.members(node);
  }

  @Override
  public int neighbour(int node, int index) {
    return other(edges(node)[index], node);
  }

  public int capacity(int node) {
    return node < capacities.length ? capacities[node] : 1;
  }

  public void setCapacity(int node, int capacity) {
    if (capacities.length == 0) {
      growCapacities();
    }
    unusualCapacities += (capacity == 1 ? 0 : 1) - (capacities[node] == 1 ? 0 : 1);
    int old = capacities[node];
    capacities[node] = capacity;
    if (pairBound != null) {
      pairBound.capacityChanged(node, old);
    }
  }

  /** Makes {@link #pairBound} follow the capacities, which adds a little to each update. */
  public void trackPairBound() {
    pairBound = new PairBound(this);
  }

  /** No matching within the capacities has more pairs than this. */
  public long pairBound() {
    return pairBound != null ? pairBound.value() : hasCapacities() ? edgeCount : nodeCount / 2;
  }

  /** Whether any node has a capacity other than 1. */
  public boolean hasCapacities() {
    return unusualCapacities > 0;
  }

  public boolean exists(int edge) {
    return records[2 * edge] != 0;
  }

  public int first(int edge) {
    return (int) records[2 * edge] & END_MASK;
  }

  public int second(int edge) {
    return (int) (records[2 * edge] >>> END_BITS) & END_MASK;
  }

  public int other(int edge, int end) {
    long record = records[2 * edge];
    return ((int) (record ^ (record >>> END_BITS)) & END_MASK) ^ end;
  }

  public double weight(int edge) {
    return Double.longBitsToDouble(records[2 * edge + 1]);
  }

  public void setWeight(int edge, double weight) {
    records[2 * edge + 1] = Double.doubleToRawLongBits(weight);
  }

  public boolean has(int edge, int flag) {
    return (records[2 * edge] & ((long) flag << FLAG_SHIFT)) != 0;
  }

  /** Those of these flags that an edge has. */
  public int flags(int edge, int flags) {
    return (int) (records[2 * edge] >>> FLAG_SHIFT) & flags;
  }

  public void toggle(int edge, int flag) {
    records[2 * edge] ^= (long) flag << FLAG_SHIFT;
  }

  /** Takes these flags from every edge. */
  public void clearFlags(int flags) {
    for (int edge = 0; edge < edgeLimit; edge++) {
      records[2 * edge] &= ~((long) flags << FLAG_SHIFT);
    }
  }

  /** Returns the edge between two nodes, or {@link #NONE}. It may build an index. */
  public int find(int u, int v) {
    int near = degree(u) <= degree(v) ? u : v;
    int degree = degree(near);
    if (degree > SCAN_LIMIT) {
      addToIndex(u);
      addToIndex(v);
      return index.get(NodePair.of(u, v));
    }
    int far = u ^ v ^ near;
    int[] edges = edges(near);
    for (int i = 0; i < degree; i++) {
      if (other(edges[i], near) == far) {
        return edges[i];
      }
    }
    return NONE;
  }

  /** Joins two different nodes that have no edge yet, and returns the new one. */
  public int add(int u, int v, double weight) {
    int edge = firstUnused;
    if (edge != NONE) {
      firstUnused = (int) records[2 * edge + 1];
    } else {
      edge = edgeLimit++;
      if (2 * edge == records.length) {
        records = Arrays.copyOf(records, 2 * (edge + edge / 8 + 16));
      }
    }
    records[2 * edge] = ((long) v << END_BITS) | u;
    setWeight(edge, weight);
    attach(u, edge);
    attach(v, edge);
    if (indexed[u] && indexed[v]) {
      index.put(NodePair.of(u, v), edge);
    }
    if (pairBound != null) {
      pairBound.countEdge(u, v, 1);
    }
    edgeCount++;
    return edge;
  }

  public void remove(int edge) {
    int u = first(edge);
    int v = second(edge);
    if (indexed[u] && indexed[v]) {
      index.remove(NodePair.of(u, v));
    }
    detach(u, edge);
    detach(v, edge);
    records[2 * edge] = 0;
    records[2 * edge + 1] = firstUnused;
    firstUnused = edge;
    edgeCount--;
    if (pairBound != null) {
      pairBound.countEdge(u, v, -1);
    }
  }

  /**
   * Fills an empty graph. An edge that never came with a weight weighs 1. Edges are numbered in the
   * order of their lower ends, which brings repeats together and keeps a node's edges close.
   */
  public void load(EdgeList edges, Deadline deadline) {
    int[] ends = new int[nodeLimit() + 1];
    edges.forEach((u, v, weight) -> ends[Math.min(u, v) + 1]++, deadline);
    for (int node = 0; node < nodeLimit(); node++) {
      ends[node + 1] += ends[node];
    }
    records = new long[2 * ends[nodeLimit()]];
    edges.forEach(
        (u, v, weight) -> {
          int edge = ends[Math.min(u, v)]++;
          records[2 * edge] = ((long) Math.max(u, v) << END_BITS) | Math.min(u, v);
          setWeight(edge, weight);
        },
        deadline);
    dropRepeats(ends);
    deadline.check();
    Arrays.fill(ends, 0);
    for (int edge = 0; edge < edgeLimit; edge++) {
      ends[first(edge)]++;
      ends[second(edge)]++;
    }
    for (int node = 0; node < nodeLimit(); node++) {
      incident.reserve(node, ends[node]);
      nodeCount += ends[node] > 0 ? 1 : 0;
    }
    deadline.check();
    for (int edge = 0; edge < edgeLimit; edge++) {
      incident.append(first(edge), edge);
      incident.append(second(edge), edge);
    }
    edgeCount = edgeLimit;
  }

  /** Shows each edge once. */
  public void forEach(EdgeVisitor visitor) {
    for (int edge = 0; edge < edgeLimit; edge++) {
      if (exists(edge)) {
        visitor.visit(first(edge), second(edge), weight(edge));
      }
    }
  }

  /** Puts each node's edges in a random order. It must directly follow {@link #load}. */
  public void shuffle(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int node = 0; node < nodeLimit(); node++) {
      incident.shuffle(node, random);
    }
  }

  /** Closes up sorted records, given scratch space with an entry for each node. */
  private void dropRepeats(int[] latestEdgeTo) {
    Arrays.fill(latestEdgeTo, NONE);
    for (int given = 0; 2 * given < records.length; given++) {
      double weight = weight(given);
      int edge = latestEdgeTo[second(given)];
      if (edge == NONE || records[2 * edge] != records[2 * given]) {
        edge = edgeLimit++;
        latestEdgeTo[second(given)] = edge;
        records[2 * edge] = records[2 * given];
        setWeight(edge, 1);
      }
      if (!Double.isNaN(weight)) {
        setWeight(edge, weight);
      }
    }
    if (2 * edgeLimit < records.length - records.length / 16) {
      records = Arrays.copyOf(records, 2 * edgeLimit);
    }
  }

  private void growCapacities() {
    int old = capacities.length;
    capacities = Arrays.copyOf(capacities, nodeLimit());
    Arrays.fill(capacities, old, capacities.length, 1);
  }

  private void attach(int node, int edge) {
    nodeCount += degree(node) == 0 ? 1 : 0;
    incident.add(node, edge);
  }

  private void detach(int node, int edge) {
    incident.remove(node, edge);
    if (degree(node) == 0) {
      nodeCount--;
      indexed[node] = false;
    }
  }

  private void addToIndex(int node) {
    if (!indexed[node]) {
      indexed[node] = true;
      int[] edges = edges(node);
      for (int i = 0; i < degree(node); i++) {
        int far = other(edges[i], node);
        if (indexed[far]) {
          index.put(NodePair.of(node, far), edges[i]);
        }
      }
    }
  }
}
