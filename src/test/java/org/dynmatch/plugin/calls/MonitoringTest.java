package org.dynmatch.plugin.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** What an operator reads, and what a deployment script repeats. */
class MonitoringTest extends PluginTest {
  private long lag() {
    return (Long) db.status().get("lagMillis");
  }

  private static long millisSince(long nanos) {
    return (System.nanoTime() - nanos) / 1_000_000;
  }

  @Test
  void behindALockTheLagIsTheAgeOfTheOldestCommitWithoutFlags() {
    db.connect("a-b");
    start("exact");
    assertThat(lag()).isZero();
    db.run("MERGE (:N {k: 'c'}) MERGE (:N {k: 'd'})");
    db.connect("b-c");
    Transaction lock = open("MATCH ()-[r {k: 'b-c'}]->() SET r.x = 1");

    long before = System.nanoTime();
    db.set("a-b", "MATCHED: 'out of scope'");
    long after = System.nanoTime();
    for (int i = 1; i <= 4; i++) {
      long age = 300L * i;
      Cypher.eventually("some time", () -> millisSince(after) > age);
      db.connect("x" + i + "-y" + i);
      long least = millisSince(after);
      assertThat(lag()).isBetween(least - 20, millisSince(before) + 20);
    }

    lock.rollback();
    db.await();
    assertThat(lag()).isZero();
  }

  /**
   * A lock alone makes no writer, so each commit here takes its own turn. It gives its pass up if
   * the locked relationship is the newest at its node.
   */
  @ParameterizedTest
  @ValueSource(strings = {"a-b x-y b-c y-z", "b-c y-z a-b x-y"})
  void whenTheOldestCommitGetsItsFlagsTheLagIsTheAgeOfTheNext(String edges) {
    List.of(edges.split(" ")).forEach(db::connect);
    db.set("a-b", "MATCHED: true");
    db.set("x-y", "MATCHED: true");
    startWith("excludeProperty: 'no'");
    Transaction first = lock("b-c");
    lock("y-z");

    db.set("a-b", "no: true");
    long between = System.nanoTime();
    Cypher.eventually("some time", () -> millisSince(between) > 300);
    long before = System.nanoTime();
    db.set("x-y", "no: true");
    long after = System.nanoTime();
    Cypher.eventually("some time", () -> millisSince(after) > 300);
    first.close();
    Cypher.eventually("the first flag", () -> lag() < millisSince(between) - 100, 10);

    long least = millisSince(after);
    assertThat(lag()).isBetween(least - 20, millisSince(before) + 20);
    assertThat(db.flagged()).contains("b-c").doesNotContain("y-z");
  }

  private Transaction lock(String k) {
    Transaction tx = open("RETURN 1");
    tx.acquireWriteLock(tx.findRelationship(RelationshipType.withName("E"), "k", k));
    return tx;
  }

  @Test
  void aPauseIsNoPartOfTheLag() {
    db.connect("a-b");
    start("exact");
    db.connect("b-c");
    // The lock keeps a flag from being stored, so the lag lasts until it is looked at.
    lock("b-c");
    db.run("MATCH ()-[r {k: 'a-b'}]->() SET r.MATCHED = 'out of scope'");
    configure(GraphDatabaseSettings.read_only_databases, Set.of("neo4j"));
    awaitState("PAUSED");
    long paused = System.nanoTime();
    Cypher.eventually("some time", () -> millisSince(paused) > 300);
    assertThat(lag()).isZero();

    long resumed = System.nanoTime();
    configure(GraphDatabaseSettings.read_only_databases, Set.of());
    Cypher.eventually("the load", () -> !db.status().get("state").equals("PAUSED"));

    assertThat(lag()).isLessThanOrEqualTo(millisSince(resumed));
  }

  @Test
  void underLoadTheLagIsNeverOlderThanTheOldestCommitWithoutFlags() throws Exception {
    startWith("maxCommitMillis: 0");
    List<Long> began = new CopyOnWriteArrayList<>();
    List<Long> ended = new CopyOnWriteArrayList<>();
    CompletableFuture<?> writer =
        inThread(
            () -> {
              for (int i = 0; i < 1_500; i++) {
                began.add(System.nanoTime());
                db.run("CREATE ()-[:E {i: $i}]->()", Map.of("i", i));
                ended.add(System.nanoTime());
              }
              return true;
            });
    String stored = "MATCH ()-[r]->() WHERE r.MATCHED RETURN count(r)";
    long largest = 0;

    while (!writer.isDone()) {
      // Flags are stored in the order of the commits. The pass that stored the last one may not
      // have reported yet.
      int oldest = (int) db.count(stored);
      long asked = System.nanoTime();
      long lag = lag();
      long answered = System.nanoTime();
      int stillMissing = (int) db.count(stored);
      if (stillMissing < ended.size()) {
        assertThat(lag).isGreaterThanOrEqualTo((asked - ended.get(stillMissing)) / 1_000_000 - 20);
      }
      if (oldest < began.size()) {
        assertThat(lag).isLessThanOrEqualTo((answered - began.get(oldest)) / 1_000_000 + 1_000);
      }
      largest = Math.max(largest, lag);
    }

    writer.get();
    assertThat(largest).isPositive();
    db.await();
    assertThat(lag()).isZero();
  }

  @Test
  void valuesAreCountedApartFromRelationships() {
    db.connect("a-b:1");
    db.set("a", "c: 1");
    startWith(
        "relationshipWeightProperty: 'w', objective: 'maxWeight', capacityProperty: 'c', pinProperty: 'pin'");

    db.set("a-b", "w: 2");
    db.set("a", "c: 2");
    db.set("a-b", "pin: true");
    db.set("a-b", "other: 1");
    db.connect("c-d:1");
    db.await();

    assertThat(db.status()).containsEntry("valueUpdateCount", 3L).containsEntry("updateCount", 1L);
  }

  @Test
  void aMissingMatchingCanBeStoppedQuietly() {
    String stop = "CALL dynmatch.stop('default', {failIfMissing: false})";
    start("exact");

    assertThat(db.run(stop)).hasSize(1);
    assertThat(db.run(stop)).isEmpty();
    assertRefused("CALL dynmatch.stop()").hasMessageContaining("'default'");
  }

  @Test
  void labelsChangeInPlaceWithOverwrite() {
    db.connect("a-b c-d e-f");
    db.run("MATCH (n) WHERE n.k < 'e' SET n:Old");
    db.run("MATCH (n) WHERE n.k > 'b' SET n:New");
    startWith("nodeLabels: 'Old'");
    assertRefused("CALL dynmatch.start('exact', {nodeLabels: 'New'})")
        .hasMessageContaining("overwrite: true");

    startWith("nodeLabels: 'New', overwrite: true");

    assertThat(db.flagged()).containsExactly("c-d", "e-f");
    assertThat(db.status()).containsEntry("flagWrites", 4L);
    db.run("MATCH (n) WHERE n.k < 'c' SET n:New");
    db.await();
    assertThat(db.flagged()).hasSize(3);
    restartDatabase();
    db.await();
    assertThat(db.flagged()).hasSize(3);
  }
}
