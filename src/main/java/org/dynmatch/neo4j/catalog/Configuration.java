package org.dynmatch.neo4j.catalog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Scope;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.Descriptor;
import org.dynmatch.solver.engine.objective.Objective;
import org.jspecify.annotations.Nullable;

/** A definition as a config map, and back. Cypher and the saved format both use this form. */
public final class Configuration {
  static final Key<String> NAME = Key.name("name", "default");

  private static final Key<List<String>> TYPES = Key.names("relationshipTypes", Scope.ALL);
  private static final Key<List<String>> LABELS = Key.names("nodeLabels", Scope.ALL);
  private static final Key<String> PROPERTY = Key.name("writeProperty", "MATCHED");

  /** At most a week. */
  static final Key<Double> MAX_COMMIT =
      Key.number("maxCommitMillis", Double.POSITIVE_INFINITY, 0, 604_800_000);

  static final List<Key<?>> OF_SCOPE = List.of(TYPES, LABELS, PROPERTY);

  private Configuration() {}

  public static String nameOrDefault(@Nullable String name) {
    return name == null ? NAME.fallback() : name;
  }

  /** A config map that {@code start} accepts. */
  public static Map<String, Object> of(Definition definition) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put(NAME.name(), definition.name());
    map.put(TYPES.name(), definition.scope().types());
    map.put(LABELS.name(), definition.scope().labels());
    map.put(PROPERTY.name(), definition.scope().property());
    map.putAll(RuleKeys.of(definition.rules()));
    double millis = definition.maxCommitMillis();
    if (Double.isFinite(millis)) {
      map.put(
          MAX_COMMIT.name(),
          millis == Math.rint(millis) ? (Object) (long) millis : (Object) millis);
    }
    map.putAll(definition.algorithm().settings());
    if (definition.rules().unmatchedCostProperty() != null) {
      map.remove(CommonKeys.UNMATCHED_COST.name(), 0.0);
    }
    return map;
  }

  /** The keys that make a definition with this algorithm. */
  static List<Key<?>> keys(Descriptor algorithm) {
    List<Key<?>> keys = new ArrayList<>(List.of(NAME, TYPES, LABELS, PROPERTY, MAX_COMMIT));
    keys.addAll(RuleKeys.OF_NODES);
    keys.addAll(RuleKeys.OF_RELATIONSHIPS);
    keys.addAll(algorithm.acceptedKeys());
    return keys;
  }

  /** Takes settings that were checked against {@link #keys}. */
  static Definition definition(Descriptor algorithm, Settings settings) {
    Scope scope = new Scope(settings.get(TYPES), settings.get(LABELS), settings.get(PROPERTY));
    return new Definition(
        settings.get(NAME),
        scope,
        RuleKeys.parse(settings, algorithm, scope),
        algorithm(algorithm, settings),
        settings.get(MAX_COMMIT));
  }

  /** Where only a property gives unmatched costs, the common one is 0. */
  static Algorithm algorithm(Descriptor algorithm, Settings settings) {
    Map<String, Object> own = settings.givenOf(algorithm.acceptedKeys());
    if (Objective.of(settings) == Objective.MIN_COST) {
      own.putIfAbsent(CommonKeys.UNMATCHED_COST.name(), 0);
    }
    return Algorithm.of(algorithm.name(), own);
  }
}
