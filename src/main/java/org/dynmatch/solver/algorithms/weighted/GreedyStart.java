package org.dynmatch.solver.algorithms.weighted;

import static org.dynmatch.solver.graph.WeightedGraph.NONE;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.Ranks;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.engine.plain.Strategy;
import org.dynmatch.solver.engine.weighted.EdgeFlags;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * Finds first prices with which every edge agrees, and matches many tight edges, in linear time.
 * The draft must be empty and the prices 0.
 */
record GreedyStart(WeightedGraph graph, EdgeSubset matched, EdgeGains gains, Duals duals) {

  void run(Ranks ranks, Deadline deadline) {
    for (int edge = 0; edge < graph.edgeLimit(); edge++) {
      if (graph.exists(edge)) {
        cover(edge);
      }
    }
    forEachNode(ranks, deadline, this::priceShared);
    for (int edge = 0; edge < graph.edgeLimit(); edge++) {
      if (graph.exists(edge) && isWantedFirst(edge)) {
        matched.toggle(edge);
      }
    }
    forEachNode(ranks, deadline, this::pairUp);
  }

  private void forEachNode(Ranks ranks, Deadline deadline, IntConsumer action) {
    for (boolean early : new boolean[] {true, false}) {
      for (int node = 0; node < graph.nodeLimit(); node++) {
        if (node % Strategy.NODES_PER_CHECK == 0) {
          deadline.check();
        }
        if (graph.degree(node) > 0 && ranks.isEarly(node) == early) {
          action.accept(node);
        }
      }
    }
  }

  /**
   * The ends of least capacity pay for an edge. If both can have several, half of it is a first
   * guess at the price of each that has to choose.
   */
  private void cover(int edge) {
    int u = graph.first(edge);
    int v = graph.second(edge);
    long gain = gains.of(edge);
    if (graph.capacity(u) > 1 && graph.capacity(v) > 1) {
      raiseTo(u, hasChoice(u) ? gain / 2 : 0);
      raiseTo(v, hasChoice(v) ? gain / 2 : 0);
    } else if (graph.capacity(u) == graph.capacity(v)) {
      raiseTo(u, gain / 2);
      raiseTo(v, gain / 2);
    } else {
      raiseTo(graph.capacity(u) < graph.capacity(v) ? u : v, gain);
    }
  }

  private void raiseTo(int node, long price) {
    duals.raise(node, Math.max(0, price - duals.price(node)));
  }

  private boolean hasChoice(int node) {
    return graph.degree(node) > graph.capacity(node);
  }

  /** Gives a node of capacity above 1 the least price that no more edges than that can beat. */
  private void priceShared(int node) {
    int capacity = graph.capacity(node);
    if (capacity > 1 && hasChoice(node)) {
      long[] offers = new long[graph.degree(node)];
      Arrays.setAll(offers, i -> offer(graph.edges(node)[i], node));
      Arrays.sort(offers);
      long price = Math.max(0, offers[offers.length - 1 - capacity]);
      duals.raise(node, price - duals.price(node));
    }
  }

  /** Present pairs go first among tight edges, which keeps the draft close to them. */
  private boolean isWantedFirst(int edge) {
    long slack = duals.slack(edge);
    return slack < 0
        || (slack == 0
            && graph.has(edge, EdgeFlags.PAIRED)
            && matched.room(graph.first(edge)) > 0
            && matched.room(graph.second(edge)) > 0);
  }

  /** Lowers the price of a node with room as far as its edges allow, and takes tight ones. */
  private void pairUp(int node) {
    if (matched.room(node) <= 0) {
      return;
    }
    int[] edges = graph.edges(node);
    long best = 0;
    int taken = NONE;
    for (int i = 0, degree = graph.degree(node); i < degree; i++) {
      long offer = matched.contains(edges[i]) ? -1 : offer(edges[i], node);
      if (offer >= best) {
        boolean fits = matched.room(graph.other(edges[i], node)) > 0;
        if (offer > best || (fits && (taken == NONE || graph.has(edges[i], EdgeFlags.PAIRED)))) {
          best = offer;
          taken = fits ? edges[i] : NONE;
        }
      }
    }
    duals.raise(node, best - duals.price(node));
    if (taken != NONE) {
      matched.toggle(taken);
    }
  }

  private long offer(int edge, int node) {
    return gains.of(edge) - duals.price(graph.other(edge, node));
  }
}
