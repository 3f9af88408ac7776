package org.dynmatch.solver.algorithms.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.SplittableRandom;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.WeightedModel;
import org.dynmatch.matcher.WeightedWorkload;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fresh solves where each edge weighs the sum of its ends' values, exactly or nearly. */
class NodeWeightsTest {
  @ParameterizedTest
  @CsvSource({"true, 0", "true, 3", "false, 0", "false, 3"})
  void agreesWithExhaustiveSearchFromAnyPairs(boolean twoSided, int noise) {
    for (int seed = 0; seed < 150; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int nodes = random.nextInt(2, 10);
      // Some seeds have many ties, and some have values of both signs.
      int[] values = random.ints(nodes, seed % 4 == 0 ? -5 : 0, seed % 5 == 0 ? 3 : 20).toArray();
      Algorithm exact = exact(WeightedWorkload.OBJECTIVES.get(seed % 3), seed);
      try (WeightedModel model = new WeightedModel(exact("maxPairs", seed), nodes)) {
        for (int node = 0; seed % 2 == 0 && node < nodes; node++) {
          model.setCapacity(node, random.nextInt(4));
        }
        for (int i = random.nextInt(3 * nodes); i > 0; i--) {
          int u = random.nextInt(nodes);
          int v = random.nextInt(nodes);
          if (!twoSided || (u + v) % 2 == 1) {
            model.put(u, v, 100 * (values[u] + values[v]) + random.nextInt(noise + 1));
          }
        }
        model.settle();
        model.switchTo(exact);
        model.settle();
        model.checkOptimal();
        Certificate.check(model.matcher());
        try (Matcher again = model.copy().resume(exact, () -> {})) {
          Certificate.check(again);
          for (int node = 0; node < nodes; node++) {
            assertThat(again.mates(node))
                .as("seed %d", seed)
                .containsExactlyInAnyOrder(model.matcher().mates(node));
          }
        }
      }
    }
  }

  private static Algorithm exact(String objective, int seed) {
    return Algorithm.of("exact", Map.of("objective", objective, "randomSeed", seed));
  }
}
