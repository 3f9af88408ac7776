package org.dynmatch.solver.algorithms.scaling;

import java.util.Arrays;
import org.dynmatch.solver.engine.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * A weight for each vertex of a {@link Network}, such that each arc is worth about the sum of its
 * two. There are such weights where it matters far more who is served than by whom, as in "longest
 * waiting first".
 *
 * @param weights not negative; each holds half the constant of a pair
 * @param misfit the most by which an arc's worth differs from that sum
 */
@SuppressWarnings("ArrayRecordComponent")
record VertexWeights(long[] weights, long misfit) {
  private static final long UNKNOWN = Long.MIN_VALUE;

  /** Weights add up along chains. Beyond this they could be mistaken for the constant. */
  private static final long FARTHEST = 1L << 54;

  /** The spread of the gains is judged by so many arcs. */
  private static final int SAMPLE = 512;

  /** A misfit of more than this fraction of the spread would spare less than one phase. */
  private static final int MISFIT_SHARE = 8;

  /**
   * Fits the weights along a spanning forest. Returns null if the other arcs disagree too much,
   * which for most graphs shows at the first few cycles.
   */
  static @Nullable VertexWeights fit(Network net, long constant, WorkMeter meter) {
    long tolerance = spread(net) / MISFIT_SHARE;
    long[] weights = new long[net.size];
    Arrays.fill(weights, UNKNOWN);
    int[] order = new int[net.size];
    int reached = 0;
    for (int root = 0; root < net.size; root++) {
      if (weights[root] != UNKNOWN) {
        continue;
      }
      int first = reached;
      order[reached++] = root;
      weights[root] = 0;
      for (int at = first; at < reached; at++) {
        int vertex = order[at];
        meter.stopsAfter(net.end(vertex, false) - net.begin(vertex, true));
        for (int arc = net.begin(vertex, true); arc < net.end(vertex, false); arc++) {
          int far = net.head(arc);
          long rest = net.gain(arc) - weights[vertex];
          if (weights[far] == UNKNOWN) {
            weights[far] = rest;
            order[reached++] = far;
          }
          if (Math.abs(rest - weights[far]) > tolerance || Math.abs(rest) > FARTHEST) {
            return null;
          }
        }
      }
      lift(net, weights, order, first, reached, constant);
    }
    long misfit = misfit(net, weights, constant);
    return misfit <= tolerance ? new VertexWeights(weights, misfit) : null;
  }

  /** The range of the gains, less the lowest and the highest tenth. */
  private static long spread(Network net) {
    long[] sample = new long[SAMPLE];
    Arrays.setAll(sample, i -> net.gain((int) ((long) i * net.arcCount() / SAMPLE)));
    Arrays.sort(sample);
    return sample[SAMPLE - 1 - SAMPLE / 10] - sample[SAMPLE / 10];
  }

  /**
   * One side of a component can give any amount to the other. This gives the left side just enough
   * to have no negative weight, and adds the constant.
   */
  private static void lift(
      Network net, long[] weights, int[] order, int from, int to, long constant) {
    long lightest = FARTHEST;
    for (int at = from; at < to; at++) {
      lightest = order[at] < net.lefts ? Math.min(lightest, weights[order[at]]) : lightest;
    }
    for (int at = from; at < to; at++) {
      int vertex = order[at];
      long shift = vertex < net.lefts ? -lightest : lightest;
      weights[vertex] = Math.max(0, weights[vertex] + shift + constant / 2);
    }
  }

  private static long misfit(Network net, long[] weights, long constant) {
    long misfit = 0;
    for (int vertex = 0; vertex < net.lefts; vertex++) {
      for (int arc = net.begin(vertex, true); arc < net.end(vertex, false); arc++) {
        long sum = weights[vertex] + weights[net.head(arc)];
        misfit = Math.max(misfit, Math.abs(constant + net.gain(arc) - sum));
      }
    }
    return misfit;
  }
}
