package org.dynmatch.neo4j.catalog;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.Scope;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.dynmatch.settings.Text;
import org.dynmatch.solver.algorithms.Algorithms;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.Descriptor;
import org.jspecify.annotations.Nullable;

/** The arguments of {@code dynmatch.start}, checked. */
public record StartRequest(
    Definition definition, boolean seedGiven, boolean overwrite, double timeoutSeconds) {

  /** At most a week. */
  public static final Key<Double> TIMEOUT = Key.number("timeoutSeconds", 300, 0, 604_800);

  private static final Key<Boolean> OVERWRITE = Key.flag("overwrite", false);

  /**
   * Checks what a user typed; null stands for a default.
   *
   * @param epsilon a number, or the config map in its place
   * @throws IllegalArgumentException naming what is wrong
   */
  public static StartRequest parse(
      @Nullable String algorithm, @Nullable Object epsilon, @Nullable Map<String, Object> config) {
    Descriptor descriptor = Algorithms.named(algorithm == null ? "exact" : algorithm);
    List<Key<?>> keys = Configuration.keys(descriptor);
    keys.addAll(List.of(OVERWRITE, TIMEOUT));
    Settings settings = Settings.parse(merge(epsilon, config == null ? Map.of() : config), keys);
    return new StartRequest(
        Configuration.definition(descriptor, settings),
        settings.has(CommonKeys.RANDOM_SEED),
        settings.get(OVERWRITE),
        settings.get(TIMEOUT));
  }

  /** The config map of the resulting definition, plus the keys that apply to this call only. */
  Map<String, Object> configuration(Definition outcome) {
    Map<String, Object> map = Configuration.of(outcome);
    map.put(OVERWRITE.name(), overwrite);
    map.put(TIMEOUT.name(), timeoutSeconds);
    return map;
  }

  /** Whether it drops or renames the pinProperty of a definition without {@code overwrite}. */
  boolean releasesPinsOf(Definition existing) {
    String pin = existing.rules().pinProperty();
    return pin != null && !pin.equals(definition.rules().pinProperty()) && !overwrite;
  }

  /**
   * The definition that this request makes of an existing one, whose seed stays unless one is
   * given.
   */
  Definition applyTo(Definition existing) {
    if (!existing.scope().ownsLike(definition.scope())
        || (!existing.scope().equals(definition.scope()) && !overwrite)) {
      Scope scope = existing.scope();
      throw new DynmatchException(
          "The matching %s exists with relationshipTypes %s, nodeLabels %s and writeProperty %s. To"
              + " change those, stop it first with dynmatch.stop, or give the new one another name. Its nodeLabels also change in place with overwrite: true.",
          Text.of(existing.name()),
          Text.of(scope.types()),
          Text.of(scope.labels()),
          Text.of(scope.property()));
    }
    Map<String, String> dropped = RuleKeys.properties(existing.rules());
    dropped.keySet().removeAll(RuleKeys.properties(definition.rules()).keySet());
    if (!dropped.isEmpty() && !overwrite) {
      throw new DynmatchException(
          "The matching %s runs with %s, which this call leaves out. Repeat what is to stay (dynmatch.status has the whole configuration), or pass overwrite: true to drop it. Nothing was changed.",
          Text.of(existing.name()), Text.of(dropped));
    }
    Map<String, Object> settings = new HashMap<>(definition.algorithm().settings());
    String seed = CommonKeys.RANDOM_SEED.name();
    if (!seedGiven) {
      settings.put(seed, existing.algorithm().settings().get(seed));
    }
    return definition.with(Algorithm.of(definition.algorithm().name(), settings));
  }

  private static Map<String, Object> merge(@Nullable Object epsilon, Map<String, Object> config) {
    Map<String, Object> merged = new LinkedHashMap<>(config);
    if (epsilon instanceof Map<?, ?> inPlace) {
      if (!config.isEmpty()) {
        throw new IllegalArgumentException(
            "There are two config maps, one in the place of epsilon. Give only one.");
      }
      inPlace.forEach((key, value) -> merged.put(String.valueOf(key), value));
    } else if (epsilon != null) {
      String key = CommonKeys.EPSILON.name();
      for (Map.Entry<String, Object> entry : config.entrySet()) {
        if (entry.getKey().equalsIgnoreCase(key) && entry.getValue() != null) {
          throw new IllegalArgumentException(
              "`epsilon` is given twice: as the argument %s, and as a key with value %s. Give only one."
                  .formatted(Text.of(epsilon), Text.of(entry.getValue())));
        }
      }
      merged.put(key, epsilon);
    }
    return merged;
  }
}
