package org.dynmatch.neo4j.writeback.lease;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.dynmatch.matcher.Matcher.FREE;

import java.util.List;

/**
 * When the background has its next turn. There is one rule: at the time for which work is due, but
 * not while a user's commit has priority. The lease's monitor guards this.
 */
public final class Schedule {
  public static final long NEVER = Long.MAX_VALUE;

  /** New work is due after this, so that one transaction of ours serves many of the users'. */
  static final long BATCHING_DELAY = MILLISECONDS.toNanos(20);

  /** Work that a commit has taken over is due again after this. */
  static final long TAKEOVER_DELAY = MILLISECONDS.toNanos(1_000);

  /** A commit that has set its flags has priority for so long. */
  static final long PARKED_PRIORITY = MILLISECONDS.toNanos(100);

  /** A lone writer that found only the plugin in its way has priority for so long. */
  static final long LONE_WRITER_PRIORITY = MILLISECONDS.toNanos(400);

  /**
   * A question that waits has the free lease before the background for so long, once after each
   * turn of that.
   */
  static final long QUESTION_PRIORITY = MILLISECONDS.toNanos(2);

  /** A commit waits so long at most for a question to give way. */
  static final long COMMIT_PATIENCE = MILLISECONDS.toNanos(20);

  private long due = NEVER;
  private long questionUntil;
  private long commitWaitsUntil;
  private long parkedUntil;
  private boolean loneWriterWaits;
  private long loneWriterUntil;

  /**
   * The time of the next turn.
   *
   * @param urgent whether work is due at once
   * @param awaited whether someone waits for the flags, which ends a lone writer's priority
   */
  long nextTurn(Lease.State state, boolean urgent, boolean awaited) {
    long priorityEnds =
        switch (state) {
          case BACKGROUND, COMMIT, QUESTION -> NEVER;
          case PARKED -> parkedUntil;
          case FREE ->
              Math.max(questionUntil, loneWriterWaits && !urgent && !awaited ? loneWriterUntil : 0);
          case RESERVED -> 0;
        };
    return Math.max(urgent ? 0 : due, priorityEnds);
  }

  /** Whether a commit or the background wants the lease. */
  boolean isWanted(long now, boolean urgent) {
    return now < commitWaitsUntil || urgent || due <= now;
  }

  boolean admitsQuestion(long now, boolean urgent) {
    return now >= commitWaitsUntil && (now < questionUntil || !isWanted(now, urgent));
  }

  /** Writers that never pause would otherwise keep all questions out. */
  void letOneQuestionIn(long now) {
    questionUntil = now + QUESTION_PRIORITY;
  }

  void questionBegan() {
    questionUntil = 0;
  }

  /**
   * Returns until when the commit waits. No further question begins before then, unless the commit
   * has asked for the lease.
   */
  long commitWaits(long now) {
    commitWaitsUntil = now + COMMIT_PATIENCE;
    return commitWaitsUntil;
  }

  /** Returns whether a commit had been waiting. */
  boolean commitAsked() {
    boolean waited = commitWaitsUntil != 0;
    commitWaitsUntil = 0;
    return waited;
  }

  void dueBy(long time) {
    due = Math.min(due, time);
  }

  void nothingDue() {
    due = NEVER;
  }

  void takenOver(long now) {
    due = due == NEVER ? NEVER : now + TAKEOVER_DELAY;
    loneWriterWaits = false;
  }

  void parked(long now) {
    parkedUntil = now + PARKED_PRIORITY;
  }

  void loneWriterTurnedAway(long now) {
    if (!loneWriterWaits) {
      loneWriterWaits = true;
      loneWriterUntil = now + LONE_WRITER_PRIORITY;
    }
  }

  /** A lone writer's priority counts from when it can have the lease. */
  void offered(long now) {
    loneWriterUntil = now + LONE_WRITER_PRIORITY;
  }

  void loneWriterMissedItsChance() {
    loneWriterWaits = false;
  }

  @Override
  public String toString() {
    return List.of(
            due,
            parkedUntil,
            loneWriterWaits ? loneWriterUntil : -1,
            questionUntil,
            commitWaitsUntil)
        .toString();
  }
}
