package org.dynmatch.solver.graph;

/**
 * A set of pairs of nodes that can be listed at each node. It takes no memory while it is unused.
 */
public final class SparseAdjacency {
  private final NodeSets others = new NodeSets();

  public int count(int node) {
    return node < others.limit() ? others.size(node) : 0;
  }

  /** The other end of one of a node's pairs. A removal moves the last into its place. */
  public int get(int node, int index) {
    return others.members(node)[index];
  }

  public int last(int node) {
    return get(node, count(node) - 1);
  }

  /** Adds or removes a pair, which may be as it should be already. */
  public void set(int u, int v, boolean present) {
    boolean isThere =
        count(u) <= count(v)
            ? count(u) > 0 && others.contains(u, v)
            : count(v) > 0 && others.contains(v, u);
    if (present && !isThere) {
      int highest = Math.max(u, v);
      if (highest >= others.limit()) {
        others.grow(highest + highest / 8 + 16);
      }
      others.add(u, v);
      others.add(v, u);
    } else if (isThere && !present) {
      others.remove(u, v);
      others.remove(v, u);
    }
  }
}
