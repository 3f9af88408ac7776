package org.dynmatch.plugin;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;

/** Seeded transactions that create, delete, edit, relabel and roll back on a few nodes. */
public final class RandomWrites {
  public static final Map<String, Object> SCOPE =
      Map.of("relationshipTypes", List.of("E", "F"), "nodeLabels", "In");
  public static final String IN_SCOPE = "type(r) IN ['E', 'F'] AND a:In AND b:In";

  private static final String BOTH = "MATCH (a:N {k: $a}), (b:N {k: $b}) ";
  private static final String ONE = "MATCH (a:N {k: $a})-[r:!IN]-(b) WITH a, r, b LIMIT 1 ";

  private final List<String> queries = new ArrayList<>();
  private final Random random;
  private final int nodes;

  /** With {@code tamper}, users also write the flag itself. */
  public RandomWrites(Random random, int nodes, boolean tamper) {
    this.random = random;
    this.nodes = nodes;
    add(6, BOTH + "CREATE (a)-[:E {w: $a}]->(b)");
    add(1, BOTH + "CREATE (a)-[:F]->(b), (b)-[:E]->(a)");
    add(1, BOTH + "CREATE (a)-[:OTHER]->(b)");
    add(4, ONE + "DELETE r");
    add(2, "MATCH (:N {k: $a})-[r]-() WHERE r.MATCHED DELETE r");
    add(2, ONE + "SET r.w = CASE WHEN $b % 3 > 0 THEN $b END");
    add(1, "MATCH (a:N {k: $a}) SET a.seen = $b");
    add(1, "MATCH (a:N {k: $a}) REMOVE a:In");
    add(3, "MATCH (a:N {k: $a}) SET a:In");
    add(1, "MATCH (a:N {k: $a}) DETACH DELETE a CREATE (:N:In {k: $a})");
    if (tamper) {
      add(1, ONE + "WHERE type(r) <> 'OTHER' SET r.MATCHED = $b % 2 = 0");
      add(1, ONE + "SET r = {}");
    }
  }

  /** The config of a matching that obeys what {@link #withRules} writes. */
  public static Map<String, Object> rules(String objective) {
    Map<String, Object> config = new HashMap<>(SCOPE);
    config.putAll(
        Map.of(
            "objective",
            objective,
            "relationshipWeightProperty",
            "w",
            "capacityProperty",
            "c",
            "pinProperty",
            "pin"));
    return config;
  }

  /** Has the users also change capacities and pins, and weights more often. */
  @CanIgnoreReturnValue
  public RandomWrites withRules() {
    add(4, "MATCH (:N {k: $a})-[r]-() WITH r SKIP $b % 3 LIMIT 1 SET r.w = $b - 20");
    add(3, "MATCH (a:N {k: $a}) SET a.c = $b % 4");
    add(2, "MATCH (:N {k: $a})-[r]-() WITH r SKIP $b % 3 LIMIT 1 SET r.pin = true");
    add(1, "MATCH (:N {k: $a})-[r]-() WHERE r.pin REMOVE r.pin");
    return this;
  }

  /** The config of a matching that obeys what {@link #withLoadRules} writes too. */
  public static Map<String, Object> loadRules(String objective) {
    Map<String, Object> config = rules(objective);
    config.putAll(
        Map.of(
            "groupType",
            "IN",
            "groupCapacityProperty",
            "gc",
            "minimumProperty",
            "min",
            "quotaProperty",
            "q",
            "loadCost",
            1));
    return config;
  }

  /** Has the users also change minimums, kinds, the bounds of groups, and what is in them. */
  @CanIgnoreReturnValue
  public RandomWrites withLoadRules() {
    add(1, "MATCH (a:N {k: $a}) SET a.min = $b % 2");
    add(2, "MATCH (a:N {k: $a}) SET a.q = $b % 3");
    add(
        3,
        "MATCH (a:N {k: $a}), (g:G {k: $b % 6}) OPTIONAL MATCH (a)-[old:IN]->() DELETE old WITH DISTINCT a, g CREATE (a)-[:IN]->(g)");
    add(1, "MATCH (g:G {k: $a % 6}) SET g.gc = $b % 7 + CASE WHEN g.k < 2 THEN 4 ELSE 1 END");
    add(
        1,
        "MATCH (a:G {k: 2 + $a % 4}), (g:G {k: $b % 2}) OPTIONAL MATCH (a)-[old:IN]->() DELETE old WITH DISTINCT a, g CREATE (a)-[:IN]->(g)");
    return this;
  }

  /** Each group has a member that stays, so that the matching always knows of it. */
  public static void createGroups(Cypher db) {
    db.run("UNWIND range(0, 5) AS k CREATE (:G {k: k, gc: 3})<-[:IN]-(:In)-[:E {w: 1}]->(:In)");
  }

  public static void createNodes(Cypher db, int count) {
    db.run("CREATE INDEX IF NOT EXISTS FOR (n:N) ON (n.k)");
    db.run("CALL db.awaitIndexes()");
    db.run("UNWIND range(0, $n - 1) AS k CREATE (:N:In {k: k, c: 1})", Map.of("n", count));
  }

  /** Runs one to four writes, and rolls one transaction in ten back. */
  public void transact(GraphDatabaseService graph) {
    try (Transaction tx = graph.beginTx()) {
      for (int i = random.nextInt(4); i >= 0; i--) {
        tx.execute(nextQuery(), nextParameters()).close();
      }
      if (random.nextInt(10) > 0) {
        tx.commit();
      }
    }
  }

  public String nextQuery() {
    return queries.get(random.nextInt(queries.size()));
  }

  public Map<String, Object> nextParameters() {
    return Map.of("a", random.nextInt(nodes), "b", random.nextInt(nodes));
  }

  private void add(int weight, String query) {
    for (int i = 0; i < weight; i++) {
      queries.add(query);
    }
  }
}
