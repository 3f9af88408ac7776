package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import org.dynmatch.procedures.Dynmatch;
import org.junit.jupiter.api.Test;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilders;

class DispatchTest {
  @Test
  void aRideGetsItsDriver() {
    try (Neo4j neo4j =
        Neo4jBuilders.newInProcessBuilder()
            .withDisabledServer()
            .withConfig(GraphDatabaseSettings.udc_enabled, false)
            .withProcedure(Dynmatch.class)
            .withFunction(Dynmatch.class)
            .withAggregationFunction(Dynmatch.class)
            .build()) {
      GraphDatabaseService db = neo4j.defaultDatabaseService();
      db.executeTransactionally("CALL dynmatch.start()");
      db.executeTransactionally("CREATE (:Driver {name: 'Ada'})-[:CAN_SERVE]->(:Ride)");
      db.executeTransactionally("CALL dynmatch.await()");

      Object driver =
          db.executeTransactionally(
              "MATCH (ride:Ride) RETURN dynmatch.mate(ride).name AS driver",
              Map.of(),
              result -> result.next().get("driver"));
      assertEquals("Ada", driver);
    }
  }
}
