package org.dynmatch.neo4j.catalog;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dynmatch.model.LoadRules;
import org.dynmatch.model.NodeProperty;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Scope;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.dynmatch.settings.Text;
import org.dynmatch.solver.algorithms.Algorithms;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.Descriptor;
import org.dynmatch.solver.engine.objective.Objective;
import org.jspecify.annotations.Nullable;

/** The keys of the config map that make up the {@link Rules}, and what they ask of each other. */
final class RuleKeys {
  static final Key<String> WEIGHT = Key.name("relationshipWeightProperty", "");
  static final Key<String> PIN = Key.name("pinProperty", "");
  static final Key<String> EXCLUDE = Key.name("excludeProperty", "");
  static final Key<String> OFFER = Key.name("offerProperty", "");
  static final Key<String> GROUP_TYPE = Key.name("groupType", "");
  static final Key<Map<String, Long>> QUOTA =
      new Key<>(
          "quota",
          LoadRules.NONE.quota(),
          "a whole number from 0, or a map from 1 to %d values to such numbers"
              .formatted(Key.MAX_NAMES),
          RuleKeys::asQuota);
  private static final Key<Double> DEFAULT_WEIGHT =
      Key.number("defaultWeight", 0, (double) -Rules.MAX_VALUE, (double) Rules.MAX_VALUE);
  private static final Key<Long> DEFAULT_CAPACITY =
      Key.whole("defaultCapacity", 1, 0, Rules.MAX_VALUE);
  private static final Key<Long> DEFAULT_MINIMUM =
      Key.whole("defaultMinimum", 0, 0, Rules.MAX_VALUE);

  /** The keys that need no stored relationship. */
  static final List<Key<?>> OF_NODES =
      Stream.<Key<?>>concat(
              Stream.of(DEFAULT_CAPACITY, DEFAULT_MINIMUM, QUOTA),
              Stream.of(NodeProperty.values())
                  .filter(one -> !one.isOfGroups())
                  .map(RuleKeys::keyOf))
          .toList();

  static final List<Key<?>> OF_RELATIONSHIPS =
      List.of(
          WEIGHT,
          DEFAULT_WEIGHT,
          PIN,
          EXCLUDE,
          OFFER,
          GROUP_TYPE,
          keyOf(NodeProperty.GROUP_CAPACITY),
          keyOf(NodeProperty.GROUP_MINIMUM));

  private RuleKeys() {}

  /** Throws an {@link IllegalArgumentException} that names the keys which do not go together. */
  static Rules parse(Settings settings, Descriptor algorithm, Scope scope) {
    Rules rules = parse(settings, algorithm);
    checkObjective(rules, Objective.of(settings));
    checkDistinct(rules, scope.property());
    checkGroups(rules.loads(), scope);
    return rules;
  }

  /** Leaves out the checks that concern relationships. */
  static Rules parse(Settings settings, Descriptor algorithm) {
    LoadRules loads =
        new LoadRules(
            named(settings, NodeProperty.MINIMUM),
            settings.get(DEFAULT_MINIMUM),
            settings.get(CommonKeys.LOAD_COST) > 0,
            given(settings, GROUP_TYPE),
            named(settings, NodeProperty.GROUP_CAPACITY),
            named(settings, NodeProperty.GROUP_MINIMUM),
            named(settings, NodeProperty.QUOTA),
            settings.get(QUOTA));
    Rules rules =
        new Rules(
            given(settings, WEIGHT),
            given(settings, DEFAULT_WEIGHT),
            named(settings, NodeProperty.WEIGHT),
            named(settings, NodeProperty.CAPACITY),
            settings.get(DEFAULT_CAPACITY),
            given(settings, PIN),
            given(settings, EXCLUDE),
            named(settings, NodeProperty.UNMATCHED_COST),
            loads,
            given(settings, OFFER));
    if (loads.any() && !algorithm.takesBounds()) {
      throw Algorithms.refusalOfBounds(algorithm.name());
    }
    if (algorithm.weighted() == null && (rules.hasWeights() || rules.hasCapacities())) {
      throw Algorithms.refusal(algorithm.name(), rules.hasWeights() ? "weights" : "capacities");
    }
    require(
        !settings.has(QUOTA) || loads.quotaProperty() != null,
        "`quota` limits the partners that share a value, so it needs a `quotaProperty`.");
    require(
        rules.offerProperty() == null || rules.pinProperty() != null,
        "`offerProperty` needs a `pinProperty`, under which an accepted offer is booked.");
    boolean minCost = Objective.of(settings) == Objective.MIN_COST;
    require(
        minCost || rules.unmatchedCostProperty() == null,
        "`unmatchedCostProperty` counts only under the `objective` 'minCost'.");
    require(
        !minCost
            || rules.unmatchedCostProperty() != null
            || settings.has(CommonKeys.UNMATCHED_COST),
        "The `objective` 'minCost' needs `unmatchedCost`, `unmatchedCostProperty` or both, for what each empty place of a node costs.");
    return rules;
  }

  /** The keys that are not at their defaults. */
  static Map<String, Object> of(Rules rules) {
    Map<String, Object> map = new LinkedHashMap<>(properties(rules));
    if (rules.defaultWeight() != null) {
      map.put(DEFAULT_WEIGHT.name(), rules.defaultWeight());
    }
    if (rules.defaultCapacity() != DEFAULT_CAPACITY.fallback()) {
      map.put(DEFAULT_CAPACITY.name(), rules.defaultCapacity());
    }
    if (rules.loads().defaultMinimum() != DEFAULT_MINIMUM.fallback()) {
      map.put(DEFAULT_MINIMUM.name(), rules.loads().defaultMinimum());
    }
    Map<String, Long> quota = rules.loads().quota();
    if (!quota.equals(QUOTA.fallback())) {
      map.put(
          QUOTA.name(),
          quota.keySet().equals(Set.of(LoadRules.OTHERS))
              ? quota.values().iterator().next()
              : quota);
    }
    return map;
  }

  /** The property or the type that each key names, for those that name one. */
  static Map<String, String> properties(Rules rules) {
    Map<String, String> map = new LinkedHashMap<>();
    map.compute(WEIGHT.name(), (key, none) -> rules.weightProperty());
    for (NodeProperty property : NodeProperty.values()) {
      map.compute(property.key(), (key, none) -> property.nameIn(rules));
    }
    map.compute(PIN.name(), (key, none) -> rules.pinProperty());
    map.compute(EXCLUDE.name(), (key, none) -> rules.excludeProperty());
    map.compute(OFFER.name(), (key, none) -> rules.offerProperty());
    map.compute(GROUP_TYPE.name(), (key, none) -> rules.loads().groupType());
    return map;
  }

  private static void checkObjective(Rules rules, Objective objective) {
    require(
        !rules.hasWeights() || objective.usesWeights(),
        "With weights, `objective` must be given, as " + Objective.CHOICES + ".");
    require(
        !objective.usesWeights() || rules.hasWeights(),
        "The `objective` %s needs weights: give `%s`, `%s` or both."
            .formatted(Text.of(objective.text()), WEIGHT.name(), NodeProperty.WEIGHT.key()));
    require(
        rules.defaultWeight() == null || rules.weightProperty() != null,
        "`%s` stands in where the `%s` is absent, so it needs that key too."
            .formatted(DEFAULT_WEIGHT.name(), WEIGHT.name()));
  }

  private static void checkGroups(LoadRules loads, Scope scope) {
    boolean bounded = loads.groupCapacityProperty() != null || loads.groupMinimumProperty() != null;
    if (loads.groupType() == null) {
      require(
          !bounded,
          "The bounds of groups need a `groupType`, which leads from a node to its group.");
      return;
    }
    require(
        bounded, "`groupType` needs a `groupCapacityProperty`, a `groupMinimumProperty` or both.");
    require(
        !scope.types().equals(Scope.ALL)
            && !scope.types().contains(loads.groupType())
            && !Scope.ALL.contains(loads.groupType()),
        "The `groupType` %s must be one type that is not among the `relationshipTypes`, so name those, and leave it out of them."
            .formatted(Text.of(loads.groupType())));
  }

  private static void checkDistinct(Rules rules, String writeProperty) {
    Map<String, String> taken = new HashMap<>(Map.of(writeProperty, "writeProperty"));
    properties(rules)
        .forEach(
            (key, property) -> {
              boolean onNodes =
                  Stream.of(NodeProperty.values()).anyMatch(one -> one.key().equals(key));
              String rival =
                  key.equals(GROUP_TYPE.name())
                      ? null
                      : onNodes
                          ? (property.equals(writeProperty) ? "writeProperty" : null)
                          : taken.put(property, key);
              require(
                  rival == null,
                  "`%s` and `%s` both name %s. Each needs a property of its own."
                      .formatted(key, rival, Text.of(property)));
            });
  }

  private static @Nullable Map<String, Long> asQuota(Object raw) {
    Map<?, ?> typed = raw instanceof Map<?, ?> map ? map : Map.of(LoadRules.OTHERS, raw);
    Map<String, Long> quota = new TreeMap<>();
    typed.forEach(
        (value, count) ->
            quota.compute(
                String.valueOf(value),
                (key, none) -> count == null ? null : DEFAULT_MINIMUM.parser().apply(count)));
    return quota.isEmpty() || quota.size() < typed.size() || quota.size() > Key.MAX_NAMES
        ? null
        : Collections.unmodifiableMap(quota);
  }

  private static void require(boolean holds, String complaint) {
    if (!holds) {
      throw new IllegalArgumentException(complaint);
    }
  }

  private static Key<String> keyOf(NodeProperty property) {
    return Key.name(property.key(), "");
  }

  private static @Nullable String named(Settings settings, NodeProperty property) {
    return given(settings, keyOf(property));
  }

  private static <T> @Nullable T given(Settings settings, Key<T> key) {
    return settings.has(key) ? settings.get(key) : null;
  }
}
