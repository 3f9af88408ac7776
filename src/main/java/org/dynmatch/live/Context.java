package org.dynmatch.live;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.dynmatch.kernel.Database;
import org.dynmatch.kernel.Tokens;
import org.dynmatch.mirror.Piece;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;

/** What the threads of one matching share. */
final class Context {
  final Database database;
  final Baton baton = new Baton(backlogLimit(0));
  final Gauges gauges = new Gauges();

  /** Commits that concern this matching. While the two are equal, none is under way. */
  final AtomicLong commitsBegun = new AtomicLong();

  final AtomicLong commitsEnded = new AtomicLong();

  /** Users' commits under way that may carry flags. */
  final AtomicLong borrowers = new AtomicLong();

  /** The writers of all the database's matchings that have a transaction open. */
  final AtomicInteger busyWriters;

  /** Only the algorithm ever changes. */
  volatile Definition definition;

  /** The writer's transaction while it commits, so that the listener knows it. */
  volatile @Nullable OwnCommit ownCommit;

  /** What broke the mirror during a user's commit. */
  volatile @Nullable Throwable breakage;

  private final Log log;
  private volatile Tokens tokens;

  /**
   * A transaction of the writer's, with what the writer put into it.
   *
   * @param undone set if another listener took one of its new flags out again
   */
  record OwnCommit(
      Transaction transaction, long digest, List<Piece> pieces, AtomicBoolean undone) {}

  Context(Database database, Log log, Definition definition, AtomicInteger busyWriters) {
    this.database = database;
    this.busyWriters = busyWriters;
    this.log = log;
    this.definition = definition;
    tokens = definition.scope().tokens(database);
  }

  /**
   * The most changes that may wait. It grows with the graph, so that a reload stays cheaper than
   * the writes that caused it, and never takes more than a small part of the heap.
   */
  static int backlogLimit(long relationships) {
    long affordable = Math.min(Runtime.getRuntime().maxMemory() / 400, 100_000_000);
    return (int) Math.min(affordable, Math.max(1_000_000, relationships / 2));
  }

  /** Types and labels need not exist at the start, so missing ones are looked up each time. */
  Tokens tokens() {
    Tokens known = tokens;
    if (!known.isComplete()) {
      known = definition.scope().tokens(database);
      if (known.isComplete()) {
        tokens = known;
      }
    }
    return known;
  }

  /** Throws {@link CancellationException} to cut long work short once the matching has ended. */
  void checkNotEnded() {
    if (baton.isClosed()) {
      throw new CancellationException();
    }
  }

  /** As in "matching 'default'". */
  String title() {
    return "matching " + Text.of(definition.name());
  }

  void info(String message) {
    log.info("%s", line(message));
  }

  void warn(String message) {
    log.warn("%s", line(message));
  }

  void error(String message, Throwable cause) {
    log.error(line(message), cause);
  }

  private String line(String message) {
    return "dynmatch: " + title() + " of database " + database.name() + " " + message;
  }
}
