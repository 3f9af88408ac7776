package org.dynmatch.tools.benchneo4j.dispatch;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.dynmatch.tools.embedded.EmbeddedDatabase;
import org.dynmatch.tools.support.Statistics;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.ToolException;

/** What open offers cost a small commit, and how soon they run out. */
public final class OffersPart {
  private static final int ROUNDS = 8;
  private static final int BATCH = 1_000;
  private static final int COMMITS = 2_000;
  private static final int EXPIRIES_A_SECOND = 1_000;
  private static final String ARRIVE =
      "CREATE (ride:Extra) WITH ride UNWIND $cars AS id MATCH (car:Car {id: id}) CREATE (car)-[:LINK {weight: 1 + id % 90}]->(ride) RETURN DISTINCT elementId(ride) AS id";
  private static final String LEAVE = "MATCH (ride) WHERE elementId(ride) = $id DETACH DELETE ride";

  private final EmbeddedDatabase database;
  private final int cars;
  private final Random random;

  private OffersPart(EmbeddedDatabase database, int cars, long seed) {
    this.database = database;
    this.cars = cars;
    random = new Random(seed);
  }

  /** Each car has two relationships, and all cars but an eleventh get an offer. */
  public static void run(int relationships, long seed, PrintWriter out)
      throws IOException, InterruptedException {
    try (EmbeddedDatabase database =
        EmbeddedDatabase.start(relationships, EmbeddedDatabase.Contents.NONE)) {
      OffersPart part = new OffersPart(database, relationships / 2, seed);
      part.build();
      Table table = new Table();
      Table.Row row = table.addRow();
      part.timeCommits(row);
      part.timeExpiry(row);
      table.print("Small commits without and with open offers, and offers that run out:", out);
    }
  }

  private void build() {
    database.run("CREATE INDEX FOR (car:Car) ON car.id");
    database.run("CALL db.awaitIndexes()");
    forAllCars("CREATE (:Car {id: id})-[:LINK {weight: 10 + id % 40}]->()");
    forAllCars(
        "MATCH (:Car {id: id})-[r WHERE r.weight < 60]->(ride) MATCH (next:Car {id: (id + 1) % $cars}) CREATE (next)-[:LINK {weight: 60 + id % 30}]->(ride)");
    database.run(
        "CALL dynmatch.start('exact', {relationshipWeightProperty: 'weight', objective: 'minCost', unmatchedCost: 50, pinProperty: 'accepted', offerProperty: 'until'})");
  }

  /** Runs clauses for each {@code id} of a car, in batches, and counts their rows. */
  @CanIgnoreReturnValue
  private long forAllCars(String clauses) {
    long rows = 0;
    for (int from = 0; from < cars; from += BATCH) {
      rows +=
          EmbeddedDatabase.number(
              database
                  .run(
                      "UNWIND range($from, $to) AS id " + clauses + " RETURN count(*) AS rows",
                      Map.of("from", from, "to", Math.min(from + BATCH, cars) - 1, "cars", cars))
                  .get(0),
              "rows");
    }
    return rows;
  }

  private void timeCommits(Table.Row row) {
    List<double[]> millis = new ArrayList<>();
    long offers = 0;
    for (int round = 0; round < ROUNDS; round++) {
      double without = medianCommitMillis();
      offers =
          forAllCars(
              "MATCH (:Car {id: id})-[r]->() WHERE r.MATCHED AND id % 11 > 0 CALL dynmatch.offer(r, 3600) YIELD offered WHERE offered");
      database.await();
      millis.add(new double[] {without, medianCommitMillis()});
      if (round < ROUNDS - 1) {
        forAllCars("MATCH (:Car {id: id})-[r]->() REMOVE r.until");
        database.await();
      }
    }
    // The first round warms the compiler up.
    List<double[]> warm = millis.subList(1, ROUNDS);
    row.set("offers", offers)
        .set("commit ms", Statistics.quantile(warm, pair -> pair[0], 0.5))
        .set("with offers", Statistics.quantile(warm, pair -> pair[1], 0.5))
        .set("ratio", Table.fixed(Statistics.quantile(warm, pair -> pair[1] / pair[0], 0.5), 2));
  }

  /** A ride arrives with three candidates, and leaves again. */
  private double medianCommitMillis() {
    List<Double> millis = new ArrayList<>();
    for (int i = 0; i < Math.min(COMMITS, cars / 10); i++) {
      Map<String, Object> candidates = Map.of("cars", random.ints(3, 0, cars).toArray());
      long start = System.nanoTime();
      database.run(LEAVE, database.run(ARRIVE, candidates).get(0));
      millis.add((System.nanoTime() - start) / 2e6);
    }
    return Statistics.quantile(millis, value -> value, 0.5);
  }

  /** Shortens a tenth of the offers, and sees when the feed tells that each pair is open again. */
  private void timeExpiry(Table.Row row) {
    Map<String, Object> last =
        database.run("CALL dynmatch.changes('default', '', {states: true})").get(0);
    Map<Object, Long> due = new HashMap<>();
    database
        .run(
            """
        MATCH ()-[r]->() WHERE r.until IS NOT NULL WITH r LIMIT $count WITH collect(r) AS held
        UNWIND range(0, size(held) - 1) AS i WITH held[i] AS r, i
        SET r.until = datetime() + duration({milliseconds: 3000 + i * 1000 / $rate})
        RETURN elementId(r) AS id, r.until.epochMillis AS due""",
            Map.of("count", cars / 10, "rate", EXPIRIES_A_SECOND))
        .forEach(offer -> due.put(offer.get("id"), EmbeddedDatabase.number(offer, "due")));
    List<Long> late = new ArrayList<>();
    while (!due.isEmpty()) {
      List<Map<String, Object>> changes =
          database.run(
              "CALL dynmatch.changes('default', $cursor, {states: true, waitSeconds: 30})", last);
      if (changes.isEmpty()) {
        throw new ToolException("%,d offers did not run out.", due.size());
      }
      for (Map<String, Object> change : changes) {
        Long time =
            "offered".equals(change.get("state")) ? null : due.remove(change.get("relationshipId"));
        if (time != null) {
          late.add(System.currentTimeMillis() - time);
        }
        last = change;
      }
    }
    row.set("ran out", late.size())
        .set("median ms late", Statistics.quantile(late, value -> value, 0.5))
        .set("latest", Statistics.quantile(late, value -> value, 1));
  }
}
