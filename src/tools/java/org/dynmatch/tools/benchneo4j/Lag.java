package org.dynmatch.tools.benchneo4j;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.LongAccumulator;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.dynmatch.tools.benchneo4j.Clients.Write;
import org.dynmatch.tools.embedded.EmbeddedDatabase;
import org.dynmatch.tools.support.Sampler;

/**
 * How far the flags fall behind while clients write without a break. The lag at a moment is the
 * time that {@code dynmatch.await} then takes.
 */
record Lag(double medianMillis, double p99Millis, long largestBacklog) {
  private static final Duration PAUSE = Duration.ofMillis(10);

  @SuppressWarnings("try") // The samplers work by being open.
  static Lag measure(GraphWindow window, Workload workload, int transactions)
      throws InterruptedException {
    EmbeddedDatabase database = window.database();
    Histogram lag = new ConcurrentHistogram(3);
    LongAccumulator backlog = new LongAccumulator(Math::max, database.status("pendingUpdates"));
    Runnable timeAwait =
        () -> {
          long start = System.nanoTime();
          database.await();
          // One long wait also stands for the samples that could not be taken meanwhile.
          lag.recordValueWithExpectedInterval(System.nanoTime() - start, PAUSE.toNanos());
        };
    for (int left = transactions; left > 0; ) {
      List<Write> writes =
          window.prepare(workload, Math.min(left, window.mostTransactions(workload)));
      try (Sampler awaiting = new Sampler(PAUSE, timeAwait);
          Sampler polling =
              new Sampler(PAUSE, () -> backlog.accumulate(database.status("pendingUpdates")))) {
        window.run(writes, workload.clients(), nanos -> {});
      }
      left -= writes.size();
    }
    return new Lag(
        lag.getValueAtPercentile(50) / 1e6, lag.getValueAtPercentile(99) / 1e6, backlog.get());
  }
}
