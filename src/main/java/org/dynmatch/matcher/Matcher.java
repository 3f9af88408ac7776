package org.dynmatch.matcher;

/**
 * Keeps a matching current in an undirected simple graph that changes.
 *
 * <p>Add and remove edges, then call {@link #settle}: the algorithm does its costly work there,
 * once for the whole batch, and its guarantee holds when that call returns.
 *
 * <p>Nodes are ints from 0 that the caller chooses. A node exists while it has an edge, and its
 * number may be used again afterwards. Memory grows with the largest number, so keep them dense. A
 * number below 0 or above {@link #MAX_NODE} is refused with an {@link IllegalArgumentException}, as
 * is one whose tables alone would exceed the largest heap that the JVM may have.
 *
 * <p>Each edge has a weight, which counts if the {@link Algorithm} has an objective with weights.
 * Integers are exact while all are within 10^13. Otherwise weights count to at least 12 digits of
 * the largest magnitude that is there. Where pairs come first, a chain of thousands of pairs whose
 * weights differ by nearly that magnitude can cost further digits, of integers too. Each node has a
 * capacity, the number of partners that it may have.
 *
 * <p>With {@code exact}, nodes can have minimums and lie in nested groups. A group's load is the
 * sum of the partners of all nodes below it. Capacities are hard. Within them comes first the least
 * shortfall, which is the sum of what nodes and groups lack of their minimums, and then the
 * objective. With any of these, or a load cost, weights count to at least 9 digits. Groups are
 * numbered from 0, apart from nodes.
 *
 * <p>A matcher is for one thread at a time. Only this package implements it.
 */
public sealed interface Matcher extends AutoCloseable permits MatcherInternals {
  /** The mate of a node that has none. */
  int FREE = -1;

  /** The largest number of a node: 268,435,455. */
  int MAX_NODE = (1 << 28) - 1;

  /** Hears the net changes of a matching. It must not change the matcher. */
  @FunctionalInterface
  interface PairListener {
    /** Called with {@code u < v}: first for all pairs that were broken, then for all new ones. */
    void changed(int u, int v, boolean matched);
  }

  /** Returns a matcher on the empty graph. */
  static Matcher create(Algorithm algorithm) {
    return builder().build(algorithm);
  }

  /** Returns a builder, to begin from a whole graph and any pairs known in it. */
  static MatcherBuilder builder() {
    return new MatcherBuilder();
  }

  /**
   * Adds an edge of weight 1. Returns false, and changes nothing, for a self-loop or an edge that
   * is there.
   */
  boolean addEdge(int u, int v);

  /**
   * Adds an edge, or gives this weight to one that is there. Returns whether anything changed.
   *
   * @throws IllegalArgumentException if the weight is NaN or of a magnitude over 10^15
   */
  boolean addEdge(int u, int v, double weight);

  /**
   * Sets how many partners a node may have. That is 1 at first, and holds until it is set again,
   * also while the node has no edge. The next {@link #settle} breaks any excess of pairs.
   *
   * @throws IllegalArgumentException if the capacity is negative, or if it is not 1 and the
   *     algorithm takes no capacities
   */
  void setCapacity(int node, int capacity);

  /**
   * Sets how many partners a node should have at least. That is 0 at first. A minimum that cannot
   * be met is no error.
   *
   * @throws IllegalArgumentException if it is negative, or if it is not 0 and the algorithm takes
   *     no minimums
   */
  void setMinimum(int node, int minimum);

  /**
   * Puts a node in a group, or with -1 in none.
   *
   * @throws IllegalArgumentException if the algorithm takes no groups
   */
  void setGroup(int node, int group);

  /**
   * Puts a group below another, or with -1 below none.
   *
   * @throws IllegalArgumentException if that would make a cycle, or if the algorithm takes no
   *     groups
   */
  void setParent(int group, int parent);

  /**
   * Bounds a group's load. The bounds are 0 and {@link Integer#MAX_VALUE} at first.
   *
   * @throws IllegalArgumentException if either is negative, or if the algorithm takes no groups
   */
  void setGroupBounds(int group, int minimum, int capacity);

  /** Removes an edge. Returns false, and changes nothing, if it is not there. */
  boolean removeEdge(int u, int v);

  /**
   * Restores the guarantee, and reports how the pairs differ from those last settled or built. If
   * the listener throws, the matcher stays unsettled, and the next call reports it all again.
   */
  void settle(PairListener listener);

  /** Restores the guarantee. */
  default void settle() {
    settle((u, v, matched) -> {});
  }

  /**
   * Returns the partner of a node, or {@link #FREE}.
   *
   * @throws IllegalStateException if the node has several: see {@link #mates}
   */
  int mate(int node);

  /** Returns whether two nodes are paired with each other. */
  boolean isMatched(int u, int v);

  /** Returns all partners of a node, in a new array and in no particular order. */
  int[] mates(int node);

  /** Returns the weight of an edge as it was given, or NaN if there is no such edge. */
  double weight(int u, int v);

  /** Returns the double nearest to the sum of the pairs' weights, as they were given. */
  double totalWeight();

  /** Returns the number of pairs. */
  int size();

  /** Returns the number of a node's edges. */
  int degree(int node);

  /**
   * Returns one of a node's neighbours. Their order is arbitrary, and any update may change it.
   *
   * @throws IndexOutOfBoundsException unless the index is from 0 and below the node's degree
   */
  int neighbour(int node, int index);

  /** Returns the number of nodes that have an edge. */
  int nodeCount();

  /** Returns the number of edges. */
  long edgeCount();

  /** Returns the algorithm at work. */
  Algorithm algorithm();

  /**
   * Hands graph and pairs, settled or not, to another algorithm. The next {@link #settle} reports
   * what changed. Weights, capacities, minimums and groups are kept, whatever the objective.
   *
   * @throws IllegalArgumentException if there are capacities, minimums or groups, and the algorithm
   *     takes none
   * @throws IllegalStateException between {@link #begin} and its commit or rollback
   */
  default void switchTo(Algorithm algorithm) {
    switchTo(algorithm, () -> {});
  }

  /**
   * Hands graph and pairs to another algorithm.
   *
   * @param heartbeat run often during the work; if it throws, the matcher is closed
   */
  void switchTo(Algorithm algorithm, Runnable heartbeat);

  /**
   * Begins changes that can be taken back, on a settled matcher. End them with {@link #commit} or
   * {@link #rollback}; any number of {@link #settle} calls may come between.
   *
   * @throws IllegalStateException if the matcher is not settled, or has begun already
   */
  void begin();

  /**
   * Keeps the changes since {@link #begin}.
   *
   * @throws IllegalStateException if nothing was begun
   */
  void commit();

  /**
   * Restores edges, weights, capacities, minimums, groups and pairs exactly as they were at {@link
   * #begin}, and reports nothing.
   *
   * @throws IllegalStateException if nothing was begun
   */
  void rollback();

  /** Returns an estimate of the heap in use, in constant time. */
  long memoryBytes();

  /**
   * Ends any threads that the algorithm started. The matcher can still be read, and closed again;
   * any other call throws an {@link IllegalStateException}.
   */
  @Override
  void close();
}
