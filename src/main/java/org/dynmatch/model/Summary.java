package org.dynmatch.model;

import org.dynmatch.solver.engine.objective.Precision;
import org.jspecify.annotations.Nullable;

/**
 * Figures of a mirror at one moment.
 *
 * @param totalWeight null without weights
 * @param unstored how many flags are yet to be checked, written or removed
 * @param mostlyUnused whether the graph has shrunk so far that a new mirror would be much smaller
 * @param relationshipDigest the sum of {@link Digest#ofRelationship} over the scope
 * @param pairDigest the sum of {@link Digest#ofPair} over the wanted pairs
 * @param precision what rounding does to the weights
 * @param nextExpiry when the first held offer runs out, in milliseconds of the epoch; or {@link
 *     #NEVER}
 */
public record Summary(
    Size size,
    @Nullable Double totalWeight,
    Defects problems,
    long unstored,
    boolean mostlyUnused,
    long relationshipDigest,
    long pairDigest,
    Precision precision,
    long nextExpiry) {
  public static final long NEVER = Long.MAX_VALUE;

  public static final Summary EMPTY = ofCounts(0, 0, 0, null, Defects.NONE);

  /** The figures of a scope that has no mirror. */
  public static Summary ofCounts(
      long nodes, long relationships, long pairs, @Nullable Double totalWeight, Defects problems) {
    return new Summary(
        new Size(nodes, relationships, pairs, pairs, 0, 0),
        totalWeight,
        problems,
        0,
        false,
        0,
        0,
        Precision.FULL,
        NEVER);
  }

  /** The figures that {@code status} still reports once the mirror is gone. */
  public Summary withoutMirror() {
    return ofCounts(nodeCount(), relationshipCount(), matchingSize(), totalWeight, problems);
  }

  public long nodeCount() {
    return size.nodes();
  }

  public long relationshipCount() {
    return size.relationships();
  }

  public long matchingSize() {
    return size.pairs();
  }

  public long memoryBytes() {
    return size.bytes();
  }

  public long skipped() {
    return problems.skippedRelationships();
  }
}
