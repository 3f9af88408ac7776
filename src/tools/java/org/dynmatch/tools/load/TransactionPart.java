package org.dynmatch.tools.load;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.locks.LockSupport;
import me.tongfei.progressbar.ProgressBar;
import org.dynmatch.tools.embedded.Database;
import org.dynmatch.tools.embedded.Links;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.Progress;
import org.dynmatch.tools.support.Table;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * The memory of one transaction that creates a whole graph, with and without a matching.
 *
 * <p>Two peaks are sampled during the commit: what Neo4j counts against its limits on transaction
 * memory, and the live heap, which also has what nobody counts and the grown matching itself.
 */
final class TransactionPart {
  private static final int PER_QUERY = 10_000;
  private static final Duration TRACKED_PAUSE = Duration.ofMillis(10);
  private static final Duration HEAP_PAUSE = Duration.ofMillis(100);
  private static final String TRACKED =
      "SHOW TRANSACTIONS YIELD estimatedUsedHeapMemory AS bytes RETURN coalesce(max(bytes), 0)";

  private record Peaks(long tracked, long heap, long pairs) {}

  private final Setup setup;
  private final Graph graph;

  TransactionPart(Setup setup, int size) {
    this.setup = setup;
    this.graph = new Graph(setup.firstShape(), size, 0, setup.seed());
  }

  void run(PrintWriter out) throws IOException, InterruptedException {
    Table table =
        new Table(
            "algorithm",
            "pairs",
            "tracked MiB",
            "extra tracked MiB",
            "peak heap MiB",
            "extra heap MiB",
            "extra heap bytes/relationship");
    try (ProgressBar bar =
        Progress.bar("Transaction", 1L + setup.algorithms().size(), setup.err())) {
      Peaks plain = measure(null);
      bar.step();
      table.add(
          "no matching",
          null,
          Meter.mebibytes(plain.tracked()),
          null,
          Meter.mebibytes(plain.heap()),
          null,
          null);
      for (AlgorithmSpec algorithm : setup.algorithms()) {
        Peaks peaks = measure(algorithm);
        bar.step();
        table.add(
            algorithm.typed(),
            peaks.pairs(),
            Meter.mebibytes(peaks.tracked()),
            Meter.mebibytes(peaks.tracked() - plain.tracked()),
            Meter.mebibytes(peaks.heap()),
            Meter.mebibytes(peaks.heap() - plain.heap()),
            (double) (peaks.heap() - plain.heap()) / graph.size());
      }
    }
    out.println(
        "Memory of one transaction of " + Table.fixed(graph.size(), 0) + " relationships:\n");
    table.print(out);
  }

  /** A collection stops the commit, which then gets as long again, so that it ends soon. */
  private static void sampleHeap(LongAccumulator peak) {
    long start = System.nanoTime();
    peak.accumulate(Meter.liveHeap());
    LockSupport.parkNanos(System.nanoTime() - start);
  }

  @SuppressWarnings("try") // The samplers work by being open.
  private Peaks measure(@Nullable AlgorithmSpec algorithm)
      throws IOException, InterruptedException {
    try (Database database = graph.open(0)) {
      if (algorithm != null) {
        setup.call(algorithm).run(database);
      }
      LongAccumulator tracked = new LongAccumulator(Math::max, database.number(TRACKED));
      LongAccumulator heap = new LongAccumulator(Math::max, 0);
      long resting = Meter.restingHeap();
      try (Transaction transaction = database.service().beginTx()) {
        for (int from = 0; from < graph.size(); from += PER_QUERY) {
          long[] edges = graph.edges(from, Math.min(PER_QUERY, graph.size() - from));
          transaction.execute(Links.CREATE, Links.parameters(edges)).close();
        }
        try (Sampler counting =
                new Sampler(TRACKED_PAUSE, () -> tracked.accumulate(database.number(TRACKED)));
            Sampler collecting = new Sampler(HEAP_PAUSE, () -> sampleHeap(heap))) {
          transaction.commit();
          if (algorithm != null) {
            database.await();
          }
        }
      }
      long pairs = database.number("MATCH ()-[r:LINK]->() WHERE r.MATCHED RETURN count(r)");
      return new Peaks(tracked.get(), heap.get() - resting, pairs);
    }
  }
}
