package org.dynmatch.kernel;

import org.neo4j.graphdb.Transaction;
import org.neo4j.lock.LockType;
import org.neo4j.lock.ResourceType;

/** A lock that a flag needs and another transaction holds. */
public final class Obstacle {
  private final ResourceType type;
  private final long id;

  Obstacle(ResourceType type, long id) {
    this.type = type;
    this.id = id;
  }

  public boolean isHeldBy(Transaction tx) {
    return Kernel.locks(Kernel.of(tx)).holdsLock(id, type, LockType.SHARED);
  }

  /** In words, as in "the lock on node 7". */
  @Override
  public String toString() {
    if (type == ResourceType.RELATIONSHIP_TYPE) {
      return "the schema lock on a relationship type (an index or constraint is being changed)";
    }
    return "the lock on " + (type == ResourceType.RELATIONSHIP ? "relationship " : "node ") + id;
  }
}
