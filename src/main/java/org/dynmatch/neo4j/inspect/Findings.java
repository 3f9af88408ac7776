package org.dynmatch.neo4j.inspect;

import org.jspecify.annotations.Nullable;

/**
 * The row of {@code verify}. All columns but the first are null unless it is conclusive.
 *
 * @param valid the flags are within all hard bounds, and each is on a relationship that may be
 *     matched
 * @param maximal no further relationship in scope fits within those
 * @param inSync the mirror holds this graph and wants exactly these pairs
 * @param totalWeight null without weights, as is {@code optimalWeight}
 * @param optimal the flags are a best matching for the objective, with the bonuses of the switching
 *     cost
 */
public record Findings(
    boolean conclusive,
    @Nullable Boolean valid,
    @Nullable Boolean maximal,
    @Nullable Boolean inSync,
    @Nullable Long matchingSize,
    @Nullable Long maximumSize,
    @Nullable Double ratio,
    @Nullable Double totalWeight,
    @Nullable Double optimalWeight,
    @Nullable Boolean optimal) {
  static final Findings INCONCLUSIVE =
      new Findings(false, null, null, null, null, null, null, null, null, null);
}
