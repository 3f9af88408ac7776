package org.dynmatch.solver.engine.objective;

/** An objective with the costs that count beside the weights. Each is 0 where it is not given. */
public record Terms(
    Objective objective, double switchingCost, double unmatchedCost, double loadCost) {
  public Terms(Objective objective, double switchingCost) {
    this(objective, switchingCost, 0, 0);
  }
}
