package org.dynmatch.neo4j.writeback;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.dynmatch.mirror.FlagLog;
import org.dynmatch.model.StoredRelationship.State;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.memory.Heap;
import org.jspecify.annotations.Nullable;

/**
 * The latest changes of the stored flags, for readers to follow.
 *
 * <p>The holder of the lease publishes what its mirror has seen, once that is committed. So the
 * changes are in one order, and each is published after it is in the store. A reader who takes a
 * position and then reads the flags therefore misses nothing: whatever that read did not see comes
 * later in the feed, also from a commit that was under way. A load sees no changes, so it begins a
 * new epoch, in which earlier positions mean nothing.
 *
 * <p>A change of a pair's state alone is kept only once a reader has asked for those. Other readers
 * pass over it.
 */
public final class ChangeFeed {
  /** The number of changes that are kept. */
  public static final int LENGTH = 100_000;

  /** The relationship's id, its source, its target, and its mark. */
  private static final int WIDTH = 4;

  /**
   * A mark is this, or the index of a state, which is complemented if only the state has changed.
   */
  private static final long UNMATCHED = Long.MAX_VALUE;

  private static final List<State> STATES = List.of(State.values());

  private static final long BYTES = 8L * WIDTH * LENGTH;

  /** A place in the feed: after so many changes of an epoch. */
  public record Position(long epoch, long count) {}

  /** Changes in their order. */
  public static final class Page {
    private final long epoch;
    private final LongArrayList counts = new LongArrayList();
    private final LongArrayList entries = new LongArrayList();

    private Page(long epoch) {
      this.epoch = epoch;
    }

    public int size() {
      return counts.size();
    }

    public Position after(int index) {
      return new Position(epoch, counts.getLong(index));
    }

    /** Null if the relationship lost its flag. */
    public @Nullable State state(int index) {
      long mark = entries.getLong(WIDTH * index + 3);
      return mark == UNMATCHED ? null : STATES.get((int) Math.max(mark, ~mark));
    }

    public long relationship(int index) {
      return entries.getLong(WIDTH * index);
    }

    public long source(int index) {
      return entries.getLong(WIDTH * index + 1);
    }

    public long target(int index) {
      return entries.getLong(WIDTH * index + 2);
    }

    public long memoryBytes() {
      return 8L * (entries.elements().length + counts.elements().length);
    }
  }

  private final Database database;

  /** Empty until the first read. */
  private volatile long[] ring = {};

  @GuardedBy("this")
  private Heap.@Nullable Reservation memory;

  @GuardedBy("this")
  private long epoch = ThreadLocalRandom.current().nextLong();

  @GuardedBy("this")
  private long count;

  /**
   * The count after the latest change of a flag, and after the latest that has been overwritten.
   */
  @GuardedBy("this")
  private long lastFlag;

  @GuardedBy("this")
  private long lastLostFlag;

  /** The count from which changes of state are kept. */
  @GuardedBy("this")
  private long statesFrom = Long.MAX_VALUE;

  @GuardedBy("this")
  private int sleepers;

  @GuardedBy("this")
  private boolean closed;

  ChangeFeed(Database database) {
    this.database = database;
  }

  /** Returns the present position, and keeps the changes from now on. */
  public synchronized Position end(boolean withStates) {
    statesFrom = withStates ? Math.min(statesFrom, count) : statesFrom;
    if (memory == null && !closed) {
      memory = Heap.hold(database, "The feed of changes", BYTES);
      ring = new long[WIDTH * LENGTH];
    }
    return new Position(epoch, count);
  }

  /**
   * Returns up to so many changes after a position, or null if the feed does not reach back to it.
   */
  public synchronized @Nullable Page read(Position after, int limit, boolean withStates) {
    if (after.epoch() != epoch
        || after.count() > count
        || after.count() < (withStates ? Math.max(statesFrom, count - LENGTH) : lastLostFlag)
        || closed) {
      return null;
    }
    Page page = new Page(epoch);
    long[] entries = ring;
    for (long next = Math.max(after.count(), count - LENGTH);
        next < latest(withStates) && page.size() < limit;
        next++) {
      int at = WIDTH * (int) (next % LENGTH);
      if (withStates || entries[at + 3] >= 0) {
        page.counts.add(next + 1);
        page.entries.addElements(page.entries.size(), entries, at, WIDTH);
      }
    }
    return page;
  }

  /** Waits until the feed has left a position, but no longer than this. */
  public synchronized void awaitLeaving(Position position, boolean withStates, long nanos)
      throws InterruptedException {
    long deadline = System.nanoTime() + nanos;
    sleepers++;
    try {
      for (long left = nanos;
          left > 0
              && !closed
              && position.epoch() == epoch
              && latest(withStates) <= position.count();
          left = deadline - System.nanoTime()) {
        NANOSECONDS.timedWait(this, left);
      }
    } finally {
      sleepers--;
    }
  }

  /** Gives the memory back for good. */
  public synchronized void close() {
    closed = true;
    ring = new long[0];
    if (memory != null) {
      memory.close();
    }
    notifyAll();
  }

  long memoryBytes() {
    return 8L * ring.length;
  }

  /** Empties the log into the feed. */
  void publish(FlagLog log) {
    if (ring.length > 0 && !log.isEmpty()) {
      append(log);
    }
    log.clear();
  }

  /** Call when a load has read the store. */
  synchronized void beginEpoch() {
    epoch++;
    count = 0;
    lastFlag = 0;
    lastLostFlag = 0;
    statesFrom = statesFrom == Long.MAX_VALUE ? statesFrom : 0;
    notifyAll();
  }

  private synchronized void append(FlagLog log) {
    if (!closed) {
      log.readStates(this::append);
      if (sleepers > 0) {
        notifyAll();
      }
    }
  }

  private synchronized long latest(boolean withStates) {
    return withStates ? count : lastFlag;
  }

  private synchronized void append(
      long id, long source, long target, @Nullable State state, boolean stateOnly) {
    if (stateOnly && statesFrom > count) {
      return;
    }
    long[] entries = ring;
    int at = WIDTH * (int) (count++ % LENGTH);
    lastLostFlag = count > LENGTH && entries[at + 3] >= 0 ? count - LENGTH : lastLostFlag;
    lastFlag = stateOnly ? lastFlag : count;
    entries[at] = id;
    entries[at + 1] = source;
    entries[at + 2] = target;
    entries[at + 3] =
        state == null ? UNMATCHED : stateOnly ? ~STATES.indexOf(state) : STATES.indexOf(state);
  }
}
