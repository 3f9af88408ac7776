package org.dynmatch.solver.engine.objective;

import java.util.Objects;
import java.util.stream.Stream;
import org.dynmatch.settings.Settings;
import org.dynmatch.solver.engine.CommonKeys;
import org.jspecify.annotations.Nullable;

/** What makes one matching better than another. */
public enum Objective {
  MAX_PAIRS("maxPairs", 0),
  MAX_WEIGHT("maxWeight", 1),
  MAX_PAIRS_MAX_WEIGHT("maxPairsMaxWeight", 1),
  MAX_PAIRS_MIN_WEIGHT("maxPairsMinWeight", -1),
  MIN_COST("minCost", -1);

  /** The objectives with weights, for messages that ask for one. */
  public static final String CHOICES =
      "'maxWeight' for the greatest total weight, however few pairs that takes;"
          + " 'maxPairsMaxWeight' for the most pairs, and among those the greatest total;"
          + " 'maxPairsMinWeight' for the most pairs, and among those the least total;"
          + " or 'minCost' for the least total together with the `unmatchedCost` of each empty place";

  private final String text;
  private final int sign;

  Objective(String text, int sign) {
    this.text = text;
    this.sign = sign;
  }

  public static Objective of(Settings settings) {
    return Objects.requireNonNull(named(settings.get(CommonKeys.OBJECTIVE)));
  }

  /** The objective of this name in any letter case, if there is one. */
  public static @Nullable Objective named(String typed) {
    return Stream.of(values()).filter(o -> o.text.equalsIgnoreCase(typed)).findAny().orElse(null);
  }

  /** The name that users type. */
  public String text() {
    return text;
  }

  /** 1 if more weight is better, −1 if less is, and 0 if weights do not count. */
  public int sign() {
    return sign;
  }

  public boolean usesWeights() {
    return sign != 0;
  }

  /** Whether one more pair outweighs any change of weight. */
  public boolean putsPairsFirst() {
    return this != MAX_WEIGHT && this != MIN_COST;
  }
}
