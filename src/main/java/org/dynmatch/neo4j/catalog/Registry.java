package org.dynmatch.neo4j.catalog;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.Scope;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.MatchingLog;
import org.dynmatch.neo4j.live.Admission;
import org.dynmatch.neo4j.live.LiveMatching;
import org.dynmatch.neo4j.writeback.CommitListener;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.logging.Log;

/**
 * Which matchings a database has, in memory and as saved. Each change is one short step under the
 * monitor, with no wait for a matching's thread. Readers take no lock.
 */
final class Registry {
  /** Matchings are limited, as each has a thread and adds work to every commit. */
  private static final int MAX_MATCHINGS = 64;

  /** What a start came to. */
  enum Change {
    CREATED,
    REVIVED,
    /** Its rules have changed, so it reads the store again. */
    RELOADED,
    SWITCHED,
    NONE
  }

  record Outcome(LiveMatching matching, Change change) {}

  final Bookings bookings = new Bookings();

  private final Database database;
  private final Log log;
  private final CommitListener listener;
  private final DefinitionStore store;
  private final Map<String, LiveMatching> matchings = new ConcurrentSkipListMap<>();
  private volatile Map<String, String> unusable = Map.of();
  private volatile boolean resumed;

  /** The definitions of the matchings here, as they were last read from the store or written. */
  @GuardedBy("this")
  private final Map<String, Definition> saved = new HashMap<>();

  @GuardedBy("this")
  private final Set<String> stopping = new HashSet<>();

  /**
   * The {@linkplain SavedFormat#INSTALLATION installation} of each saved definition when it was
   * last read.
   */
  @GuardedBy("this")
  private final Map<String, @Nullable Object> installations = new HashMap<>();

  /** The names whose saved definitions know this store. */
  private final Set<String> recorded = ConcurrentHashMap.newKeySet();

  @GuardedBy("this")
  private boolean closed;

  Registry(Database database, Log log, DefinitionStore store) {
    this.database = database;
    this.log = log;
    this.store = store;
    listener = new CommitListener(database);
  }

  /** Launches the saved matchings, unless that is done. */
  void resume() {
    if (!resumed) {
      follow();
    }
  }

  /** Starts, switches and ends matchings as the saved definitions say, whoever changed those. */
  synchronized void follow() {
    if (closed) {
      return;
    }
    bookings.forgetEnded();
    DefinitionStore.Saved now = store.load();
    for (String name : List.copyOf(saved.keySet())) {
      if (!stopping.contains(name)) {
        followChange(name, now.entries().get(name));
      }
    }
    installations.clear();
    recorded.retainAll(now.entries().keySet());
    now.entries()
        .forEach(
            (name, entry) -> {
              installations.put(name, entry.installation());
              if (database.storeId().equals(entry.storeId())) {
                recorded.add(name);
              } else {
                recorded.remove(name);
              }
            });
    Map<String, String> problems = new TreeMap<>(now.unreadable());
    now.entries()
        .forEach(
            (name, entry) -> {
              try {
                if (!saved.containsKey(name) && !stopping.contains(name)) {
                  launchSaved(entry);
                }
              } catch (DynmatchException e) {
                problems.put(name, DynmatchException.describe(e));
              }
            });
    problems.forEach(
        (name, problem) -> {
          if (!problem.equals(unusable.get(name))) {
            new MatchingLog(log, database.name(), name).error("cannot be resumed. " + problem);
          }
        });
    unusable = problems;
    resumed = true;
  }

  Map<String, LiveMatching> matchings() {
    return matchings;
  }

  List<Scope> scopes() {
    return matchings.values().stream().map(matching -> matching.definition().scope()).toList();
  }

  /** By name, why a saved definition cannot be used. */
  Map<String, String> unusable() {
    return unusable;
  }

  /**
   * Creates, revives or switches a matching. Returns null while one of that name is being stopped,
   * or awaits its {@link Admission} under other settings.
   *
   * @param unbooked true if no {@code accept} can have set a pin that the caller's check missed
   */
  synchronized @Nullable Outcome tryStart(StartRequest request, BooleanSupplier unbooked) {
    LiveMatching existing = matchings.get(request.definition().name());
    if (existing == null || !request.releasesPinsOf(existing.definition())) {
      return tryStart(request);
    }
    return bookings.whileNoneBegins(
        () -> {
          if (!unbooked.getAsBoolean()) {
            throw new DynmatchException(
                "The matching %s has a booking under way, whose pin another pinProperty would release. Try again when its transaction has ended, or pass overwrite: true if that is meant. Nothing was changed.",
                Text.of(existing.definition().name()));
          }
          return tryStart(request);
        });
  }

  private synchronized @Nullable Outcome tryStart(StartRequest request) {
    String name = request.definition().name();
    if (closed) {
      throw new DynmatchException("The database is shutting down.");
    }
    checkUsable(name);
    if (stopping.contains(name)) {
      return null;
    }
    LiveMatching existing = matchings.get(name);
    if (existing == null) {
      checkRoomFor(request.definition());
      store.requireWriter();
      return new Outcome(launchChecked(request.definition(), request.overwrite()), Change.CREATED);
    }

    Definition wanted = request.applyTo(existing.definition());
    boolean failed = existing.hasFailed();
    boolean same = wanted.equals(existing.definition());
    if (!existing.isAdmitted()) {
      if (!failed) {
        return same && !request.overwrite() ? new Outcome(existing, Change.NONE) : null;
      }
      if (!same) {
        store.requireChangeable(name, "install");
      }
      existing.end();
      return new Outcome(
          launchChecked(wanted, request.overwrite()),
          saved.containsKey(name) ? Change.REVIVED : Change.CREATED);
    }
    if (!same) {
      existing.requireRoomFor(wanted);
      save(wanted);
    } else if (!failed) {
      return new Outcome(existing, Change.NONE);
    }
    if (failed) {
      existing.end();
      return new Outcome(
          recorded.contains(name)
              ? launch(wanted, null)
              : launchChecked(wanted, request.overwrite()),
          Change.REVIVED);
    }
    Change change =
        wanted.sharesMirrorWith(existing.definition()) ? Change.SWITCHED : Change.RELOADED;
    existing.switchTo(wanted);
    return new Outcome(existing, change);
  }

  /**
   * Ends a matching but keeps its name and scope reserved, until {@link #remove} or {@link
   * #restore}. Returns false if it was replaced, or another call has ended it.
   */
  synchronized boolean tryEnd(LiveMatching matching) {
    String name = matching.definition().name();
    if (!matching.equals(matchings.get(name)) || !stopping.add(name)) {
      return false;
    }
    matching.end();
    return true;
  }

  /** Forgets a matching that has ended. */
  synchronized void remove(LiveMatching ended) {
    String name = ended.definition().name();
    if (closed) {
      throw new DynmatchException("The database is shutting down.");
    }
    if (saved.containsKey(name)) {
      store.forget(name);
    }
    saved.remove(name);
    matchings.remove(name);
    stopping.remove(name);
  }

  /** Launches a matching again whose stop could not be finished. */
  synchronized void restore(LiveMatching ended) {
    stopping.remove(ended.definition().name());
    if (!closed) {
      launch(ended.definition(), ended.pendingAdmission());
    }
  }

  /** Ends every matching, keeps the definitions, and returns those whose threads to wait for. */
  synchronized List<LiveMatching> close() {
    closed = true;
    List<LiveMatching> ended = List.copyOf(matchings.values());
    ended.forEach(LiveMatching::end);
    matchings.clear();
    return ended;
  }

  /** Fails before a stop changes anything, if it could not be finished here. */
  void requireStoppable(String name) {
    get(name);
    store.requireChangeable(name, "uninstall");
  }

  boolean knows(String name) {
    return matchings.containsKey(name) || unusable.containsKey(name);
  }

  void checkUsable(String name) {
    checkUsable(name, unusable);
  }

  static void checkUsable(String name, Map<String, String> unusable) {
    String problem = unusable.get(name);
    if (problem != null) {
      throw new DynmatchException("The matching %s cannot be used. %s", Text.of(name), problem);
    }
  }

  /** A matching that cannot take the change in place is ended, to be launched again. */
  @GuardedBy("this")
  private void followChange(String name, DefinitionStore.@Nullable Entry entry) {
    LiveMatching running = Objects.requireNonNull(matchings.get(name));
    boolean triesAgain =
        entry != null
            && !Objects.equals(entry.installation(), installations.get(name))
            && running.hasFailed();
    if (entry != null && entry.definition().equals(saved.get(name)) && !triesAgain) {
      return;
    }
    if (entry != null
        && running.isAdmitted()
        && running.isWorking()
        && entry.definition().scope().ownsLike(running.definition().scope())) {
      saved.put(name, entry.definition());
      running.switchTo(entry.definition());
    } else {
      running.log().info("ends, as its saved definition was changed or removed.");
      running.end();
      saved.remove(name);
      matchings.remove(name);
    }
  }

  @GuardedBy("this")
  private void launchSaved(DefinitionStore.Entry entry) {
    Definition definition = entry.definition();
    LiveMatching unsaved = matchings.remove(definition.name());
    if (unsaved != null) {
      unsaved.end();
    }
    checkRoomFor(definition);
    saved.put(definition.name(), definition);
    if (recorded.contains(definition.name())) {
      launch(definition, null);
    } else {
      launchChecked(definition, false);
    }
  }

  @GuardedBy("this")
  private LiveMatching launchChecked(Definition definition, boolean overwrite) {
    return launch(
        definition,
        new Admission(
            overwrite,
            saved.containsKey(definition.name()),
            () -> saveAdmitted(definition),
            () -> recorded.contains(definition.name())));
  }

  /** A matching that is saved already runs even if it cannot record its store. */
  private synchronized void saveAdmitted(Definition admitted) {
    String name = admitted.name();
    LiveMatching matching = matchings.get(name);
    if (matching == null
        || stopping.contains(name)
        || !(matching.isAdmitted() || matching.definition().equals(admitted))) {
      throw new DynmatchException("The matching was stopped.");
    }
    if (!matching.definition().equals(saved.get(name))) {
      save(matching.definition());
      return;
    }
    try {
      store.recordStore(matching.definition(), database.storeId());
      recorded.add(name);
    } catch (DynmatchException e) {
      matching
          .log()
          .warn("could not record its store, so each load repeats its check. " + e.getMessage());
    }
  }

  @GuardedBy("this")
  private void save(Definition definition) {
    store.save(definition, database.storeId());
    recorded.add(definition.name());
    saved.put(definition.name(), definition);
  }

  @GuardedBy("this")
  @CanIgnoreReturnValue
  private LiveMatching launch(Definition definition, @Nullable Admission admission) {
    LiveMatching matching = new LiveMatching(database, log, listener, definition, admission);
    matching.launch();
    matchings.put(definition.name(), matching);
    return matching;
  }

  private void checkRoomFor(Definition definition) {
    checkRoomFor(definition, matchings.values().stream().map(LiveMatching::definition).toList());
  }

  static void checkRoomFor(Definition definition, List<Definition> others) {
    if (others.size() >= MAX_MATCHINGS) {
      throw new DynmatchException(
          "A database can have at most %d matchings. Stop one first.", MAX_MATCHINGS);
    }
    for (Definition other : others) {
      if (other.scope().collidesWith(definition.scope())) {
        throw new DynmatchException(
            "The matching %s owns the property %s on relationshipTypes %s. Two matchings can share a"
                + " writeProperty only on disjoint types: choose another, or stop that one first.",
            Text.of(other.name()),
            Text.of(definition.scope().property()),
            Text.of(other.scope().types()));
      }
    }
  }

  /** Returns the matching of a name, or throws in words that list those there are. */
  @CanIgnoreReturnValue
  LiveMatching get(String name) {
    // It may have been installed within the last second.
    if (!knows(name)) {
      follow();
    }
    checkUsable(name);
    LiveMatching matching = matchings.get(name);
    if (matching == null) {
      throw unknown(name);
    }
    return matching;
  }

  DynmatchException unknown(String name) {
    TreeSet<String> names = new TreeSet<>(matchings.keySet());
    names.addAll(unusable.keySet());
    if (names.isEmpty()) {
      return new DynmatchException(
          "There is no matching named %s, nor any other in this database. Start one with dynmatch.start.",
          Text.of(name));
    }
    return new DynmatchException(
        "There is no matching named %s. %sThe matchings of this database are: %s.",
        Text.of(name),
        Text.suggestion(name, names),
        names.stream().map(Text::of).collect(Collectors.joining(", ")));
  }
}
