package org.dynmatch.solver.engine.weighted;

import java.util.concurrent.CancellationException;
import org.dynmatch.solver.Deadline;

/**
 * One algorithm for weights and capacities. It reads a weighted graph, and changes the {@link
 * PublishedMatching} only by publishing a {@link Draft}. The methods without a comment are as in
 * {@link org.dynmatch.solver.engine.plain.Strategy}.
 */
public interface WeightedStrategy {
  void grow(int nodeLimit);

  /**
   * Takes over any pairs, even beyond capacities. If it is not called, the first settling does so.
   */
  default void adopt(Deadline deadline) {
    if (!trySettle(deadline)) {
      throw new CancellationException("The first solve was cancelled.");
    }
  }

  default void resume(Deadline deadline) {
    adopt(deadline);
  }

  /** The edge is new, has another weight, or was paired or unpaired by the matcher itself. */
  void edgeChanged(int edge);

  /** The edge is about to go. If it is a pair, it ceases to be one after this call. */
  void removingEdge(int edge);

  /** The node is about to get another capacity. */
  void changingCapacity(int node, int capacity);

  /**
   * The rounding changed, and with it the gain of every edge.
   *
   * @param finer whether digits now count that did not, so that other pairs may prove better
   */
  void gainsChanged(boolean finer);

  boolean trySettle(Deadline deadline);

  /** A rollback has restored a settled state through the calls above. Its pairs must stay. */
  void restored();
}
