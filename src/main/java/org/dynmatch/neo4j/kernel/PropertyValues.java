package org.dynmatch.neo4j.kernel;

import java.time.Instant;
import java.util.Arrays;
import org.dynmatch.model.Flag;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.EntityCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.storageengine.api.LongReference;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;

/** The values that one node or relationship has under a few keys. */
final class PropertyValues {
  private final int[] keys;
  private final PropertySelection selection;
  private final PropertyCursor cursor;
  private final @Nullable Value[] values;
  private int found;

  PropertyValues(int[] keys, PropertyCursor cursor) {
    this.keys = keys;
    this.cursor = cursor;
    selection =
        keys.length == 0
            ? PropertySelection.NO_PROPERTIES
            : PropertySelection.selection(keys.clone());
    values = new Value[keys.length];
  }

  /**
   * Reads the entity under a cursor, and returns whether to {@link #confirm} what is absent. A
   * concurrent edit of another property can cut this read short. That commit does not concern the
   * matching, so nothing else would have the entity read again.
   */
  boolean read(EntityCursor entity) {
    clear();
    if (keys.length == 0) {
      return false;
    }
    boolean hasProperties = !LongReference.NULL_REFERENCE.equals(entity.propertiesReference());
    confirm(entity);
    return hasProperties && found < keys.length;
  }

  /** Looks for the absent values again, with a cursor that was set on the same entity anew. */
  void confirm(EntityCursor entity) {
    entity.properties(cursor, selection);
    while (found < keys.length && cursor.next()) {
      int index = indexOf(cursor.propertyKey());
      if (index >= 0 && values[index] == null) {
        values[index] = cursor.propertyValue();
        found++;
      }
    }
  }

  void clear() {
    Arrays.fill(values, null);
    found = 0;
  }

  Flag flag(int key) {
    Value value = get(key);
    if (value instanceof BooleanValue flag) {
      return flag.booleanValue() ? Flag.TRUE : Flag.FALSE;
    }
    return value == null ? Flag.NONE : Flag.FOREIGN;
  }

  /** Returns NaN for a value that is no number. */
  double number(int key, double ifAbsent) {
    Value value = get(key);
    if (value instanceof NumberValue number) {
      return number.doubleValue();
    }
    return value == null ? ifAbsent : Double.NaN;
  }

  /**
   * A zoned time in milliseconds of the epoch, rounded up and at least 0; 0 if it is absent, and -1
   * for a value of another kind.
   */
  long millis(int key) {
    Value value = get(key);
    if (value instanceof DateTimeValue time) {
      Instant instant = time.asObjectCopy().toInstant();
      return Math.max(0, Math.min(instant.getEpochSecond(), Long.MAX_VALUE / 2000)) * 1000
          + (instant.getNano() + 999_999) / 1_000_000;
    }
    return value == null ? 0 : -1;
  }

  @Nullable Object object(int key) {
    Value value = get(key);
    return value == null ? null : value.asObject();
  }

  private @Nullable Value get(int key) {
    int index = indexOf(key);
    return index < 0 ? null : values[index];
  }

  private int indexOf(int key) {
    int index = keys.length - 1;
    while (index >= 0 && keys[index] != key) {
      index--;
    }
    return index;
  }
}
