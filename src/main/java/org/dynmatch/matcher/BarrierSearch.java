package org.dynmatch.matcher;

import static org.dynmatch.matcher.Witness.NO_BASE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.dynmatch.graph.DynamicGraph;

/**
 * Settles free nodes in the barrier of a {@link Witness}: it finds each a mate, or dissolves some
 * of the barrier. The search is bipartite, between barrier nodes and odd parts. It crosses a part
 * in one step, on trust that any node could be its base, and looks inside only along a path found.
 */
final class BarrierSearch {
  private final DynamicGraph graph;
  private final Matching matching;
  private final Witness witness;
  private final PartSearch inside;
  private final IntArrayList waiting = new IntArrayList();

  /** The barrier nodes that the search has reached. */
  private final IntArrayList queue = new IntArrayList();

  /** For each in the queue, the index of the one before it, and where that entered its part. */
  private final IntArrayList previous = new IntArrayList();

  private final IntArrayList entries = new IntArrayList();

  /** The pairs that {@link #sketch} broke. */
  private final IntArrayList sketched = new IntArrayList();

  private int last;
  private int lastEntry;
  private boolean[] reached = {};
  private long steps;

  BarrierSearch(DynamicGraph graph, Matching matching, Witness witness, PartSearch inside) {
    this.graph = graph;
    this.matching = matching;
    this.witness = witness;
    this.inside = inside;
  }

  void grow(int capacity) {
    reached = Arrays.copyOf(reached, capacity);
  }

  /** Pairs a free barrier node with its former mate if that is still free; otherwise it waits. */
  void reunite(int node, int formerMate) {
    if (matching.isFree(formerMate)) {
      matching.match(node, formerMate);
    } else {
      add(node);
    }
  }

  void add(int freeNode) {
    waiting.add(freeNode);
  }

  boolean hasWaiting() {
    return !waiting.isEmpty();
  }

  /** Settles one waiting node, or else splits a part. Every part must have its base set. */
  void advance() {
    int start = waiting.popInt();
    if (!search(start)) {
      dissolve(start, start);
    } else if (!augment()) {
      waiting.add(start);
    }
  }

  /**
   * Two bases in one part are worth a search inside it only if the barrier nodes paired with them
   * can both find other parts. If not, this dissolves them into the part and returns true.
   */
  boolean dissolveIfStuck(int first, int second) {
    witness.setBase(first, NO_BASE);
    boolean stuck = !matching.isFree(first) && !search(matching.mate(first));
    if (!stuck && !matching.isFree(second)) {
      if (matching.isFree(first) || sketch()) {
        stuck = !search(matching.mate(second));
      }
      while (!sketched.isEmpty()) {
        AlternatingForest.pair(matching, sketched.popInt(), sketched.popInt());
      }
    }
    if (stuck) {
      dissolve(first, second);
    }
    return stuck;
  }

  /** The number of edges tried so far. */
  long steps() {
    return steps;
  }

  void release() {
    waiting.clear();
    WorkLists.release(sketched);
    WorkLists.release(queue);
    WorkLists.release(previous);
    WorkLists.release(entries);
  }

  long memoryBytes() {
    return reached.length + WorkLists.bytes(waiting, sketched, queue, previous, entries);
  }

  private boolean search(int start) {
    queue.clear();
    previous.clear();
    entries.clear();
    reach(start, -1, -1);
    last = 0;
    while (last < queue.size() && (lastEntry = scan(last)) < 0) {
      last++;
    }
    for (int i = 0; i < queue.size(); i++) {
      reached[queue.getInt(i)] = false;
    }
    return last < queue.size();
  }

  /** Returns a neighbour in a part whose base is free, or -1. */
  private int scan(int index) {
    int node = queue.getInt(index);
    int[] neighbours = graph.neighbours(node);
    for (int i = 0, degree = graph.degree(node); i < degree; i++) {
      steps++;
      int entry = neighbours[i];
      int base = witness.inBarrier(entry) ? NO_BASE : witness.base(entry);
      if (base != NO_BASE) {
        if (matching.isFree(base)) {
          return entry;
        }
        if (!reached[matching.mate(base)]) {
          reach(matching.mate(base), index, entry);
        }
      }
    }
    return -1;
  }

  private void reach(int node, int from, int entry) {
    reached[node] = true;
    queue.add(node);
    previous.add(from);
    entries.add(entry);
  }

  /**
   * Pairs each barrier node on the path found with the base of its next part, edge or no edge.
   * Gives up at a pair whose edge is deleted, as a second search could not undo that step.
   */
  private boolean sketch() {
    int entry = lastEntry;
    for (int index = last; index >= 0; index = previous.getInt(index)) {
      int node = queue.getInt(index);
      if (!graph.hasEdge(node, matching.mate(node))) {
        return false;
      }
      sketched.add(node);
      sketched.add(matching.mate(node));
      AlternatingForest.pair(matching, node, witness.base(entry));
      entry = entries.getInt(index);
    }
    return true;
  }

  /** Works from the free end, so that the matching keeps its size if a part refuses. */
  private boolean augment() {
    int entry = lastEntry;
    for (int index = last; index >= 0; index = previous.getInt(index)) {
      if (!moveBaseTo(entry)) {
        return false;
      }
      AlternatingForest.pair(matching, queue.getInt(index), entry);
      entry = entries.getInt(index);
    }
    return true;
  }

  /** Frees this node in place of the free base of its part, or shows it to be a barrier node. */
  private boolean moveBaseTo(int node) {
    int base = witness.base(node);
    if (base == node) {
      return true;
    }
    int mate = matching.mate(node);
    matching.unmatch(node);
    witness.addToBarrier(node);
    if (inside.resolve(mate, base) != NO_BASE) {
      reunite(node, mate);
      return false;
    }
    witness.removeFromBarrier(node);
    witness.merge(node, mate);
    witness.setBase(node, node);
    return true;
  }

  /**
   * The nodes reached outnumber the odd parts next to them, so they and their parts become one. Its
   * base is the base of one of those parts, or one of the two nodes given.
   */
  private void dissolve(int first, int second) {
    for (int i = 0; i < queue.size(); i++) {
      witness.removeFromBarrier(queue.getInt(i));
    }
    int base = witness.isExposed(first, matching) ? first : second;
    for (int i = 0; i < queue.size(); i++) {
      int node = queue.getInt(i);
      int[] neighbours = graph.neighbours(node);
      for (int j = graph.degree(node) - 1; j >= 0; j--) {
        base = absorb(node, neighbours[j], base);
      }
      if (!matching.isFree(node)) {
        base = absorb(node, matching.mate(node), base);
      }
    }
    witness.setBase(base, base);
  }

  private int absorb(int node, int neighbour, int base) {
    if (!witness.separates(node, neighbour)) {
      return base;
    }
    int candidate = witness.base(neighbour);
    witness.merge(node, neighbour);
    return candidate != NO_BASE && witness.isExposed(candidate, matching) ? candidate : base;
  }
}
