package org.dynmatch.tools.benchshapes;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.solver.Deadline;
import org.dynmatch.tools.input.Everyday;
import org.dynmatch.tools.support.Snapshot;
import org.dynmatch.tools.support.Statistics;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.ToolException;

/**
 * Looks for cliffs in the speed of {@code exact}: it compares a larger graph, a restart and the
 * costliest changes of each everyday problem with its first solve.
 */
public final class ShapesBench {
  /** The edges of the usual run. */
  public static final int EDGES = 200_000;

  private static final int LOST_PAIRS = 20;

  /** Of the edges, one in so many gets another weight in a batch. */
  private static final List<Integer> BATCH_SHARES = List.of(2_000, 20);

  /** A node of at least this capacity is a hub. */
  private static final int HUB = 10;

  private record Solve(Matcher matcher, double loadNanos, double searchNanos) {
    double nanos() {
      return loadNanos + searchNanos;
    }
  }

  private record Round(double solveNanos, double restartShare) {}

  private final Everyday shape;
  private final Algorithm exact;
  private final Snapshot graph;
  private final Random random;

  private ShapesBench(Everyday shape, int edges, long seed) {
    this.shape = shape;
    exact = Algorithm.of("exact", Map.of("objective", shape.objective(), "randomSeed", seed));
    graph = shape.graph(edges, seed);
    random = new Random(seed);
  }

  public static void run(int edges, int rounds, long seed, PrintWriter out) {
    List<ShapesBench> benches =
        Arrays.stream(Everyday.values()).map(one -> new ShapesBench(one, edges, seed)).toList();
    // This round is for the compiler.
    benches.forEach(ShapesBench::round);
    Table table = new Table();
    for (ShapesBench bench : benches) {
      bench.describe(table.addRow(), rounds, bench.shape.graph(10 * edges, seed));
    }
    table.print("A first solve, and other work in multiples of it:", out);
  }

  /** The large graph has its one turn amid those of the small one. */
  private void describe(Table.Row row, int count, Snapshot large) {
    List<Round> rounds = new ArrayList<>();
    double largeNanos = 0;
    for (int i = 0; i < count; i++) {
      largeNanos = i == count / 2 ? freshNanos(large) : largeNanos;
      rounds.add(round());
    }
    double fresh = Statistics.quantile(rounds, Round::solveNanos, 0.5);
    try (Matcher matcher = solve(graph.builder(), false).matcher()) {
      List<Double> updates = updates(matcher);
      row.set("shape", shape)
          .set("total", Math.round(matcher.totalWeight()))
          .set("solve ms", fresh / 1e6)
          .set("10x edges", largeNanos / fresh)
          .set("restart", Statistics.quantile(rounds, Round::restartShare, 0.5))
          .set("update ms", Statistics.mean(updates, nanos -> nanos / 1e6))
          .set("worst update", Statistics.quantile(updates, nanos -> nanos / fresh, 1))
          .set("hub", worstHubNanos(matcher) / fresh)
          .set("batch", worstBatchShare(matcher));
    }
  }

  private Round round() {
    Solve first = solve(graph.builder(), false);
    MatcherBuilder stored = graph.builder();
    int[] pairs = pairsOf(first.matcher());
    IntStream.of(pairs).forEach(edge -> stored.addPair(graph.source(edge), graph.target(edge)));
    Solve again = solve(stored, true);
    if (!IntStream.of(pairs).allMatch(edge -> isPair(again.matcher(), edge))) {
      throw new ToolException("A restart moved a pair of %s.", shape);
    }
    return new Round(first.nanos(), again.searchNanos() / first.searchNanos());
  }

  /** Loses some pairs, and regains each. */
  private List<Double> updates(Matcher matcher) {
    List<Double> nanos = new ArrayList<>();
    int[] pairs = pairsOf(matcher);
    for (int i = 0; i < LOST_PAIRS; i++) {
      int edge = pairs[random.nextInt(pairs.length)];
      int u = graph.source(edge);
      int v = graph.target(edge);
      nanos.add(time(matcher, () -> matcher.removeEdge(u, v)));
      nanos.add(time(matcher, () -> matcher.addEdge(u, v, graph.weights()[edge])));
    }
    return nanos;
  }

  /** Halves the largest capacity, doubles it, and puts it back. NaN if there is no hub. */
  private double worstHubNanos(Matcher matcher) {
    int hub =
        IntStream.range(0, graph.nodeCount())
            .boxed()
            .max(Comparator.comparingInt(node -> graph.capacities()[node]))
            .orElseThrow();
    int capacity = graph.capacities()[hub];
    if (capacity < HUB) {
      return Double.NaN;
    }
    double worst = 0;
    for (int next : new int[] {capacity / 2, 2 * capacity, capacity}) {
      worst = Math.max(worst, time(matcher, () -> matcher.setCapacity(hub, next)));
    }
    return worst;
  }

  /** Other weights can make another problem, so each batch is compared with solving its result. */
  private double worstBatchShare(Matcher matcher) {
    double[] weights = graph.weights().clone();
    double worst = 0;
    for (int share : BATCH_SHARES) {
      int[] edges = random.ints(1 + weights.length / share, 0, weights.length).toArray();
      for (int edge : edges) {
        weights[edge] = graph.weights()[random.nextInt(weights.length)];
      }
      Runnable batch =
          () ->
              IntStream.of(edges)
                  .forEach(
                      edge ->
                          matcher.addEdge(graph.source(edge), graph.target(edge), weights[edge]));
      double nanos = time(matcher, batch);
      Snapshot result = new Snapshot(graph.edges(), weights, graph.capacities());
      worst = Math.max(worst, nanos / freshNanos(result));
    }
    return worst;
  }

  private double freshNanos(Snapshot other) {
    return solve(other.builder(), false).nanos();
  }

  private Solve solve(MatcherBuilder builder, boolean resuming) {
    System.gc();
    long start = System.nanoTime();
    MatcherInternals matcher = MatcherInternals.load(builder, exact, false, Deadline.NONE);
    long loaded = System.nanoTime();
    matcher.start(resuming, Deadline.NONE);
    return new Solve(matcher, (double) (loaded - start), (double) (System.nanoTime() - loaded));
  }

  private int[] pairsOf(Matcher matcher) {
    return IntStream.range(0, graph.edges().length).filter(edge -> isPair(matcher, edge)).toArray();
  }

  private boolean isPair(Matcher matcher, int edge) {
    return matcher.isMatched(graph.source(edge), graph.target(edge));
  }

  private static double time(Matcher matcher, Runnable change) {
    long start = System.nanoTime();
    change.run();
    matcher.settle();
    return (double) (System.nanoTime() - start);
  }
}
