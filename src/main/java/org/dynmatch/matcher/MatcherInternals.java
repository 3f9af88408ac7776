package org.dynmatch.matcher;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.Footprint;
import org.dynmatch.solver.engine.Setup;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Precision;
import org.dynmatch.solver.engine.objective.Rounding;

/**
 * Internal: what the plugin needs of a matcher beyond the Java API. It is public for the plugin's
 * other packages only, and any release may change it.
 */
public sealed interface MatcherInternals extends Matcher permits DynamicMatcher {
  /**
   * Runs the algorithm on a {@linkplain #load loaded} matcher, as {@link MatcherBuilder#resume} or
   * {@code build} does.
   */
  void start(boolean resuming, Deadline deadline);

  /**
   * Like {@link #addEdge(int, int, double)}, for the sum of a relationship's weight and those of
   * its ends.
   */
  @CanIgnoreReturnValue
  boolean addSummedEdge(int u, int v, double sum);

  /**
   * Adds an edge that is absent, and pairs its ends if both have room. The next settling treats
   * that as a present pair, and reports it as made if it stays.
   */
  void addPair(int u, int v, double sum);

  /**
   * Like {@link #settle(PairListener)}, but it may give up when the deadline passes, or at once if
   * that has a time limit and a large graph would have to be solved afresh. It then returns false,
   * and reports nothing. A rollback or another settling must follow.
   */
  boolean trySettle(PairListener listener, Deadline deadline);

  void switchTo(Algorithm algorithm, Deadline deadline);

  int capacity(int node);

  /**
   * The bounds that the next settling obeys. Only a matcher that was loaded for capacities or
   * weights may have them changed directly.
   */
  Bounds bounds();

  /** The length of {@link #mates}, in constant time. */
  int mateCount(int node);

  Precision precision();

  /** No matching within the capacities has more pairs than this. */
  long pairBound();

  /** Like {@link Decomposition#of}. The matcher need not be started. */
  Decomposition decompose(Deadline deadline);

  /** Like {@link #addSummedEdge}, for a builder. */
  static void addSummedEdge(MatcherBuilder builder, int u, int v, double sum) {
    builder.addEdge(u, v, sum, Rounding.MAX_SUM);
  }

  /**
   * Returns a matcher that holds the builder's graph and pairs. Only {@link #start} may change it.
   *
   * @param capacities chooses the form for capacities even if all are 1 now, so that the first
   *     other one copies nothing
   */
  static MatcherInternals load(
      MatcherBuilder builder, Algorithm algorithm, boolean capacities, Deadline deadline) {
    return builder.load(algorithm, capacities, deadline);
  }

  /** The bounds that the builder hands on to its matcher. */
  static Bounds boundsOf(MatcherBuilder builder) {
    return builder.bounds;
  }

  static Setup setupOf(Algorithm algorithm) {
    return algorithm.setup();
  }

  /** Wraps the result of {@code GallaiEdmonds.places}. */
  static Decomposition decomposition(int[] places, int maximumSize) {
    return new Decomposition(places, maximumSize);
  }

  /** The heap that a matcher holds for each node and edge. */
  static Footprint footprint(Algorithm algorithm, boolean capacities) {
    return Footprints.of(algorithm, capacities);
  }
}
