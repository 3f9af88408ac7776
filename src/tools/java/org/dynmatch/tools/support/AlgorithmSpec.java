package org.dynmatch.tools.support;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dynmatch.matcher.Algorithm;

/**
 * An algorithm as it is typed on the command line: {@code name[:epsilon][:key=value]...}.
 *
 * @param settings only those that were typed
 */
public record AlgorithmSpec(String typed, String name, Map<String, Object> settings)
    implements Serializable {
  /** The syntax, for help texts. */
  public static final String SYNTAX = "name[:epsilon][:key=value]...";

  private static final String SEED = "randomSeed";

  /** Parses and checks an algorithm, by the rules of {@code dynmatch.start}. */
  public static AlgorithmSpec parse(String typed) {
    List<String> parts = List.of(typed.strip().split(":", -1));
    Map<String, Object> settings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 1; i < parts.size(); i++) {
      String part = parts.get(i);
      int equals = part.indexOf('=');
      if (equals < 0 && (i > 1 || !(value(part) instanceof Number))) {
        throw new ToolException(
            "In the algorithm '%s', '%s' is not key=value. Write %s", typed, part, SYNTAX);
      }
      String key = equals < 0 ? "epsilon" : part.substring(0, equals);
      if (settings.put(key, value(part.substring(equals + 1))) != null) {
        throw new ToolException("The algorithm '%s' gives %s twice.", typed, key);
      }
    }
    try {
      String name = Algorithm.of(parts.get(0), settings).name();
      return new AlgorithmSpec(typed.strip(), name, Collections.unmodifiableMap(settings));
    } catch (IllegalArgumentException e) {
      throw new ToolException("%s", e.getMessage());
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
    return Algorithm.of(name, settings(seed));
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
