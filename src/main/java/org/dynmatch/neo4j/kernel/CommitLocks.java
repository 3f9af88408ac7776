package org.dynmatch.neo4j.kernel;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.store.record.NodeRecord;
import org.neo4j.kernel.impl.store.record.RelationshipRecord;
import org.neo4j.lock.ResourceType;
import org.neo4j.storageengine.api.RelationshipSelection;
import org.neo4j.storageengine.api.StorageNodeCursor;
import org.neo4j.storageengine.api.StorageReader;
import org.neo4j.storageengine.api.StorageRelationshipScanCursor;
import org.neo4j.storageengine.api.StorageRelationshipTraversalCursor;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;

/**
 * Tries in advance the locks that Neo4j would wait for while it commits changed relationships. A
 * commit that holds them all waits for no one, and so is in no deadlock.
 *
 * <p>The list is that of Neo4j's {@code RelationshipModifier}, for each end of a relationship that
 * is created, deleted, or has a property changed:
 *
 * <ul>
 *   <li>A sparse node: the node. If its degree, with the new relationships, reaches the dense
 *       threshold, then all its relationships, even for a changed property. Otherwise the first of
 *       them if any comes or goes, and its group if any comes.
 *   <li>A dense node: its group, shared for a changed property. If a relationship comes or goes,
 *       the group and the node exclusively, and the first two relationships of that chain.
 *   <li>A deleted relationship: itself, and its neighbours in both chains.
 * </ul>
 *
 * <p>It reads the store as committed. Chains are a matter of the record formats; with any other
 * format, only nodes, groups and the relationships themselves are locked.
 */
final class CommitLocks implements AutoCloseable {
  private static final long NO_RECORD = -1;

  private final KernelTransaction ktx;
  private final TryLocks locks;
  private final int denseThreshold;
  private final StorageReader store;
  private final StorageNodeCursor node;
  private final StorageRelationshipScanCursor relationship;

  CommitLocks(KernelTransaction ktx, TryLocks locks, int denseThreshold) {
    this.ktx = ktx;
    this.locks = locks;
    this.denseThreshold = denseThreshold;
    store = ((KernelTransactionImplementation) ktx).newStorageReader();
    node = store.allocateNodeCursor(ktx.cursorContext(), ktx.storeCursors(), ktx.memoryTracker());
    relationship =
        store.allocateRelationshipScanCursor(
            ktx.cursorContext(), ktx.storeCursors(), ktx.memoryTracker());
  }

  /**
   * Tries the locks at one end of a relationship whose property is to change. A dense node is
   * locked too, as the node's lock is what keeps two writers of flags apart.
   */
  boolean tryEndOfUpdate(long nodeId) {
    if (!locks.exclusive(ResourceType.NODE, nodeId)) {
      return false;
    }
    if (!findNode(nodeId)) {
      return true;
    }
    return node.supportsFastDegreeLookup()
        ? locks.shared(ResourceType.RELATIONSHIP_GROUP, nodeId)
        : tryChainIfTurningDense(nodeId, 0);
  }

  /**
   * Tries the locks that keep every other commit from changing a node's properties or
   * relationships.
   */
  boolean tryWholeNode(long nodeId) {
    return locks.exclusive(ResourceType.NODE, nodeId)
        && locks.exclusive(ResourceType.RELATIONSHIP_GROUP, nodeId);
  }

  /** Tries the locks for all that a transaction has changed so far. */
  boolean tryChanges(ReadableTransactionState state) {
    Long2IntOpenHashMap creationsAt = new Long2IntOpenHashMap();
    for (RelationshipState changed : state.modifiedRelationships()) {
      int created = state.relationshipIsAddedInThisBatch(changed.getId()) ? 1 : 0;
      creationsAt.addTo(changed.getStartNodeId(), created);
      creationsAt.addTo(changed.getEndNodeId(), created);
    }
    long[] deleted = state.addedAndRemovedRelationships().getRemoved().toArray();
    for (long id : deleted) {
      if (findRelationship(id)) {
        creationsAt.addTo(relationship.sourceNodeReference(), 0);
        creationsAt.addTo(relationship.targetNodeReference(), 0);
      }
    }

    LongOpenHashSet dense = new LongOpenHashSet();
    for (Long2IntMap.Entry end : creationsAt.long2IntEntrySet()) {
      if (!state.nodeIsAddedInThisBatch(end.getLongKey())
          && !tryEnd(end.getLongKey(), end.getIntValue(), dense)) {
        return false;
      }
    }
    for (long id : deleted) {
      if (!tryDeletion(id, dense)) {
        return false;
      }
    }
    return dense.isEmpty() || tryInsertionPoints(state, dense);
  }

  @Override
  public void close() {
    relationship.close();
    node.close();
    store.close();
  }

  /** Assumes that every change relinks the node's chains, which at worst locks a little more. */
  private boolean tryEnd(long nodeId, int creations, LongSet dense) {
    if (!tryWholeNode(nodeId)) {
      return false;
    }
    if (!findNode(nodeId)) {
      return true;
    }
    if (node.supportsFastDegreeLookup()) {
      dense.add(nodeId);
      return true;
    }
    return tryRelationship(firstInChain()) && tryChainIfTurningDense(nodeId, creations);
  }

  /** For the sparse node under the cursor. The first record of a chain holds its length. */
  private boolean tryChainIfTurningDense(long nodeId, int creations) {
    long first = firstInChain();
    RelationshipRecord link = record(first);
    if (link == null || link.getPrevRel(nodeId) + creations < denseThreshold) {
      return true;
    }
    for (; link != null; link = record(link.getNextRel(nodeId))) {
      if (!tryRelationship(link.getId())) {
        return false;
      }
    }
    return true;
  }

  private boolean tryDeletion(long id, LongSet dense) {
    if (!tryRelationship(id)) {
      return false;
    }
    RelationshipRecord link = record(id);
    return link == null
        || (tryRelationship(link.getFirstNextRel())
            && tryRelationship(link.getSecondNextRel())
            && (link.isFirstInFirstChain() || tryRelationship(link.getFirstPrevRel()))
            && (link.isFirstInSecondChain() || tryRelationship(link.getSecondPrevRel()))
            && tryHeadsOfChains(link.getFirstNode(), link.getType(), link.getSecondNode(), dense));
  }

  private boolean tryInsertionPoints(ReadableTransactionState state, LongSet dense) {
    for (RelationshipState changed : state.modifiedRelationships()) {
      if (state.relationshipIsAddedInThisBatch(changed.getId())
          && !tryHeadsOfChains(
              changed.getStartNodeId(), changed.getType(), changed.getEndNodeId(), dense)) {
        return false;
      }
    }
    return true;
  }

  private boolean tryHeadsOfChains(long source, int type, long target, LongSet dense) {
    boolean loop = source == target;
    return (!dense.contains(source) || tryHeadOfChain(source, type, Direction.OUTGOING, loop))
        && (loop
            || !dense.contains(target)
            || tryHeadOfChain(target, type, Direction.INCOMING, false));
  }

  /** A dense node has a chain for each type and direction, and one for its loops. */
  private boolean tryHeadOfChain(long nodeId, int type, Direction direction, boolean loops) {
    if (!findNode(nodeId)) {
      return true;
    }
    try (StorageRelationshipTraversalCursor chain =
        store.allocateRelationshipTraversalCursor(
            ktx.cursorContext(), ktx.storeCursors(), ktx.memoryTracker())) {
      node.relationships(chain, RelationshipSelection.selection(type, direction));
      for (int locked = 0; locked < 2 && chain.next(); ) {
        if ((chain.sourceNodeReference() == chain.targetNodeReference()) == loops) {
          if (!tryRelationship(chain.entityReference())) {
            return false;
          }
          locked++;
        }
      }
    }
    return true;
  }

  private boolean tryRelationship(long id) {
    return id == NO_RECORD || locks.exclusive(ResourceType.RELATIONSHIP, id);
  }

  private long firstInChain() {
    return node instanceof NodeRecord record ? record.getNextRel() : NO_RECORD;
  }

  /** The record is the cursor's own, and valid until the next read. */
  private @Nullable RelationshipRecord record(long id) {
    return id != NO_RECORD
            && findRelationship(id)
            && relationship instanceof RelationshipRecord record
        ? record
        : null;
  }

  private boolean findNode(long id) {
    node.single(id);
    return node.next();
  }

  private boolean findRelationship(long id) {
    relationship.single(id);
    return relationship.next();
  }
}
