package org.dynmatch.solver.algorithms.weighted;

import static org.dynmatch.solver.algorithms.weighted.Duals.EVEN;
import static org.dynmatch.solver.algorithms.weighted.Duals.NEVER;
import static org.dynmatch.solver.algorithms.weighted.Duals.ODD;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dynmatch.solver.engine.RadixHeap;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * Foresees the events of a {@link DualSearch}, by scanning the edges of its trees. An event is an
 * edge that becomes tight, or one of the kinds below plus a node. It may be stale when it is due.
 *
 * <p>An <i>end</i> is an event that completes a trail. A search from a single root stops at its
 * first end, so it keeps only the earliest one in sight, and queues no event later than that. A
 * <i>joint</i> search from many roots goes on, and queues its ends like all else.
 *
 * <p>The scan of a hub waits until no other event is due. Among ties a search then sees that a hub
 * ends it before it reads the edges of all the hubs beside that one. This pays where students rank
 * courses, whose updates take several times as long without it.
 */
final class EdgeScanner {
  /** The lowest bits of an event that is no edge are its node. */
  static final int NODE_MASK = (1 << 28) - 1;

  /** A tree reaches an unlabelled node by an unmatched edge. All edges are below this number. */
  static final int ARRIVAL = 4 << 28;

  /** The dual of the odd blossom with this leader is used up. */
  static final int EXPANSION = 5 << 28;

  /** The price of an even node reaches 0. */
  static final int ZERO = 6 << 28;

  /** An unbalanced node gets its tree. */
  static final int PLANTING = 7 << 28;

  /** In place of an end, when the steps or the time have run out. */
  static final int BROKEN_OFF = -1;

  /** A node of more edges is a hub, and is scanned so many at a time. */
  private static final int STRETCH = 64;

  /** The edges of a large blossom are filtered up to so many at a time. */
  private static final int CHUNK = 256;

  /** From this size on, most edges at a blossom's nodes tend to lie within it. */
  private static final int LARGE_BLOSSOM = 32;

  private final WeightedGraph graph;
  private final EdgeSubset matched;
  private final EdgeGains gains;
  private final Duals duals;
  private final Forest forest;
  private final WorkMeter meter;
  private final RadixHeap events;
  private final int[] candidates = new int[STRETCH];
  private final long[] candidateTimes = new long[STRETCH];
  private final int[] memberEdges = new int[CHUNK];

  /** The hubs that wait for their scan. One whose pairs are to be scanned is complemented. */
  private final IntArrayList hubs = new IntArrayList();

  private int nextHub;

  /** How many edges of the next hub have been scanned. */
  private int scanned;

  private long lastStep;
  private boolean isJoint;
  private long endTime;
  private int end;

  EdgeScanner(
      WeightedGraph graph,
      EdgeSubset matched,
      EdgeGains gains,
      Duals duals,
      Forest forest,
      RadixHeap events,
      WorkMeter meter) {
    this.graph = graph;
    this.matched = matched;
    this.gains = gains;
    this.duals = duals;
    this.forest = forest;
    this.events = events;
    this.meter = meter;
  }

  /** Looks for a new end, of a single or a joint search. */
  void begin(boolean joint) {
    isJoint = joint;
    lastStep = Long.MAX_VALUE;
    endTime = NEVER;
  }

  /** Whether trees come and go in this search, which makes more events stale. */
  boolean isJoint() {
    return isJoint;
  }

  long endTime() {
    return endTime;
  }

  /** An edge, an event of the kind {@link #ZERO}, or {@link #BROKEN_OFF}. */
  int end() {
    return end;
  }

  void endAt(long time, int where) {
    if (time < endTime) {
      endTime = time;
      end = where;
    }
  }

  /** Has the search broken off after so many more steps. */
  void allow(long steps) {
    lastStep = meter.steps() + steps;
  }

  /**
   * Counts steps, and breaks the search off if it has had all of them or the deadline has passed.
   */
  boolean isOverdue(int steps) {
    boolean overdue = meter.stopsAfter(steps) || meter.steps() > lastStep;
    if (overdue) {
      endAt(duals.now, BROKEN_OFF);
    }
    return overdue;
  }

  /** Queues the events of a surface that was just labelled. */
  void scan(int surface) {
    Blossom blossom = duals.blossom(surface);
    boolean even = duals.label(surface) == EVEN;
    if (blossom == null && even) {
      scanUnmatched(surface);
    } else if (blossom == null) {
      scanMatched(surface);
    } else if (even) {
      scanMembers(blossom);
    } else {
      queue(blossom.dual, EXPANSION + surface);
      offer(blossom.baseEdge, blossom.base);
    }
  }

  void scanMembers(Blossom blossom) {
    int gathered = 0;
    int node = blossom.firstMember;
    for (int left = blossom.size; left > 0 && endTime > duals.now; left--) {
      int degree = graph.degree(node);
      if (blossom.size < LARGE_BLOSSOM || degree > CHUNK / 2) {
        scanUnmatched(node);
        scanFurtherPairs(node);
      } else {
        expectEnd(duals.now + duals.price(node), ZERO + node);
        System.arraycopy(graph.edges(node), 0, memberEdges, gathered, degree);
        gathered += degree;
      }
      if (gathered > CHUNK / 2 || left == 1) {
        offerLeaving(gathered, duals.surface(node));
        gathered = 0;
      }
      node = duals.nextMember(node);
    }
  }

  /** At a capacity of 1, a matched edge in a blossom is on a cycle or the base edge. */
  void scanFurtherPairs(int member) {
    if (graph.capacity(member) > 1) {
      scanMatched(member);
    }
  }

  void scanUnmatched(int node) {
    long zeroTime = duals.now + duals.price(node);
    expectEnd(zeroTime, ZERO + node);
    if (graph.degree(node) > STRETCH) {
      hubs.add(node);
    } else {
      scanUnmatched(node, 0, graph.degree(node), zeroTime);
    }
  }

  void scanMatched(int node) {
    if (matched.count(node) > STRETCH) {
      hubs.add(~node);
    } else {
      scanMatched(node, 0, matched.count(node));
    }
  }

  /**
   * Scans a stretch of the hub that has waited longest. Returns false if there is none, or the
   * search has ended. Only then may time pass.
   */
  boolean scanSomeOfAHub() {
    if (nextHub == hubs.size() || endTime <= duals.now) {
      return false;
    }
    int hub = hubs.getInt(nextHub);
    int from = scanned;
    // A joint search may have removed the hub's tree since.
    int count =
        hub < 0
            ? matched.count(~hub)
            : duals.label(duals.surface(hub)) == EVEN ? graph.degree(hub) : 0;
    scanned = Math.min(count, from + STRETCH);
    if (hub < 0) {
      scanMatched(~hub, from, scanned);
    } else {
      scanUnmatched(hub, from, scanned, duals.now + duals.price(hub));
    }
    if (scanned == count) {
      scanned = 0;
      if (++nextHub == hubs.size()) {
        forgetHubs();
      }
    }
    return true;
  }

  void forgetHubs() {
    hubs.clear();
    nextHub = 0;
    scanned = 0;
  }

  private void scanUnmatched(int node, int from, int to, long zeroTime) {
    int count =
        endTime <= duals.now || isOverdue(to - from) ? 0 : filterEdges(node, from, to, zeroTime);
    for (int i = 0; i < count; i++) {
      int edge = candidates[i];
      int far = graph.other(edge, node);
      if (matched.contains(edge) || duals.isBaseEdge(duals.surface(node), edge)) {
        continue;
      }
      if (duals.hasArrivalTime(far)) {
        approach(far, edge, candidateTimes[i]);
      } else if (!duals.inBlossom(far)) {
        // Both ends are even, so their prices fall at once from what they would have been at 0.
        queue((candidateTimes[i] + duals.storedPrice(far)) / 2, edge);
      } else {
        long slack = candidateTimes[i] - duals.now + duals.charge(far, edge, false);
        offer(edge, false, duals.surface(far), slack);
      }
    }
  }

  private void scanMatched(int node, int from, int to) {
    for (int i = from; i < to && endTime > duals.now && !isOverdue(1); i++) {
      offer(matched.edge(node, i), node);
    }
  }

  /** Offers the edges by which trees could reach a node that is in no even surface. */
  void scanTowards(int node) {
    int[] edges = graph.edges(node);
    for (int i = 0, degree = graph.degree(node); i < degree && !isOverdue(1); i++) {
      offerTowards(node, edges[i]);
    }
  }

  /** Offers an edge from its other end. */
  void offerTowards(int node, int edge) {
    int near = graph.other(edge, node);
    int label = duals.label(duals.surface(near));
    if (label == EVEN && duals.isUnlabelledNode(node) && !matched.contains(edge)) {
      long time = duals.now + duals.price(near) + duals.storedPrice(node) - gains.ofWanted(edge);
      if (time < duals.arrivalTime(node)) {
        approach(node, edge, time);
      }
    } else if (label != 0) {
      offer(edge, near);
    }
  }

  /** Offers an edge from whichever end makes its slack fall. */
  void offerAgain(int edge) {
    int first = graph.first(edge);
    boolean fromFirst = duals.rate(duals.surface(first), edge, matched.contains(edge)) < 0;
    offer(edge, fromFirst ? first : graph.second(edge));
  }

  /**
   * Picks the edges of an even node that could become tight in time. Most of a search is spent
   * here. The loop calls nothing, and counts by sign bits where a branch would be mispredicted.
   */
  private int filterEdges(int node, int from, int to, long zeroTime) {
    int[] edges = graph.edges(node);
    int surface = duals.surface(node);
    int count = 0;
    for (int i = from; i < to; i++) {
      int edge = edges[i];
      int far = graph.other(edge, node);
      long time = zeroTime - gains.ofWanted(edge);
      long early;
      if (duals.hasArrivalTime(far)) {
        time += duals.storedPrice(far);
        early = (time - endTime) & (time - duals.arrivalTime(far));
      } else {
        early = -(duals.surface(far) ^ surface);
      }
      candidates[count] = edge;
      candidateTimes[count] = time;
      count += (int) (early >>> (Long.SIZE - 1));
    }
    return count;
  }

  /**
   * Offers those gathered edges that leave their surface. In a large blossom few do, and one loop
   * with no branch over the edges of many nodes lets their cache misses overlap.
   */
  private void offerLeaving(int gathered, int surface) {
    int count = 0;
    for (int i = 0; i < gathered; i++) {
      int edge = memberEdges[i];
      int apart = duals.surface(graph.first(edge)) ^ duals.surface(graph.second(edge));
      memberEdges[count] = edge;
      count += -apart >>> (Integer.SIZE - 1);
    }
    count = isOverdue(gathered) ? 0 : count;
    for (int i = 0; i < count; i++) {
      int edge = memberEdges[i];
      offerTowards(graph.other(edge, forest.endIn(surface, edge)), edge);
    }
  }

  private void approach(int node, int edge, long time) {
    if (matched.room(node) > 0) {
      expectEnd(time, edge);
    } else if (time < endTime) {
      forest.approach(node, edge, time);
      events.add(time, ARRIVAL + node);
    }
  }

  /** Offers an edge, if it leaves the surface of this end and that makes its slack fall. */
  private void offer(int edge, int near) {
    boolean isMatched = matched.contains(edge);
    int farSurface = duals.surface(graph.other(edge, near));
    if (farSurface != duals.surface(near) && duals.rate(duals.surface(near), edge, isMatched) < 0) {
      offer(edge, isMatched, farSurface, duals.slack(edge));
    }
  }

  private void offer(int edge, boolean isMatched, int farSurface, long slack) {
    int rate = duals.rate(farSurface, edge, isMatched);
    long time = duals.now + (rate < 0 ? slack / 2 : slack);
    if (time >= endTime) {
      return;
    }
    if (rate > 0) {
      block(farSurface, edge);
    } else if (rate == 0 && duals.canTake(farSurface, isMatched)) {
      expectEnd(time, edge);
    } else {
      events.add(time, edge);
    }
  }

  private void block(int surface, int edge) {
    Blossom blossom = duals.blossom(surface);
    if (blossom != null && duals.label(surface) == ODD) {
      if (blossom.blocked == null) {
        blossom.blocked = new IntArrayList();
      }
      blossom.blocked.add(edge);
    }
  }

  private void queue(long time, int event) {
    if (time < endTime) {
      events.add(time, event);
    }
  }

  private void expectEnd(long time, int where) {
    if (isJoint) {
      events.add(time, where);
    } else {
      endAt(time, where);
    }
  }
}
