package org.dynmatch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.dynmatch.matcher.MatcherContractTest.seeded;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MatcherMemoryTest {
  private static final String ALGORITHMS = "org.dynmatch.matcher.HubTest#algorithms";

  @Test
  void rwAllocatesNothingPerUpdateOnceTheGraphHasGrown() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Churn churn = new Churn(seeded("rw", Map.of()), 5_000, 20_000)) {
      churn.replace(400_000, 1);
      long before = threads.getCurrentThreadAllocatedBytes();
      churn.replace(400_000, 1);
      // One object for every 400 updates would exceed this. A degree can still set a new record.
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(32_000);
    }
  }

  @ParameterizedTest
  @MethodSource(ALGORITHMS)
  void memoryFollowsTheLiveGraph(Algorithm algorithm) {
    try (Churn churn = new Churn(algorithm, 20_000, 100_000)) {
      churn.replace(200_000, 1);
      long steady = churn.matcher.memoryBytes();
      churn.replace(500_000, 500_000);
      assertThat(churn.matcher.memoryBytes()).isCloseTo(steady, withinPercentage(25));
    }
  }

  /** Long, as it needs full collections, and a heap that no other test's leftovers disturb. */
  @Tag("long")
  @ParameterizedTest
  @MethodSource(ALGORITHMS)
  void theEstimateIsCloseToTheHeapInUse(Algorithm algorithm) {
    int edges = 3_000_000;
    long before = heapInUse();
    try (Churn churn = new Churn(algorithm, edges / 5, edges)) {
      churn.replace(edges + edges / 10, 1_000);
      long used = heapInUse() - before - 4L * churn.ends.length;
      assertThat(churn.matcher.memoryBytes()).isCloseTo(used, withinPercentage(20));
    }
  }

  private static long heapInUse() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** A window of random edges, skewed enough for some hubs, that slides on. */
  private static final class Churn implements AutoCloseable {
    private final SplittableRandom random = new SplittableRandom(1);
    private final Matcher matcher;
    private final int nodes;
    private final int[] ends;
    private int oldest;

    Churn(Algorithm algorithm, int nodes, int edges) {
      this.matcher = Matcher.create(algorithm);
      this.nodes = nodes;
      this.ends = new int[2 * edges];
    }

    void replace(int edges, int batch) {
      for (int done = 0; done < edges; done += batch) {
        matcher.begin();
        for (int i = 0; i < batch; i++) {
          matcher.removeEdge(ends[oldest], ends[oldest + 1]);
          ends[oldest] = random.nextInt(nodes);
          ends[oldest + 1] = (int) (nodes * Math.pow(random.nextDouble(), 3));
          matcher.addEdge(ends[oldest], ends[oldest + 1]);
          oldest = (oldest + 2) % ends.length;
        }
        matcher.settle();
        matcher.commit();
      }
    }

    @Override
    public void close() {
      matcher.close();
    }
  }
}
