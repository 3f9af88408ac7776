package org.dynmatch.solver.algorithms.weighted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dynmatch.matcher.Insides;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.engine.weighted.EdgeFlags;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * Checks the duals of a settled matcher by weak duality alone. For any set B of nodes and any set I
 * of edges that leave it, at most ⌊(capacity(B) + |I|) / 2⌋ pairs lie in B or belong to I. So any
 * prices and duals of at least 0 bound the gain of every matching, and the pairs must reach that.
 */
final class Certificate {
  private final WeightedGraph graph;
  private final EdgeGains gains;
  private final Duals duals;
  private final Map<Blossom, BigInteger> limits = new HashMap<>();
  private final Map<Blossom, Integer> depths = new HashMap<>();

  /** The base edge of each blossom. One that holds its parent's base has its parent's. */
  private final Map<Blossom, Integer> baseEdges = new HashMap<>();

  private BigInteger bound = BigInteger.ZERO;

  private Certificate(WeightedGraph graph, WeightedExact exact) {
    this.graph = graph;
    gains = exact.gains();
    duals = exact.duals();
  }

  /** Returns how deep the blossoms are nested. Without weights or capacities there is no check. */
  @CanIgnoreReturnValue
  static int check(Matcher matcher) {
    return Insides.weightedStrategy(matcher)
        .map(
            exact -> new Certificate(Insides.weightedGraph(matcher), (WeightedExact) exact).check())
        .orElse(0);
  }

  private int check() {
    for (int node = 0; node < graph.nodeLimit(); node++) {
      assertTrue(duals.price(node) >= 0, "a negative price");
      BigInteger capacity = BigInteger.valueOf(graph.capacity(node));
      bound = bound.add(capacity.multiply(BigInteger.valueOf(duals.price(node))));
      Blossom surface = duals.blossom(node);
      if (surface != null) {
        survey(surface);
      }
    }
    BigInteger reached = BigInteger.ZERO;
    for (int edge = 0; edge < graph.edgeLimit(); edge++) {
      if (graph.exists(edge)) {
        BigInteger gain = BigInteger.valueOf(gains.of(edge));
        bound = bound.add(gain.subtract(charge(edge)).max(BigInteger.ZERO));
        reached = graph.has(edge, EdgeFlags.PAIRED) ? reached.add(gain) : reached;
      }
    }
    limits.forEach((blossom, limit) -> bound = bound.add(z(blossom).multiply(limit.shiftRight(1))));
    assertEquals(bound, reached, "the bound that the duals give");
    return depths.values().stream().max(Comparator.naturalOrder()).orElse(0);
  }

  private void survey(Blossom surface) {
    List<Blossom> order = new ArrayList<>(List.of(surface));
    depths.put(surface, 1);
    baseEdges.put(surface, surface.baseEdge);
    for (int at = 0; at < order.size(); at++) {
      Blossom blossom = order.get(at);
      assertTrue(blossom.dual >= 0, "a negative dual");
      limits.put(blossom, BigInteger.ZERO);
      for (int i = 0; i < blossom.length(); i++) {
        Blossom child = blossom.children[i];
        if (child != null) {
          order.add(child);
          depths.put(child, depths.get(blossom) + 1);
          baseEdges.put(child, i == blossom.baseIndex ? baseEdges.get(blossom) : child.baseEdge);
        } else {
          limits.merge(
              blossom, BigInteger.valueOf(graph.capacity(blossom.leader(i))), BigInteger::add);
        }
      }
    }
    for (int at = order.size() - 1; at > 0; at--) {
      limits.merge(order.get(at).parent, limits.get(order.get(at)), BigInteger::add);
    }
  }

  /** An edge that leaves a blossom is in its set I if it is drafted or the base edge, not both. */
  @SuppressWarnings("ReferenceEquality")
  private BigInteger charge(int edge) {
    int u = graph.first(edge);
    int v = graph.second(edge);
    BigInteger charge = BigInteger.valueOf(duals.price(u) + duals.price(v));
    Blossom deeper = duals.innermost(u);
    Blossom other = duals.innermost(v);
    while (deeper != other) {
      if (depths.getOrDefault(deeper, 0) < depths.getOrDefault(other, 0)) {
        Blossom swapped = deeper;
        deeper = other;
        other = swapped;
      }
      if (graph.has(edge, EdgeFlags.DRAFTED) != (baseEdges.get(deeper) == edge)) {
        charge = charge.add(z(deeper));
        limits.merge(deeper, BigInteger.ONE, BigInteger::add);
      }
      deeper = deeper.parent;
    }
    for (; deeper != null; deeper = deeper.parent) {
      charge = charge.add(z(deeper));
    }
    return charge;
  }

  private static BigInteger z(Blossom blossom) {
    return BigInteger.valueOf(blossom.dual).shiftLeft(1);
  }
}
