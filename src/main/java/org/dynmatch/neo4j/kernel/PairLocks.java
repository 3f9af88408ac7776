package org.dynmatch.neo4j.kernel;

import org.dynmatch.model.StoredRelationship;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.lock.ResourceType;

/**
 * Every lock that changing a relationship and committing that would take, and its two ends. They
 * are taken all or none.
 */
public final class PairLocks {
  private final TryLocks locks;

  /**
   * Returns when the transaction has them all. It waits for one at a time while it holds none of
   * the others, so it is in no cycle of waits unless the transaction held locks before. The wait is
   * Neo4j's own, and obeys termination and the lock time-out.
   */
  public PairLocks(
      Database database, StoreReader reader, StoredRelationship pair, boolean withParallels) {
    KernelTransaction ktx = reader.ktx;
    locks = new TryLocks(ktx);
    try (CommitLocks ends = new CommitLocks(ktx, locks, database.denseThreshold())) {
      while (!ends.tryEndOfUpdate(Math.min(pair.source(), pair.target()))
          || !ends.tryEndOfUpdate(Math.max(pair.source(), pair.target()))
          || !tryRelationship(reader, pair)
          || (withParallels
              && !reader.between(pair.source(), pair.target()).stream()
                  .allMatch(parallel -> tryRelationship(reader, parallel)))) {
        locks.release();
        locks.awaitObstacle();
        ktx.assertOpen();
      }
    }
  }

  /** Without this call, the locks last until the transaction ends. */
  public void release() {
    locks.release();
  }

  private boolean tryRelationship(StoreReader reader, StoredRelationship state) {
    if (!locks.exclusive(ResourceType.RELATIONSHIP, state.id())) {
      return false;
    }
    int type = reader.typeOf(state.id());
    return type == Tokens.MISSING || locks.shared(ResourceType.RELATIONSHIP_TYPE, type);
  }
}
