package org.dynmatch.neo4j.kernel;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.impl.util.DefaultValueMapper;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * Looks into the values that Cypher passes to a function. They are kept as they come, since they
 * have Cypher's equality and need no copy.
 */
public final class RowValues {
  private record MapKey(int hash, AnyValue map) {
    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof MapKey key && key.hash == hash && key.map.equals(map);
    }
  }

  private RowValues() {}

  /** Neo4j has one object for null, and compares with it in this way too. */
  @SuppressWarnings("ReferenceEquality")
  public static boolean isNull(AnyValue value) {
    return value == Values.NO_VALUE;
  }

  /** Stands for a value in a hash table. Two keys are equal if their values are. */
  public static Object key(AnyValue value) {
    return value instanceof MapValue ? new MapKey(hash(value), value) : value;
  }

  public static boolean isStringOrNumber(AnyValue value) {
    return value instanceof TextValue
        || (value instanceof NumberValue number && !Double.isNaN(number.doubleValue()));
  }

  public static boolean isNodeOrMap(AnyValue value) {
    return value instanceof VirtualNodeValue || value instanceof MapValue;
  }

  /** The id of a node, or a negative number for any other value. */
  public static long nodeId(AnyValue value) {
    return value instanceof VirtualNodeValue node ? node.id() : -1;
  }

  public static boolean isMap(AnyValue value) {
    return value instanceof MapValue;
  }

  /**
   * A property of a node or a map, as the public API has it. Other values have none, nor has a node
   * that is gone.
   */
  public static @Nullable Object property(Transaction tx, AnyValue value, String name) {
    if (value instanceof VirtualNodeValue node) {
      try {
        return Kernel.node(tx, node.id()).getProperty(name, null);
      } catch (NotFoundException deletedMeanwhile) {
        return null;
      }
    }
    return value instanceof MapValue map ? toJava(tx, map.get(name)) : null;
  }

  public static boolean isInteger(AnyValue value) {
    return value instanceof IntegralValue;
  }

  /** NaN for what is no number. */
  public static double number(AnyValue value) {
    return value instanceof NumberValue number ? number.doubleValue() : Double.NaN;
  }

  /** A map that Neo4j passes on as it is. */
  public static AnyValue map(String[] keys, AnyValue... values) {
    return VirtualValues.map(keys, values);
  }

  /** NaN gives null. */
  public static AnyValue number(double value, boolean asInteger) {
    return Double.isNaN(value)
        ? Values.NO_VALUE
        : asInteger ? Values.longValue((long) value) : Values.doubleValue(value);
  }

  public static long bytes(AnyValue value) {
    return value.estimatedHeapUsage();
  }

  /** The value as the public API has it, such as a node, a map or a string. */
  public static @Nullable Object toJava(Transaction tx, AnyValue value) {
    return value.map(new DefaultValueMapper((InternalTransaction) tx));
  }

  /** Neo4j's own hash of a map is a plain sum, on which maps of small numbers collide. */
  private static int hash(AnyValue value) {
    if (!(value instanceof MapValue map)) {
      return value.hashCode();
    }
    int sum = 0;
    for (String key : map.keySet()) {
      sum += HashCommon.murmurHash3(HashCommon.mix(key.hashCode()) + hash(map.get(key)));
    }
    return sum;
  }
}
