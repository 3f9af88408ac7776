package org.dynmatch.model;

import java.util.HashMap;
import java.util.Map;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.settings.Key;
import org.dynmatch.solver.algorithms.Algorithms;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.objective.Terms;

/**
 * All that is needed to run a matching again after a restart.
 *
 * @param maxCommitMillis how long a user's commit may work for it; infinite for no limit
 */
public record Definition(
    String name, Scope scope, Rules rules, Algorithm algorithm, double maxCommitMillis) {
  /**
   * Whether a mirror that was loaded for another definition of this matching serves this one too.
   */
  public boolean sharesMirrorWith(Definition other) {
    return readsLike(other) && terms().equals(other.terms());
  }

  /** Whether both read the same states from the store. */
  public boolean readsLike(Definition other) {
    return rules.equals(other.rules) && scope.equals(other.scope);
  }

  public Terms terms() {
    return MatcherInternals.setupOf(algorithm).terms();
  }

  /** The algorithm that finds the optimum of this matching, with some switching cost. */
  public Algorithm exact(double switchingCost) {
    Map<String, Object> settings = new HashMap<>(algorithm.settings());
    settings
        .keySet()
        .retainAll(Algorithms.named("exact").acceptedKeys().stream().map(Key::name).toList());
    settings.put(CommonKeys.SWITCHING_COST.name(), switchingCost);
    return Algorithm.of("exact", settings);
  }

  public Definition with(Algorithm other) {
    return new Definition(name, scope, rules, other, maxCommitMillis);
  }

  /** What holds, in words, whenever all flags are stored. */
  public String guarantee() {
    LoadRules loads = rules.loads();
    String words =
        (loads.hasMinimums() ? "least shortfall, then " : "")
            + MatcherInternals.setupOf(algorithm).guarantee(rules.hasCapacities())
            + (loads.groupType() != null ? ", within the capacities of groups" : "")
            + (loads.quotaProperty() != null ? ", within quotas" : "")
            + (loads.hasLoadCost() ? ", counting load costs" : "");
    return rules.pinProperty() == null
        ? words
        : words
            + "; pins"
            + (rules.offerProperty() == null ? "" : " and held offers")
            + " come first, and this holds for the capacity that they leave";
  }
}
