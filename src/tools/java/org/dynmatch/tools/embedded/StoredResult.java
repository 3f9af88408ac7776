package org.dynmatch.tools.embedded;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.dynmatch.tools.reference.ReferenceProblem;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Snapshot;
import org.dynmatch.tools.support.ToolException;

/**
 * The graph in scope and its flags, read by plain Cypher and so without trusting the plugin.
 *
 * @param flagged the positions of the edges that have the flag
 */
public record StoredResult(ReferenceProblem problem, BitSet flagged) {
  /**
   * Reads the graph, and fails if the flags are not a matching.
   *
   * @param pattern binds {@code a}, {@code r} and {@code b} once for each relationship in scope
   * @param call the one that started the matching, which names its properties
   */
  public static StoredResult read(EmbeddedDatabase database, String pattern, StartCall call) {
    database.await();
    Goal goal = call.goal();
    Object2IntOpenHashMap<Object> nodes = new Object2IntOpenHashMap<>();
    LongArrayList edges = new LongArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    IntArrayList capacities = new IntArrayList();
    BitSet flagged = new BitSet();
    String query =
        """
        MATCH %s RETURN elementId(a) AS a, elementId(b) AS b, r.MATCHED AS flag,
          %s + coalesce(%s, 0) + coalesce(%s, 0) AS weight,
          %s AS aCapacity, %s AS bCapacity"""
            .formatted(
                pattern,
                property("r", call, StartCall.WEIGHT_PROPERTY),
                property("a", call, StartCall.NODE_WEIGHT_PROPERTY),
                property("b", call, StartCall.NODE_WEIGHT_PROPERTY),
                property("a", call, StartCall.CAPACITY_PROPERTY),
                property("b", call, StartCall.CAPACITY_PROPERTY));
    database.forEachRow(
        query,
        row -> {
          for (String end : List.of("a", "b")) {
            if (nodes.computeIfAbsent(row.get(end), unused -> nodes.size()) == capacities.size()) {
              capacities.add(
                  row.get(end + "Capacity") instanceof Number n
                      ? n.intValue()
                      : goal.defaultCapacity());
            }
          }
          flagged.set(edges.size(), Objects.equals(row.get("flag"), true));
          edges.add(Edges.directed(nodes.getInt(row.get("a")), nodes.getInt(row.get("b"))));
          weights.add(row.get("weight") instanceof Number n ? n.doubleValue() : 1);
        });
    Snapshot graph =
        new Snapshot(edges.toLongArray(), weights.toDoubleArray(), capacities.toIntArray());
    if (!graph.allows(flagged)) {
      throw new ToolException("The stored flags are not a matching: a node has too many.");
    }
    return new StoredResult(new ReferenceProblem(graph, goal), flagged);
  }

  public int relationships() {
    return problem.graph().edges().length;
  }

  public int pairs() {
    return flagged.cardinality();
  }

  public double weight() {
    return problem.graph().weightOf(flagged);
  }

  /** The commands choose these properties, so no user's text becomes Cypher here. */
  private static String property(String variable, StartCall call, String key) {
    return call.config().containsKey(key) ? variable + "." + call.config().get(key) : "null";
  }
}
