package org.dynmatch.neo4j.writeback;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import org.dynmatch.mirror.Difference;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Size;
import org.dynmatch.model.Status;
import org.dynmatch.model.Summary;
import org.dynmatch.neo4j.memory.Heap;
import org.dynmatch.neo4j.memory.MirrorMemory;
import org.dynmatch.neo4j.writeback.lease.Lease;
import org.dynmatch.neo4j.writeback.lease.Schedule;

/**
 * Serves one loaded mirror on the matching's own thread: runs the {@link Update} whenever it is
 * due.
 */
public final class BackgroundWriter {
  /** How often an idle writer looks at the offers and at whether the database is writable. */
  public static final long TICK = MILLISECONDS.toNanos(100);

  private static final long MIN_RETRY = MILLISECONDS.toNanos(10);
  private static final long MAX_RETRY = MILLISECONDS.toNanos(500);
  private static final long IDLE_BEFORE_COMPACTING = SECONDS.toNanos(5);
  private static final int STEPS_PER_CHECK = 8192;

  /**
   * The most transactions of one turn. Progress, the feed and the heap are seen to between turns.
   */
  private static final int BATCHES_PER_TURN = 16;

  private final Context context;
  private final Lease<Mirror> lease;
  private final CommitListener listener;
  private final Mirror mirror;
  private final MirrorMemory memory;
  private final Definition loaded;
  private final Runnable onLongPass;
  private final Retries retries = new Retries();
  private long steps;
  private long lastSequence;
  private long expiryNoticedAt = System.nanoTime();
  private long lastActive = System.nanoTime();

  /** The last argument is run after each transaction that leaves its pass unfinished. */
  public BackgroundWriter(
      Context context,
      CommitListener listener,
      Mirror mirror,
      Definition loaded,
      MirrorMemory memory,
      Runnable onLongPass) {
    this.loaded = loaded;
    context.feed.beginEpoch();
    this.context = context;
    this.lease = context.lease;
    this.listener = listener;
    this.mirror = mirror;
    this.memory = memory;
    this.onLongPass = onLongPass;
    context.gauges.summary = mirror.summary();
  }

  /**
   * Returns when this mirror is of no more use: the matching has ended, must pause, or must reload.
   */
  public void serve() throws InterruptedException {
    while (!lease.isClosed() && context.database.isWritable()) {

      if (System.nanoTime() - expiryNoticedAt >= TICK) {
        expiryNoticedAt = System.nanoTime();
        context.noticeExpiry();
      }
      Lease.Turn turn = lease.awaitTurn(TICK);
      Definition wanted = context.definition();
      if (turn == null) {
        if (isIdle() && context.gauges.summary.mostlyUnused()) {
          context.log.info("has shrunk, and loads again to give memory back.");
          return;
        }
      } else if (turn.breakage() instanceof CancellationException) {
        context.log.info("had a search broken off with its transaction, and loads again.");
        return;
      } else if (turn.breakage() != null) {
        throw new IllegalStateException(null, turn.breakage());
      } else if (!wanted.sharesMirrorWith(loaded)) {
        context.log.info("has other rules, and loads again.");
        return;
      } else if (turn.changes().isLost()) {
        context.log.warn(
            "has more changes than its backlog holds, or missed some, and loads again.");
        return;
      } else {
        take(turn, wanted);
      }
    }
  }

  private void take(Lease.Turn turn, Definition wanted) throws InterruptedException {
    if (turn.revoked()) {
      mirror.rollback();
    }
    switchAlgorithm(wanted);
    long began = System.nanoTime();
    Update update = new Update(context, mirror, turn, null);
    try {
      runAndCommit(update);
    } catch (RuntimeException e) {
      recover(update, e);
      return;
    }
    retries.succeeded();
    context.blockage.gotOn();
    finish(update, System.nanoTime() - began);
  }

  private void runAndCommit(Update update) {
    try (FlagTransactions transactions = new FlagTransactions(context, listener)) {
      update.run(
          transactions.begin(),
          count -> watchReading(),
          () -> followSize(mirror.size()),
          retries::batchSize,
          context.untilEnded);
      for (int count = 1; count < BATCHES_PER_TURN && mayOverlap(); count++) {
        transactions.commitAside(update.batch());
        update.writeMore(transactions.begin(), retries.batchSize(), transactions::awaitAside);
      }
      transactions.commit(update.batch());
    }
  }

  /**
   * Whether to fill another batch while this one commits. Not if new changes wait, which may undo
   * those flags, nor beside other listeners, which may need that batch's locks.
   */
  private boolean mayOverlap() {
    return mirror.difference().hasNext()
        && retries.batchSize() == Retries.BATCH
        && !lease.hasNews()
        && !context.database.hasOtherListeners();
  }

  private void finish(Update update, long elapsed) {
    long stored = update.committed();
    followSize(mirror.size());
    Difference difference = mirror.difference();
    if (difference.isPassOpen()) {
      onLongPass.run();
      lease.release(null, stored, 0);
      return;
    }
    if (context.gauges.state() == Status.State.STARTING) {
      Summary summary = context.gauges.summary;
      context.gauges.enter(Status.State.RUNNING, null);
      context.log.info(
          "is running: %d pairs among %d relationships."
              .formatted(summary.matchingSize(), summary.relationshipCount()));
    }
    // Blocked groups are tried again and again, so that must stay a small part of the time.
    long pause =
        update.flagCount() == 0 ? Math.min(MAX_RETRY, Math.max(MIN_RETRY, 4 * elapsed)) : MIN_RETRY;
    lease.release(mirror, stored, difference.size() > 0 ? pause : Schedule.NEVER);
  }

  private void recover(Update update, RuntimeException failure) throws InterruptedException {
    if (mirror.isBroken()) {
      throw failure;
    }
    update.takeBackFlags();
    context.blockage.failed(failure);
    if (!lease.isClosed() && context.database.isWritable()) {
      lease.pause(context.database.isAvailable() ? retries.failed(failure) : TICK);
    }
    lease.release(null, 0, 0);
  }

  private void switchAlgorithm(Definition wanted) {
    if (!wanted.algorithm().equals(mirror.algorithm())) {
      long began = System.nanoTime();
      whenHeapAllows(() -> memory.reserveForSwitch(mirror.size(), wanted));
      context.gauges.solving = true;
      try {
        mirror.switchTo(wanted.algorithm(), context.untilEnded);
      } finally {
        context.gauges.solving = false;
      }
      whenHeapAllows(() -> memory.renew(mirror.size(), wanted));
      context.gauges.computeMillis = NANOSECONDS.toMillis(System.nanoTime() - began);
      context.log.info("has switched to " + wanted.algorithm() + ".");
    }
  }

  /** One change of labels can stand for any number of relationships, so this counts steps. */
  private void watchReading() {
    if (++steps % STEPS_PER_CHECK == 0) {
      context.untilEnded.check();
      followSize(mirror.size());
    }
  }

  private void followSize(Size size) {
    whenHeapAllows(() -> context.reserve(size));
  }

  private void whenHeapAllows(Runnable reserve) {
    for (boolean waited = false; ; waited = true) {
      try {
        reserve.run();
        if (waited) {
          context.blockage.gotOn();
        }
        return;
      } catch (Heap.Busy e) {
        context.blockage.failed(e);
        context.untilEnded.check();
        LockSupport.parkNanos(TICK);
      }
    }
  }

  private boolean isIdle() {
    long sequence = lease.sequence();
    if (sequence != lastSequence) {
      lastSequence = sequence;
      lastActive = System.nanoTime();
    }
    return System.nanoTime() - lastActive > IDLE_BEFORE_COMPACTING;
  }
}
