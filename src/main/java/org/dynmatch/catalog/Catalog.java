package org.dynmatch.catalog;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.dynmatch.kernel.Database;
import org.dynmatch.kernel.DatabaseService;
import org.dynmatch.kernel.Kernel;
import org.dynmatch.live.Definition;
import org.dynmatch.live.DynmatchException;
import org.dynmatch.live.Estimate;
import org.dynmatch.live.LiveMatching;
import org.dynmatch.live.Status;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;

/** The matchings of one database, and the course of the calls that start and stop them. */
public final class Catalog implements DatabaseService.Plugin {
  private static final long RETRY = MILLISECONDS.toNanos(10);
  private static final int RESUME_ATTEMPTS = 10;

  /** The result of a start. */
  public record Started(
      Definition definition,
      Status status,
      LiveMatching.Timings timings,
      Map<String, Object> configuration) {}

  /** The result of a stop. */
  public record Stopped(String name, long matchingSize, boolean cleared, long flagsRemoved) {}

  /** One matching's standing; the definition is null if it could not be read. */
  public record Entry(String name, @Nullable Definition definition, Status status) {}

  private final Database database;
  private final Log log;
  private final Registry registry;

  Catalog(Database database, Log log) {
    this.database = database;
    this.log = log;
    registry = new Registry(database, log);
  }

  public static Catalog of(GraphDatabaseService database) {
    Catalog catalog = (Catalog) DatabaseService.pluginOf(database);
    catalog.registry.resume();
    return catalog;
  }

  public Started start(Transaction caller, StartRequest request) {
    if (!database.isWritable()) {
      throw new DynmatchException(
          "The database is read-only here, so no matching can start. Nothing was changed.");
    }
    long began = System.nanoTime();
    Registry.Outcome outcome = registry.tryStart(request);
    while (outcome == null) {
      pause(caller, began, request.timeoutSeconds());
      outcome = registry.tryStart(request);
    }
    LiveMatching matching = outcome.matching();
    Registry.Change change = outcome.change();
    try {
      matching.catchUp(caller, request.timeoutSeconds(), true);
    } catch (RuntimeException e) {
      throw change == Registry.Change.CREATED ? withdraw(matching, e) : e;
    }
    boolean loaded = change == Registry.Change.CREATED || change == Registry.Change.REVIVED;
    return new Started(
        matching.definition(),
        matching.status(),
        matching.timings(System.nanoTime() - began, loaded, change != Registry.Change.NONE),
        request.configuration(matching.definition()));
  }

  public Stopped stop(Transaction caller, StopRequest request) {
    requireCommitted(caller, "stop");
    LiveMatching matching = get(request.name());
    flush(caller, matching, request);
    long began = System.nanoTime();
    while (!registry.tryEnd(matching)) {
      pause(caller, began, request.timeoutSeconds());
      matching = get(request.name());
      flush(caller, matching, request);
    }
    matching.join();
    // A first start that had yet to pass its checks owns no flags.
    boolean clear = request.clear() && matching.isAdmitted();
    try {
      long removed = clear ? matching.clearFlags(caller, request.timeoutSeconds()) : 0;
      registry.remove(matching);
      return new Stopped(request.name(), matching.status().mirror().matchingSize(), clear, removed);
    } catch (RuntimeException e) {
      registry.restore(matching);
      throw new DynmatchException(
          "%s The matching was not stopped.", DynmatchException.describe(e));
    }
  }

  public void await(Transaction caller, String name, double timeoutSeconds) {
    LiveMatching matching = get(name);
    requireCommitted(caller, "await");
    matching.await(caller, timeoutSeconds);
  }

  /** Returns the entry of that name, or all for an empty name. */
  public List<Entry> status(String name) {
    List<Entry> entries = new ArrayList<>();
    registry
        .matchings()
        .forEach((key, live) -> entries.add(new Entry(key, live.definition(), live.status())));
    registry
        .unreadable()
        .forEach((key, problem) -> entries.add(new Entry(key, null, Status.failed(problem))));
    if (!name.isEmpty()) {
      entries.removeIf(entry -> !entry.name().equals(name));
      if (entries.isEmpty()) {
        throw unknown(name);
      }
    }
    return entries;
  }

  public Estimate estimate(Transaction caller, Definition definition) {
    return Estimate.of(database, caller, definition.scope(), definition.algorithm());
  }

  public LiveMatching get(String name) {
    registry.checkReadable(name);
    LiveMatching matching = registry.matchings().get(name);
    if (matching == null) {
      throw unknown(name);
    }
    return matching;
  }

  @Override
  public void close() {
    registry.close().forEach(LiveMatching::join);
  }

  /** Resumes the saved matchings. If they cannot be read, it tries again, and so does each call. */
  void resume(int attempt) {
    try {
      registry.resume();
    } catch (RuntimeException e) {
      log.error(
          "dynmatch: the saved matchings of database " + database.name() + " could not be read.",
          e);
      if (attempt < RESUME_ATTEMPTS) {
        CompletableFuture.delayedExecutor(1L << attempt, SECONDS)
            .execute(() -> resume(attempt + 1));
      }
    }
  }

  /**
   * A new matching that is refused or cancelled leaves nothing behind. One that is past its checks
   * and has failed or timed out stays, for {@code status} to show.
   */
  private RuntimeException withdraw(LiveMatching matching, RuntimeException failure) {
    boolean cancelled = !(failure instanceof DynmatchException);
    if (matching.isAdmitted() && !cancelled) {
      return failure;
    }
    Status last = matching.status();
    if (registry.tryEnd(matching)) {
      matching.join();
      try {
        registry.remove(matching);
      } catch (DynmatchException e) {
        registry.restore(matching);
        failure.addSuppressed(e);
      }
    }
    String refusal = last.state() == Status.State.FAILED ? last.error() : null;
    return cancelled || refusal == null ? failure : new DynmatchException("%s", refusal);
  }

  /** Stores what is pending, where that can be done and is of use. */
  private void flush(Transaction caller, LiveMatching matching, StopRequest request) {
    if (request.clear() && !database.isWritable()) {
      throw new DynmatchException("The database is read-only here, so flags cannot be cleared.");
    }
    try {
      if (matching.isAdmitted()) {
        matching.catchUp(caller, request.timeoutSeconds(), false);
      }
    } catch (DynmatchException e) {
      if (matching.isWorking()) {
        throw e;
      }
    }
  }

  private DynmatchException unknown(String name) {
    TreeSet<String> names = new TreeSet<>(registry.matchings().keySet());
    names.addAll(registry.unreadable().keySet());
    if (names.isEmpty()) {
      return new DynmatchException(
          "There is no matching named %s, nor any other in this database. Start one with dynmatch.start.",
          Text.of(name));
    }
    return new DynmatchException(
        "There is no matching named %s. %s The matchings of this database are: %s.",
        Text.of(name),
        Text.suggestion(name, names),
        names.stream().map(Text::of).collect(Collectors.joining(", ")));
  }

  private static void requireCommitted(Transaction caller, String procedure) {
    if (Kernel.hasUncommittedWrites(caller)) {
      throw new DynmatchException(
          "This transaction has uncommitted writes, and dynmatch.%s would wait for its locks. Please"
              + " commit first, then call it in a new transaction.",
          procedure);
    }
  }

  /** Another call is starting or stopping this name. */
  private static void pause(Transaction caller, long began, double timeoutSeconds) {
    Kernel.checkOpen(caller);
    if (System.nanoTime() - began > timeoutSeconds * 1e9) {
      throw new DynmatchException(
          "Timed out after %s seconds: another call is starting or stopping this matching.",
          Text.of(timeoutSeconds));
    }
    LockSupport.parkNanos(RETRY);
  }
}
