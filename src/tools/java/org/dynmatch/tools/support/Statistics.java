package org.dynmatch.tools.support;

import java.util.Collection;
import java.util.function.ToDoubleFunction;

/**
 * Averages. Each leaves out NaN, which stands for "not measured", and is NaN if nothing is left.
 */
public final class Statistics {
  private Statistics() {}

  public static <T> double geometricMean(Collection<T> items, ToDoubleFunction<T> value) {
    return Math.exp(mean(items, item -> Math.log(value.applyAsDouble(item))));
  }

  public static <T> double mean(Collection<T> items, ToDoubleFunction<T> value) {
    return items.stream()
        .mapToDouble(value)
        .filter(x -> !Double.isNaN(x))
        .average()
        .orElse(Double.NaN);
  }

  /** The value below which this fraction of the values lies, interpolated. */
  public static <T> double quantile(
      Collection<T> items, ToDoubleFunction<T> value, double fraction) {
    double[] sorted =
        items.stream().mapToDouble(value).filter(x -> !Double.isNaN(x)).sorted().toArray();
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double rank = fraction * (sorted.length - 1);
    int below = (int) rank;
    return sorted[below] + (rank - below) * (sorted[(int) Math.ceil(rank)] - sorted[below]);
  }
}
