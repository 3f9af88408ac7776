package org.dynmatch.neo4j.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Scope;
import org.dynmatch.model.Status;
import org.dynmatch.neo4j.inspect.Acceptance;
import org.dynmatch.neo4j.inspect.Audit;
import org.dynmatch.neo4j.inspect.Booking;
import org.dynmatch.neo4j.inspect.Census;
import org.dynmatch.neo4j.inspect.Findings;
import org.dynmatch.neo4j.inspect.StoredMatching;
import org.dynmatch.neo4j.inspect.Warning;
import org.dynmatch.neo4j.kernel.Caller;
import org.dynmatch.neo4j.kernel.CallingTransaction;
import org.dynmatch.neo4j.kernel.CommitWatch;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.MatchingLog;
import org.dynmatch.neo4j.writeback.CommitListener;
import org.dynmatch.neo4j.writeback.Context;
import org.dynmatch.neo4j.writeback.FlagSweep;
import org.dynmatch.solver.Deadline;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;

/**
 * One matching at work: it hears commits and has a thread, from {@link #launch} to {@link #end}.
 */
public final class LiveMatching {
  /** The thread checks for its end often, but a listener of someone else's can hold it up. */
  private static final long JOIN_MILLIS = 30_000;

  /** How long the steps of a start took. */
  public record Timings(long loadMillis, long computeMillis, long writeMillis) {}

  final Context context;
  private final CommitListener listener;
  private final Supervisor supervisor;
  private final Thread thread;

  /** Prepares a matching; the admission is null for one that knows this store. */
  public LiveMatching(
      Database database,
      Log log,
      CommitListener listener,
      Definition definition,
      @Nullable Admission admission) {
    this.listener = listener;
    context = new Context(database, log, definition);
    supervisor = new Supervisor(context, listener, admission);
    thread = new Thread(supervisor, "dynmatch-" + database.name() + "-" + definition.name());
    thread.setDaemon(true);
  }

  /** Begins to listen and to load, and returns at once. */
  public void launch() {
    listener.add(context);
    context.lease.expect(context.database.commitsUnderWay());
    context.log.info("starts with " + definition().algorithm() + ".");
    thread.start();
  }

  public MatchingLog log() {
    return context.log;
  }

  public Definition definition() {
    return context.definition();
  }

  public Status status() {
    return context.status();
  }

  /** False until it has passed the check that it destroys no data. */
  public boolean isAdmitted() {
    return pendingAdmission() == null;
  }

  /** The check that it has yet to pass, or null. */
  public @Nullable Admission pendingAdmission() {
    return supervisor.pendingAdmission();
  }

  public CommitWatch commits() {
    return context.blockage.commit;
  }

  public boolean hasFailed() {
    return context.gauges.state() == Status.State.FAILED;
  }

  /** False once it has failed or ended, and while it is paused. */
  public boolean isWorking() {
    Status.State state = context.gauges.state();
    return !context.lease.isClosed()
        && (state == Status.State.STARTING || state == Status.State.RUNNING);
  }

  /** Throws unless the heap has room for going over to another definition. */
  public void requireRoomFor(Definition next) {
    supervisor.checkRoomFor(next);
  }

  /**
   * Goes over to another definition with the same types and flag, in the background and from the
   * present pairs.
   */
  public void switchTo(Definition next) {
    context.redefine(next);
  }

  /**
   * Returns when the flags reflect all that was committed before; the time-out is for the whole.
   */
  public void await(Transaction caller, double timeoutSeconds) {
    new Waiter(context, new CallingTransaction(caller), timeoutSeconds)
        .await(context.database.portOf(caller));
  }

  /** Waits for the flags of a start, however long the work takes. See {@link Waiter#catchUp}. */
  public void catchUp(Caller caller, double timeoutSeconds) {
    new Waiter(context, caller, timeoutSeconds).catchUp(true, Double.POSITIVE_INFINITY);
  }

  /**
   * Waits for the flags before a stop. Returns false once loads and searches have taken too long.
   */
  public boolean drain(Caller caller, double timeoutSeconds, double solvingSeconds) {
    return new Waiter(context, caller, timeoutSeconds).catchUp(false, solvingSeconds);
  }

  /** Divides the time that a start took, given whether it loaded and whether it computed. */
  public Timings timings(long elapsedNanos, boolean loaded, boolean computed) {
    long load = loaded ? context.gauges.loadMillis : 0;
    long compute = computed ? context.gauges.computeMillis : 0;
    return new Timings(
        load, compute, Math.max(0, NANOSECONDS.toMillis(elapsedNanos) - load - compute));
  }

  /** Reads the stored flags and the graph through the caller's transaction. */
  public StoredMatching stored(Transaction caller) {
    return new StoredMatching(
        context.database, definition(), context.commits, context.wantedTokens().get(), caller);
  }

  public Acceptance acceptance(Transaction caller, Booking booking, List<Scope> scopes) {
    return new Acceptance(
        context.database, context.wantedTokens(), context.hubPins, caller, booking, scopes);
  }

  /** What its users should know, in the words of {@code status}; null if all is well. */
  public @Nullable String warning(Transaction caller, Status status) {
    long lag = MILLISECONDS.toSeconds(status.lagMillis());
    // A load takes its time, and is worth a warning only while something is in its way.
    boolean due =
        status.state() == Status.State.RUNNING
            || (status.state() == Status.State.STARTING && context.blockage.describe() != null);
    return new Warning(definition(), context.database.elementIds(), caller)
        .of(
            status,
            due && lag >= 1
                ? "Flags have been held up for %d s, and wait for %s."
                    .formatted(lag, context.describeDelay())
                : null);
  }

  /** See {@link FeedCall#run}. */
  public Stream<FeedCall.Change> changes(
      Transaction caller, String cursor, int limit, double waitSeconds, boolean withStates) {
    return new FeedCall(context, caller, withStates).run(cursor, limit, waitSeconds);
  }

  public Question.Outcome whatIf(Transaction caller, @Nullable Relationship relationship) {
    return new Question(context, caller).run(relationship);
  }

  public Findings verify(Transaction caller) {
    return new Audit(
            context.database,
            definition(),
            context.lease,
            context.commits,
            context.gauges,
            context::noticeExpiry,
            caller,
            context.database.deadlineOf(caller))
        .run();
  }

  /** Stops listening and tells the thread to end, leaving what is pending unwritten. */
  public void end() {
    context.lease.close();
    context.gauges.ended = true;
    listener.remove(context);
    context.feed.close();
  }

  /** Waits for the thread after {@link #end}, but gives up on a stuck commit or after a while. */
  public void join() {
    try {
      for (int waited = 0;
          thread.isAlive() && waited < JOIN_MILLIS && !commits().isStuckFor(2);
          waited += 20) {
        thread.join(20);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    context.log.info(
        thread.isAlive() ? "has ended; its last transaction is still open." : "has ended.");
  }

  /** Waits for the thread after {@link #end}, for as long as the caller wants it. */
  public void join(Caller caller) {
    while (thread.isAlive()) {
      caller.check();
      LockSupport.parkNanos(MILLISECONDS.toNanos(1));
    }
    context.log.info("has ended.");
  }

  public long countPairs(Caller caller) {
    return Census.take(
            context.database, context.wantedTokens(), Deadline.NONE.running(caller::check))
        .matchingSize();
  }

  /** Removes the flags after {@link #join}, and returns their number. */
  public long clearFlags(Caller caller, double timeoutSeconds) {
    return new FlagSweep(
            context.database,
            context.log,
            context.lease,
            commits(),
            context.loadedTokens(),
            caller,
            timeoutSeconds)
        .run();
  }
}
