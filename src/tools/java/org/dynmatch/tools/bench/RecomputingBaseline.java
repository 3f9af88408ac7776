package org.dynmatch.tools.bench;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.dynmatch.tools.bench.Measurement.Detail;
import org.dynmatch.tools.bench.Measurement.Timing;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.reference.ReferenceOptimum;
import org.dynmatch.tools.reference.ReferenceProblem;
import org.dynmatch.tools.reference.ReferenceSolver;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Snapshot;

/**
 * Measures the baseline that keeps the graph and solves it afresh after every batch.
 *
 * <p>That can take hours. So the batches are cut into as many equal stretches as time allows, and
 * the batch in the middle of each stands for it.
 */
record RecomputingBaseline(String label, Solver solver, Goal goal) implements Contender {
  private static final long BUDGET_NANOS = 2_000_000_000;
  private static final int FEWEST_SAMPLES = 6;

  private record Solution(LongSet pairs, double weight, long nanos) {
    long pairsNotIn(Solution other) {
      return pairs.longStream().filter(pair -> !other.pairs().contains(pair)).count();
    }
  }

  @Override
  public void warmUp(Sequence sequence, Plan plan, long nanos) {
    long start = System.nanoTime();
    solver.keepGraph(sequence);
    for (int part = 16; System.nanoTime() - start < nanos; part = Math.max(1, part / 2)) {
      solve(sequence, sequence.length() / part);
    }
  }

  @Override
  public Measurement measure(Sequence sequence, Plan plan) {
    int updates = sequence.length();
    long start = System.nanoTime();
    solver.keepGraph(sequence);
    long upkeep = System.nanoTime() - start;
    Solution last = solve(sequence, updates);
    long affordable = BUDGET_NANOS / (System.nanoTime() - start - upkeep);
    int batches = plan.batches(updates);
    int samples =
        (int)
            Math.min(
                batches, Math.max(FEWEST_SAMPLES, affordable) * Math.max(1, plan.repetitions()));

    Histogram times = new Histogram(3);
    double nanos = 0;
    double flips = 0;
    Solution previous = solve(sequence, 0);
    for (int i = 0; i < samples; i++) {
      int before = (int) ((i + 0.5) * batches / samples);
      Solution next = solve(sequence, plan.end(before + 1, updates));
      times.recordValue(next.nanos());
      nanos += next.nanos();
      flips += previous.pairsNotIn(next) + next.pairsNotIn(previous);
      previous = next;
    }
    double scale = (double) batches / samples;
    return new Measurement(
        last.pairs().size(),
        goal.isWeighted() ? last.weight() : Double.NaN,
        (upkeep + nanos * scale) / updates,
        samples < batches ? Double.NaN : flips / updates,
        Detail.of(times, Double.NaN, Double.NaN),
        1,
        samples < batches ? Timing.SAMPLED : Timing.FULL);
  }

  private Solution solve(Sequence sequence, int updates) {
    ReferenceProblem problem = new ReferenceProblem(sequence.after(updates), goal);
    if (solver == Solver.STATIC || problem.isPlain()) {
      return solve(problem);
    }
    // A solve that does not end fails this JVM's job, and so ends with it.
    return ReferenceSolver.withDeepStack(() -> solve(problem), ReferenceOptimum.TIME_LIMIT);
  }

  private Solution solve(ReferenceProblem problem) {
    Supplier<IntPredicate> loaded = solver.load(problem);
    long start = System.nanoTime();
    IntPredicate isPair = loaded.get();
    long nanos = System.nanoTime() - start;
    Snapshot graph = problem.graph();
    int[] pairs = IntStream.range(0, graph.edges().length).filter(isPair).toArray();
    return new Solution(
        LongOpenHashSet.toSet(IntStream.of(pairs).mapToLong(e -> graph.edges()[e])),
        IntStream.of(pairs).mapToDouble(e -> graph.weights()[e]).sum(),
        nanos);
  }
}
