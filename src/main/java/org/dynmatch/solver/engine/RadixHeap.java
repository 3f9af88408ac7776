package org.dynmatch.solver.engine;

import java.util.Arrays;

/**
 * Numbered events by time, in a radix heap: an event waits in the bucket of the highest bit in
 * which its time differs from the present. Adding one takes constant time, which suits searches
 * that end before most of their events are due. Those of the present moment come in order of
 * arrival, which makes a search among ties breadth first.
 */
public final class RadixHeap {
  private static final int END = -1;

  /** Arrays up to this long are kept, so that ordinary searches allocate nothing. */
  private static final int KEPT = 1 << 16;

  private static final int FIRST_LENGTH = 128;

  private final int[] heads = new int[Long.SIZE];
  private final long[] earliest = new long[Long.SIZE];

  /** A bit for each bucket that has an event. */
  private long occupied;

  /** For each entry its time, then its event and the next entry of its bucket. */
  private long[] entries = new long[FIRST_LENGTH];

  private int used;
  private int[] present = new int[FIRST_LENGTH];
  private int head;
  private int tail;
  private long now;

  public long now() {
    return now;
  }

  /** The number of events that had to wait since the last clearing. Each still takes memory. */
  public int count() {
    return used / 2;
  }

  /** The time must not lie in the past. */
  public void add(long time, int event) {
    if (time == now) {
      addNow(event);
      return;
    }
    if (used == entries.length) {
      entries = Arrays.copyOf(entries, 2 * used);
    }
    entries[used] = time;
    link(used, time, event);
    used += 2;
  }

  /** Whether an event is due at the present time. */
  public boolean hasPresent() {
    return head < tail;
  }

  /** Moves on to the next event. Returns false if there is none before the limit. */
  public boolean advance(long limit) {
    if (hasPresent()) {
      return now < limit;
    }
    int bucket = Long.numberOfTrailingZeros(occupied);
    if (occupied == 0 || earliest[bucket] >= limit) {
      return false;
    }
    head = 0;
    tail = 0;
    now = earliest[bucket];
    occupied &= occupied - 1;
    for (int entry = heads[bucket]; entry != END; ) {
      long time = entries[entry];
      long rest = entries[entry + 1];
      if (time == now) {
        addNow((int) (rest >> Integer.SIZE));
      } else {
        link(entry, time, (int) (rest >> Integer.SIZE));
      }
      entry = (int) rest;
    }
    return true;
  }

  public int poll() {
    return present[head++];
  }

  /** Drops all events, and goes back to the time 0. */
  public void clear() {
    occupied = 0;
    used = 0;
    head = 0;
    tail = 0;
    now = 0;
  }

  /** Gives back the memory that a large search took. The queue must be empty. */
  public void release() {
    if (entries.length > KEPT) {
      entries = new long[FIRST_LENGTH];
    }
    if (present.length > KEPT) {
      present = new int[FIRST_LENGTH];
    }
  }

  private void addNow(int event) {
    if (tail == present.length) {
      present = Arrays.copyOf(present, 2 * tail);
    }
    present[tail++] = event;
  }

  /** Whether the bucket is empty cannot be foreseen, so masks stand in for branches. */
  private void link(int entry, long time, int event) {
    int bucket = Long.SIZE - 1 - Long.numberOfLeadingZeros(time ^ now);
    long empty = ((occupied >>> bucket) & 1) - 1;
    long lead = time - earliest[bucket];
    earliest[bucket] += lead & (empty | (lead >> (Long.SIZE - 1)));
    entries[entry + 1] =
        ((long) event << Integer.SIZE) | Integer.toUnsignedLong(heads[bucket] | (int) empty);
    heads[bucket] = entry;
    occupied |= 1L << bucket;
  }
}
