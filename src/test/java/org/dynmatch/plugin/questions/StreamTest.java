package org.dynmatch.plugin.questions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code stream} beside the {@code start} that it stands for. */
class StreamTest extends PluginTest {
  private static final String PAIRS =
      "CALL dynmatch.stream('%s', {%s}) YIELD relationship RETURN relationship.k ORDER BY relationship.k";

  @ParameterizedTest
  @MethodSource(ALGORITHMS)
  void withTheSameSeedItYieldsWhatAFirstStartStores(String algorithm) {
    db.run(
        "UNWIND range(0, 59) AS i CREATE (n) WITH collect(n) AS all UNWIND range(0, 149) AS k WITH k, all[k * k % 59] AS a, all[k * 7 % 60] AS b CREATE (a)-[:E {k: k}]->(b)");
    List<Object> foreseen = db.column(PAIRS.formatted(algorithm, "randomSeed: 1"));
    start(algorithm);
    assertThat(db.flagged()).isEqualTo(foreseen);
  }

  @Test
  void itRefusesAPropertyThatNothingHasOnlyWhereAStartWould() {
    String keys = "capacityProperty: 'seats'";
    startWith(keys);
    db.connect("a-b");
    startWith(keys);
    assertThat(db.column(PAIRS.formatted("exact", keys))).containsExactly("a-b");
    assertRefused(PAIRS.formatted("exact", keys + ", name: 'other'"))
        .hasMessageContaining("usable on no node");
  }

  @Test
  void itsColumnsAreThoseOfPairsAndAnOfferHoldsItsPairWithoutBeingAPin() {
    db.connect("a-x:1 b-y:1");
    db.set("a", "t: 10");
    db.set("a-x", "pin: true");
    String keys =
        "objective: 'maxWeight', relationshipWeightProperty: 'w', nodeWeightProperty: 't', pinProperty: 'pin', offerProperty: 'until'";
    startWith(keys);
    db.run("MATCH ()-[r {k: 'b-y'}]->() CALL dynmatch.offer(r, 600) YIELD offered RETURN offered");
    db.connect("c-y:5");
    String columns =
        " YIELD source, relationship, target, weight, pinned RETURN [source.k, relationship.k, target.k, weight, pinned] ORDER BY source.k";
    assertThat(db.column("CALL dynmatch.stream('exact', {" + keys + "})" + columns))
        .hasToString("[[a, a-x, x, 11.0, true], [b, b-y, y, 1.0, false]]")
        .isEqualTo(db.column("CALL dynmatch.pairs()" + columns));
  }
}
