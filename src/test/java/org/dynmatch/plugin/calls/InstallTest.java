package org.dynmatch.plugin.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.SavedDefinitions;
import org.dynmatch.plugin.Step;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import org.neo4j.kernel.internal.event.InternalTransactionEventListener;

/** The calls on {@code system}, and a member that cannot write there. */
class InstallTest extends PluginTest {
  private final Cypher system =
      (query, parameters) ->
          NEO4J
              .databaseManagementService()
              .database("system")
              .executeTransactionally(query, parameters, result -> result.stream().toList());

  private volatile boolean refusing;

  /**
   * From now on {@code system} takes only the writes of the calls on it, as if another member were
   * its writer.
   */
  private void refuseWrites() {
    refusing = true;
    beforeSystemCommits(
        () -> {
          if (refusing && !isInInstaller()) {
            throw new IllegalStateException("No write operations are allowed on this member.");
          }
        });
  }

  private static boolean isInInstaller() {
    return Arrays.stream(new Throwable().getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".Installer"));
  }

  private void beforeSystemCommits(Runnable action) {
    InternalTransactionEventListener<Object> listener =
        new InternalTransactionEventListener.Adapter<>() {
          @Override
          public Object beforeCommit(
              TransactionData data, Transaction tx, GraphDatabaseService service) {
            action.run();
            return data;
          }
        };
    internal(GlobalTransactionEventListeners.class)
        .registerTransactionEventListener("system", listener);
    afterTest(
        () ->
            internal(GlobalTransactionEventListeners.class)
                .unregisterTransactionEventListener("system", listener));
  }

  private void awaitGone() {
    Cypher.eventually("its end", () -> db.run("CALL dynmatch.status()").isEmpty());
  }

  @Test
  void theWriterStartsWhatIsInstalledAndTheFlagsOutliveIt() {
    db.connect("a-b b-c c-d");

    Map<String, Object> row = system.row("CALL dynmatch.install('Neo4j')");
    Cypher.eventually("the flags", () -> db.flagged().equals(List.of("a-b", "c-d")));

    assertThat(row)
        .containsEntry("database", "neo4j")
        .containsEntry("name", "default")
        .containsEntry("algorithm", "exact")
        .containsEntry("configuration", db.status().get("configuration"));
    assertThat(system.row("CALL dynmatch.install('neo4j')")).as("the seed stays").isEqualTo(row);
    assertThat(SavedDefinitions.all())
        .singleElement()
        .satisfies(saved -> assertThat(saved).containsKey("storeId").containsEntry("format", 1L));

    system.run("CALL dynmatch.install('neo4j', 'rw', {epsilon: 0.1})");
    Cypher.eventually("the switch", () -> db.status().get("algorithm").equals("rw"));

    assertThat(system.row("CALL dynmatch.uninstall('neo4j')"))
        .isEqualTo(Map.of("database", "neo4j", "name", "default"));
    awaitGone();
    assertThat(db.flagged()).containsExactly("a-b", "c-d");
  }

  @Test
  void aRefusalShowsAsFailedAndARepeatedCallTriesAgain() {
    db.connect("a-b");
    db.set("a-b", "MATCHED: false");

    system.run("CALL dynmatch.install('neo4j', 'exact', {overwrite: true})");
    awaitState("FAILED");
    assertThat(db.value("MATCH ()-[r]->() RETURN r.MATCHED")).isEqualTo(false);

    db.set("a-b", "MATCHED: null");
    system.run("CALL dynmatch.install('neo4j')");
    awaitState("RUNNING");
    db.await();
    assertThat(db.flagged()).containsExactly("a-b");
  }

  @Test
  void mistakesAreRefusedBeforeAnythingIsSaved() {
    assertRefused("CALL dynmatch.install('neo4j')").hasMessageContaining("on the database system");
    startWith("relationshipTypes: 'E'");
    List<Map<String, Object>> before = SavedDefinitions.all();

    Map.of(
            "install('other')", "Those there are: ['neo4j']",
            "install('system')", "no database 'system'",
            "install(null)", "no database",
            "install('neo4j', 'exat')", "exact",
            "install('neo4j', 'exact', {nmae: 'x'})", "name",
            "install('neo4j', 'exact', {relationshipTypes: 'F'})", "exists with relationshipTypes",
            "install('neo4j', 'exact', {name: 'second'})", "owns the property",
            "install('neo4j', 'exact', {relationshipTypes: 'E', pinProperty: 'p'})",
                "overwrite: true",
            "uninstall('neo4j', 'defualt')", "['default']")
        .forEach(
            (call, cause) ->
                assertThatThrownBy(() -> system.run("CALL dynmatch." + call))
                    .as(call)
                    .hasMessageContaining(cause));

    assertThat(SavedDefinitions.all()).usingRecursiveComparison().isEqualTo(before);
  }

  @Test
  void aMatchingRunsThoughItCannotRecordItsStoreAndChecksEachLoad() {
    db.connect("a-b");
    refuseWrites();

    system.run("CALL dynmatch.install('neo4j')");
    db.await();
    assertThat(db.flagged()).containsExactly("a-b");
    assertThat(SavedDefinitions.all().get(0)).doesNotContainKey("storeId");

    db.set("a-b", "MATCHED: 'mine'");
    restartDatabase();
    awaitState("FAILED");
    assertThat(db.status().get("error")).asString().contains("not a boolean");

    db.set("a-b", "MATCHED: null");
    refusing = false;
    restartDatabase();
    db.await();
    assertThat(SavedDefinitions.all().get(0)).containsKey("storeId");
  }

  @Test
  void aRepeatedCheckJudgesTheFlagsByTheRulesThatMadeThem() {
    db.connect("a-x a-y b-z");
    refuseWrites();
    system.run("CALL dynmatch.install('neo4j', 'exact', {defaultCapacity: 2})");
    db.await();
    assertThat(db.flagged()).hasSize(3);

    system.run("CALL dynmatch.install('neo4j')");
    Cypher.eventually(
        "the new rules", () -> db.flagged().size() == 2 || db.status().get("error") != null);

    assertThat(db.status()).containsEntry("error", null);
  }

  @Test
  void aStartThatCannotSaveLeavesARefusedMatchingAsItWas() {
    db.connect("a-b");
    db.set("a-b", "MATCHED: false");
    refuseWrites();
    system.run("CALL dynmatch.install('neo4j')");
    assertRefused("CALL dynmatch.await()").hasMessageContaining("FAILED");
    Map<String, Object> before = db.status();

    assertThatThrownBy(() -> db.run("CALL dynmatch.start('rw', {overwrite: true})"))
        .hasMessageContaining("dynmatch.install");

    assertThat(db.status()).isEqualTo(before);
  }

  @Test
  void aStartBesideAnInstallSavesOneWholeDefinition() throws Exception {
    start("exact");
    CompletableFuture<Step> start = new CompletableFuture<>();
    beforeSystemCommits(
        () -> {
          if (isInInstaller() && !start.isDone()) {
            start.complete(new Step(() -> start("greedy")));
            assertThat(start.join().waitsForALock()).isTrue();
          }
        });

    system.run("CALL dynmatch.install('neo4j', 'rw', {repetitions: 2})");
    start.get().result().get();

    assertThat(SavedDefinitions.all())
        .singleElement()
        .satisfies(
            saved ->
                assertThat(saved)
                    .containsEntry("algorithm", "greedy")
                    .doesNotContainKey("config.repetitions"));
  }

  @Test
  void startAndStopFailBeforeTheyChangeAnythingAndNameTheCallToUse() {
    db.connect("a-b");
    start("exact");
    refuseWrites();

    assertThatThrownBy(() -> startWith("name: 'second', writeProperty: 'M2'"))
        .hasMessageContaining("dynmatch.install");
    assertThatThrownBy(() -> start("rw")).hasMessageContaining("dynmatch.install");
    assertThatThrownBy(() -> db.run("CALL dynmatch.stop('default', {clear: true})"))
        .hasMessageContaining("dynmatch.uninstall");

    assertThat(db.count("MATCH ()-[r]->() WHERE r.M2 RETURN count(r)")).isZero();
    assertThat(db.row("CALL dynmatch.status()"))
        .containsEntry("algorithm", "exact")
        .containsEntry("flagWrites", 1L);
    db.connect("c-d");
    db.await();
    assertThat(db.flagged()).containsExactly("a-b", "c-d");
    system.run("CALL dynmatch.uninstall('neo4j')");
    awaitGone();
  }
}
