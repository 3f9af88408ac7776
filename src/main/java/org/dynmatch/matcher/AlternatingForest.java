package org.dynmatch.matcher;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Edmonds' alternating trees with blossom shrinking: the step that every augmenting-path search is
 * made of. The caller plants the roots and chooses which edges to offer, and in what order.
 *
 * <p>A node is even if the forest holds an alternating path of even length to it from a root, and
 * odd if it is only known as the mate of an even node. Blossoms are sets of a union-find, named by
 * their base, and are never expanded: each even node remembers the edge that made it even, which is
 * enough to trace its path. Every operation, clearing included, costs only what it touches.
 */
final class AlternatingForest {
  private static final byte OUTSIDE = 0;
  private static final byte ODD = 1;
  private static final byte EVEN = 2;

  /** An even base that the present search for a common ancestor has passed. */
  private static final byte PASSED = 3;

  private static final int NONE = -1;

  private final Matching matching;
  private byte[] state = {};
  private int[] root = {};
  private int[] blossom = {};

  /** The even node that an even node's path comes through; none for a root. */
  private int[] source = {};

  /** For a node that a blossom made even, the end on its own side of the edge from its source. */
  private int[] bridge = {};

  private final IntArrayList nodes = new IntArrayList();
  private final IntArrayList stack = new IntArrayList();
  private final IntArrayList newPairs = new IntArrayList();

  AlternatingForest(Matching matching) {
    this.matching = matching;
  }

  void grow(int capacity) {
    state = Arrays.copyOf(state, capacity);
    root = Arrays.copyOf(root, capacity);
    blossom = Arrays.copyOf(blossom, capacity);
    source = Arrays.copyOf(source, capacity);
    bridge = Arrays.copyOf(bridge, capacity);
  }

  /** The nodes of all trees. Do not change the list. */
  IntArrayList nodes() {
    return nodes;
  }

  boolean contains(int node) {
    return state[node] != OUTSIDE;
  }

  boolean isOdd(int node) {
    return state[node] == ODD;
  }

  boolean isEven(int node) {
    return state[node] >= EVEN;
  }

  /** The root of the tree that a node of the forest is in. */
  int root(int node) {
    return root[node];
  }

  /** The base of the outermost blossom around an even node. */
  int base(int even) {
    int node = even;
    while (blossom[node] != node) {
      blossom[node] = blossom[blossom[node]];
      node = blossom[node];
    }
    return node;
  }

  /** Starts a tree at a free node. */
  void plant(int free) {
    makeEven(free, NONE, NONE);
    root[free] = free;
    nodes.add(free);
  }

  /**
   * Offers an edge at an even node, which may grow its tree or close a blossom.
   *
   * @param queue receives the nodes that become even
   * @return whether the edge completes an augmenting path
   */
  boolean offer(int even, int other, IntArrayList queue) {
    byte seen = state[other];
    if (seen == OUTSIDE) {
      if (matching.isFree(other)) {
        plant(other);
        return true;
      }
      int mate = matching.mate(other);
      state[other] = ODD;
      makeEven(mate, even, NONE);
      root[other] = root[even];
      root[mate] = root[even];
      nodes.add(other);
      nodes.add(mate);
      queue.add(mate);
    } else if (seen == EVEN) {
      if (root[even] != root[other]) {
        return true;
      }
      if (base(even) != base(other)) {
        int top = commonAncestor(base(even), base(other));
        shrink(even, other, top, queue);
        shrink(other, even, top, queue);
      }
    }
    return false;
  }

  /** Augments along the path that this edge completed. Both trees are of no use afterwards. */
  void augment(int u, int v) {
    push(newPairs, u, v);
    trace(u);
    trace(v);
    rematch();
  }

  /** Matches the root of a tree and frees this even node instead. The tree is of no use then. */
  void moveRootTo(int even) {
    trace(even);
    rematch();
  }

  void clear() {
    for (int i = 0; i < nodes.size(); i++) {
      state[nodes.getInt(i)] = OUTSIDE;
    }
    nodes.clear();
  }

  /** Clears the forest, and gives back the memory that a large search took. */
  void release() {
    clear();
    WorkLists.release(nodes);
    WorkLists.release(stack);
    WorkLists.release(newPairs);
  }

  long memoryBytes() {
    return 17L * state.length + WorkLists.bytes(nodes, stack, newPairs);
  }

  private void makeEven(int node, int from, int through) {
    state[node] = EVEN;
    blossom[node] = node;
    source[node] = from;
    bridge[node] = through;
  }

  /** Climbs from two bases in turn, so that the cost is at most twice the new blossom's cycle. */
  private int commonAncestor(int first, int second) {
    int climber = first;
    int waiting = second;
    while (climber == NONE || state[climber] != PASSED) {
      int next = NONE;
      if (climber != NONE) {
        state[climber] = PASSED;
        stack.add(climber);
        next = source[climber] == NONE ? NONE : base(source[climber]);
      }
      climber = waiting;
      waiting = next;
    }
    while (!stack.isEmpty()) {
      state[stack.popInt()] = EVEN;
    }
    return climber;
  }

  /**
   * Takes one side of the cycle that an edge closed, from its near end up, into the top blossom.
   */
  private void shrink(int near, int far, int top, IntArrayList queue) {
    for (int base = base(near); base != top; base = base(source[base])) {
      int odd = matching.mate(base);
      makeEven(odd, far, near);
      blossom[odd] = top;
      blossom[base] = top;
      queue.add(odd);
    }
  }

  /** Collects the unmatched edges between an even node and its root, in no particular order. */
  private void trace(int even) {
    push(stack, even, root[even]);
    while (!stack.isEmpty()) {
      int end = stack.popInt();
      for (int node = stack.popInt(); node != end; node = source[node]) {
        if (bridge[node] == NONE) {
          push(newPairs, matching.mate(node), source[node]);
        } else {
          push(newPairs, bridge[node], source[node]);
          push(stack, bridge[node], matching.mate(node));
        }
      }
    }
  }

  private void rematch() {
    while (!newPairs.isEmpty()) {
      pair(matching, newPairs.popInt(), newPairs.popInt());
    }
  }

  /** Pairs two nodes, breaking the pairs that they were in. */
  static void pair(Matching matching, int u, int v) {
    if (!matching.isFree(u)) {
      matching.unmatch(u);
    }
    if (!matching.isFree(v)) {
      matching.unmatch(v);
    }
    matching.match(u, v);
  }

  private static void push(IntArrayList list, int first, int second) {
    list.add(first);
    list.add(second);
  }
}
