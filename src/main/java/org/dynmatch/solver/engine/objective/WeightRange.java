package org.dynmatch.solver.engine.objective;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Counts a graph's weights by magnitude, so that their {@link Rounding} is known in constant time
 * as they come and go.
 */
final class WeightRange {
  /**
   * The upper ends of the classes: 0, and one and three times each power of ten. A rounding changes
   * only at such a number, so the end of a class stands for all its weights.
   */
  private static final double[] ENDS =
      DoubleStream.concat(
              DoubleStream.of(0),
              IntStream.rangeClosed(-323, 15)
                  .boxed()
                  .flatMapToDouble(
                      k ->
                          DoubleStream.of(
                              Double.parseDouble("1e" + k), Double.parseDouble("3e" + k))))
          .toArray();

  private static final int LEAST_EXPONENT = Double.MIN_EXPONENT - 1;

  /** For each binary exponent, the first class that can hold such a weight. */
  private static final int[] FIRST_CLASS =
      IntStream.rangeClosed(LEAST_EXPONENT, Math.getExponent(Rounding.MAX_SUM))
          .map(exponent -> exponent == LEAST_EXPONENT ? 0 : classFrom(0, Math.scalb(1.0, exponent)))
          .toArray();

  private final int[] counts = new int[ENDS.length];
  private int highest;
  private int fractions;

  /** Returns whether it is the only fraction, which may need a finer rounding than integers do. */
  @CanIgnoreReturnValue
  boolean add(double weight) {
    int index = classOf(weight);
    counts[index]++;
    highest = Math.max(highest, index);
    return weight != Math.rint(weight) && ++fractions == 1;
  }

  /** Returns whether that may allow a finer rounding. */
  boolean remove(double weight) {
    boolean lastFraction = weight != Math.rint(weight) && --fractions == 0;
    int index = classOf(weight);
    return (--counts[index] == 0 && index == highest) || lastFraction;
  }

  Rounding rounding(int lostDigits) {
    while (highest > 0 && counts[highest] == 0) {
      highest--;
    }
    return new Rounding(ENDS[highest], fractions == 0, lostDigits);
  }

  /**
   * Normal numbers of one exponent span at most two classes. Which of them cannot be foreseen, so a
   * sign bit stands in for the branch.
   */
  private static int classOf(double weight) {
    int first = FIRST_CLASS[Math.getExponent(weight) - LEAST_EXPONENT];
    double magnitude = Math.abs(weight);
    long beyond = Double.doubleToRawLongBits(ENDS[first] - magnitude) >>> (Long.SIZE - 1);
    return classFrom(first + (int) beyond, magnitude);
  }

  private static int classFrom(int first, double magnitude) {
    int index = first;
    while (ENDS[index] < magnitude) {
      index++;
    }
    return index;
  }
}
