package org.dynmatch.neo4j.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.function.BooleanSupplier;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.Status;
import org.dynmatch.neo4j.kernel.Caller;
import org.dynmatch.neo4j.kernel.Port;
import org.dynmatch.neo4j.writeback.Blockage;
import org.dynmatch.neo4j.writeback.Context;
import org.dynmatch.neo4j.writeback.Gauges;
import org.dynmatch.settings.Text;

/** A caller's wait for the flags of all that was committed before. It obeys termination. */
final class Waiter {
  static final long SLICE = MILLISECONDS.toNanos(20);

  private static final long SHORT_WAIT = SECONDS.toNanos(1);

  private final Context context;
  private final Blockage blockage;
  private final Caller caller;
  private final double timeoutSeconds;
  private final long calledAtMillis;
  private long target;
  private final boolean endedBefore;

  Waiter(Context context, Caller caller, double timeoutSeconds) {
    this.context = context;
    this.blockage = context.blockage;
    this.caller = caller;
    this.timeoutSeconds = timeoutSeconds;
    calledAtMillis = context.database.nowMillis();
    context.noticeExpiry();
    target = context.lease.sequence();
    endedBefore = context.lease.isClosed();
  }

  static DynmatchException failed(String title, Gauges.Condition condition) {
    return new DynmatchException(
        "The %s has FAILED, and dynmatch.start revives it. The cause: %s",
        title, condition.error());
  }

  static DynmatchException paused(String title) {
    return new DynmatchException("The %s is PAUSED. %s", title, Supervisor.PAUSE_CAUSE);
  }

  /** The time-out is for the whole wait. A long one takes a place in the {@link WaitingRoom}. */
  void await(Port port) {
    await(port, () -> true);
  }

  /**
   * Also waits for a step that comes after the flags. It is tried until it returns true, and may
   * take a moment itself.
   */
  void await(Port port, BooleanSupplier then) {
    long began = System.nanoTime();
    if (awaitFor(began, SHORT_WAIT, then)) {
      return;
    }
    WaitingRoom room = WaitingRoom.of(port);
    if (!room.enter(WaitingRoom.limitForAll(port))) {
      throw new DynmatchException(
          "Too many calls are waiting, and the server needs its other threads. The flags of %s wait for %s. Try again later.",
          context.log.title(), context.describeDelay());
    }
    try {
      awaitFor(began, Long.MAX_VALUE, then);
    } finally {
      room.leave();
    }
  }

  /**
   * Returns false if the flags take longer than so many nanoseconds, and throws at the time-out.
   */
  @CanIgnoreReturnValue
  private boolean awaitFor(long began, long nanos, BooleanSupplier then) {
    while (!(poll() && then.getAsBoolean())) {
      refuseOwnLock();
      long waited = System.nanoTime() - began;
      if (waited >= timeoutSeconds * 1e9) {
        throw timedOut();
      }
      if (waited > nanos) {
        return false;
      }
    }
    return true;
  }

  /**
   * Only the time for which the background is stuck counts, as the work itself may be long.
   *
   * @param mayLeavePending whether to return, rather than fail, when the caller may be in the way
   * @param solvingSeconds how long to wait for loads and searches
   * @return false if those took longer
   */
  @CanIgnoreReturnValue
  boolean catchUp(boolean mayLeavePending, double solvingSeconds) {
    long blockedFor = 0;
    long solvedFor = 0;
    for (long last = System.nanoTime(); !poll(); last = System.nanoTime()) {
      solvedFor += context.gauges.solving ? System.nanoTime() - last : 0;
      if (solvedFor > solvingSeconds * 1e9) {
        return false;
      }
      boolean stuck = blockage.commit.isStuckFor(0);
      if (!stuck && !blockage.isBlocked(context.gauges.state() != Status.State.RUNNING)) {
        continue;
      }
      if (mayLeavePending
          && ((caller.hasUncommittedWrites() && blockage.mayBeALock())
              || blockage.isHeldBy(caller))) {
        return true;
      }
      refuseOwnLock();
      // A run of slow commits is progress, so each commit has the whole time-out to itself.
      blockedFor += stuck ? 0 : System.nanoTime() - last;
      if (stuck ? blockage.commit.isStuckFor(timeoutSeconds) : blockedFor >= timeoutSeconds * 1e9) {
        throw timedOut();
      }
    }
    return true;
  }

  /**
   * Waits a moment at most, and returns whether the flags are stored. Throws if they never will be.
   */
  private boolean poll() {
    caller.check();
    String title = context.log.title();
    boolean stored;
    try {
      stored = context.lease.awaitStored(target, SLICE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DynmatchException("The wait for %s was interrupted.", title);
    }
    boolean closed = context.lease.isClosed();
    Gauges.Condition condition = context.gauges.condition;
    if (condition.state() == Status.State.FAILED) {
      throw failed(title, condition);
    }
    // An ended matching hears no commits, so its numbers say nothing of the latest ones.
    if (stored
        && !endedBefore) { // The turn that stored them may have found an offer that had not run out
      // yet.
      if (!context.noticeExpiry(calledAtMillis)) {
        return true;
      }
      target = context.lease.sequence();
    }
    if (closed) {
      throw new DynmatchException("The %s was stopped before its flags were stored.", title);
    }
    if (!context.database.isWritable()) {
      throw paused(title);
    }
    return false;
  }

  private void refuseOwnLock() {
    if (blockage.isHeldBy(caller)) {
      throw new DynmatchException(
          "The flags of %s wait for a lock that this transaction holds. Commit first.",
          context.log.title());
    }
  }

  private DynmatchException timedOut() {

    return new DynmatchException(
        "Timed out after %s seconds: flags of %s wait for %s. The matching goes on, and will store them when it can.",
        Text.of(timeoutSeconds), context.log.title(), context.describeDelay());
  }
}
