package org.dynmatch.solver.engine.objective;

/**
 * How weights become integers. It depends on the weights that are there, not on their order. The
 * unit is a power of ten, so that sums which tie as decimals tie as integers.
 *
 * @param largest no weight has a greater magnitude
 * @param whole whether all weights are integers
 * @param lostDigits digits given up because prices along a chain of pairs would have overflowed
 */
public record Rounding(double largest, boolean whole, int lostDigits) {
  /** The rounding of no weights at all. */
  public static final Rounding FINEST = new Rounding(0, true, 0);

  /** The greatest magnitude of a weight or a switching cost. */
  public static final double MAX_WEIGHT = 1e15;

  /** The greatest magnitude of a relationship's weight together with those of its ends. */
  public static final double MAX_SUM = 3 * MAX_WEIGHT;

  /**
   * Unless integers count exactly, the unit leaves the largest weight this many digits, or fewer if
   * a solver asks for that.
   */
  public static final int DIGITS = 13;

  /**
   * Integers count exactly up to so many times the power of ten that the digits allow: once each
   * for a relationship and its two ends.
   */
  private static final int EXACT_FACTOR = 3;

  /** A switching cost may be this many times the largest weight before it takes digits away. */
  private static final int BONUS_FACTOR = 100;

  /** Whether this weight can join the others without a change. */
  public boolean admits(double weight) {
    return Math.abs(weight) <= largest && (!whole || weight == Math.rint(weight));
  }

  /** The rounding of these weights and one more. */
  public Rounding with(double weight) {
    return new Rounding(
        Math.max(largest, Math.abs(weight)), whole && weight == Math.rint(weight), lostDigits);
  }

  Rounding coarser() {
    return new Rounding(largest, whole, lostDigits + 1);
  }

  /** The number of places after the decimal point that count. It may be negative. */
  int decimals(double switchingCost, int digits) {
    double magnitude = Math.max(largest, switchingCost / BONUS_FACTOR);
    int fitting = magnitude == 0 ? 0 : digits - (int) Math.ceil(Math.log10(magnitude));
    if (whole && magnitude <= EXACT_FACTOR * Math.pow(10, digits)) {
      fitting = switchingCost == Math.rint(switchingCost) ? 0 : Math.max(0, fitting);
    }
    return fitting - lostDigits;
  }
}
