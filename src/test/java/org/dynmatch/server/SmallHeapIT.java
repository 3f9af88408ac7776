package org.dynmatch.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.exceptions.Neo4jException;

/** The matching gives way before the server's heap runs out. */
@Tag("slow")
@Timeout(300)
class SmallHeapIT {
  private static final String FORCED_COLLECTION = "Diagnostic Command";

  @Test
  void whatRanBeforeARestartRunsAfterIt(@TempDir Path home) throws Exception {
    try (Server db = new Server(home, 224)) {
      db.start(Server.JAR);
      db.run("CALL dynmatch.start()");
      for (int i = 0; i < 50; i++) {
        db.run("UNWIND range(1, 20000) AS i CREATE ()");
      }
      db.run("UNWIND range(1, 2000) AS i CREATE (:N)");
      for (int i = 0; i < 50; i++) {
        db.run(
            """
            MATCH (n:N) WITH collect(n) AS all UNWIND range(0, 9999) AS i
            WITH all[i % 2000] AS a, all[(i + 1 + i / 2000 + 5 * $round) % 2000] AS b
            CREATE (a)-[:E]->(b)""",
            Map.of("round", i));
      }
      db.await();

      db.close();
      db.start(Server.JAR);

      db.await();
      assertThat(db.status())
          .containsEntry("relationshipCount", 500_000L)
          .containsEntry("matchingSize", 1_000L);
    }
  }

  @Test
  void readersAtTheSameTimeTakeTurnsOrAreRefusedAndForceNoCollection(@TempDir Path home)
      throws Exception {
    try (Server db = new Server(home, 300)) {
      db.start(Server.JAR);
      db.run(
          "UNWIND range(1, 250000) AS i CALL () { CREATE ()-[:E]->() } IN TRANSACTIONS OF 5000 ROWS");
      db.run("CALL dynmatch.start()");
      String explain = "CALL dynmatch.explain() YIELD role RETURN count(role)";

      List<CompletableFuture<Object>> calls =
          Stream.generate(
                  () ->
                      CompletableFuture.supplyAsync(
                          () -> db.value(explain), task -> new Thread(task).start()))
              .limit(8)
              .toList();

      List<Object> outcomes =
          calls.stream().map(call -> call.exceptionally(Throwable::getMessage).join()).toList();
      assertThat(outcomes).contains(500_000L);
      assertThat(outcomes)
          .filteredOn(String.class::isInstance)
          .allMatch(refusal -> ((String) refusal).contains("more of the heap"));
      assertThat(db.count(explain)).as("a call after them").isEqualTo(500_000L);
      assertThat(db.status()).containsEntry("state", "RUNNING");
      assertThat(db.log()).doesNotContain("OutOfMemory");
      assertThat(db.collections()).contains("Pause Young").doesNotContain(FORCED_COLLECTION);
    }
  }

  @Test
  void aRowTooManyIsRefusedAndItsMemoryComesBack(@TempDir Path home) throws Exception {
    try (Server db = new Server(home, 200)) {
      db.start(Server.JAR);
      String solve =
          "UNWIND range(1, %d) AS i RETURN dynmatch.solve('car ' + (i / 5), -(i %% 50000) - 1, i %% 97, {objective: 'maxWeight'}).matchingSize";
      for (int rows : List.of(50_000_000, 600_000)) {
        assertThatThrownBy(() -> db.run(solve.formatted(rows)))
            .hasMessageContaining("more of the heap");
      }
      assertThat(db.count(solve.formatted(80_000))).isPositive();
      assertThat(db.log()).doesNotContain("OutOfMemory");
    }
  }

  @Test
  void aMatchingThatOutgrowsTheHeapFailsAndItsStartIsRefused(@TempDir Path home) throws Exception {
    try (Server db = new Server(home, 256)) {
      db.start(Server.JAR);
      db.run("CALL dynmatch.start()");
      for (int i = 0; i < 200 && !db.status().get("state").equals("FAILED"); i++) {
        db.run("UNWIND range(1, 5000) AS i CREATE ()-[:E]->()");
      }
      assertThat(db.status()).containsEntry("state", "FAILED").containsEntry("memoryBytes", 0L);
      assertThat((String) db.status().get("error")).contains("of the heap");
      db.run(
          "UNWIND range(1, 200000) AS i CALL () { CREATE ()-[:E]->() } IN TRANSACTIONS OF 5000 ROWS");

      db.run("CALL dynmatch.stop()");
      assertThatThrownBy(() -> db.run("CALL dynmatch.start()"))
          .hasMessageMatching(
              "(?s).*needs up to [\\d.]+ MiB more of the heap, but only [\\d.]+ MiB is free.*");
      assertThat(db.run("CALL dynmatch.status()")).isEmpty();
      assertThat(db.count("MATCH ()-[r]->() RETURN count(r)")).isGreaterThan(200_000);
      assertThat(db.collections()).contains("Pause Young").doesNotContain(FORCED_COLLECTION);
      assertThat(db.log()).doesNotContain("OutOfMemory");
    }
  }

  @Test
  @Tag("one-version")
  void raisingAllCapacitiesEndsInPairsOrARefusalAndNeverInAFullHeap(@TempDir Path home)
      throws Exception {
    try (Server db = new Server(home, 256)) {
      db.start(Server.JAR);
      db.run("UNWIND range(1, 32) AS i CREATE (:Hub {seats: 35000})");
      String start =
          "CALL dynmatch.start('exact', {relationshipWeightProperty: 'w', objective: 'maxWeight', capacityProperty: 'seats'})";
      for (int rounds : List.of(30, 145)) {
        for (int i = 0; i < rounds; i++) {
          db.run(
              "MATCH (hub:Hub) WITH collect(hub) AS hubs UNWIND range(1, 200) AS i CREATE (n {seats: 4}) FOREACH (hub IN hubs | CREATE (n)-[:E {w: 1 + (31 * id(n) + 17 * id(hub) * i) % 1000}]->(hub))");
        }
        for (String query :
            List.of(
                start,
                "MATCH (n:!Hub) CALL (n) { SET n.seats = 32 } IN TRANSACTIONS OF 5000 ROWS",
                "CALL dynmatch.await()",
                start)) {
          try {
            db.run(query);
          } catch (Neo4jException refusal) {
            assertThat(refusal.getMessage()).containsAnyOf("more of the heap", "no matching named");
          }
        }
        assertThat(db.log()).doesNotContain("OutOfMemory", "heap ran out");
        db.run(
            "CALL dynmatch.status() YIELD name CALL dynmatch.stop(name) YIELD cleared RETURN cleared");
        db.run("MATCH (n:!Hub) CALL (n) { SET n.seats = 4 } IN TRANSACTIONS OF 5000 ROWS");
        db.run(
            "MATCH ()-[r]->() WHERE r.MATCHED CALL (r) { REMOVE r.MATCHED } IN TRANSACTIONS OF 5000 ROWS");
      }
    }
  }
}
