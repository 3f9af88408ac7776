package org.dynmatch.tools.support;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;

/**
 * A simple graph at one moment. Its arrays are not to be changed.
 *
 * @param edges as {@link Edges}
 * @param weights one for each edge
 * @param capacities one for each node
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Snapshot(long[] edges, double[] weights, int[] capacities) implements Serializable {
  public int nodeCount() {
    return capacities.length;
  }

  public int source(int edge) {
    return Edges.source(edges[edge]);
  }

  public int target(int edge) {
    return Edges.target(edges[edge]);
  }

  /** Returns a builder that holds this graph, and no pair. */
  public MatcherBuilder builder() {
    MatcherBuilder builder = Matcher.builder();
    for (int node = 0; node < nodeCount(); node++) {
      builder.setCapacity(node, capacities[node]);
    }
    for (int edge = 0; edge < edges.length; edge++) {
      builder.addEdge(source(edge), target(edge), weights[edge]);
    }
    return builder;
  }

  /** Whether some node has a capacity other than 1. */
  public boolean hasCapacities() {
    return Arrays.stream(capacities).anyMatch(capacity -> capacity != 1);
  }

  /** Returns the sum of the weights of the edges at these positions. */
  public double weightOf(BitSet chosen) {
    return chosen.stream().mapToDouble(edge -> weights[edge]).sum();
  }

  /** Returns how many of the edges at these positions each node has. */
  public int[] degrees(BitSet chosen) {
    int[] degrees = new int[nodeCount()];
    for (int edge = chosen.nextSetBit(0); edge >= 0; edge = chosen.nextSetBit(edge + 1)) {
      degrees[source(edge)]++;
      degrees[target(edge)]++;
    }
    return degrees;
  }

  /** Whether the edges at these positions leave every node within its capacity. */
  public boolean allows(BitSet chosen) {
    int[] degrees = degrees(chosen);
    return IntStream.range(0, nodeCount()).allMatch(node -> degrees[node] <= capacities[node]);
  }
}
