package org.dynmatch.plugin.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The seed decides among equally good matchings. */
class SeedsTest extends PluginTest {
  private static final String LEFT_OUT = "CALL dynmatch.unmatched() YIELD node RETURN node.k";

  @ParameterizedTest
  @MethodSource(ALGORITHMS)
  @Tag("slow")
  void atAStartTheSeedDecidesWhoIsLeftOutAndStoredPairsStay(String algorithm) {
    db.run("UNWIND range(1, 13) AS k CREATE (:N {k: k})");
    db.run("MATCH (a:N), (b:N) WHERE a.k < b.k CREATE (a)-[:E]->(b)");
    Set<Object> leftOut = new HashSet<>();

    for (int seed = 0; seed < 12; seed++) {
      start(algorithm, seed);
      Object first = db.value(LEFT_OUT);
      leftOut.add(first);
      db.run("CALL dynmatch.stop()");
      start(algorithm, seed + 100);
      assertThat(db.status()).containsEntry("flagWrites", 0L);
      db.run("CALL dynmatch.stop('default', {clear: true})");
    }

    assertThat(leftOut).hasSizeGreaterThan(3);
  }

  @Test
  void inACommitTheSeedDecidesWhoGetsARideThatSeveralCanServe() {
    db.run(
        "CREATE (ride {k: 'ride'}) WITH ride UNWIND range(1, 5) AS k CREATE (:N)-[:E {k: k}]->(ride)");
    Set<Object> chosen = new HashSet<>();

    for (int seed = 0; seed < 12; seed++) {
      db.run(
          "CALL dynmatch.start('exact', {nodeLabels: 'N', randomSeed: $seed})",
          Map.of("seed", seed));
      db.run("MATCH (ride {k: 'ride'}) SET ride:N");
      chosen.addAll(db.flagged());
      db.run("MATCH (ride {k: 'ride'}) REMOVE ride:N");
      db.run("CALL dynmatch.stop()");
    }

    assertThat(chosen).hasSizeGreaterThan(2);
  }

  private void start(String algorithm, int seed) {
    db.run("CALL dynmatch.start($a, {randomSeed: $seed})", Map.of("a", algorithm, "seed", seed));
  }
}
