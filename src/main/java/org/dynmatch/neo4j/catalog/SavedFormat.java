package org.dynmatch.neo4j.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.model.Definition;
import org.dynmatch.settings.Settings;
import org.dynmatch.solver.algorithms.Algorithms;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.Descriptor;

/**
 * A definition as the properties of a node.
 *
 * <p>In every format a node has {@code databaseId}, {@code name} and {@code format}. Format 1 adds
 * {@code algorithm}, {@code config.KEY} for each key of the config map, and optionally {@code
 * storeId}. Later formats differ only in the keys that they may have. A map, which only {@code
 * quota} can be, is saved as a list of texts: each value, then its number. A definition is saved in
 * the oldest format that can hold it, so an older release still runs what it understands, and
 * reports the rest as newer. Every later release must read every earlier format.
 */
final class SavedFormat {
  static final String DATABASE_ID = "databaseId";
  static final String STORE_ID = "storeId";
  static final String NAME = "name";

  /**
   * A random number that each {@code install} sets, so that a member notices a call that changed
   * nothing else. Any format may have it.
   */
  static final String INSTALLATION = "installation";

  /**
   * A random number that is set only to learn whether {@code system} takes writes. Any format may
   * have it.
   */
  static final String PROBE = "probe";

  /** The keys that each format added, from format 1 on. A released format never gains a key. */
  private static final List<String> KEYS =
      List.of(
          "name relationshipTypes nodeLabels writeProperty randomSeed epsilon settling repetitions concurrency safe lazy thresholdFactor",
          "objective switchingCost relationshipWeightProperty defaultWeight nodeWeightProperty capacityProperty defaultCapacity pinProperty excludeProperty maxCommitMillis",
          "unmatchedCost unmatchedCostProperty minimumProperty defaultMinimum loadCost groupType groupCapacityProperty groupMinimumProperty quotaProperty quota offerProperty");

  private static final long NEWEST = KEYS.size();
  private static final String CONFIG = "config.";

  private SavedFormat() {}

  static Map<String, Object> write(Definition definition, String databaseId) {
    Map<String, Object> properties = new HashMap<>();
    properties.put(DATABASE_ID, databaseId);
    properties.put(NAME, definition.name());
    Map<String, Object> config = Configuration.of(definition);
    properties.put(
        "format", config.keySet().stream().mapToLong(SavedFormat::formatOf).max().orElse(1));
    properties.put("algorithm", definition.algorithm().name());
    config.forEach((key, value) -> properties.put(CONFIG + key, storable(value)));
    return properties;
  }

  /** Throws an {@link IllegalArgumentException} that says why this release cannot use them. */
  static Definition read(Map<String, Object> properties) {
    Object format = properties.get("format");
    if (!(format instanceof Number number)
        || number.longValue() < 1
        || number.longValue() > NEWEST) {
      throw new IllegalArgumentException(
          "It is in format %s, and this release reads formats 1 to %d. Install the newer dynmatch that saved it."
              .formatted(format, NEWEST));
    }
    Map<String, Object> config = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(CONFIG)) {
            config.put(key.substring(CONFIG.length()), value);
          }
        });
    config.computeIfPresent(
        RuleKeys.QUOTA.name(),
        (key, value) -> value instanceof String[] texts ? asMap(texts) : value);
    // Else each reading would draw another seed, and look like a change.
    config.putIfAbsent(CommonKeys.RANDOM_SEED.name(), 0L);
    Descriptor algorithm = Algorithms.named(String.valueOf(properties.get("algorithm")));
    return Configuration.definition(
        algorithm, Settings.parse(config, Configuration.keys(algorithm)));
  }

  private static Object storable(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
          .map(String::valueOf)
          .toArray(String[]::new);
    }
    return value instanceof List<?> list ? list.toArray(new String[0]) : value;
  }

  private static Map<String, Long> asMap(String[] texts) {
    Map<String, Long> map = new HashMap<>();
    for (int i = 0; i + 1 < texts.length; i += 2) {
      map.put(texts[i], Long.parseLong(texts[i + 1]));
    }
    return map;
  }

  /** The oldest format that has a key. */
  static long formatOf(String key) {
    return 1L
        + IntStream.range(0, KEYS.size())
            .filter(index -> List.of(KEYS.get(index).split(" ", -1)).contains(key))
            .findFirst()
            .orElseThrow(
                () -> new IllegalStateException("No saved format has the key " + key + "."));
  }
}
