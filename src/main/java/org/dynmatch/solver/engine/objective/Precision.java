package org.dynmatch.solver.engine.objective;

import java.util.Arrays;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;

/**
 * What rounding does to a graph's weights.
 *
 * @param blurredWeights how many it {@linkplain Scale#blurs changes noticeably}
 * @param decimals the places after the decimal point that count; it may be negative
 * @param lostDigits see {@link Rounding}
 */
public record Precision(long blurredWeights, int decimals, int lostDigits) {
  public static final Precision FULL = new Precision(0, 0, 0);

  /** What rounding does to these weights by themselves, before any search. */
  public static Precision of(Objective objective, double[] weights) {
    Rounding rounding = Rounding.FINEST;
    for (double weight : weights) {
      rounding = rounding.with(weight);
    }
    Scale scale = new Scale(objective, 0, rounding);
    return new Precision(Arrays.stream(weights).filter(scale::blurs).count(), scale.decimals(), 0);
  }

  /** Says how the pairs may suffer, or returns null if they do not. */
  public @Nullable String warning() {
    if (blurredWeights == 0 && lostDigits == 0) {
      return null;
    }
    String cause =
        lostDigits > 0
            ? "as a long chain of pairs has weights that are too far apart. Narrow their range"
            : "which blurs %d of them, as the largest weight or cost is too large beside them. Exclude a pair rather than forbid it by a huge weight, and take any common offset away"
                .formatted(blurredWeights);
    return "The pairs may not be the best: rounding counts weights in steps of %s, %s."
        .formatted(Text.of(Double.parseDouble("1e" + -decimals)), cause);
  }
}
