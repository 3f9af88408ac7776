package org.dynmatch.mirror;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.dynmatch.mirror.tables.MateTable;
import org.dynmatch.solver.graph.NodePair;
import org.dynmatch.solver.graph.SparseAdjacency;

/**
 * The pairs at each node that are stored but not wanted, and those that are wanted but not stored.
 * With it, finding one does not depend on how many partners a node has.
 */
final class Imbalance {
  final SparseAdjacency unwanted = new SparseAdjacency();
  final SparseAdjacency missing = new SparseAdjacency();

  private final MateTable stored;
  private final Target wanted;

  Imbalance(MateTable stored, Target wanted) {
    this.stored = stored;
    this.wanted = wanted;
  }

  /** Looks again at some keys of the {@link Difference}, from an index on. */
  void update(LongArrayList keys, int from) {
    for (int i = from; i < keys.size(); i++) {
      long pair = keys.getLong(i);
      if (pair >= 0) {
        int u = NodePair.low(pair);
        int v = NodePair.high(pair);
        boolean isStored = stored.relationship(u, v) != MateTable.NONE;
        boolean isWanted = wanted.isPair(u, v);
        unwanted.set(u, v, isStored && !isWanted);
        missing.set(u, v, isWanted && !isStored);
      }
    }
  }
}
