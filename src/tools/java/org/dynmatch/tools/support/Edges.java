package org.dynmatch.tools.support;

/** An edge between two dense node numbers, packed in a long. */
public final class Edges {
  private Edges() {}

  /** Packs the ends in the order given. */
  public static long directed(int u, int v) {
    return (long) u << 32 | v;
  }

  /** Packs the ends so that their order does not matter. */
  public static long undirected(int u, int v) {
    return directed(Math.min(u, v), Math.max(u, v));
  }

  public static int source(long edge) {
    return (int) (edge >>> 32);
  }

  public static int target(long edge) {
    return (int) edge;
  }
}
