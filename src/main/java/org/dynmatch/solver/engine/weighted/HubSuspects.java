package org.dynmatch.solver.engine.weighted;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import org.dynmatch.solver.HeapUse;
import org.jspecify.annotations.Nullable;

/**
 * For some nodes with many pairs, a few edges among which are all those where a {@link Draft}
 * differs from the real pairs. Without them each change at such a node would read all its pairs,
 * and filling it one pair at a time would take quadratic time.
 */
final class HubSuspects implements HeapUse.Nested {
  /** So many pairs are read sooner than a set is kept. */
  static final int FEW_PAIRS = 32;

  private static final int SET_BYTES = 128;

  private final Long2ObjectOpenHashMap<IntOpenHashSet> sets = new Long2ObjectOpenHashMap<>();

  /** Does nothing unless the node has a set. One that has become large is dropped. */
  void add(int node, int edge) {
    IntOpenHashSet set = sets.isEmpty() ? null : sets.get(node);
    if (set != null && set.add(edge) && set.size() > FEW_PAIRS) {
      forget(node);
    }
  }

  /**
   * Returns a node's suspects, or null if any of its edges may differ. Its set then begins anew,
   * and the caller must add those that do.
   */
  int @Nullable [] take(int node) {
    IntOpenHashSet set = sets.get(node);
    if (set == null) {
      sets.put(node, new IntOpenHashSet(2));
      return null;
    }
    int[] edges = set.toIntArray();
    set.clear();
    return edges;
  }

  void forget(int node) {
    if (!sets.isEmpty()) {
      sets.remove(node);
    }
  }

  @Override
  public long nestedBytes() {
    return (long) SET_BYTES * sets.size();
  }
}
