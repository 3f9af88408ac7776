package org.dynmatch.solver.engine.objective;

/**
 * What each edge of a graph is worth, as an even integer. A solver makes the sum over its pairs the
 * greatest.
 */
public interface EdgeGains {
  /** The gain of an edge, which is negative if the edge must not be a pair. */
  long of(int edge);

  /** The same as {@link #of} where that is positive, and otherwise at most 0. It is quicker. */
  default long ofWanted(int edge) {
    return of(edge);
  }

  /** The part of every gain that stands for one more pair. */
  default long constant() {
    return 0;
  }

  /**
   * A power of two such that each gain is a small multiple of it plus a rest, and no sum of rests
   * along a trail reaches it; or 0.
   */
  default long tier() {
    return 0;
  }

  /** Whether an edge's gain changes when it becomes a pair or ceases to be one. */
  default boolean dependsOnPairing(int edge) {
    return false;
  }

  /** Whether the weights of so many pairs could add up to a noticeable share of the constant. */
  default boolean couldRivalAPair(int pairs) {
    return false;
  }

  /** Gives up the last digit of every weight. It is asked only of gains that could rival a pair. */
  default void coarsen() {}
}
