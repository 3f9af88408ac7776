package org.dynmatch.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Decomposition;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.rules.RuledProblem.Link;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.graph.NodePair;
import org.junit.jupiter.api.Test;

/** Minimums, load costs, groups, quotas and unmatched costs in the Java API. */
class BoundsTest {
  private static final int ROUNDS = Integer.getInteger("rounds", 6);

  @Test
  void aQuotaThatWasFoundJustBeforeTheTimeRanOutStillHolds() {
    for (int patience = 0; patience < 8; patience++) {
      try (MatcherInternals matcher =
          MatcherInternals.load(Matcher.builder(), Algorithm.of("exact"), true, Deadline.NONE)) {
        matcher.start(false, Deadline.NONE);
        for (int leaf = 1; leaf <= 9; leaf++) {
          matcher.addEdge(0, leaf);
          matcher.bounds().setKind(leaf, 1, 2);
        }
        matcher.setCapacity(0, 9);
        int[] left = {patience};
        boolean unused =
            matcher.trySettle((u, v, matched) -> {}, Deadline.NONE.limitedTo(() -> --left[0]));
        matcher.settle();
        assertThat(matcher.size()).isEqualTo(2);
      }
    }
  }

  @Test
  void everyCombinationAgreesWithExhaustiveSearchAfterEachBatch() {
    for (int seed = 0; seed < ROUNDS * Rule.COMBINATIONS; seed++) {
      RuledMatcher model = new RuledMatcher(seed, Rule.combination(seed), 4 + seed / 7 % 5, 10);
      assertDoesNotThrow(
          () -> {
            for (int step = 0; step < 70; step++) {
              model.playAndCheck();
              if (step % 9 == 8) {
                model.playAndRollBack();
              }
            }
          },
          "seed " + seed);
    }
  }

  /**
   * Too large to search, and with many blossoms. A fresh solve takes another way to the optimum.
   */
  @Test
  void updatesOnLargerGraphsEndWhereAFreshSolveDoes() {
    for (int seed = 0; seed < 3 * ROUNDS; seed++) {
      RuledMatcher model =
          new RuledMatcher(seed, EnumSet.complementOf(EnumSet.of(Rule.PINS)), 60, 200);
      for (int step = 1; step <= 600; step++) {
        Set<Link> before = model.play();
        if (step % 100 == 0 && model.problem.switchingCost == 0) {
          assertThat(model.problem.score(model.pairs(), before))
              .as("seed %d", seed)
              .isEqualTo(solve(model.problem, model.edges.values()));
        }
        if (step % 50 == 0) {
          model.playAndRollBack();
        }
      }
    }
  }

  @Test
  void twoSidedProblemsAgreeWithAMinimumCostFlow() {
    for (int seed = 0; seed < 5 * ROUNDS; seed++) {
      Random random = new Random(HashCommon.mix(seed));
      RuledProblem problem = new RuledProblem(160, 24);
      problem.drawTerms(random, random.nextBoolean());
      problem.switchingCost = 0;
      problem.unmatchedCost *= 20;
      for (int node = 0; node < 160; node++) {
        problem.capacity[node] = 1 + random.nextInt(4);
        problem.minimum[node] = seed % 3 == 0 ? 0 : random.nextInt(3);
        problem.kind[node] = random.nextInt(4);
        problem.group[node] = random.nextInt(5) == 0 ? -1 : 2 * random.nextInt(12) + node % 2;
      }
      for (int group = 0; group < 24; group++) {
        problem.parent[group] = group < 4 ? -1 : 2 * random.nextInt(group / 2) + group % 2;
        problem.groupCapacity[group] = 4 + random.nextInt(240 / (group + 2));
        problem.groupMinimum[group] = seed % 3 == 0 ? 0 : random.nextInt(12);
      }
      Map<Long, Link> links = new TreeMap<>();
      while (links.size() < 450) {
        Link link =
            new Link(
                2 * random.nextInt(80),
                2 * random.nextInt(80) + 1,
                random.nextInt(seed % 2 == 0 ? 5 : 400) / 4.0);
        links.put(NodePair.of(link.u(), link.v()), link);
      }
      assertThat(solve(problem, links.values()))
          .as("seed %d", seed)
          .isEqualTo(FlowOracle.best(problem, links.values()));
    }
  }

  /**
   * Each group has one place, for either of two nodes. Meeting all minimums takes a place beyond
   * the last, which is then worth them all.
   */
  @Test
  void aPlaceThatIsWorthManyMinimumsIsStillWithheld() {
    int length = 300;
    MatcherBuilder builder = Matcher.builder();
    for (int i = 0; i < length; i++) {
      builder.setGroup(3 * i, i);
      builder.setGroup(3 * i + 1, i);
      builder.setGroupBounds(i, 0, 1);
      builder.setMinimum(3 * i + 1, 1);
      builder.addEdge(3 * i, 3 * i + 2);
      builder.addEdge(3 * i + 1, 3 * i + 5);
      builder.setMinimum(3 * i + 2, 1);
    }
    builder.setGroup(3 * length + 2, length);
    builder.setGroupBounds(length, 0, 0);
    builder.setGroup(2, length + 1);
    builder.setParent(length + 1, length + 2);
    builder.setGroupBounds(length + 1, 1, 1);
    try (Matcher matcher = builder.build(Algorithm.of("exact"))) {
      for (int closed = 0; closed < 2; closed++) {
        matcher.setParent(length, length + 3);
        matcher.setGroupBounds(length, 1, 1);
        matcher.setGroupBounds(length + 3, 0, closed == 0 ? 1 : 0);
        matcher.settle();
        assertThat(matcher.mates(3 * length + 2)).hasSize(1 - closed);
      }
      assertThat(
              IntStream.range(0, length)
                  .map(i -> matcher.mates(3 * i).length + matcher.mates(3 * i + 1).length)
                  .max())
          .hasValue(1);
    }
  }

  @Test
  void aBoundThatCannotBindBuildsNothing() {
    try (Matcher matcher = Matcher.create(Algorithm.of("exact", Map.of("loadCost", 1)))) {
      Bounds bounds = ((MatcherInternals) matcher).bounds();
      for (int pair = 0; pair < 50; pair++) {
        matcher.addEdge(2 * pair, 2 * pair + 1);
        matcher.setGroup(2 * pair, pair % 5);
        matcher.setParent(pair % 5, 5);
        matcher.setGroupBounds(pair % 5, 0, 10);
        bounds.setKind(2 * pair, 7, 1);
      }
      matcher.setGroupBounds(5, 0, 50);
      matcher.settle();
      assertThat(bounds.helpers.vertices()).isZero();
      matcher.setGroupBounds(5, 0, 49);
      matcher.settle();
      assertThat(bounds.helpers.vertices()).isPositive();
      assertThat(matcher.size()).isEqualTo(49);
      assertThat(matcher.nodeCount()).isEqualTo(100);
    }
  }

  @Test
  void hugeBoundsTakeNoMoreUnitsThanThereAreEdges() {
    try (Matcher matcher = Matcher.create(Algorithm.of("exact", Map.of("loadCost", 1)))) {
      matcher.setCapacity(0, Integer.MAX_VALUE);
      matcher.setMinimum(0, 1_000_000_000);
      matcher.setGroup(0, 0);
      matcher.setGroupBounds(0, Integer.MAX_VALUE, Integer.MAX_VALUE);
      IntStream.rangeClosed(1, 10).forEach(leaf -> matcher.addEdge(0, leaf));
      matcher.settle();
      assertThat(matcher.size()).isEqualTo(10);
      assertThat(((MatcherInternals) matcher).bounds().helpers.vertices()).isLessThan(60);
    }
  }

  @Test
  void nineDigitsCount() {
    try (Matcher matcher =
        Matcher.create(Algorithm.of("exact", Map.of("objective", "maxPairsMaxWeight")))) {
      matcher.setMinimum(0, 1);
      matcher.addEdge(0, 1, 1.000000001);
      matcher.settle();
      matcher.addEdge(0, 2, 1.000000002);
      matcher.settle();
      assertThat(matcher.mate(0)).isEqualTo(2);
    }
  }

  @Test
  void rwTakesMinCostAndMakesNoPairThatIsWorthNothing() {
    try (Matcher matcher =
        Matcher.create(Algorithm.of("rw", Map.of("objective", "minCost", "unmatchedCost", 2000)))) {
      matcher.addEdge(0, 1, 3999);
      matcher.addEdge(2, 3, 4000);
      matcher.settle();
      assertThat(matcher.size()).isOne();
      matcher.addEdge(0, 4, 10);
      matcher.settle();
      assertThat(matcher.mate(0)).isEqualTo(4);
      assertThat(matcher.totalWeight()).isEqualTo(10);
    }
  }

  @Test
  void refusalsNameTheirCause() {
    try (Matcher walk = Matcher.create(Algorithm.of("rw"));
        Matcher exact = Matcher.create(Algorithm.of("exact"))) {
      exact.setGroup(0, 1);
      Map<String, List<ThrowingCallable>> refusals =
          Map.of(
              "use 'exact'.",
                  List.of(
                      () -> walk.setMinimum(0, 1),
                      () -> walk.setGroup(0, 0),
                      () -> walk.setParent(0, 1),
                      () -> walk.setGroupBounds(0, 0, 1),
                      () -> exact.switchTo(walk.algorithm()),
                      () -> Algorithm.of("rw", Map.of("loadCost", 1))),
              "at least 0",
                  List.of(
                      () -> exact.setMinimum(0, -1),
                      () -> exact.setGroupBounds(0, 0, -1),
                      () -> Matcher.builder().setGroupBounds(0, -1, 1)),
              "Invalid group", List.of(() -> exact.setGroup(0, -2), () -> exact.setParent(-1, 0)),
              "cycle", List.of(() -> exact.setParent(3, 3)),
              "groups", List.of(() -> Decomposition.of(exact)),
              "unmatchedCost",
                  List.of(
                      () -> Algorithm.of("exact", Map.of("objective", "minCost")),
                      () ->
                          Algorithm.of(
                              "exact", Map.of("objective", "maxWeight", "unmatchedCost", 1))));
      refusals.forEach(
          (words, calls) ->
              calls.forEach(
                  call ->
                      assertThatIllegalArgumentException()
                          .isThrownBy(call)
                          .withMessageContaining(words)));
    }
  }

  private static RuledProblem.Score solve(RuledProblem problem, Collection<Link> links) {
    MatcherBuilder builder = Matcher.builder();
    Bounds bounds = MatcherInternals.boundsOf(builder);
    for (int node = 0; node < problem.capacity.length; node++) {
      builder.setCapacity(node, problem.capacity[node]);
      builder.setMinimum(node, problem.minimum[node]);
      builder.setGroup(node, problem.group[node]);
      bounds.setKind(node, problem.kind[node], problem.quota[problem.kind[node]]);
      bounds.setUnmatchedCost(node, problem.ownCost[node]);
    }
    for (int group = 0; group < problem.parent.length; group++) {
      builder.setParent(group, problem.parent[group]);
      builder.setGroupBounds(group, problem.groupMinimum[group], problem.groupCapacity[group]);
    }
    links.forEach(link -> builder.addEdge(link.u(), link.v(), link.weight()));
    try (Matcher matcher = builder.build(Algorithm.of("exact", problem.settings(1)))) {
      List<Link> pairs =
          links.stream().filter(link -> matcher.isMatched(link.u(), link.v())).toList();
      assertThat(problem.allows(pairs, pairs)).isTrue();
      return problem.score(pairs, Set.of());
    }
  }
}
