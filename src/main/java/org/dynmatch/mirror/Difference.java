package org.dynmatch.mirror;

import static org.dynmatch.matcher.Matcher.FREE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.dynmatch.matcher.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * The difference between stored and wanted pairs, handed out as {@link Piece}s.
 *
 * <p>Both are matchings, so they differ in alternating paths and cycles. Each is a piece, and so is
 * each stray. A node whose stored mate is not its wanted one is always queued or deferred.
 *
 * <p>Work goes in <em>passes</em>. A pass visits what was queued or deferred when it began, and is
 * named by the caller's sequence number of the changes applied by then. What cannot be written is
 * deferred, and remembers the last number that it does not hold up. So a finished pass can say up
 * to which number all flags are stored, even if some piece is blocked in every pass.
 */
public final class Difference {
  /** Work lists are trimmed to this length after use. */
  static final int KEPT_CAPACITY = 1024;

  private final StoreImage image;
  private final Matcher matcher;

  private final BitSet queued = new BitSet();
  private IntArrayList later = new IntArrayList();
  private IntArrayList current = new IntArrayList();
  private final LongArrayList currentStrays = new LongArrayList();

  /** Keyed by node number, or by the complement of a stray's id. */
  private Long2LongOpenHashMap deferred = new Long2LongOpenHashMap();

  private Long2LongOpenHashMap deferredBefore = new Long2LongOpenHashMap();

  /** The keys of the piece last handed out. */
  private final LongArrayList keys = new LongArrayList();

  private boolean passOpen;
  private long pass;
  private long previousPass;
  private long stored;

  Difference(StoreImage image, Matcher matcher) {
    this.image = image;
    this.matcher = matcher;
  }

  /** Begins a pass, unless one is open. */
  public void openPass(long sequence) {
    if (passOpen) {
      return;
    }
    passOpen = true;
    pass = sequence;
    requeueDeferred();
    IntArrayList empty = current;
    current = later;
    later = empty;
    if (image.flags.strayCount() > 0) {
      currentStrays.addElements(0, image.flags.strayIds());
    }
  }

  /**
   * Returns the next piece of the pass, or null at its end. The caller either writes it and tells
   * the mirror, or defers it.
   *
   * @param maxPairs a piece with more new pairs than this is cut into segments
   */
  public @Nullable Piece next(int maxPairs) {
    while (!currentStrays.isEmpty()) {
      Fact stray = image.flags.stray(currentStrays.popLong());
      if (stray != null) {
        keys.clear();
        keys.add(~stray.id());
        return new Piece(List.of(stray), List.of());
      }
    }
    while (!current.isEmpty()) {
      int node = current.popInt();
      queued.clear(node);
      if (image.flags.mate(node) != matcher.mate(node) && !deferred.containsKey(node)) {
        Piece piece = trace(node, maxPairs);
        if (!meetsStray(piece)) {
          return piece;
        }
        defer();
      }
    }
    return null;
  }

  /** Puts off the piece last handed out until the next pass. */
  public void defer() {
    long since = previousPass;
    for (int i = 0; i < keys.size(); i++) {
      since = Math.min(since, deferredBefore.getOrDefault(keys.getLong(i), since));
    }
    for (int i = 0; i < keys.size(); i++) {
      deferred.put(keys.getLong(i), since);
    }
  }

  /** Whether the open pass has more to visit. */
  private boolean hasMoreInPass() {
    return !current.isEmpty() || !currentStrays.isEmpty();
  }

  /**
   * Call when what was written has been committed. Ends the pass if it is through, and returns the
   * sequence number up to which all flags are stored.
   */
  public long committed() {
    if (passOpen && !hasMoreInPass()) {
      passOpen = false;
      previousPass = pass;
      long reached = deferred.isEmpty() ? pass : deferred.values().longStream().min().orElse(pass);
      stored = Math.max(stored, reached);
      current.trim(KEPT_CAPACITY);
      currentStrays.trim(KEPT_CAPACITY);
      keys.clear();
      keys.trim(KEPT_CAPACITY);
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
    passOpen = false;
    previousPass = stored;
    later.addAll(current);
    current.clear();
    currentStrays.clear();
    // An exception may have come between handing out a piece and writing it.
    keys.forEach(this::suspectKey);
  }

  public boolean isPassOpen() {
    return passOpen;
  }

  /** The number of nodes and strays yet to be looked at or written. */
  public long size() {
    return (long) later.size()
        + current.size()
        + Math.max(deferred.size(), image.flags.strayCount());
  }

  /** Notes that a node's stored mate may not be its wanted one. */
  void suspect(int node) {
    if (!queued.get(node)) {
      queued.set(node);
      later.add(node);
    }
  }

  long memoryBytes() {
    return queued.size() / 8
        + 4L * (later.elements().length + current.elements().length)
        + 32L * (deferred.size() + deferredBefore.size());
  }

  private void requeueDeferred() {
    if (deferred.isEmpty() && deferredBefore.isEmpty()) {
      return;
    }
    deferredBefore = deferred;
    deferred = new Long2LongOpenHashMap();
    deferredBefore.keySet().forEach(this::suspectKey);
  }

  /** Strays need no queue: each pass visits them all. */
  private void suspectKey(long key) {
    if (key >= 0) {
      suspect((int) key);
    }
  }

  /**
   * Follows the difference from a node in both directions. It stops only after a removal or at an
   * end, so that no node of a new pair keeps an old flag.
   */
  private Piece trace(int start, int maxPairs) {
    Piece piece = new Piece(new ArrayList<>(2), new ArrayList<>(2));
    keys.clear();
    keys.add(start);
    int node = start;
    while (node != FREE && piece.additions().size() < maxPairs) {
      node = stepToWanted(node, piece);
      node = node == FREE ? FREE : stepToStored(node, piece);
      if (node == start) {
        return piece;
      }
    }
    node = stepToStored(start, piece);
    while (node != FREE && piece.additions().size() < maxPairs) {
      node = stepToWanted(node, piece);
      node = node == FREE ? FREE : stepToStored(node, piece);
    }
    return piece;
  }

  private int stepToWanted(int node, Piece piece) {
    int mate = matcher.mate(node);
    if (mate != FREE) {
      piece.additions().add(fact(image.table.any(node, mate), node, mate, Flag.NONE));
      keys.add(mate);
    }
    return mate;
  }

  private int stepToStored(int node, Piece piece) {
    int mate = image.flags.mate(node);
    if (mate != FREE) {
      piece.removals().add(fact(image.flags.relationship(node), node, mate, Flag.TRUE));
      keys.add(mate);
    }
    return mate;
  }

  private Fact fact(long id, int u, int v, Flag flag) {
    return new Fact(id, image.nodes.storeId(u), image.nodes.storeId(v), true, flag);
  }

  /** A new flag must wait for any stray at its nodes to go. */
  private boolean meetsStray(Piece piece) {
    if (image.flags.strayCount() == 0) {
      return false;
    }
    for (Fact fact : piece.additions()) {
      if (image.flags.hasTrueStray(fact.source())
          || image.flags.hasTrueStray(fact.target())
          || image.flags.stray(fact.id()) != null) {
        return true;
      }
    }
    return false;
  }
}
