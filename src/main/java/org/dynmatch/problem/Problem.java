package org.dynmatch.problem;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Decomposition;
import org.dynmatch.model.StoredNode;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.ExactSum;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Precision;
import org.dynmatch.solver.graph.NodePair;

/**
 * A whole matching problem at one moment: nodes with their bounds and groups, and edges with
 * weights, pins and any present pairs. Nodes and edges are numbered from 0 as they are added, and
 * edges may be parallel.
 *
 * <p>It states the rules a second time, and shares none of their code with the mirror, so that each
 * can judge the other. Whatever is solved once is filled into this, be it from a store, from rows
 * or from a file.
 */
public final class Problem implements HeapUse.Nested {
  private static final StoredNode PLAIN = new StoredNode(-1, 1, false);
  private static final int NODE_BYTES = 64;

  /** Some edges, the sum of their weights, and what rounding did while they were chosen. */
  public record Solution(BitSet pairs, double totalWeight, Precision precision) {}

  private final IntArrayList capacities = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();

  /** The bits of each weight, up to the last that is not 0. */
  private final LongArrayList weights = new LongArrayList();

  final BitSet pinned = new BitSet();
  final BitSet present = new BitSet();

  /** The state of each node, up to the last that has more than a capacity. */
  private final List<StoredNode> nodes = new ArrayList<>();

  private final GroupTree groups = new GroupTree();
  private boolean limitsSets;

  /** Hears how many helper vertices a solve is about to have, and may throw. */
  LongConsumer beforeHelpers = count -> {};

  /** Returns the number of the new node. */
  public int addNode(int capacity) {
    capacities.add(capacity);
    return nodeCount() - 1;
  }

  /** Its group must be added to {@link #groups} too. */
  public void setNode(int node, StoredNode state) {
    capacities.set(node, state.capacity());
    if (!state.isPlain()) {
      while (nodes.size() <= node) {
        nodes.add(PLAIN);
      }
      nodes.set(node, state);
      limitsSets |= state.group() >= 0 || state.kind() != Bounds.NO_KIND;
    }
  }

  public GroupTree groups() {
    return groups;
  }

  /** Sets who hears how many helper vertices a solve is about to have. It may throw. */
  public void beforeHelpers(LongConsumer reserve) {
    beforeHelpers = reserve;
  }

  /**
   * Joins two different nodes.
   *
   * @param isPresent whether it is a pair now
   */
  public void addEdge(int u, int v, double weight, boolean isPinned, boolean isPresent) {
    int edge = edgeCount();
    if (isPinned) {
      pinned.set(edge);
    }
    if (isPresent) {
      present.set(edge);
    }
    if (weight != 0) {
      while (weights.size() < edge) {
        weights.add(0);
      }
      weights.add(Double.doubleToRawLongBits(weight));
    }
    ends.add(u);
    ends.add(v);
  }

  public int nodeCount() {
    return capacities.size();
  }

  public int edgeCount() {
    return ends.size() / 2;
  }

  public Solution present() {
    return solution(present, Precision.FULL);
  }

  /**
   * Runs an algorithm from the present pairs, as a start does. Under {@code exact} they stay if
   * they are the best.
   */
  public Solution solve(Algorithm algorithm, Deadline deadline) {
    return new Residual(this).solve(algorithm, true, deadline);
  }

  /** The most pairs that the hard bounds allow. */
  public int mostPairs(Deadline deadline) {
    return limitsSets
        ? new Residual(this).solve(Algorithm.of("exact"), false, deadline).pairs().cardinality()
        : decompose(deadline).maximumSize();
  }

  /** Whether no group or quota is above its bound, unless pins alone fill it. */
  public boolean areSetsWithinBounds() {
    return new Residual(this, present).setsHoldAtUnpinned();
  }

  /**
   * What the matchings with the most pairs have in common. It knows no groups or quotas. Only a
   * node to which the pins leave room can be optional, but a pinned edge makes neighbours like any
   * other.
   */
  public Decomposition decompose(Deadline deadline) {
    return new Residual(this).decompose(deadline);
  }

  /** Whether each pin that has room is a present pair. */
  public boolean arePinsPresent() {
    return new Residual(this).pins.stream().allMatch(present::get);
  }

  /** Whether no further edge fits within the hard bounds beside the present pairs. */
  public boolean isMaximal() {
    Residual rest = new Residual(this, present);
    return IntStream.range(0, edgeCount()).noneMatch(rest::contains);
  }

  public boolean isPresent(int edge) {
    return present.get(edge);
  }

  public long memoryBytes() {
    return HeapUse.of(this);
  }

  @Override
  public long nestedBytes() {
    return (long) NODE_BYTES * nodes.size();
  }

  boolean limitsSets() {
    return limitsSets;
  }

  /** What a node has beside its capacity. */
  StoredNode node(int node) {
    return node < nodes.size() ? nodes.get(node) : PLAIN;
  }

  int capacity(int node) {
    return capacities.getInt(node);
  }

  public int source(int edge) {
    return ends.getInt(2 * edge);
  }

  public int target(int edge) {
    return ends.getInt(2 * edge + 1);
  }

  /** A key of the edge's two nodes, which parallel edges share. */
  long endsKey(int edge) {
    return NodePair.of(source(edge), target(edge));
  }

  public double weight(int edge) {
    return edge < weights.size() ? Double.longBitsToDouble(weights.getLong(edge)) : 0;
  }

  Solution solution(BitSet pairs, Precision precision) {
    ExactSum total = new ExactSum();
    pairs.stream().forEach(edge -> total.add(weight(edge)));
    return new Solution(pairs, total.value(), precision);
  }
}
