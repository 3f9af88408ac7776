package org.dynmatch.solver.engine.objective;

/** Turns weights into even integers, the greater the better for an objective. */
public final class Scale {
  /** Beyond this power of ten the factor is split in two, as it could overflow a double. */
  private static final int MOST_DECIMALS = 300;

  /** Adding this rounds a number below 2^51 to an integer, and leaves it in the lowest bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);

  private final int decimals;
  private final double factor;
  private final double extraFactor;
  private final long bonus;

  public Scale(Objective objective, double switchingCost, Rounding rounding) {
    this(objective, switchingCost, rounding, Rounding.DIGITS);
  }

  Scale(Objective objective, double switchingCost, Rounding rounding, int digits) {
    decimals = objective.usesWeights() ? rounding.decimals(switchingCost, digits) : 0;
    int extra = Math.max(0, decimals - MOST_DECIMALS);
    factor = objective.sign() * Math.pow(10, decimals - extra);
    extraFactor = Math.pow(10, extra);
    bonus = Math.abs(units(switchingCost));
  }

  /** The number of places after the decimal point that count. It may be negative. */
  public int decimals() {
    return decimals;
  }

  /** Twice the rounded weight, negated if less is better. The rounding must admit the weight. */
  public long units(double weight) {
    return 2 * (Double.doubleToRawLongBits(weight * factor * extraFactor + ROUNDER) - ROUNDER_BITS);
  }

  /**
   * Whether rounding changes a weight by more than a ten-thousandth of itself, or by more than a
   * thousandth. Most fractions lose their last digits, and that alone is not worth a warning.
   */
  boolean blurs(double weight) {
    double exact = Math.abs(weight * factor * extraFactor);
    double error = Math.abs(exact - Math.rint(exact));
    return error > Math.min(exact * 1e-4, Math.abs(factor) * extraFactor * 1e-3)
        || (exact == 0 && weight != 0);
  }

  /** The switching cost, in units. */
  public long bonus() {
    return bonus;
  }
}
