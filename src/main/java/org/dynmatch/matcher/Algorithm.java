package org.dynmatch.matcher;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.dynmatch.solver.algorithms.Algorithms;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.Descriptor;
import org.dynmatch.solver.engine.Setup;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.plain.Matching;
import org.dynmatch.solver.engine.plain.Strategy;
import org.dynmatch.solver.engine.weighted.PublishedMatching;
import org.dynmatch.solver.engine.weighted.WeightedStrategy;
import org.dynmatch.solver.graph.DynamicGraph;
import org.dynmatch.solver.graph.WeightedGraph;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm with its settings: an immutable value. Names and keys are those of {@code
 * dynmatch.start}, as in {@code Algorithm.of("rw", Map.of("epsilon", 0.25))}.
 *
 * <p>{@code exact} and {@code rw} take an {@code objective} with weights: {@code "maxWeight"},
 * {@code "maxPairsMaxWeight"}, {@code "maxPairsMinWeight"} or {@code "minCost"}. With one of these,
 * {@code switchingCost} makes a present pair count so much better than its weight. {@code
 * "minCost"} needs an {@code unmatchedCost}, which each empty place of a node costs.
 *
 * <p>{@code exact} also takes a {@code loadCost}: a node's second partner costs so much, its third
 * twice that, and so on.
 */
public final class Algorithm {
  /** Drawn seeds stay below 2^53, so that they survive a round trip through JavaScript. */
  private static final long SEED_BOUND = 1L << 53;

  private final Setup setup;
  private final Map<String, Object> settings;

  private Algorithm(Descriptor descriptor, Map<String, Object> settings) {
    setup = new Setup(descriptor, Settings.parse(settings, descriptor.acceptedKeys()));
    this.settings = Collections.unmodifiableMap(settings);
  }

  /**
   * Returns an algorithm with its default settings and a random seed.
   *
   * @throws IllegalArgumentException if there is no such algorithm
   */
  public static Algorithm of(String name) {
    return of(name, Map.of());
  }

  /**
   * Returns an algorithm with these settings. Without {@code randomSeed}, a seed is drawn.
   *
   * @throws IllegalArgumentException naming the algorithm, key or value that is not allowed
   */
  public static Algorithm of(String name, Map<String, ?> settings) {
    Descriptor descriptor = Algorithms.named(name);
    Settings given = Settings.parse(settings, descriptor.acceptedKeys());
    Map<String, Object> values = new LinkedHashMap<>();
    for (Key<?> key : descriptor.keys()) {
      values.put(key.name(), given.get(key));
    }
    putObjective(descriptor, given, values);
    putCosts(descriptor, given, values);
    Key<Long> seed = CommonKeys.RANDOM_SEED;
    values.put(
        seed.name(),
        given.has(seed) ? given.get(seed) : ThreadLocalRandom.current().nextLong(SEED_BOUND));
    return new Algorithm(descriptor, values);
  }

  /** Returns the name, in lower case. */
  public String name() {
    return setup.descriptor().name();
  }

  /**
   * Returns every setting that the algorithm uses, defaults and seed included. Only {@code
   * objective} and the costs are left out at their defaults.
   */
  public Map<String, Object> settings() {
    return settings;
  }

  /** Returns, in words, what holds for the matching whenever it has settled. */
  public String guarantee() {
    return setup.guarantee(false);
  }

  Setup setup() {
    return setup;
  }

  void checkTakesCapacities() {
    weighted();
  }

  void checkTakesBounds() {
    if (!setup.descriptor().takesBounds()) {
      throw Algorithms.refusalOfBounds(name());
    }
  }

  /** Whether weights or costs count, so that a matcher needs its weighted form. */
  boolean needsWeights() {
    return setup.objective().usesWeights() || setup.terms().loadCost() > 0;
  }

  private Descriptor.Weighted weighted() {
    Descriptor.Weighted weighted = setup.descriptor().weighted();
    if (weighted == null) {
      throw Algorithms.refusal(name(), "capacities");
    }
    return weighted;
  }

  Strategy createStrategy(DynamicGraph graph, Matching matching) {
    return setup.descriptor().factory().create(setup.settings(), graph, matching);
  }

  WeightedStrategy createStrategy(WeightedGraph graph, PublishedMatching pairs, Gains gains) {
    return weighted().factory().create(setup.settings(), graph, pairs, gains);
  }

  WeightedStrategy createStrategy(
      WeightedGraph graph, PublishedMatching pairs, Gains gains, Bounds bounds) {
    checkTakesBounds();
    return Objects.requireNonNull(weighted().bounded())
        .create(setup.seed(), graph, pairs, gains, bounds);
  }

  private static void putCosts(Descriptor descriptor, Settings given, Map<String, Object> values) {
    boolean minCost = Objective.of(given) == Objective.MIN_COST;
    if (minCost != given.has(CommonKeys.UNMATCHED_COST)) {
      throw new IllegalArgumentException(
          minCost
              ? "The `objective` 'minCost' needs an `unmatchedCost`, which is what each empty place of a node costs."
              : "`unmatchedCost` counts only under the `objective` 'minCost'.");
    }
    if (minCost) {
      values.put(CommonKeys.UNMATCHED_COST.name(), given.get(CommonKeys.UNMATCHED_COST));
    }
    if (given.get(CommonKeys.LOAD_COST) > 0) {
      if (!descriptor.takesBounds()) {
        throw Algorithms.refusalOfBounds(descriptor.name());
      }
      values.put(CommonKeys.LOAD_COST.name(), given.get(CommonKeys.LOAD_COST));
    }
  }

  private static void putObjective(
      Descriptor descriptor, Settings given, Map<String, Object> values) {
    Objective objective = Objective.of(given);
    double cost = given.get(CommonKeys.SWITCHING_COST);
    if (descriptor.weighted() == null && (objective.usesWeights() || cost > 0)) {
      throw Algorithms.refusal(descriptor.name(), "weights, `objective` or `switchingCost`");
    }
    if (objective.usesWeights()) {
      values.put(CommonKeys.OBJECTIVE.name(), objective.text());
    } else if (cost > 0) {
      throw new IllegalArgumentException(
          "`switchingCost` needs an `objective` with weights: " + Objective.CHOICES + ".");
    }
    if (cost > 0) {
      values.put(CommonKeys.SWITCHING_COST.name(), cost);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Algorithm that
        && name().equals(that.name())
        && settings.equals(that.settings);
  }

  @Override
  public int hashCode() {
    return 31 * name().hashCode() + settings.hashCode();
  }

  @Override
  public String toString() {
    return name() + settings;
  }
}
