package org.dynmatch.plugin.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Real assignments with rules, against the answers of a MILP solver. The files are no part of the
 * project, and the tests are skipped where they are absent.
 */
@Tag("slow")
@Timeout(300)
class RealAssignmentsTest extends PluginTest {
  private static final Path FOLDER = Path.of("..", "shared", "rules");

  @Test
  void studentsGetProjectsWithinTheirSupervisorsLimits() throws IOException {
    db.run(
        "UNWIND $rows[1..] AS row CREATE (s:Student) WITH s, row UNWIND range(1, size(row) - 1) AS rank WITH s, rank, row[rank] AS name WHERE name <> '' MERGE (p:Project {name: name}) CREATE (s)-[:E {w: rank}]->(p)",
        rows("choices.csv"));
    db.run(
        "UNWIND $rows[1..] AS row CREATE (:Supervisor {name: row[0], most: toInteger(row[1])})",
        rows("supervisors.csv"));
    db.run(
        "UNWIND $rows[1..] AS row MATCH (p:Project {name: row[0]}), (s:Supervisor {name: row[1]}) CREATE (p)-[:LED_BY]->(s)",
        rows("groups.csv"));
    String keys =
        "relationshipTypes: 'E', relationshipWeightProperty: 'w', objective: 'maxPairsMinWeight'";
    assertThat(totalOf(keys, 51)).isEqualTo(70);
    assertThat(totalOf(keys + ", groupType: 'LED_BY', groupCapacityProperty: 'most'", 51))
        .isEqualTo(101);
  }

  @Test
  void reviewersGetMinimumsAndEvenLoads() throws IOException {
    db.run(
        "UNWIND $rows[0][1..] AS name CREATE (p:Paper {most: 3}) WITH collect(p) AS papers UNWIND $rows[1..] AS row CREATE (r:Reviewer {most: 4, one: 1, two: 2}) WITH * UNWIND range(1, size(papers)) AS i WITH r, papers[i - 1] AS p, toInteger(row[i]) AS w CREATE (r)-[:E {w: w}]->(p)",
        rows("midl.csv.gz"));
    String keys =
        "relationshipWeightProperty: 'w', objective: 'maxPairsMaxWeight', capacityProperty: 'most', overwrite: true";
    assertThat(totalOf(keys, 354)).isEqualTo(201_884_878);
    assertThat(db.count("CALL dynmatch.unmatched() YIELD node RETURN count(node)")).isEqualTo(69);
    assertThat(totalOf(keys + ", minimumProperty: 'one'", 354)).isEqualTo(186_459_931);
    assertThat(totalOf(keys + ", minimumProperty: 'two'", 354)).isEqualTo(150_043_126);
    assertThat(
            totalOf(keys + ", loadCost: 50000", 354)
                - 50_000
                    * db.count(
                        "MATCH (r:Reviewer) WITH size(dynmatch.mates(r)) AS load RETURN sum(load * (load - 1) / 2)"))
        .isEqualTo(180_578_081);
  }

  /** Changes the keys in place, and then restarts, which must move no pair. */
  private long totalOf(String keys, long pairs) {
    startWith(keys);
    restartDatabase();
    db.await();
    assertThat(db.status()).containsEntry("flagWrites", 0L).containsEntry("matchingSize", pairs);
    assertThat(db.row("CALL dynmatch.verify()")).containsEntry("optimal", true);
    return db.count("MATCH ()-[r:E]->() WHERE r.MATCHED RETURN sum(r.w)");
  }

  private static Map<String, Object> rows(String file) throws IOException {
    assumeTrue(Files.exists(FOLDER), "Skipped: there is no " + FOLDER);
    try (InputStream raw = Files.newInputStream(FOLDER.resolve(file));
        InputStream in = file.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      return Map.of(
          "rows",
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .map(line -> List.of(line.split(",", -1)))
              .toList());
    }
  }
}
