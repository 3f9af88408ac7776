package org.dynmatch.neo4j.writeback.lease;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.dynmatch.mirror.Watch;
import org.dynmatch.model.FlagGroup;
import org.jspecify.annotations.Nullable;

/**
 * The right to use a matching's mirror. This comment is the concurrency design.
 *
 * <p><b>One holder.</b> Only the holder touches the mirror or writes flags. That is the {@code
 * BackgroundWriter}, or a user's {@code Commit} that found the lease free. A commit never waits for
 * another writer; without the lease, the commit posts its changes to the {@link Backlog} once they
 * are in the store. The monitor guards this bookkeeping alone, and is never held during a call into
 * the store.
 *
 * <pre>
 * RESERVED &lt;-&gt; BACKGROUND &lt;-&gt; FREE &lt;-&gt; COMMIT &lt;-&gt; PARKED -&gt; BACKGROUND
 *                              FREE &lt;-&gt; QUESTION
 * </pre>
 *
 * <p><b>Questions.</b> A {@code whatIf} holds the lease too, but takes no lock and changes nothing.
 * It begins only while no writer wants the lease, and gives way to one once its grace is over. A
 * lone writer's commit waits a moment for that. A question that gave way tries again with twice the
 * grace, and one is let in after each turn of the background, so neither side starves.
 *
 * <p><b>Overlapping.</b> In a long pass, the background fills one of its {@code FlagTransactions}
 * while the one before commits on a second thread. That thread never touches the mirror, and the
 * turn lasts until it has ended.
 *
 * <p><b>No order.</b> Changes name relationships and nodes, and the holder reads their present
 * state. A read that overlaps a commit may see anything, but that commit posts later and has it
 * read again. So scans, racing labels and reused ids need no ordering.
 *
 * <p><b>Revoking.</b> A commit that has set flags <em>parks</em> while Neo4j commits it, which can
 * take long. If other work is due, the background takes the lease and rolls the mirror back. Should
 * the commit still succeed, it posts its changes and its flags.
 *
 * <p><b>Always within capacity.</b> Whoever writes a flag holds Neo4j's locks on both its nodes,
 * and a commit posts before Neo4j releases its locks. So a holder that has locked a node, and finds
 * nothing in the backlog that puts its flags in doubt, knows that the mirror is right about them.
 * That needs an open lease and unchanged rules, which {@code Context.checkMayWrite} sees to.
 *
 * <p><b>Groups and quotas</b> are kept in the same way, by also locking the nodes of a {@link
 * Watch}. A membership in the backlog holds up only flags that do not fit beside the load that it
 * brings. Three writes need none of those locks: setting a flag by hand at another member, giving a
 * subgroup its first member, and taking a member's second group away. Once posted, they count too.
 * If one overlaps our commit, it is the later of the two, and the next pass mends the excess.
 *
 * <p><b>Waiting.</b> Every post and every turn of a commit takes a sequence number, and holders
 * report up to which number all flags are stored. {@code await} compares the two.
 *
 * <p><b>Waking.</b> The background sleeps until the turn that the {@link Schedule} gives it, and
 * each step that brings this turn forward wakes it. A lone writer's commits wake no one.
 *
 * @param <M> the mirror
 */
public final class Lease<M> {
  /** Who may use the mirror. */
  enum State {
    /** No one holds it, and only the background may take it: it is loading, or amid a pass. */
    RESERVED,
    BACKGROUND,
    /** No one holds it, and a commit or the background may take it. */
    FREE,
    COMMIT,
    QUESTION,

    /** No one. The mirror holds the changes of a commit, which resumes unless it is revoked. */
    PARKED
  }

  /**
   * The holder's work.
   *
   * @param changes the backlog, now the holder's to apply or to post again
   * @param sequence the number that the flags reach once those are applied and stored
   * @param revoked whether the mirror still holds a commit's changes, to be rolled back
   * @param breakage what broke the mirror during a commit's turn, if anything
   */
  public record Turn(
      Changes changes, long sequence, boolean revoked, @Nullable Throwable breakage) {}

  /** A commit's turn. */
  public record Grant<M>(M mirror, Turn turn) {}

  private final Clock clock;
  private final Schedule schedule = new Schedule();
  private final Backlog backlog;
  private final Lag lag = new Lag();
  private volatile int limit;

  @GuardedBy("this")
  private State state = State.RESERVED;

  @GuardedBy("this")
  private @Nullable M mirror;

  @GuardedBy("this")
  private @Nullable Grant<M> grant;

  @GuardedBy("this")
  private @Nullable Throwable breakage;

  /** Commits that have had a grant and have not ended. A revoked one still carries its flags. */
  @GuardedBy("this")
  private int grantees;

  /** Whether the background must have the next turn, and at once. */
  @GuardedBy("this")
  private boolean summoned;

  /** When the background will wake by itself; 0 while it is awake. */
  @GuardedBy("this")
  private long alarm;

  @GuardedBy("this")
  private long sequence = 1;

  @GuardedBy("this")
  private long stored;

  @GuardedBy("this")
  private int waiters;

  @GuardedBy("this")
  private int askers;

  /** Until then the question under way need not give way. */
  @GuardedBy("this")
  private long graceUntil;

  /** Written under the monitor, and read without it by searches. */
  private volatile boolean closed;

  public Lease(int limit, Clock clock) {
    this.limit = limit;
    this.clock = clock;
    backlog = new Backlog(limit);
    lag.issued(sequence, clock.now());
  }

  /** Returns an empty list of changes with the backlog's limit. */
  public Changes newChanges() {
    return new Changes(limit);
  }

  // For commits.

  public synchronized void post(Changes changes) {
    if (!closed && !changes.isEmpty()) {
      backlog.changes().addAll(changes);
      nextSequence();
      schedule.dueBy(clock.now() + Schedule.BATCHING_DELAY);
      wakeIfSooner();
    }
  }

  /**
   * Call when only the plugin kept a lone writer from the lease. If the background served its
   * changes at once, its next commit would meet the background again, and so on for ever.
   */
  public synchronized void yieldToLoneWriter() {
    schedule.loneWriterTurnedAway(clock.now());
  }

  /**
   * Waits a moment for a question to give way, if one holds the lease. {@link #tryGrant} must
   * follow.
   */
  public synchronized void awaitQuestion() {
    try {
      for (long until = askToGiveWay();
          state == State.QUESTION && !closed && clock.now() < until; ) {
        clock.sleep(this, until);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns until when a wait is worth it. */
  synchronized long askToGiveWay() {
    return state == State.QUESTION && graceUntil < clock.now() + Schedule.COMMIT_PATIENCE / 2
        ? schedule.commitWaits(clock.now())
        : 0;
  }

  /** Takes the lease if it is free and the backlog has at most this many changes. */
  public synchronized @Nullable Grant<M> tryGrant(long maxBacklog) {
    if (schedule.commitAsked() && askers > 0) {
      clock.wake(this);
    }
    noticeUnheard();
    Changes waiting = backlog.changes();
    if (state != State.FREE
        || closed
        || summoned
        || waiting.isLost()
        || waiting.size() > maxBacklog) {
      return null;
    }
    state = State.COMMIT;
    schedule.takenOver(clock.now());
    grantees++;
    grant =
        new Grant<>(
            Objects.requireNonNull(mirror), new Turn(backlog.take(), ++sequence, false, null));
    return grant;
  }

  /** From now on the commit leaves the mirror alone, and may be revoked. */
  public synchronized void park() {
    state = State.PARKED;
    schedule.parked(clock.now());
    wakeIfSooner();
  }

  /** Returns false if this grant was revoked. */
  @SuppressWarnings("ReferenceEquality")
  public synchronized boolean resume(Grant<M> parked) {
    if (grant != parked) {
      return false;
    }
    state = State.COMMIT;
    return true;
  }

  /** Ends a commit's turn. With {@code more}, the background will carry on. */
  public synchronized void giveBack(long storedSequence, boolean more) {
    endTurn(storedSequence, more ? Schedule.BATCHING_DELAY : Schedule.NEVER);
  }

  /** Ends a commit's turn, and tells the background that the mirror is of no more use. */
  public synchronized void giveBackBroken(Throwable cause) {
    report(cause);
    endTurn(0, Schedule.NEVER);
  }

  /** Has the background fail with this cause, or load again if that is a cancellation. */
  public synchronized void report(Throwable cause) {
    breakage = cause;
    summon();
  }

  /** Call once for each grant, when its commit is over and has posted what it had to. */
  public synchronized void granteeEnded() {
    grantees--;
  }

  // For questions.

  /**
   * Waits for the lease, and returns the mirror, or null if time is up or the lease closed first.
   * {@link #endQuestion} must follow.
   */
  public synchronized @Nullable M awaitQuestionTurn(long graceNanos, long maxNanos)
      throws InterruptedException {
    long deadline = clock.now() + maxNanos;
    countAsker(1);
    try {
      M granted = tryAsk(graceNanos);
      while (granted == null && !closed && clock.now() < deadline) {
        clock.sleep(this, deadline);
        granted = tryAsk(graceNanos);
      }
      return granted;
    } finally {
      countAsker(-1);
    }
  }

  synchronized void countAsker(int change) {
    askers += change;
  }

  synchronized @Nullable M tryAsk(long graceNanos) {
    noticeUnheard();
    if (state != State.FREE
        || closed
        || summoned
        || backlog.changes().isLost()
        || !schedule.admitsQuestion(clock.now(), isUrgent())) {
      return null;
    }
    state = State.QUESTION;
    schedule.questionBegan();
    graceUntil = clock.now() + graceNanos;
    return mirror;
  }

  public synchronized boolean mustGiveWay() {
    return closed
        || summoned
        || (clock.now() >= graceUntil && schedule.isWanted(clock.now(), isUrgent()));
  }

  public synchronized void endQuestion() {
    state = mirror == null ? State.RESERVED : State.FREE;
    if (askers > 0 || !schedule.admitsQuestion(clock.now(), false)) {
      clock.wake(this);
    }
    wakeIfSooner();
  }

  // For any holder.

  /** Whether the flags at some node of this locked group may not be as the mirror has them. */
  public synchronized boolean isInDoubt(FlagGroup group) {
    noticeUnheard();
    return backlog.changes().putsInDoubt(group);
  }

  /**
   * Whether the loads of groups and quotas that locked flags bear on may not be as the mirror has
   * them.
   */
  public synchronized boolean isInDoubt(Watch watch) {
    return backlog.changes().putsInDoubt(watch);
  }

  // For the background.

  /** See {@link Backlog#expect}. */
  public synchronized void expect(List<BooleanSupplier> unheardCommits) {
    backlog.expect(unheardCommits);
  }

  public synchronized boolean expectsUnheardCommits() {
    noticeUnheard();
    return backlog.expectsCommits();
  }

  /** Drops the backlog and gives it a new limit, for a scan is about to see all that is in it. */
  public synchronized void beginLoad(int newLimit, BooleanSupplier term) {
    noticeUnheard();
    limit = newLimit;
    if (breakage instanceof CancellationException) {
      breakage = null;
    }
    backlog.restart(newLimit, term);
    schedule.dueBy(0);
  }

  /** Waits for the background's turn. Returns null if time is up, or the lease closed, first. */
  public synchronized @Nullable Turn awaitTurn(long maxNanos) throws InterruptedException {
    long deadline = clock.now() + maxNanos;
    Turn turn = pollTurn(deadline);
    while (turn == null && !closed && clock.now() < deadline) {
      clock.sleep(this, alarm);
      turn = pollTurn(deadline);
    }
    alarm = 0;
    return turn;
  }

  /**
   * Takes the turn if its time has come. Otherwise sets the alarm, for the deadline at the latest.
   */
  synchronized @Nullable Turn pollTurn(long deadline) {
    noticeUnheard();
    if (closed || nextTurn() > clock.now()) {
      alarm = Math.min(deadline, nextTurn());
      return null;
    }
    if (state != State.RESERVED) {
      schedule.loneWriterMissedItsChance();
    }
    boolean revoked = revoke();
    state = State.BACKGROUND;
    alarm = 0;
    summoned = false;
    schedule.nothingDue();
    return new Turn(backlog.take(), sequence, revoked, breakage);
  }

  /**
   * Ends the background's turn.
   *
   * @param offer the mirror, or null to keep commits off it until the next turn
   * @param pause how long the work that is left over should wait, or {@code NEVER} if there is none
   */
  public synchronized void release(@Nullable M offer, long storedSequence, long pause) {
    mirror = offer;
    schedule.offered(clock.now());
    if (askers > 0) {
      schedule.letOneQuestionIn(clock.now());
    }
    endTurn(storedSequence, pause);
  }

  /**
   * Whether the holder should end its turn soon: there are new changes, or it is wanted for
   * something else.
   */
  public synchronized boolean hasNews() {
    return closed || summoned || !backlog.changes().isEmpty();
  }

  /** Takes the mirror away for good, as soon as no commit or question is using it. */
  public synchronized void withdraw() throws InterruptedException {
    mirror = null;
    summoned = true;
    while (state == State.COMMIT || state == State.QUESTION) {
      alarm = Schedule.NEVER;
      clock.sleep(this, alarm);
    }
    alarm = 0;
    revoke();
    state = State.RESERVED;
  }

  // For anyone.

  /** Sleeps, unless the lease is closed meanwhile. */
  public synchronized void pause(long nanos) throws InterruptedException {
    long deadline = clock.now() + nanos;
    while (!closed && clock.now() < deadline) {
      clock.sleep(this, deadline);
    }
  }

  /** Gives the background the next turn, and makes {@code await} wait for it. */
  public synchronized void summon() {
    summoned = true;
    nextSequence();
    wakeIfSooner();
  }

  /** The number that covers every commit that has returned. */
  public synchronized long sequence() {
    noticeUnheard();
    return sequence;
  }

  /** Waits for the flags to reach a sequence number, and returns whether they have. */
  public synchronized boolean awaitStored(long target, long maxNanos) throws InterruptedException {
    long deadline = clock.now() + maxNanos;
    if (!isStored(target)) {
      countWaiter(1);
      try {
        while (!isStored(target) && !closed && clock.now() < deadline) {
          clock.sleep(this, deadline);
        }
      } finally {
        countWaiter(-1);
      }
    }
    return isStored(target);
  }

  /** How long the oldest change whose flags are not stored has waited. */
  public synchronized long lagNanos() {
    return closed ? 0 : lag.nanos(clock.now());
  }

  /** Call after a pause, during which it was for another server to store the flags. */
  public synchronized void restartLag() {
    lag.restart(sequence, clock.now());
  }

  synchronized long alarm() {
    return alarm;
  }

  synchronized boolean isStored(long target) {
    return stored >= target;
  }

  synchronized void countWaiter(int change) {
    waiters += change;
    wakeIfSooner();
  }

  /** Whether a user's commit that may carry flags is under way. */
  public synchronized boolean hasGrantees() {
    return grantees > 0;
  }

  public synchronized long backlogSize() {
    return backlog.size();
  }

  public synchronized void close() {
    closed = true;
    backlog.restart(limit, null);
    clock.wake(this);
  }

  public boolean isClosed() {
    return closed;
  }

  @Override
  public synchronized String toString() {
    return List.of(
            state, schedule, summoned, alarm, sequence, stored, waiters, askers, backlog.size())
        .toString();
  }

  @GuardedBy("this")
  private long nextTurn() {
    return schedule.nextTurn(state, isUrgent(), waiters > 0);
  }

  /** Someone who waits makes new work urgent, but not the retrying of blocked flags. */
  @GuardedBy("this")
  private boolean isUrgent() {
    return summoned || (waiters > 0 && (state == State.PARKED || !backlog.changes().isEmpty()));
  }

  @GuardedBy("this")
  @CanIgnoreReturnValue
  private long nextSequence() {
    lag.issued(++sequence, clock.now());
    return sequence;
  }

  @GuardedBy("this")
  private void wakeIfSooner() {
    if (nextTurn() < alarm) {
      alarm = 0;
      clock.wake(this);
    }
  }

  /** Takes back the work of a parked commit, and returns whether there was one. */
  @GuardedBy("this")
  @CanIgnoreReturnValue
  private boolean revoke() {
    Grant<M> revoked = grant;
    grant = null;
    if (revoked != null) {
      backlog.changes().addAll(revoked.turn().changes());
    }
    return revoked != null;
  }

  @GuardedBy("this")
  private void endTurn(long storedSequence, long pause) {
    state = mirror == null ? State.RESERVED : State.FREE;
    grant = null;
    backlog.doneWithTaken();
    if (backlog.changes().isEmpty()) {
      schedule.nothingDue();
    }
    if (pause != Schedule.NEVER) {
      schedule.dueBy(clock.now() + pause);
    }
    if (askers > 0) {
      clock.wake(this);
    }
    if (storedSequence > stored) {
      stored = storedSequence;
      lag.stored(stored);
      if (waiters > 0) {
        clock.wake(this);
      }
    }
    // A commit's own turn counts from its end, as its changes are not committed before.
    if (stored < sequence && lag.isEmpty()) {
      lag.issued(sequence, clock.now());
    }
    wakeIfSooner();
  }

  @GuardedBy("this")
  private void noticeUnheard() {
    if (backlog.noticeUnheard()) {
      nextSequence();
      schedule.dueBy(0);
      wakeIfSooner();
    }
  }
}
