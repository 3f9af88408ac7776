package org.dynmatch.neo4j.live;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.Status;
import org.dynmatch.model.Summary;
import org.dynmatch.neo4j.inspect.Census;
import org.dynmatch.neo4j.memory.Heap;
import org.dynmatch.neo4j.memory.MirrorMemory;
import org.dynmatch.neo4j.writeback.BackgroundWriter;
import org.dynmatch.neo4j.writeback.CommitListener;
import org.dynmatch.neo4j.writeback.Context;
import org.dynmatch.neo4j.writeback.Retries;
import org.jspecify.annotations.Nullable;

/** The life of a matching's thread: wait for a writable database, load, serve, and again. */
final class Supervisor implements Runnable {
  static final String PAUSE_CAUSE =
      "The database cannot be written here: it is read-only, or this server is not its writer.";

  /** A load that found the heap busy, and a census, are repeated no sooner than this. */
  private static final long REPEAT = SECONDS.toNanos(1);

  /** The pause before a repeat is also at least this many times as long as the last attempt. */
  private static final int REPEAT_SHARE = 10;

  private final Context context;
  private final CommitListener listener;
  private final Retries retries = new Retries();
  private volatile @Nullable Admission admission;

  /** The admission that it has passed, if it needed one. */
  private @Nullable Admission passed;

  private long censusDue;

  /** The definition of the last mirror, or else of the first to come. */
  private Definition lastLoaded;

  Supervisor(Context context, CommitListener listener, @Nullable Admission admission) {
    this.listener = listener;
    this.context = context;
    this.admission = admission;
    lastLoaded = context.definition();
  }

  /** Null once the matching has been admitted to this store. */
  @Nullable Admission pendingAdmission() {
    return admission;
  }

  /** Throws unless the heap has room for going over to another definition. */
  void checkRoomFor(Definition next) {
    MirrorMemory present = context.memory;
    Definition now = context.definition();
    if (present != null && !next.sharesMirrorWith(now)) {
      present.checkRoomForReload(context.gauges.summary.size(), now, next);
    } else if (present != null && !next.algorithm().equals(now.algorithm())) {
      present.checkRoomForSwitch(context.gauges.summary.size(), next);
    }
  }

  @Override
  public void run() {
    try {
      while (!context.lease.isClosed()) {
        if (!context.database.isAvailable()) {
          context.blockage.waitsFor("the database to become available");
          context.lease.pause(BackgroundWriter.TICK / 10);
        } else if (context.database.isWritable()) {
          loadAndServe();
        } else {
          pause();
        }
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      if (!context.lease.isClosed()) {
        fail(e);
      }
    } finally {
      context.lease.close();
    }
  }

  private void loadAndServe() throws InterruptedException {
    if (context.gauges.state() == Status.State.PAUSED) {
      context.log.info("is loading, as the database can be written again.");
      context.lease.restartLag();
    }
    context.gauges.enter(Status.State.STARTING, null);
    Admission pending = admission;
    try (MirrorMemory reservation =
        new MirrorMemory(context.database, pending == null || pending.resuming())) {
      context.memory = reservation;
      Definition definition = context.beginListening();
      Load load = new Load(context, definition, reservation);
      try (Mirror mirror = tryLoad(load, reservation)) {
        if (mirror != null) {
          try {
            admit();
            lastLoaded = definition;
            new BackgroundWriter(
                    context,
                    listener,
                    mirror,
                    definition,
                    reservation,
                    () -> load.reportWriting(mirror))
                .serve();
          } finally {
            context.lease.withdraw();
            context.blockage.heldUpBy(List.of());
            context.gauges.summary = context.gauges.summary.withoutMirror();
          }
        }
      }
    }
  }

  private @Nullable Mirror tryLoad(Load load, MirrorMemory reservation)
      throws InterruptedException {
    long began = System.nanoTime();
    try {
      context.blockage.gotOn();
      context.gauges.solving = true;
      Mirror mirror = load.run(dueCheck(), lastLoaded);
      retries.succeeded();
      return mirror;
    } catch (RuntimeException e) {
      reservation.close();
      if (!context.lease.isClosed() && context.database.isWritable()) {
        long pause = e instanceof Heap.Busy ? pauseAfter(began) : retries.failed(e);
        context.blockage.failed(e);
        context.lease.pause(pause);
      }
      return null;
    } finally {
      context.gauges.solving = false;
    }
  }

  private @Nullable Admission dueCheck() {
    Admission pending = admission;
    return pending != null || passed == null || passed.isRecorded().getAsBoolean()
        ? pending
        : passed;
  }

  private void admit() {
    Admission pending = dueCheck();
    if (pending != null) {
      pending.onAdmitted().run();
      passed = pending;
      admission = null;
    }
  }

  private void pause() throws InterruptedException {
    if (context.gauges.state() != Status.State.PAUSED) {
      // Another server may write meanwhile, so flags count as stored only after the next load.
      context.lease.summon();
      if (context.gauges.summary.equals(Summary.EMPTY)) {
        takeCensus();
      }
      context.gauges.enter(Status.State.PAUSED, PAUSE_CAUSE);
      context.log.warn("is paused. " + PAUSE_CAUSE);
    } else if (context.gauges.asked && (censusDue == 0 || System.nanoTime() - censusDue > 0)) {
      takeCensus();
    }
    context.lease.pause(BackgroundWriter.TICK);
  }

  /** Keeps the figures of a paused matching near the store's, for as long as someone reads them. */
  private void takeCensus() {
    long began = System.nanoTime();
    context.gauges.asked = false;
    try {
      context.gauges.summary =
          Census.take(
              context.database,
              context.wantedTokens(),
              context.untilEnded.cancelledWhen(context.database::isWritable));
    } catch (CancellationException e) {
      return;
    } catch (RuntimeException e) {
      context.log.warn("could not count its flags. " + DynmatchException.describe(e));
    }
    censusDue = System.nanoTime() + pauseAfter(began);
  }

  private static long pauseAfter(long began) {
    return Math.max(REPEAT, REPEAT_SHARE * (System.nanoTime() - began));
  }

  private void fail(Throwable failure) {
    String cause = DynmatchException.describe(failure);
    context.gauges.enter(Status.State.FAILED, cause);
    Admission pending = admission;
    if (failure instanceof DynmatchException) {
      context.log.warn(
          (pending == null || pending.resuming() ? "has FAILED. " : "was refused. ") + cause);
    } else {
      context.log.error("has FAILED. " + cause, failure);
    }
  }
}
