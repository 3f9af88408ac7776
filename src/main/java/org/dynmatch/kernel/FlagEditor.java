package org.dynmatch.kernel;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.dynmatch.mirror.Fact;
import org.dynmatch.mirror.Piece;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.schema.ConstraintDescriptor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.locking.LockManager;
import org.neo4j.lock.ResourceType;
import org.neo4j.values.storable.Values;

/**
 * Sets and removes flags in a transaction, and never waits for a lock.
 *
 * <p>To change a relationship's property, Neo4j locks the relationship and its type, and at commit
 * its two nodes, or for a dense node its relationship group. All of those are tried first. Dense
 * nodes are locked as well: the node lock is what keeps two writers of flags apart.
 */
public final class FlagEditor {
  private final StoreReader reader;
  private final KernelTransaction ktx;
  private final LockManager.Client locks;
  private final IntArrayList lockedTypes = new IntArrayList();
  private final List<ResourceType> heldKinds = new ArrayList<>();
  private final LongArrayList heldIds = new LongArrayList();
  private boolean constrained;

  public FlagEditor(StoreReader reader) {
    this.reader = reader;
    ktx = reader.ktx;
    locks = Kernel.locks(ktx);
  }

  /**
   * Takes every lock that a piece needs and returns null, or keeps none and returns the first
   * missed.
   */
  public @Nullable Obstacle lock(Piece piece) {
    heldKinds.clear();
    heldIds.clear();
    for (int i = 0; i < piece.size(); i++) {
      Obstacle obstacle = lock(piece.get(i));
      if (obstacle != null) {
        unlock();
        return obstacle;
      }
    }
    return null;
  }

  /** Releases the locks of the last piece, which was not written. */
  public void unlock() {
    for (int i = heldIds.size() - 1; i >= 0; i--) {
      if (heldKinds.get(i) == ResourceType.RELATIONSHIP_GROUP) {
        locks.releaseShared(heldKinds.get(i), heldIds.getLong(i));
      } else {
        locks.releaseExclusive(heldKinds.get(i), heldIds.getLong(i));
      }
    }
    heldKinds.clear();
    heldIds.clear();
  }

  /**
   * Whether a constraint names the flag on a type locked so far. Writing may then wait for an index
   * entry's lock, or make the commit fail.
   */
  public boolean isConstrained() {
    return constrained;
  }

  /** Writes a locked piece. */
  public void write(Piece piece) {
    int key = reader.tokens.flag;
    try {
      for (Fact fact : piece.removals()) {
        ktx.dataWrite().relationshipRemoveProperty(fact.id(), key);
      }
      for (Fact fact : piece.additions()) {
        ktx.dataWrite().relationshipSetProperty(fact.id(), key, Values.TRUE);
      }
    } catch (KernelException e) {
      throw Kernel.unchecked(ktx, e);
    }
  }

  private @Nullable Obstacle lock(Fact fact) {
    if (!take(ResourceType.RELATIONSHIP, fact.id())) {
      return new Obstacle(ResourceType.RELATIONSHIP, fact.id());
    }
    int type = reader.typeOf(fact.id());
    if (type != Tokens.MISSING && !lockType(type)) {
      return new Obstacle(ResourceType.RELATIONSHIP_TYPE, type);
    }
    Obstacle obstacle = lockNode(fact.source());
    return obstacle != null ? obstacle : lockNode(fact.target());
  }

  private @Nullable Obstacle lockNode(long node) {
    if (!take(ResourceType.NODE, node)) {
      return new Obstacle(ResourceType.NODE, node);
    }
    if (reader.isDense(node) && !take(ResourceType.RELATIONSHIP_GROUP, node)) {
      return new Obstacle(ResourceType.RELATIONSHIP_GROUP, node);
    }
    return null;
  }

  private boolean lockType(int type) {
    if (lockedTypes.contains(type)) {
      return true;
    }
    if (!locks.trySharedLock(ResourceType.RELATIONSHIP_TYPE, type)) {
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

  private boolean take(ResourceType kind, long id) {
    boolean taken =
        kind == ResourceType.RELATIONSHIP_GROUP
            ? locks.trySharedLock(kind, id)
            : locks.tryExclusiveLock(kind, id);
    if (taken) {
      heldKinds.add(kind);
      heldIds.add(id);
    }
    return taken;
  }
}
