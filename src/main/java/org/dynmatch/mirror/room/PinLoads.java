package org.dynmatch.mirror.room;

import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.stream.IntStream;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.bounds.GroupSum;

/**
 * What {@link Pins} add to the loads of groups and quotas. Those that hold are the fixed pairs of
 * the matcher's bounds.
 */
public final class PinLoads {
  /** The flagged pins below each group. */
  public final GroupSum flagged;

  /** The pairs of nodes with a pin that is granted or waits, oldest first. */
  final LongLinkedOpenHashSet unflagged = new LongLinkedOpenHashSet();

  final Bounds bounds;

  public PinLoads(Bounds bounds) {
    this.bounds = bounds;
    flagged = bounds.newSum();
  }

  /**
   * Whether the groups and quotas of two nodes hold the fixed pairs, and so many more between these
   * two.
   */
  boolean fit(int u, int v, int more) {
    return fitAt(u, v, more) && fitAt(v, u, more);
  }

  private boolean fitAt(int node, int far, int more) {
    for (int group = bounds.group(node); group != Bounds.NONE; group = bounds.parent(group)) {
      int ends = bounds.isWithin(bounds.group(far), group) ? 2 : 1;
      if (bounds.fixedLoads.below(group) + (long) ends * more > bounds.groupCapacity(group)) {
        return false;
      }
    }
    return bounds.fixedCount(node) + more <= bounds.quota(far)
        || IntStream.range(0, bounds.fixedCount(node))
                    .filter(i -> bounds.kind(bounds.fixedMate(node, i)) == bounds.kind(far))
                    .count()
                + more
            <= bounds.quota(far);
  }
}
