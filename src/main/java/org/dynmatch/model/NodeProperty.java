package org.dynmatch.model;

import org.jspecify.annotations.Nullable;

/**
 * The properties that rules may read from nodes. Keys, tokens, checks and warnings all go by this
 * list.
 */
public enum NodeProperty {
  WEIGHT("nodeWeightProperty", ValueKind.WEIGHT),
  CAPACITY("capacityProperty", ValueKind.COUNT),
  UNMATCHED_COST("unmatchedCostProperty", ValueKind.COST),
  MINIMUM("minimumProperty", ValueKind.COUNT),
  QUOTA("quotaProperty", ValueKind.CATEGORY),
  GROUP_CAPACITY("groupCapacityProperty", ValueKind.COUNT),
  GROUP_MINIMUM("groupMinimumProperty", ValueKind.COUNT);

  /** The values of one node. */
  @FunctionalInterface
  public interface Values {
    /** Returns null if it is absent, or if the rules do not name it. */
    @Nullable Object get(NodeProperty property);
  }

  private final String key;
  private final ValueKind kind;

  NodeProperty(String key, ValueKind kind) {
    this.key = key;
    this.kind = kind;
  }

  /** The key of the config map that names it. */
  public String key() {
    return key;
  }

  public ValueKind kind() {
    return kind;
  }

  public boolean isOfGroups() {
    return this == GROUP_CAPACITY || this == GROUP_MINIMUM;
  }

  public @Nullable String nameIn(Rules rules) {
    return switch (this) {
      case WEIGHT -> rules.nodeWeightProperty();
      case CAPACITY -> rules.capacityProperty();
      case UNMATCHED_COST -> rules.unmatchedCostProperty();
      case MINIMUM -> rules.loads().minimumProperty();
      case QUOTA -> rules.loads().quotaProperty();
      case GROUP_CAPACITY -> rules.loads().groupCapacityProperty();
      case GROUP_MINIMUM -> rules.loads().groupMinimumProperty();
    };
  }

  boolean isUsable(@Nullable Object value) {
    return value == null || kind.allows(value);
  }

  /** A count, which is the fallback where the value is absent or cannot be used. */
  int count(@Nullable Object value, long fallback) {
    return Rules.clamp(
        value instanceof Number number && kind.allows(value) ? number.longValue() : fallback);
  }
}
