package org.dynmatch.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import org.dynmatch.kernel.Kernel;

/** Decides whether to try again after a transaction of ours has failed, and how gently. */
final class Retries {
  /** The flags in one transaction. Users' commits may wait for its locks, so it stays short. */
  static final int BATCH = 2_000;

  private static final int ATTEMPTS = 8;
  private static final long TRANSIENT_PATIENCE = SECONDS.toNanos(60);

  private int failures;
  private long failingSince;
  private int batchSize = BATCH;

  /** Shrinks after a failure, in case it was for want of transaction memory. */
  int batchSize() {
    return batchSize;
  }

  void succeeded() {
    failures = 0;
    batchSize = Math.min(BATCH, batchSize + batchSize / 8 + 1);
  }

  /** Returns how many nanoseconds to wait, or throws the failure if it is time to give up. */
  long failed(RuntimeException failure) {
    if (failures++ == 0) {
      failingSince = System.nanoTime();
    }
    boolean patient =
        Kernel.isTransient(failure) && System.nanoTime() - failingSince < TRANSIENT_PATIENCE;
    if (failure instanceof DynmatchException || (failures >= ATTEMPTS && !patient)) {
      throw failure;
    }
    batchSize = Math.max(1, batchSize / 4);
    return MILLISECONDS.toNanos(5L << Math.min(failures, 7));
  }
}
