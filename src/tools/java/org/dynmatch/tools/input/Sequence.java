package org.dynmatch.tools.input;

import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.io.Serializable;
import java.util.Arrays;
import org.dynmatch.tools.support.Edges;

/**
 * Updates of an undirected simple graph that starts empty. Nodes are dense numbers from 0, and
 * every update changes the graph.
 */
public final class Sequence implements Serializable {
  /** The most updates in a file or a generated sequence. */
  public static final int MAX_UPDATES = 200_000_000;

  private static final long serialVersionUID = 1;

  private final String name;
  private final int nodeCount;

  /** Two ints for each update: {@code u, v} to insert, {@code ~u, v} to delete. */
  private final int[] updates;

  Sequence(String name, int nodeCount, int[] updates) {
    this.name = name;
    this.nodeCount = nodeCount;
    this.updates = updates;
  }

  public String name() {
    return name;
  }

  /** Every node's number is below this. */
  public int nodeCount() {
    return nodeCount;
  }

  public int length() {
    return updates.length / 2;
  }

  public boolean inserts(int update) {
    return updates[2 * update] >= 0;
  }

  public int source(int update) {
    int coded = updates[2 * update];
    return coded >= 0 ? coded : ~coded;
  }

  public int target(int update) {
    return updates[2 * update + 1];
  }

  /** Returns the graph after so many updates, as undirected {@link Edges} in order of arrival. */
  public long[] edgesAfter(int count) {
    LongLinkedOpenHashSet edges = new LongLinkedOpenHashSet();
    for (int i = 0; i < count; i++) {
      long edge = Edges.undirected(source(i), target(i));
      if (inserts(i)) {
        edges.add(edge);
      } else {
        edges.remove(edge);
      }
    }
    return edges.toLongArray();
  }

  /** Returns this sequence, followed by the undoing of its last updates in reverse order. */
  public Sequence thenUndo(double percent) {
    int undone = (int) Math.round(length() * percent / 100);
    int[] longer = Arrays.copyOf(updates, updates.length + 2 * undone);
    for (int i = 0; i < undone; i++) {
      longer[updates.length + 2 * i] = ~updates[updates.length - 2 * i - 2];
      longer[updates.length + 2 * i + 1] = updates[updates.length - 2 * i - 1];
    }
    return new Sequence(name, nodeCount, longer);
  }
}
