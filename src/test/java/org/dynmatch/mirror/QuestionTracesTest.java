package org.dynmatch.mirror;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.model.Flag;
import org.dynmatch.model.LoadRules;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.StoredRelationship.Standing;
import org.dynmatch.model.Summary;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Precision;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Questions that are broken off at any point leave the pairs as they were, and spoil no later
 * answer. The graphs are too large for exhaustive search, so a fresh load of the changed graph is
 * the judge.
 */
class QuestionTracesTest {
  private static final int GROUPS = 5;
  private static final List<String> OBJECTIVES =
      List.of("maxPairs", "maxWeight", "minCost", "maxPairsMinWeight", "maxPairsMaxWeight");

  private final List<StoredRelationship> store = new ArrayList<>();
  private final Map<String, Object> settings = new HashMap<>();
  private Rules rules = new Rules("w", null, null, null, 1, "pin", null);
  private LongFunction<StoredNode> nodes = id -> new StoredNode(id, 1, false);

  @Test
  void aQuestionThatGivesWayLeavesNoTrace() {
    LongStream.range(0, 30).forEach(this::play);
  }

  @Test
  @Tag("long")
  void manyMoreSeeds() {
    LongStream.range(30, 1_500).forEach(this::play);
  }

  /**
   * Prices along so long a chain come near the end of their range, and one solve in a few gives up
   * a digit for them. On the square, other pairs are then the best.
   */
  @Test
  void aQuestionThatCostsTheSolverADigitGivesItBack() {
    int chain = 10_538;
    IntStream.range(1, chain).forEach(i -> add(i - 1, i, i % 2 == 1 ? 9.9e12 : -9.9e12));
    IntStream.range(0, 4)
        .forEach(i -> add(chain + i, chain + (i + 1) % 4, List.of(6, 4, 0, 4).get(i)));
    settings.putAll(Map.of("objective", "maxPairsMinWeight", "randomSeed", 8));
    try (Mirror mirror = load(store)) {
      List<List<Integer>> pairs = pairs(mirror);
      Precision precision = mirror.summary().precision();
      for (int id : new int[] {4821, 1947, 6972}) {
        assertThat(mirror.whatIf(store.get(id), Deadline.NONE, () -> {}).reason()).isNull();
        assertThat(pairs(mirror)).isEqualTo(pairs);
        assertThat(mirror.summary().precision()).isEqualTo(precision);
      }
    }
  }

  private void play(long seed) {
    Random random = new Random(HashCommon.mix(seed));
    String objective = OBJECTIVES.get((int) (seed % OBJECTIVES.size()));
    draw(random, objective, (int) (seed % 3));
    try (Mirror mirror = load(store)) {
      Summary before = mirror.summary();
      List<List<Integer>> pairs = pairs(mirror);
      for (int question = 0; question < 8; question++) {
        for (int broken = 0; broken < 3; broken++) {
          int[] looksLeft = {random.nextInt(8)};
          mirror.whatIf(any(random), Deadline.NONE.limitedTo(() -> --looksLeft[0]), () -> {});
        }
        if (random.nextBoolean()) {
          mirror.settle(Deadline.NONE);
        }
        StoredRelationship asked = any(random);
        WhatIf.Answer answer = mirror.whatIf(asked, Deadline.NONE, () -> {});
        if (answer.reason() == null) {
          checkAgainstALoad(asked, answer, before, objective, "seed " + seed);
        }
        assertThat(pairs(mirror)).as("seed " + seed).isEqualTo(pairs);
      }
    }
  }

  private void checkAgainstALoad(
      StoredRelationship asked,
      WhatIf.Answer answer,
      Summary before,
      String objective,
      String what) {
    List<StoredRelationship> changed = new ArrayList<>(store);
    changed.remove(asked);
    if (answer.made().contains(asked.id())) {
      changed.add(
          new StoredRelationship(
              asked.id(),
              asked.source(),
              asked.target(),
              Standing.PINNED,
              Flag.NONE,
              asked.weight()));
    }
    try (Mirror fresh = load(changed)) {
      Summary after = fresh.summary();
      long morePairs = after.matchingSize() - before.matchingSize();
      if (objective.startsWith("maxPairs")) {
        assertThat(answer.made().size() - answer.broken().size()).as(what).isEqualTo(morePairs);
      }
      if (rules.hasWeights()) {
        double heavier = after.totalWeight() - before.totalWeight();
        double cost =
            objective.endsWith("MinWeight")
                ? heavier
                : objective.equals("minCost") ? heavier - 2 * 3 * morePairs : -heavier;
        assertThat(answer.cost()).as(what).isCloseTo(cost, within(1e-6));
      }
    }
  }

  /** At level 0 each node has one place, level 1 adds capacities, and level 2 all other bounds. */
  private void draw(Random random, String objective, int level) {
    boolean weighs = !objective.equals("maxPairs");
    rules =
        new Rules(
            weighs ? "w" : null,
            null,
            null,
            level > 0 ? "c" : null,
            1,
            "pin",
            null,
            null,
            level > 1
                ? new LoadRules("min", 0, false, "IN", "gc", "gm", "q", Map.of())
                : LoadRules.NONE,
            null);
    settings.clear();
    settings.putAll(Map.of("objective", objective, "randomSeed", random.nextLong()));
    if (objective.equals("minCost")) {
      settings.put("unmatchedCost", 3);
    }
    int count = 20 + random.nextInt(60);
    List<StoredNode> states =
        IntStream.range(0, count)
            .mapToObj(
                id ->
                    level < 2
                        ? new StoredNode(id, level > 0 ? random.nextInt(4) : 1, false)
                        : new StoredNode(
                            id,
                            1 + random.nextInt(3),
                            false,
                            random.nextInt(5) / 3,
                            Double.NaN,
                            id % 3 == 0 ? 1 : Bounds.NO_KIND,
                            id % 3 == 0 ? 1 : Bounds.UNBOUNDED,
                            id % 2 == 0 ? 1_000 + id % GROUPS : StoredNode.NO_GROUP))
            .toList();
    nodes = id -> states.get((int) id);
    store.clear();
    for (int u = 0; u < count; u++) {
      for (int v = 0; v < u; v++) {
        if (random.nextInt(count) < 4) {
          add(u, v, weighs ? (random.nextInt(50) - 3) / 7.0 : 0);
        }
      }
    }
  }

  private void add(int u, int v, double weight) {
    store.add(new StoredRelationship(store.size(), u, v, Standing.IN_SCOPE, Flag.NONE, weight));
  }

  private List<List<Integer>> pairs(Mirror mirror) {
    return IntStream.range(0, 2 * store.size())
        .mapToObj(node -> Arrays.stream(mirror.matcher.mates(node)).sorted().boxed().toList())
        .toList();
  }

  private StoredRelationship any(Random random) {
    return store.get(random.nextInt(store.size()));
  }

  private Mirror load(List<StoredRelationship> relationships) {
    MirrorLoader loader = new MirrorLoader(rules);
    relationships.forEach(loader::add);
    loader.readNodes(nodes);
    loader.readGroups(id -> new StoredGroup(id, StoredNode.NO_GROUP, 2, 3 + (int) id % 5, false));
    return loader.build(Algorithm.of("exact", settings), false, Deadline.NONE, size -> {});
  }
}
