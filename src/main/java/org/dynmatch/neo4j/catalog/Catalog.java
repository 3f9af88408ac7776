package org.dynmatch.neo4j.catalog;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Status;
import org.dynmatch.neo4j.inspect.Acceptance;
import org.dynmatch.neo4j.inspect.DryRun;
import org.dynmatch.neo4j.inspect.PropertyCheck;
import org.dynmatch.neo4j.inspect.Proposal;
import org.dynmatch.neo4j.inspect.RowProblem;
import org.dynmatch.neo4j.kernel.Caller;
import org.dynmatch.neo4j.kernel.CallingTransaction;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.DatabaseService;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.RowValues;
import org.dynmatch.neo4j.live.LiveMatching;
import org.dynmatch.neo4j.live.Question;
import org.dynmatch.neo4j.memory.AggregatorMemory;
import org.dynmatch.neo4j.memory.Estimate;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;
import org.neo4j.values.AnyValue;

/** The matchings of one database, and the course of the calls that start and stop them. */
public final class Catalog implements DatabaseService.Plugin {
  private static final long RETRY = MILLISECONDS.toNanos(10);

  /** Its value is in milliseconds. */
  private static final Key<Long> OFFER_SECONDS =
      new Key<>(
          "seconds",
          0L,
          "a number above 0, and up to 604800",
          raw ->
              raw instanceof Number n && n.doubleValue() > 0 && n.doubleValue() <= 604_800
                  ? Long.valueOf((long) Math.ceil(1000 * n.doubleValue()))
                  : null);

  private static final CatalogExtension EXTENSION = new CatalogExtension();

  public record Started(
      Definition definition,
      Status status,
      LiveMatching.Timings timings,
      Map<String, Object> configuration) {}

  public record Stopped(String name, long matchingSize, boolean cleared, long flagsRemoved) {}

  public record Offered(boolean offered, @Nullable String reason, @Nullable ZonedDateTime until) {}

  /** One row of {@code status}. The definition is null if it could not be read. */
  public record Entry(
      String name, @Nullable Definition definition, Status status, @Nullable String warning) {}

  private final Database database;

  private final Registry registry;
  private final AggregatorMemory.Pool aggregators = new AggregatorMemory.Pool();
  private final DefinitionFollower follower;

  private Catalog(Database database, Log log) {
    this.database = database;

    DefinitionStore store = new DefinitionStore(database.dbms(), database.id());
    registry = new Registry(database, log, store);
    follower = new DefinitionFollower(database, log, registry, store);
  }

  /** Returns a catalog that has begun to resume the saved matchings. */
  static Catalog open(Database database, Log log) {
    Catalog catalog = new Catalog(database, log);
    catalog.follower.start();
    return catalog;
  }

  public static Catalog of(GraphDatabaseService database) {
    Catalog catalog = (Catalog) EXTENSION.pluginOf(database);
    catalog.registry.resume();
    return catalog;
  }

  public Started start(Transaction tx, StartRequest request) {
    if (!database.isWritable()) {
      throw new DynmatchException(
          "The database is read-only here, so no matching can start. Nothing was changed.");
    }
    CallingTransaction caller = new CallingTransaction(tx);
    long began = System.nanoTime();
    registry.follow();
    BooleanSupplier unbooked = registry.bookings.quietFromNow(request.definition().name());
    try {
      checkProperties(tx, request);
    } catch (RuntimeException e) {
      throw caller.hasTimedOut()
          ? new DynmatchException(
              "This transaction reached its time limit (db.transaction.timeout, or the client's) before a usable value of the new properties was found. Check their spelling. Nothing was changed.")
          : e;
    }
    Registry.Outcome outcome = registry.tryStart(request, unbooked);
    while (outcome == null) {
      pause(caller, began, request.timeoutSeconds());
      outcome = registry.tryStart(request, unbooked);
    }
    LiveMatching matching = outcome.matching();
    Registry.Change change = outcome.change();
    try {
      matching.catchUp(caller, request.timeoutSeconds());
    } catch (RuntimeException e) {
      if (caller.hasTimedOut()) {
        throw outlasts("Starting");
      }
      throw change == Registry.Change.CREATED ? withdraw(matching, e) : e;
    }
    boolean loaded = change != Registry.Change.NONE && change != Registry.Change.SWITCHED;
    return new Started(
        matching.definition(),
        matching.status(),
        matching.timings(System.nanoTime() - began, loaded, change != Registry.Change.NONE),
        request.configuration(matching.definition()));
  }

  /** Is empty if there is no such matching, and the request allows that. */
  public Optional<Stopped> stop(Transaction tx, StopRequest request) {
    requireCommitted(tx, "stop");
    registry.follow();
    CallingTransaction caller = new CallingTransaction(tx);
    try {
      registry.requireStoppable(request.name());
      return Optional.of(new Stop(database, registry, request).run(caller));
    } catch (DynmatchException e) {
      if (request.failIfMissing() || registry.knows(request.name())) {
        throw e;
      }
      return Optional.empty();
    }
  }

  public void await(Transaction tx, String name, double timeoutSeconds) {
    LiveMatching matching = get(name);
    requireCommitted(tx, "await");
    matching.await(tx, timeoutSeconds);
  }

  /** Runs a call that books, offers or declines. */
  public Acceptance.@Nullable Refusal book(
      Transaction tx, String name, Function<Acceptance, Acceptance.@Nullable Refusal> call) {
    return registry.bookings.<Acceptance.@Nullable Refusal>within(
        tx, name, booking -> call.apply(get(name).acceptance(tx, booking, registry.scopes())));
  }

  public Offered offer(
      Transaction tx, String name, @Nullable Relationship pair, @Nullable Number seconds) {
    if (seconds == null) {
      throw new DynmatchException("`seconds` must be %s.", OFFER_SECONDS.allowed());
    }
    long millis = OFFER_SECONDS.parse(seconds);
    ZonedDateTime[] until = new ZonedDateTime[1];
    Acceptance.Refusal refusal =
        book(
            tx,
            name,
            acceptance ->
                acceptance.offer(
                    pair,
                    () ->
                        until[0] =
                            Instant.ofEpochMilli(database.nowMillis() + millis)
                                .atZone(ZoneOffset.UTC)));
    return new Offered(refusal == null, refusal == null ? null : refusal.text(), until[0]);
  }

  /** Returns the entry of that name, or all for an empty name. */
  public List<Entry> status(Transaction tx, String name) {
    List<Entry> entries = new ArrayList<>();
    registry.matchings().forEach((key, live) -> entries.add(entryOf(tx, live)));
    registry
        .unusable()
        .forEach((key, problem) -> entries.add(new Entry(key, null, Status.failed(problem), null)));
    if (!name.isEmpty()) {
      entries.removeIf(entry -> !entry.name().equals(name));
      if (entries.isEmpty()) {
        throw registry.unknown(name);
      }
    }
    return entries;
  }

  public Question.Outcome whatIf(Transaction tx, String name, @Nullable Relationship relationship) {
    LiveMatching matching = get(name);
    requireCommitted(tx, "whatIf");
    return matching.whatIf(tx, relationship);
  }

  public Stream<Proposal> stream(Transaction tx, Definition definition) {
    LiveMatching existing = registry.matchings().get(definition.name());
    return new DryRun(database, tx, definition)
        .run(existing == null ? Rules.NONE : existing.definition().rules());
  }

  /** Begins an aggregation of {@code solve} with the config of its first row. */
  public RowProblem beginRows(Transaction tx, AnyValue config) {
    SolveRequest request = SolveRequest.parse(RowValues.toJava(tx, config));
    return new RowProblem(
        database,
        tx,
        config,
        request.definition(),
        request.bipartite(),
        aggregators.of(database, tx));
  }

  public Estimate estimate(Transaction caller, Definition definition) {
    return Estimate.of(database, caller, definition);
  }

  public LiveMatching get(String name) {
    return registry.get(name);
  }

  @Override
  public void close() {
    follower.close();
    registry.close().forEach(LiveMatching::join);
  }

  private Entry entryOf(Transaction tx, LiveMatching live) {
    Definition definition = live.definition();
    Status status = live.status();
    return new Entry(definition.name(), definition, status, live.warning(tx, status));
  }

  /** Refuses rules that would release pins or name an unusable property, before any change. */
  private void checkProperties(Transaction tx, StartRequest request) {
    LiveMatching existing = registry.matchings().get(request.definition().name());
    Definition wanted =
        existing == null ? request.definition() : request.applyTo(existing.definition());
    Rules before = existing == null ? Rules.NONE : existing.definition().rules();
    PropertyCheck check = new PropertyCheck(database, tx, wanted.scope());
    if (existing != null
        && request.releasesPinsOf(existing.definition())
        && check.hasPins(before)) {
      throw new DynmatchException(
          "The matching %s has pins under %s, which another pinProperty would release. Pass overwrite: true if that is meant. Nothing was changed.",
          Text.of(wanted.name()), Text.of(before.pinProperty()));
    }
    check.requireUsable(before, wanted.rules());
  }

  /**
   * A new matching that is refused or cancelled leaves nothing behind. One that has timed out, or
   * has failed after its check, stays for {@code status} to show.
   */
  private RuntimeException withdraw(LiveMatching matching, RuntimeException failure) {
    boolean cancelled = !(failure instanceof DynmatchException);
    Status last = matching.status();
    if (!cancelled && (matching.isAdmitted() || last.state() == Status.State.STARTING)) {
      return failure;
    }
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

  private static void requireCommitted(Transaction caller, String procedure) {
    if (Kernel.hasUncommittedWrites(caller)) {
      throw new DynmatchException(
          "This transaction has uncommitted writes, and dynmatch.%s %s. Please"
              + " commit first, then call it in a new transaction.",
          procedure,
          procedure.equals("whatIf") ? "would not see them" : "would wait for its locks");
    }
  }

  /** The error of a call whose transaction has run out of time. */
  static DynmatchException outlasts(String work) {
    return new DynmatchException(
        "This transaction has reached its time limit (db.transaction.timeout, or the client's). %s"
            + " the matching goes on in the background, and dynmatch.status shows how far it is.",
        work);
  }

  /** Waits a moment for another call that starts or stops this name. Throws at the time-out. */
  static void pause(Caller caller, long began, double timeoutSeconds) {
    caller.check();
    if (System.nanoTime() - began > timeoutSeconds * 1e9) {
      throw new DynmatchException(
          "Timed out after %s seconds: another call is starting or stopping this matching.",
          Text.of(timeoutSeconds));
    }
    LockSupport.parkNanos(RETRY);
  }
}
