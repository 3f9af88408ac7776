package org.dynmatch.solver.engine;

import org.dynmatch.settings.Key;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.objective.Rounding;
import org.jspecify.annotations.Nullable;

/** The keys that every algorithm accepts. */
public final class CommonKeys {
  /** An algorithm that has no use for it ignores it, so one call works with any algorithm. */
  public static final Key<Double> EPSILON = Key.number("epsilon", 0.25, 0, 2);

  public static final Key<Long> RANDOM_SEED =
      Key.whole("randomSeed", 0, Long.MIN_VALUE, Long.MAX_VALUE);

  /** The text of an {@link Objective}. An algorithm that takes no weights allows the default. */
  public static final Key<String> OBJECTIVE =
      new Key<>(
          "objective",
          Objective.MAX_PAIRS.text(),
          "'maxPairs' for the most pairs, whatever they weigh; " + Objective.CHOICES,
          CommonKeys::asObjective);

  public static final Key<Double> SWITCHING_COST =
      Key.number("switchingCost", 0, 0, Rounding.MAX_WEIGHT);

  public static final Key<Double> UNMATCHED_COST =
      Key.number("unmatchedCost", 0, 0, Rounding.MAX_WEIGHT);
  public static final Key<Double> LOAD_COST = Key.number("loadCost", 0, 0, Rounding.MAX_WEIGHT);

  private CommonKeys() {}

  private static @Nullable String asObjective(Object raw) {
    Objective objective = raw instanceof String typed ? Objective.named(typed) : null;
    return objective == null ? null : objective.text();
  }
}
