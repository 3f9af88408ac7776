package org.dynmatch.tools.bench;

import static org.dynmatch.tools.support.Statistics.geometricMean;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.tools.bench.Measurement.Detail;
import org.dynmatch.tools.bench.Measurement.Timing;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Statistics;

/** Measures a matcher. Its creation and the upkeep of its graph are part of the time. */
record DynamicAlgorithm(AlgorithmSpec spec) implements Contender {
  /** A repetition of a short sequence plays it again and again for this long. */
  private static final long SHORTEST_REPETITION_NANOS = 20_000_000;

  private static final long LONGEST_BATCH_NANOS = 86_400_000_000_000L;

  private record Repetition(
      int size, double weight, double nanosPerUpdate, double flipsPerUpdate) {}

  @Override
  public String label() {
    return spec.typed();
  }

  @Override
  public Goal goal() {
    return spec.goal();
  }

  @Override
  public void warmUp(Sequence sequence, Plan plan, long nanos) {
    long start = System.nanoTime();
    for (long seed = 0; System.nanoTime() - start < nanos; seed++) {
      try (Replay replay = new Replay(sequence, plan.batch(), spec.algorithm(seed))) {
        while (!replay.isDone() && System.nanoTime() - start < nanos) {
          replay.playSome();
        }
      }
    }
  }

  @Override
  public Measurement measure(Sequence sequence, Plan plan) {
    List<Repetition> all = new ArrayList<>();
    long start = System.nanoTime();
    while (plan.repeats(all.size(), System.nanoTime() - start)) {
      all.add(repetition(sequence, plan.batch(), spec.algorithm(plan.seed() + all.size())));
    }
    return new Measurement(
        geometricMean(all, Repetition::size),
        Statistics.mean(all, Repetition::weight),
        geometricMean(all, Repetition::nanosPerUpdate),
        geometricMean(all, Repetition::flipsPerUpdate),
        detail(sequence, plan),
        all.size(),
        Timing.FULL);
  }

  private static Repetition repetition(Sequence sequence, int batch, Algorithm algorithm) {
    long start = System.nanoTime();
    for (double updates = sequence.length(); ; updates += sequence.length()) {
      try (Replay replay = new Replay(sequence, batch, algorithm)) {
        while (!replay.isDone()) {
          replay.playSome();
        }
        long nanos = System.nanoTime() - start;
        if (nanos >= SHORTEST_REPETITION_NANOS) {
          return new Repetition(
              replay.size(),
              replay.weight(),
              nanos / updates,
              (double) replay.flips() / sequence.length());
        }
      }
    }
  }

  /** Reading the clock costs as much as a cheap update, so single batches are timed apart. */
  private Detail detail(Sequence sequence, Plan plan) {
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Histogram nanos = new Histogram(LONGEST_BATCH_NANOS, 3);
    System.gc();
    try (Replay replay = new Replay(sequence, plan.batch(), spec.algorithm(plan.seed()))) {
      int half = plan.end(plan.batches(sequence.length()) / 2, sequence.length());
      long bytesAtStart = thread.getCurrentThreadAllocatedBytes();
      timeBatches(replay, half, nanos);
      long bytesAtHalf = thread.getCurrentThreadAllocatedBytes();
      timeBatches(replay, sequence.length(), nanos);
      double bytes = (double) thread.getCurrentThreadAllocatedBytes();
      replay.check();
      return Detail.of(
          nanos,
          (bytes - bytesAtStart) / sequence.length(),
          (bytes - bytesAtHalf) / (sequence.length() - half));
    }
  }

  private static void timeBatches(Replay replay, int end, Histogram nanos) {
    while (replay.played() < end) {
      long start = System.nanoTime();
      replay.playBatch();
      nanos.recordValue(System.nanoTime() - start);
    }
  }
}
