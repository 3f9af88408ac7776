package org.dynmatch.plugin.booking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.FeedReader;
import org.dynmatch.plugin.Internals;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.Stall;
import org.dynmatch.plugin.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.configuration.connectors.BoltConnector;
import org.neo4j.graphdb.Transaction;

class FeedTest extends PluginTest {
  private static final Map<String, Object> WAIT = Map.of("waitSeconds", 60);

  private final FeedReader reader = new FeedReader(db);

  @BeforeEach
  void startAndJoin() {
    db.connect("b-c");
    start("exact");
    assertThat(reader.poll()).containsExactly("reset");
  }

  @Test
  void rowsComeInOrderAndEachReaderHasItsOwnCursor() {
    FeedReader late = new FeedReader(db);
    db.connect("a-b c-d");
    late.poll();
    db.run("MATCH (a {k: 'a'}) DETACH DELETE a");

    assertThat(reader.poll(Map.of("limit", 2))).containsExactly("unmatched", "matched");
    assertThat(reader.poll()).containsExactly("matched", "unmatched");
    assertThat(late.poll()).containsExactly("unmatched");
    reader.assertEndsAtTheStoredPairs();
    late.assertEndsAtTheStoredPairs();
  }

  @Test
  void workThatIsRolledBackAfterItsFlagsWereSetNeverAppears() {
    Trigger trigger = new Trigger();
    listen(new Stall(trigger));
    trigger.throwOnce();

    assertThatThrownBy(() -> db.connect("a-b c-d")).hasStackTraceContaining("says no");
    db.await();

    assertThat(reader.poll()).isEmpty();
  }

  @Test
  void aFlagThatAUserChangedIsReportedEvenIfTheMatchingTakesItBack() {
    db.connect("a-b");
    try (Transaction holder = open("MATCH (c {k: 'c'}) SET c.x = 1")) {
      db.set("a-b", "MATCHED: true");
      FeedReader joinedBetween = new FeedReader(db);
      joinedBetween.poll();
      holder.rollback();
      db.await();

      joinedBetween.assertEndsAtTheStoredPairs();
    }
    reader.assertEndsAtTheStoredPairs();
  }

  @Test
  void aFirstCursorCoversACommitThatWasUnderWay() {
    Trigger trigger = new Trigger();
    listen(new Stall(trigger));
    FeedReader joinedDuring = new FeedReader(db);
    trigger.once(tx -> inThread(joinedDuring::poll).join());

    db.connect("a-b c-d");
    db.await();

    assertThat(joinedDuring.resets()).isOne();
    joinedDuring.assertEndsAtTheStoredPairs();
  }

  @Test
  void aSwitchOfAlgorithmGoesOnButARestartAReloadAndANewStartReset() {
    start("greedy");
    db.connect("a-b c-d");
    start("exact");
    assertThat(reader.poll()).containsExactly("unmatched", "matched", "matched");

    restartDatabase();
    db.await();
    assertThat(reader.poll()).containsExactly("reset");
    startWith("excludeProperty: 'no'");
    assertThat(reader.poll()).containsExactly("reset");
    db.run("CALL dynmatch.stop('default', {clear: true})");
    start("exact");
    assertThat(reader.poll()).containsExactly("reset");
    reader.assertEndsAtTheStoredPairs();
  }

  @Test
  @Tag("slow")
  void theLastHundredThousandChangesAreKeptAndASlowerReaderResets() {
    FeedReader slower = new FeedReader(db);
    slower.poll();
    db.connect("x-y");
    reader.poll();

    db.run(
        "UNWIND range(1, 50000) AS i CALL () { CREATE (:Many)-[:E]->(:Many) } IN TRANSACTIONS OF 5000 ROWS");
    db.run("MATCH (n:Many) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 5000 ROWS");
    db.await();

    assertThat(reader.poll()).hasSize(10_000).containsOnly("matched");
    assertThat(slower.poll()).containsExactly("reset");
    reader.assertEndsAtTheStoredPairs();
    assertThat(reader.resets()).isOne();
  }

  @Test
  void itsMemoryIsTakenAtTheFirstReadAndShownInStatus() {
    db.run("CALL dynmatch.start('exact', {name: 'other', writeProperty: 'OTHER'})");
    String memory = "CALL dynmatch.status('other') YIELD memoryBytes";
    assertThat(db.count(memory)).isLessThan(100_000);

    db.run("CALL dynmatch.changes('other')");

    assertThat(db.count(memory)).isBetween(3_200_000L, 3_300_000L);
  }

  @Test
  void aWaitingCallGetsTheNextChangeAndIsNoWriter() {
    assertThat(reader.poll(Map.of("waitSeconds", 0.05))).isEmpty();
    CompletableFuture<List<Object>> call = waitingCall();

    db.connect("x-y");

    assertThat(db.flagged()).as("flags in the commit").contains("x-y");
    assertThat(call.join()).containsExactly("matched");
  }

  @Test
  void aWaitingCallEndsAtTerminationAtStopAndAtShutdown() {
    CompletableFuture<List<Object>> call = waitingCall();
    db.run(
        """
        SHOW TRANSACTIONS YIELD transactionId AS id, currentQuery WHERE currentQuery STARTS WITH 'CALL dynmatch.changes'
        TERMINATE TRANSACTIONS id YIELD message RETURN message""");
    assertThatThrownBy(call::join).hasMessageContaining("terminated");

    call = waitingCall();
    db.run("CALL dynmatch.stop()");
    assertThatThrownBy(call::join).hasMessageContaining("was stopped");

    start("exact");
    reader.poll();
    call = waitingCall();
    restartDatabase();
    assertThat(call).failsWithin(Duration.ofSeconds(20));
  }

  @Test
  void waitingCallsAreLimited() {
    String wait = "CALL dynmatch.changes('default', '" + reader.cursor() + "', {waitSeconds: 60})";
    int limit = BoltConnector.thread_pool_max_size.defaultValue() / 4;
    db.run(wait.replace("60", "0"));
    List<CompletableFuture<List<Map<String, Object>>>> calls =
        Stream.generate(() -> inThread(() -> db.run(wait))).limit(limit).toList();
    awaitWaitingCalls(limit);

    assertRefused(wait).hasMessageContainingAll("Too many", "the limit is " + limit);
    assertThat(reader.poll()).as("a call that does not wait").isEmpty();

    db.connect("x-y");
    assertThat(calls).allMatch(call -> call.join().size() == 1);
  }

  @Test
  void aWaitingCallFailsAtOnceInATransactionThatHasWritten() {
    assertRefused(
            "CREATE () WITH 1 AS x CALL dynmatch.changes('default', '', {waitSeconds: 60}) YIELD change RETURN change")
        .hasMessageContaining("commit first");
  }

  @Test
  void aFailedOrPausedMatchingIsNotSilent() {
    Internals.matcher(graph()).close();
    db.connect("x-y");
    awaitState("FAILED");
    assertThatThrownBy(reader::poll).hasMessageContaining("FAILED");

    start("exact");
    reader.poll();
    configure(GraphDatabaseSettings.read_only_database_default, true);
    assertThatThrownBy(() -> reader.poll(WAIT)).hasMessageContaining("PAUSED");
  }

  @Test
  void badCursorsAndKeysAreNamed() {
    String cursor = reader.cursor();
    String changed =
        cursor.substring(0, 9) + (cursor.charAt(9) == 'A' ? 'B' : 'A') + cursor.substring(10);
    db.run("CALL dynmatch.start('exact', {name: 'other', writeProperty: 'OTHER'})");

    for (String garbled : List.of("x", cursor.substring(1), changed, "%".repeat(cursor.length()))) {
      assertRefused("CALL dynmatch.changes('default', '" + garbled + "')")
          .hasMessageContaining("garbled");
    }
    assertRefused("CALL dynmatch.changes('other', '" + cursor + "')")
        .hasMessageContaining("another matching");
    assertRefused("CALL dynmatch.changes('default', '', {wait: 1})")
        .hasMessageContaining("waitSeconds");
    assertRefused("CALL dynmatch.changes('default', '', {limit: 0})").hasMessageContaining("limit");
  }

  private CompletableFuture<List<Object>> waitingCall() {
    CompletableFuture<List<Object>> call = inThread(() -> reader.poll(WAIT));
    awaitWaitingCalls(1);
    return call;
  }

  private static void awaitWaitingCalls(int count) {
    Cypher.eventually(
        "the waiting calls",
        () ->
            Thread.getAllStackTraces().values().stream()
                    .filter(
                        frames ->
                            Arrays.stream(frames)
                                .anyMatch(frame -> frame.getMethodName().equals("awaitLeaving")))
                    .count()
                == count);
  }
}
