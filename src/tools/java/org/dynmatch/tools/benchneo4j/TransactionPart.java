package org.dynmatch.tools.benchneo4j;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import me.tongfei.progressbar.ProgressBar;
import org.dynmatch.tools.benchneo4j.Clients.Write;
import org.dynmatch.tools.embedded.EmbeddedDatabase;
import org.dynmatch.tools.embedded.Links;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.Progress;
import org.dynmatch.tools.support.Sampler;
import org.dynmatch.tools.support.Table;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * The memory of one transaction that creates a whole graph, with a weight on each relationship, and
 * of one that deletes it; with and without a matching.
 *
 * <p>Two peaks are sampled during the commit: what Neo4j counts against its limits on transaction
 * memory, and the live heap, which also has what nobody counts and the grown matching itself.
 */
final class TransactionPart {
  private static final int PER_QUERY = 10_000;
  private static final Duration TRACKED_PAUSE = Duration.ofMillis(10);
  private static final Duration HEAP_PAUSE = Duration.ofMillis(100);

  private static final String DELETE = "MATCH ()-[r:LINK]->() DELETE r";
  private static final String TRACKED =
      "SHOW TRANSACTIONS YIELD estimatedUsedHeapMemory AS bytes RETURN coalesce(max(bytes), 0)";

  private record Peaks(String write, long tracked, long heap, long pairs) {}

  private final Setup setup;
  private final GeneratedGraph graph;
  private final Table table = new Table();

  TransactionPart(Setup setup, int size) {
    this.setup = setup;
    this.graph = new GeneratedGraph(setup.firstShape(), size, 0, true, setup.seed());
  }

  void run(PrintWriter out) throws IOException, InterruptedException {
    try (ProgressBar bar =
        Progress.bar("Transaction", 1L + setup.algorithms().size(), setup.err())) {
      List<Peaks> plain = measure(null);
      report("no matching", plain, plain);
      bar.step();
      for (AlgorithmSpec algorithm : setup.algorithms()) {
        report(algorithm.typed(), measure(algorithm), plain);
        bar.step();
      }
    }
    table.print(
        "Memory of one transaction of " + Table.fixed(graph.size(), 0) + " relationships:", out);
  }

  private void report(String algorithm, List<Peaks> measured, List<Peaks> plain) {
    for (int i = 0; i < measured.size(); i++) {
      Peaks peaks = measured.get(i);
      table
          .addRow()
          .set("algorithm", algorithm)
          .set("transaction", peaks.write())
          .set("pairs after", peaks.pairs())
          .set("tracked MiB", Meter.mebibytes(peaks.tracked()))
          .set("extra tracked MiB", Meter.mebibytes(peaks.tracked() - plain.get(i).tracked()))
          .set("peak heap MiB", Meter.mebibytes(peaks.heap()))
          .set("extra heap MiB", Meter.mebibytes(peaks.heap() - plain.get(i).heap()));
    }
  }

  private List<Peaks> measure(@Nullable AlgorithmSpec algorithm)
      throws IOException, InterruptedException {
    try (EmbeddedDatabase database = graph.open(0)) {
      boolean matching = algorithm != null;
      if (algorithm != null) {
        setup.call(algorithm).run(database);
      }
      return List.of(
          commit(database, matching, "create", this::createAll),
          commit(database, matching, "delete", transaction -> transaction.execute(DELETE).close()));
    }
  }

  private void createAll(Transaction transaction) {
    Links.inBatches(
        graph.edges(0, graph.size()),
        PER_QUERY,
        some -> {
          Write write = graph.create(some);
          transaction.execute(write.query(), write.parameters()).close();
        });
  }

  @SuppressWarnings("try") // The samplers work by being open.
  private static Peaks commit(
      EmbeddedDatabase database, boolean matching, String name, Consumer<Transaction> write) {
    LongAccumulator tracked = new LongAccumulator(Math::max, database.number(TRACKED));
    LongAccumulator heap = new LongAccumulator(Math::max, 0);
    long resting = Meter.restingHeap();
    try (Transaction transaction = database.service().beginTx()) {
      write.accept(transaction);
      try (Sampler counting =
              new Sampler(TRACKED_PAUSE, () -> tracked.accumulate(database.number(TRACKED)));
          Sampler collecting = new Sampler(HEAP_PAUSE, () -> sampleHeap(heap))) {
        transaction.commit();
        if (matching) {
          database.await();
        }
      }
    }
    long pairs = database.number("MATCH ()-[r:LINK]->() WHERE r.MATCHED RETURN count(r)");
    return new Peaks(name, tracked.get(), heap.get() - resting, pairs);
  }

  /** A collection stops the commit, which then gets as long again, so that it ends soon. */
  private static void sampleHeap(LongAccumulator peak) {
    long start = System.nanoTime();
    peak.accumulate(Meter.liveHeap());
    LockSupport.parkNanos(System.nanoTime() - start);
  }
}
