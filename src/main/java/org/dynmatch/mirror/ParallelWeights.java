package org.dynmatch.mirror;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.dynmatch.mirror.tables.RelationshipTable;
import org.dynmatch.mirror.tables.WeightMap;
import org.dynmatch.model.Digest;
import org.dynmatch.solver.engine.UndoLog;

/**
 * The weights of relationships that have a parallel one. That of any other relationship is the
 * weight of its edge, and is not kept twice.
 */
final class ParallelWeights {
  private final RelationshipTable table;
  private final WeightMap weights;

  ParallelWeights(RelationshipTable table, UndoLog undo) {
    this.table = table;
    weights = new WeightMap(undo);
  }

  /** Whether several relationships with weights join these nodes. */
  boolean areAt(int u, int v) {
    return !weights.isEmpty() && has(u, v, table.any(u, v));
  }

  boolean has(int u, int v, long id) {
    return weights.has(key(u, v, id));
  }

  double get(int u, int v, long id) {
    return weights.get(key(u, v, id));
  }

  void put(int u, int v, long id, double weight) {
    weights.put(key(u, v, id), weight);
  }

  @CanIgnoreReturnValue
  double remove(int u, int v, long id) {
    return weights.remove(key(u, v, id));
  }

  /**
   * The best of them: the heaviest for a sign of 1, the lightest for -1, and then the lowest id.
   */
  long best(int u, int v, int sign) {
    long[] best = {table.any(u, v)};
    table.forEach(
        u,
        v,
        id -> {
          double lead = sign * (get(u, v, id) - get(u, v, best[0]));
          if (lead > 0 || (lead == 0 && id < best[0])) {
            best[0] = id;
          }
        });
    return best[0];
  }

  /** Neo4j reuses ids, and the mirror may hear of the new relationship before the old one's end. */
  private static long key(int u, int v, long id) {
    return Digest.ofRelationship(id, u, v);
  }
}
