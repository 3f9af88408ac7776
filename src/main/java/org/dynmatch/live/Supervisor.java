package org.dynmatch.live;

import org.dynmatch.mirror.Mirror;
import org.jspecify.annotations.Nullable;

/** The life of a matching's thread: wait for a writable database, load, serve, and again. */
final class Supervisor implements Runnable {
  private static final String PAUSE_CAUSE =
      "The database cannot be written here: it is read-only, or this server is not its writer.";

  private final Context context;
  private final Retries retries = new Retries();
  private volatile @Nullable FirstStart first;

  Supervisor(Context context, @Nullable FirstStart first) {
    this.context = context;
    this.first = first;
  }

  /** False until a first start has passed its checks. */
  boolean isAdmitted() {
    return first == null;
  }

  @Override
  public void run() {
    try {
      while (!context.baton.isClosed()) {
        if (!context.database.isAvailable()) {
          context.baton.pause(Writer.TICK / 10);
        } else if (context.database.isWritable()) {
          loadAndServe();
        } else {
          pause();
        }
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      if (!context.baton.isClosed()) {
        fail(e);
      }
    } finally {
      context.baton.close();
    }
  }

  private void loadAndServe() throws InterruptedException {
    context.gauges.enter(Status.State.STARTING, null);
    Load load = new Load(context);
    try (Mirror mirror = tryLoad(load)) {
      if (mirror != null) {
        try {
          admit();
          new Writer(context, mirror, load).serve();
        } finally {
          context.baton.seize();
          context.gauges.mirrorFreed();
        }
      }
    }
  }

  private @Nullable Mirror tryLoad(Load load) throws InterruptedException {
    FirstStart start = first;
    String property = context.definition.scope().property();
    try {
      context.database.createProperty(property);
      Mirror mirror =
          load.run(start == null ? null : new OwnershipCheck(property, start.overwrite()));
      retries.succeeded();
      return mirror;
    } catch (RuntimeException e) {
      if (!context.baton.isClosed() && context.database.isWritable()) {
        context.baton.pause(retries.failed(e));
      }
      return null;
    }
  }

  private void admit() {
    FirstStart start = first;
    if (start != null) {
      start.onAdmitted().run();
      first = null;
    }
  }

  private void pause() throws InterruptedException {
    if (context.gauges.condition.state() != Status.State.PAUSED) {
      // Another server may write meanwhile, so flags count as stored only after the next load.
      context.baton.summon();
      context.gauges.enter(Status.State.PAUSED, PAUSE_CAUSE);
      context.warn("is paused. " + PAUSE_CAUSE);
    }
    context.baton.pause(Writer.TICK);
  }

  private void fail(Throwable failure) {
    String cause = DynmatchException.describe(failure);
    context.gauges.enter(Status.State.FAILED, cause);
    if (failure instanceof DynmatchException) {
      context.warn((isAdmitted() ? "has FAILED. " : "was refused. ") + cause);
    } else {
      context.error("has FAILED. " + cause, failure);
    }
  }
}
