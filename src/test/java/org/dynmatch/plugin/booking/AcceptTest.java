package org.dynmatch.plugin.booking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.dynmatch.plugin.Internals;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.Step;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Transaction;

class AcceptTest extends PluginTest {
  private static final String RULES =
      "nodeLabels: 'N', relationshipTypes: 'E', pinProperty: 'accepted', excludeProperty: 'declined'";

  @Test
  void anAcceptedPairIsPinnedAndStays() {
    db.connect("b-c");
    startWith(RULES);

    assertThat(db.row(accept("b-c"))).containsEntry("accepted", true).containsEntry("reason", null);
    db.connect("a-b c-d");

    assertThat(db.flagged()).containsExactly("b-c");
    assertThat(db.value("CALL dynmatch.pairs() YIELD pinned")).isEqualTo(true);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          MATCH ()-[r {k: 'a-b'}]->() SET r.declined = true | out of scope
          MATCH (b {k: 'b'}) REMOVE b:N                     | out of scope
          MATCH ()-[r {k: 'a-b'}]->() SET r.accepted = true | already accepted
          MATCH (a {k: 'a'}), (b {k: 'b'}) CREATE (b)-[:E {accepted: true}]->(a) | already accepted
          MATCH (a {k: 'a'}) CREATE (a)-[:E {accepted: true}]->() | no room
          MATCH ()-[r {k: 'a-b'}]->() REMOVE r.MATCHED      | not matched
          MATCH ()-[r {k: 'a-b'}]->() SET r.accepted = 'no' | pin property in use
          """)
  void whileFlagsLagARefusalNamesItsReasonAndChangesNothing(String change, String reason) {
    db.connect("a-b");
    startWith(RULES + ", maxCommitMillis: 0");

    // In one transaction, no flag can move in between.
    try (Transaction tx = open(change)) {
      String state = "MATCH ()-[r {k: 'a-b'}]->() RETURN properties(r) AS r";
      Map<String, Object> before = tx.execute(state).next();

      assertThat(tx.execute(accept("a-b")).next())
          .isEqualTo(Map.of("accepted", false, "reason", reason));
      assertThat(tx.execute(state).next()).isEqualTo(before);
    }
  }

  @Test
  void aRefusalKeepsNoLock() {
    db.connect("a-b a-c");
    db.set("a-b", "MATCHED: true");
    startWith(RULES);
    configure(GraphDatabaseSettings.lock_acquisition_timeout, Duration.ofSeconds(2));

    open(accept("a-c"));

    db.run("MATCH (n)-[r]->(m) SET n.x = 1, r.x = 1, m.x = 1");
    assertThat(db.row(accept("a-b"))).containsEntry("accepted", true);
  }

  @Test
  void nullAnotherTypeAndALoopAreRefused() {
    db.connect("a-a");
    db.run("CREATE (:N)-[:OTHER {k: 'x-y', MATCHED: true}]->(:N)");
    startWith(RULES);

    assertThat(db.row("CALL dynmatch.accept(null)")).containsEntry("reason", "gone");
    assertThat(db.row(accept("x-y"))).containsEntry("reason", "out of scope");
    assertThat(db.row(accept("a-a"))).containsEntry("reason", "out of scope");
  }

  @Test
  void itWaitsWithNoLockAndThenReadsAfresh() throws Exception {
    db.connect("a-b");
    startWith(RULES);
    Transaction holder = open("MATCH ()-[r]->() SET r.x = 1");
    AtomicReference<Object> reason = new AtomicReference<>();
    Step accepting = new Step(() -> reason.set(db.row(accept("a-b")).get("reason")));
    assertThat(accepting.waitsForALock()).isTrue();

    holder.execute("MATCH (n) DETACH DELETE n").close();
    holder.commit();

    accepting.result().get();
    assertThat(reason).hasValue("gone");
  }

  @Test
  void aNodeIsBookedUpToItsCapacity() {
    db.connect("van-a van-b");
    db.set("van", "seats: 2");
    startWith(RULES + ", capacityProperty: 'seats'");
    assertThat(db.row(accept("van-a"))).containsEntry("accepted", true);

    try (Transaction tx = open("MATCH (van {k: 'van'}) SET van.seats = 1")) {
      assertThat(tx.execute(accept("van-b")).next()).containsEntry("reason", "no room");
    }

    assertThat(db.row(accept("van-b"))).containsEntry("accepted", true);
  }

  @Test
  void capacitiesNeedAPinProperty() {
    db.connect("a-b");
    startWith("defaultCapacity: 2");

    assertRefused(accept("a-b")).hasMessageContaining("pinProperty");
  }

  @Test
  void itWorksWhileTheMatchingHasFailed() {
    db.connect("a-b");
    startWith(RULES);
    Internals.matcher(graph()).close();
    db.connect("a-c");
    awaitState("FAILED");

    assertThat(db.row(accept("a-b"))).containsEntry("accepted", true);
    assertThat(db.row(accept("a-b"))).containsEntry("reason", "already accepted");

    db.connect("b-d");
    startWith(RULES);
    assertThat(db.flagged()).containsExactly("a-b");
  }

  @Test
  void aPairThatIsAcceptedWhileTheMatchingLoadsStays() {
    db.connect("b-c");
    startWith(RULES);
    db.run("CALL dynmatch.stop()");
    db.connect("a-b c-d");
    Transaction holder = open("MATCH (d {k: 'd'}), (a {k: 'a'}) SET d.x = 1, a.x = 1");
    assertRefused("CALL dynmatch.start('exact', {timeoutSeconds: 0.1, " + RULES + "})")
        .hasMessageContaining("Timed out");

    assertThat(db.row(accept("b-c"))).containsEntry("accepted", true);
    holder.commit();
    db.await();

    assertThat(db.flagged()).containsExactly("b-c");
  }

  @Test
  void aPausedMatchingBooksNothing() {
    db.connect("a-b");
    startWith(RULES);
    configure(GraphDatabaseSettings.read_only_database_default, true);
    awaitState("PAUSED");

    assertThatThrownBy(() -> db.run(accept("a-b"))).hasMessageContaining("read-only");
    assertThat(db.value("CALL dynmatch.pairs() YIELD pinned")).isEqualTo(false);
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "5000, 1000", "5000, 137"})
  @Tag("slow")
  void aRoundThatIsBookedInBatchesHasNobodyInTwoGames(int pairs, int batch) {
    db.run(
        """
        UNWIND range(1, $pairs / 2) AS i CREATE (a), (b), (c), (d),
          (a)-[:E]->(b), (a)-[:E]->(c), (a)-[:E]->(d), (b)-[:E]->(c), (b)-[:E]->(d), (c)-[:E]->(d)""",
        Map.of("pairs", pairs));
    startWith("relationshipTypes: 'E'");

    db.run(
        """
        CALL dynmatch.pairs() YIELD source, relationship, target
        CALL (source, relationship, target) { CREATE (source)-[:GAME]->(target) DELETE relationship }
        IN TRANSACTIONS OF $batch ROWS""",
        Map.of("batch", batch));

    assertThat(
            db.row(
                "MATCH (n)-[g:GAME]-() RETURN count(DISTINCT g) AS games, count(DISTINCT n) AS players"))
        .isEqualTo(Map.of("games", (long) pairs, "players", 2L * pairs));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"unmatched() YIELD node", "explain() YIELD node, mate WHERE mate IS NULL"})
  void readersAreNotMisledByWhatTheirQueryCommits(String call) {
    db.run("UNWIND range(1, 30) AS i CREATE (hub)-[:E]->(), (hub)-[:E]->(), (hub)-[:E]->()");
    start("exact");

    // Each commit gives the row's node the hub, and so leaves another leaf without one.
    db.run(
        "CALL dynmatch.%s CALL (node) { SET node.visits = coalesce(node.visits, 0) + 1 WITH node MATCH (node)--()-[r {MATCHED: true}]-() DELETE r } IN TRANSACTIONS OF 1 ROW"
            .formatted(call));

    assertThat(db.count("MATCH (n) RETURN sum(n.visits)")).isEqualTo(60);
  }

  private static String accept(String k) {
    return "MATCH ()-[r {k: '"
        + k
        + "'}]->() CALL dynmatch.accept(r) YIELD accepted, reason RETURN accepted, reason";
  }
}
