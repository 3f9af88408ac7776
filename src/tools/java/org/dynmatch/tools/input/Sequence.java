package org.dynmatch.tools.input;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.io.Serializable;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.Snapshot;
import org.dynmatch.tools.support.ToolException;

/**
 * Updates of an undirected simple graph that starts empty. Nodes are dense numbers from 0, and
 * every update changes the graph, a weight or a capacity.
 */
public final class Sequence implements Serializable {
  /** The most updates in a file or a generated sequence. */
  public static final int MAX_UPDATES = 200_000_000;

  private static final long serialVersionUID = 1;

  /** What an update does. */
  public enum Kind {
    /** Adds an edge, or gives one that is there another weight. */
    INSERT,
    DELETE,
    /** Sets the capacity of the update's source. */
    CAPACITY
  }

  private final String name;
  private final int nodeCount;
  private final int defaultCapacity;

  /**
   * Two ints for each update: {@code u, v} to insert, {@code ~u, v} to delete, and {@code u, ~c} to
   * set a capacity.
   */
  private final int[] updates;

  /** One for each update; none in a sequence without weights. */
  private final double[] weights;

  Sequence(String name, int nodeCount, int defaultCapacity, int[] updates, double[] weights) {
    this.name = name;
    this.nodeCount = nodeCount;
    this.defaultCapacity = defaultCapacity;
    this.updates = updates;
    this.weights = weights;
  }

  /** Sets the capacities of a graph that are not the default, and then inserts its edges. */
  static Sequence of(String name, Snapshot graph, int defaultCapacity, boolean weighted) {
    IntArrayList updates = new IntArrayList();
    for (int node = 0; node < graph.nodeCount(); node++) {
      if (graph.capacities()[node] != defaultCapacity) {
        updates.add(node);
        updates.add(~graph.capacities()[node]);
      }
    }
    DoubleArrayList weights = new DoubleArrayList(new double[updates.size() / 2]);
    weights.addElements(weights.size(), graph.weights());
    for (int edge = 0; edge < graph.edges().length; edge++) {
      updates.add(graph.source(edge));
      updates.add(graph.target(edge));
    }
    return new Sequence(
        name,
        graph.nodeCount(),
        defaultCapacity,
        updates.toIntArray(),
        weighted ? weights.toDoubleArray() : new double[0]);
  }

  /** Returns a sequence that only builds the graph with which this one ends. */
  public Sequence finalGraph() {
    Snapshot graph = after(length());
    if (graph.edges().length == 0) {
      throw new ToolException("%s ends with no edge, so there is nothing to solve.", name);
    }
    return of(name, graph, defaultCapacity, isWeighted());
  }

  /** The same, with the ends of each edge in the order in which they were last given. */
  public Sequence finalGraphAsWritten() {
    Sequence last = finalGraph();
    LongOpenHashSet reversed = new LongOpenHashSet();
    for (int i = 0; i < length(); i++) {
      if (kind(i) == Kind.INSERT) {
        if (source(i) == Edges.source(edge(i))) {
          reversed.remove(edge(i));
        } else {
          reversed.add(edge(i));
        }
      }
    }
    for (int i = 0; i < last.length(); i++) {
      if (!last.setsCapacity(i) && reversed.contains(last.edge(i))) {
        IntArrays.swap(last.updates, 2 * i, 2 * i + 1);
      }
    }
    return last;
  }

  public String name() {
    return name;
  }

  /** Every node's number is below this. */
  public int nodeCount() {
    return nodeCount;
  }

  /** The capacity of a node until an update sets it. */
  public int defaultCapacity() {
    return defaultCapacity;
  }

  public int length() {
    return updates.length / 2;
  }

  public boolean isWeighted() {
    return weights.length > 0;
  }

  /** Whether some node ever has a capacity other than 1. */
  public boolean hasCapacities() {
    return defaultCapacity != 1 || IntStream.range(0, length()).anyMatch(this::setsCapacity);
  }

  public Kind kind(int update) {
    if (setsCapacity(update)) {
      return Kind.CAPACITY;
    }
    return deletes(update) ? Kind.DELETE : Kind.INSERT;
  }

  public boolean deletes(int update) {
    return updates[2 * update] < 0;
  }

  public boolean setsCapacity(int update) {
    return updates[2 * update + 1] < 0;
  }

  public int source(int update) {
    int coded = updates[2 * update];
    return coded >= 0 ? coded : ~coded;
  }

  public int target(int update) {
    return updates[2 * update + 1];
  }

  /** The weight that an insertion gives its edge: 1 in a sequence without weights. */
  public double weight(int update) {
    return isWeighted() ? weights[update] : 1;
  }

  public int capacity(int update) {
    return ~updates[2 * update + 1];
  }

  /** Returns the graph after so many updates, with undirected edges in order of arrival. */
  public Snapshot after(int count) {
    State state = new State();
    for (int i = 0; i < count; i++) {
      state.apply(i);
    }
    return new Snapshot(
        state.edges.keySet().toLongArray(), state.edges.values().toDoubleArray(), state.capacities);
  }

  /** The capacity of each node at the end. */
  public int[] finalCapacities() {
    int[] capacities = new int[nodeCount];
    Arrays.fill(capacities, defaultCapacity);
    for (int i = 0; i < length(); i++) {
      if (setsCapacity(i)) {
        capacities[source(i)] = capacity(i);
      }
    }
    return capacities;
  }

  /** Returns this sequence, followed by the undoing of its last updates in reverse order. */
  public Sequence thenUndo(double percent) {
    int undone = (int) Math.round(length() * percent / 100);
    if (undone == 0) {
      return this;
    }
    int[] longer = Arrays.copyOf(updates, updates.length + 2 * undone);
    double[] longerWeights = Arrays.copyOf(weights, isWeighted() ? length() + undone : 0);
    State state = new State();
    for (int i = 0; i < length(); i++) {
      if (i >= length() - undone) {
        int undo = 2 * length() - 1 - i;
        boolean wasAbsent = !setsCapacity(i) && !state.edges.containsKey(edge(i));
        longer[2 * undo] = wasAbsent ? ~source(i) : source(i);
        longer[2 * undo + 1] = setsCapacity(i) ? ~state.capacities[source(i)] : target(i);
        if (isWeighted() && !setsCapacity(i)) {
          longerWeights[undo] = state.edges.get(edge(i));
        }
      }
      state.apply(i);
    }
    return new Sequence(name, nodeCount, defaultCapacity, longer, longerWeights);
  }

  /** Writes the updates as a {@code .seq} file. */
  public void write(Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("# " + nodeCount + " " + length() + "\n");
      for (int i = 0; i < length(); i++) {
        out.write(
            switch (kind(i)) {
              case INSERT ->
                  "1 "
                      + source(i)
                      + " "
                      + target(i)
                      + (isWeighted() ? " " + Literal.of(weight(i)) : "");
              case DELETE -> "0 " + source(i) + " " + target(i);
              case CAPACITY -> "2 " + source(i) + " " + capacity(i);
            });
        out.write('\n');
      }
    }
  }

  private long edge(int update) {
    return Edges.undirected(source(update), target(update));
  }

  /** The graph part of the way through. */
  private final class State {
    final Long2DoubleMap edges = new Long2DoubleLinkedOpenHashMap();
    final int[] capacities = new int[nodeCount];

    State() {
      Arrays.fill(capacities, defaultCapacity);
    }

    void apply(int update) {
      switch (kind(update)) {
        case INSERT -> edges.put(edge(update), weight(update));
        case DELETE -> edges.remove(edge(update));
        case CAPACITY -> capacities[source(update)] = capacity(update);
      }
    }
  }
}
