package org.dynmatch.solver.engine;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Node numbers that wait for some work, each once. */
public final class NodeQueue {
  private final IntArrayList nodes = new IntArrayList();
  private boolean[] queued = {};

  public void add(int node) {
    if (node >= queued.length) {
      queued = Arrays.copyOf(queued, node + node / 8 + 16);
    }
    if (!queued[node]) {
      queued[node] = true;
      nodes.add(node);
    }
  }

  /** The size may grow while the nodes are visited. */
  public int size() {
    return nodes.size();
  }

  public int get(int index) {
    return nodes.getInt(index);
  }

  public boolean isEmpty() {
    return nodes.isEmpty();
  }

  /** Takes out the latest, which may then be added again. */
  @CanIgnoreReturnValue
  public int pop() {
    int node = nodes.popInt();
    queued[node] = false;
    return node;
  }

  public void clear() {
    while (!isEmpty()) {
      pop();
    }
    WorkLists.release(nodes);
  }
}
