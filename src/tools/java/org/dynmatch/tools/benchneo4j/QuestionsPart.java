package org.dynmatch.tools.benchneo4j;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.dynmatch.tools.embedded.EmbeddedDatabase;
import org.dynmatch.tools.embedded.Links;
import org.dynmatch.tools.embedded.StartCall;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.Sampler;
import org.dynmatch.tools.support.Statistics;
import org.dynmatch.tools.support.Table;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/**
 * What {@code solve} and {@code whatIf} take beside plain Cypher, and what questions cost writers.
 * The two sides of each ratio take turns.
 */
final class QuestionsPart {
  private static final int ROUNDS = 7;
  private static final int QUESTIONS = 2_000;
  private static final Duration QUESTION_INTERVAL = Duration.ofMillis(10);
  private static final String ROWS = "MATCH (a)-[r:LINK]->(b) WITH a, r, b LIMIT $rows ";
  private static final String ONE = "MATCH ()-[r:LINK]->() WHERE elementId(r) = $id ";
  private static final String WHAT_IF = ONE + "CALL dynmatch.whatIf(r) YIELD cost RETURN cost";
  private static final String NEAR =
      "MATCH (car:Car), (ride:Ride) WITH car, ride, point.distance(car.at, ride.at) AS metres WHERE metres < 3000 ";
  private static final Map<String, Object> FLEET =
      Map.of("objective", "minCost", "unmatchedCost", 2000);

  private final Setup setup;
  private final List<Workload> workloads;
  private final Table times = new Table();
  private final Table writers = new Table();

  QuestionsPart(Setup setup, List<Workload> workloads) {
    this.setup = setup;
    this.workloads = workloads;
  }

  void run(int size, PrintWriter out) throws IOException, InterruptedException {
    for (Setup.Group group : setup.groups()) {
      try (GraphWindow window =
          new GraphWindow(
              setup.generate(
                  group, size, Math.max(size / 10, Workload.fewestSpareEdges(workloads))))) {
        for (AlgorithmSpec algorithm : group.algorithms()) {
          timeSolve(window, algorithm, size / 10);
          timeSolve(window, algorithm, size);
          if (algorithm.name().equals("exact")) {
            timeWhatIf(window, algorithm);
          }
        }
      }
    }
    timeFleet(Math.min(2_000, size / 10));
    times.print("Questions beside plain Cypher, as medians:", out);
    writers.print("Throughput kept beside 100 questions a second:", out);
  }

  private void timeSolve(GraphWindow window, AlgorithmSpec algorithm, int rows) {
    Map<String, Object> config = algorithm.settings(setup.seed());
    config.remove(AlgorithmSpec.MAX_COMMIT_MILLIS);
    config.remove("defaultWeight");
    config.put("algorithm", algorithm.name());
    Map<String, Object> parameters = Map.of("rows", rows, "config", config);
    long[] peak = {0};
    compare(
            "solve on %,d rows of %s, %s"
                .formatted(rows, window.graph().shape(), algorithm.typed()),
            "collecting them",
            ROUNDS,
            round -> {
              try (Transaction tx = window.database().service().beginTx()) {
                tx.execute(
                        ROWS + "RETURN dynmatch.solve(a, b, r.weight, $config).matchingSize",
                        parameters)
                    .next();
                peak[0] =
                    ((InternalTransaction) tx)
                        .kernelTransaction()
                        .memoryTracker()
                        .heapHighWaterMark();
              }
            },
            round ->
                window.database().run(ROWS + "RETURN size(collect([a, b, r.weight]))", parameters))
        .set("peak MiB", peak[0] / 1_048_576.0);
  }

  private void timeWhatIf(GraphWindow window, AlgorithmSpec algorithm) throws InterruptedException {
    EmbeddedDatabase database = window.database();
    window.start(setup.call(algorithm));
    List<Map<String, Object>> ids =
        database.run(
            "MATCH ()-[r:LINK]->() RETURN elementId(r) AS id ORDER BY rand() LIMIT "
                + 10 * QUESTIONS);
    // The second read of a relationship finds it in the processor's cache, so the sides get
    // different ones.
    compare(
        "whatIf on %,d of %s, %s"
            .formatted(window.graph().size(), window.graph().shape(), algorithm.typed()),
        "reading one",
        ids.size() / 2,
        round -> database.run(WHAT_IF, ids.get(2 * round)),
        round -> database.run(ONE + "RETURN r.weight", ids.get(2 * round + 1)));
    for (Workload workload : workloads) {
      List<Double> kept = new ArrayList<>();
      int transactions = workload.unit() * Math.max(1, 400 / workload.unit() / workload.batch());
      AtomicInteger asked = new AtomicInteger();
      for (long start = System.nanoTime();
          kept.size() < ROUNDS || System.nanoTime() - start < 2 * setup.time().toNanos(); ) {
        long alone =
            window.run(
                window.prepare(workload, Math.min(transactions, window.mostTransactions(workload))),
                workload.clients(),
                nanos -> {});
        Sampler asker =
            new Sampler(
                QUESTION_INTERVAL,
                () -> database.run(WHAT_IF, ids.get(asked.getAndIncrement() % ids.size())));
        try (asker) {
          kept.add(
              (double) alone
                  / window.run(
                      window.prepare(
                          workload, Math.min(transactions, window.mostTransactions(workload))),
                      workload.clients(),
                      nanos -> {}));
        }
      }
      workload
          .addRow(writers, window, algorithm)
          .set("kept", Table.fixed(Statistics.quantile(kept, ratio -> ratio, 0.5), 2))
          .set("questions", asked.get());
    }
    window.trim();
    window.stop();
  }

  /** Cars and rides lie at random in a town of 30 by 30 km. */
  private void timeFleet(int cars) throws IOException, InterruptedException {
    try (EmbeddedDatabase database =
        EmbeddedDatabase.start(100L * cars, EmbeddedDatabase.Contents.NONE)) {
      database.run(
          "UNWIND range(0, size($xy) - 1, 4) AS i CREATE (:Car {at: point({x: $xy[i], y: $xy[i + 1]})}), (:Ride {at: point({x: $xy[i + 2], y: $xy[i + 3]})})",
          Map.of("xy", new Random(setup.seed()).doubles(4L * cars, 0, 30_000).toArray()));
      compare(
          "solve for %,d cars and as many rides".formatted(cars),
          "storing them and reading flags",
          3,
          round ->
              database.run(
                  NEAR + "RETURN dynmatch.solve(car, ride, metres, $config).pairs",
                  Map.of("config", FLEET)),
          round -> {
            database.run(NEAR + "CREATE (car)-[:LINK {weight: metres}]->(ride)");
            new StartCall("exact", FLEET)
                .with(StartCall.WEIGHT_PROPERTY, Links.WEIGHT)
                .run(database);
            database.run("MATCH (a)-[r:LINK]->(b) WHERE r.MATCHED RETURN a, b");
          },
          () -> {
            database.run("CALL dynmatch.stop()");
            database.run("MATCH ()-[r:LINK]->() DELETE r");
          });
    }
  }

  @CanIgnoreReturnValue
  private Table.Row compare(
      String what, String beside, int rounds, IntConsumer ours, IntConsumer plain) {
    return compare(what, beside, rounds, ours, plain, () -> {});
  }

  @CanIgnoreReturnValue
  private Table.Row compare(
      String what,
      String beside,
      int rounds,
      IntConsumer ours,
      IntConsumer plain,
      Runnable tidyUp) {
    List<double[]> nanos = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      long start = System.nanoTime();
      ours.accept(round);
      long between = System.nanoTime();
      plain.accept(round);
      nanos.add(new double[] {(double) (between - start), (double) (System.nanoTime() - between)});
      tidyUp.run();
    }
    // The first half warms the compiler up.
    List<double[]> warm = nanos.subList(rounds / 2, rounds);
    double own = Statistics.quantile(warm, pair -> pair[0], 0.5);
    double other = Statistics.quantile(warm, pair -> pair[1], 0.5);
    return times
        .addRow()
        .set("question", what)
        .set("ms", own / 1e6)
        .set("beside", beside)
        .set("its ms", other / 1e6)
        .set("ratio", Table.fixed(own / other, 2));
  }
}
