package org.dynmatch.plugin;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import apoc.RegisterComponentFactory.RegisterComponentLifecycle;
import apoc.export.graphml.ExportGraphML;
import apoc.trigger.TriggerHandler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.assertj.core.api.AbstractThrowableAssert;
import org.dynmatch.procedures.Dynmatch;
import org.junit.jupiter.api.AfterEach;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.configuration.connectors.BoltConnector;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.config.Setting;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.graphdb.schema.ConstraintDefinition;
import org.neo4j.graphdb.schema.IndexDefinition;
import org.neo4j.graphdb.schema.IndexType;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilders;
import org.neo4j.kernel.database.Database;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/**
 * Gives each test an empty database with the plugin and APOC. One Harness serves them all, to save
 * time.
 */
public abstract class PluginTest {
  protected static final String ALGORITHMS = "org.dynmatch.solver.algorithms.Algorithms#names";

  static {
    System.setProperty("apoc.trigger.enabled", "true");
    System.setProperty("apoc.import.file.enabled", "true");
  }

  protected static final Neo4j NEO4J =
      Neo4jBuilders.newInProcessBuilder()
          .withDisabledServer()
          .withConfig(BoltConnector.enabled, false)
          .withConfig(GraphDatabaseSettings.udc_enabled, false)
          .withConfig(GraphDatabaseSettings.preallocate_logical_logs, false)
          .withConfig(GraphDatabaseSettings.pagecache_memory, 128L << 20)
          // Emptying the database would have every query planned again, which takes longer than
          // most tests.
          .withConfig(GraphDatabaseSettings.cypher_min_replan_interval, Duration.ofDays(1))
          .withProcedure(Dynmatch.class)
          .withFunction(Dynmatch.class)
          .withAggregationFunction(Dynmatch.class)
          .withProcedure(ExportGraphML.class)
          .build();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(NEO4J::close));
  }

  protected final Cypher db =
      (query, parameters) ->
          graph().executeTransactionally(query, parameters, result -> result.stream().toList());

  private final List<Runnable> cleanUps = new ArrayList<>();

  /** Runs queries in a transaction. */
  protected static Cypher in(Transaction tx) {
    return (query, parameters) -> tx.execute(query, parameters).stream().toList();
  }

  protected static GraphDatabaseService graph() {
    return NEO4J.defaultDatabaseService();
  }

  protected static <T> T internal(Class<T> type) {
    return ((GraphDatabaseAPI) graph()).getDependencyResolver().resolveDependency(type);
  }

  protected static void restartDatabase() {
    Database database = internal(Database.class);
    database.stop();
    database.start();
  }

  protected static <T> CompletableFuture<T> inThread(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
  }

  protected static List<String> pluginThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("dynmatch-neo4j"))
        .toList();
  }

  protected void start(String algorithm) {
    db.run("CALL dynmatch.start($algorithm, {randomSeed: 1})", Map.of("algorithm", algorithm));
  }

  protected void start(String algorithm, Map<String, Object> config) {
    db.run(
        "CALL dynmatch.start($algorithm, $config)",
        Map.of("algorithm", algorithm, "config", config));
  }

  /** Starts {@code exact} with the entries of a config map, written in Cypher. */
  protected void startWith(String keys) {
    db.run("CALL dynmatch.start('exact', {randomSeed: 1, " + keys + "})");
  }

  /** Asserts that a query fails in words that name no Java class. */
  protected AbstractThrowableAssert<?, ? extends Throwable> assertRefused(String query) {
    return assertThatThrownBy(() -> db.run(query))
        .hasMessageNotContaining("Exception")
        .hasMessageNotContaining("org.dynmatch")
        .hasMessageNotContaining("java.");
  }

  /** Runs a query in a transaction that stays open, at most until the test ends. */
  protected Transaction open(String query) {
    Transaction tx = graph().beginTx();
    cleanUps.add(tx::close);
    tx.execute(query).close();
    return tx;
  }

  /** With another transaction writing, flags go through the background. */
  protected Transaction writeElsewhere() {
    return open("CREATE (:Elsewhere)");
  }

  protected void listen(TransactionEventListener<?> listener) {
    NEO4J.databaseManagementService().registerTransactionEventListener("neo4j", listener);
    cleanUps.add(
        () ->
            NEO4J
                .databaseManagementService()
                .unregisterTransactionEventListener("neo4j", listener));
  }

  /**
   * Installs an APOC trigger until the test ends. APOC's procedures for it do not survive a restart
   * of the database alone.
   */
  protected void trigger(String phase, String statement) {
    TriggerHandler triggers =
        (TriggerHandler)
            internal(RegisterComponentLifecycle.class)
                .getResolvers()
                .get(TriggerHandler.class)
                .get("neo4j");
    triggers.add(phase + statement, statement, Map.of("phase", phase), Map.of());
    afterTest(triggers::removeAll);
  }

  protected void afterTest(Runnable cleanUp) {
    cleanUps.add(cleanUp);
  }

  protected void awaitState(String state) {
    Cypher.eventually(
        "the state " + state,
        () -> db.column("CALL dynmatch.status() YIELD state RETURN state").equals(List.of(state)));
  }

  protected <T> void configure(Setting<T> setting, T value) {
    Config config = internal(Config.class);
    T before = config.get(setting);
    config.setDynamic(setting, value, "test");
    cleanUps.add(() -> config.setDynamic(setting, before, "test"));
  }

  @AfterEach
  protected void emptyDatabase() {
    while (!cleanUps.isEmpty()) {
      cleanUps.remove(cleanUps.size() - 1).run();
    }
    for (Object name : db.column("CALL dynmatch.status() YIELD name RETURN name")) {
      db.run("CALL dynmatch.stop($name)", Map.of("name", name));
    }
    // Cypher would plan these again after each restart and each change of the schema.
    try (Transaction tx = graph().beginTx()) {
      tx.schema().getConstraints().forEach(ConstraintDefinition::drop);
      tx.commit();
    }
    try (Transaction tx = graph().beginTx()) {
      for (IndexDefinition index : tx.schema().getIndexes()) {
        if (index.getIndexType() != IndexType.LOOKUP) {
          index.drop();
        }
      }
      tx.commit();
    }
    db.run("MATCH (n) DETACH DELETE n");
  }
}
