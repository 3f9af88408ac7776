package org.dynmatch.solver.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.plain.Matching;
import org.dynmatch.solver.engine.plain.Strategy;
import org.dynmatch.solver.engine.weighted.PublishedMatching;
import org.dynmatch.solver.engine.weighted.WeightedStrategy;
import org.dynmatch.solver.graph.DynamicGraph;
import org.dynmatch.solver.graph.WeightedGraph;
import org.jspecify.annotations.Nullable;

/**
 * All that the rest of the project knows of one algorithm.
 *
 * @param name what users call it, in lower case
 * @param keys those that change what it does, the seed aside
 * @param guarantee what holds, in words, whenever it has settled
 * @param weighted its form for weights and capacities, if it has one
 */
public record Descriptor(
    String name,
    List<Key<?>> keys,
    Function<Settings, String> guarantee,
    Factory factory,
    @Nullable Weighted weighted) {

  /** Describes an algorithm that takes neither weights nor capacities. */
  public Descriptor(
      String name, List<Key<?>> keys, Function<Settings, String> guarantee, Factory factory) {
    this(name, keys, guarantee, factory, null);
  }

  /**
   * The form of an algorithm that runs once there is an objective with weights, or a capacity.
   *
   * @param solving the heap that a solve from scratch takes while it runs
   * @param bounded makes its strategy for minimums, load costs, groups and quotas, if it has one
   */
  public record Weighted(
      Function<Settings, String> guarantee,
      Footprint solving,
      WeightedFactory factory,
      @Nullable BoundedFactory bounded) {
    public Weighted(
        Function<Settings, String> guarantee, Footprint solving, WeightedFactory factory) {
      this(guarantee, solving, factory, null);
    }

    public Weighted with(BoundedFactory other) {
      return new Weighted(guarantee, solving, factory, other);
    }
  }

  /** Makes the algorithm's strategy for bounds on loads. */
  @FunctionalInterface
  public interface BoundedFactory {
    WeightedStrategy create(
        long seed, WeightedGraph graph, PublishedMatching pairs, Gains gains, Bounds bounds);
  }

  /** Makes the algorithm's strategy for weights and capacities. */
  @FunctionalInterface
  public interface WeightedFactory {
    WeightedStrategy create(
        Settings settings, WeightedGraph graph, PublishedMatching pairs, Gains gains);
  }

  /** Makes the algorithm's strategy. */
  @FunctionalInterface
  public interface Factory {
    Strategy create(Settings settings, DynamicGraph graph, Matching matching);
  }

  public boolean takesBounds() {
    return weighted != null && weighted.bounded() != null;
  }

  /** Its own keys and the common ones. */
  public List<Key<?>> acceptedKeys() {
    List<Key<?>> accepted = new ArrayList<>(keys);
    if (keys.stream().noneMatch(key -> key.name().equals(CommonKeys.EPSILON.name()))) {
      accepted.add(CommonKeys.EPSILON);
    }
    accepted.add(CommonKeys.RANDOM_SEED);
    accepted.add(CommonKeys.OBJECTIVE);
    accepted.add(CommonKeys.SWITCHING_COST);
    accepted.add(CommonKeys.UNMATCHED_COST);
    accepted.add(CommonKeys.LOAD_COST);
    return accepted;
  }
}
