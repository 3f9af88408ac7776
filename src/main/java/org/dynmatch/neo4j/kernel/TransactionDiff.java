package org.dynmatch.neo4j.kernel;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.dynmatch.model.Digest;
import org.dynmatch.model.StoredNode;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.impl.core.RelationshipEntity;
import org.neo4j.storageengine.api.txstate.EntityState;
import org.neo4j.storageengine.api.txstate.NodeState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * What a committing transaction has changed. It reads the kernel's live state, because {@link
 * TransactionData} copies labels and properties before any listener runs and so misses what other
 * listeners do to them.
 */
public final class TransactionDiff {
  /** Hears the changes that concern a scope. */
  public interface Sink {
    /**
     * With {@code flagTouched}, no flag may be written at its ends until it has been read again.
     */
    void relationship(long id, long source, long target, boolean flagTouched);

    /** A node has joined a group, or with {@link StoredNode#NO_GROUP}, has left one. */
    void membership(long member, long group);

    /**
     * The values or the group of this node may have changed. No flag may be written at it until
     * that has been read.
     */
    void capacity(long id);

    /** Any relationship of this node may have changed. */
    void node(long id);

    /** A relationship is gone, and its ends can no longer be read. */
    void deletion(long id);
  }

  // Label sets hold longs in Neo4j 5 and ints later, so these two are linked at run time.
  private static final MethodHandle LABEL_ADDED = labelTest("isAdded");
  private static final MethodHandle LABEL_REMOVED = labelTest("isRemoved");

  private final KernelTransaction ktx;
  private final ReadableTransactionState state;
  private @Nullable Boolean hasCommitLocks;

  /** The transaction must have written something. */
  public TransactionDiff(Transaction tx) {
    ktx = Kernel.of(tx);
    state = ((TxStateHolder) ktx).txState();
  }

  /** Grows with each write. */
  public long revision() {
    return state.getDataRevision();
  }

  public long memoryBytes() {
    return ktx.memoryTracker().estimatedHeapMemory();
  }

  public int deletionCount() {
    return state.addedAndRemovedRelationships().getRemoved().size();
  }

  /** Gives created relationships, and changed labels and properties. Works after the commit too. */
  public void forEachChange(Tokens tokens, Sink sink) {
    for (RelationshipState changed : state.modifiedRelationships()) {
      if (isNewMembership(changed, tokens)) {
        sink.membership(changed.getStartNodeId(), changed.getEndNodeId());
      } else if (digestOf(changed, tokens) != 0) {
        sink.relationship(
            changed.getId(),
            changed.getStartNodeId(),
            changed.getEndNodeId(),
            changed.propertyValue(tokens.flag) != null);
      }
    }
    if (tokens.labels != null || tokens.nodeKeys.length > 0) {
      for (NodeState node : state.modifiedNodes()) {
        if (state.nodeIsAddedInThisBatch(node.getId())) {
          continue;
        }
        if (labelDigest(node, tokens) != 0
            || (tokens.nodeWeight != Tokens.MISSING
                && node.propertyValue(tokens.nodeWeight) != null)) {
          sink.node(node.getId());
        }
        if (propertyDigest(node, node.getId(), tokens.nodeKeys, 0) != 0) {
          sink.capacity(node.getId());
        }
      }
    }
  }

  /** The relationships that it has created or changed at a node, and all that it has deleted. */
  public LongSet touchedAt(long node) {
    LongSet ids = new LongOpenHashSet(state.addedAndRemovedRelationships().getRemoved().toArray());
    for (RelationshipState changed : state.modifiedRelationships()) {
      if (changed.getStartNodeId() == node || changed.getEndNodeId() == node) {
        ids.add(changed.getId());
      }
    }
    return ids;
  }

  /** Gives deleted relationships. Works only before the commit, while their ends can be read. */
  public void forEachDeletion(TransactionData data, Tokens tokens, Sink sink) {
    if (deletionCount() == 0) {
      return;
    }
    for (Relationship deleted : data.deletedRelationships()) {
      RelationshipEntity entity = (RelationshipEntity) deleted;
      if (tokens.types == null
          || tokens.hasType(ktx.tokenRead().relationshipType(entity.getType().name()))) {
        sink.relationship(entity.getId(), entity.getStartNodeId(), entity.getEndNodeId(), false);
      } else if (entity.getType().name().equals(tokens.rules.loads().groupType())) {
        sink.membership(entity.getStartNodeId(), StoredNode.NO_GROUP);
      }
    }
  }

  /**
   * Gives deleted relationships by id, and every node that may be an end of one. Works after the
   * commit too.
   */
  public void forEachDeletionWithoutEnds(Sink sink) {
    for (long id : state.addedAndRemovedRelationships().getRemoved().toArray()) {
      sink.deletion(id);
    }
    for (long id : state.addedAndRemovedNodes().getRemoved().toArray()) {
      sink.node(id);
    }
    for (NodeState node : state.modifiedNodes()) {
      sink.node(node.getId());
    }
  }

  /**
   * Tries, once, every lock that committing the user's own changes will need. Only with those may
   * the transaction take the locks of flags: if it went on to wait, it would hold locks that its
   * user never asked for.
   */
  public boolean tryCommitLocks(Database database) {
    if (hasCommitLocks == null) {
      TryLocks locks = new TryLocks(ktx);
      try (CommitLocks needed = new CommitLocks(ktx, locks, database.denseThreshold())) {
        hasCommitLocks = needed.tryChanges(state);
      } finally {
        if (hasCommitLocks == null || !hasCommitLocks) {
          locks.release();
        }
      }
    }
    return hasCommitLocks;
  }

  /** Whether a relationship stays in the store, and is left with no flag or with false. */
  public boolean lacksFlag(long id, Tokens tokens) {
    Value flag = state.getRelationshipState(id).propertyValue(tokens.flag);
    return !state.relationshipIsDeletedInThisBatch(id)
        && (flag == null || flag.equals(Values.NO_VALUE) || flag.equals(Values.FALSE));
  }

  /** A hash of what {@link #forEachChange} tells of, to see whether more has happened since. */
  public long digest(Tokens tokens) {
    long sum = 0;
    for (RelationshipState changed : state.modifiedRelationships()) {
      sum += digestOf(changed, tokens);
    }
    if (tokens.labels != null || tokens.nodeKeys.length > 0) {
      for (NodeState node : state.modifiedNodes()) {
        sum += labelDigest(node, tokens) + propertyDigest(node, ~node.getId(), tokens.nodeKeys, 0);
      }
    }
    return sum;
  }

  /** Zero if a relationship's change does not concern the matching, and otherwise a hash of it. */
  private long digestOf(RelationshipState changed, Tokens tokens) {
    if (!tokens.hasType(changed.getType())) {
      return isNewMembership(changed, tokens) ? Digest.combine(1, changed.getId()) : 0;
    }
    long created = state.relationshipIsAddedInThisBatch(changed.getId()) ? 1 : 0;
    return propertyDigest(changed, changed.getId(), tokens.relationshipKeys, created);
  }

  private boolean isNewMembership(RelationshipState changed, Tokens tokens) {
    return changed.getType() == tokens.groupType
        && state.relationshipIsAddedInThisBatch(changed.getId());
  }

  /** A hash of the writes to these properties; zero if there are none and the seed is zero. */
  private static long propertyDigest(EntityState changed, long id, int[] keys, long seed) {
    long hash = seed;
    for (int key : keys) {
      Value value = changed.propertyValue(key);
      hash = value == null ? hash : Digest.combine(Digest.combine(hash, key), value.hashCode());
    }
    return hash == 0 ? 0 : Digest.combine(hash, id);
  }

  /** Zero if the node gained and lost none of the scope's labels. */
  private static long labelDigest(NodeState node, Tokens tokens) {
    int[] labels = tokens.labels;
    if (labels == null) {
      return 0;
    }
    long sum = 0;
    try {
      for (int label : labels) {
        if ((boolean) LABEL_ADDED.invokeExact(node, label)
            || (boolean) LABEL_REMOVED.invokeExact(node, label)) {
          sum += Digest.combine(Digest.combine(2, node.getId()), label);
        }
      }
    } catch (Throwable e) {
      throw new IllegalStateException("The labels of a node could not be read.", e);
    }
    return sum;
  }

  private static MethodHandle labelTest(String name) {
    try {
      Method labels = NodeState.class.getMethod("labelDiffSets");
      Method test =
          Arrays.stream(labels.getReturnType().getMethods())
              .filter(method -> method.getName().equals(name))
              .findFirst()
              .orElseThrow(() -> new NoSuchMethodException(name));
      MethodHandles.Lookup lookup = MethodHandles.publicLookup();
      return MethodHandles.filterArguments(lookup.unreflect(test), 0, lookup.unreflect(labels))
          .asType(MethodType.methodType(boolean.class, NodeState.class, int.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("label changes (" + name + ")", e);
    }
  }
}
