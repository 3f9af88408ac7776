package org.dynmatch.rules;

import java.util.EnumSet;
import java.util.Set;

/** The rules that a test may combine. */
public enum Rule {
  CAPACITIES,
  MINIMUMS,
  LOAD_COST,
  GROUPS,
  QUOTAS,
  PINS;
  public static final int COMBINATIONS = 1 << values().length;

  /** Consecutive numbers give all combinations. */
  public static Set<Rule> combination(int number) {
    Set<Rule> rules = EnumSet.noneOf(Rule.class);
    for (int i = 0; i < values().length; i++) {
      if ((number >> i & 1) != 0) {
        rules.add(values()[i]);
      }
    }
    return rules;
  }
}
