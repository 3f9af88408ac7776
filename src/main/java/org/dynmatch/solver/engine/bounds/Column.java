package org.dynmatch.solver.engine.bounds;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;

/** A value for each node or group. It takes no memory while all have the default. */
final class Column {
  private final long fallback;
  private long[] values = {};
  private int unusual;

  Column(long fallback) {
    this.fallback = fallback;
  }

  long get(int index) {
    return index < values.length ? values[index] : fallback;
  }

  /** Returns the value that was there. */
  @CanIgnoreReturnValue
  long set(int index, long value) {
    long before = get(index);
    if (value != before) {
      if (index >= values.length) {
        int old = values.length;
        values = Arrays.copyOf(values, index + index / 8 + 16);
        Arrays.fill(values, old, values.length, fallback);
      }
      values[index] = value;
      unusual += (before == fallback ? 1 : 0) - (value == fallback ? 1 : 0);
    }
    return before;
  }

  /** Whether some value is not the default. */
  boolean isUsed() {
    return unusual > 0;
  }

  /** From this index on, all have the default. */
  int limit() {
    return values.length;
  }
}
