package org.dynmatch.graph;

import java.util.ArrayList;
import java.util.List;

/** Edges in order of arrival, for {@link DynamicGraph#load}. It grows without copying. */
public final class EdgeList {
  private static final int FIRST_CHUNK = 64;
  private static final int LARGEST_CHUNK = 1 << 16;

  /** Both ends of each edge. The unused rest of the last chunk reads as self-loops at node 0. */
  final List<int[]> chunks = new ArrayList<>();

  private int[] last = {};
  private int used;

  /** Self-loops and repeats may be added; loading drops them. */
  public void add(int u, int v) {
    if (used == last.length) {
      last = new int[Math.min(LARGEST_CHUNK, Math.max(FIRST_CHUNK, 2 * used))];
      chunks.add(last);
      used = 0;
    }
    last[used++] = u;
    last[used++] = v;
  }
}
