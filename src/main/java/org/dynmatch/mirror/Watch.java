package org.dynmatch.mirror;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What must hold still, beside its own ends, while a group of flags is written, so that no group or
 * quota goes above its bound.
 *
 * @param nodes the store ids of groups, and of partners whose kinds count
 * @param raised the sets that the flags raise and whose nodes are listed. While those stay locked,
 *     they need not be listed again.
 * @param raisesGroup whether it raises the load of a group with a capacity, which any flag that the
 *     mirror has missed could have filled
 * @param overfilledBy whether memberships that the mirror has missed may leave such a group no room
 *     for the flags. Each is the id of a member, then that of the group that it has joined, which
 *     is negative if it has left one. Ask before the next group of flags is handed out.
 */
public record Watch(
    LongList nodes, List<Object> raised, boolean raisesGroup, Predicate<LongList> overfilledBy) {
  public static final Watch NONE = new Watch(LongList.of(), List.of(), false, memberships -> false);
}
