package org.dynmatch.mirror;

import static org.dynmatch.mirror.tables.NodeIndex.ABSENT;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dynmatch.mirror.room.Capacities;
import org.dynmatch.mirror.room.PinLoads;
import org.dynmatch.mirror.room.Pins;
import org.dynmatch.mirror.room.WithheldEdges;
import org.dynmatch.mirror.tables.IdSet;
import org.dynmatch.mirror.tables.NodeIndex;
import org.dynmatch.mirror.tables.RelationshipTable;
import org.dynmatch.model.Defects;
import org.dynmatch.model.Digest;
import org.dynmatch.model.Flag;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.StoredRelationship.State;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.NodeQueue;
import org.dynmatch.solver.engine.UndoLog;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.bounds.GroupSum;
import org.jspecify.annotations.Nullable;

/**
 * The relationships in scope, their flags and pins, and their nodes, as the states so far describe
 * them.
 */
final class StoreImage {
  private static final StoredNode BLANK = new StoredNode(-1, 1, false);

  final Rules rules;
  final UndoLog undo = new UndoLog();
  final NodeIndex nodes = new NodeIndex();
  final RelationshipTable table = new RelationshipTable();
  final ParallelWeights parallels = new ParallelWeights(table, undo);
  final StoredFlags flags;
  final FlagLog flagLog = new FlagLog();

  /** The nodes whose room may have changed since the mirror last settled. */
  final NodeQueue roomChanged = new NodeQueue();

  final Capacities capacities;
  final Pins pins;
  final WithheldEdges withheld;

  /**
   * Nodes that may have lost their last edge. They keep their numbers while changes can be undone.
   */
  final IntArrayList maybeIsolated = new IntArrayList();

  /** The node of each self-loop, by relationship id. Loops are counted, but never matched. */
  private final Long2LongOpenHashMap loops = new Long2LongOpenHashMap();

  /** The relationships that are {@linkplain StoredRelationship#odd odd}. */
  final IdSet odd = new IdSet();

  /** Those that got their flag while they had an offer, and are yet to be read again as held. */
  private final IdSet heldUnseen = new IdSet();

  private final BitSet readNodes = new BitSet();
  private long digest;

  final Bounds bounds;
  final Groups groups;

  /** The pairs of the matcher below each group; null without groups. */
  final @Nullable GroupSum wantedLoads;

  StoreImage(Rules rules) {
    this(rules, new Bounds());
  }

  /** The bounds are those of the matcher, which also takes their changes back. */
  StoreImage(Rules rules, Bounds bounds) {
    this.bounds = bounds;
    groups = new Groups(bounds, undo);
    wantedLoads = rules.loads().groupType() == null ? null : bounds.newSum();
    flags = new StoredFlags(undo, rules.loads().groupType() == null ? null : bounds.newSum());
    this.rules = rules;
    capacities = new Capacities(rules, undo);
    pins =
        new Pins(capacities, rules.loads().any() ? new PinLoads(bounds) : null, roomChanged, undo);
    withheld = new WithheldEdges(pins, undo);
  }

  /** Returns a node's dense number, and gives it one if it has none. */
  int number(long storeId) {
    int node = nodes.findOrAdd(storeId);
    flags.pairs.grow(nodes.limit());
    return node;
  }

  /**
   * Adds a relationship between two numbered nodes or removes it, and returns whether that was
   * news.
   */
  @CanIgnoreReturnValue
  boolean setRelationship(long id, int u, int v, boolean present) {
    if (!(present ? table.add(u, v, id) : table.remove(u, v, id))) {
      return false;
    }
    long share = Digest.ofRelationship(id, nodes.storeId(u), nodes.storeId(v));
    digest += present ? share : -share;
    if (!present) {
      maybeIsolated.add(u);
      maybeIsolated.add(v);
    }
    if (undo.isOpen()) {
      undo.add(() -> setRelationship(id, u, v, !present));
    }
    return true;
  }

  /** Records a self-loop, and returns whether it entered or left the scope. */
  @CanIgnoreReturnValue
  boolean setLoop(StoredRelationship state) {
    long before = loops.getOrDefault(state.id(), ABSENT);
    if ((before == state.source()) == state.inScope()) {
      return false;
    }
    setLoop(state.id(), state.inScope() ? state.source() : ABSENT);
    return true;
  }

  /**
   * Records the flag and the pin of a relationship, and returns whether it has or had a flag of
   * true.
   *
   * @param u the number of its source, or {@code ABSENT}; {@code v} that of its target
   */
  @CanIgnoreReturnValue
  boolean setValues(StoredRelationship state, int u, int v) {
    boolean flagged = state.flag() == Flag.TRUE;
    StoredRelationship pin = u != ABSENT && v != ABSENT ? pins.get(state.id(), u, v) : null;
    boolean wasFlagged = u != ABSENT && v != ABSENT && pins.put(state, u, v);
    wasFlagged |=
        flags.put(flagged && state.isPinned() ? state.with(Flag.NONE) : state, u, v) == Flag.TRUE;
    if (flagged || wasFlagged) {
      boolean isHeldUnseen = flagged && !state.isPinned() && state.state() == State.OFFERED;
      boolean wasHeldUnseen = mark(heldUnseen, state.id(), isHeldUnseen);
      flagLog.add(
          state,
          !wasFlagged
              ? null
              : pin != null && pin.flag() == Flag.TRUE
                  ? pin.state()
                  : wasHeldUnseen ? State.OFFERED : State.OPEN);
    }
    return flagged || wasFlagged;
  }

  void setOdd(long id, boolean isOdd) {
    mark(odd, id, isOdd);
  }

  /** Puts an id into a set or takes it out, and returns whether it was in before. */
  @CanIgnoreReturnValue
  private boolean mark(IdSet set, long id, boolean present) {
    boolean changed = present ? set.add(id) : set.size() > 0 && set.remove(id);
    if (changed && undo.isOpen()) {
      undo.add(() -> mark(set, id, !present));
    }
    return present != changed;
  }

  /** Returns whether that changed a state that was known. */
  @CanIgnoreReturnValue
  boolean setNode(int node, StoredNode state) {
    long version = bounds.version();
    boolean changed = capacities.put(node, state);
    boolean known = readNodes.get(node);
    if (changed) {
      roomChanged.add(node);
    }
    state.applyTo(bounds, node, groups.numberFor(node, state.group()));
    readNodes.set(node);
    return known && (changed || bounds.version() != version);
  }

  /** Takes the number back from a node without an edge. It may have been taken already. */
  void release(int node) {
    capacities.forget(node, nodes.storeId(node));
    readNodes.clear(node);
    BLANK.applyTo(bounds, node, Bounds.NONE);
    nodes.release(node);
  }

  /** The state that the store should hold for this relationship. Its ends may be swapped. */
  StoredRelationship edge(long id, int u, int v, Flag flag) {
    StoredRelationship pin = flag == Flag.NONE ? pins.granted(u, v) : null;
    return pin != null
        ? pin.with(flag)
        : new StoredRelationship(id, nodes.storeId(u), nodes.storeId(v), true, flag);
  }

  /**
   * A relationship in scope as if it were gone. The direction of one with a flag is the true one.
   */
  StoredRelationship gone(long id, int u, int v) {
    StoredRelationship known = flags.stray(id);
    if (known == null || !known.joins(nodes.storeId(u), nodes.storeId(v))) {
      known = pins.get(id, u, v);
    }
    boolean fromU = known == null ? flags.pairs.isSource(u, v) : known.source() == nodes.storeId(u);
    return StoredRelationship.gone(id, nodes.storeId(fromU ? u : v), nodes.storeId(fromU ? v : u));
  }

  /** Counts a relationship that a loader puts into the table itself. */
  void countLoaded(StoredRelationship state) {
    digest += Digest.ofRelationship(state.id(), state.source(), state.target());
  }

  /**
   * Gives what is known under an id as a loop, a stray or a skipped one. No edge leads to those.
   */
  void forEachNonEdge(long id, Consumer<StoredRelationship> action) {
    long node = loops.getOrDefault(id, ABSENT);
    Stream.of(
            node == ABSENT ? null : StoredRelationship.gone(id, node, node),
            flags.stray(id),
            flags.skipped(id))
        .filter(Objects::nonNull)
        .forEach(action);
  }

  long relationshipCount() {
    return table.size() + loops.size();
  }

  /** The sum of {@link Digest#ofRelationship} over the scope. */
  long digest() {
    return digest;
  }

  Defects problems() {
    LongSet skipped = capacities.skipped();
    if (groups.hasSkipped()) {
      skipped = new LongOpenHashSet(skipped);
      groups.skippedIds().forEach(skipped::add);
    }
    return Defects.of(
        flags.skippedIds(),
        skipped,
        pins.waitingCount(),
        pins.waitingIds(),
        odd.size() == 0 ? -1 : odd.any());
  }

  /**
   * Counts the tables whose size follows from the numbers of nodes, relationships and pairs. All
   * others here are side tables.
   */
  long countMainTables(HeapUse use) {
    return use.count(
        nodes, table, flags.pairs, capacities, withheld.rooms, roomChanged, maybeIsolated, flagLog);
  }

  private void setLoop(long id, long node) {
    long before = loops.getOrDefault(id, ABSENT);
    if (before != ABSENT) {
      loops.remove(id);
      digest -= Digest.ofRelationship(id, before, before);
    }
    if (node != ABSENT) {
      loops.put(id, node);
      digest += Digest.ofRelationship(id, node, node);
    }
    if (undo.isOpen()) {
      undo.add(() -> setLoop(id, before));
    }
  }
}
