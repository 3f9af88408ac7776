package org.dynmatch.mirror.room;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.dynmatch.mirror.tables.NodeInts;
import org.dynmatch.mirror.tables.WeightMap;
import org.dynmatch.solver.engine.UndoLog;
import org.dynmatch.solver.graph.NodePair;
import org.dynmatch.solver.graph.SparseAdjacency;

/**
 * The edges in scope that the matcher is not told of: those that a pin holds, and those at a node
 * with no room. So every algorithm obeys pins without knowing of them.
 */
public final class WithheldEdges {
  /** The room of each node when the mirror last settled. */
  public final NodeInts rooms;

  private final Pins pins;
  private final UndoLog undo;
  private final WeightMap weights;
  private final SparseAdjacency ends = new SparseAdjacency();

  public WithheldEdges(Pins pins, UndoLog undo) {
    this.pins = pins;
    this.undo = undo;
    rooms = new NodeInts(1, undo);
    weights = new WeightMap(undo);
  }

  /** Whether an edge between these nodes belongs here. */
  public boolean covers(int u, int v) {
    return rooms.get(u) == 0 || rooms.get(v) == 0 || pins.hold(u, v);
  }

  public boolean contains(int u, int v) {
    return weights.has(NodePair.of(u, v));
  }

  public double weight(int u, int v) {
    return weights.get(NodePair.of(u, v));
  }

  public void put(int u, int v, double weight) {
    if (Double.isNaN(weights.put(NodePair.of(u, v), weight))) {
      link(u, v, true);
    }
  }

  /** Removes an edge that is here, and returns its weight. */
  @CanIgnoreReturnValue
  public double remove(int u, int v) {
    link(u, v, false);
    return weights.remove(NodePair.of(u, v));
  }

  public int degree(int node) {
    return ends.count(node);
  }

  /** A removal moves the last neighbour into its place. */
  public int neighbour(int node, int index) {
    return ends.get(node, index);
  }

  private void link(int u, int v, boolean present) {
    ends.set(u, v, present);
    if (undo.isOpen()) {
      undo.add(() -> link(u, v, !present));
    }
  }
}
