package org.dynmatch.model;

import org.dynmatch.solver.engine.bounds.Bounds;

/**
 * The state of one group by itself.
 *
 * @param parent the id of the group above; negative if it has none or several
 * @param capacity {@link Bounds#UNBOUNDED} if it has none
 * @param skipped whether it has a value that cannot be used, or several groups, which makes its
 *     capacity 0
 */
public record StoredGroup(long id, long parent, int minimum, int capacity, boolean skipped) {
  public static StoredGroup of(long id, NodeProperty.Values values, long parent) {
    Object capacity = values.get(NodeProperty.GROUP_CAPACITY);
    Object minimum = values.get(NodeProperty.GROUP_MINIMUM);
    boolean usable =
        parent != StoredNode.SEVERAL_GROUPS
            && NodeProperty.GROUP_CAPACITY.isUsable(capacity)
            && NodeProperty.GROUP_MINIMUM.isUsable(minimum);
    return new StoredGroup(
        id,
        parent,
        NodeProperty.GROUP_MINIMUM.count(minimum, 0),
        usable ? NodeProperty.GROUP_CAPACITY.count(capacity, Bounds.UNBOUNDED) : 0,
        !usable);
  }

  /** What it counts as if it is on a cycle of groups, or too deep. */
  public StoredGroup cutOff() {
    return new StoredGroup(id, StoredNode.NO_GROUP, minimum, 0, true);
  }
}
