package org.dynmatch.solver.engine;

import org.dynmatch.settings.Settings;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.objective.Rounding;
import org.dynmatch.solver.engine.objective.Scale;
import org.dynmatch.solver.engine.objective.Terms;

/** An algorithm with its settings, as the solver sees them. */
public record Setup(Descriptor descriptor, Settings settings) {
  public Objective objective() {
    return Objective.of(settings);
  }

  public double switchingCost() {
    return settings.get(CommonKeys.SWITCHING_COST);
  }

  public Terms terms() {
    return new Terms(
        objective(),
        switchingCost(),
        settings.get(CommonKeys.UNMATCHED_COST),
        settings.get(CommonKeys.LOAD_COST));
  }

  public long seed() {
    return settings.get(CommonKeys.RANDOM_SEED);
  }

  /** What holds, in words, whenever the matcher has settled, with or without capacities in use. */
  public String guarantee(boolean capacities) {
    Descriptor.Weighted weighted = descriptor.weighted();
    return weighted == null || !(capacities || objective().usesWeights())
        ? descriptor.guarantee().apply(settings)
        : weighted.guarantee().apply(settings) + (capacities ? ", within capacities" : "");
  }

  /**
   * Whether an edge of one weight is better for the objective than a pair of another, which has the
   * switching cost on its side. No third weight has a say in how the two are rounded.
   */
  public boolean beats(double challenger, double paired) {
    Scale scale =
        new Scale(objective(), switchingCost(), Rounding.FINEST.with(challenger).with(paired));
    return scale.units(challenger) > scale.units(paired) + scale.bonus();
  }
}
