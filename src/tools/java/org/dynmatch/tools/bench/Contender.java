package org.dynmatch.tools.bench;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** Something that {@code --algorithms} can name. */
interface Contender extends Serializable {
  /**
   * Parses the algorithms of a run. A baseline without keys takes on the goal of the matchers, if
   * they all have the same.
   */
  static List<Contender> parseAll(List<String> typed) {
    List<Goal> goals =
        typed.stream()
            .filter(one -> solver(one) == null && !isBare(one))
            .map(one -> AlgorithmSpec.parse(one).goal())
            .distinct()
            .toList();
    Goal common = goals.size() == 1 ? goals.get(0) : Goal.MOST_PAIRS;
    return typed.stream().map(one -> parse(one, common)).distinct().toList();
  }

  private static boolean isBare(String typed) {
    return typed.strip().equalsIgnoreCase(BareGreedy.NAME);
  }

  private static Contender parse(String typed, Goal common) {
    if (isBare(typed)) {
      return new BareGreedy();
    }
    Map<String, Object> keys = AlgorithmSpec.keys(typed);
    if (keys.containsKey(AlgorithmSpec.MAX_COMMIT_MILLIS)) {
      throw new ToolException(
          "bench has no commits, so leave out %s, or try bench-neo4j.",
          AlgorithmSpec.MAX_COMMIT_MILLIS);
    }
    Solver solver = solver(typed);
    if (solver == null) {
      return new DynamicAlgorithm(AlgorithmSpec.parse(typed).requireComparable());
    }
    if (Goal.KEYS.stream().filter(keys::containsKey).count() < keys.size()) {
      throw new ToolException("The baseline '%s' takes only the keys %s.", typed, Goal.KEYS);
    }
    return new RecomputingBaseline(typed.strip(), solver, keys.isEmpty() ? common : Goal.of(keys));
  }

  private static @Nullable Solver solver(String typed) {
    return switch (AlgorithmSpec.name(typed).toLowerCase(Locale.ROOT)) {
      case "static" -> Solver.STATIC;
      case "jgrapht" -> Solver.JGRAPHT;
      default -> null;
    };
  }

  /** The name as it was typed. */
  String label();

  Goal goal();

  /** Runs the code to be measured for about so long, so that it is compiled. */
  void warmUp(Sequence sequence, Plan plan, long nanos);

  Measurement measure(Sequence sequence, Plan plan);
}
