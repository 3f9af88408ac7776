package org.dynmatch.tools.support;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.objective.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * What a matching is to achieve. It decides how a file is read, and which optimum applies.
 *
 * @param defaultWeight stands in where a file gives an edge no weight
 * @param defaultCapacity holds for a node until it is given another
 * @param unmatchedCost 0 unless the objective is {@code minCost}
 */
public record Goal(
    Objective objective, @Nullable Double defaultWeight, int defaultCapacity, double unmatchedCost)
    implements Serializable {

  public static final Goal MOST_PAIRS = new Goal(Objective.MAX_PAIRS, null, 1);

  /** A goal without unmatched costs. */
  public Goal(Objective objective, @Nullable Double defaultWeight, int defaultCapacity) {
    this(objective, defaultWeight, defaultCapacity, 0);
  }

  /** The keys that make a goal. */
  public static final List<String> KEYS =
      List.of("objective", "defaultWeight", "defaultCapacity", "unmatchedCost");

  /** Takes the goal from an algorithm's {@linkplain AlgorithmSpec#keys keys}. */
  public static Goal of(Map<String, Object> keys) {
    Objective objective = objective(keys.getOrDefault("objective", Objective.MAX_PAIRS.text()));
    Object weight = keys.get("defaultWeight");
    if (weight != null
        && !(weight instanceof Number n && Math.abs(n.doubleValue()) <= Rounding.MAX_WEIGHT)) {
      throw new ToolException("defaultWeight must be a number within 10^15, not %s.", weight);
    }
    if (weight != null && !objective.usesWeights()) {
      throw new ToolException("defaultWeight needs an objective, as in objective=maxWeight.");
    }
    Object capacity = keys.getOrDefault("defaultCapacity", 1L);
    if (!(capacity instanceof Long whole && whole >= 0 && whole <= Integer.MAX_VALUE)) {
      throw new ToolException("defaultCapacity must be a whole number from 0, not %s.", capacity);
    }
    return new Goal(
        objective,
        weight == null ? null : ((Number) weight).doubleValue(),
        whole.intValue(),
        keys.get("unmatchedCost") instanceof Number cost ? cost.doubleValue() : 0);
  }

  /** The keys of {@code exact} for this goal. */
  public Map<String, Object> settings() {
    return objective == Objective.MIN_COST
        ? Map.of("objective", objective.text(), "unmatchedCost", unmatchedCost)
        : Map.of("objective", objective.text());
  }

  public Goal with(Objective other) {
    return new Goal(other, defaultWeight, defaultCapacity, unmatchedCost);
  }

  public boolean isWeighted() {
    return objective.usesWeights();
  }

  public boolean minimizes() {
    return objective.sign() < 0;
  }

  private static Objective objective(Object typed) {
    Objective objective = Objective.named(typed.toString());
    if (objective == null) {
      throw new ToolException(
          "There is no objective %s. Use %s.", Literal.of(typed), Objective.CHOICES);
    }
    return objective;
  }
}
