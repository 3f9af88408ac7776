package org.dynmatch.solver.algorithms.bounded;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynmatch.solver.algorithms.weighted.WeightedExact;
import org.dynmatch.solver.engine.bounds.HelperRoom;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.engine.weighted.Draft;
import org.dynmatch.solver.engine.weighted.EdgeFlags;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * The graph of a gadget, with its gains and its solver. Its matching is set by its owner alone:
 * what the solver would publish is kept as a list of proposals.
 */
final class HelperGraph implements EdgeGains, Draft.Original {
  /** The origin of an edge that stands for none of the caller's. */
  static final int HELPER = -1;

  /** An edge's weight is the number of the caller's edge that it stands for. */
  final WeightedGraph graph = new WeightedGraph();

  final Tiers tiers;

  /** The edges that the solver wants paired or unpaired. */
  final IntArrayList proposals = new IntArrayList();

  final WeightedExact solver;
  private final EdgeSubset paired = new EdgeSubset(graph, EdgeFlags.PAIRED);
  private final HelperRoom room;
  private final IntArrayList released = new IntArrayList();
  private long[] gains = {};

  /** What each vertex adds to the gains of its edges. */
  private long[] bonuses = {};

  private int vertexCount;

  HelperGraph(Tiers tiers, HelperRoom room, long seed) {
    this.tiers = tiers;
    this.room = room;
    solver = new WeightedExact(graph, this, this, seed);
  }

  @Override
  public long of(int edge) {
    return gains[edge];
  }

  @Override
  public long tier() {
    return tiers.unit();
  }

  @Override
  public EdgeSubset edges() {
    return paired;
  }

  @Override
  public void toggle(int edge) {
    proposals.add(edge);
  }

  /** Idle units are pairs from the start, so only the caller's tell. */
  @Override
  public boolean mayBeOptimal() {
    return IntStream.range(0, graph.edgeLimit())
        .anyMatch(edge -> paired.contains(edge) && origin(edge) != HELPER);
  }

  int origin(int edge) {
    return (int) graph.weight(edge);
  }

  /**
   * Whether the solver would rather leave a place empty that must be full, which shows that the
   * force is too weak.
   */
  boolean proposesEmptyPlace() {
    return proposals
        .intStream()
        .anyMatch(edge -> lacksPair(graph.first(edge)) || lacksPair(graph.second(edge)));
  }

  /** Returns a vertex of capacity 1 that has no edge. */
  int addVertex(long bonus) {
    if (released.isEmpty() && vertexCount == graph.nodeLimit()) {
      grow(vertexCount + vertexCount / 4 + 16);
    }
    int vertex = released.isEmpty() ? vertexCount++ : released.popInt();
    bonuses[vertex] = bonus;
    setCapacity(vertex, 1);
    return vertex;
  }

  /** Removes a vertex with its edges. */
  void removeVertex(int vertex) {
    while (graph.degree(vertex) > 0) {
      remove(graph.edges(vertex)[0]);
    }
    released.add(vertex);
  }

  void setCapacity(int vertex, int capacity) {
    if (graph.capacity(vertex) != capacity) {
      solver.changingCapacity(vertex, capacity);
      graph.setCapacity(vertex, capacity);
    }
  }

  void setBonus(int vertex, long bonus) {
    long change = bonus - bonuses[vertex];
    bonuses[vertex] = bonus;
    for (int i = 0; change != 0 && i < graph.degree(vertex); i++) {
      int edge = graph.edges(vertex)[i];
      gains[edge] += change;
      solver.edgeChanged(edge);
    }
  }

  /** Returns a new edge, whose gain is this one and the bonuses of its ends. */
  @CanIgnoreReturnValue
  int add(int u, int v, long gain, int origin, boolean isPair) {
    int edge = graph.add(u, v, origin);
    if (edge >= gains.length) {
      gains = Arrays.copyOf(gains, edge + edge / 4 + 16);
    }
    gains[edge] = gain + bonuses[u] + bonuses[v];
    if (isPair) {
      paired.toggle(edge);
    }
    solver.edgeChanged(edge);
    return edge;
  }

  void remove(int edge) {
    solver.removingEdge(edge);
    if (paired.contains(edge)) {
      paired.toggle(edge);
    }
    graph.remove(edge);
  }

  /** The bonuses of the ends come on top. */
  void setGain(int edge, long gain) {
    long whole = gain + bonuses[graph.first(edge)] + bonuses[graph.second(edge)];
    if (gains[edge] != whole) {
      gains[edge] = whole;
      solver.edgeChanged(edge);
    }
  }

  void setPaired(int edge, boolean isPair) {
    if (paired.contains(edge) != isPair) {
      paired.toggle(edge);
      solver.pairingChanged(edge);
    }
  }

  private boolean lacksPair(int vertex) {
    return bonuses[vertex] == tiers.force() && solver.drafted().room(vertex) > 0;
  }

  private void grow(int limit) {
    if (limit > WeightedGraph.MOST_NODES) {
      throw new IllegalArgumentException(
          "These minimums, groups and quotas need more than the %,d vertices that a solver can have."
              .formatted(WeightedGraph.MOST_NODES));
    }
    room.resize(limit);
    graph.grow(limit);
    paired.grow(limit);
    solver.grow(limit);
    bonuses = Arrays.copyOf(bonuses, limit);
  }
}
