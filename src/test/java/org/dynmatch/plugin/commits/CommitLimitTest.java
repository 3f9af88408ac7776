package org.dynmatch.plugin.commits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.dynmatch.neo4j.catalog.Catalog;
import org.dynmatch.neo4j.live.LiveMatching;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.Flags;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** {@code maxCommitMillis}. How long commits take under it is a matter for the benchmark. */
class CommitLimitTest extends PluginTest {
  @Test
  void atZeroNoUsersCommitCarriesAFlag() {
    CommitWatcher watcher = new CommitWatcher();
    listen(watcher);
    startWith("maxCommitMillis: 0");

    db.connect("b-c");
    db.connect("a-b c-d");
    db.await();

    assertThat(db.flagged()).containsExactly("a-b", "c-d");
    assertThat(watcher.flagCommits()).isPositive();
    assertThat(watcher.usersFlagCommits()).isZero();
  }

  @Test
  void theLimitChangesInPlace() {
    startWith("maxCommitMillis: 0");
    startWith("maxCommitMillis: 60000");

    db.connect("a-b");

    assertThat(db.flagged()).containsExactly("a-b");
  }

  @Test
  void commitsThatCannotCarryFlagsLeaveTheBackgroundATurn() {
    db.run("CREATE CONSTRAINT FOR ()-[r:E]-() REQUIRE (r.k, r.MATCHED) IS UNIQUE");
    start("exact");
    db.connect("a-b");
    db.await();
    long before = (Long) db.status().get("flagWrites");
    LiveMatching matching = Catalog.of(graph()).get("default");

    int commits = 0;
    for (; commits < 1_000 && matching.status().flagWrites() == before; commits++) {
      try (Transaction tx = graph().beginTx()) {
        tx.createNode().createRelationshipTo(tx.createNode(), RelationshipType.withName("E"));
        tx.commit();
      }
    }

    assertThat(commits).isLessThan(1_000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void whereverTimeRunsOutTheBackgroundFinishes(boolean weighted) {
    db.run(
        """
        UNWIND range(0, 2999) AS k CREATE (n:N {k: k}) WITH collect(n) AS path
        UNWIND range(0, 2998) AS i WITH path[i] AS a, path[i + 1] AS b CREATE (a)-[:E {w: 1}]->(b)""");
    String weights =
        weighted ? ", relationshipWeightProperty: 'w', objective: 'maxPairsMinWeight'" : "";

    for (double millis : List.of(0.001, 0.05, 0.3, 1.0, 3.0, 10.0)) {
      startWith("maxCommitMillis: " + millis + weights);
      // Each of these moves every flag of the path.
      db.run(
          "MATCH (a:N {k: 0}), (b:N {k: 2999}) CREATE (:End)-[:E {w: 1}]->(a), (b)-[:E {w: 1}]->(:End)");
      db.await();
      assertThat(Flags.of(db).size()).isEqualTo(1501);
      db.run("MATCH (n:End) DETACH DELETE n");
      db.await();
      assertThat(db.row("CALL dynmatch.verify()"))
          .containsEntry("inSync", true)
          .containsEntry("matchingSize", 1500L);
    }
  }
}
