package org.dynmatch.plugin.questions;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.neo4j.kernel.RowValues;
import org.dynmatch.neo4j.memory.HeapAccess;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.util.ValueUtils;

/** The rows, the config and the memory of {@code solve}. */
class SolveTest extends PluginTest {
  private static final String MANY =
      "UNWIND range(1, %d) AS i WITH dynmatch.solve(i, -(i %% 1000) - 1, i %% 97, {objective: 'maxWeight'}) AS best RETURN best.matchingSize";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
    []                                            | {}                                 | []                   | []        | null
    [['a', 'x'], ['b', 'x'], ['b', 'y']]          | {}                                 | [[a, x, null], [b, y, null]] | [] | null
    [['a', null], [null, 'x'], ['c', 'c']]        | {algorithm: 'RW', epsilon: 0.5}    | []                   | [a, x, c] | null
    [[1, 'x', 2], [1.0, 'x', 1.5], [1, 'x', 3]]   | {objective: 'maxWeight'}           | [[1, x, 3]]          | []        | 3.0
    [[1, 'x', 2], [1, 'x', 1.5]]                  | {objective: 'maxPairsMinWeight'}   | [[1, x, 1.5]]        | []        | 1.5
    [[1, 1, 9], [1, 2, 1], [2, 1, 2], [2, 2, 8]]  | {objective: 'maxWeight', bipartite: true}  | [[1, 1, 9], [2, 2, 8]] | [] | 17.0
    [[1, 1, 9], [1, 2, 1], [2, 1, 2], [2, 2, 8]]  | {objective: 'maxWeight', bipartite: false} | [[2, 1, 2]]  | []        | 2.0
    [[{c: 2}, 'x'], [{c: 2.0}, 'y']]              | {capacityProperty: 'c'}            | [[{c=2}, x, null], [{c=2}, y, null]] | [] | null
    [[{m: {l: [1]}, n: null}, 'x', 1], [{n: null, m: {l: [1.0]}}, 'y', 0.5]] | {objective: 'maxWeight'} | [[{m={l=[1]}, n=null}, x, 1]] | [y] | 1.0
    [[{t: 5}, 'x'], [{t: 3}, 'x']]                | {nodeWeightProperty: 't', objective: 'maxPairsMinWeight'} | [[{t=3}, x, null]] | [{t=5}] | 3.0
    """)
  void rowsGiveTheirPairsAsTheyWereGiven(
      String rows, String config, String pairs, String unmatched, String total) {
    assertThat(
            db.value(
                "UNWIND %s AS row WITH dynmatch.solve(row[0], row[1], row[2], %s) AS best RETURN [[p IN best.pairs | [p.source, p.target, p.weight]], best.unmatched, best.totalWeight, best.matchingSize = size(best.pairs)]"
                    .formatted(rows, config)))
        .hasToString(List.of(pairs, unmatched, total, true).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
    [[1, 2], [2, 3]]        | {}                                   | Pass bipartite: true
    [['a', 'x', 1]]         | {}                                   | `objective` must be given
    [['a', 'x', {bipartite: true}]] | {}                           | the config comes fourth
    [['a', 'x']]            | {objective: 'maxWeight'}             | The weight between 'a' and 'x' is null
    [['a', 'x', '7']]       | {objective: 'maxWeight'}             | holds the text '7'
    [['a', 'x', 0.0 / 0.0]] | {objective: 'maxWeight'}             | not a finite number
    [[true, 'x']]           | {}                                   | true is none of those
    [[{c: -1}, 'x']]        | {capacityProperty: 'c'}              | 'c' of {c: -1} holds -1
    [['a', 'x']]            | {pinProperty: 'pin'}                 | dynmatch.stream takes it
    [['a', 'x']]            | {groupType: 'IN'}                    | dynmatch.stream takes it
    [['a', 'x']]            | {bipartit: true}                     | Did you mean 'bipartite'?
    [['a', 'x']]            | {algorithm: 'rw', defaultMinimum: 1} | use 'exact'
    [['a', 'x']]            | 'exact'                              | must be a map
    [['a', 'x'], ['b', 'y']] | {randomSeed: size(row[0] + row[1] + CASE row[0] WHEN 'a' THEN '' ELSE '!' END)} | the same in all rows
    """)
  void whatCannotBeUsedFailsTheCallAndIsNamed(String rows, String config, String cause) {
    assertRefused(
            "UNWIND %s AS row RETURN dynmatch.solve(row[0], row[1], row[2], %s)"
                .formatted(rows, config))
        .hasMessageContaining(cause);
  }

  @Test
  void nodesAreEndsOnAReadOnlyDatabaseWithOneSolveForEachKey() {
    db.connect("a-x:1 a-y:2 b-y:5");
    db.set("a", "c: 2");
    configure(GraphDatabaseSettings.read_only_database_default, true);
    assertThat(
            db
                .column(
                    "UNWIND [0, 2, 9] AS least MATCH (a)-[r]->(b) WITH least, dynmatch.solve(a, CASE WHEN r.w >= least THEN b END, r.w, {objective: 'maxWeight', capacityProperty: 'c'}) AS best ORDER BY least RETURN [p IN best.pairs | p.source.k + p.target.k] + [n IN best.unmatched | n.k]")
                .stream()
                .map(names -> new TreeSet<>((List<?>) names)))
        .hasToString("[[ax, by], [a, by], [a, b]]");
    assertThat(db.value("MATCH (a)-->(b) RETURN dynmatch.solve(a, b).matchingSize")).isEqualTo(2L);
    assertThat(db.run("CALL dynmatch.stream()")).hasSize(2);
  }

  @Test
  void aNodeThatAnotherTransactionHasDeletedHasNoValues() {
    db.connect("a-x");
    try (Transaction tx = graph().beginTx()) {
      Object node = in(tx).value("MATCH (a {k: 'a'}) RETURN a");
      db.run("MATCH (a {k: 'a'}) DETACH DELETE a");
      assertThat(
              in(tx)
                  .run(
                      "RETURN dynmatch.solve($node, 'x', null, {capacityProperty: 'c'}).matchingSize AS size",
                      Map.of("node", node)))
          .containsExactly(Map.of("size", 1L));
    }
  }

  @Test
  void itsMemoryCountsAgainstTheTransaction() {
    configure(GraphDatabaseSettings.memory_transaction_max_size, 8L << 20);
    assertThat(db.count(MANY.formatted(2_000))).isPositive();
    assertThatThrownBy(() -> db.run(MANY.formatted(100_000)))
        .hasMessageContaining("db.memory.transaction.max");
    assertThat(
            db.count(
                "UNWIND range(1, 20) AS round CALL (round) { "
                    + MANY.formatted(2_000)
                    + " AS size } RETURN count(size)"))
        .as("one after another")
        .isEqualTo(20);
  }

  /** With its first row out, a query holds the aggregators of all other grouping keys. */
  @ParameterizedTest
  @ValueSource(ints = {1, 50})
  @Tag("long")
  void manyGroupingKeysHoldNoMoreThanTheyReserve(int quotas) {
    String query =
        "UNWIND range(1, %d) AS key WITH key, dynmatch.solve(key, -1, null, {bipartite: true, quotaProperty: 'q', quota: $quota}) AS best RETURN key";
    Map<String, Object> parameters =
        Map.of("quota", IntStream.range(0, quotas).boxed().collect(toMap(i -> "q" + i, i -> 1)));
    db.run(query.formatted(1), parameters);
    long before = liveBytes();
    try (Transaction tx = graph().beginTx();
        Result rows = tx.execute(query.formatted(20_000), parameters)) {
      rows.next();
      assertThat(liveBytes() - before).isLessThan(HeapAccess.reservedForReaders());
    }
  }

  /** Neo4j gives these 10,000 maps a few hundred hashes, so looking them up would be quadratic. */
  @Test
  void mapsOfSmallNumbersGetDifferentHashes() {
    Stream<Integer> hashes =
        IntStream.range(0, 10_000)
            .mapToObj(
                i -> RowValues.key(ValueUtils.of(Map.of("x", i / 100, "y", i % 100))).hashCode());
    assertThat(hashes.distinct().count()).isGreaterThan(9_990);
  }

  @Test
  void aFailedQueryGivesItsMemoryBack() {
    long before = HeapAccess.reservedForReaders();
    try (Transaction tx = graph().beginTx()) {
      assertThatThrownBy(
              () ->
                  in(tx)
                      .run("UNWIND range(20000, 0, -1) AS i RETURN dynmatch.solve(i, -1 - 1 / i)"))
          .hasMessageContaining("zero");
    }
    assertThat(HeapAccess.reservedForReaders()).isEqualTo(before);
  }

  /** Each would take many seconds. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH (a)-[r]->(b) RETURN dynmatch.solve(a, b, r.w, {algorithm: 'rw', objective: 'maxPairsMinWeight', repetitions: 1000000})",
        "CALL dynmatch.stream('rw', {relationshipWeightProperty: 'w', objective: 'maxPairsMinWeight', repetitions: 1000000})"
      })
  @Timeout(30)
  void aSolveObeysTermination(String query) {
    db.run(
        "UNWIND range(1, 61) AS i CREATE (n {i: i}) WITH collect(n) AS nodes UNWIND nodes AS a UNWIND nodes AS b WITH a, b WHERE a.i < b.i CREATE (a)-[:E {w: a.i * b.i % 101}]->(b)");
    try (Transaction tx = graph().beginTx()) {
      CompletableFuture<?> call = inThread(() -> in(tx).run(query));
      awaitFrameOf("WeightedWalker");
      tx.terminate();
      assertThatThrownBy(call::join).hasMessageContaining("terminated");
    }
  }

  private static long liveBytes() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static void awaitFrameOf(String className) {
    Cypher.eventually(
        "a call of " + className,
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getClassName().endsWith(className)));
  }
}
