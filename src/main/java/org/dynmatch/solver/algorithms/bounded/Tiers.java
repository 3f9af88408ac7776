package org.dynmatch.solver.algorithms.bounded;

import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Gains;

/**
 * The constants that order the aims of a gadget. A matching is the best if no alternating trail
 * improves it, and a trail changes the number of pairs by at most one. So a unit of shortfall needs
 * to outweigh only one pair and the weights along a trail.
 *
 * @param unit a power of two above any sum of weights and costs along a trail
 * @param pair what each edge of the caller's gains
 * @param shortfall what a unit of load within a minimum gains; 0 if there are no minimums
 * @param force what an edge gains for each end that must be full
 */
record Tiers(long unit, long pair, long shortfall, long force) {
  /**
   * The force over the greatest other constant, at first. One place can be worth more, by mending a
   * shortfall at each step of a trail.
   */
  static final long FIRST_FORCE = 4;

  /** The unit leaves room for the graph to grow so many times. */
  private static final int HEADROOM = 4;

  /** Chooses them, and gives up digits of the weights if a long cannot hold all. */
  static Tiers choose(Gains gains, Bounds bounds, long forceFactor) {
    long most = greatestUnit(forceFactor);
    gains.setDigits(Gains.BOUNDED_DIGITS);
    while (longestTrail(gains, bounds) >= most) {
      gains.setDigits(gains.digits() - 1);
    }
    long unit =
        Long.highestOneBit(
            (long) Math.min((double) most, 2 * HEADROOM * (longestTrail(gains, bounds) + 1)));
    long pair = gains.constant() == 0 ? 0 : unit;
    long shortfall = bounds.hasMinimums() ? pair + unit : 0;
    return new Tiers(unit, pair, shortfall, forceFactor * Math.max(unit, shortfall));
  }

  /** Whether these no longer order the aims, or digits that were given up could come back. */
  boolean areStale(Gains gains, Bounds bounds, long forceFactor) {
    double trail = longestTrail(gains, bounds);
    return trail >= unit
        || (shortfall == 0 && bounds.hasMinimums())
        || (gains.digits() < Gains.BOUNDED_DIGITS
            && 10 * HEADROOM * trail < greatestUnit(forceFactor));
  }

  /** An edge gains at most the force at both ends, a pair, and its weight. */
  private static long greatestUnit(long forceFactor) {
    return Long.highestOneBit(Gains.PAIR / (4 * forceFactor + 4));
  }

  /**
   * A trail makes or breaks at most one pair for each place, and changes a node's load by at most
   * two.
   */
  private static double longestTrail(Gains gains, Bounds bounds) {
    return (bounds.reach.total() + bounds.fixedLoads.total() + 2.0)
        * (gains.greatestDeviation() + 2.0 * gains.loadCost());
  }
}
