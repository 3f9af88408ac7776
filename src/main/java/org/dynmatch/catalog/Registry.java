package org.dynmatch.catalog;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import org.dynmatch.kernel.Database;
import org.dynmatch.live.CommitListener;
import org.dynmatch.live.Definition;
import org.dynmatch.live.DynmatchException;
import org.dynmatch.live.FirstStart;
import org.dynmatch.live.LiveMatching;
import org.dynmatch.live.Status;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.logging.Log;

/**
 * Which matchings a database has, in memory and as saved. Each change is one short step under the
 * monitor, with no wait for a matching's thread. Readers take no lock.
 */
final class Registry {
  /** Each has a thread, and a share in every commit. */
  private static final int MAX_MATCHINGS = 64;

  /** What a start came to. */
  enum Change {
    CREATED,
    REVIVED,
    SWITCHED,
    NONE
  }

  record Outcome(LiveMatching matching, Change change) {}

  private final Database database;
  private final Log log;
  private final CommitListener listener;
  private final DefinitionStore store;
  private final Map<String, LiveMatching> matchings = new ConcurrentSkipListMap<>();
  private final Map<String, String> unreadable = new ConcurrentSkipListMap<>();
  private volatile boolean resumed;

  @GuardedBy("this")
  private final Set<String> stopping = new HashSet<>();

  @GuardedBy("this")
  private boolean closed;

  Registry(Database database, Log log) {
    this.database = database;
    this.log = log;
    listener = new CommitListener(database);
    store = new DefinitionStore(database);
  }

  /** Launches the saved matchings, unless that is done. */
  void resume() {
    if (!resumed) {
      launchSaved();
    }
  }

  Map<String, LiveMatching> matchings() {
    return matchings;
  }

  /** By name, why a saved definition cannot be used. */
  Map<String, String> unreadable() {
    return unreadable;
  }

  /**
   * Creates, revives or switches a matching. Returns null while one of that name is being stopped.
   */
  synchronized @Nullable Outcome tryStart(StartRequest request) {
    String name = request.definition().name();
    checkUsable(name);
    if (stopping.contains(name)) {
      return null;
    }
    LiveMatching existing = matchings.get(name);
    if (existing == null) {
      checkRoomFor(request.definition());
      FirstStart first = new FirstStart(request.overwrite(), () -> saveAdmitted(name));
      return new Outcome(launch(request.definition(), first), Change.CREATED);
    }
    Definition wanted = request.applyTo(existing.definition());
    boolean failed = existing.status().state() == Status.State.FAILED;
    if (!existing.isAdmitted()) {
      // Its own caller has yet to learn whether it is refused.
      return null;
    }
    if (!wanted.equals(existing.definition())) {
      existing.requireRoomFor(wanted.algorithm());
      store.save(wanted);
    } else if (!failed) {
      return new Outcome(existing, Change.NONE);
    }
    if (failed) {
      existing.end();
      return new Outcome(launch(wanted, null), Change.REVIVED);
    }
    existing.switchTo(wanted.algorithm());
    return new Outcome(existing, Change.SWITCHED);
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
    if (ended.isAdmitted() && !closed) {
      store.forget(name);
    }
    matchings.remove(name);
    stopping.remove(name);
  }

  /** Launches a matching again whose stop could not be finished. */
  synchronized void restore(LiveMatching ended) {
    stopping.remove(ended.definition().name());
    if (!closed) {
      launch(ended.definition(), null);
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

  void checkReadable(String name) {
    String problem = unreadable.get(name);
    if (problem != null) {
      throw new DynmatchException("The matching %s cannot be used. %s", Text.of(name), problem);
    }
  }

  private synchronized void launchSaved() {
    if (resumed || closed) {
      return;
    }
    DefinitionStore.Saved saved = store.load();
    unreadable.putAll(saved.unreadable());
    unreadable.forEach(
        (name, problem) ->
            log.error(
                "dynmatch: matching %s of database %s cannot be resumed. %s",
                Text.of(name), database.name(), problem));
    saved.definitions().forEach(definition -> launch(definition, null));
    resumed = true;
  }

  private synchronized void saveAdmitted(String name) {
    LiveMatching matching = matchings.get(name);
    if (matching == null || stopping.contains(name)) {
      throw new DynmatchException("The matching was stopped.");
    }
    store.save(matching.definition());
  }

  @GuardedBy("this")
  private LiveMatching launch(Definition definition, @Nullable FirstStart first) {
    LiveMatching matching = new LiveMatching(database, log, listener, definition, first);
    matching.launch();
    matchings.put(definition.name(), matching);
    return matching;
  }

  @GuardedBy("this")
  private void checkUsable(String name) {
    if (closed) {
      throw new DynmatchException("The database is shutting down.");
    }
    checkReadable(name);
  }

  private void checkRoomFor(Definition definition) {
    if (matchings.size() >= MAX_MATCHINGS) {
      throw new DynmatchException(
          "A database can have at most %d matchings. Stop one first.", MAX_MATCHINGS);
    }
    for (LiveMatching other : matchings.values()) {
      if (other.definition().scope().collidesWith(definition.scope())) {
        throw new DynmatchException(
            "The matching %s owns the property %s on relationshipTypes %s. Two matchings can share a"
                + " writeProperty only on disjoint types: choose another, or stop that one first.",
            Text.of(other.definition().name()),
            Text.of(definition.scope().property()),
            Text.of(other.definition().scope().types()));
      }
    }
  }
}
