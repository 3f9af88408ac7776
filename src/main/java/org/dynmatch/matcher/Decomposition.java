package org.dynmatch.matcher;

import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.algorithms.exact.GallaiEdmonds;
import org.dynmatch.solver.algorithms.weighted.LargestMatchings;
import org.dynmatch.solver.engine.plain.Matching;
import org.dynmatch.solver.graph.DynamicGraph;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * The Gallai-Edmonds decomposition of a graph, which says what all its maximum matchings have in
 * common. It is a snapshot: later updates do not change it. It speaks of the number of pairs,
 * whatever the objective.
 *
 * <p>With capacities, an optional node is one that some largest matching leaves with room. Any
 * other node is contested if it has an optional neighbour, and otherwise essential. Minimums do not
 * count, and a matcher with groups is refused with an {@link IllegalArgumentException}.
 */
public final class Decomposition {
  /** What the maximum matchings do with a node. */
  public enum Role {
    /** Some maximum matching leaves the node out (the set D). So does a node with no edge. */
    OPTIONAL,
    /** Every maximum matching pairs the node with an optional one (the set A). */
    CONTESTED,
    /** Every maximum matching pairs the node with another essential one (the set C). */
    ESSENTIAL
  }

  /** For each node its group, or one of the constants of {@link GallaiEdmonds}. */
  private final int[] places;

  private final int maximumSize;

  Decomposition(int[] places, int maximumSize) {
    this.places = places;
    this.maximumSize = maximumSize;
  }

  /** Decomposes the present graph of a matcher of any algorithm, without changing the matcher. */
  public static Decomposition of(Matcher matcher) {
    return within((DynamicMatcher) matcher, Deadline.NONE);
  }

  /**
   * Decomposes the present graph of a matcher of any algorithm, without changing the matcher.
   *
   * @param heartbeat run often during the work; it may throw to abandon it
   */
  public static Decomposition of(Matcher matcher, Runnable heartbeat) {
    return within((DynamicMatcher) matcher, Deadline.NONE.running(heartbeat));
  }

  static Decomposition within(DynamicMatcher source, Deadline deadline) {
    if (source.bounds().limitSets()) {
      throw new IllegalArgumentException(
          "A matcher with groups has no Gallai-Edmonds decomposition.");
    }
    if (source.hasCapacities()) {
      return withCapacities(source, deadline);
    }
    DynamicGraph graph = plainGraph(source.core(), deadline);
    Matching maximum = new Matching();
    maximum.grow(graph.nodeLimit());
    for (int node = 0; node < graph.nodeLimit(); node++) {
      // Until it settles, a node may have more partners than a lowered capacity allows.
      int mate = source.mateCount(node) == 1 ? source.mate(node) : Matcher.FREE;
      if (mate > node && maximum.isFree(mate)) {
        maximum.match(node, mate);
      }
    }
    int[] places = GallaiEdmonds.places(graph, maximum, deadline);
    return new Decomposition(places, maximum.size());
  }

  /** Returns the number of pairs in a maximum matching. */
  public int maximumSize() {
    return maximumSize;
  }

  /** Returns what the maximum matchings do with a node. */
  public Role role(int node) {
    return switch (place(node)) {
      case GallaiEdmonds.CONTESTED -> Role.CONTESTED;
      case GallaiEdmonds.ESSENTIAL -> Role.ESSENTIAL;
      default -> Role.OPTIONAL;
    };
  }

  /**
   * Returns the connected component of optional nodes that a node is in, or -1 if it is not
   * optional or has no edge. Groups are numbered from 0, in the order of their lowest nodes.
   */
  public int group(int node) {
    return Math.max(place(node), -1);
  }

  private static DynamicGraph plainGraph(Core core, Deadline deadline) {
    if (core instanceof PlainCore plain) {
      return plain.graph();
    }
    DynamicGraph graph = new DynamicGraph();
    graph.grow(core.nodeLimit());
    graph.load(core.edges(), deadline);
    return graph;
  }

  private static Decomposition withCapacities(DynamicMatcher matcher, Deadline deadline) {
    WeightedGraph graph = new WeightedGraph();
    graph.grow(matcher.core().nodeLimit());
    graph.load(matcher.core().edges(), deadline);
    for (int node = 0; node < graph.nodeLimit(); node++) {
      graph.setCapacity(node, matcher.capacity(node));
    }
    LargestMatchings largest = LargestMatchings.of(graph, deadline);
    return new Decomposition(
        GallaiEdmonds.places(graph.nodeLimit(), largest.optional(), graph::forEach),
        largest.size());
  }

  private int place(int node) {
    if (node < 0) {
      throw new IllegalArgumentException("A node cannot be negative, but got " + node + ".");
    }
    return node < places.length ? places[node] : GallaiEdmonds.NO_EDGE;
  }
}
