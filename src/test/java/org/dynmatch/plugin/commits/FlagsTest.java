package org.dynmatch.plugin.commits;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.Flags;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.RandomWrites;
import org.dynmatch.solver.algorithms.Algorithms;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.config.Setting;

/**
 * The flags follow whatever users write. With no {@code await}, a test shows they are in the
 * commit.
 */
class FlagsTest extends PluginTest {
  static Stream<Arguments> algorithmsAndPaths() {
    return Algorithms.names().stream()
        .flatMap(name -> Stream.of(Arguments.of(name, false), Arguments.of(name, true)));
  }

  @ParameterizedTest(name = "in the background: {0}")
  @ValueSource(booleans = {false, true})
  void randomWritesKeepTheMaximum(boolean background) {
    randomWritesKeepTheGuarantee("exact", background);
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0}, in the background: {1}")
  @MethodSource("algorithmsAndPaths")
  void randomWritesKeepTheGuarantee(String algorithm, boolean background) {
    RandomWrites.createNodes(db, 24);
    db.run(
        "CALL dynmatch.start($a, $config)", Map.of("a", algorithm, "config", RandomWrites.SCOPE));
    if (background) {
      writeElsewhere();
    }
    CommitWatcher watcher = new CommitWatcher();
    listen(watcher);
    RandomWrites writes = new RandomWrites(new Random(algorithm.hashCode()), 24, true);
    for (int i = 0; i < 150; i++) {
      writes.transact(graph());
      if (background) {
        db.await();
      }
      Flags flags = Flags.of(db, RandomWrites.IN_SCOPE);
      flags.assertGuaranteeOf(algorithm);
      assertThat(db.status()).containsEntry("matchingSize", (long) flags.size());
    }
    assertThat(db.row("CALL dynmatch.verify()")).containsEntry("inSync", true);
    assertThat((Long) db.status().get("flagWrites")).isGreaterThan(20);
    assertThat(watcher.violations()).isEmpty();
    assertThat(watcher.flagCommits()).isPositive();
    assertThat(watcher.usersFlagCommits()).isEqualTo(background ? 0 : watcher.flagCommits());
  }

  @ParameterizedTest
  @MethodSource(ALGORITHMS)
  void selfLoopsAreNeverMatchedAndOneOfParallelsIs(String algorithm) {
    db.connect("a-a b-b");
    start(algorithm);
    db.connect("c-c a-b b-a a-b");
    assertThat(Flags.of(db).size()).isOne();
    assertThat(db.status()).containsEntry("relationshipCount", 6L).containsEntry("nodeCount", 2L);
    for (int left = 2; left >= 0; left--) {
      db.run("MATCH ()-[r]->() WHERE r.MATCHED DELETE r");
      assertThat(Flags.of(db).size()).isEqualTo(Math.min(1, left));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "rw", "blossom", "greedy"})
  void pairsStayPutUnlessTheMatchingGrows(String algorithm) {
    start(algorithm);
    db.connect("b-c");
    db.connect("a-b a-c");
    assertThat(db.flagged()).containsExactly("b-c");
    db.run("MATCH (b)-[r {k: 'b-c'}]->(c) DELETE r CREATE (c)-[:E {k: 'c-b'}]->(b)");
    assertThat(db.flagged()).containsExactly("c-b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "rw", "blossom", "ns"})
  void anAugmentingPathIsFlippedInTheCommit(String algorithm) {
    start(algorithm);
    db.connect("b-c");
    db.connect("a-b");
    db.connect("c-d");
    assertThat(db.flagged()).containsExactly("a-b", "c-d");
    db.run("MATCH (n {k: 'a'}) DETACH DELETE n");
    assertThat(db.flagged()).containsExactly("c-d");
  }

  @Test
  void tenThousandChangesAndFlagsAreInTheCommit() {
    start("exact");
    db.run("UNWIND range(1, 10000) AS i CREATE (:N)-[:E]->(:N)");
    assertThat(db.count("MATCH ()-[r]->() WHERE r.MATCHED RETURN count(r)")).isEqualTo(10_000);
    db.run("MATCH (n) DETACH DELETE n");
    assertThat(db.status())
        .containsEntry("matchingSize", 0L)
        .containsEntry("nodeCount", 0L)
        .containsEntry("updateCount", 20_000L)
        .containsEntry("pendingUpdates", 0L);
  }

  @Test
  void aLargerTransactionFollowsInTheBackground() {
    start("rw");
    db.run("UNWIND range(1, 26000) AS i CREATE (:N)-[:E]->(:N)");
    db.await();
    assertThat(db.count("MATCH ()-[r]->() WHERE r.MATCHED RETURN count(r)")).isEqualTo(26_000);
  }

  @Test
  @Tag("slow")
  void aLoneWriterGetsItsFlagsBackIntoItsCommitsAfterALargeOne() {
    start("rw");
    db.run("UNWIND range(1, 26000) AS i CREATE ()-[:E]->()");
    int inARow = 0;
    for (long i = 1; i <= 60 && inARow < 5; i++) {
      db.run("UNWIND range(1, 2000) AS i CREATE ()-[:E]->()");
      inARow = db.status().get("flagWrites").equals(26_000 + 2000 * i) ? inARow + 1 : 0;
    }
    assertThat(inARow).isEqualTo(5);
  }

  @Test
  void aPathLongerThanOneBatchGoesInSegments() {
    db.run(
        """
        UNWIND range(0, 9001) AS i CREATE (n:N {i: i}) WITH collect(n) AS nodes
        UNWIND range(1, 9000) AS i WITH nodes[i] AS a, nodes[i + 1] AS b, i WHERE i < 9000
        CREATE (a)-[r:E]->(b) SET r.MATCHED = CASE WHEN i % 2 = 1 THEN true END""");
    start("exact");
    writeElsewhere();
    CommitWatcher watcher = new CommitWatcher();
    listen(watcher);
    db.run(
        "MATCH (a {i: 0}), (b {i: 1}), (c {i: 9000}), (d {i: 9001}) CREATE (a)-[:E]->(b), (c)-[:E]->(d)");
    db.await();
    assertThat(Flags.of(db).size()).isEqualTo(4501);
    assertThat(watcher.flagCommits()).isGreaterThan(1);
    assertThat(watcher.violations()).isEmpty();
  }

  @Test
  void reusedIdsAreNewRelationships() {
    start("exact");
    Set<Object> seenIds = new HashSet<>();
    Cypher.eventually(
        "an id to be used again",
        () -> {
          db.run("MATCH (n) DETACH DELETE n");
          db.run("UNWIND range(1, 50) AS i CREATE (:N)-[:E]->(:N)");
          assertThat(Flags.of(db).size()).isEqualTo(50);
          List<Object> ids = db.column("MATCH ()-[r]->() RETURN id(r)");
          return !ids.stream().allMatch(seenIds::add);
        });
    assertThat(db.row("CALL dynmatch.verify()")).containsEntry("inSync", true);
  }

  @ParameterizedTest
  @MethodSource(ALGORITHMS)
  void aRollbackLeavesNoTrace(String algorithm) {
    start(algorithm);
    db.connect("b-c");
    Map<String, Object> before = db.status();
    try (Transaction tx =
        open("MATCH (b {k: 'b'}), (c {k: 'c'}) CREATE ()-[:E]->(b), (c)-[:E]->()")) {
      tx.rollback();
    }
    assertThat(db.status()).isEqualTo(before);
    assertThat(db.flagged()).containsExactly("b-c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH ()-[r {k: 'a-b'}]->() REMOVE r.MATCHED",
        "MATCH ()-[r {k: 'a-b'}]->() SET r.MATCHED = false",
        "MATCH ()-[r {k: 'a-b'}]->() SET r = {k: r.k}",
        "MATCH ()-[r]->() SET r.MATCHED = true",
        "MATCH ()-[r]->() SET r.MATCHED = r.MATCHED IS NULL",
        "MATCH (a)-[r {k: 'a-b'}]->(b) CREATE (a)-[copy:E]->(a) SET copy = properties(r)",
        "MATCH (a)-[r {k: 'a-b'}]->(b) CREATE (b)-[copy:E]->(a) SET copy = properties(r)",
        "MATCH (a {k: 'a'}) CREATE (a)-[r:E {MATCHED: true}]->(x) DELETE r, x"
      })
  void flagsThatUsersTouchArePutRight(String query) {
    db.connect("a-b");
    start("exact");
    db.connect("b-c");
    db.run(query);
    assertThat(db.flagged()).containsExactly("a-b");
    Flags.of(db).assertMaximum();

    writeElsewhere();
    db.run(query);
    db.await();
    assertThat(db.flagged()).containsExactly("a-b");
    Flags.of(db).assertMaximum();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UNWIND range(1, 600) AS i CALL (i) { %s } IN TRANSACTIONS OF 37 ROWS",
        "UNWIND range(1, 600) AS i CALL (i) { %s } IN 3 CONCURRENT TRANSACTIONS OF 1 ROW ON ERROR CONTINUE",
        "UNWIND range(1, 600) AS i %s"
      })
  @Tag("slow")
  void batchedWritesAndMerge(String form) {
    RandomWrites.createNodes(db, 200);
    start("exact");
    db.run(
        form.formatted("MATCH (a:N {k: i * i % 200}), (b:N {k: i * 7 % 199}) MERGE (a)-[:E]-(b)"));
    db.await();
    assertThat(Flags.of(db).size()).isGreaterThan(20);
    Flags.of(db).assertMaximum();
    db.run("MATCH ()-[r]->() SET r = {}");
    Flags.of(db).assertMaximum();
  }

  @Test
  void loadCsv(@TempDir Path folder) throws Exception {
    start("exact");
    Path file = Files.writeString(folder.resolve("edges.csv"), "b,c\na,b\nc,d\n");
    db.run(
        "LOAD CSV FROM $url AS l MERGE (a:N {k: l[0]}) MERGE (b:N {k: l[1]}) CREATE (a)-[:E {k: l[0] + l[1]}]->(b)",
        Map.of("url", file.toUri().toString()));
    assertThat(db.flagged()).containsExactly("ab", "cd");
  }

  static List<Setting<Long>> memoryLimits() {
    return List.of(
        GraphDatabaseSettings.memory_transaction_max_size,
        GraphDatabaseSettings.memory_transaction_database_max_size,
        GraphDatabaseSettings.memory_transaction_global_max_size);
  }

  @ParameterizedTest
  @MethodSource("memoryLimits")
  @Tag("slow")
  void flagsDoNotPushATransactionOverAMemoryLimit(Setting<Long> limit) {
    db.run("UNWIND range(1, 10000) AS i CREATE (:N {i: i})-[:E]->(:N)");
    db.run("CALL dynmatch.start('exact', {nodeLabels: 'In'})");
    db.run("MATCH (n:N) WHERE n.i IS NULL SET n:In");
    configure(limit, 16L << 20);
    db.run("MATCH (n:N) WHERE n.i IS NOT NULL SET n:In");
    db.await();
    assertThat(db.count("MATCH ()-[r]->() WHERE r.MATCHED RETURN count(r)")).isEqualTo(10_000);
  }
}
