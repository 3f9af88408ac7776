package org.dynmatch.tools.reference;

import java.io.Serializable;
import java.util.BitSet;
import java.util.function.Supplier;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Snapshot;

/** A graph and an objective, for JGraphT to solve. */
public record ReferenceProblem(Snapshot graph, Objective objective, double unmatchedCost)
    implements Serializable {
  public ReferenceProblem(Snapshot graph, Objective objective) {
    this(graph, objective, 0);
  }

  public ReferenceProblem(Snapshot graph, Goal goal) {
    this(graph, goal.objective(), goal.unmatchedCost());
  }

  /** Whether it has neither weights nor capacities, so that JGraphT is sure to end soon. */
  public boolean isPlain() {
    return !objective.usesWeights() && !graph.hasCapacities();
  }

  /**
   * Loads it into JGraphT. Calling the result {@linkplain ReferenceSolver#withDeepStack with a deep
   * stack} solves it, and gives the positions of the edges that are pairs.
   */
  public Supplier<BitSet> load() {
    if (isPlain()) {
      ReferenceSolver solver = new ReferenceSolver(graph.edges());
      return () -> pairs(solver.mates());
    }
    return new BlossomReduction(graph, ReferenceGains.of(graph, objective, unmatchedCost))::solve;
  }

  private BitSet pairs(int[] mates) {
    BitSet pairs = new BitSet();
    for (int e = 0; e < graph.edges().length; e++) {
      pairs.set(e, mates[graph.source(e)] == graph.target(e));
    }
    return pairs;
  }
}
