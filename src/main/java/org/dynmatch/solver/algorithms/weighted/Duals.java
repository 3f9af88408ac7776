package org.dynmatch.solver.algorithms.weighted;

import static org.dynmatch.solver.graph.WeightedGraph.NONE;

import java.util.Arrays;
import java.util.Objects;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.weighted.EdgeFlags;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;
import org.jspecify.annotations.Nullable;

/**
 * The solution of the dual program: the prices of nodes, and the nested blossoms. The comment of
 * this package defines them.
 *
 * <p>A surface is named by one of its nodes, its <i>leader</i>. Prices within a surface are stored
 * relative to the leader's, and a blossom takes the leader of its largest child. So a change of a
 * surface's dual takes constant time, and shrinking or dissolving touches only the smaller
 * children.
 *
 * <p>A search's label on a surface is also the rate at which its prices move with time, and is 0
 * outside the trees. A price is stored as it would have been at the time 0, so time can pass
 * without a write.
 */
final class Duals implements HeapUse.Nested {
  /** The label of a surface whose prices fall as a search goes on. */
  static final int EVEN = -1;

  /** The label of a surface whose prices rise. */
  static final int ODD = 1;

  /** A time after the end of every search. */
  static final long NEVER = 1L << 62;

  // A node's state is its surface, then a bit for being in a blossom, then a leader's label.
  private static final int LABEL_BITS = 2;
  private static final int LABEL_MASK = (1 << LABEL_BITS) - 1;
  private static final int MEMBER = 1 << LABEL_BITS;
  private static final int SURFACE_SHIFT = LABEL_BITS + 1;

  /** Of the three labels, only the even one has this bit. */
  private static final int EVEN_BIT = 2;

  private final WeightedGraph graph;
  private final EdgeSubset matched;
  private final EdgeGains gains;
  private int[] states = {};

  /**
   * For each node its stored price, and then a number that a search reads together with it. In a
   * blossom that is the price it had on entering the innermost one, and otherwise {@link
   * #arrivalTime}.
   */
  private long[] numbers = {};

  private int[] nextMember = {};
  private @Nullable Blossom[] outermost = {};
  private @Nullable Blossom[] innermost = {};
  private int blossomCount;
  private boolean outOfRange;

  /** The time of the search under way, and otherwise 0. */
  long now;

  Duals(WeightedGraph graph, EdgeSubset matched, EdgeGains gains) {
    this.graph = graph;
    this.matched = matched;
    this.gains = gains;
  }

  void grow(int nodeLimit) {
    int old = states.length;
    states = Arrays.copyOf(states, nodeLimit);
    numbers = Arrays.copyOf(numbers, 2 * nodeLimit);
    nextMember = Arrays.copyOf(nextMember, nodeLimit);
    outermost = Arrays.copyOf(outermost, nodeLimit);
    innermost = Arrays.copyOf(innermost, nodeLimit);
    resetFrom(old);
  }

  /** Forgets all blossoms, and sets all prices to 0. The caller clears the marks of edges. */
  void reset() {
    resetFrom(0);
    Arrays.fill(outermost, null);
    Arrays.fill(innermost, null);
    blossomCount = 0;
    outOfRange = false;
  }

  int surface(int node) {
    return states[node] >>> SURFACE_SHIFT;
  }

  /** The blossom that a surface is, if it is one. */
  @Nullable Blossom blossom(int leader) {
    return inBlossom(leader) ? outermost[leader] : null;
  }

  @Nullable Blossom innermost(int node) {
    return innermost[node];
  }

  boolean inBlossom(int node) {
    return (states[node] & MEMBER) != 0;
  }

  /** Whether a node is in no blossom and no tree. */
  boolean isUnlabelledNode(int node) {
    return (states[node] & (MEMBER | LABEL_MASK)) == 0;
  }

  /** Whether a node is in no blossom, and is unlabelled or odd. */
  boolean hasArrivalTime(int node) {
    return (states[node] & (MEMBER | EVEN_BIT)) == 0;
  }

  /** When a search will reach an unlabelled node by an unmatched edge; 0 for an odd one. */
  long arrivalTime(int node) {
    return numbers[2 * node + 1];
  }

  void setArrivalTime(int node, long time) {
    numbers[2 * node + 1] = time;
  }

  int nextMember(int node) {
    return nextMember[node];
  }

  boolean isOnCycle(int edge) {
    return graph.has(edge, EdgeFlags.MARKED);
  }

  /** The price that a leader would have had at the time 0, had it always had its present label. */
  long storedPrice(int leader) {
    return numbers[2 * leader];
  }

  long price(int node) {
    int leader = surface(node);
    long own = numbers[2 * leader] + label(leader) * now;
    return leader == node ? own : own + numbers[2 * node];
  }

  /** Whether a node has too many edges, or has room although it has a price. */
  boolean isUnbalanced(int node) {
    int room = matched.room(node);
    return room < 0 || (room > 0 && price(node) > 0);
  }

  /** Raises all prices in a surface. That is paid from its dual, if it is a blossom. */
  void raise(int leader, long amount) {
    numbers[2 * leader] += amount;
    if (inBlossom(leader)) {
      Objects.requireNonNull(outermost[leader]).dual -= amount;
    }
  }

  int label(int leader) {
    return (states[leader] << (Integer.SIZE - LABEL_BITS)) >> (Integer.SIZE - LABEL_BITS);
  }

  /**
   * Sets the rate at which a surface's prices move from now on, and leaves their present values as
   * they are.
   */
  void setLabel(int leader, int next) {
    raise(leader, (label(leader) - next) * now);
    states[leader] = (states[leader] & ~LABEL_MASK) | (next & LABEL_MASK);
  }

  /** The slack of an edge that is on no cycle. It is negative if the edge refutes the proof. */
  long slack(int edge) {
    int u = graph.first(edge);
    int v = graph.second(edge);
    boolean isMatched = matched.contains(edge);
    long excess = charge(u, edge, isMatched) + charge(v, edge, isMatched) - gains.of(edge);
    long slack = isMatched ? -excess : excess;
    return surface(u) == surface(v) ? slack + 2 * sharedDuals(u, v) : slack;
  }

  /** Whether an edge that is on no cycle agrees with the proof. */
  boolean isSatisfied(int edge) {
    int u = graph.first(edge);
    int v = graph.second(edge);
    // Blossoms only add to the prices, which spares most edges a climb through them.
    return (!matched.contains(edge) && price(u) + price(v) >= gains.of(edge)) || slack(edge) >= 0;
  }

  /** What one end and the blossoms around it charge an edge that leaves its surface. */
  long charge(int node, int edge, boolean isMatched) {
    return inBlossom(node) && isMatched != isBaseEdge(surface(node), edge)
        ? 2 * entryPrice(node) - price(node)
        : price(node);
  }

  /** How fast a surface's label changes the slack of an edge that leaves it: −1, 0 or 1. */
  int rate(int leader, int edge, boolean isMatched) {
    return leadsToBase(leader, edge, isMatched) ? -label(leader) : label(leader);
  }

  /** Whether a surface becomes even when a tree reaches it by this edge. */
  boolean leadsToBase(int leader, int edge, boolean isMatched) {
    return inBlossom(leader) ? isBaseEdge(leader, edge) : isMatched;
  }

  /** Whether a surface is a blossom with this base edge. */
  boolean isBaseEdge(int leader, int edge) {
    return inBlossom(leader) && Objects.requireNonNull(outermost[leader]).baseEdge == edge;
  }

  /** Whether a trail can end at a surface, with an edge that is matched or not. */
  boolean canTake(int leader, boolean isMatched) {
    if (inBlossom(leader)) {
      return isBaseEdge(leader, NONE);
    }
    return isMatched ? matched.room(leader) < 0 : matched.room(leader) > 0;
  }

  /** Makes a surface of a cycle of unlabelled surfaces. Its first child holds the base. */
  void shrink(Blossom blossom) {
    int largest = 0;
    for (int i = 0; i < blossom.length(); i++) {
      int size = adopt(blossom, i);
      if (size > largest) {
        largest = size;
        blossom.leader = blossom.leader(i);
      }
      graph.toggle(blossom.edge(i), EdgeFlags.MARKED);
    }
    for (int i = 0; i < blossom.length(); i++) {
      int leader = blossom.leader(i);
      Blossom child = blossom.children[i];
      long offset = storedPrice(leader) - storedPrice(blossom.leader);
      if (leader != blossom.leader) {
        numbers[2 * leader] = 0;
        move(leader, child, blossom.leader, offset);
      }
      blossom.lowest = Math.min(blossom.lowest, offset + (child == null ? 0 : child.lowest));
      blossom.highest = Math.max(blossom.highest, offset + (child == null ? 0 : child.highest));
    }
    Blossom first = blossom.children[0];
    blossom.base = first == null ? blossom.leader(0) : first.base;
    outermost[blossom.leader] = blossom;
    blossomCount++;
  }

  /** Makes surfaces of the children of an unlabelled blossom whose dual is 0. */
  void dissolve(Blossom blossom) {
    for (int i = 0; i < blossom.length(); i++) {
      int leader = blossom.leader(i);
      Blossom child = blossom.children[i];
      if (leader != blossom.leader) {
        long offset = numbers[2 * leader];
        move(leader, child, leader, -offset);
        numbers[2 * leader] = offset + storedPrice(blossom.leader);
      }
      outermost[leader] = child;
      if (child == null) {
        innermost[leader] = null;
        states[leader] &= ~MEMBER;
        setArrivalTime(leader, NEVER);
      } else {
        child.parent = null;
        if (i == blossom.baseIndex) {
          child.baseEdge = blossom.baseEdge;
        }
      }
      graph.toggle(blossom.edge(i), EdgeFlags.MARKED);
    }
    blossomCount--;
  }

  /**
   * Notices when the constant {@link Gains#PAIR} is no longer large enough to put pairs first.
   * While it is, every price lies near 0, half of it or all of it. If the weights along an
   * augmenting path outweighed it, prices would climb along that path in small steps from 0 to
   * half. Then some price is near a quarter, or one blossom holds prices far enough apart to step
   * over that zone. This looks for both at one surface.
   */
  void checkRange(int leader) {
    outOfRange |= Math.abs(storedPrice(leader) - Gains.PAIR / 4) < Gains.PAIR / 8;
    if (inBlossom(leader)) {
      Blossom blossom = Objects.requireNonNull(outermost[leader]);
      outOfRange |= blossom.highest - blossom.lowest > Gains.PAIR / 16;
    }
  }

  /** Whether the prices may no longer prove that there are the most pairs. */
  boolean isOutOfRange() {
    return outOfRange && gains.couldRivalAPair(matched.size());
  }

  @Override
  public long nestedBytes() {
    return (long) Blossom.TYPICAL_BYTES * blossomCount;
  }

  private void resetFrom(int first) {
    for (int node = first; node < states.length; node++) {
      states[node] = node << SURFACE_SHIFT;
      numbers[2 * node] = 0;
      setArrivalTime(node, NEVER);
    }
  }

  private long entryPrice(int member) {
    return numbers[2 * member + 1];
  }

  /** Makes a surface the next child of a new blossom, and returns its size. */
  private int adopt(Blossom blossom, int index) {
    int leader = blossom.leader(index);
    Blossom child = inBlossom(leader) ? outermost[leader] : null;
    if (child == null) {
      innermost[leader] = blossom;
      states[leader] |= MEMBER;
      numbers[2 * leader + 1] = storedPrice(leader);
    } else {
      outermost[leader] = null;
      blossom.children[index] = child;
      child.parent = blossom;
    }
    int first = child == null ? leader : child.firstMember;
    if (index == 0) {
      blossom.firstMember = first;
    } else {
      nextMember[blossom.lastMember] = first;
    }
    blossom.lastMember = child == null ? leader : child.lastMember;
    int size = child == null ? 1 : child.size;
    blossom.size += size;
    return size;
  }

  /** Puts a child in another surface, and shifts the stored prices of all its nodes. */
  private void move(int leader, @Nullable Blossom child, int newSurface, long shift) {
    int node = child == null ? leader : child.firstMember;
    for (int left = child == null ? 1 : child.size; left > 0; left--) {
      states[node] = (newSurface << SURFACE_SHIFT) | MEMBER;
      numbers[2 * node] += shift;
      node = nextMember[node];
    }
  }

  /** The sum of the duals of the blossoms around both of two nodes in one surface. */
  @SuppressWarnings("ReferenceEquality")
  private long sharedDuals(int u, int v) {
    long shared = entryPrice(u) - price(u);
    Blossom aroundU = innermost[u];
    Blossom aroundV = innermost[v];
    while (aroundU != null && aroundV != null && aroundU != aroundV) {
      if (aroundU.size <= aroundV.size) {
        shared -= aroundU.dual;
        aroundU = aroundU.parent;
      } else {
        aroundV = aroundV.parent;
      }
    }
    return shared;
  }
}
