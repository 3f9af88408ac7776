package org.dynmatch.tools.benchneo4j;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.dynmatch.tools.embedded.EmbeddedDatabase;
import org.dynmatch.tools.support.Sampler;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/**
 * Follows {@code dynmatch.changes} on a thread of its own, as a client that always waits for more.
 */
final class FeedReader implements AutoCloseable {
  private static final String CHANGES =
      "CALL dynmatch.changes('default', $cursor, {waitSeconds: $wait})";

  /** Short, so that closing does not take long. */
  private static final double WAIT_SECONDS = 0.25;

  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final long POLL_NANOS = 1_000_000;

  private final EmbeddedDatabase database;
  private final Sampler loop;
  private final AtomicLong rows = new AtomicLong();
  private final AtomicLong resets = new AtomicLong();
  private final AtomicReference<@Nullable Long> firstArrival = new AtomicReference<>();
  private volatile String cursor;

  FeedReader(EmbeddedDatabase database) {
    this.database = database;
    this.cursor = String.valueOf(read("", 0).get(0).get("cursor"));
    this.loop = new Sampler(Duration.ZERO, this::follow);
  }

  /** The rows read since the last call. */
  long takeRows() {
    return rows.getAndSet(0);
  }

  /** How often the reader fell too far behind since the last call. */
  long takeResets() {
    return resets.getAndSet(0);
  }

  /**
   * Waits until all flags are stored and read, and the reader is waiting again. Returns when it got
   * the first rows since the last call, or null if there were none.
   */
  @CanIgnoreReturnValue
  @Nullable Long catchUp() {
    long start = System.nanoTime();
    LockSupport.parkNanos(POLL_NANOS);
    database.await();
    do {
      if (System.nanoTime() - start > PATIENCE.toNanos() || loop.hasEnded()) {
        loop.close();
        throw new ToolException(
            "The reader of dynmatch.changes did not get changes that are there.");
      }
      LockSupport.parkNanos(POLL_NANOS);
    } while (!read(cursor, 0).isEmpty());
    return firstArrival.getAndSet(null);
  }

  @Override
  public void close() {
    loop.close();
  }

  private void follow() {
    List<Map<String, Object>> changes = read(cursor, WAIT_SECONDS);
    if (!changes.isEmpty()) {
      firstArrival.compareAndSet(null, System.nanoTime());
      rows.addAndGet(changes.size());
      resets.addAndGet(Objects.equals(changes.get(0).get("change"), "reset") ? 1 : 0);
      cursor = String.valueOf(changes.get(changes.size() - 1).get("cursor"));
    }
  }

  private List<Map<String, Object>> read(String after, double waitSeconds) {
    return database.run(CHANGES, Map.of("cursor", after, "wait", waitSeconds));
  }
}
