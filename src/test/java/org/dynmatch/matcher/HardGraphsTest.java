package org.dynmatch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Graphs that trip blossom searches up: small tricky ones, and huge plain ones. */
class HardGraphsTest {
  private static final int MILLION = 1_000_000;
  private static final Algorithm EXACT = Algorithm.of("exact");
  private static final Algorithm BOUNDED = Algorithm.of("blossom");
  private static final Algorithm UNBOUNDED_SAFE =
      Algorithm.of("blossom", Map.of("epsilon", 0, "safe", true));

  static Stream<Algorithm> searchers() {
    return Stream.of(EXACT, BOUNDED, UNBOUNDED_SAFE);
  }

  @ParameterizedTest
  @CsvSource({
    "5, 0-1 2-3 4-5 6-7 7-0 6-8 3-9 4-10 1-4 1-2",
    "2, 3-0 3-1 0-1 0-2 1-2 1-4 2-4",
    "1, 0-0 1-1 0-1",
    "2, 0-1 1-0 0-1 1-2 2-1 2-3",
    "3, 6-1 6-0 3-0 3-4 2-4 5-1",
    "4, 2-3 2-5 2-8 5-9 5-6 5-1 6-4 3-9 8-9 9-7 8-6 8-1 3-6 3-1 3-7 6-0"
  })
  void smallGraphsReachTheirMaximumInManyOrders(int maximum, String text) {
    for (Algorithm algorithm : List.of(EXACT, UNBOUNDED_SAFE)) {
      List<int[]> edges = new ArrayList<>();
      for (String edge : text.split(" ", -1)) {
        edges.add(Stream.of(edge.split("-", -1)).mapToInt(Integer::parseInt).toArray());
      }
      Random random = new Random(5);
      for (int order = 0; order < 150; order++) {
        try (CheckedMatcher matcher = new CheckedMatcher(algorithm)) {
          for (int[] edge : edges) {
            matcher.add(edge[0], edge[1]);
            matcher.settleSteadily();
          }
          assertThat(matcher.pairs()).hasSize(maximum);
          Collections.shuffle(edges, random);
          for (int[] edge : edges) {
            matcher.remove(edge[0], edge[1]);
            matcher.settleSteadily();
          }
        }
      }
    }
  }

  /** This and the next would take hours if an update cost as much as the graph is large. */
  @ParameterizedTest
  @MethodSource("searchers")
  void aStarOfAMillionLeavesComesAndGoes(Algorithm algorithm) {
    buildAndTearDown(algorithm, node -> 0, edges -> Math.min(edges, 1));
  }

  @ParameterizedTest
  @MethodSource("searchers")
  void aPathOfAMillionNodesComesAndGoes(Algorithm algorithm) {
    buildAndTearDown(algorithm, node -> node - 1, edges -> (edges + 1) / 2);
  }

  @Test
  void aPathOfAMillionNodesIsAugmentedThroughBlossoms() {
    // A chain of triangles whose free node is at one end gets a leaf at the other.
    for (Algorithm algorithm : List.of(EXACT, UNBOUNDED_SAFE)) {
      MatcherBuilder builder = Matcher.builder();
      for (int node = 0; node < MILLION; node += 2) {
        builder.addPair(node + 1, node + 2);
        builder.addEdge(node, node + 1);
        builder.addEdge(node, node + 2);
      }
      try (Matcher matcher = builder.build(algorithm)) {
        assertThat(Decomposition.of(matcher).group(MILLION)).isZero();
        matcher.addEdge(MILLION - 1, MILLION + 1);
        matcher.settle();
        assertThat(matcher.size()).isEqualTo(MILLION / 2 + 1);
      }
    }
  }

  private static void buildAndTearDown(
      Algorithm algorithm, IntUnaryOperator parent, IntUnaryOperator maximumWithEdges) {
    try (Matcher matcher = Matcher.create(algorithm)) {
      for (int node = 1; node <= MILLION; node++) {
        matcher.addEdge(parent.applyAsInt(node), node);
        matcher.settle();
        assertSize(maximumWithEdges.applyAsInt(node), matcher);
      }
      for (int node = 1; node <= MILLION; node++) {
        matcher.removeEdge(parent.applyAsInt(node), node);
        matcher.settle();
        assertSize(maximumWithEdges.applyAsInt(MILLION - node), matcher);
      }
    }
  }

  /** A search of limited depth does not see from one end of the path to the other. */
  private static void assertSize(int maximum, Matcher matcher) {
    int missing = maximum - matcher.size();
    assertTrue(missing == 0 || (missing == 1 && matcher.algorithm().equals(BOUNDED)));
  }
}
