package org.dynmatch.model;

import org.jspecify.annotations.Nullable;

/**
 * The properties that a matching obeys, with their defaults. A property that is not named is null.
 */
public record Rules(
    @Nullable String weightProperty,
    @Nullable Double defaultWeight,
    @Nullable String nodeWeightProperty,
    @Nullable String capacityProperty,
    long defaultCapacity,
    @Nullable String pinProperty,
    @Nullable String excludeProperty,
    @Nullable String unmatchedCostProperty,
    LoadRules loads,
    @Nullable String offerProperty) {

  /** One partner for each node, and nothing else. */
  public static final Rules NONE = new Rules(null, null, null, null, 1, null, null);

  /** The greatest magnitude of a weight or a capacity that can be used. */
  public static final long MAX_VALUE = 1_000_000_000_000_000L;

  /** Rules with no unmatched costs, minimums, groups, quotas or offers. */
  public Rules(
      @Nullable String weightProperty,
      @Nullable Double defaultWeight,
      @Nullable String nodeWeightProperty,
      @Nullable String capacityProperty,
      long defaultCapacity,
      @Nullable String pinProperty,
      @Nullable String excludeProperty) {
    this(
        weightProperty,
        defaultWeight,
        nodeWeightProperty,
        capacityProperty,
        defaultCapacity,
        pinProperty,
        excludeProperty,
        null,
        LoadRules.NONE,
        null);
  }

  /** Whether a matcher needs its form for capacities. */
  public boolean boundsLoads() {
    return hasCapacities() || loads.any();
  }

  public Rules withWeightProperty(String property) {
    return new Rules(
        property,
        defaultWeight,
        nodeWeightProperty,
        capacityProperty,
        defaultCapacity,
        pinProperty,
        excludeProperty,
        unmatchedCostProperty,
        loads,
        offerProperty);
  }

  public boolean hasWeights() {
    return weightProperty != null || nodeWeightProperty != null;
  }

  public boolean hasCapacities() {
    return capacityProperty != null || defaultCapacity != 1;
  }

  /** Whether nodes have states of their own. Any value that cannot be used makes a capacity 0. */
  public boolean readsNodes() {
    return capacityProperty != null
        || nodeWeightProperty != null
        || unmatchedCostProperty != null
        || loads.hasMinimums()
        || loads.limitSets();
  }

  /** Whether a node's room, which is its capacity less its pins, can be other than 1. */
  public boolean variesRoom() {
    return hasCapacities() || readsNodes() || pinProperty != null;
  }

  /** Whether one of the properties of relationships has this name. */
  public boolean readsFromRelationships(String property) {
    return property.equals(weightProperty)
        || property.equals(pinProperty)
        || property.equals(excludeProperty)
        || property.equals(offerProperty);
  }

  public static boolean isWeight(double value) {
    return Math.abs(value) <= MAX_VALUE;
  }

  public static boolean isCapacity(double value) {
    return value >= 0 && value <= MAX_VALUE && value == Math.rint(value);
  }

  /** Cutting a capacity to an int changes nothing, as no node has that many neighbours. */
  public static int clamp(long capacity) {
    return (int) Math.min(capacity, Integer.MAX_VALUE);
  }
}
