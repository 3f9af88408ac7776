package org.dynmatch.neo4j.writeback.lease;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * When each sequence number of the {@link Lease} was given out, for those whose flags are not
 * stored. The lease's monitor guards this.
 */
final class Lag {
  /** Numbers that follow each other so closely share a time. */
  private static final long RESOLUTION = MILLISECONDS.toNanos(2);

  /** Numbers also share a time within this fraction of the lag, which keeps the marks few. */
  private static final int SHARE = 256;

  /** The numbers up to {@code last} that are in no earlier mark. */
  private static final class Mark {
    final long time;
    long last;

    Mark(long time) {
      this.time = time;
    }
  }

  private final Deque<Mark> marks = new ArrayDeque<>();

  void issued(long sequence, long now) {
    if (marks.isEmpty() || now - marks.getLast().time > Math.max(RESOLUTION, nanos(now) / SHARE)) {
      marks.add(new Mark(now));
    }
    marks.getLast().last = sequence;
  }

  void stored(long sequence) {
    while (!marks.isEmpty() && marks.getFirst().last <= sequence) {
      marks.remove();
    }
  }

  /** Has all numbers up to this one count from now. */
  void restart(long sequence, long now) {
    marks.clear();
    issued(sequence, now);
  }

  boolean isEmpty() {
    return marks.isEmpty();
  }

  /** The age of the oldest number that is not stored, or 0. */
  long nanos(long now) {
    return marks.isEmpty() ? 0 : now - marks.getFirst().time;
  }
}
