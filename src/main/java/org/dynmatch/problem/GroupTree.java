package org.dynmatch.problem;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import org.dynmatch.model.LoadRules;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.bounds.Bounds;

/**
 * The groups of a {@link Problem}, numbered from 0 as they are met. One that is on a cycle or too
 * deep is {@linkplain StoredGroup#cutOff cut off}.
 */
public final class GroupTree implements HeapUse.Nested {
  private static final int GROUP_BYTES = 48;
  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
  private final List<StoredGroup> groups = new ArrayList<>();

  /** Reads a group and those above it, unless they are known. A negative id is no group. */
  public void add(long lowest, LongFunction<StoredGroup> source) {
    for (long id = lowest; id >= 0 && !numbers.containsKey(id); ) {
      StoredGroup group = source.apply(id);
      long above = group.parent();
      for (int level = 1; level < LoadRules.MOST_LEVELS && above >= 0; level++) {
        above = source.apply(above).parent();
      }
      group = above < 0 ? group : group.cutOff();
      // A source that changes while it is read could show a cycle that no single look has.
      for (int at = number(group.parent()); at != Bounds.NONE; at = parent(at)) {
        group = get(at).parent() == id ? group.cutOff() : group;
      }
      numbers.put(id, groups.size());
      groups.add(group);
      id = group.parent();
    }
  }

  public int size() {
    return groups.size();
  }

  public StoredGroup get(int group) {
    return groups.get(group);
  }

  /** Returns {@link Bounds#NONE} for an id that is no group. */
  public int number(long id) {
    return numbers.getOrDefault(id, Bounds.NONE);
  }

  public int parent(int group) {
    return number(get(group).parent());
  }

  /** Shows the number of the group with this id, and of each above it. */
  public void forEachFrom(long id, IntConsumer action) {
    for (int group = number(id); group != Bounds.NONE; group = parent(group)) {
      action.accept(group);
    }
  }

  @Override
  public long nestedBytes() {
    return (long) GROUP_BYTES * size();
  }
}
