package org.dynmatch.plugin.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import java.util.List;
import java.util.Map;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.graphdb.Transaction;

/** Arguments, columns and errors of each call. */
class ProceduresTest extends PluginTest {
  /** These are promised to users: a change here may only add. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          start     | true  | algorithm epsilon config | name algorithm nodeCount relationshipCount matchingSize loadMillis computeMillis writeMillis configuration totalWeight
          stop      | true  | name config         | name matchingSize cleared flagsRemoved
          await     | false | name timeoutSeconds | ''
          status    | false | name | name state progress algorithm guarantee nodeCount relationshipCount matchingSize updateCount pendingUpdates skippedRelationships flagWrites memoryBytes error configuration totalWeight skippedNodes waitingPins warning lagMillis valueUpdateCount
          pairs     | false | name | source relationship target weight pinned
          unmatched | false | name | node
          verify    | false | name | conclusive valid maximal inSync matchingSize maximumSize ratio totalWeight optimalWeight optimal
          explain   | false | name | node mate role group
          estimate  | false | algorithm config | nodeCount relationshipCount bytesMin bytesMax requiredMemory
          accept    | false | relationship name | accepted reason
          changes   | true  | name after config | cursor change relationshipId sourceId targetId state
          """)
  void signatures(String name, boolean admin, String arguments, String columns) {
    Map<String, Object> row =
        db.run(
                """
                SHOW PROCEDURES YIELD * WHERE name = 'dynmatch.' + $name
                RETURN admin, description, [a IN argumentDescription | a.name] AS arguments,
                  [c IN returnDescription | c.name] AS columns""",
                Map.of("name", name))
            .get(0);
    assertThat(row)
        .containsEntry("admin", admin)
        .containsEntry("arguments", List.of(arguments.split(" ")))
        .containsEntry("columns", columns.isEmpty() ? List.of() : List.of(columns.split(" ")));
    assertThat((String) row.get("description")).hasSizeGreaterThan(30);
  }

  @Test
  void startDefaultsToExactAndReportsWhatItDid() {
    db.connect("b-c a-b c-d");
    Map<String, Object> row = db.row("CALL dynmatch.start()");
    assertThat(row)
        .containsEntry("name", "default")
        .containsEntry("algorithm", "exact")
        .containsEntry("nodeCount", 4L)
        .containsEntry("relationshipCount", 3L)
        .containsEntry("matchingSize", 2L);
    assertThat(row.get("configuration"))
        .asInstanceOf(MAP)
        .containsEntry("writeProperty", "MATCHED")
        .containsEntry("relationshipTypes", List.of("*"))
        .containsKey("randomSeed");
    assertThat(db.flagged()).containsExactly("a-b", "c-d");
    assertThat(db.status())
        .containsEntry("state", "RUNNING")
        .containsEntry("progress", 1.0)
        .containsEntry("guarantee", "maximum")
        .containsEntry("flagWrites", 2L)
        .containsEntry("pendingUpdates", 0L)
        .containsEntry("error", null);
  }

  @Test
  void takesWhatPeopleType() {
    Object configuration =
        db.value(
            """
            CALL dynmatch.start('RW', 1, {RELATIONSHIPTYPES: 'E', repetitions: 7.0, randomseed: 3.0, settling: null})
            YIELD configuration RETURN configuration""");
    assertThat(configuration)
        .asInstanceOf(MAP)
        .containsEntry("epsilon", 1.0)
        .containsEntry("relationshipTypes", List.of("E"))
        .containsEntry("repetitions", 7L)
        .containsEntry("randomSeed", 3L)
        .containsEntry("settling", true);
    Object running = db.status().get("configuration");
    db.run("CALL dynmatch.start('rw', $config)", Map.of("config", configuration));
    assertThat(db.status()).containsEntry("configuration", running);
    db.run("CALL dynmatch.start('greedy', 0.5, {relationshipTypes: ['E', 'E']})");
    db.run("CALL dynmatch.await(null, 2.5)");
    assertThat(db.status()).containsEntry("algorithm", "greedy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          start('blosom')                         | 'blosom'; Did you mean 'blossom'; exact, rw
          start('rw', 2.5)                        | `epsilon`; 2.5; to 2
          start('rw', 0)                          | `epsilon`; value 0; from 0.0001
          start('exact', -1)                      | `epsilon`; -1
          start('rw', 0.0 / 0.0)                  | `epsilon`; NaN
          start('rw', '0.25')                     | `epsilon`; '0.25'; a number
          start('rw', 0.5, {EPSILON: 0.1})        | twice; 0.5; 0.1
          start('rw', {name: 'a'}, {name: 'b'})   | two config maps
          start('rw', {relationshipType: 'E'})    | 'relationshipType'; 'E'; Did you mean 'relationshipTypes'
          start('exact', {settling: true})        | 'settling'; allowed here
          start('rw', {repetitions: 1.5})         | `repetitions`; 1.5; whole number from 1 to 1000000
          start('rw', {concurrency: 65})          | `concurrency`; 65; 64
          start('rw', {nodeLabels: []})           | `nodeLabels`; []
          start('rw', {nodeLabels: ['A', null]})  | `nodeLabels`; ['A', null]
          start('rw', {writeProperty: ''})        | `writeProperty`; 1 to 1000 characters
          start('rw', {overwrite: 'yes'})         | `overwrite`; 'yes'; true or false
          start('rw', {timeoutSeconds: -1})       | `timeoutSeconds`; -1
          start('rw', {name: 'a', NAME: 'b'})     | `name`; twice
          estimate('exact', {nodeLabel: 'A'})     | Did you mean 'nodeLabels'
          stop('default', {claer: true})          | Did you mean 'clear'
          stop()                                  | no matching named 'default'; dynmatch.start
          await('x')                              | no matching named 'x'
          status('x')                             | no matching named 'x'
          """)
  void refusesBadInputBeforeAnythingChanges(String call, String parts) {
    db.connect("a-b");
    assertRefused("CALL dynmatch." + call).hasMessageContainingAll(parts.split("; "));
    assertThat(db.run("CALL dynmatch.status()")).isEmpty();
    assertThat(db.flagged()).isEmpty();
  }

  @Test
  void anUnknownNameListsThoseThereAre() {
    db.run("CALL dynmatch.start('rw', {name: 'rides'})");
    db.run("CALL dynmatch.start('rw', {name: 'games', writeProperty: 'PLAYS'})");
    for (String call :
        List.of("stop", "await", "status", "pairs", "unmatched", "verify", "explain")) {
      assertRefused("CALL dynmatch." + call + "('ride')")
          .hasMessageContainingAll("Did you mean 'rides'", "'games', 'rides'");
    }
    assertRefused("CREATE (n) RETURN dynmatch.mate(n)").hasMessageContaining("'games', 'rides'");
  }

  @Test
  void readsSeeTheCallersOwnTransaction() {
    db.connect("a-b");
    start("exact");
    db.connect("b-c d-d");
    assertThat(
            db.row(
                "CALL dynmatch.pairs() YIELD source, relationship, target RETURN source.k + relationship.k + target.k AS k"))
        .containsEntry("k", "aa-bb");
    String unmatched = "CALL dynmatch.unmatched() YIELD node RETURN node.k AS k ORDER BY k";
    assertThat(db.column(unmatched)).containsExactly("c");
    assertThat(db.column("MATCH (n) RETURN dynmatch.mate(n).k ORDER BY n.k"))
        .containsExactly("b", "a", null, null);
    assertThat(db.value("RETURN dynmatch.mate(null)")).isNull();

    Transaction tx = open("MATCH ()-[r {k: 'a-b'}]->() REMOVE r.MATCHED");
    assertThat(tx.execute("CALL dynmatch.pairs()").stream()).isEmpty();
    assertThat(tx.execute(unmatched).stream().map(row -> row.get("k")))
        .containsExactly("a", "b", "c");
    assertThat(tx.execute("MATCH (n {k: 'a'}) RETURN dynmatch.mate(n) AS mate").next())
        .containsEntry("mate", null);
    assertThat(db.run("CALL dynmatch.pairs()")).hasSize(1);
  }

  @ParameterizedTest
  @MethodSource(ALGORITHMS)
  void explainGivesTheDecomposition(String algorithm) {
    db.connect("hub-x hub-t1 t1-t2 t2-t3 t3-t1 p-q loop-loop");
    start(algorithm);
    String explain = "CALL dynmatch.explain() YIELD node, mate, role, group ";
    assertThat(
            db.column(
                explain
                    + "WITH role, group, node ORDER BY node.k WITH role, group, collect(node.k) AS ks RETURN [role, group IS NULL] + ks"))
        .containsExactlyInAnyOrder(
            List.of("contested", true, "hub"),
            List.of("optional", false, "x"),
            List.of("optional", false, "t1", "t2", "t3"),
            List.of("essential", true, "p", "q"));
    assertThat(
            db.column(
                explain + "RETURN coalesce(mate.k, '') = coalesce(dynmatch.mate(node).k, '')"))
        .containsOnly(true);
  }

  @Test
  void verifyComparesWithTheMaximum() {
    start("greedy");
    assertThat(db.row("CALL dynmatch.verify()")).containsEntry("ratio", 1.0);
    db.connect("b-c");
    db.connect("a-b c-d");
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("optimal", false)
        .containsEntry("totalWeight", null)
        .containsEntry("optimalWeight", null)
        .containsAllEntriesOf(
            Map.of(
                "conclusive",
                true,
                "valid",
                true,
                "maximal",
                true,
                "inSync",
                true,
                "matchingSize",
                1L,
                "maximumSize",
                2L,
                "ratio",
                0.5));
  }

  @Test
  void estimateCountsTheScopeAndBracketsTheMemory() {
    db.run(
        "UNWIND range(1, 3000) AS i CREATE (a:N)-[:E]->(b:N)-[:E]->(:N)-[:E]->(a), (b)-[:OTHER]->(), (a)-[:E]->()");
    String config = "('exact', {relationshipTypes: 'E', nodeLabels: 'N'})";
    Map<String, Object> estimate = db.row("CALL dynmatch.estimate" + config);
    assertThat(estimate)
        .containsEntry("nodeCount", 9000L)
        .containsEntry("relationshipCount", 9000L);
    assertThat((String) estimate.get("requiredMemory"))
        .matches("\\[[\\d.]+ .iB \\.\\.\\. [\\d.]+ MiB]");
    db.run("CALL dynmatch.start" + config);
    assertThat((Long) db.status().get("memoryBytes"))
        .isBetween((Long) estimate.get("bytesMin"), (Long) estimate.get("bytesMax"));
  }
}
