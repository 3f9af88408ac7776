package org.dynmatch.plugin.commits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;

/** Real APOC triggers hear every flag, their writes go through, and the matching hears those. */
class ApocTriggersTest extends PluginTest {
  static {
    // The tools' reader of workbooks brings an XML library that a server lacks, and with which APOC
    // exports nothing.
    System.setProperty(
        "javax.xml.stream.XMLOutputFactory",
        XMLOutputFactory.newDefaultFactory().getClass().getName());
  }

  private static final String EACH_NEW_PAIR =
      "UNWIND $assignedRelationshipProperties.MATCHED AS change WITH change.relationship AS r ";

  @ParameterizedTest
  @ValueSource(strings = {"before", "after", "afterAsync"})
  void aTriggerHearsEachFlagOfALoneWriterAndWritesThePair(String phase) {
    trigger(phase, EACH_NEW_PAIR + "WITH r, startNode(r) AS a SET r.heard = true, a.told = true");
    start("exact");

    for (int i = 0; i < 10; i++) {
      db.connect("a" + i + "-b" + i);
    }

    db.run("CALL dynmatch.await('default', 5)");
    Cypher.eventually(
        "the trigger's writes",
        () ->
            db.count("MATCH (a)-[r]->() WHERE r.MATCHED AND r.heard AND a.told RETURN count(r)")
                == 10,
        5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"before", "after"})
  void aTriggerHearsTheFlagsThatAStopClears(String phase) {
    db.connect("a-b c-d");
    start("exact");
    trigger(
        phase,
        "UNWIND $removedRelationshipProperties.MATCHED AS change"
            + " WITH startNode(change.relationship) AS a SET a.told = true");

    db.run("CALL dynmatch.stop('default', {clear: true})");

    assertThat(db.column("MATCH (n) WHERE n.told RETURN n.k ORDER BY n.k"))
        .containsExactly("a", "c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"before", "after", "afterAsync"})
  void aTriggerWritesANodeWhoseFlagTheCommitMoves(String phase) {
    db.run(
        "CREATE (:Online {k: 'ada'})-[:E {k: 'ada', MATCHED: true}]->(:Ride)<-[:E {k: 'ben'}]-(:Online {k: 'ben'})");
    db.run("CALL dynmatch.start('exact', {nodeLabels: ['Online', 'Ride']})");
    trigger(phase, "UNWIND $removedLabels.Online AS gone MATCH (n:Online) SET n.told = true");

    db.run("MATCH (ada {k: 'ada'}) REMOVE ada:Online");

    Cypher.eventually(
        "the trigger's write",
        () -> db.column("MATCH (n) WHERE n.told RETURN n.k").equals(List.of("ben")),
        5);
    db.await();
    assertThat(db.flagged()).containsExactly("ben");
  }

  @ParameterizedTest
  @ValueSource(strings = {"before", "after", "afterAsync", "rollback"})
  void whatATriggerWritesIsFollowed(String phase) {
    db.connect("b-c x-y");
    start("exact");
    trigger(
        phase,
        """
        UNWIND $assignedLabels.Go AS go
        MATCH (b {k: 'b'}), (c {k: 'c'}), (x {k: 'x'})-->(y)
        CREATE ()-[:E {k: 'a-b'}]->(b), (c)-[:E {k: 'c-d'}]->() DETACH DELETE x, y""");

    if (phase.equals("rollback")) {
      Trigger veto = new Trigger();
      listen(veto);
      veto.throwOnce();
      assertThatThrownBy(() -> db.run("CREATE (:Go)")).hasRootCauseMessage("The trigger says no.");
    } else {
      db.run("CREATE (:Go)");
    }

    Cypher.eventually("the flags", () -> db.flagged().equals(List.of("a-b", "c-d")), 10);
    db.await();
    assertThat(db.status())
        .containsEntry("matchingSize", 2L)
        .containsEntry("relationshipCount", 3L);
  }

  @Test
  void aRollbackTriggerWritesTheNodesOfFlagsThatFailedToCommit() {
    db.connect("a-b");
    Trigger veto = new Trigger();
    trigger("rollback", "MATCH (a {k: 'a'}) SET a.told = true");
    listen(veto);
    veto.throwOnce();

    db.run("CALL dynmatch.start('exact', {timeoutSeconds: 5})");

    assertThat(db.column("MATCH (a)-[r]->() WHERE r.MATCHED RETURN a.told")).containsExactly(true);
  }

  @Test
  void aTriggerThatWaitsInOurCommitCausesNoDeadlock() {
    db.run("CREATE (:Counter {pairs: 0})");
    db.connect("a-b");
    long counter = db.count("MATCH (c:Counter) RETURN id(c)");
    trigger("before", EACH_NEW_PAIR + "MATCH (c:Counter) SET c.pairs = c.pairs + 1");
    Transaction user = open("MATCH (c:Counter) SET c.seen = true");
    startAndAwaitCause("lock on node " + counter);

    assertTimesOut("start('exact', {timeoutSeconds: 0.5})", "lock on node " + counter);
    assertTimesOut("await('default', 0.1)", "lock on node " + counter);
    assertTimesOut("stop('default', {timeoutSeconds: 0.1})", "lock on node " + counter);
    user.execute("MATCH (a {k: 'a'}) SET a.y = 1").close();
    user.commit();

    db.await();
    assertThat(db.flagged()).containsExactly("a-b");
    assertThat(db.value("MATCH (c:Counter) RETURN c.pairs")).isEqualTo(1L);
  }

  @Test
  void callsEndAtTheirTimeOutWhileATriggerHoldsUpTheWriter() {
    db.run("CREATE (:Counter)");
    db.connect("a-b");
    trigger("after", EACH_NEW_PAIR + "MATCH (c:Counter) SET c.pairs = 1");
    Transaction user = open("MATCH (c:Counter) SET c.seen = true");

    String cause = "the transaction listener TriggerHandler, which waits for a lock";
    startAndAwaitCause(cause);
    assertTimesOut("start('exact', {timeoutSeconds: 0.5})", cause);
    assertTimesOut("await('default', 0.1)", cause);
    assertTimesOut("stop('default', {timeoutSeconds: 0.1})", cause);
    user.commit();

    db.await();
    assertThat(db.value("MATCH (c:Counter) RETURN c.pairs")).isEqualTo(1L);
  }

  @Test
  void aClearEndsAtItsTimeOutWhileATriggerHoldsItUp() {
    db.run("CREATE (:Counter)");
    db.connect("a-b");
    start("exact");
    trigger(
        "after",
        "UNWIND $removedRelationshipProperties.MATCHED AS r MATCH (c:Counter) SET c.n = 1");
    Transaction user = open("MATCH (c:Counter) SET c.seen = true");

    assertTimesOut(
        "stop('default', {clear: true, timeoutSeconds: 0.2})", "listener TriggerHandler");
    user.commit();

    Cypher.eventually("the matching to go on", () -> db.flagged().equals(List.of("a-b")), 10);
    db.await();
  }

  @Test
  void aStartEndsAtItsTimeOutWhileCommitsKeepFailingForATransientCause() {
    db.connect("a-b");
    listen(
        new TransactionEventListenerAdapter<Object>() {
          @Override
          public Object beforeCommit(
              TransactionData data, Transaction tx, GraphDatabaseService db) {
            throw new org.neo4j.graphdb.TransientTransactionFailureException(
                org.neo4j.kernel.api.exceptions.Status.Transaction.Outdated, "Not now.");
          }
        });

    assertTimesOut("start('exact', {timeoutSeconds: 0.3})", "Not now.");
  }

  @Test
  void theRefusalAfterAGraphMlRoundTripGivesTheQueryThatMendsIt() {
    db.connect("a-b b-c c-d");
    db.run("CALL dynmatch.start('exact', {writeProperty: 'in `pair'})");
    db.run("CALL dynmatch.stop()");
    String xml =
        (String)
            db.value("CALL apoc.export.graphml.all(null, {stream: true}) YIELD data RETURN data");
    db.run("MATCH (n) DETACH DELETE n");
    db.run(
        "CALL apoc.import.graphml($xml, {compression: 'NONE'})",
        Map.of("xml", xml.getBytes(UTF_8)));
    String start =
        "CALL dynmatch.start('exact', {relationshipTypes: ['E', 'F'], writeProperty: 'in `pair'})";

    String refusal = catchThrowable(() -> db.run(start)).getMessage();
    assertThat(refusal).contains("the text 'true'", "MATCH ");
    db.run(refusal.substring(refusal.indexOf("MATCH ")));

    db.run(start);
    assertThat(db.status()).containsEntry("matchingSize", 2L).containsEntry("flagWrites", 0L);
  }

  /** On a busy machine, planning a trigger can take longer than any short time-out. */
  private void startAndAwaitCause(String cause) {
    assertTimesOut("start('exact', {timeoutSeconds: 0.1})", "");
    Cypher.eventually(
        cause,
        () ->
            catchThrowable(() -> db.run("CALL dynmatch.await('default', 0.05)"))
                .getMessage()
                .contains(cause));
  }

  private void assertTimesOut(String call, String cause) {
    assertThat(
            inThread(
                () ->
                    assertRefused("CALL dynmatch." + call)
                        .hasMessageContainingAll("Timed out", cause)))
        .succeedsWithin(Duration.ofSeconds(8));
  }
}
