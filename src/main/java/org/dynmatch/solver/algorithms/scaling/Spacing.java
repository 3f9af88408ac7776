package org.dynmatch.solver.algorithms.scaling;

/**
 * How gains and prices are written in a {@link Network}. Where gains have a {@linkplain
 * org.dynmatch.solver.engine.objective.EdgeGains#tier tier}, it is safe against the longest trail
 * there could be, and the phases would have to span all its bits. A far smaller one nearly always
 * gives the same matching.
 *
 * @param tier what stands for the tier of the gains, or 0 if they have none
 * @param fractionBits the bits below the unit of the gains
 */
record Spacing(long tier, int fractionBits) {
  /** Rewrites a gain or a price in another spacing. */
  long convert(long number, Spacing other) {
    long whole = number >> fractionBits;
    long rest = rest(whole);
    return (tier == 0 ? whole : (whole - rest) / tier * other.tier + rest) << other.fractionBits;
  }

  /** The distance of a whole number from the nearest multiple of the tier. */
  long rest(long whole) {
    return tier == 0 ? whole : ((whole + tier / 2) & (tier - 1)) - tier / 2;
  }
}
