package org.dynmatch.neo4j.inspect;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.NodeProperty;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Scope;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.ValueKind;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/**
 * Refuses a newly named property that is usable nowhere, as that is a slip far more often than a
 * plan. Minimums, unmatched costs, quotas and the bounds of groups may rightly be absent
 * everywhere, so those are refused only for several values of the wrong kind, or a near spelling.
 * It reads only as far as the first usable value.
 */
public record PropertyCheck(Database database, Transaction tx, Scope scope) {
  /** The most entities whose other properties are read, to suggest one in the error. */
  private static final int SAMPLE = 1_000;

  /** Checks the properties that the new rules name and the old ones do not. */
  public void requireUsable(Rules before, Rules rules) {
    String weight = rules.weightProperty();
    if (weight != null && !weight.equals(before.weightProperty())) {
      Search search = new Search(weight, ValueKind.WEIGHT);
      if (!anyEdge(
              rules,
              state -> search.isUsableOn(Kernel.relationship(tx, state.id()), !state.isPinned()))
          && search.needed) {
        throw search.refusal("relationshipWeightProperty", "relationship");
      }
    }
    for (NodeProperty property : NodeProperty.values()) {
      String name = property.nameIn(rules);
      if (name != null && !name.equals(property.nameIn(before))) {
        check(rules, property, new Search(name, property.kind()));
      }
    }
  }

  /** Whether any relationship is pinned under these rules. */
  public boolean hasPins(Rules rules) {
    return anyEdge(rules, StoredRelationship::isPinned);
  }

  private void check(Rules rules, NodeProperty property, Search search) {
    boolean found =
        property.isOfGroups()
            ? anyGroup(rules, group -> search.isUsableOn(group, true))
            : anyEdge(
                    rules,
                    state ->
                        search.isUsableOn(Kernel.node(tx, state.source()), true)
                            || search.isUsableOn(Kernel.node(tx, state.target()), true))
                || (search.needed && anyNode(node -> search.isUsableOn(node, false)));
    boolean mayBeAbsent = property != NodeProperty.WEIGHT && property != NodeProperty.CAPACITY;
    if (!found && search.needed && (!mayBeAbsent || search.suggestsSlip(rules))) {
      throw search.refusal(property.key(), property.isOfGroups() ? "group" : "node");
    }
  }

  private boolean anyGroup(Rules rules, Predicate<Node> test) {
    try (Stream<Relationship> memberships =
        tx
            .findRelationships(
                RelationshipType.withName(Objects.requireNonNull(rules.loads().groupType())))
            .stream()) {
      return memberships.map(Relationship::getEndNode).anyMatch(test);
    }
  }

  /** Ignores weights, so that an unusable one does not hide its relationship from the check. */
  private boolean anyEdge(Rules rules, Predicate<StoredRelationship> test) {
    Rules unweighted =
        new Rules(null, null, null, null, 1, rules.pinProperty(), rules.excludeProperty());
    try (StoreReader reader =
        new StoreReader(tx, new ScopeTokens(database, scope, unweighted).get())) {
      return reader.anyMatch(state -> state.isEdge() && test.test(state));
    }
  }

  /** A node that has no relationship yet shows just as well that the name is right. */
  private boolean anyNode(Predicate<Node> test) {
    for (String label : scope.labels()) {
      try (Stream<Node> nodes =
          scope.labels().equals(Scope.ALL)
              ? tx.getAllNodes().stream()
              : tx.findNodes(Label.label(label)).stream()) {
        if (nodes.anyMatch(test)) {
          return true;
        }
      }
    }
    return false;
  }

  /** What was seen while one property was looked for. */
  private static final class Search {
    private final String property;
    private final ValueKind kind;
    private final Set<String> otherKeys = new TreeSet<>();
    private @Nullable Object unusable;

    private @Nullable Entity holder;
    private boolean severalHold;
    private int sampled;
    boolean needed;

    Search(String property, ValueKind kind) {
      this.property = property;
      this.kind = kind;
    }

    boolean isUsableOn(Entity entity, boolean needsIt) {
      try {
        Object value = entity.getProperty(property, null);
        needed |= needsIt;
        if (value != null) {
          unusable = unusable == null ? value : unusable;
          holder = holder == null ? entity : holder;
          severalHold |= !entity.equals(holder);
        } else if (sampled++ < SAMPLE) {
          entity
              .getAllProperties()
              .forEach(
                  (key, other) -> {
                    if (kind == ValueKind.CATEGORY
                        || other instanceof Number
                        || (other instanceof String text && text.matches("[-+]?[\\d.]+"))) {
                      otherKeys.add(key);
                    }
                  });
        }
        return kind.allows(value);
      } catch (NotFoundException deletedMeanwhile) {
        return false;
      }
    }

    boolean suggestsSlip(Rules rules) {
      Set<String> others = new TreeSet<>(otherKeys);
      Stream.of(NodeProperty.values())
          .map(one -> one.nameIn(rules))
          .filter(Objects::nonNull)
          .forEach(others::remove);
      return severalHold || Text.correction(property, others).isPresent();
    }

    DynmatchException refusal(String key, String entity) {
      return new DynmatchException(
          "The %s %s is usable on no %s in scope. %s Nothing was changed.",
          key, Text.of(property), entity, advice());
    }

    private String advice() {
      Object value = unusable;
      if (value != null) {
        return "One " + kind.complaint(value) + ".";
      }
      if (otherKeys.isEmpty()) {
        return "None has that property, nor any other with a number.";
      }
      return "None has that property. %sThose %s are: %s."
          .formatted(
              Text.suggestion(property, otherKeys),
              kind == ValueKind.CATEGORY ? "in use" : "with numbers",
              Text.of(List.copyOf(otherKeys)));
    }
  }
}
