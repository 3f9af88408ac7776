package org.dynmatch.tools.reference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.tools.support.Snapshot;

/**
 * Turns any objective into the greatest total of positive gains, in numbers that JGraphT can take.
 *
 * <p>Its solvers compare sums of doubles with a fixed tolerance, and can loop for ever once
 * rounding errors exceed that. They also treat about 10^9 as infinite. So each gain is a whole
 * number of few enough bits, times a power of two that keeps it well between those two bounds. Sums
 * are then exact.
 */
final class ReferenceGains {
  private static final int MOST_BITS = 45;
  private static final int LARGEST_EXPONENT = 24;

  private ReferenceGains() {}

  /** Returns a gain for each edge: 0 if it is never a pair, and otherwise above 0. */
  static double[] of(Snapshot graph, Objective objective, double unmatchedCost) {
    IntToDoubleFunction worth = e -> 2 * unmatchedCost + objective.sign() * graph.weights()[e];
    int[] usable =
        IntStream.range(0, graph.edges().length)
            .filter(e -> graph.capacities()[graph.source(e)] > 0)
            .filter(e -> graph.capacities()[graph.target(e)] > 0)
            .filter(e -> objective.putsPairsFirst() || worth.applyAsDouble(e) > 0)
            .toArray();
    double[] values = IntStream.of(usable).mapToDouble(worth).toArray();
    double least = objective.putsPairsFirst() ? Arrays.stream(values).min().orElse(0) : 0;
    double range = Arrays.stream(values).max().orElse(0) - least;
    long mostPairs = objective.putsPairsFirst() ? mostPairs(graph, usable) : 0;
    double steps = Math.scalb(1.0, MOST_BITS) / (mostPairs + 1);
    boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
    double step = range == 0 || (whole && range <= steps) ? 1 : range / steps;
    // One more pair must outweigh all that the others could lose for it.
    double bonus = objective.putsPairsFirst() ? mostPairs * Math.rint(range / step) + 1 : 0;
    int excess = Math.max(0, Math.getExponent(bonus + range / step) - LARGEST_EXPONENT);
    double[] gains = new double[graph.edges().length];
    for (int i = 0; i < usable.length; i++) {
      gains[usable[i]] =
          Math.scalb(Math.max(1, bonus + Math.rint((values[i] - least) / step)), -excess);
    }
    return gains;
  }

  /** Returns each node's capacity, or its number of edges with a gain if that is less. */
  static int[] room(Snapshot graph, double[] gains) {
    BitSet gainful = new BitSet();
    IntStream.range(0, gains.length).filter(e -> gains[e] > 0).forEach(gainful::set);
    return room(graph, gainful);
  }

  private static int[] room(Snapshot graph, BitSet edges) {
    int[] room = graph.degrees(edges);
    Arrays.setAll(room, node -> Math.min(room[node], graph.capacities()[node]));
    return room;
  }

  private static long mostPairs(Snapshot graph, int[] usable) {
    BitSet edges = new BitSet();
    IntStream.of(usable).forEach(edges::set);
    return Arrays.stream(room(graph, edges)).asLongStream().sum() / 2;
  }
}
