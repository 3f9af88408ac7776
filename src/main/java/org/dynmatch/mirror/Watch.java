package org.dynmatch.mirror;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;

/**
 * What must hold still, beside its own ends, while a group of flags is written, so that no group or
 * quota goes above its bound.
 *
 * @param nodes the store ids of groups, and of partners whose kinds count
 * @param raised the sets that the flags raise and whose nodes are listed. While those stay locked,
 *     they need not be listed again.
 * @param raisesGroup whether it raises the load of a group with a capacity, which any flag or
 *     member that the mirror has missed could have filled
 */
public record Watch(LongList nodes, List<Object> raised, boolean raisesGroup) {
  public static final Watch NONE = new Watch(LongList.of(), List.of(), false);
}
