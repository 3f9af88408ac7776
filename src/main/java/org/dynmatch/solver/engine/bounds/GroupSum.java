package org.dynmatch.solver.engine.bounds;

import java.util.function.IntConsumer;

/**
 * A number for each node, and its sum below each group. It follows nodes and groups as they move.
 */
public final class GroupSum {
  private final Bounds bounds;

  /** Whether a group passes no more than its capacity on to its parent. */
  private final boolean capped;

  private final IntConsumer onChange;
  private final Column atNode = new Column(0);
  private final Column atGroup = new Column(0);
  private long total;

  GroupSum(Bounds bounds, boolean capped, IntConsumer onChange) {
    this.bounds = bounds;
    this.capped = capped;
    this.onChange = onChange;
  }

  public void set(int node, int value) {
    long change = value - atNode.set(node, value);
    total += change;
    add(bounds.group(node), change);
  }

  public long below(int group) {
    return atGroup.get(group);
  }

  /** The sum over all nodes, in groups or not. */
  public long total() {
    return total;
  }

  /** Takes a node's number out of the groups above it, or with a sign of 1 puts it in. */
  void countNode(int node, int sign) {
    add(bounds.group(node), sign * atNode.get(node));
  }

  /** The same for all that a group passes on. */
  void countGroup(int group, int sign) {
    add(bounds.parent(group), sign * passedOn(group));
  }

  private void add(int lowest, long amount) {
    long change = amount;
    for (int group = lowest; group != Bounds.NONE && change != 0; group = bounds.parent(group)) {
      long before = passedOn(group);
      atGroup.set(group, below(group) + change);
      change = passedOn(group) - before;
      onChange.accept(group);
    }
  }

  private long passedOn(int group) {
    return capped ? Math.min(below(group), bounds.groupCapacity(group)) : below(group);
  }
}
