package org.dynmatch.mirror;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.mirror.room.WithheldEdges;
import org.dynmatch.mirror.tables.MateTable;
import org.dynmatch.solver.engine.NodeQueue;
import org.dynmatch.solver.graph.NodePair;

/**
 * The simple graph of the scope, in which parallel relationships are one edge. Each edge is either
 * in the matcher or {@linkplain WithheldEdges withheld}, and each node's capacity in the matcher is
 * the room that pins leave it.
 */
final class MatcherGraph {
  private static final int EDGES_PER_RESERVATION = 4096;

  private final StoreImage image;
  private final WithheldEdges withheld;
  private final MatcherInternals matcher;
  private final boolean weighted;
  private long withholdings;

  MatcherGraph(StoreImage image, MatcherInternals matcher) {
    this.image = image;
    this.withheld = image.withheld;
    this.matcher = matcher;
    weighted = image.rules.hasWeights();
  }

  /** Adds an edge, or gives it a new weight. */
  void put(int u, int v, double weight) {
    if (withheld.contains(u, v)) {
      withheld.put(u, v, weight);
    } else {
      offer(u, v, weight);
    }
  }

  /** Adds an edge that is not there. */
  void add(int u, int v, double weight) {
    if (withheld.covers(u, v)) {
      withheld.put(u, v, weight);
    } else {
      offer(u, v, weight);
    }
  }

  void remove(int u, int v) {
    if (withheld.contains(u, v)) {
      withheld.remove(u, v);
    } else {
      matcher.removeEdge(u, v);
    }
  }

  /** The weight of an edge that is there. */
  double weight(int u, int v) {
    if (!weighted) {
      return 0;
    }
    return withheld.contains(u, v) ? withheld.weight(u, v) : matcher.weight(u, v);
  }

  int degree(int node) {
    return matcher.degree(node) + withheld.degree(node);
  }

  int neighbour(int node, int index) {
    int offered = matcher.degree(node);
    return index < offered
        ? matcher.neighbour(node, index)
        : withheld.neighbour(node, index - offered);
  }

  /**
   * Follows the changes of pins and capacities. Edges leave before capacities fall, or the matcher
   * might drop another pair in the place of one that is now pinned. A pair that is no longer pinned
   * comes back first and as a pair, so that a tie does not break it.
   *
   * @param reserve run now and then while edges are withheld, as they take more heap there
   */
  void followRooms(NodeQueue nodes, LongArrayList pinnedPairs, Runnable reserve) {
    IntArrayList changed = new IntArrayList();
    IntArrayList reopened = new IntArrayList();
    for (int i = 0; i < nodes.size(); i++) {
      int node = nodes.get(i);
      int before = withheld.rooms.get(node);
      int room = image.pins.room(node);
      if (withheld.rooms.set(node, room)) {
        if (room == 0) {
          withholdAll(node, reserve);
        } else {
          changed.add(node);
          if (before == 0) {
            reopened.add(node);
          }
        }
      }
    }
    pinnedPairs.forEach(pair -> withholdIfPinned(NodePair.low(pair), NodePair.high(pair)));
    if (image.rules.hasCapacities()) {
      changed.forEach(node -> matcher.setCapacity(node, withheld.rooms.get(node)));
    }
    pinnedPairs.forEach(pair -> restorePair(NodePair.low(pair), NodePair.high(pair)));
    pinnedPairs.forEach(pair -> release(NodePair.low(pair), NodePair.high(pair)));
    reopened.forEach(this::releaseAll);
  }

  private void offer(int u, int v, double weight) {
    if (weighted) {
      matcher.addSummedEdge(u, v, weight);
    } else {
      matcher.addEdge(u, v);
    }
  }

  private void withholdAll(int node, Runnable reserve) {
    while (matcher.degree(node) > 0) {
      if (++withholdings % EDGES_PER_RESERVATION == 0) {
        reserve.run();
      }
      withhold(node, matcher.neighbour(node, matcher.degree(node) - 1));
    }
  }

  private void withholdIfPinned(int u, int v) {
    if (image.pins.hold(u, v) && !withheld.contains(u, v)) {
      withhold(u, v);
    }
  }

  private void withhold(int u, int v) {
    withheld.put(u, v, weight(u, v));
    matcher.removeEdge(u, v);
  }

  private void restorePair(int u, int v) {
    if (mayRelease(u, v) && image.flags.pairs.relationship(u, v) != MateTable.NONE) {
      double weight = withheld.remove(u, v);
      matcher.addPair(u, v, weighted ? weight : 1);
    }
  }

  private void releaseAll(int node) {
    for (int i = withheld.degree(node) - 1; i >= 0; i--) {
      release(node, withheld.neighbour(node, i));
    }
  }

  private void release(int u, int v) {
    if (mayRelease(u, v)) {
      offer(u, v, withheld.remove(u, v));
    }
  }

  private boolean mayRelease(int u, int v) {
    return withheld.contains(u, v) && !withheld.covers(u, v);
  }
}
