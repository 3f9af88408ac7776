package org.dynmatch.graph;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;

/** An undirected simple graph on dense ints, with a flat array of neighbours for each node. */
public final class DynamicGraph {
  private static final int[] NONE = {};
  private static final int HUB_DEGREE = 128;

  private int[][] neighbours = {};
  private int[] degree = {};
  private final Int2ObjectOpenHashMap<Int2IntOpenHashMap> positions = new Int2ObjectOpenHashMap<>();
  private int nodeCount;
  private long edgeCount;

  /** Nodes below this number may be passed to the other methods. */
  public int capacity() {
    return degree.length;
  }

  /** Makes room for nodes below this number. */
  public void grow(int capacity) {
    int old = capacity();
    neighbours = Arrays.copyOf(neighbours, capacity);
    Arrays.fill(neighbours, old, capacity, NONE);
    degree = Arrays.copyOf(degree, capacity);
  }

  /** The number of nodes that have an edge. */
  public int nodeCount() {
    return nodeCount;
  }

  public long edgeCount() {
    return edgeCount;
  }

  public int degree(int node) {
    return degree[node];
  }

  /** The node's own array, valid up to its degree and until its next update. Do not write to it. */
  public int[] neighbours(int node) {
    return neighbours[node];
  }

  public boolean hasEdge(int u, int v) {
    return (degree[u] <= degree[v] ? position(u, v) : position(v, u)) >= 0;
  }

  /** Returns false for a self-loop or an edge that is there. */
  public boolean addEdge(int u, int v) {
    if (u == v || hasEdge(u, v)) {
      return false;
    }
    append(u, v);
    append(v, u);
    edgeCount++;
    return true;
  }

  /** Returns false if the edge is not there. */
  public boolean removeEdge(int u, int v) {
    int at = position(u, v);
    if (at < 0) {
      return false;
    }
    removeAt(u, at);
    removeAt(v, position(v, u));
    edgeCount--;
    return true;
  }

  /** An estimate of the heap in use. */
  public long memoryBytes() {
    return 8L * capacity() + 16L * nodeCount + 12 * edgeCount;
  }

  private int position(int u, int v) {
    if (degree[u] > HUB_DEGREE) {
      return index(u).getOrDefault(v, -1);
    }
    int[] list = neighbours[u];
    for (int i = 0; i < degree[u]; i++) {
      if (list[i] == v) {
        return i;
      }
    }
    return -1;
  }

  private Int2IntOpenHashMap index(int hub) {
    Int2IntOpenHashMap index = positions.get(hub);
    if (index == null) {
      index = new Int2IntOpenHashMap();
      for (int i = 0; i < degree[hub]; i++) {
        index.put(neighbours[hub][i], i);
      }
      positions.put(hub, index);
    }
    return index;
  }

  private void append(int u, int v) {
    int at = degree[u]++;
    if (at == 0) {
      nodeCount++;
    }
    if (at == neighbours[u].length) {
      neighbours[u] = Arrays.copyOf(neighbours[u], at + at / 2 + 4);
    }
    neighbours[u][at] = v;
    if (at >= HUB_DEGREE) {
      index(u).put(v, at);
    }
  }

  private void removeAt(int u, int at) {
    int[] list = neighbours[u];
    int last = degree[u] - 1;
    if (last == HUB_DEGREE) {
      positions.remove(u);
    } else if (last > HUB_DEGREE) {
      index(u).put(list[last], at);
      index(u).remove(list[at]);
    }
    list[at] = list[last];
    degree[u] = last;
    if (last == 0) {
      nodeCount--;
    }
  }
}
