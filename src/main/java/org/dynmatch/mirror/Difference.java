package org.dynmatch.mirror;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongCollection;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.solver.graph.NodePair;
import org.jspecify.annotations.Nullable;

/**
 * The difference between the stored and the wanted relationships, handed out as {@link FlagGroup}s.
 * Each stray (see {@link StoredFlags}) is a group, and so is each trail of {@link TrailTracer}. Two
 * nodes whose stored flag is not the wanted one are always queued or deferred.
 *
 * <p>Work goes in <em>passes</em>. A pass visits what was queued or deferred when it began, and is
 * named by the caller's sequence number of the changes applied by then. What cannot be written is
 * deferred, and remembers the last number that it does not hold up. So a finished pass can say up
 * to which number all flags are stored, even if some group is blocked in every pass.
 */
public final class Difference {
  /** Work lists are trimmed to this length after use. */
  public static final int KEPT_LENGTH = 1024;

  private final StoredFlags flags;
  private final TrailTracer trail;

  // A key is a NodePair, or the complement of a stray's id. The last of a list comes first.
  private LongArrayList later = new LongArrayList();
  private LongArrayList current = new LongArrayList();
  private Long2LongOpenHashMap deferred = new Long2LongOpenHashMap();
  private Long2LongOpenHashMap deferredBefore = new Long2LongOpenHashMap();

  /** The keys of the group last handed out, in its order. */
  private final LongArrayList keys = new LongArrayList();

  private boolean passOpen;
  private long pass;
  private long previousPass;
  private long stored;

  /** The latest sequence number applied. It exceeds the pass's if changes came during the pass. */
  private long applied;

  /** Null without capacities. It has seen the first {@link #indexed} keys of {@link #later}. */
  private final @Nullable Imbalance imbalance;

  private int indexed;

  Difference(StoreImage image, Target wanted, boolean manyPartners) {
    flags = image.flags;
    imbalance = manyPartners ? new Imbalance(flags.pairs, wanted) : null;
    trail = new TrailTracer(image, wanted, imbalance);
  }

  /** Takes the number of the changes applied so far, and begins a pass unless one is open. */
  public void openPass(long sequence) {
    applied = sequence;
    if (trail.sets != null) {
      trail.sets.index(
          Stream.of(current, later, deferred.keySet())
              .flatMapToLong(LongCollection::longStream)
              .filter(key -> key >= 0));
    }
    if (passOpen) {
      return;
    }
    passOpen = true;
    pass = sequence;
    requeueDeferred();
    updateImbalance();
    indexed = 0;
    LongArrayList empty = current;
    current = later;
    later = empty;
    if (flags.strayCount() > 0) {
      Arrays.stream(flags.strayIds()).forEach(id -> current.add(~id));
    }
  }

  /** Skips what needs no writing, and returns whether the pass has more. */
  public boolean hasNext() {
    for (; !current.isEmpty(); current.popLong()) {
      long key = current.topLong();
      if (differs(key) && (key < 0 || !deferred.containsKey(key))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the next group of the pass, or null at its end. The caller either writes it and tells
   * the mirror, or defers it.
   *
   * @param maxPairs a trail with more new pairs than this is cut into segments
   */
  public @Nullable FlagGroup next(int maxPairs) {
    updateImbalance();
    while (hasNext()) {
      long key = current.popLong();
      keys.clear();
      if (key < 0) {
        keys.add(key);
        return new FlagGroup(List.of(Objects.requireNonNull(flags.stray(~key))), List.of());
      }
      boolean whole = trail.trace(key, maxPairs);
      for (int i = 0; i < trail.size(); i++) {
        keys.add(trail.pair(i));
      }
      FlagGroup group = trail.group();
      if (whole ? meetsStray(group) : deferred.containsKey(keys.getLong(0))) {
        keys.add(key);
        defer();
      } else {
        if (!whole) {
          current.add(key);
        }
        return group;
      }
    }
    return null;
  }

  /**
   * What must hold still while the group last handed out is written, apart from sets that are
   * secured already.
   */
  public Watch watch(Set<Object> secured) {
    return trail.sets == null || lastPair(0) < 0 ? Watch.NONE : trail.sets.watch(secured);
  }

  /** Whether the pass before this one put off some part of the group last handed out. */
  public boolean wasDeferred() {
    return keys.longStream().anyMatch(deferredBefore::containsKey);
  }

  /** Puts off the group last handed out until the next pass. */
  public void defer() {
    long since = previousPass;
    for (int i = 0; i < keys.size(); i++) {
      since = Math.min(since, deferredBefore.getOrDefault(keys.getLong(i), since));
    }
    for (int i = 0; i < keys.size(); i++) {
      deferred.put(keys.getLong(i), since);
    }
  }

  /**
   * Call when what was written has been committed. Ends the pass if it is through, and returns the
   * sequence number up to which all flags are stored.
   */
  public long committed() {
    if (passOpen && !hasNext()) {
      passOpen = false;
      long reached = deferred.isEmpty() ? pass : heldUpSince();
      // With nothing left, no further pass will come to answer for what was applied meanwhile.
      previousPass = size() == 0 ? applied : pass;
      stored = Math.max(stored, size() == 0 ? applied : reached);
      updateImbalance();
      current.trim(KEPT_LENGTH);
      keys.clear();
      keys.trim(KEPT_LENGTH);
      trail.clear();
    }
    return stored;
  }

  /** Makes a whole pass that writes nothing, and returns what {@link #committed} does. */
  public long review(long sequence) {
    openPass(sequence);
    while (next(Integer.MAX_VALUE) != null) {
      defer();
    }
    return committed();
  }

  /** Call when what was written did not commit. The next pass takes up the rest. */
  public void abandonPass() {
    if (passOpen) {
      // What was put off earlier goes on holding up the same numbers, and no older ones.
      deferredBefore.forEach(deferred::putIfAbsent);
    }
    passOpen = false;
    current.forEach(this::requeue);
    current.clear();
    // An exception may have come between handing out a group and writing it.
    keys.forEach(this::requeue);
    keys.clear();
  }

  public boolean isPassOpen() {
    return passOpen;
  }

  /** The number of pairs and strays yet to be looked at or written. */
  public long size() {
    return (long) later.size() + current.size() + Math.max(deferred.size(), flags.strayCount());
  }

  /** Notes that the stored flag between two nodes may not be the wanted one. */
  void suspect(int u, int v) {
    later.add(NodePair.of(u, v));
  }

  /**
   * The {@link NodePair} at an index of the group last handed out, or a negative number for a
   * stray.
   */
  long lastPair(int index) {
    return keys.getLong(index);
  }

  /** Updates the imbalance for newly queued pairs, and for the last group, which may be written. */
  private void updateImbalance() {
    if (imbalance != null) {
      imbalance.update(keys, 0);
      imbalance.update(later, indexed);
      indexed = later.size();
    }
  }

  private boolean differs(long key) {
    return key < 0 ? flags.stray(~key) != null : trail.differs(key);
  }

  /** What was deferred may have been written since, as part of another trail. */
  private long heldUpSince() {
    deferred.keySet().removeIf((long key) -> !differs(key));
    return deferred.values().longStream().min().orElse(pass);
  }

  private void requeueDeferred() {
    if (deferred.isEmpty() && deferredBefore.isEmpty()) {
      return;
    }
    deferredBefore = deferred;
    deferred = new Long2LongOpenHashMap();
    deferredBefore.keySet().forEach(this::requeue);
  }

  /** Strays need no queue: each pass visits them all. */
  private void requeue(long key) {
    if (key >= 0) {
      later.add(key);
    }
  }

  /**
   * A new flag must wait for any stray at its nodes to go, and for all if it raises a group, as
   * theirs may be unknown.
   */
  private boolean meetsStray(FlagGroup group) {
    if (flags.strayCount() == 0) {
      return false;
    }
    if (trail.sets != null && flags.hasTrueStrays() && trail.sets.raisesGroup()) {
      return true;
    }
    for (StoredRelationship addition : group.additions()) {
      if (flags.hasTrueStray(addition.source())
          || flags.hasTrueStray(addition.target())
          || flags.stray(addition.id()) != null) {
        return true;
      }
    }
    return false;
  }
}
