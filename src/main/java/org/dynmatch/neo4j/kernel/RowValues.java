package org.dynmatch.neo4j.kernel;

import org.jspecify.annotations.Nullable;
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
  private RowValues() {}

  public static boolean isNull(AnyValue value) {
    return value.equals(Values.NO_VALUE);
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
}
