package org.dynmatch.tools.support;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** Takes a sample again and again on a thread of its own, with a pause between, until closed. */
public final class Sampler implements AutoCloseable {
  private final CompletableFuture<Void> done;
  private volatile boolean closed;

  public Sampler(Duration pause, Runnable sample) {
    Runnable loop =
        () -> {
          do {
            sample.run();
            LockSupport.parkNanos(pause.toNanos());
          } while (!closed);
        };
    done = CompletableFuture.runAsync(loop, task -> new Thread(task, "dynmatch-sampler").start());
  }

  /** Whether it was closed, or a sample has failed. */
  public boolean hasEnded() {
    return done.isDone();
  }

  /** Waits for the last sample, and fails if one did. */
  @Override
  public void close() {
    closed = true;
    done.join();
  }
}
