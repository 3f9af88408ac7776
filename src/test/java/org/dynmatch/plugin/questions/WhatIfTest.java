package org.dynmatch.plugin.questions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.RandomWrites;
import org.dynmatch.plugin.Writers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;

/** How {@code whatIf} and {@code loads} get on with other calls and with writers. */
class WhatIfTest extends PluginTest {
  private static final String ASK =
      "MATCH ()-[r {k: '%s'}]->() CALL dynmatch.whatIf(r) YIELD reason RETURN reason";
  private static final String ASK_MANY =
      "MATCH ()-[r:E]->() WITH r ORDER BY rand() LIMIT 10 CALL dynmatch.whatIf(r) YIELD reason RETURN count(*) - count(reason)";

  @Test
  void eachReasonIsGivenAndTheFeedHearsNothing() {
    db.connect("a-b a-c c-d d-e e-e");
    db.set("a-b", "pin: true");
    db.run("CREATE ()-[:OTHER {k: 'x-y'}]->()");
    startWith("relationshipTypes: 'E', pinProperty: 'pin'");
    Object cursor = db.value("CALL dynmatch.changes() YIELD cursor RETURN cursor");
    assertThat(
            Stream.of("a-b", "a-c", "c-d", "d-e", "e-e", "x-y")
                .map(k -> db.value(ASK.formatted(k))))
        .containsExactly("pinned", "no room", null, null, "out of scope", "out of scope");
    assertThat(db.row("CALL dynmatch.whatIf(null)")).containsEntry("reason", "gone");
    db.await();
    assertThat(db.run("CALL dynmatch.changes('default', $cursor)", Map.of("cursor", cursor)))
        .isEmpty();
  }

  @Test
  void itRefusesAnotherAlgorithmAWritingTransactionAndAPausedMatching() {
    db.connect("a-b");
    start("rw");
    assertRefused(ASK.formatted("a-b")).hasMessageContaining("needs the algorithm 'exact'");
    start("exact");
    assertRefused("CREATE () WITH 1 AS one " + ASK.formatted("a-b"))
        .hasMessageContaining("uncommitted writes");
    configure(GraphDatabaseSettings.read_only_database_default, true);
    assertRefused(ASK.formatted("a-b")).hasMessageContaining("PAUSED");
  }

  @Test
  void loadsListsANodeWithNoRelationshipAndTheGroupsAboveIt() {
    db.connect("a-x");
    db.run(
        "CREATE (:N {k: 'alone', least: 2})-[:IN]->({k: 'g', most: 3})-[:IN]->({k: 'top'}), ({k: 'unlabelled'})-[:IN]->({k: 'other'})");
    startWith(
        "relationshipTypes: 'E', nodeLabels: 'N', minimumProperty: 'least', groupType: 'IN', groupCapacityProperty: 'most'");
    assertThat(
            db.column(
                "CALL dynmatch.loads() YIELD node, isGroup, load, minimum, capacity, candidates RETURN [node.k, isGroup, load, minimum, capacity, candidates] ORDER BY node.k"))
        .hasToString(
            "[[a, false, 1, 0, 1, 1], [alone, false, 0, 2, 1, 0], [g, true, 0, 0, 3, null], [top, true, 0, 0, null, null], [x, false, 1, 0, 1, 1]]");
  }

  /**
   * On a line of ratings each question moves a thousand pairs, and outlasts the pause between two
   * commits.
   */
  @Test
  @Timeout(120)
  @Tag("slow")
  void longQuestionsAndAWriterBothGetOn() {
    db.run(
        "UNWIND range(0, 3000) AS i CREATE (n {at: 30 * i + i * i % 29}) WITH collect(n) AS all UNWIND range(5, 3000) AS i UNWIND range(1, 5) AS back WITH all[i] AS a, all[i - back] AS b CREATE (a)-[:E {w: a.at - b.at}]->(b)");
    startWith("relationshipWeightProperty: 'w', objective: 'maxPairsMinWeight'");
    AtomicLong answers = new AtomicLong();
    AtomicBoolean done = new AtomicBoolean();
    List<CompletableFuture<?>> askers = ask(answers, done::get);
    for (int commits = 0; commits < 50 || answers.get() < 40; commits++) {
      db.run("CREATE ()-[:E {w: 1, k: 'new'}]->()");
      db.await();
      assertThat(db.count("MATCH ()-[r {k: 'new'}]->() WHERE r.MATCHED DELETE r RETURN count(*)"))
          .isOne();
    }
    done.set(true);
    askers.forEach(CompletableFuture::join);
    db.await();
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("optimal", true)
        .containsEntry("inSync", true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("slow")
  @Timeout(300)
  void underEightWritersAndTwoAskersTheFlagsEndRight(boolean rules) {
    RandomWrites.createNodes(db, 60);
    RandomWrites.createGroups(db);
    CommitWatcher watcher = new CommitWatcher();
    listen(watcher);
    start("exact", rules ? RandomWrites.loadRules("maxPairsMinWeight") : RandomWrites.SCOPE);
    Writers writers =
        new Writers(
            3,
            300,
            random ->
                rules
                    ? new RandomWrites(random, 60, false).withRules().withLoadRules()
                    : new RandomWrites(random, 60, false));
    AtomicLong answers = new AtomicLong();
    List<CompletableFuture<?>> askers = ask(answers, writers::areDone);
    writers.finish();
    askers.forEach(CompletableFuture::join);
    db.await();
    assertThat(answers.get()).isGreaterThan(10);
    assertThat(watcher.violations())
        .filteredOn(what -> rules || what.contains("capacity"))
        .isEmpty();
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("valid", true)
        .containsEntry("optimal", true)
        .containsEntry("inSync", true);
  }

  private List<CompletableFuture<?>> ask(AtomicLong answers, BooleanSupplier done) {
    Supplier<Boolean> asker =
        () -> {
          while (!done.getAsBoolean()) {
            answers.addAndGet(db.count(ASK_MANY));
          }
          return true;
        };
    return List.of(inThread(asker), inThread(asker));
  }
}
