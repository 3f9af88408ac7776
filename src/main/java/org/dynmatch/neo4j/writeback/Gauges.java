package org.dynmatch.neo4j.writeback;

import java.util.concurrent.atomic.AtomicLong;
import org.dynmatch.model.Status;
import org.dynmatch.model.Summary;
import org.jspecify.annotations.Nullable;

/** Figures that the holder of the lease publishes, for anyone to read without waiting. */
public final class Gauges {
  /** A state and its cause, which change together. */
  public record Condition(Status.State state, @Nullable String error) {}

  public volatile Condition condition = new Condition(Status.State.STARTING, null);
  public volatile boolean ended;
  public volatile double progress;
  public volatile Summary summary = Summary.EMPTY;
  public volatile long loadMillis;
  public volatile long computeMillis;

  /** Whether a load or a search is under way. */
  public volatile boolean solving;

  /** Set whenever the status is read, so that a paused matching counts its flags only on demand. */
  public volatile boolean asked;

  final AtomicLong updateCount = new AtomicLong();
  final AtomicLong valueUpdateCount = new AtomicLong();
  final AtomicLong flagWrites = new AtomicLong();

  public Status.State state() {
    return condition.state();
  }

  public void enter(Status.State state, @Nullable String error) {
    progress = state == Status.State.RUNNING ? 1 : 0;
    condition = new Condition(state, error);
  }

  Status status(long backlog, long feedBytes, long lagNanos) {
    asked = true;
    Condition now = condition;
    Summary mirror = summary;
    return new Status(
        now.state(),
        progress,
        mirror,
        updateCount.get(),
        backlog + mirror.unstored(),
        flagWrites.get(),
        mirror.memoryBytes() + feedBytes,
        ended && now.error() == null
            ? "It is being stopped, and follows no more changes."
            : now.error(),
        now.state() == Status.State.PAUSED ? 0 : lagNanos / 1_000_000,
        valueUpdateCount.get());
  }
}
