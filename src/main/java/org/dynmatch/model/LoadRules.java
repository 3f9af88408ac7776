package org.dynmatch.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The minimums, groups and quotas of a matching. What is not named is null.
 *
 * @param hasLoadCost whether its algorithm has a load cost
 * @param quota by the text of a value, or by {@link #OTHERS}
 */
public record LoadRules(
    @Nullable String minimumProperty,
    long defaultMinimum,
    boolean hasLoadCost,
    @Nullable String groupType,
    @Nullable String groupCapacityProperty,
    @Nullable String groupMinimumProperty,
    @Nullable String quotaProperty,
    Map<String, Long> quota) {
  /** Stands for the values that a quota does not list. */
  public static final String OTHERS = "*";

  /** The most groups above one node. */
  public static final int MOST_LEVELS = 8;

  public static final LoadRules NONE =
      new LoadRules(null, 0, false, null, null, null, null, Map.of(OTHERS, 1L));

  public boolean any() {
    return hasMinimums() || hasLoadCost || limitSets();
  }

  public boolean hasMinimums() {
    return minimumProperty != null || defaultMinimum > 0 || groupMinimumProperty != null;
  }

  /** Whether there are groups or quotas, whose loads span several nodes. */
  public boolean limitSets() {
    return groupType != null || quotaProperty != null;
  }
}
