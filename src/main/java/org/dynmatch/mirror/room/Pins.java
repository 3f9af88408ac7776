package org.dynmatch.mirror.room;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.dynmatch.mirror.tables.Tally;
import org.dynmatch.model.Digest;
import org.dynmatch.model.Flag;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.StoredRelationship.Standing;
import org.dynmatch.model.Summary;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.ExactSum;
import org.dynmatch.solver.engine.NodeQueue;
import org.dynmatch.solver.engine.UndoLog;
import org.dynmatch.solver.graph.NodePair;
import org.dynmatch.solver.graph.SparseAdjacency;
import org.jspecify.annotations.Nullable;

/**
 * The pinned relationships, and which of them are matched. A pin is one of three things.
 *
 * <ul>
 *   <li><em>Flagged</em>: it is matched whatever the capacities are. It is no part of the
 *       difference between stored and wanted pairs, so nothing can unflag it.
 *   <li><em>Granted</em>: there is room for it, and its flag is yet to be written.
 *   <li><em>Waiting</em>: an end, a group or a quota is full of pins, or a parallel pin is matched.
 * </ul>
 *
 * <p>The first two <em>hold</em> their pair of nodes, and use up capacity at both. A held offer is
 * a flagged pin until it is read again after its time.
 */
public final class Pins implements HeapUse.Nested {
  private record Pin(StoredRelationship state, boolean granted) {
    boolean isFlagged() {
      return state.flag() == Flag.TRUE;
    }

    boolean holds() {
      return granted || isFlagged();
    }
  }

  private final Capacities capacities;
  private final UndoLog undo;

  /** The nodes whose pins have changed. */
  private final NodeQueue roomChanged;

  /** The lists are never changed, only replaced. */
  private final Long2ObjectOpenHashMap<List<Pin>> byPair = new Long2ObjectOpenHashMap<>();

  private final Long2IntOpenHashMap flaggedAt = new Long2IntOpenHashMap();
  private final SparseAdjacency granted = new SparseAdjacency();
  private final SparseAdjacency waiting = new SparseAdjacency();
  private final Long2IntOpenHashMap waitingIds = new Long2IntOpenHashMap();

  /** The pins that are held offers, in the order in which they run out. */
  private final NavigableSet<StoredRelationship> offers =
      new TreeSet<>(
          Comparator.comparingLong(StoredRelationship::until)
              .thenComparingLong(StoredRelationship::id)
              .thenComparingLong(StoredRelationship::source)
              .thenComparingLong(StoredRelationship::target));

  /** The pairs of nodes whose pins have changed. */
  public final LongArrayList changedPairs = new LongArrayList();

  private long heldCount;
  private long waitingCount;
  private long heldDigest;
  private final ExactSum heldWeight = new ExactSum();

  /** Null unless pins count in other loads than those of capacities. */
  public final @Nullable PinLoads loads;

  public Pins(
      Capacities capacities, @Nullable PinLoads loads, NodeQueue roomChanged, UndoLog undo) {
    this.loads = loads;
    this.capacities = capacities;
    this.roomChanged = roomChanged;
    this.undo = undo;
  }

  /**
   * Records a relationship between two numbered nodes, and returns whether it was a flagged pin.
   */
  public boolean put(StoredRelationship state, int u, int v) {
    if (byPair.isEmpty() && !state.isPinned()) {
      return false;
    }
    long pair = NodePair.of(u, v);
    Pin before = find(pair, state.id());
    if (before == null ? state.isPinned() : !before.state().equals(state)) {
      boolean flagged = state.isPinned() && state.flag() == Flag.TRUE;
      List<Pin> next = new ArrayList<>();
      for (Pin other : of(pair)) {
        if (other.state().id() != state.id()) {
          next.add(flagged ? new Pin(other.state(), false) : other);
        }
      }
      if (state.isPinned()) {
        // A pin whose flag was removed keeps its room, ahead of the pins that were waiting.
        boolean keepsItsPlace =
            before != null && before.holds() && next.stream().noneMatch(Pin::holds);
        next.add(new Pin(state, keepsItsPlace && !flagged));
      }
      replace(pair, next);
    }
    return before != null && before.isFlagged();
  }

  /** Takes back the grants that no longer fit, then grants a maximal set of the waiting pins. */
  public void grantWaiting() {
    for (int i = 0; i < roomChanged.size() && !byPair.isEmpty(); i++) {
      int node = roomChanged.get(i);
      while (granted.count(node) > 0 && load(node) > capacities.of(node)) {
        grant(NodePair.of(node, granted.last(node)), false);
      }
    }
    if (loads != null && mayDependOnBounds()) {
      reviewUnflagged(loads);
    }
    for (int i = 0; i < roomChanged.size() && waitingCount > 0; i++) {
      int node = roomChanged.get(i);
      for (int at = waiting.count(node) - 1; at >= 0 && room(node) > 0; at--) {
        int other = waiting.get(node, at);
        if (haveRoomFor(node, other) && !hold(node, other)) {
          grant(NodePair.of(node, other), true);
        }
      }
    }
  }

  /** Whether a change of groups or quotas may have made room for a pin, or taken it. */
  public boolean mayDependOnBounds() {
    return loads != null && !loads.unflagged.isEmpty() && loads.bounds.haveChanged();
  }

  /**
   * Takes back the grants that a group or a quota has no room for, and has all waiting pins looked
   * at.
   */
  private void reviewUnflagged(PinLoads counted) {
    for (long pair : counted.unflagged.toLongArray()) {
      int u = NodePair.low(pair);
      int v = NodePair.high(pair);
      roomChanged.add(u);
      if (granted(u, v) != null && !counted.fit(u, v, 0)) {
        grant(pair, false);
      }
    }
  }

  /** The capacity that the pins leave. */
  public int room(int node) {
    return Math.max(0, capacities.of(node) - load(node));
  }

  public int flaggedCount(int node) {
    return flaggedAt.isEmpty() ? 0 : flaggedAt.get(node);
  }

  /** Whether any pin joins these two nodes, even one that waits. */
  public boolean areBetween(int u, int v) {
    return byPair.containsKey(NodePair.of(u, v));
  }

  /** Whether one more pin between these nodes fits within all bounds. */
  public boolean haveRoomFor(int u, int v) {
    return room(u) > 0 && room(v) > 0 && (loads == null || loads.fit(u, v, 1));
  }

  /** Whether these two nodes are paired by a pin. */
  public boolean hold(int u, int v) {
    return !byPair.isEmpty() && of(NodePair.of(u, v)).stream().anyMatch(Pin::holds);
  }

  /** The granted pin between two nodes, if there is one. */
  public @Nullable StoredRelationship granted(int u, int v) {
    return granted.count(u) == 0
        ? null
        : of(NodePair.of(u, v)).stream()
            .filter(Pin::granted)
            .map(Pin::state)
            .findAny()
            .orElse(null);
  }

  /** The other ends of a node's granted pins. */
  public IntStream grantedMates(int node) {
    return IntStream.range(0, granted.count(node)).map(i -> granted.get(node, i));
  }

  public boolean hasGrants(int node) {
    return granted.count(node) > 0;
  }

  /** The pin with this id between two nodes, if there is one. */
  public @Nullable StoredRelationship get(long id, int u, int v) {
    Pin pin = byPair.isEmpty() ? null : find(NodePair.of(u, v), id);
    return pin == null ? null : pin.state();
  }

  public long nextExpiry() {
    return offers.isEmpty() ? Summary.NEVER : offers.first().until();
  }

  public List<StoredRelationship> expiredBy(long millis) {
    return nextExpiry() > millis
        ? List.of()
        : offers.stream().takeWhile(offer -> offer.until() <= millis).toList();
  }

  public long heldCount() {
    return heldCount;
  }

  /** The sum of {@link Digest#ofPair} over those that hold. */
  public long heldDigest() {
    return heldDigest;
  }

  public double heldWeight() {
    return heldCount == 0 ? 0 : heldWeight.value();
  }

  public long waitingCount() {
    return waitingCount;
  }

  public LongSet waitingIds() {
    return waitingIds.keySet();
  }

  @Override
  public long nestedBytes() {
    return 128L * (heldCount + waitingCount) + 40L * offers.size();
  }

  private int load(int node) {
    return flaggedCount(node) + granted.count(node);
  }

  private List<Pin> of(long pair) {
    return byPair.getOrDefault(pair, List.of());
  }

  private @Nullable Pin find(long pair, long id) {
    for (Pin pin : of(pair)) {
      if (pin.state().id() == id) {
        return pin;
      }
    }
    return null;
  }

  /** Grants the first pin between two nodes if {@code first} is set, and takes back all others. */
  private void grant(long pair, boolean first) {
    List<Pin> next = new ArrayList<>();
    for (Pin pin : of(pair)) {
      next.add(new Pin(pin.state(), first && next.isEmpty()));
    }
    replace(pair, next);
  }

  private void replace(long pair, List<Pin> next) {
    List<Pin> before = of(pair);
    if (next.isEmpty()) {
      byPair.remove(pair);
    } else {
      byPair.put(pair, List.copyOf(next));
    }
    int u = NodePair.low(pair);
    int v = NodePair.high(pair);
    before.forEach(pin -> count(pin, u, v, -1));
    next.forEach(pin -> count(pin, u, v, 1));
    granted.set(u, v, next.stream().anyMatch(Pin::granted));
    waiting.set(u, v, !next.stream().allMatch(Pin::holds));
    roomChanged.add(u);
    roomChanged.add(v);
    changedPairs.add(pair);
    if (loads != null) {
      loads.bounds.setFixed(u, v, next.stream().anyMatch(Pin::holds));
      loads.flagged.set(u, flaggedCount(u));
      loads.flagged.set(v, flaggedCount(v));
      if (next.stream().allMatch(Pin::isFlagged)) {
        loads.unflagged.remove(pair);
      } else {
        loads.unflagged.add(pair);
      }
    }
    if (undo.isOpen()) {
      undo.add(() -> replace(pair, before));
    }
  }

  private void count(Pin pin, int u, int v, int sign) {
    StoredRelationship state = pin.state();
    if (pin.holds()) {
      heldCount += sign;
      heldDigest += sign * Digest.ofPair(state.source(), state.target());
      heldWeight.add(sign * state.weight());
    } else {
      waitingCount += sign;
      Tally.add(waitingIds, state.id(), sign);
    }
    if (state.standing() == Standing.HELD && sign > 0) {
      offers.add(state);
    } else if (state.standing() == Standing.HELD) {
      offers.remove(state);
    }
    if (pin.isFlagged()) {
      Tally.add(flaggedAt, u, sign);
      Tally.add(flaggedAt, v, sign);
    }
  }
}
