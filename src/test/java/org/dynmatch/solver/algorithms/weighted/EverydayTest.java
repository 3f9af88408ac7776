package org.dynmatch.solver.algorithms.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Insides;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.matcher.WeightedWorkload;
import org.dynmatch.tools.input.Everyday;
import org.dynmatch.tools.support.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No everyday problem is a cliff. Steps stand in for time, in passes over the graph. */
class EverydayTest {
  private static final int EDGES = 30_000;

  /** Without cost scaling, all but three of them take thousands of passes. */
  @ParameterizedTest
  @EnumSource
  void aFirstSolveIsOptimalWithinAFewHundredPasses(Everyday shape) {
    try (Matcher matcher = shape.graph(EDGES, 7).builder().build(exact(shape))) {
      Certificate.check(matcher);
      assertThat(passes(matcher)).isLessThan(300);
    }
  }

  /** With a scan of all a hub's arcs for each unit that comes, it takes 76. */
  @Test
  void aHubPassesUnitsOnFromWhereItLeftOff() {
    try (Matcher matcher = Everyday.POOL.graph(EDGES, 7).builder().build(exact(Everyday.POOL))) {
      assertThat(passes(matcher)).isLessThan(65);
    }
  }

  /**
   * Without a forest from the last free drivers, the passes grow with the graph, to over 20 here.
   */
  @Test
  void theLastRidesOfALongQueueFindTheirDriversSoon() {
    try (Matcher matcher =
        Everyday.WAITING.graph(200_000, 7).builder().build(exact(Everyday.WAITING))) {
      assertThat(passes(matcher)).isLessThan(15);
    }
  }

  /** Cost scaling alone takes over a hundred. */
  @ParameterizedTest
  @EnumSource(names = {"WAITING", "QUEUE"})
  void weightsOnNodesTakeAFewDozenPasses(Everyday shape) {
    try (Matcher matcher = shape.graph(EDGES, 7).builder().build(exact(shape))) {
      assertThat(passes(matcher)).isLessThan(30);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"WAITING", "WAITING_KM", "DEPOTS", "COURSES", "PRODUCTS", "CITY"})
  void optimalPairsOfATwoSidedGraphNeedOnlyTheirPrices(Everyday shape) {
    Snapshot graph = shape.graph(EDGES, 8);
    MatcherBuilder again = graph.builder();
    try (Matcher first = graph.builder().build(exact(shape))) {
      IntStream.range(0, graph.edges().length)
          .filter(edge -> first.isMatched(graph.source(edge), graph.target(edge)))
          .forEach(edge -> again.addPair(graph.source(edge), graph.target(edge)));
      try (Matcher resumed = again.resume(exact(shape), () -> {})) {
        Certificate.check(resumed);
        assertThat(resumed.totalWeight()).isEqualTo(first.totalWeight());
        // Weights on nodes make the first solve little more than the passes that any solve needs.
        assertThat(passes(resumed)).isLessThan(shape == Everyday.WAITING ? 8 : passes(first) / 2);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DEPOTS", "COURSES", "POOL"})
  void halvingAHubCostsAtMostThreeFreshSolves(Everyday shape) {
    Snapshot graph = shape.graph(EDGES, 9);
    int hub = graph.nodeCount() - 1;
    try (Matcher matcher = graph.builder().build(exact(shape))) {
      double fresh = passes(matcher);
      matcher.setCapacity(hub, graph.capacities()[hub] / 2);
      matcher.settle();
      Certificate.check(matcher);
      assertThat(passes(matcher) - fresh).isLessThan(3 * fresh);
    }
  }

  /** Scaling would take ten times the steps, since it leaves all the blossoms to be found. */
  @Test
  void searchesComeFirstAmongManyOddCycles() {
    try (Matcher matcher =
        Everyday.RATINGS.graph(EDGES, 1).builder().build(exact(Everyday.RATINGS))) {
      assertThat(passes(matcher)).isLessThan(30);
    }
  }

  /**
   * Few distinct weights, fractions, a large common part and both signs, on small graphs of every
   * shape.
   */
  @ParameterizedTest
  @EnumSource
  void otherWeightsAndObjectivesAreSolvedToo(Everyday shape) {
    List<DoubleUnaryOperator> forms =
        List.of(w -> w % 3, w -> w / 7, w -> 1e12 + w, w -> w % 100 - 50);
    for (int seed = 0; seed < 12; seed++) {
      Snapshot graph = shape.graph(1_500, seed);
      Arrays.setAll(graph.weights(), mapped(graph.weights(), forms.get(seed % 4)));
      try (Matcher matcher =
          graph
              .builder()
              .build(
                  Algorithm.of(
                      "exact",
                      Map.of(
                          "objective",
                          WeightedWorkload.OBJECTIVES.get(seed % 3),
                          "randomSeed",
                          seed)))) {
        Certificate.check(matcher);
        assertThat(passes(matcher)).as("seed %d", seed).isLessThan(600);
      }
    }
  }

  private static IntToDoubleFunction mapped(double[] weights, DoubleUnaryOperator form) {
    return edge -> form.applyAsDouble(weights[edge]);
  }

  private static Algorithm exact(Everyday shape) {
    return Algorithm.of(
        "exact",
        Map.of(
            "randomSeed",
            1,
            "objective",
            shape == Everyday.POOL ? "maxWeight" : "maxPairsMinWeight"));
  }

  private static double passes(Matcher matcher) {
    return (double) ((WeightedExact) Insides.weightedStrategy(matcher).orElseThrow()).steps()
        / (matcher.nodeCount() + matcher.edgeCount());
  }
}
