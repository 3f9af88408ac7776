package org.dynmatch.solver.algorithms.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.SplittableRandom;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Insides;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.matcher.WeightedModel;
import org.dynmatch.matcher.WeightedWorkload;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.objective.Terms;
import org.dynmatch.solver.engine.weighted.Draft;
import org.dynmatch.solver.engine.weighted.EdgeFlags;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nodes with so many edges and pairs that searches and drafts treat them apart. */
class HubsTest {
  private static final int HUBS = 4;
  private static final int NODES = 240;

  /** Any two nodes may be linked, so hubs lie in blossoms and are paired with each other. */
  @ParameterizedTest
  @ValueSource(strings = {"exact", "rw"})
  void pairsStayRightThroughBatchesInterruptionsAndRollbacks(String name) {
    for (int seed = 0; seed < 6; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Map<String, Object> settings =
          Map.of("objective", WeightedWorkload.OBJECTIVES.get(seed % 3), "randomSeed", seed);
      try (WeightedModel model = new WeightedModel(Algorithm.of(name, settings), NODES)) {
        for (int round = 0; round < 60; round++) {
          boolean undone = round > 0 && random.nextInt(4) == 0;
          if (undone) {
            model.begin();
          }
          for (int i = round == 0 ? 900 : random.nextInt(5) == 0 ? 80 : 1; i > 0; i--) {
            update(model, random);
          }
          model.trySettle(random.nextInt(6));
          if (undone) {
            model.rollback();
          }
          model.settle();
          model.checkMaximal();
          if (name.equals("exact")) {
            Certificate.check(model.matcher());
          }
        }
      }
    }
  }

  /** Reading every course that is reached takes over 5,000 steps. */
  @Test
  void aSearchAmongRankedCoursesReadsFewOfThem() {
    int students = 10_000;
    int courses = 100;
    SplittableRandom random = new SplittableRandom(1);
    MatcherBuilder builder = Matcher.builder();
    for (int i = 0; i < 5 * students; i++) {
      int course = students + (int) (courses * Math.pow(random.nextDouble(), 2));
      builder.setCapacity(course, 111);
      builder.addEdge(i / 5, course, i % 5);
    }
    try (Matcher matcher =
        builder.build(
            Algorithm.of("exact", Map.of("objective", "maxPairsMinWeight", "randomSeed", 1)))) {
      WeightedExact exact = (WeightedExact) Insides.weightedStrategy(matcher).orElseThrow();
      long before = exact.steps();
      int losses = 100;
      for (int student = 0; student < losses; student++) {
        matcher.removeEdge(student, matcher.mate(student));
        matcher.settle();
      }
      Certificate.check(matcher);
      assertThat((exact.steps() - before) / losses).isLessThan(1_000);
    }
  }

  @Test
  void fillingAHubOnePairAtATimeLooksAtFewPairsEach() {
    int leaves = 2_000;
    WeightedGraph graph = new WeightedGraph();
    graph.grow(leaves + 1);
    graph.setCapacity(0, leaves);
    EdgeSubset pairs = new EdgeSubset(graph, EdgeFlags.PAIRED);
    pairs.grow(leaves + 1);
    long[] looks = {0};
    Draft.Original counted =
        new Draft.Original() {
          @Override
          public EdgeSubset edges() {
            looks[0]++;
            return pairs;
          }

          @Override
          public void toggle(int edge) {
            pairs.toggle(edge);
          }
        };
    WeightedExact exact =
        new WeightedExact(graph, counted, new Gains(graph, new Terms(Objective.MAX_PAIRS, 0)), 1);
    exact.grow(leaves + 1);
    for (int leaf = 1; leaf <= leaves; leaf++) {
      exact.edgeChanged(graph.add(0, leaf, 1));
      assertThat(exact.trySettle(Deadline.NONE)).isTrue();
    }
    assertThat(pairs.size()).isEqualTo(leaves);
    assertThat(looks[0] / leaves).isLessThan(30);
  }

  private static void update(WeightedModel model, SplittableRandom random) {
    int u = random.nextInt(random.nextInt(8) == 0 ? NODES : HUBS);
    int[] mates = model.matcher().mates(u);
    int kind = random.nextInt(12);
    if (kind == 0 && u < HUBS) {
      model.setCapacity(u, random.nextInt(25, 75));
    } else if (kind < 3 && mates.length > 0) {
      model.remove(u, mates[random.nextInt(mates.length)]);
    } else {
      model.put(u, random.nextInt(kind == 3 ? HUBS : NODES), random.nextInt(-1, 5));
    }
  }
}
