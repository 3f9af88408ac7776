package org.dynmatch.mirror;

import static org.dynmatch.mirror.tables.NodeIndex.ABSENT;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.dynmatch.mirror.room.Pins;
import org.dynmatch.mirror.tables.MateTable;
import org.dynmatch.mirror.tables.Tally;
import org.dynmatch.model.Flag;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.UndoLog;
import org.dynmatch.solver.engine.bounds.GroupSum;
import org.jspecify.annotations.Nullable;

/**
 * What the store holds under the flag's property, flagged {@link Pins} aside. A value is a
 * <em>stored pair</em> if it is the first {@code true} between two nodes in scope, even where users
 * have given a node more of those than its capacity. Any other boolean is a <em>stray</em>, and has
 * to go. Values of other kinds are left alone, and their relationships are skipped, as are those
 * with a weight that cannot be used.
 */
final class StoredFlags implements HeapUse.Nested {
  final MateTable pairs = new MateTable();

  private final UndoLog undo;
  private final Long2ObjectOpenHashMap<StoredRelationship> strays = new Long2ObjectOpenHashMap<>();
  private final Long2IntOpenHashMap trueStraysAt = new Long2IntOpenHashMap();
  private final Long2ObjectOpenHashMap<StoredRelationship> skipped = new Long2ObjectOpenHashMap<>();

  /** The stored pairs below each group; null without groups. */
  final @Nullable GroupSum loads;

  StoredFlags(UndoLog undo, @Nullable GroupSum loads) {
    this.loads = loads;
    this.undo = undo;
  }

  long[] strayIds() {
    return strays.keySet().toLongArray();
  }

  int strayCount() {
    return strays.size();
  }

  @Nullable StoredRelationship stray(long id) {
    return strays.get(id);
  }

  boolean hasTrueStrays() {
    return !trueStraysAt.isEmpty();
  }

  boolean hasTrueStray(long storeNode) {
    return trueStraysAt.containsKey(storeNode);
  }

  @Nullable StoredRelationship skipped(long id) {
    return skipped.get(id);
  }

  LongSet skippedIds() {
    return skipped.keySet();
  }

  /**
   * Records the value of a relationship, and returns the boolean known before, or {@code NONE}.
   *
   * @param u the number of its source, or {@code ABSENT}; {@code v} that of its target
   */
  @CanIgnoreReturnValue
  Flag put(StoredRelationship state, int u, int v) {
    if (state.isSkipped() || known(skipped, state) != null) {
      setSkipped(state.id(), state.isSkipped() ? state : null);
    }
    boolean numbered = u != ABSENT && v != ABSENT;
    long paired = numbered ? pairs.relationship(u, v) : MateTable.NONE;
    boolean isPair =
        state.flag() == Flag.TRUE
            && state.inScope()
            && numbered
            && (paired == MateTable.NONE || paired == state.id());
    if (isPair != (paired == state.id())) {
      setPair(state.id(), u, v, isPair);
    }
    StoredRelationship stray = known(strays, state);
    boolean isStray = state.flag().isBoolean() && !isPair;
    if (isStray || stray != null) {
      setStray(state.id(), isStray ? state : null);
    }
    return paired == state.id() ? Flag.TRUE : stray != null ? stray.flag() : Flag.NONE;
  }

  @Override
  public long nestedBytes() {
    return 64L * (strays.size() + skipped.size());
  }

  private static @Nullable StoredRelationship known(
      Long2ObjectOpenHashMap<StoredRelationship> byId, StoredRelationship state) {
    StoredRelationship found = byId.isEmpty() ? null : byId.get(state.id());
    return found != null && found.joins(state.source(), state.target()) ? found : null;
  }

  private void setPair(long id, int source, int target, boolean present) {
    if (undo.isOpen()) {
      boolean straight = present || pairs.isSource(source, target);
      undo.add(() -> setPair(id, straight ? source : target, straight ? target : source, !present));
    }
    if (present) {
      pairs.add(source, target, id);
    } else {
      pairs.remove(source, target);
    }
    if (loads != null) {
      loads.set(source, pairs.count(source));
      loads.set(target, pairs.count(target));
    }
  }

  private void setSkipped(long id, @Nullable StoredRelationship state) {
    StoredRelationship before = state == null ? skipped.remove(id) : skipped.put(id, state);
    if (undo.isOpen()) {
      undo.add(() -> setSkipped(id, before));
    }
  }

  private void setStray(long id, @Nullable StoredRelationship state) {
    StoredRelationship before = state == null ? strays.remove(id) : strays.put(id, state);
    count(before, -1);
    count(state, 1);
    if (undo.isOpen()) {
      undo.add(() -> setStray(id, before));
    }
  }

  private void count(@Nullable StoredRelationship stray, int change) {
    if (stray != null && stray.flag() == Flag.TRUE) {
      Tally.add(trueStraysAt, stray.source(), change);
      Tally.add(trueStraysAt, stray.target(), change);
    }
  }
}
