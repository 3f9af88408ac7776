package org.dynmatch.tools.benchneo4j;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.dynmatch.tools.embedded.EmbeddedDatabase;
import org.dynmatch.tools.embedded.Links;
import org.dynmatch.tools.embedded.StartCall;
import org.dynmatch.tools.input.GraphFiles;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.Sequence;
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
  private static final int ROUNDS = 5;
  private static final int MOST_IDS = 400_000;
  private static final int BATCH = 10_000;
  private static final Duration QUESTION_INTERVAL = Duration.ofMillis(10);
  private static final String ROWS = "MATCH (a)-[r:LINK]->(b) WITH a, r, b LIMIT $rows ";
  private static final String ONE = "MATCH ()-[r:LINK]->() WHERE elementId(r) = $id ";
  private static final String WHAT_IF = ONE + "CALL dynmatch.whatIf(r) YIELD cost RETURN cost";
  private static final String NEAR =
      "MATCH (car:Car), (ride:Ride) WITH car, ride, point.distance(car.at, ride.at) AS metres WHERE metres < 3000 ";
  private static final Map<String, Object> FLEET =
      Map.of("objective", "minCost", "unmatchedCost", 2000);

  private static final String TITLE = "Questions beside plain Cypher, as medians:";

  /** A database with so many {@link Links}. */
  private record Graph(EmbeddedDatabase database, String name, int size) {
    /** The parameters for questions about different relationships, in random order. */
    List<Map<String, Object>> someIds(long seed) {
      List<Map<String, Object>> ids = new ArrayList<>();
      Random random = new Random(seed);
      database.forEachRow(
          "MATCH ()-[r:LINK]->() RETURN elementId(r) AS id",
          row -> {
            if (random.nextInt(size) < MOST_IDS) {
              ids.add(Map.copyOf(row));
            }
          });
      Collections.shuffle(ids, random);
      return ids;
    }
  }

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
          Graph graph = new Graph(window.database(), group.shape().toString(), size);
          timeSolve(graph, algorithm, size / 10);
          timeSolve(graph, algorithm, size);
          if (algorithm.name().equals("exact")) {
            window.start(setup.call(algorithm));
            List<Map<String, Object>> ids = graph.someIds(setup.seed());
            timeWhatIf(graph, algorithm, ids);
            timeWriters(window, algorithm, ids);
            window.trim();
            window.stop();
          }
        }
      }
    }
    timeFleet(Math.min(2_000, size / 10));
    times.print(TITLE, out);
    writers.print("Throughput kept beside 100 questions a second:", out);
  }

  /** Times {@code solve} and {@code whatIf} on the first possible pairs that a file ever has. */
  void run(Path file, int size, PrintWriter out) throws IOException, InterruptedException {
    for (AlgorithmSpec algorithm : setup.algorithms()) {
      Sequence rows = GraphFiles.read(file, new ReadOptions(), algorithm.goal()).sequence();
      try (EmbeddedDatabase database =
          EmbeddedDatabase.start(size, EmbeddedDatabase.Contents.NONE)) {
        Graph graph = new Graph(database, rows.name(), store(rows, size, database));
        if (size / 10 < graph.size()) {
          timeSolve(graph, algorithm, size / 10);
        }
        timeSolve(graph, algorithm, graph.size());
        if (algorithm.name().equals("exact")) {
          setup.call(algorithm).run(database);
          timeWhatIf(graph, algorithm, graph.someIds(setup.seed()));
        }
      }
    }
    times.print(TITLE, out);
  }

  /** Stores a link for each of the first so many insertions, and returns how many there were. */
  private static int store(Sequence rows, int most, EmbeddedDatabase database) {
    int[] inserts =
        IntStream.range(0, rows.length())
            .filter(i -> rows.kind(i) == Sequence.Kind.INSERT)
            .limit(most)
            .toArray();
    database.run(
        "UNWIND range(0, $nodes - 1) AS key CREATE (:Node {key: key})",
        Map.of("nodes", rows.nodeCount()));
    Links.createIndex(database);
    for (int from = 0; from < inserts.length; from += BATCH) {
      database.run(
          rows.isWeighted() ? Links.CREATE_WEIGHTED : Links.CREATE,
          Map.of(
              "links",
              Arrays.stream(inserts, from, Math.min(inserts.length, from + BATCH))
                  .mapToObj(i -> List.<Number>of(rows.source(i), rows.target(i), rows.weight(i)))
                  .toList()));
    }
    return inserts.length;
  }

  private void timeSolve(Graph graph, AlgorithmSpec algorithm, int rows) {
    Map<String, Object> config = algorithm.settings(setup.seed());
    config.remove(AlgorithmSpec.MAX_COMMIT_MILLIS);
    config.remove("defaultWeight");
    config.put("algorithm", algorithm.name());
    Map<String, Object> parameters = Map.of("rows", rows, "config", config);
    long[] peak = {0};
    compare(
            "solve on %,d rows of %s, %s".formatted(rows, graph.name(), algorithm.typed()),
            "collecting them",
            ROUNDS,
            round -> {
              try (Transaction tx = graph.database().service().beginTx()) {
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
                graph.database().run(ROWS + "RETURN size(collect([a, b, r.weight]))", parameters))
        .set("peak MiB", peak[0] / 1_048_576.0);
  }

  /**
   * A second look at a relationship finds it in the processor's cache, so each call has another.
   */
  private void timeWhatIf(Graph graph, AlgorithmSpec algorithm, List<Map<String, Object>> ids) {
    EmbeddedDatabase database = graph.database();
    compare(
        "whatIf on %,d of %s, %s".formatted(graph.size(), graph.name(), algorithm.typed()),
        "reading one",
        ROUNDS,
        round -> database.run(WHAT_IF, ids.get(2 * round % ids.size())),
        round -> database.run(ONE + "RETURN r.weight", ids.get((2 * round + 1) % ids.size())));
  }

  private void timeWriters(
      GraphWindow window, AlgorithmSpec algorithm, List<Map<String, Object>> ids)
      throws InterruptedException {
    EmbeddedDatabase database = window.database();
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

  /** Runs at least so many rounds, and goes on for twice the time that is to be measured. */
  @CanIgnoreReturnValue
  private Table.Row compare(
      String what,
      String beside,
      int rounds,
      IntConsumer ours,
      IntConsumer plain,
      Runnable tidyUp) {
    List<double[]> nanos = new ArrayList<>();
    long end = System.nanoTime() + 2 * setup.time().toNanos();
    for (int round = 0; round < rounds || System.nanoTime() - end < 0; round++) {
      long start = System.nanoTime();
      ours.accept(round);
      long between = System.nanoTime();
      plain.accept(round);
      nanos.add(new double[] {(double) (between - start), (double) (System.nanoTime() - between)});
      tidyUp.run();
    }
    // The first half warms the compiler up.
    List<double[]> warm = nanos.subList(nanos.size() / 2, nanos.size());
    double own = Statistics.quantile(warm, pair -> pair[0], 0.5);
    double other = Statistics.quantile(warm, pair -> pair[1], 0.5);
    setup.err().printf("%s: %.3f ms beside %.3f ms.%n", what, own / 1e6, other / 1e6).flush();
    return times
        .addRow()
        .set("question", what)
        .set("ms", own / 1e6)
        .set("beside", beside)
        .set("its ms", other / 1e6)
        .set("ratio", Table.fixed(own / other, 2));
  }
}
