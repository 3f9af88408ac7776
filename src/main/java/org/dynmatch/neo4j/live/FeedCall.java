package org.dynmatch.neo4j.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.Status;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.ElementIds;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.Port;
import org.dynmatch.neo4j.memory.ReaderMemory;
import org.dynmatch.neo4j.writeback.ChangeFeed;
import org.dynmatch.neo4j.writeback.Context;
import org.dynmatch.neo4j.writeback.Gauges;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/** One call of {@code changes}. */
public final class FeedCall {
  /** How often a waiting call looks at its transaction and at the matching. */
  private static final long SLICE = MILLISECONDS.toNanos(50);

  /**
   * The web server does not notice a client that has gone, so a call through it waits no longer.
   */
  private static final double MOST_HTTP_SECONDS = 20;

  /** One row. The ids are element ids, and null for a reset. */
  public record Change(
      String cursor,
      String change,
      @Nullable String relationshipId,
      @Nullable String sourceId,
      @Nullable String targetId,
      @Nullable String state) {}

  private final Context context;
  private final ChangeFeed feed;
  private final Transaction tx;
  private final boolean withStates;
  private final FeedCursor cursors;

  FeedCall(Context context, Transaction tx, boolean withStates) {
    this.withStates = withStates;
    this.context = context;
    this.feed = context.feed;
    this.tx = tx;
    cursors = new FeedCursor(context.database.name(), context.definition().name());
  }

  /**
   * Returns the changes after a cursor, or a reset, or nothing once the time is up. Close the
   * stream.
   */
  Stream<Change> run(String cursor, int limit, double waitSeconds) {
    ChangeFeed.Position after = cursor.isEmpty() ? null : cursors.parse(cursor);
    if (waitSeconds > 0 && Kernel.hasUncommittedWrites(tx)) {
      throw new DynmatchException(
          "This transaction has uncommitted writes, and would hold their locks while dynmatch.changes waits. Please commit first, then call it in a new transaction.");
    }
    ChangeFeed.Page page = after == null ? null : feed.read(after, limit, withStates);
    if (after != null && page != null && page.size() == 0 && waitSeconds > 0) {
      page = await(after, limit, waitSeconds);
    }
    if (page == null || page.size() == 0) {
      requireFollowing();
    }
    return page == null
        ? Stream.of(
            new Change(cursors.format(feed.end(withStates)), "reset", null, null, null, null))
        : rows(page);
  }

  private ChangeFeed.@Nullable Page await(ChangeFeed.Position after, int limit, double seconds) {
    Port port = context.database.portOf(tx);
    WaitingRoom room = WaitingRoom.of(port);
    int most = WaitingRoom.limitForReaders(port);
    if (!room.enter(most)) {
      if (port.isHttp()) {
        return feed.read(after, limit, withStates);
      }
      throw new DynmatchException(
          "Too many calls of dynmatch.changes are waiting: the limit is %d, a quarter of server.bolt.thread_pool_max_size. Try again later, or without waitSeconds.",
          most);
    }
    try {
      long deadline =
          System.nanoTime()
              + (long) ((port.isHttp() ? Math.min(seconds, MOST_HTTP_SECONDS) : seconds) * 1e9);
      while (true) {
        Kernel.checkOpen(tx);
        requireFollowing();
        feed.awaitLeaving(after, withStates, Math.min(SLICE, deadline - System.nanoTime()));
        ChangeFeed.Page page = feed.read(after, limit, withStates);
        if (page == null || page.size() > 0 || System.nanoTime() - deadline >= 0) {
          return page;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DynmatchException("The wait for changes was interrupted.");
    } finally {
      room.leave();
    }
  }

  /**
   * Flags can change while the matching does not follow them, so silence would mislead the reader.
   */
  private void requireFollowing() {
    String title = context.log.title();
    Gauges.Condition condition = context.gauges.condition;
    if (!context.database.isAvailable()) {
      throw new DynmatchException("The database is shutting down.");
    }
    if (condition.state() == Status.State.FAILED) {
      throw Waiter.failed(title, condition);
    }
    if (context.lease.isClosed()) {
      throw new DynmatchException("The %s was stopped.", title);
    }
    if (!context.database.isWritable()) {
      throw Waiter.paused(title);
    }
  }

  private Stream<Change> rows(ChangeFeed.Page page) {
    ElementIds ids = context.database.elementIds();
    ReaderMemory memory = new ReaderMemory(context.database, tx);
    return memory.holdFor(
        () -> {
          memory.resize(page.memoryBytes());
          return IntStream.range(0, page.size())
              .mapToObj(
                  i -> {
                    StoredRelationship.State state = page.state(i);
                    return new Change(
                        cursors.format(page.after(i)),
                        state != null ? "matched" : "unmatched",
                        ids.relationship(page.relationship(i)),
                        ids.node(page.source(i)),
                        ids.node(page.target(i)),
                        state == null ? null : state.name().toLowerCase(Locale.ROOT));
                  });
        });
  }
}
