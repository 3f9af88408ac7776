package org.dynmatch.neo4j.kernel;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Iterator;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.model.StoredRelationship;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.schema.ConstraintDescriptor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.lock.ResourceType;
import org.neo4j.values.storable.Values;

/**
 * Sets and removes flags in a transaction, and never waits for a lock.
 *
 * <p>To change a relationship's property, Neo4j locks the relationship and its type, and at commit
 * what {@link CommitLocks} lists. All of those are tried first.
 */
public final class FlagEditor implements AutoCloseable {
  private final StoreReader reader;
  private final KernelTransaction ktx;
  private final TryLocks locks;
  private final CommitLocks commitLocks;
  private final IntArrayList lockedTypes = new IntArrayList();
  private boolean constrained;

  public FlagEditor(Database database, StoreReader reader) {
    this.reader = reader;
    ktx = reader.ktx;
    locks = new TryLocks(ktx);
    commitLocks = new CommitLocks(ktx, locks, database.denseThreshold());
  }

  /**
   * Takes every lock that a group needs and returns null, or keeps none and returns the first
   * missed.
   */
  public @Nullable Obstacle lock(FlagGroup group) {
    return lock(group, LongList.of());
  }

  /** Like {@link #lock(FlagGroup)}, and keeps some further nodes from changing. */
  public @Nullable Obstacle lock(FlagGroup group, LongList watched) {
    locks.keep();
    for (int i = 0; i < watched.size(); i++) {
      if (!commitLocks.tryWholeNode(watched.getLong(i))) {
        unlock();
        return locks.obstacle();
      }
    }
    for (int i = 0; i < group.size(); i++) {
      Obstacle obstacle = lock(group.get(i));
      if (obstacle != null) {
        unlock();
        return obstacle;
      }
    }
    return null;
  }

  /** Releases the locks of the last group, which was not written. */
  public void unlock() {
    locks.release();
  }

  /**
   * Whether a constraint names the flag on a type locked so far. Writing may then wait for an index
   * entry's lock, or make the commit fail.
   */
  public boolean isConstrained() {
    return constrained;
  }

  /** Writes a locked group. */
  public void write(FlagGroup group) {
    int key = reader.tokens.flag;
    try {
      for (StoredRelationship state : group.removals()) {
        ktx.dataWrite().relationshipRemoveProperty(state.id(), key);
      }
      for (StoredRelationship state : group.additions()) {
        ktx.dataWrite().relationshipSetProperty(state.id(), key, Values.TRUE);
      }
    } catch (KernelException e) {
      throw Kernel.unchecked(ktx, e);
    }
  }

  @Override
  public void close() {
    commitLocks.close();
  }

  private @Nullable Obstacle lock(StoredRelationship state) {
    if (!locks.exclusive(ResourceType.RELATIONSHIP, state.id())) {
      return locks.obstacle();
    }
    int type = reader.typeOf(state.id());
    if (type != Tokens.MISSING && !lockType(type)) {
      return new Obstacle(ResourceType.RELATIONSHIP_TYPE, type);
    }
    boolean locked =
        commitLocks.tryEndOfUpdate(state.source()) && commitLocks.tryEndOfUpdate(state.target());
    return locked ? null : locks.obstacle();
  }

  /** A type stays locked, whatever becomes of the group. */
  private boolean lockType(int type) {
    if (lockedTypes.contains(type)) {
      return true;
    }
    if (!Kernel.locks(ktx).trySharedLock(ResourceType.RELATIONSHIP_TYPE, type)) {
      return false;
    }
    lockedTypes.add(type);
    Iterator<ConstraintDescriptor> constraints =
        ktx.schemaRead().constraintsGetForRelationshipTypeNonLocking(type);
    while (constraints.hasNext()) {
      for (int key : constraints.next().schema().getPropertyIds()) {
        constrained |= key == reader.tokens.flag;
      }
    }
    return true;
  }
}
