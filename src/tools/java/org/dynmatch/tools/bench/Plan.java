package org.dynmatch.tools.bench;

import java.io.Serializable;

/**
 * How every algorithm of a run is measured.
 *
 * @param batch the updates between two settlings
 * @param repetitions how many; 0 for as many as fit in about a second
 * @param seed that of the first repetition; the others count up from it
 */
record Plan(int batch, int repetitions, long seed) implements Serializable {
  /** The batch that stands for loading a whole graph and solving it. */
  static final int AT_ONCE = Integer.MAX_VALUE;

  private static final int MOST_BY_DEFAULT = 10;
  private static final long BUDGET_NANOS = 1_000_000_000;

  /** Whether another repetition is due after so many, which took so long. */
  boolean repeats(int done, long nanos) {
    return repetitions > 0
        ? done < repetitions
        : done == 0 || (done < MOST_BY_DEFAULT && nanos < BUDGET_NANOS);
  }

  int batches(int updates) {
    return (updates - 1) / batch + 1;
  }

  /** Returns the number of updates in the first so many batches. */
  int end(int batches, int updates) {
    return (int) Math.min((long) batches * batch, updates);
  }
}
