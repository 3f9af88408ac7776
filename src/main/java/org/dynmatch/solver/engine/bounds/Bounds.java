package org.dynmatch.solver.engine.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.dynmatch.solver.engine.NodeQueue;
import org.dynmatch.solver.engine.UndoLog;
import org.dynmatch.solver.graph.NodeSets;
import org.dynmatch.solver.graph.SparseAdjacency;

/**
 * The rules on loads beyond the capacities of nodes, and what an empty place costs at each node. A
 * <b>load</b> counts ends of pairs: those at a node, those at all nodes below a group, or those at
 * a node whose other end is of one <b>kind</b>, which a quota limits.
 *
 * <p>A <b>fixed</b> pair is one that the matcher does not know, such as a pin. It counts in every
 * load. The capacity that a matcher has for a node is already less its fixed pairs, and no value
 * here is.
 *
 * <p>The setters note what has changed, and the matcher takes that up when it next settles.
 */
public final class Bounds {
  /** In place of a group. */
  public static final int NONE = -1;

  /** In place of a capacity or a quota. */
  public static final int UNBOUNDED = Integer.MAX_VALUE;

  /** The kind of a node that no quota limits. */
  public static final long NO_KIND = 0;

  /** Nodes with another minimum or group, or other fixed pairs. */
  public final NodeQueue changedNodes = new NodeQueue();

  public final NodeQueue changedKinds = new NodeQueue();
  public final NodeQueue changedCosts = new NodeQueue();

  /** Groups with other bounds, or another sum of {@link #fixedLoads} or {@link #reach}. */
  public final NodeQueue changedGroups = new NodeQueue();

  /** Groups with another parent. */
  public final NodeQueue movedGroups = new NodeQueue();

  public final GroupSum fixedLoads = new GroupSum(this, false, changedGroups::add);

  /** An upper bound on the pairs that the matcher could give each node, which the matcher keeps. */
  public final GroupSum reach = new GroupSum(this, true, changedGroups::add);

  public final HelperRoom helpers = new HelperRoom();
  public final UndoLog undo = new UndoLog();

  private final List<GroupSum> sums = new ArrayList<>(List.of(fixedLoads, reach));
  private final Column minimums = new Column(0);
  private final Column groups = new Column(NONE);
  private final Column kinds = new Column(NO_KIND);
  private final Column quotas = new Column(UNBOUNDED);
  private final Column unmatchedCosts = new Column(Double.doubleToLongBits(Double.NaN));
  private final Column parents = new Column(NONE);
  private final Column groupMinimums = new Column(0);
  private final Column groupCapacities = new Column(UNBOUNDED);
  private final NodeSets members = new NodeSets();
  private final NodeSets subgroups = new NodeSets();
  private final SparseAdjacency fixed = new SparseAdjacency();
  private int leastQuota = UNBOUNDED;
  private long version;

  /** Whether some node has a minimum, a group or a kind. */
  public boolean touchNodes() {
    return minimums.isUsed() || limitSets();
  }

  /** Whether some node has a group or a kind, so that capacities are not the only hard bounds. */
  public boolean limitSets() {
    return groups.isUsed() || kinds.isUsed();
  }

  /** Whether anything has been stated that only some algorithms take. */
  public boolean areStated() {
    return touchNodes() || parents.isUsed() || groupMinimums.isUsed() || groupCapacities.isUsed();
  }

  /**
   * Whether a hard bound or what lies within one may have changed since the matcher last looked.
   */
  public boolean haveChanged() {
    return !(changedNodes.isEmpty() && changedKinds.isEmpty() && changedGroups.isEmpty());
  }

  public boolean hasMinimums() {
    return minimums.isUsed() || groupMinimums.isUsed();
  }

  /** Grows with each change. */
  public long version() {
    return version;
  }

  /** No quota has ever been below this. */
  public int leastQuota() {
    return leastQuota;
  }

  /** Every group with a member is below this number. */
  public int groupLimit() {
    return Math.max(members.limit(), subgroups.limit());
  }

  /** Every node with an unmatched cost of its own is below this number. */
  public int costLimit() {
    return unmatchedCosts.limit();
  }

  public int minimum(int node) {
    return (int) minimums.get(node);
  }

  public int group(int node) {
    return (int) groups.get(node);
  }

  public long kind(int node) {
    return kinds.get(node);
  }

  /** How many partners of this node's kind any other node may have. */
  public int quota(int node) {
    return (int) quotas.get(node);
  }

  /** NaN where the algorithm's own holds. */
  public double unmatchedCost(int node) {
    return Double.longBitsToDouble(unmatchedCosts.get(node));
  }

  public int parent(int group) {
    return (int) parents.get(group);
  }

  public int groupMinimum(int group) {
    return (int) groupMinimums.get(group);
  }

  public int groupCapacity(int group) {
    return (int) groupCapacities.get(group);
  }

  public int fixedCount(int node) {
    return fixed.count(node);
  }

  public int fixedMate(int node, int index) {
    return fixed.get(node, index);
  }

  /** Whether a group is a certain one, or lies below it. */
  public boolean isWithin(int group, int ancestor) {
    int at = group;
    while (at != NONE && at != ancestor) {
      at = parent(at);
    }
    return at != NONE;
  }

  /** Shows the nodes that are directly in a group. */
  public void forEachMember(int group, IntConsumer action) {
    forEach(members, group, action);
  }

  public void forEachSubgroup(int group, IntConsumer action) {
    forEach(subgroups, group, action);
  }

  /** Returns a sum that is 0 at every node. */
  public GroupSum newSum() {
    GroupSum sum = new GroupSum(this, false, group -> {});
    sums.add(sum);
    return sum;
  }

  public void setMinimum(int node, int minimum) {
    int before = (int) minimums.set(node, minimum);
    if (before != minimum) {
      changedNodes.add(node);
      remember(() -> setMinimum(node, before));
    }
  }

  public void setGroup(int node, int group) {
    int before = group(node);
    if (before != group) {
      sums.forEach(sum -> sum.countNode(node, -1));
      groups.set(node, group);
      sums.forEach(sum -> sum.countNode(node, 1));
      move(members, node, before, group);
      changedNodes.add(node);
      remember(() -> setGroup(node, before));
    }
  }

  /** All nodes of one kind must get the same quota. */
  public void setKind(int node, long kind, int quota) {
    long kindBefore = kinds.set(node, kind);
    int quotaBefore = (int) quotas.set(node, quota);
    if (kindBefore != kind || quotaBefore != quota) {
      leastQuota = Math.min(leastQuota, quota);
      changedKinds.add(node);
      remember(() -> setKind(node, kindBefore, quotaBefore));
    }
  }

  public void setUnmatchedCost(int node, double cost) {
    long before = unmatchedCosts.set(node, Double.doubleToLongBits(cost));
    if (before != Double.doubleToLongBits(cost)) {
      changedCosts.add(node);
      remember(() -> setUnmatchedCost(node, Double.longBitsToDouble(before)));
    }
  }

  /** The parent must not be {@linkplain #isWithin within} the group. */
  public void setParent(int group, int parent) {
    int before = parent(group);
    if (before != parent) {
      change(group, () -> parents.set(group, parent));
      move(subgroups, group, before, parent);
      movedGroups.add(group);
      remember(() -> setParent(group, before));
    }
  }

  public void setGroupBounds(int group, int minimum, int capacity) {
    int minimumBefore = (int) groupMinimums.set(group, minimum);
    int capacityBefore = groupCapacity(group);
    if (minimumBefore != minimum || capacityBefore != capacity) {
      change(group, () -> groupCapacities.set(group, capacity));
      remember(() -> setGroupBounds(group, minimumBefore, capacityBefore));
    }
  }

  /** Makes two nodes a fixed pair, or no longer one. */
  public void setFixed(int u, int v, boolean isFixed) {
    int before = fixed.count(u);
    fixed.set(u, v, isFixed);
    if (fixed.count(u) != before) {
      for (int end : new int[] {u, v}) {
        fixedLoads.set(end, fixed.count(end));
        changedNodes.add(end);
      }
      remember(() -> setFixed(u, v, !isFixed));
    }
  }

  private void change(int group, Runnable step) {
    sums.forEach(sum -> sum.countGroup(group, -1));
    step.run();
    sums.forEach(sum -> sum.countGroup(group, 1));
    changedGroups.add(group);
  }

  private void remember(Runnable step) {
    version++;
    if (undo.isOpen()) {
      undo.add(step);
    }
  }

  private static void move(NodeSets lists, int member, int from, int to) {
    if (from != NONE) {
      lists.remove(from, member);
    }
    if (to != NONE) {
      if (to >= lists.limit()) {
        lists.grow(to + to / 8 + 16);
      }
      lists.add(to, member);
    }
  }

  private static void forEach(NodeSets lists, int group, IntConsumer action) {
    for (int i = 0; group < lists.limit() && i < lists.size(group); i++) {
      action.accept(lists.members(group)[i]);
    }
  }
}
