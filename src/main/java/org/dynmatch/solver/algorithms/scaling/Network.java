package org.dynmatch.solver.algorithms.scaling;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * A two-sided copy of a weighted graph, laid out for scans in order, with a matching and prices of
 * its own. A component with an odd cycle is copied twice, so that each of its nodes has a left and
 * a right vertex: its bipartite double cover.
 *
 * <p>Each edge is an arc at both its vertices. A vertex's matched arcs stand before its unmatched
 * ones.
 */
final class Network {
  static final int ABSENT = -1;
  static final int BYTES_PER_EDGE = 4 * Long.BYTES;

  // Positions within a record.
  private static final int SPLIT = 1;
  private static final int END = 2;
  private static final int CAPACITY = 3;

  /** The left vertices are those below this number. */
  final int lefts;

  final int size;

  /** Whether no component had to be copied twice. */
  final boolean isTwoSided;

  /** For each node of the graph its left vertex, then its right one. Either may be absent. */
  final int[] vertices;

  final long[] price;

  /**
   * For each vertex its first arc, its first unmatched arc, the end of its arcs, and its capacity.
   * On a large graph the time goes on cache misses, so these lie side by side.
   */
  private final int[] records;

  /** For each arc its gain, then its far vertex and the number of the same arc there. */
  private final long[] arcs;

  /**
   * Leaves out the edges that gain nothing or have an end of capacity 0. No arc is matched yet, and
   * gains lack their constant.
   */
  Network(WeightedGraph graph, EdgeGains gains, Deadline deadline) {
    vertices = new int[2 * graph.nodeLimit()];
    int[] counts = number(graph, deadline);
    lefts = counts[0];
    size = counts[0] + counts[1];
    isTwoSided = size == graph.nodeCount();
    records = new int[4 * size];
    price = new long[size];
    for (int edge = 0; edge < graph.edgeLimit(); edge++) {
      if (isUsable(graph, gains, edge)) {
        count(graph.first(edge), graph.second(edge));
        count(graph.second(edge), graph.first(edge));
      }
    }
    for (int slot = 0; slot < vertices.length; slot++) {
      if (vertices[slot] != ABSENT) {
        records[4 * vertices[slot] + CAPACITY] =
            Math.min(graph.capacity(slot / 2), records[4 * vertices[slot] + END] + 1);
      }
    }
    int total = 0;
    for (int at = 0; at < records.length; at += 4) {
      int degree = records[at + END];
      Arrays.fill(records, at, at + CAPACITY, total);
      total += degree;
    }
    deadline.check();
    arcs = new long[2 * total];
    for (int edge = 0; edge < graph.edgeLimit(); edge++) {
      if (isUsable(graph, gains, edge)) {
        long worth = gains.of(edge) - gains.constant();
        link(graph.first(edge), graph.second(edge), worth);
        link(graph.second(edge), graph.first(edge), worth);
      }
    }
  }

  int arcCount() {
    return arcs.length / 2;
  }

  int head(int arc) {
    return (int) (arcs[2 * arc + 1] >> Integer.SIZE);
  }

  long gain(int arc) {
    return arcs[2 * arc];
  }

  void mapGains(LongUnaryOperator map) {
    for (int at = 0; at < arcs.length; at += 2) {
      arcs[at] = map.applyAsLong(arcs[at]);
    }
  }

  int capacity(int vertex) {
    return records[4 * vertex + CAPACITY];
  }

  int left(int node) {
    return vertices[2 * node];
  }

  int right(int node) {
    return vertices[2 * node + 1];
  }

  /** How many more arcs a vertex may have matched; negative if it has too many. */
  int room(int vertex) {
    return capacity(vertex) - (end(vertex, true) - begin(vertex, true));
  }

  /** The first of a vertex's matched arcs, or of its unmatched ones. */
  int begin(int vertex, boolean matched) {
    return records[4 * vertex + (matched ? 0 : SPLIT)];
  }

  int end(int vertex, boolean matched) {
    return records[4 * vertex + (matched ? SPLIT : END)];
  }

  /**
   * Matches an unmatched arc, or the reverse. It changes places with the first unmatched arc or
   * with the last matched one.
   */
  void flip(int vertex, int arc) {
    int twin = (int) arcs[2 * arc + 1];
    int far = head(arc);
    long gain = gain(arc);
    boolean matched = arc < records[4 * vertex + SPLIT];
    int here = matched ? --records[4 * vertex + SPLIT] : records[4 * vertex + SPLIT]++;
    int there = matched ? --records[4 * far + SPLIT] : records[4 * far + SPLIT]++;
    move(here, arc);
    move(there, twin);
    set(here, gain, far, there);
    set(there, gain, vertex, here);
  }

  private void move(int from, int to) {
    if (from != to) {
      long link = arcs[2 * from + 1];
      arcs[2 * to] = arcs[2 * from];
      arcs[2 * to + 1] = link;
      arcs[2 * (int) link + 1] += to - from;
    }
  }

  private void set(int arc, long gain, int far, int twin) {
    arcs[2 * arc] = gain;
    arcs[2 * arc + 1] = (long) far << Integer.SIZE | twin;
  }

  private static boolean isUsable(WeightedGraph graph, EdgeGains gains, int edge) {
    return graph.exists(edge)
        && gains.of(edge) > 0
        && graph.capacity(graph.first(edge)) > 0
        && graph.capacity(graph.second(edge)) > 0;
  }

  private void count(int u, int v) {
    if (left(u) != ABSENT) {
      records[4 * left(u) + END]++;
      records[4 * right(v) + END]++;
    }
  }

  private void link(int u, int v, long worth) {
    if (left(u) != ABSENT) {
      int out = records[4 * left(u) + END]++;
      int back = records[4 * right(v) + END]++;
      set(out, worth, right(v), back);
      set(back, worth, left(u), out);
    }
  }

  /**
   * Numbers the vertices of each side breadth first, which keeps neighbours close in memory, and
   * returns the sizes of the sides. Of a two-sided component, the more numerous side is the left
   * one.
   */
  private int[] number(WeightedGraph graph, Deadline deadline) {
    Arrays.fill(vertices, ABSENT);
    int[] counts = new int[2];
    byte[] colour = new byte[graph.nodeLimit()];
    IntArrayList component = new IntArrayList();
    for (int start = 0; start < colour.length; start++) {
      if (colour[start] == 0 && graph.degree(start) > 0) {
        deadline.check();
        boolean twoSided = colour(graph, start, colour, component);
        int balance = 0;
        for (int i = 0; i < component.size(); i++) {
          balance += colour[component.getInt(i)];
        }
        for (int i = 0; i < component.size(); i++) {
          int node = component.getInt(i);
          int side = (colour[node] > 0) == (balance >= 0) ? 0 : 1;
          vertices[2 * node + side] = counts[side]++;
          if (!twoSided) {
            vertices[2 * node + 1 - side] = counts[1 - side]++;
          }
        }
      }
    }
    for (int slot = 1; slot < vertices.length; slot += 2) {
      vertices[slot] += vertices[slot] == ABSENT ? 0 : counts[0];
    }
    return counts;
  }

  /** Lists a component and colours it 1 and −1. Returns whether every edge joins two colours. */
  private static boolean colour(
      WeightedGraph graph, int start, byte[] colour, IntArrayList component) {
    component.clear();
    component.add(start);
    colour[start] = 1;
    boolean twoSided = true;
    for (int at = 0; at < component.size(); at++) {
      int node = component.getInt(at);
      int[] edges = graph.edges(node);
      for (int i = 0, degree = graph.degree(node); i < degree; i++) {
        int far = graph.other(edges[i], node);
        if (colour[far] == 0) {
          colour[far] = (byte) -colour[node];
          component.add(far);
        }
        twoSided &= colour[far] != colour[node];
      }
    }
    return twoSided;
  }
}
