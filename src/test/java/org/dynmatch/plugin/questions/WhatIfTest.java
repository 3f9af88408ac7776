package org.dynmatch.plugin.questions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dynmatch.neo4j.live.Question;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.RandomWrites;
import org.dynmatch.plugin.Writers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;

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
  void itWaitsForTheFlagsOfEarlierCommits() {
    Transaction lock = holdUpAPair();
    CompletableFuture<Object> broken =
        waiting(
            () ->
                db.value(
                    "MATCH ()-[r {k: 'c-d'}]->() CALL dynmatch.whatIf(r) YIELD broken RETURN [x IN broken | x.k]"));
    lock.close();
    assertThat(broken.join()).isEqualTo(List.of("c-d"));
  }

  @Test
  void aQuestionThatWaitsObeysTermination() {
    holdUpAPair();
    try (Transaction tx = graph().beginTx()) {
      CompletableFuture<Object> call = waiting(() -> in(tx).value(ASK.formatted("c-d")));
      tx.terminate();
      assertThatThrownBy(call::join).hasMessageContaining("terminated");
    }
  }

  @Test
  void aQuestionThatWaitsIsRefusedIfAnotherAlgorithmTakesOver() {
    Transaction lock = holdUpAPair();
    CompletableFuture<Object> call = waiting(() -> db.value(ASK.formatted("c-d")));
    CompletableFuture<?> start = inThread(() -> db.run("CALL dynmatch.start('greedy')"));
    Cypher.eventually("the switch", () -> db.status().get("algorithm").equals("greedy"));
    lock.close();
    start.join();
    assertThatThrownBy(call::join).hasMessageContaining("needs the algorithm 'exact'");
  }

  /** A commit's writes can be read before its listeners have heard of its end. */
  @Test
  void aRelationshipWhoseCommitHasNotReturnedIsNotOutOfScope() {
    CompletableFuture<Boolean> mayReturn = new CompletableFuture<>();
    AtomicBoolean armed = new AtomicBoolean();
    listen(
        new TransactionEventListenerAdapter<>() {
          @Override
          public void afterCommit(TransactionData data, Object state, GraphDatabaseService graph) {
            if (armed.getAndSet(false)) {
              mayReturn.join();
            }
          }
        });
    afterTest(() -> mayReturn.complete(true));
    start("exact");
    armed.set(true);
    CompletableFuture<?> commit = inThread(() -> db.run("CREATE ()-[:E {k: 'a-b'}]->()"));
    Cypher.eventually("the write", () -> !armed.get());
    CompletableFuture<Object> reason = waiting(() -> db.value(ASK.formatted("a-b")));
    mayReturn.complete(true);
    commit.join();
    assertThat(reason.join()).isNull();
  }

  /** Without the one heavy pair, all other weights count to more digits. */
  @Test
  void aQuestionThatNeedsAFreshSolveIsAnsweredAndLeavesNoTrace() {
    db.run("UNWIND range(1, 1500) AS i CREATE ()-[:E {w: 0.5}]->()");
    db.connect("a-b:100000 b-c:0.25");
    startWith("relationshipWeightProperty: 'w', objective: 'maxWeight'");
    Object cursor = db.value("CALL dynmatch.changes() YIELD cursor RETURN cursor");
    assertThat(
            db.value("MATCH ()-[r {k: 'a-b'}]->() CALL dynmatch.whatIf(r) YIELD cost RETURN cost"))
        .isEqualTo(99_999.75);
    db.connect("x-y:1");
    db.await();
    assertThat(db.run("CALL dynmatch.changes('default', $cursor)", Map.of("cursor", cursor)))
        .hasSize(1);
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

  /** Leaves the flag of c-d waiting for a lock, and returns the transaction that holds that. */
  private Transaction holdUpAPair() {
    db.connect("b-c c-d");
    db.set("b-c", "MATCHED: true");
    startWith("overwrite: true");
    Transaction lock = open("MATCH ()-[r {k: 'c-d'}]->() SET r.note = 1");
    db.run("MATCH (b {k: 'b'}) CREATE (b)-[:E {k: 'a-b'}]->()");
    return lock;
  }

  /** Begins a question on another thread, and returns once it waits or has ended. */
  private static CompletableFuture<Object> waiting(Supplier<Object> question) {
    AtomicReference<Thread> asker = new AtomicReference<>();
    CompletableFuture<Object> call =
        inThread(
            () -> {
              asker.set(Thread.currentThread());
              return question.get();
            });
    Cypher.eventually("a wait", () -> call.isDone() || waitsInAQuestion(asker.get()));
    return call;
  }

  private static boolean waitsInAQuestion(Thread thread) {
    return thread != null
        && Arrays.stream(thread.getStackTrace())
            .anyMatch(frame -> frame.getClassName().equals(Question.class.getName()))
        && thread.getState() == Thread.State.TIMED_WAITING;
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
