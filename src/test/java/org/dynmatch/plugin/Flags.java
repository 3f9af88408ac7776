package org.dynmatch.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.matching.SparseEdmondsMaximumCardinalityMatching;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;

/**
 * The stored flags, read by plain Cypher and judged without the plugin. Reading asserts validity.
 */
public final class Flags {
  private final Graph<Object, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
  private final Set<Object> matched = new HashSet<>();

  private Flags(Cypher db, String inScope, String property) {
    String query =
        "MATCH (a)-[r]->(b) RETURN id(a) AS a, id(b) AS b, r[$property] AS flag, (%s) AS inScope";
    for (Map<String, Object> row : db.run(query.formatted(inScope), Map.of("property", property))) {
      Object a = row.get("a");
      Object b = row.get("b");
      boolean edge = row.get("inScope").equals(true) && !a.equals(b);
      if (edge) {
        Graphs.addEdgeWithVertices(graph, a, b);
      }
      if (row.get("flag") != null) {
        assertThat(row.get("flag")).as("the flag of %s", row).isEqualTo(true);
        assertThat(edge).as("%s may be matched", row).isTrue();
        assertThat(matched.add(a) && matched.add(b)).as("%s is alone at its nodes", row).isTrue();
      }
    }
  }

  public static Flags of(Cypher db) {
    return of(db, "true");
  }

  /** The scope is a condition on {@code a}, {@code r} and {@code b}. */
  public static Flags of(Cypher db, String inScope) {
    return of(db, inScope, "MATCHED");
  }

  public static Flags of(Cypher db, String inScope, String property) {
    return new Flags(db, inScope, property);
  }

  public int size() {
    return matched.size() / 2;
  }

  public void assertMaximal() {
    assertThat(graph.edgeSet())
        .as("relationships between two unmatched nodes")
        .noneMatch(
            edge ->
                !matched.contains(graph.getEdgeSource(edge))
                    && !matched.contains(graph.getEdgeTarget(edge)));
  }

  public void assertMaximum() {
    assertThat(size()).isEqualTo(maximum());
  }

  public void assertGuaranteeOf(String algorithm) {
    assertMaximal();
    if (algorithm.equals("exact")) {
      assertMaximum();
    } else if (algorithm.equals("ns")) {
      assertThat(3 * size()).isGreaterThanOrEqualTo(2 * maximum());
    }
  }

  public int maximum() {
    if (graph.edgeSet().isEmpty()) {
      return 0;
    }
    return new SparseEdmondsMaximumCardinalityMatching<>(graph).getMatching().getEdges().size();
  }
}
