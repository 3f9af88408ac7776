package org.dynmatch.neo4j.writeback;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Size;
import org.dynmatch.model.Status;
import org.dynmatch.model.Summary;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.MatchingLog;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.neo4j.kernel.Tokens;
import org.dynmatch.neo4j.memory.MirrorMemory;
import org.dynmatch.neo4j.writeback.lease.Changes;
import org.dynmatch.neo4j.writeback.lease.Clock;
import org.dynmatch.neo4j.writeback.lease.Lease;
import org.dynmatch.solver.Deadline;
import org.jspecify.annotations.Nullable;
import org.neo4j.logging.Log;

/** The parts that the threads of one matching share. */
public final class Context {
  public final Database database;
  public final MatchingLog log;
  public final Lease<Mirror> lease = new Lease<>(backlogLimit(0), Clock.SYSTEM);
  public final Gauges gauges = new Gauges();
  public final Blockage blockage = new Blockage();
  public final CommitTracker commits;

  public final ChangeFeed feed;

  /** Cancels loads and searches once the matching has ended, by {@code stop} or a shutdown. */
  public final Deadline untilEnded = Deadline.NONE.cancelledWhen(lease::isClosed);

  /** The heap of the latest mirror; null before the first load. */
  public volatile @Nullable MirrorMemory memory;

  /** Null before the first load. */
  public volatile @Nullable HubPins hubPins;

  /** A definition with the ids of its names. */
  private record Version(Definition definition, ScopeTokens tokens) {}

  /** The definition last asked for. Its name, its types and its flag never change. */
  private volatile Version wanted;

  /** What the mirror was loaded for, or is being loaded for. */
  private volatile Version loaded;

  public Context(Database database, Log log, Definition definition) {
    this.database = database;
    this.log = new MatchingLog(log, database.name(), definition.name());
    feed = new ChangeFeed(database);
    commits = new CommitTracker(database);
    wanted = versionOf(database, definition);
    loaded = wanted;
  }

  /**
   * The most changes that may wait. It grows with the graph, so that a reload stays cheaper than
   * the writes that caused it, and never takes more than a small part of the heap.
   */
  public static int backlogLimit(long relationships) {
    long affordable = Math.min(Runtime.getRuntime().maxMemory() / 400, 100_000_000);
    return (int) Math.min(affordable, Math.max(1_000_000, relationships / 2));
  }

  public Definition definition() {
    return wanted.definition();
  }

  /** Has the background go over to another definition. */
  public void redefine(Definition definition) {
    wanted = versionOf(database, definition);
    lease.summon();
  }

  /**
   * Returns the definition to load, and listens for its properties from now on. Call it only while
   * there is no mirror.
   */
  public Definition beginListening() {
    Version next = wanted;
    boolean otherRules = !next.definition().readsLike(loaded.definition());
    hubPins = null;
    loaded = next;
    if (otherRules) {
      lease.expect(database.commitsUnderWay());
    }
    hubPins =
        new HubPins(
            database,
            next.definition().rules(),
            () -> !gauges.ended && !lease.expectsUnheardCommits());
    return next.definition();
  }

  /**
   * The tokens of the mirror, which commits are heard by. They lag behind {@link #definition} until
   * a load begins.
   */
  public Tokens loadedTokens() {
    return loaded.tokens().get();
  }

  /** The tokens for calls that read the store and not the mirror. */
  public ScopeTokens wantedTokens() {
    return wanted.tokens();
  }

  /** Has the reservation follow the mirror's size, or throws. */
  public void reserve(Size mirror) {
    Objects.requireNonNull(memory).follow(mirror, definition());
  }

  /**
   * Has the next holder of the lease see to offers that have run out. Returns whether there are
   * any.
   */
  @CanIgnoreReturnValue
  public boolean noticeExpiry() {
    return gauges.summary.nextExpiry() != Summary.NEVER && noticeExpiry(database.nowMillis());
  }

  /** The same for those that ran out by a certain time. */
  public boolean noticeExpiry(long millis) {
    boolean due = gauges.summary.nextExpiry() <= millis;
    if (due) {
      Changes expiry = lease.newChanges();
      expiry.expiry();
      lease.post(expiry);
    }
    return due;
  }

  /** What the flags wait for, in words. */
  public String describeDelay() {
    String cause = blockage.describe();
    if (cause != null) {
      return cause;
    }
    Status status = status();
    if (status.state() == Status.State.STARTING) {
      return "the matching to load, which is " + Math.round(100 * status.progress()) + "% done";
    }
    return gauges.solving
        ? "a search for better pairs"
        : status.pendingUpdates() + " pending updates";
  }

  public Status status() {
    return gauges.status(lease.backlogSize(), feed.memoryBytes(), lease.lagNanos());
  }

  /**
   * Throws {@link CancellationException} unless the mirror may write a group that is locked now. A
   * matching that has ended hears of no lowered capacity, and a mirror of other rules sees no pin.
   */
  void checkMayWrite() {
    untilEnded.check();
    if (!definition().readsLike(loaded.definition())) {
      throw new CancellationException("The rules have changed.");
    }
  }

  private static Version versionOf(Database database, Definition definition) {
    return new Version(
        definition, new ScopeTokens(database, definition.scope(), definition.rules()));
  }
}
