package org.dynmatch.model;

import org.jspecify.annotations.Nullable;

/**
 * How a matching stands.
 *
 * @param progress from 0 to 1 while it starts
 * @param memoryBytes that of the mirror and of the feed
 * @param error why it is paused or has failed
 */
public record Status(
    State state,
    double progress,
    Summary mirror,
    long updateCount,
    long pendingUpdates,
    long flagWrites,
    long memoryBytes,
    @Nullable String error,
    long lagMillis,
    long valueUpdateCount) {
  /** The status of a matching that never ran. */
  public static Status failed(String error) {
    return new Status(State.FAILED, 0, Summary.EMPTY, 0, 0, 0, 0, error, 0, 0);
  }

  public enum State {
    STARTING,
    RUNNING,
    PAUSED,
    FAILED
  }
}
