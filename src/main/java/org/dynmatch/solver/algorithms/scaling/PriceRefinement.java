package org.dynmatch.solver.algorithms.scaling;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.objective.Gains;

/**
 * Finds prices that prove the matching of a {@link Network} optimal, if it is, beginning from any
 * prices. That is a problem of shortest paths, solved by the Bellman-Ford method with Tarjan's
 * subtree disassembly, which notices a negative cycle as soon as it closes.
 *
 * <p>The first pass lowers left prices and raises right ones as far as needed, and the second does
 * the reverse.
 */
final class PriceRefinement {
  private static final int DETACHED = -1;

  /** No optimal matching needs a price beyond this, and sums of such prices do not overflow. */
  private static final long FARTHEST = 2 * Gains.PAIR;

  private final Network net;
  private final WorkMeter meter;
  private final long constant;
  private final long[] price;
  private final VertexQueue queue;

  // The tree of shortest paths, as a ring in preorder. Its root is the number after the last
  // vertex.
  private final int[] next;
  private final int[] previous;
  private final int[] depth;

  private PriceRefinement(Network net, long constant, long[] price, WorkMeter meter) {
    this.net = net;
    this.constant = constant;
    this.price = price;
    this.meter = meter;
    queue = new VertexQueue(net.size);
    next = new int[net.size + 1];
    previous = new int[net.size + 1];
    depth = new int[net.size + 1];
  }

  /** Corrects these prices in place, and returns whether that succeeded within so many steps. */
  static boolean run(Network net, long constant, long[] price, WorkMeter meter, long mostSteps) {
    PriceRefinement refinement = new PriceRefinement(net, constant, price, meter);
    long lastStep = meter.steps() + mostSteps;
    return refinement.pass(true, lastStep)
        && refinement.pass(false, lastStep)
        && IntStream.range(0, net.size)
            .allMatch(vertex -> price[vertex] == 0 || (price[vertex] > 0 && net.room(vertex) == 0));
  }

  private boolean pass(boolean leftFalls, long lastStep) {
    for (int vertex = 0; vertex <= net.size; vertex++) {
      next[vertex] = vertex == net.size ? 0 : vertex + 1;
      previous[vertex] = vertex == 0 ? net.size : vertex - 1;
      depth[vertex] = vertex == net.size ? 0 : 1;
    }
    for (int vertex = 0; vertex < net.size; vertex++) {
      boolean falls = (vertex < net.lefts) == leftFalls;
      price[vertex] =
          !falls
              ? Math.max(0, price[vertex])
              : net.room(vertex) > 0 ? Math.min(0, price[vertex]) : price[vertex];
    }
    // The worst violations go first, and each batch is followed through. Else a region of ties
    // would be flooded once for each of its sources.
    long[] sources = violators(leftFalls);
    for (int taken = 0; taken < sources.length; ) {
      for (int end = (int) Math.min(sources.length, 8L * taken + 1); taken < end; taken++) {
        queue.add((int) sources[sources.length - 1 - taken]);
      }
      while (!queue.isEmpty()) {
        int vertex = queue.poll();
        if (depth[vertex] != DETACHED
            && (meter.steps() > lastStep || !scan(vertex, (vertex < net.lefts) == leftFalls))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * The vertices with an arc of negative slack, each below the size of its worst, in rising order.
   */
  private long[] violators(boolean leftFalls) {
    LongArrayList found = new LongArrayList();
    for (int vertex = 0; vertex < net.size; vertex++) {
      boolean falls = (vertex < net.lefts) == leftFalls;
      long worst = 0;
      meter.stopsAfter(net.end(vertex, !falls) - net.begin(vertex, !falls));
      for (int arc = net.begin(vertex, !falls); arc < net.end(vertex, !falls); arc++) {
        long slack = price[vertex] + price[net.head(arc)] - constant - net.gain(arc);
        worst = Math.max(worst, falls ? -slack : slack);
      }
      if (worst > 0) {
        found.add((long) Float.floatToRawIntBits((float) worst) << Integer.SIZE | vertex);
      }
    }
    long[] sorted = found.toLongArray();
    Arrays.sort(sorted);
    return sorted;
  }

  /**
   * A falling price raises the other ends of unmatched arcs, and a rising one lowers those of
   * matched arcs. Returns false at a negative cycle.
   */
  private boolean scan(int vertex, boolean falls) {
    int begin = net.begin(vertex, !falls);
    int end = net.end(vertex, !falls);
    meter.stopsAfter(end - begin + 2);
    for (int arc = begin; arc < end; arc++) {
      int far = net.head(arc);
      long tight = constant + net.gain(arc) - price[vertex];
      if (falls ? tight > price[far] : tight < price[far]) {
        if (Math.abs(tight) > FARTHEST || !detach(far, vertex)) {
          return false;
        }
        price[far] = tight;
        depth[far] = depth[vertex] + 1;
        next[far] = next[vertex];
        previous[next[vertex]] = far;
        next[vertex] = far;
        previous[far] = vertex;
        queue.add(far);
      }
    }
    return true;
  }

  /**
   * Takes a vertex out of the tree with all below it, whose prices will change too. Returns false
   * if its new parent is among them.
   */
  private boolean detach(int top, int parent) {
    if (depth[top] == DETACHED) {
      return true;
    }
    int after = next[top];
    for (; depth[after] > depth[top]; after = next[after]) {
      if (after == parent) {
        return false;
      }
      depth[after] = DETACHED;
    }
    next[previous[top]] = after;
    previous[after] = previous[top];
    return true;
  }
}
