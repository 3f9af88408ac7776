package example;

import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;

/** Offers proposed rides to their drivers, and books them or rules them out. */
public record Dispatcher(Driver neo4j, int seconds, BiPredicate<String, String> driverAgrees) {
  private static final String OFFER =
      """
      MATCH (d:Driver)-[r:CAN_SERVE]->(ride)
      WHERE r.MATCHED AND r.accepted IS NULL
        AND (r.offeredUntil IS NULL OR r.offeredUntil <= datetime())
      WITH d, r, ride ORDER BY rand() LIMIT 1
      CALL dynmatch.offer(r, $seconds) YIELD offered
      RETURN offered, d.name AS driver, ride.name AS ride""";
  private static final String PAIR =
      "MATCH (:Driver {name: $driver})-[r:CAN_SERVE]->({name: $ride}) ";
  private static final String WAIT =
      "CALL dynmatch.changes('default', $cursor, {states: true, waitSeconds: 1})";

  /** Makes one offer, or waits for a change. Pass "" at first, and then what it returned. */
  public String work(String cursor) {
    for (Record pair : run(OFFER, Map.of("seconds", seconds))) {
      // After a refusal, as when another worker was quicker, it waits for a change.
      if (pair.get("offered").asBoolean()) {
        boolean yes = driverAgrees.test(pair.get("driver").asString(), pair.get("ride").asString());
        String call = yes ? "accept" : "decline";
        for (Record answer :
            run(PAIR + "CALL dynmatch." + call + "(r) YIELD reason RETURN reason", pair.asMap())) {
          System.out.println(
              call + " " + pair.asMap() + ": " + answer.get("reason").asString("done"));
        }
        return cursor;
      }
    }
    List<Record> changes = run(WAIT, Map.of("cursor", cursor));
    return changes.isEmpty() ? cursor : changes.get(changes.size() - 1).get("cursor").asString();
  }

  private List<Record> run(String query, Map<String, Object> parameters) {
    return neo4j.executableQuery(query).withParameters(parameters).execute().records();
  }
}
