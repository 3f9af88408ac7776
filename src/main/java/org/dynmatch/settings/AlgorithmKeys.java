package org.dynmatch.settings;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The names of the algorithms, and the keys that each of them takes. */
public final class AlgorithmKeys {
  public static final Key<Double> EPSILON = Key.number("epsilon", 0.25, 0, 2);
  public static final Key<Long> RANDOM_SEED =
      Key.whole("randomSeed", 0, Long.MIN_VALUE, Long.MAX_VALUE);
  public static final Key<Boolean> SETTLING = Key.flag("settling", true);
  public static final Key<Long> REPETITIONS = Key.whole("repetitions", 1, 1, 1_000_000);
  public static final Key<Long> CONCURRENCY = Key.whole("concurrency", 1, 1, 64);
  public static final Key<Boolean> SAFE = Key.flag("safe", false);
  public static final Key<Boolean> LAZY = Key.flag("lazy", false);
  public static final Key<Double> THRESHOLD_FACTOR = Key.number("thresholdFactor", 1, 0.001, 1000);

  /** A walk has 2/ε − 1 steps, so its ε cannot be 0. */
  public static final Key<Double> WALK_EPSILON = Key.number("epsilon", 0.25, 0.0001, 2);

  private static final Map<String, List<Key<?>>> USED = new LinkedHashMap<>();

  static {
    USED.put("exact", List.of());
    USED.put("rw", List.of(WALK_EPSILON, SETTLING, REPETITIONS, CONCURRENCY));
    USED.put("blossom", List.of(EPSILON, SAFE, LAZY));
    USED.put("ns", List.of());
    USED.put("bgs", List.of(THRESHOLD_FACTOR));
    USED.put("greedy", List.of());
  }

  private AlgorithmKeys() {}

  /** The names of all algorithms. */
  public static List<String> names() {
    return List.copyOf(USED.keySet());
  }

  /**
   * Returns the proper spelling of an algorithm's name.
   *
   * @throws IllegalArgumentException if there is no such algorithm
   */
  public static String properName(String typed) {
    String name = typed.toLowerCase(Locale.ROOT);
    if (!USED.containsKey(name)) {
      throw new IllegalArgumentException(
          "Unknown algorithm %s. %s The algorithms are: %s."
              .formatted(
                  Text.of(typed), Text.suggestion(typed, names()), String.join(", ", names())));
    }
    return name;
  }

  /** The keys that change what this algorithm does, the seed aside. */
  public static List<Key<?>> usedBy(String algorithm) {
    return USED.getOrDefault(properName(algorithm), List.of());
  }

  /** The keys that it accepts. Any algorithm takes an epsilon, so that users can swap names. */
  public static List<Key<?>> acceptedBy(String algorithm) {
    List<Key<?>> keys = new ArrayList<>(usedBy(algorithm));
    if (keys.stream().noneMatch(key -> key.name().equals(EPSILON.name()))) {
      keys.add(EPSILON);
    }
    keys.add(RANDOM_SEED);
    return keys;
  }
}
