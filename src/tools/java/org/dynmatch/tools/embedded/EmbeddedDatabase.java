package org.dynmatch.tools.embedded;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.File;
import java.io.IOException;
import java.net.BindException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.dynmatch.procedures.Dynmatch;
import org.dynmatch.tools.support.OnExit;
import org.dynmatch.tools.support.TempDirectory;
import org.dynmatch.tools.support.ToolException;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.configuration.connectors.BoltConnector;
import org.neo4j.configuration.helpers.SocketAddress;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilder;
import org.neo4j.harness.Neo4jBuilders;

/** A Neo4j with the plugin, in a temporary directory that goes when it is closed. */
public final class EmbeddedDatabase implements AutoCloseable {
  private static final long LEAST_PAGE_CACHE_BYTES = 256L << 20;

  /** Enough for the relationship, its share of nodes and indexes, and a flag. */
  private static final long STORE_BYTES_PER_RELATIONSHIP = 128;

  /** Fills a data directory before Neo4j starts on it. */
  @FunctionalInterface
  public interface Contents {
    Contents NONE = data -> {};

    void writeTo(Path data) throws IOException, InterruptedException;
  }

  private final OnExit<Path> directory;
  private final OnExit<Neo4j> neo4j;
  private final GraphDatabaseService service;

  private EmbeddedDatabase(OnExit<Path> directory, OnExit<Neo4j> neo4j) {
    this.directory = directory;
    this.neo4j = neo4j;
    this.service = neo4j.get().defaultDatabaseService();
  }

  /** Starts a database that listens on no port, with a page cache for so many relationships. */
  public static EmbeddedDatabase start(long relationships, Contents contents)
      throws IOException, InterruptedException {
    return start(relationships, contents, false, 0);
  }

  /** Starts an empty database that takes Bolt on a loopback port; on any free one for 0. */
  public static EmbeddedDatabase serve(long relationships, int port)
      throws IOException, InterruptedException {
    return start(relationships, Contents.NONE, true, port);
  }

  private static EmbeddedDatabase start(
      long relationships, Contents contents, boolean bolt, int port)
      throws IOException, InterruptedException {
    OnExit<Path> directory = TempDirectory.create();
    Path data = directory.get().resolve("data");
    long pageCache = LEAST_PAGE_CACHE_BYTES + STORE_BYTES_PER_RELATIONSHIP * relationships;
    Neo4jBuilder builder =
        Neo4jBuilders.newInProcessBuilder(directory.get())
            .withDisabledServer()
            .withConfig(GraphDatabaseSettings.data_directory, data)
            .withConfig(GraphDatabaseSettings.udc_enabled, false)
            .withConfig(GraphDatabaseSettings.pagecache_memory, pageCache)
            .withConfig(BoltConnector.enabled, bolt)
            .withConfig(BoltConnector.listen_address, new SocketAddress("127.0.0.1", port))
            .withProcedure(Dynmatch.class)
            .withFunction(Dynmatch.class)
            .withAggregationFunction(Dynmatch.class);
    try {
      contents.writeTo(data);
      return new EmbeddedDatabase(
          directory, OnExit.open(() -> build(builder, directory.get()), Neo4j::close));
    } catch (RuntimeException e) {
      directory.close();
      Throwable cause = ExceptionUtils.getRootCause(e);
      if (cause instanceof BindException || String.valueOf(cause).contains("already in use")) {
        throw new ToolException("Cannot listen on port %d: %s.", port, cause.getMessage());
      }
      throw new ToolException("Neo4j did not start: %s", ToolException.describe(cause));
    }
  }

  private static Neo4j build(Neo4jBuilder builder, Path directory) {
    try {
      return builder.build();
    } finally {
      removeLogConfigurationOnExit(directory.toFile());
    }
  }

  /** Harness leaves one in the shared temporary directory. Ours is the one that names our own. */
  private static void removeLogConfigurationOnExit(File directory) {
    File[] files = directory.getParentFile().listFiles((dir, name) -> name.startsWith("log4j-"));
    for (File file : Objects.requireNonNullElse(files, new File[0])) {
      try {
        if (file.isFile() && Files.readString(file.toPath()).contains(directory.getName())) {
          file.deleteOnExit();
        }
      } catch (IOException e) {
        // Unreadable or gone, so it is another program's.
      }
    }
  }

  public GraphDatabaseService service() {
    return service;
  }

  public DatabaseManagementService management() {
    return neo4j.get().databaseManagementService();
  }

  public String boltAddress() {
    return "bolt://" + neo4j.get().boltURI().getAuthority();
  }

  /** Runs a query in a transaction of its own, and returns its rows. */
  @CanIgnoreReturnValue
  public List<Map<String, Object>> run(String query, Map<String, Object> parameters) {
    return service.executeTransactionally(query, parameters, result -> result.stream().toList());
  }

  @CanIgnoreReturnValue
  public List<Map<String, Object>> run(String query) {
    return run(query, Map.of());
  }

  /** Runs a query whose rows are too many to hold. */
  public void forEachRow(String query, Consumer<Map<String, Object>> action) {
    try (Transaction transaction = service.beginTx();
        Result result = transaction.execute(query)) {
      result.forEachRemaining(action);
    }
  }

  /** Runs a query that returns one number. */
  public long number(String query) {
    return ((Number) run(query).get(0).values().iterator().next()).longValue();
  }

  /** Returns a number from a row. */
  public static long number(Map<String, Object> row, String column) {
    return ((Number) Objects.requireNonNull(row.get(column), column)).longValue();
  }

  /** Returns a number from {@code dynmatch.status}. */
  public long status(String column) {
    return number("CALL dynmatch.status() YIELD " + column + " RETURN " + column);
  }

  /** Returns when all flags are stored. */
  public void await() {
    run("CALL dynmatch.await()");
  }

  /** Ends the matching, and removes its flags. */
  public void stopMatching() {
    run("CALL dynmatch.stop('default', {clear: true})");
  }

  @Override
  public void close() {
    try (directory) {
      neo4j.close();
    }
  }
}
