package org.dynmatch.plugin.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;

class WarningsTest extends PluginTest {
  private static final String RULES = "pinProperty: 'accepted', excludeProperty: 'declined'";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      relationshipTypes: 'CAN_SREVE'         | the type 'CAN_SREVE'. Did you mean 'CAN_SERVE'?
      relationshipTypes: 'can_serve'         | the type 'can_serve'. Did you mean 'CAN_SERVE'?
      nodeLabels: ['Driver', 'Rides']        | the label 'Rides'. Did you mean 'Ride'?
      """)
  void aMisspeltNameIsPointedOut(String keys, String warning) {
    db.run("CREATE (:Driver)-[:CAN_SERVE]->(:Ride)");
    startWith(keys);
    assertThat(warning()).contains(warning);
  }

  @Test
  void aScopeThatIsRightlyEmptyHasNoWarning() {
    db.run("CREATE (:Team1)-[:CAN_SERVE]->(:Team1), (:Team3)");
    startWith("nodeLabels: ['Team1', 'Later']");
    assertThat(warning()).isNull();
    db.run("MATCH (n:Team1) DETACH DELETE n");
    assertThat(warning()).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      declined: 'yes'                 | its 'declined' holds 'yes', and only the boolean true counts
      accepted: 1                     | its 'accepted' holds 1, and only the boolean true counts
      accepted: true, declined: true  | pinned by 'accepted' and excluded by 'declined'
      """)
  void aPinOrExclusionThatDoesNotCountIsDescribedUntilItGoes(String values, String warning) {
    db.connect("a-b c-d");
    db.set("a-b", values);
    startWith(RULES);
    assertThat(warning()).contains(warning);
    db.set("a-b", "accepted: false, declined: null");
    assertThat(warning()).isNull();
    db.set("c-d", values);
    assertThat(warning()).contains(warning);
    db.run("MATCH (n {k: 'c'}) DETACH DELETE n");
    assertThat(warning()).isNull();
  }

  @Test
  void oneKindHidesNoOther() {
    db.connect("a-b c-d");
    startWith(RULES);
    db.set("a-b", "MATCHED: 'x'");
    db.set("c-d", "declined: 'yes'");
    assertThat(warning()).contains("out of scope", "'yes'");
  }

  @Test
  void flagsThatAreHeldUpAreDescribedWithTheirCause() {
    db.connect("a-b b-c");
    db.set("a-b", "MATCHED: true");
    start("exact");
    Transaction holder = open("MATCH (c {k: 'c'}) SET c.x = 1");
    db.run("MATCH ()-[r {k: 'a-b'}]->() DELETE r");
    Cypher.eventually("a warning", () -> db.status().get("warning") != null, 10);
    assertThat((String) db.status().get("warning")).contains("held up", "the lock on node");
    holder.commit();
    assertThat(warning()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "rw"})
  void precisionComesBackWhenAHugeWeightGoes(String algorithm) {
    db.connect("a-x:40 a-y:1e15");
    start(algorithm, Map.of("relationshipWeightProperty", "w", "objective", "maxPairsMinWeight"));
    assertThat(warning()).contains("rounding");
    db.set("a-y", "w: 1");
    assertThat(warning()).isNull();
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("totalWeight", 1.0)
        .containsEntry("optimal", true);
  }

  @Test
  void smallCostsBesideAForbiddingOneAreWarnedOfAndMendedWithIt() {
    db.connect("a-x:0.4 a-y:0.1 b-z:1e13");
    db.set("a-x", "MATCHED: true");
    startWith("relationshipWeightProperty: 'w', objective: 'maxPairsMinWeight'");
    assertThat(warning()).contains("blurs 2");
    db.run("MATCH (b {k: 'b'}) DETACH DELETE b");
    assertThat(warning()).isNull();
    assertThat(db.flagged()).containsExactly("a-y");
  }

  @Test
  void ordinaryFractionsGetNoWarning() {
    db.run("UNWIND range(1, 200) AS i CREATE ()-[:E {w: 1000 * abs(sin(i))}]->()");
    startWith("relationshipWeightProperty: 'w', objective: 'maxWeight'");
    assertThat(warning()).isNull();
  }

  @Test
  void aPartOfAKeyLeadsToThatKey() {
    assertRefused("CALL dynmatch.start('exact', {costProperty: 'w'})")
        .hasMessageContaining("Did you mean 'unmatchedCostProperty'?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"concurrency: 2", "timeProperty: 'w'", "capacityProperty: 'seats'"})
  void nothingFarFetchedIsSuggested(String keys) {
    db.run("CREATE ({id: 1})-[:E]->({id: 2})");
    assertRefused("CALL dynmatch.start('exact', {" + keys + "})")
        .hasMessageNotContaining("Did you mean");
  }

  @Test
  void noQueryIsSuggestedThatWouldOverwriteAValue() {
    db.run("CREATE ()-[:E {w: duration('P2M1D')}]->()");
    assertRefused(
            "CALL dynmatch.start('exact', {relationshipWeightProperty: 'w', objective: 'maxWeight'})")
        .hasMessageContaining("P2M1D")
        .hasMessageNotContaining("SET");
  }

  private String warning() {
    db.await();
    return (String) db.status().get("warning");
  }

  @Test
  void aRoundingDoesNotOutliveItsWeightsInAnEmptyScope() {
    db.connect("a-x:0.5 a-y:1e12");
    startWith("relationshipWeightProperty: 'w', objective: 'maxPairsMinWeight'");
    db.run("MATCH ()-[r]->() DELETE r");
    db.connect("a-x:0.04");
    db.connect("a-y:0.01");
    assertThat(warning()).isNull();
    assertThat(db.flagged()).containsExactly("a-y");
  }
}
