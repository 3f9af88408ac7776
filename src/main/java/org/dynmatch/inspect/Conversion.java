package org.dynmatch.inspect;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAmount;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How Cypher makes a usable number of some kind of value. Of the kinds that one property holds, the
 * first in this order is the one to suggest.
 */
enum Conversion {
  /** It leaves text with a point alone, as that may separate thousands. */
  DECIMAL_COMMA("CASE WHEN %1$s =~ '[-+]?[0-9]+(,[0-9]+)?' THEN %2$s(replace(%1$s, ',', '.')) END"),
  TEXT("%2$s(%1$s)"),
  BOOLEAN("toIntegerOrNull(%1$s)"),
  DURATION("CASE WHEN %1$s IS :: DURATION NOT NULL THEN %1$s.seconds + 86400 * %1$s.days END"),
  ZONED_DATETIME(
      "CASE WHEN %1$s IS :: ZONED DATETIME NOT NULL THEN datetime({datetime: %1$s}).epochSeconds END"),
  LOCAL_DATETIME(
      "CASE WHEN %1$s IS :: LOCAL DATETIME NOT NULL THEN datetime({datetime: %1$s}).epochSeconds END"),
  DATE("CASE WHEN %1$s IS :: DATE NOT NULL THEN datetime({date: %1$s}).epochSeconds END");

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");

  /** Not "1,234", which could as well be a thousand and more. */
  private static final Pattern WITH_COMMA =
      Pattern.compile("[-+]?(?![1-9]\\d{0,2},\\d{3}$)\\d+,\\d+");

  private final String template;

  Conversion(String template) {
    this.template = template;
  }

  /** Returns null if no conversion would mend this value. */
  static @Nullable Conversion of(Object value, ValueKind kind) {
    if (value instanceof String text) {
      if (WITH_COMMA.matcher(text).matches()) {
        return DECIMAL_COMMA;
      }
      return PLAIN.matcher(text).matches() ? TEXT : null;
    }
    if (value instanceof Boolean) {
      return BOOLEAN;
    }
    if (kind == ValueKind.CAPACITY) {
      return null;
    }
    if (value instanceof TemporalAmount) {
      return DURATION;
    }
    if (value instanceof ZonedDateTime) {
      return ZONED_DATETIME;
    }
    if (value instanceof LocalDateTime) {
      return LOCAL_DATETIME;
    }
    return value instanceof LocalDate ? DATE : null;
  }

  /** An expression that gives the number, or null for a value that it cannot convert. */
  String expression(String access, ValueKind kind) {
    return template.formatted(access, kind.conversion);
  }
}
