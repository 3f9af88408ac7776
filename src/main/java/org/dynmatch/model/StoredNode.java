package org.dynmatch.model;

import java.util.Map;
import org.dynmatch.solver.engine.bounds.Bounds;

/**
 * The state of one node.
 *
 * @param skipped whether it has a value that cannot be used, or several groups, which makes its
 *     capacity 0
 * @param unmatchedCost NaN unless it has its own
 * @param kind a 64-bit hash of its value under the quota's property, or {@link Bounds#NO_KIND} if
 *     no quota limits it
 * @param quota how many partners of that kind another node may have
 * @param group the id of its group; negative if it has none or several
 */
public record StoredNode(
    long id,
    int capacity,
    boolean skipped,
    int minimum,
    double unmatchedCost,
    long kind,
    int quota,
    long group) {
  public static final long NO_GROUP = -1;
  public static final long SEVERAL_GROUPS = -2;

  /** A node with only a capacity. */
  public StoredNode(long id, int capacity, boolean skipped) {
    this(id, capacity, skipped, 0, Double.NaN, Bounds.NO_KIND, Bounds.UNBOUNDED, NO_GROUP);
  }

  public static StoredNode of(long id, Rules rules, NodeProperty.Values values, long group) {
    Object capacity = values.get(NodeProperty.CAPACITY);
    Object minimum = values.get(NodeProperty.MINIMUM);
    Object cost = values.get(NodeProperty.UNMATCHED_COST);
    Object category = values.get(NodeProperty.QUOTA);
    boolean usable =
        group != SEVERAL_GROUPS
            && NodeProperty.WEIGHT.isUsable(values.get(NodeProperty.WEIGHT))
            && NodeProperty.CAPACITY.isUsable(capacity)
            && NodeProperty.MINIMUM.isUsable(minimum)
            && NodeProperty.UNMATCHED_COST.isUsable(cost)
            && NodeProperty.QUOTA.isUsable(category);
    String text =
        category == null || !NodeProperty.QUOTA.isUsable(category)
            ? null
            : category instanceof Number number
                ? Long.toString(number.longValue())
                : category.toString();
    Map<String, Long> quotas = rules.loads().quota();
    int quota =
        text == null
            ? Bounds.UNBOUNDED
            : Rules.clamp(
                quotas.getOrDefault(text, quotas.getOrDefault(LoadRules.OTHERS, Long.MAX_VALUE)));
    return new StoredNode(
        id,
        usable ? NodeProperty.CAPACITY.count(capacity, rules.defaultCapacity()) : 0,
        !usable,
        NodeProperty.MINIMUM.count(minimum, rules.loads().defaultMinimum()),
        usable && cost instanceof Number number ? number.doubleValue() : Double.NaN,
        text == null || quota == Bounds.UNBOUNDED
            ? Bounds.NO_KIND
            : kindOf(text, category instanceof Number || category instanceof Boolean),
        quota,
        group);
  }

  /** Whether it has nothing but a capacity. */
  public boolean isPlain() {
    return minimum == 0 && Double.isNaN(unmatchedCost) && kind == Bounds.NO_KIND && group < 0;
  }

  /** States its terms for a node of a matcher, given the number of its group. */
  public void applyTo(Bounds bounds, int node, int groupNumber) {
    bounds.setMinimum(node, minimum);
    bounds.setUnmatchedCost(node, unmatchedCost);
    bounds.setKind(node, kind, quota);
    bounds.setGroup(node, groupNumber);
  }

  /** As in Cypher, 1 is 1.0, and neither is '1'. */
  private static long kindOf(String text, boolean literal) {
    long hash = literal ? 1 : 2;
    for (int i = 0; i < text.length(); i++) {
      hash = Digest.combine(hash, text.charAt(i));
    }
    return hash == Bounds.NO_KIND ? 1 : hash;
  }
}
