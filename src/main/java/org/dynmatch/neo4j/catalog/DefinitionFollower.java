package org.dynmatch.neo4j.catalog;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.CountDownLatch;
import org.dynmatch.neo4j.kernel.Database;
import org.neo4j.logging.Log;

/** Reads the saved definitions every second, since no listener hears what a cluster replicates. */
final class DefinitionFollower implements AutoCloseable {
  private final Database database;
  private final Log log;
  private final Registry registry;
  private final DefinitionStore store;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread;
  private int failures;

  DefinitionFollower(Database database, Log log, Registry registry, DefinitionStore store) {
    this.database = database;
    this.log = log;
    this.registry = registry;
    this.store = store;
    thread = new Thread(this::run, "dynmatch-definitions-" + database.name());
    thread.setDaemon(true);
  }

  /**
   * The first reading is over when this returns, so that no commit after the start goes unheard.
   */
  void start() {
    follow();
    thread.start();
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      thread.join(SECONDS.toMillis(5));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      while (!closed.await(1, SECONDS)) {
        follow();
        forgetDropped();
      }
    } catch (InterruptedException e) {
      log.warn("dynmatch: database %s no longer follows its saved matchings.", database.name());
    }
  }

  /** A failure is logged when it has lasted, as {@code system} can be away for a moment. */
  private void follow() {
    try {
      registry.follow();
      failures = 0;
    } catch (RuntimeException e) {
      if (++failures == 3 && closed.getCount() > 0) {
        log.error(
            "dynmatch: the saved matchings of database " + database.name() + " could not be read.",
            e);
      }
    }
  }

  private void forgetDropped() {
    try {
      int count = store.forgetDropped();
      if (count > 0) {
        log.info("dynmatch: removed %d saved matchings of dropped databases.", count);
      }
    } catch (RuntimeException e) {
      log.debug(
          "dynmatch: saved matchings of dropped databases are left to the writer of system.", e);
    }
  }
}
