package org.dynmatch.tools.embedded;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.BitSet;
import java.util.Objects;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.ReferenceSolver;
import org.dynmatch.tools.support.ToolException;

/** The stored flags, counted by plain Cypher, beside the maximum that another solver finds. */
public record StoredMatching(int relationships, int pairs, int maximum) {
  /**
   * Reads the graph, and fails if the flags are not a matching.
   *
   * @param pattern binds {@code a}, {@code r} and {@code b} once for each relationship in scope
   */
  public static StoredMatching read(Database database, String pattern) {
    database.await();
    Object2IntOpenHashMap<Object> nodes = new Object2IntOpenHashMap<>();
    LongArrayList edges = new LongArrayList();
    BitSet matched = new BitSet();
    database.forEachRow(
        "MATCH " + pattern + " RETURN elementId(a) AS a, elementId(b) AS b, r.MATCHED AS flag",
        row -> {
          int u = nodes.computeIfAbsent(row.get("a"), unused -> nodes.size());
          int v = nodes.computeIfAbsent(row.get("b"), unused -> nodes.size());
          edges.add(Edges.directed(u, v));
          if (Objects.equals(row.get("flag"), true)) {
            if (matched.get(u) || matched.get(v)) {
              throw new ToolException("The stored flags are not a matching: a node has two.");
            }
            matched.set(u);
            matched.set(v);
          }
        });
    return new StoredMatching(
        edges.size(),
        matched.cardinality() / 2,
        new ReferenceSolver(edges.toLongArray()).maximum());
  }
}
