package org.dynmatch.matcher;

import org.dynmatch.graph.DynamicGraph;

/** Which class runs which algorithm. */
final class Strategies {
  private Strategies() {}

  static Strategy create(Algorithm algorithm, DynamicGraph graph, Matching matching) {
    return switch (algorithm.name()) {
      case "exact" -> new Exact(graph, matching);
      case "bgs" -> new BaswanaGuptaSen(algorithm, graph, matching);
      case "blossom" -> new Blossom(algorithm, graph, matching);
      case "greedy" -> new Greedy(graph, matching);
      case "ns" -> new NeimanSolomon(graph, matching);
      case "rw" -> new RandomWalk(algorithm, graph, matching);
      default -> throw new IllegalArgumentException("No strategy for " + algorithm.name());
    };
  }
}
