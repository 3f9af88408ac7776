package org.dynmatch.model;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.List;
import org.dynmatch.settings.Text;

/** Which relationships a matching covers, and the property that is its flag. Lists are sorted. */
public record Scope(List<String> types, List<String> labels, String property) {
  /** The list that stands for all types, or all labels. */
  public static final List<String> ALL = List.of("*");

  public Scope {
    types = types.containsAll(ALL) ? ALL : List.copyOf(types);
    labels = labels.containsAll(ALL) ? ALL : List.copyOf(labels);
  }

  /** The types as they stand in a pattern of Cypher, as in {@code :`A`|`B`}. */
  public String typePattern() {
    return types.equals(ALL)
        ? ""
        : types.stream().map(Text::identifier).collect(joining("|", ":", ""));
  }

  /** Whether both own the same values, whatever their labels. */
  public boolean ownsLike(Scope other) {
    return types.equals(other.types) && property.equals(other.property);
  }

  /** Whether both scopes would own the same value of some relationship. */
  public boolean collidesWith(Scope other) {
    return property.equals(other.property)
        && (types.equals(ALL)
            || other.types.equals(ALL)
            || !Collections.disjoint(types, other.types));
  }
}
