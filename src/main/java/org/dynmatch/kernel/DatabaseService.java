package org.dynmatch.kernel;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.event.DatabaseEventContext;
import org.neo4j.graphdb.event.DatabaseEventListenerAdapter;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;
import org.neo4j.logging.Log;
import org.neo4j.logging.NullLog;
import org.neo4j.logging.internal.LogService;

/**
 * Gives each database one instance of the plugin, for as long as the database runs. Whatever goes
 * wrong here is kept for the procedures to report: an exception would stop the server.
 *
 * <p>Neo4j starts an extension before the store and stops it after, so the plugin follows the
 * database's events instead.
 */
public final class DatabaseService extends LifecycleAdapter {
  /** What runs beside a database. */
  public interface Plugin {
    void close();
  }

  private final DatabaseExtension.Dependencies dependencies;
  private final BiFunction<Database, Log, Plugin> factory;
  private final Events events = new Events();
  private boolean listening;
  private volatile @Nullable Plugin plugin;
  private volatile String problem = "The database has not finished starting. Try again.";

  DatabaseService(
      DatabaseExtension.Dependencies dependencies, BiFunction<Database, Log, Plugin> factory) {
    this.dependencies = dependencies;
    this.factory = factory;
  }

  /**
   * Returns the plugin of a database.
   *
   * @throws IllegalStateException with a message for users, if there is none
   */
  public static Plugin pluginOf(GraphDatabaseService database) {
    DatabaseService service =
        ((GraphDatabaseAPI) database)
            .getDependencyResolver()
            .resolveDependency(DatabaseService.class);
    Plugin plugin = service.plugin;
    if (plugin == null) {
      throw new IllegalStateException(service.problem);
    }
    return plugin;
  }

  /** The message for a Neo4j that lacks something. */
  public static String unsupported(@Nullable String missing) {
    return "Dynmatch cannot run on this version of Neo4j, whose internals differ from those it knows ("
        + missing
        + "). Use a Neo4j version that this release supports, or a newer dynmatch.";
  }

  @Override
  public void start() {
    try {
      if (!dependencies.database().databaseName().equals("system")) {
        dependencies.dbms().registerDatabaseEventListener(events);
        listening = true;
      }
    } catch (RuntimeException | LinkageError e) {
      report(unsupported(e.getMessage()), e);
    }
  }

  @Override
  public void stop() {
    if (listening) {
      listening = false;
      dependencies.dbms().unregisterDatabaseEventListener(events);
    }
    close();
  }

  private void open() {
    try {
      Optional<String> missing = Linkage.firstMissing();
      if (missing.isPresent()) {
        report(unsupported(missing.get()), null);
        return;
      }
      MethodHandles.lookup().ensureInitialized(TransactionDiff.class);
      plugin = factory.apply(new Database(dependencies.database(), dependencies.dbms()), log());
    } catch (IOException | IllegalAccessException | RuntimeException | LinkageError e) {
      report(unsupported(e.getMessage()), e);
    }
  }

  private void close() {
    Plugin running = plugin;
    if (running != null) {
      problem = "The database is shutting down.";
      plugin = null;
      running.close();
    }
  }

  private void report(String message, @Nullable Throwable cause) {
    problem = message;
    if (cause == null) {
      log().error("%s", message);
    } else {
      log().error(message, cause);
    }
  }

  private Log log() {
    try {
      return ((GraphDatabaseAPI) dependencies.database())
          .getDependencyResolver()
          .resolveDependency(LogService.class)
          .getUserLog(DatabaseService.class);
    } catch (RuntimeException | LinkageError e) {
      return NullLog.getInstance();
    }
  }

  private final class Events extends DatabaseEventListenerAdapter {
    @Override
    public void databaseStart(DatabaseEventContext event) {
      if (isOurs(event)) {
        open();
      }
    }

    @Override
    public void databaseShutdown(DatabaseEventContext event) {
      if (isOurs(event)) {
        close();
      }
    }

    private boolean isOurs(DatabaseEventContext event) {
      return event.getDatabaseName().equals(dependencies.database().databaseName());
    }
  }
}
