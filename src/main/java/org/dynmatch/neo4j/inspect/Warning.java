package org.dynmatch.neo4j.inspect;

import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dynmatch.model.Defects;
import org.dynmatch.model.Definition;
import org.dynmatch.model.LoadRules;
import org.dynmatch.model.NodeProperty;
import org.dynmatch.model.Scope;
import org.dynmatch.model.Status;
import org.dynmatch.model.ValueKind;
import org.dynmatch.neo4j.kernel.ElementIds;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/**
 * The column {@code warning}: one sentence for each kind of thing that a user may want to mend.
 * Values and names are read through the caller's transaction, so no one sees what they may not.
 */
public record Warning(Definition definition, ElementIds ids, Transaction tx) {

  /** Takes the sentence on flags that are held up, if any are. Returns null if all is well. */
  public @Nullable String of(Status status, @Nullable String delay) {
    Defects problems = status.mirror().problems();
    Scope scope = definition.scope();
    boolean wasUsed = status.updateCount() > 0 || status.mirror().relationshipCount() > 0;
    String all =
        Stream.of(
                unusable(problems),
                odd(problems.odd()),
                status.mirror().precision().warning(),
                delay,
                misspeltType(scope.types(), wasUsed),
                misspeltType(
                    Stream.ofNullable(definition.rules().loads().groupType()).toList(), false),
                misspelt(
                    "node",
                    "label",
                    scope.labels(),
                    () -> names(tx.getAllLabelsInUse(), Label::name),
                    () -> wasUsed ? names(tx.getAllLabels(), Label::name) : Set.of()))
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" "));
    return all.isEmpty() ? null : all;
  }

  private @Nullable String misspeltType(List<String> types, boolean wasUsed) {
    return misspelt(
        "relationship",
        "type",
        types,
        () -> names(tx.getAllRelationshipTypesInUse(), RelationshipType::name),
        () -> wasUsed ? names(tx.getAllRelationshipTypes(), RelationshipType::name) : Set.of());
  }

  /**
   * Finds a name that nothing has, beside a near one that something has.
   *
   * @param known the names that were once in use, and so are rightly empty now
   */
  private static @Nullable String misspelt(
      String entity,
      String kind,
      List<String> wanted,
      Supplier<Set<String>> inUse,
      Supplier<Set<String>> known) {
    if (wanted.isEmpty() || wanted.equals(Scope.ALL)) {
      return null;
    }
    Set<String> present = inUse.get();
    List<String> others = present.stream().filter(name -> !wanted.contains(name)).toList();
    for (String name : wanted) {
      Optional<String> near =
          present.contains(name) ? Optional.empty() : Text.correction(name, others);
      if (near.isPresent() && !known.get().contains(name)) {
        return "No %s has the %s %s. Did you mean %s?"
            .formatted(entity, kind, Text.of(name), Text.of(near.get()));
      }
    }
    return null;
  }

  private static <T> Set<String> names(Iterable<T> tokens, Function<T, String> name) {
    Set<String> names = new TreeSet<>();
    tokens.forEach(token -> names.add(name.apply(token)));
    return names;
  }

  private @Nullable String odd(long id) {
    if (id < 0) {
      return null;
    }
    String element = ids.relationship(id);
    return "The relationship %s may not count as was meant: %s."
        .formatted(Text.of(element), cause(() -> oddityAt(tx.getRelationshipByElementId(element))));
  }

  private @Nullable String oddityAt(Relationship relationship) {
    String offer = definition.rules().offerProperty();
    Object time = offer == null ? null : relationship.getProperty(offer, null);
    if (time != null && !(time instanceof ZonedDateTime)) {
      return "its %s holds %s, and only a time with a zone, as from datetime(), counts there"
          .formatted(Text.of(offer), Text.of(time));
    }
    int trues = 0;
    for (String property :
        Arrays.asList(definition.rules().pinProperty(), definition.rules().excludeProperty())) {
      Object value = property == null ? false : relationship.getProperty(property, false);
      if (!(value instanceof Boolean flag)) {
        return "its %s holds %s, and only the boolean true counts there"
            .formatted(Text.of(property), Text.of(value));
      }
      trues += flag ? 1 : 0;
    }
    return trues < 2
        ? null
        : "it is pinned by %s and excluded by %s, and the exclusion wins"
            .formatted(
                Text.of(definition.rules().pinProperty()),
                Text.of(definition.rules().excludeProperty()));
  }

  private @Nullable String unusable(Defects problems) {
    long id = problems.example();
    if (problems.skippedRelationships() > 0) {
      String element = ids.relationship(id);
      return "The relationship %s is out of scope until it is mended: %s."
          .formatted(
              Text.of(element), cause(() -> causeAt(tx.getRelationshipByElementId(element))));
    }
    if (problems.skippedNodes() > 0) {
      String element = ids.node(id);
      return "The node %s%s has a capacity of 0 until it is mended: %s."
          .formatted(
              Text.of(element),
              definition.rules().loads().groupType() == null ? "" : ", or every node below it,",
              cause(() -> causeAt(tx.getNodeByElementId(element))));
    }
    if (problems.waitingPins() > 0) {
      return "The relationship %s is pinned by %s, and waits: an end%s has no room beside its other pins, or a parallel pin is matched."
          .formatted(
              Text.of(ids.relationship(id)),
              Text.of(definition.rules().pinProperty()),
              definition.rules().loads().limitSets() ? ", a group or a quota" : "");
    }
    return null;
  }

  /** The value may have been mended just now, or be hidden from the caller. */
  private static String cause(Supplier<@Nullable String> read) {
    String cause;
    try {
      cause = read.get();
    } catch (NotFoundException gone) {
      cause = null;
    }
    return cause != null ? cause : "it had a value that cannot be used";
  }

  private @Nullable String causeAt(Relationship relationship) {
    String flag = definition.scope().property();
    Object value = relationship.getProperty(flag, false);
    if (!(value instanceof Boolean)) {
      return "its %s holds %s, which is not a boolean".formatted(Text.of(flag), Text.of(value));
    }
    String weight = definition.rules().weightProperty();
    if (weight != null
        && definition.rules().defaultWeight() == null
        && !relationship.hasProperty(weight)) {
      return "its %s is missing, and there is no defaultWeight".formatted(Text.of(weight));
    }
    return complaint(relationship, weight, ValueKind.WEIGHT);
  }

  private @Nullable String causeAt(Node node) {
    for (NodeProperty property : NodeProperty.values()) {
      String complaint = complaint(node, property.nameIn(definition.rules()), property.kind());
      if (complaint != null) {
        return complaint;
      }
    }
    String type = definition.rules().loads().groupType();
    return type == null ? null : misplacement(node, RelationshipType.withName(type));
  }

  private static @Nullable String misplacement(Node node, RelationshipType type) {
    List<Node> path = new ArrayList<>(List.of(node));
    while (path.size() <= LoadRules.MOST_LEVELS) {
      List<Node> above;
      try (Stream<Relationship> out =
          path.get(path.size() - 1).getRelationships(Direction.OUTGOING, type).stream()) {
        above = out.map(Relationship::getEndNode).distinct().limit(2).toList();
      }
      if (above.size() != 1) {
        return above.isEmpty() || path.size() > 1
            ? null
            : "its %s relationships lead to more than one group".formatted(Text.of(type.name()));
      }
      if (path.contains(above.get(0))) {
        return "its %s relationships lead round a cycle of groups".formatted(Text.of(type.name()));
      }
      path.add(above.get(0));
    }
    return "its groups are nested more than %d levels deep".formatted(LoadRules.MOST_LEVELS);
  }

  private static @Nullable String complaint(
      Entity entity, @Nullable String property, ValueKind kind) {
    Object value = property == null ? null : entity.getProperty(property, null);
    return value == null || kind.allows(value)
        ? null
        : "its " + Text.of(property) + " " + kind.complaint(value);
  }
}
