package org.dynmatch.neo4j.kernel;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.model.NodeProperty;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Scope;
import org.jspecify.annotations.Nullable;
import org.neo4j.token.TokenHolders;

/** The ids of a matching's types, labels and properties, as far as they existed when looked up. */
public final class Tokens {

  static final int MISSING = -1;

  /** Sorted; null for all. */
  final int @Nullable [] types;

  /** Sorted; null for all. */
  final int @Nullable [] labels;

  final Rules rules;
  final int flag;
  final int weight;
  final int pin;
  final int exclude;
  final int offer;

  /** Decides which offers have run out. */
  final LongSupplier clock;

  final int nodeWeight;
  final int groupType;
  private final Map<NodeProperty, Integer> nodeProperties = new EnumMap<>(NodeProperty.class);

  /** The properties of a relationship whose change concerns the matching. */
  final int[] relationshipKeys;

  /** The properties of a node whose change concerns the matching. */
  final int[] nodeKeys;

  private final boolean complete;

  Tokens(
      TokenHolders holders,
      List<String> typeNames,
      List<String> labelNames,
      String property,
      Rules rules,
      LongSupplier clock) {
    this.clock = clock;
    this.rules = rules;
    types = ids(typeNames, name -> holders.relationshipTypeTokens().getIdByName(name));
    labels = ids(labelNames, name -> holders.labelTokens().getIdByName(name));
    flag = key(holders, property);
    weight = key(holders, rules.weightProperty());
    pin = key(holders, rules.pinProperty());
    exclude = key(holders, rules.excludeProperty());
    offer = key(holders, rules.offerProperty());
    nodeWeight = key(holders, rules.nodeWeightProperty());
    Stream.of(NodeProperty.values())
        .forEach(one -> nodeProperties.put(one, key(holders, one.nameIn(rules))));
    String groupTypeName = rules.loads().groupType();
    groupType =
        groupTypeName == null
            ? MISSING
            : holders.relationshipTypeTokens().getIdByName(groupTypeName);
    relationshipKeys =
        IntStream.of(flag, weight, pin, exclude, offer).filter(id -> id != MISSING).toArray();
    nodeKeys =
        nodeProperties.values().stream()
            .mapToInt(id -> id)
            .filter(id -> id != MISSING)
            .distinct()
            .toArray();
    complete =
        flag != MISSING
            && isFound(weight, rules.weightProperty())
            && isFound(pin, rules.pinProperty())
            && isFound(exclude, rules.excludeProperty())
            && isFound(offer, rules.offerProperty())
            && isFound(groupType, groupTypeName)
            && Stream.of(NodeProperty.values())
                .allMatch(one -> isFound(keyOf(one), one.nameIn(rules)))
            && (types == null || types.length == typeNames.size())
            && (labels == null || labels.length == labelNames.size());
  }

  /** Whether every name had an id. Ids never change, so complete tokens stay right. */
  public boolean isComplete() {
    return complete;
  }

  public Rules rules() {
    return rules;
  }

  int keyOf(NodeProperty property) {
    return nodeProperties.getOrDefault(property, MISSING);
  }

  boolean hasType(int type) {
    return types == null || Arrays.binarySearch(types, type) >= 0;
  }

  private static int key(TokenHolders holders, @Nullable String name) {
    return name == null ? MISSING : holders.propertyKeyTokens().getIdByName(name);
  }

  private static boolean isFound(int id, @Nullable String name) {
    return name == null || id != MISSING;
  }

  private static int @Nullable [] ids(List<String> names, ToIntFunction<String> lookUp) {
    return names.equals(Scope.ALL)
        ? null
        : names.stream().mapToInt(lookUp).filter(id -> id != MISSING).sorted().toArray();
  }
}
