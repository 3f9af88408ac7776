package org.dynmatch.solver.algorithms.scaling;

import static org.dynmatch.solver.algorithms.scaling.Network.ABSENT;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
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
 * <p>As room gets scarce, each search would cross much of the graph. So now and then a forest is
 * grown backward from all room, and a search that touches an unused tree follows it to its root.
 *
 * <p>It pays where nodes carry the weights, and nearly as many are served as wait. Cost scaling
 * takes several times as long there.
 */
final class HeaviestFirst {
  private static final int CLOSED = Integer.MAX_VALUE;

  // Positions within a vertex's record, after the number of the last search that reached it.
  private static final int PARENT = 1;
  private static final int ONWARD = 2;
  private static final int ROOT = 3;

  private final Network net;
  private final long[] weights;
  private final WorkMeter meter;
  private final long[] price;

  /**
   * For each vertex its last search and where that came from, then its next vertex in the forest
   * and its root there. A tree is used up once its root has no root.
   */
  private final int[] records;

  /** The vertices that the present search has reached on the far side. */
  private final int[] queue;

  private int queued;
  private int search;

  private HeaviestFirst(Network net, long[] weights, WorkMeter meter) {
    this.net = net;
    this.weights = weights;
    this.meter = meter;
    price = weights.clone();
    records = new int[4 * net.size];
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
    int[] order = IntStream.range(from, to).toArray();
    LongArrays.radixSortIndirect(order, weights, 0, order.length, false);
    Arrays.fill(records, ABSENT);
    long nextForest = meter.steps() + net.arcCount();
    for (int i = order.length - 1; i >= 0; i--) {
      int source = order[i];
      while (net.room(source) > 0 && records[4 * source] != CLOSED) {
        if (meter.steps() > lastStep) {
          return false;
        }
        if (meter.steps() > nextForest) {
          growForest(source < net.lefts);
          nextForest = meter.steps() + net.arcCount();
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
    visit(source, ABSENT);
    if (findsRoomFrom(source)) {
      return true;
    }
    for (int at = 0; at < queued; at++) {
      int full = queue[at];
      for (int arc = net.begin(full, true); arc < net.end(full, true); arc++) {
        int rival = net.head(arc);
        meter.stopsAfter(1);
        if (visit(rival, full)) {
          if (weights[rival] < weights[source] && !isInUnusedTree(rival)) {
            flipBack(rival, true);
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

  /** For a vertex on the side of the source. */
  private boolean findsRoomFrom(int near) {
    if (isInUnusedTree(near)) {
      flipToRoot(near, false);
      flipBack(near, true);
      return true;
    }
    int begin = net.begin(near, false);
    int end = net.end(near, false);
    meter.stopsAfter(end - begin + 2);
    for (int arc = begin; arc < end; arc++) {
      int far = net.head(arc);
      if (visit(far, near)) {
        if (isInUnusedTree(far)) {
          flipToRoot(far, true);
        } else if (net.room(far) == 0) {
          queue[queued++] = far;
          continue;
        }
        flipBack(far, false);
        return true;
      }
    }
    return false;
  }

  /** Returns false if this search has been there, or the vertex is closed. */
  private boolean visit(int reached, int parent) {
    if (records[4 * reached] >= search) {
      return false;
    }
    records[4 * reached] = search;
    records[4 * reached + PARENT] = parent;
    return true;
  }

  /** No path has passed through such a tree, so all its own are still alternating. */
  private boolean isInUnusedTree(int vertex) {
    int root = records[4 * vertex + ROOT];
    return root != ABSENT && records[4 * root + ROOT] != ABSENT;
  }

  private void growForest(boolean servesLeft) {
    int grown = 0;
    for (int vertex = 0; vertex < net.size; vertex++) {
      boolean isRoot = (vertex < net.lefts) != servesLeft && net.room(vertex) > 0;
      records[4 * vertex + ROOT] = isRoot ? vertex : ABSENT;
      records[4 * vertex + ONWARD] = ABSENT;
      if (isRoot) {
        queue[grown++] = vertex;
      }
    }
    for (int at = 0; at < grown; at++) {
      int vertex = queue[at];
      boolean matched = (vertex < net.lefts) == servesLeft;
      meter.stopsAfter(net.end(vertex, matched) - net.begin(vertex, matched) + 1);
      for (int arc = net.begin(vertex, matched); arc < net.end(vertex, matched); arc++) {
        int before = net.head(arc);
        if (records[4 * before + ROOT] == ABSENT) {
          records[4 * before + ROOT] = records[4 * vertex + ROOT];
          records[4 * before + ONWARD] = vertex;
          queue[grown++] = before;
        }
      }
    }
  }

  private void flipToRoot(int start, boolean beginsMatched) {
    records[4 * records[4 * start + ROOT] + ROOT] = ABSENT;
    boolean matched = beginsMatched;
    for (int vertex = start; records[4 * vertex + ONWARD] != ABSENT; matched = !matched) {
      flip(vertex, records[4 * vertex + ONWARD], matched);
      vertex = records[4 * vertex + ONWARD];
    }
  }

  private void flipBack(int end, boolean endsMatched) {
    boolean matched = endsMatched;
    for (int vertex = end; records[4 * vertex + PARENT] != ABSENT; matched = !matched) {
      flip(records[4 * vertex + PARENT], vertex, matched);
      vertex = records[4 * vertex + PARENT];
    }
  }

  /** A flip moves arcs, so a path is kept by its vertices. */
  private void flip(int from, int to, boolean matched) {
    int arc = net.begin(from, matched);
    while (net.head(arc) != to) {
      arc++;
    }
    meter.stopsAfter(arc - net.begin(from, matched));
    net.flip(from, arc);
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
    if (records[4 * vertex] != CLOSED) {
      records[4 * vertex] = CLOSED;
      price[vertex] += change;
    }
  }
}
