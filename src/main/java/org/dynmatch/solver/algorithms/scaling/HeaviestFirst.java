package org.dynmatch.solver.algorithms.scaling;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.dynmatch.solver.engine.WorkMeter;

/**
 * Finds the best matching of a {@link Network} for {@link VertexWeights}, and its prices, with
 * searches that know no gains.
 *
 * <p>The loads that one side can have form a polymatroid, so the greedy rule is optimal: take its
 * vertices from the heaviest down, and fill each by alternating paths. A path ends at room on the
 * other side, or takes the place of a lighter vertex. No vertex of the other side loses a pair by
 * that, so the sides can be served one after the other (Mendelsohn and Dulmage).
 *
 * <p>Where a search fails, no later path can lead through the vertices that it has reached. They
 * are <i>closed</i>, and the weight of its source is what a place among them is worth.
 *
 * <p>It pays where nodes carry the weights, and nearly as many are served as wait. Cost scaling
 * takes several times as long there.
 */
final class HeaviestFirst {
  private static final int CLOSED = Integer.MAX_VALUE;

  private final Network net;
  private final long[] weights;
  private final WorkMeter meter;
  private final long[] price;

  /** For each vertex the number of the last search that reached it, then where that came from. */
  private final int[] visits;

  /** The vertices that the present search has reached on the far side. */
  private final int[] queue;

  private int queued;
  private int search;

  private HeaviestFirst(Network net, long[] weights, WorkMeter meter) {
    this.net = net;
    this.weights = weights;
    this.meter = meter;
    price = weights.clone();
    visits = new int[2 * net.size];
    queue = new int[net.size];
  }

  /**
   * Goes on from the present matching. Returns false if the steps run out, and then leaves some
   * matching within the capacities and the prices as they were.
   */
  static boolean run(Network net, long[] weights, WorkMeter meter, long mostSteps) {
    HeaviestFirst greedy = new HeaviestFirst(net, weights, meter);
    long lastStep = meter.steps() + mostSteps;
    if (!greedy.serve(0, net.lefts, lastStep) || !greedy.serve(net.lefts, net.size, lastStep)) {
      return false;
    }
    System.arraycopy(greedy.price, 0, net.price, 0, net.size);
    return true;
  }

  private boolean serve(int from, int to, long lastStep) {
    int[] order = new int[to - from];
    Arrays.setAll(order, i -> from + i);
    LongArrays.radixSortIndirect(order, weights, 0, order.length, false);
    Arrays.fill(visits, 0);
    for (int i = order.length - 1; i >= 0; i--) {
      int source = order[i];
      while (net.room(source) > 0 && visits[2 * source] != CLOSED) {
        if (meter.steps() > lastStep) {
          return false;
        }
        if (!searchFrom(source)) {
          close(source);
        }
      }
    }
    return true;
  }

  /** Breadth first. Flips a path and returns true, if there is one. */
  private boolean searchFrom(int source) {
    search++;
    queued = 0;
    visit(source, Network.ABSENT);
    if (findsRoomFrom(source)) {
      return true;
    }
    for (int at = 0; at < queued; at++) {
      int full = queue[at];
      for (int arc = net.begin(full, true); arc < net.end(full, true); arc++) {
        int rival = net.head(arc);
        meter.stopsAfter(1);
        if (visit(rival, full)) {
          if (weights[rival] < weights[source]) {
            flipTo(rival, true);
            return true;
          }
          if (findsRoomFrom(rival)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private boolean findsRoomFrom(int vertex) {
    int begin = net.begin(vertex, false);
    int end = net.end(vertex, false);
    meter.stopsAfter(end - begin + 2);
    for (int arc = begin; arc < end; arc++) {
      int far = net.head(arc);
      if (visit(far, vertex)) {
        if (net.room(far) > 0) {
          flipTo(far, false);
          return true;
        }
        queue[queued++] = far;
      }
    }
    return false;
  }

  /** Returns false if this search has been there, or the vertex is closed. */
  private boolean visit(int vertex, int parent) {
    if (visits[2 * vertex] >= search) {
      return false;
    }
    visits[2 * vertex] = search;
    visits[2 * vertex + 1] = parent;
    return true;
  }

  /** A flip moves arcs, so each is looked up again from its parent. */
  private void flipTo(int end, boolean endsMatched) {
    boolean matched = endsMatched;
    for (int vertex = end; visits[2 * vertex + 1] != Network.ABSENT; matched = !matched) {
      int parent = visits[2 * vertex + 1];
      int arc = net.begin(parent, matched);
      while (net.head(arc) != vertex) {
        arc++;
      }
      net.flip(parent, arc);
      vertex = parent;
    }
  }

  private void close(int source) {
    long worth = weights[source];
    close(source, -worth);
    for (int at = 0; at < queued; at++) {
      int full = queue[at];
      close(full, worth);
      for (int arc = net.begin(full, true); arc < net.end(full, true); arc++) {
        close(net.head(arc), -worth);
      }
    }
  }

  private void close(int vertex, long change) {
    if (visits[2 * vertex] != CLOSED) {
      visits[2 * vertex] = CLOSED;
      price[vertex] += change;
    }
  }
}
