package org.dynmatch.neo4j.catalog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Scope;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.dynmatch.settings.Text;
import org.dynmatch.solver.algorithms.Algorithms;
import org.dynmatch.solver.engine.Descriptor;
import org.dynmatch.solver.engine.objective.Objective;
import org.jspecify.annotations.Nullable;

/**
 * The config of {@code dynmatch.solve}, checked.
 *
 * @param bipartite null if it is not given
 */
record SolveRequest(Definition definition, @Nullable Boolean bipartite) {
  private static final Key<String> ALGORITHM = Key.name("algorithm", "exact");
  private static final Key<Boolean> BIPARTITE = Key.flag("bipartite", false);

  /** Stands for the third argument in the rules. */
  private static final String WEIGHT = "weight";

  /** Throws an {@link IllegalArgumentException} that names what is wrong. */
  static SolveRequest parse(@Nullable Object typed) {
    if (typed != null && !(typed instanceof Map)) {
      throw new IllegalArgumentException(
          "The config of dynmatch.solve must be a map, and not %s.".formatted(Text.of(typed)));
    }
    Map<String, Object> config = new LinkedHashMap<>();
    if (typed instanceof Map<?, ?> map) {
      map.forEach((key, value) -> config.put(String.valueOf(key), value));
    }
    Descriptor algorithm =
        Algorithms.named(
            ALGORITHM.parse(
                config.entrySet().stream()
                    .filter(entry -> entry.getKey().equalsIgnoreCase(ALGORITHM.name()))
                    .map(Map.Entry::getValue)
                    .filter(Objects::nonNull)
                    .findAny()
                    .orElse(null)));
    List<Key<?>> keys = new ArrayList<>(List.of(ALGORITHM, BIPARTITE));
    keys.addAll(algorithm.acceptedKeys());
    keys.addAll(RuleKeys.OF_NODES);
    for (Key<?> stored :
        Stream.concat(Configuration.OF_SCOPE.stream(), RuleKeys.OF_RELATIONSHIPS.stream())
            .toList()) {
      if (config.entrySet().stream()
          .anyMatch(
              entry ->
                  entry.getKey().equalsIgnoreCase(stored.name()) && entry.getValue() != null)) {
        throw new IllegalArgumentException(
            "`%s` speaks of stored relationships, and dynmatch.solve has only rows. dynmatch.stream takes it."
                .formatted(stored.name()));
      }
      config.keySet().removeIf(stored.name()::equalsIgnoreCase);
    }
    Settings settings = Settings.parse(config, keys);
    Rules rules = RuleKeys.parse(settings, algorithm);
    boolean weighs = Objective.of(settings).usesWeights();
    if (rules.hasWeights() && !weighs) {
      throw new IllegalArgumentException(
          "With weights, `objective` must be given, as " + Objective.CHOICES + ".");
    }
    return new SolveRequest(
        new Definition(
            Configuration.NAME.fallback(),
            new Scope(Scope.ALL, Scope.ALL, WEIGHT),
            weighs ? rules.withWeightProperty(WEIGHT) : rules,
            Configuration.algorithm(algorithm, settings),
            Double.POSITIVE_INFINITY),
        settings.has(BIPARTITE) ? settings.get(BIPARTITE) : null);
  }
}
