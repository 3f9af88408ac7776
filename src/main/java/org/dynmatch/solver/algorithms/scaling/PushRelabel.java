package org.dynmatch.solver.algorithms.scaling;

import java.util.Arrays;
import org.dynmatch.solver.engine.RadixHeap;
import org.dynmatch.solver.engine.WorkMeter;

/**
 * One phase of cost scaling: it brings every vertex of a {@link Network} into balance, while no
 * arc's slack falls below −ε.
 *
 * <p>It makes one pass for each side, whose vertices are the <i>bidders</i>. A bidder with room and
 * a price takes its best unmatched arcs and lowers its price. A vertex of the other side with too
 * many arcs gives up its worst and raises its price. Each moves its price as far as the best arc
 * that it passed over, as in an auction. So imbalance flows along unmatched arcs from bidders and
 * along matched arcs back to them, until it meets the opposite imbalance or a bidder's price
 * reaches 0. The second pass does not undo the first.
 *
 * <p>Small steps of ε would take long to find a distant way out. So now and then a <i>global
 * update</i> moves each price by the vertex's whole distance from one.
 */
final class PushRelabel {
  /** A distance that no search needs to go. */
  private static final long FAR = 1L << 58;

  /** The passes over the arcs between two global updates, which take about as long as those. */
  private static final int PASSES_PER_UPDATE = 3;

  /**
   * One unit of imbalance is followed at once for so many arcs, while its vertex is in the cache.
   */
  private static final int CHAIN = 16;

  /** A vertex of more places than this waits its turn, and then moves many units in one scan. */
  private static final int FEW_PLACES = 4;

  private final Network net;
  private final WorkMeter meter;

  private final long[] price;
  private final VertexQueue active;
  private final RadixHeap heap = new RadixHeap();
  private final long[] distance;

  /** For each hub, how many of its arcs have been passed over since its price last moved. */
  private final int[] currentArc;

  private long[] values = {};

  private long epsilon;

  /**
   * A price moves no further than this beyond the last arc taken, even if the next is far worse.
   */
  private long longestJump;

  /** All ones if gains count, and 0 if every arc is worth just the constant. */
  private long gainMask;

  private long constant;
  private boolean leftBids;
  private boolean overflowed;

  PushRelabel(Network net, WorkMeter meter) {
    this.net = net;
    this.meter = meter;

    price = net.price;
    active = new VertexQueue(net.size);
    distance = new long[net.size];
    currentArc = new int[net.size];
  }

  /** Makes the matching a largest one. With {@code keeping}, one that is already stays as it is. */
  void maximizePairs(boolean keeping) {
    gainMask = 0;
    constant = FAR / 4;
    epsilon = 1;
    longestJump = 4;
    Arrays.fill(price, 0, net.lefts, constant);
    Arrays.fill(price, net.lefts, net.size, 0);
    leftBids = true;
    if (keeping) {
      updateGlobally();
    }
    pass(true);
  }

  /**
   * Each arc is worth its gain and the constant. Returns how many arcs had to be flipped at the
   * outset.
   */
  int refine(long newEpsilon, long newConstant, long greatestGain) {
    gainMask = -1;
    constant = newConstant;
    epsilon = newEpsilon;
    longestJump = greatestGain;
    int flipped = 0;
    for (int vertex = 0; vertex < net.lefts; vertex++) {
      flipped += tighten(vertex);
    }
    pass(true);
    pass(false);
    return flipped;
  }

  /** Whether a way out was too far for the range of the prices. All is then in disorder. */
  boolean hasOverflowed() {
    return overflowed;
  }

  /** What an arc is worth to its vertex, after the price of the other. */
  private long value(int arc) {
    return constant + (net.gain(arc) & gainMask) - price[net.head(arc)];
  }

  /** Makes a vertex's arcs agree with a smaller ε, by its price where that can be done. */
  private int tighten(int vertex) {
    int first = net.begin(vertex, true);
    int split = net.end(vertex, true);
    int end = net.end(vertex, false);
    meter.stopsAfter(end - first);
    long least = 0;
    long most = Long.MAX_VALUE;
    for (int arc = first; arc < split; arc++) {
      most = Math.min(most, value(arc) + epsilon);
    }
    for (int arc = split; arc < end; arc++) {
      least = Math.max(least, value(arc) - epsilon);
    }
    if (least <= most) {
      price[vertex] = Math.max(least, Math.min(most, price[vertex]));
      return 0;
    }
    // A higher price would cost a vertex of several places many arcs.
    if (net.capacity(vertex) == 1) {
      price[vertex] = least;
    }
    int flipped = 0;
    for (int arc = split - 1; arc >= first; arc--) {
      if (value(arc) + epsilon < price[vertex]) {
        net.flip(vertex, arc);
        flipped++;
      }
    }
    for (int arc = split; arc < end; arc++) {
      if (value(arc) - epsilon > price[vertex]) {
        net.flip(vertex, arc);
        flipped++;
      }
    }
    return flipped;
  }

  private boolean bids(int vertex) {
    return (vertex < net.lefts) == leftBids;
  }

  /** How many arcs a vertex has to flip in this pass; negative if it can absorb so many. */
  private int excess(int vertex) {
    int room = net.room(vertex);
    return !bids(vertex) ? -room : room > 0 && price[vertex] == 0 ? 0 : room;
  }

  private void pass(boolean left) {
    leftBids = left;
    for (int vertex = 0; vertex < net.size; vertex++) {
      if (excess(vertex) > 0) {
        active.add(vertex);
      }
    }
    long interval = ((long) net.arcCount() + net.size) * PASSES_PER_UPDATE;
    long nextUpdate = meter.steps() + interval;
    while (!active.isEmpty() && !overflowed) {
      if (meter.steps() > nextUpdate) {
        updateGlobally();
        nextUpdate = meter.steps() + interval;
      }
      int vertex = active.poll();
      for (int hops = 0; vertex != Network.ABSENT && excess(vertex) > 0; hops++) {
        if (hops == CHAIN || (hops > 0 && net.capacity(vertex) > FEW_PLACES)) {
          active.add(vertex);
          break;
        }
        if (net.capacity(vertex) > FEW_PLACES && pushesWithoutRelabel(vertex)) {
          break;
        }
        vertex = discharge(vertex, excess(vertex));
      }
    }
  }

  /**
   * With the sign, a vertex of either side flips the arcs of the greatest value, and lowers its
   * signed price. If it flipped just one, this returns the far vertex, which is not yet queued.
   */
  private int discharge(int vertex, int excess) {
    boolean bids = bids(vertex);
    long sign = bids ? 1 : -1;
    int begin = net.begin(vertex, !bids);
    int end = net.end(vertex, !bids);
    meter.stopsAfter(end - begin + 4);
    long floor = bids ? 0 : Long.MIN_VALUE / 2;
    int onward = Network.ABSENT;
    long last = floor;
    long next = floor;
    if (excess == 1) {
      int best = Network.ABSENT;
      for (int arc = begin; arc < end; arc++) {
        long value = sign * value(arc);
        next = Math.max(next, Math.min(last, value));
        best = value > last ? arc : best;
        last = Math.max(last, value);
      }
      if (best != Network.ABSENT) {
        onward = net.head(best);
        net.flip(vertex, best);
      }
    } else {
      if (values.length <= end - begin) {
        values = new long[2 * (end - begin) + 1];
      }
      int count = 0;
      for (int arc = begin; arc < end; arc++) {
        values[count] = sign * value(arc);
        count += values[count] > floor ? 1 : 0;
      }
      int ties = 0;
      if (count >= excess) {
        last = Selection.moveGreatestFirst(values, count, excess);
        for (int i = 0; i < count; i++) {
          ties += i < excess && values[i] == last ? 1 : 0;
          next = i < excess ? next : Math.max(next, values[i]);
        }
      }
      // A flip swaps an arc with one that this loop has passed.
      for (int i = 0; i < end - begin; i++) {
        int arc = bids ? begin + i : end - 1 - i;
        long value = sign * value(arc);
        if (value > last || (value == last && ties-- > 0)) {
          push(vertex, arc);
        }
      }
    }
    price[vertex] = sign * Math.max(floor, Math.max(next, last - longestJump) - epsilon);
    return onward;
  }

  /**
   * Flips arcs of negative slack, going on from where it last left off. Returns whether that was
   * enough. Among ties one move of a hub's price makes many such arcs, and the units that come
   * later then need no scan of all its arcs. It spares about a third of the steps where riders
   * compete for buses, or courses for the places of a department.
   */
  private boolean pushesWithoutRelabel(int vertex) {
    boolean bids = bids(vertex);
    long sign = bids ? 1 : -1;
    int excess = excess(vertex);
    int passed = currentArc[vertex];
    // It counts from the end that flips leave in place.
    while (excess > 0 && passed < net.end(vertex, !bids) - net.begin(vertex, !bids)) {
      int arc = bids ? net.end(vertex, false) - 1 - passed : net.begin(vertex, true) + passed;
      if (sign * value(arc) > sign * price[vertex]) {
        push(vertex, arc);
        excess--;
      } else {
        passed++;
      }
    }
    meter.stopsAfter(passed - currentArc[vertex] + 4);
    currentArc[vertex] = excess > 0 ? 0 : passed;
    return excess == 0;
  }

  private void push(int vertex, int arc) {
    int far = net.head(arc);
    net.flip(vertex, arc);
    if (excess(far) > 0) {
      active.add(far);
    }
  }

  /**
   * Dijkstra's search, backward from all ways out, until it has reached every vertex with an
   * excess. An arc is as long as its slack plus ε.
   */
  private void updateGlobally() {
    int waiting = 0;
    heap.clear();
    for (int vertex = 0; vertex < net.size; vertex++) {
      int excess = excess(vertex);
      waiting += excess > 0 ? 1 : 0;
      distance[vertex] = excess < 0 ? 0 : bids(vertex) ? Math.min(FAR, price[vertex]) : FAR;
      if (distance[vertex] < FAR) {
        heap.add(distance[vertex], vertex);
      }
    }
    while (waiting > 0 && heap.advance(FAR)) {
      int vertex = heap.poll();
      if (distance[vertex] == heap.now()) {
        waiting -= excess(vertex) > 0 ? 1 : 0;
        relaxArcsTo(vertex);
      }
    }
    overflowed |= waiting > 0;
    for (int vertex = 0; vertex < net.size; vertex++) {
      long step = Math.min(distance[vertex], heap.now());
      price[vertex] += bids(vertex) ? -step : step;
    }
    meter.stopsAfter(net.size);
  }

  private void relaxArcsTo(int vertex) {
    boolean bids = bids(vertex);
    long sign = bids ? 1 : -1;
    long reached = distance[vertex] + epsilon - sign * price[vertex];
    int begin = net.begin(vertex, bids);
    int end = net.end(vertex, bids);
    meter.stopsAfter(end - begin + 4);
    for (int arc = begin; arc < end; arc++) {
      long length = reached + sign * value(arc);
      if (length < distance[net.head(arc)]) {
        distance[net.head(arc)] = length;
        heap.add(length, net.head(arc));
      }
    }
  }
}
