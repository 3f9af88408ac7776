package org.dynmatch.model;

import java.util.List;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;

/** What a property has to hold, and the words for a value that will not do. */
public enum ValueKind {
  WEIGHT("a number"),
  COUNT("a whole number from 0"),
  COST("a number from 0"),
  CATEGORY("a string, an integer or a boolean");
  private final String wanted;

  ValueKind(String wanted) {
    this.wanted = wanted;
  }

  public boolean allows(@Nullable Object value) {
    if (!(value instanceof Number number)) {
      return this == CATEGORY
          && (value instanceof String || value instanceof Character || value instanceof Boolean);
    }
    double x = number.doubleValue();
    return switch (this) {
      case WEIGHT -> Rules.isWeight(x);
      case COUNT -> Rules.isCapacity(x);
      case COST -> x >= 0 && Rules.isWeight(x);
      case CATEGORY ->
          !(value instanceof Double || value instanceof Float)
              || (x == Math.rint(x) && Rules.isWeight(x));
    };
  }

  /** As in "holds the text '7', which is not a number". */
  public String complaint(Object value) {
    if (this != CATEGORY
        && value instanceof Number number
        && Double.isFinite(number.doubleValue())
        && !Rules.isWeight(number.doubleValue())) {
      return "holds %s, whose magnitude is over 10^15".formatted(Text.of(value));
    }
    String kind =
        value instanceof String
            ? "the text "
            : value.getClass().isArray() || value instanceof List ? "the list " : "";
    boolean notFinite = this == WEIGHT && value instanceof Number;
    return "holds %s%s, which is not %s"
        .formatted(kind, Text.of(value), notFinite ? "a finite number" : wanted);
  }
}
