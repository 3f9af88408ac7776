package org.dynmatch.matcher;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.dynmatch.settings.AlgorithmKeys;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm with its settings: an immutable value. Names and keys are those of {@code
 * dynmatch.start}, as in {@code Algorithm.of("rw", Map.of("epsilon", 0.25))}.
 */
public final class Algorithm {
  /** Drawn seeds stay below 2^53, so that they survive a round trip through JavaScript. */
  private static final long SEED_BOUND = 1L << 53;

  private final String name;
  private final Map<String, Object> settings;

  private Algorithm(String name, Map<String, Object> settings) {
    this.name = name;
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
    Settings given = Settings.parse(settings, AlgorithmKeys.acceptedBy(name));
    Map<String, Object> values = new LinkedHashMap<>();
    for (Key<?> key : AlgorithmKeys.usedBy(name)) {
      values.put(key.name(), given.get(key));
    }
    Key<Long> seed = AlgorithmKeys.RANDOM_SEED;
    values.put(
        seed.name(),
        given.has(seed) ? given.get(seed) : ThreadLocalRandom.current().nextLong(SEED_BOUND));
    return new Algorithm(AlgorithmKeys.properName(name), values);
  }

  /** Returns the name, in lower case. */
  public String name() {
    return name;
  }

  /** Returns every setting that the algorithm uses, defaults and seed included. */
  public Map<String, Object> settings() {
    return settings;
  }

  /** Returns, in words, what holds for the matching whenever it has settled. */
  public String guarantee() {
    if (name.equals("blossom") && get(AlgorithmKeys.SAFE) && !get(AlgorithmKeys.LAZY)) {
      double epsilon = get(AlgorithmKeys.EPSILON);
      return epsilon == 0 ? "maximum" : "maximum <= (1 + " + Text.of(epsilon) + ") * size";
    }
    return switch (name) {
      case "exact" -> "maximum";
      case "ns" -> "at least 2/3 of maximum";
      default -> "maximal";
    };
  }

  <T> T get(Key<T> key) {
    return key.parse(settings.get(key.name()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Algorithm that
        && name.equals(that.name)
        && settings.equals(that.settings);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + settings.hashCode();
  }

  @Override
  public String toString() {
    return name + settings;
  }
}
