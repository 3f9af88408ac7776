package org.dynmatch.tools.support;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.solver.algorithms.Algorithms;

/**
 * An algorithm as it is typed on the command line: {@code name[:epsilon][:key=value]...}.
 *
 * @param settings only those that were typed
 */
public record AlgorithmSpec(String typed, String name, Map<String, Object> settings)
    implements Serializable {
  /** The syntax, for help texts. */
  public static final String SYNTAX = "name[:epsilon][:key=value]...";

  /** The key that bounds the plugin's work in a commit. */
  public static final String MAX_COMMIT_MILLIS = "maxCommitMillis";

  private static final String SEED = "randomSeed";

  /** The keys of {@code dynmatch.start} that are not the algorithm's own. */
  private static final List<String> MATCHING_KEYS =
      List.of("defaultWeight", "defaultCapacity", MAX_COMMIT_MILLIS);

  /** Parses and checks an algorithm, by the rules of {@code dynmatch.start}. */
  public static AlgorithmSpec parse(String typed) {
    Map<String, Object> keys = keys(typed);
    Goal goal = Goal.of(keys);
    Object limit = keys.getOrDefault(MAX_COMMIT_MILLIS, 0L);
    if (!(limit instanceof Number millis && millis.doubleValue() >= 0)) {
      throw new ToolException("%s must be a number from 0, not %s.", MAX_COMMIT_MILLIS, limit);
    }
    try {
      String name = Algorithm.of(name(typed), ownKeys(keys)).name();
      AlgorithmSpec spec =
          new AlgorithmSpec(typed.strip(), name, Collections.unmodifiableMap(keys));
      if (goal.defaultCapacity() != 1) {
        spec.checkTakesCapacities();
      }
      return spec;
    } catch (IllegalArgumentException e) {
      throw new ToolException("%s", e.getMessage());
    }
  }

  /** Returns the text before the first colon. */
  public static String name(String typed) {
    return StringUtils.substringBefore(typed.strip(), ':');
  }

  /** Returns the keys after the name, whatever their letter case, with their values unchecked. */
  public static Map<String, Object> keys(String typed) {
    List<String> parts = List.of(typed.strip().split(":", -1));
    Map<String, Object> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 1; i < parts.size(); i++) {
      String part = parts.get(i);
      int equals = part.indexOf('=');
      if (equals < 0 && (i > 1 || !(value(part) instanceof Number))) {
        throw new ToolException(
            "In the algorithm '%s', '%s' is not key=value. Write %s", typed, part, SYNTAX);
      }
      String key = equals < 0 ? "epsilon" : part.substring(0, equals);
      if (key.equalsIgnoreCase("excludeProperty") || key.equalsIgnoreCase("pinProperty")) {
        throw new ToolException(
            "A file has no %s: each of its edges is a possible pair. The command solve takes forbidden pairs with --exclude, and settled ones with --keep.",
            key);
      }
      if (key.toLowerCase(Locale.ROOT).endsWith("property")) {
        throw new ToolException(
            "The command names the properties itself, so leave out %s. For a file, --weight names"
                + " the column of weights, and --capacities a file of capacities.",
            key);
      }
      if (keys.put(key, value(part.substring(equals + 1))) != null) {
        throw new ToolException("The algorithm '%s' gives %s twice.", typed, key);
      }
    }
    return keys;
  }

  /** Whether the algorithm of this text takes weights and capacities, whatever its keys say. */
  public static boolean takesWeights(String typed) {
    return parse(name(typed)).takesWeights();
  }

  public Goal goal() {
    return Goal.of(settings);
  }

  /**
   * Fails for a command that compares its pairs with those of JGraphT, which knows no load cost.
   */
  @CanIgnoreReturnValue
  public AlgorithmSpec requireComparable() {
    if (settings.containsKey("loadCost")) {
      throw new ToolException(
          "This command compares its pairs with an optimum that has no loadCost. Try solve, or bench --rules.");
    }
    return this;
  }

  /** Fails, naming the algorithms that do, unless this one takes capacities. */
  public void checkTakesCapacities() {
    if (!takesWeights()) {
      throw new ToolException("%s", Algorithms.refusal(name, "capacities").getMessage());
    }
  }

  /** Returns the settings, with this seed unless one was typed. */
  public Map<String, Object> settings(long seed) {
    Map<String, Object> seeded = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    seeded.putAll(settings);
    seeded.putIfAbsent(SEED, seed);
    return seeded;
  }

  /** Returns the algorithm, with this seed unless one was typed. */
  public Algorithm algorithm(long seed) {
    return Algorithm.of(name, ownKeys(settings(seed)));
  }

  private boolean takesWeights() {
    return (MatcherInternals.setupOf(algorithm(0)).descriptor().weighted() != null);
  }

  private static Map<String, Object> ownKeys(Map<String, Object> keys) {
    Map<String, Object> own = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    own.putAll(keys);
    MATCHING_KEYS.forEach(own::remove);
    return own;
  }

  private static Object value(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Boolean.parseBoolean(text);
    }
    try {
      if (text.matches("[-+]?\\d+")) {
        return Long.parseLong(text);
      }
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return text;
    }
  }
}
