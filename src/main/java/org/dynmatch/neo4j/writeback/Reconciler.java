package org.dynmatch.neo4j.writeback;

import it.unimi.dsi.fastutil.longs.LongIterator;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.writeback.lease.Changes;

/** Brings a mirror up to date with the store, at the places that changes name. For one use. */
final class Reconciler implements Changes.Visitor {

  /** So many states are shuffled at a time. */
  private static final int BLOCK = 256;

  private final Mirror mirror;
  private final StoreReader reader;
  private final LongConsumer watch;

  private final List<StoredRelationship> staying = new ArrayList<>();

  /** States out of scope wait for the others; see {@link Mirror#apply}. */
  private final List<StoredRelationship> leaving = new ArrayList<>();

  /**
   * The nodes whose capacities are to be read. An id may have passed to a new node, so each edge
   * brings both ends.
   */
  private LongSet nodes = LongSets.EMPTY_SET;

  private long states;
  private long updates;

  /** The watch hears the count of states read at each step, and may throw to abandon the work. */
  Reconciler(Mirror mirror, StoreReader reader, LongConsumer watch) {

    this.mirror = mirror;
    this.reader = reader;
    this.watch = watch;
  }

  @Override
  public void relationship(long id, long source, long target, boolean flagTouched) {
    StoredRelationship found = reader.read(id);
    boolean isThere = found != null && found.joins(source, target);
    if (!isThere) {
      accept(StoredRelationship.gone(id, source, target), flagTouched);
    }
    if (found != null) {
      // If the id was reused, the feed's last entry for it must be about the new relationship.
      accept(found, isThere ? flagTouched : found.isStoredPair());
    }
  }

  @Override
  public void capacity(long id) {
    if (nodes.isEmpty()) {
      nodes = new LongOpenHashSet();
    }
    nodes.add(id);
  }

  @Override
  public void node(long id) {
    if (mirror.rules().loads().groupType() != null) {
      capacity(id);
    }
    LongSet seen = reader.forEachAt(id, state -> accept(state, false));
    List<StoredRelationship> unseen = new ArrayList<>();
    mirror.forEachRelationship(
        id,
        state -> {
          if (!seen.contains(state.id())) {
            unseen.add(state);
          }
        });
    unseen.forEach(state -> relationship(state.id(), state.source(), state.target(), false));
  }

  @Override
  public void deletion(long id) {
    StoredRelationship found = reader.read(id);
    mirror.noteOdd(id, found != null && found.odd());
    mirror.forEachNonEdge(id, state -> relationship(id, state.source(), state.target(), false));
  }

  /** Applies what was read, and returns how many relationships entered or left the scope. */
  long finish() {
    applyStaying();
    for (StoredRelationship state : leaving) {
      watch.accept(states);
      apply(state);
    }
    for (LongIterator each = nodes.iterator(); each.hasNext(); ) {
      watch.accept(states);
      mirror.apply(reader.readNode(each.nextLong()));
    }

    mirror.readGroups(
        id -> {
          watch.accept(states);
          return reader.readGroup(id);
        });
    return updates;
  }

  private void accept(StoredRelationship state, boolean restate) {
    watch.accept(++states);
    mirror.noteOdd(state.id(), state.odd());
    if (restate) {
      mirror.restate(state);
    }
    if (state.isEdge() && mirror.rules().readsNodes()) {
      capacity(state.source());
      capacity(state.target());
    }
    (state.inScope() ? staying : leaving).add(state);
    if (staying.size() == BLOCK) {
      applyStaying();
    }
  }

  private void applyStaying() {
    mirror.shuffle(staying);
    staying.forEach(this::apply);
    staying.clear();
  }

  private void apply(StoredRelationship state) {
    if (mirror.apply(state)) {
      updates++;
    }
  }
}
