package org.dynmatch.mirror.tables;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import org.dynmatch.solver.engine.UndoLog;

/** A number for each node. It takes no memory while all have the default. */
public final class NodeInts {
  private final int fallback;
  private final UndoLog undo;
  private int[] values = {};

  public NodeInts(int fallback, UndoLog undo) {
    this.fallback = fallback;
    this.undo = undo;
  }

  public int get(int node) {
    return node < values.length ? values[node] : fallback;
  }

  /** Returns whether that changed anything. */
  @CanIgnoreReturnValue
  public boolean set(int node, int value) {
    int before = get(node);
    if (before == value) {
      return false;
    }
    if (node >= values.length) {
      int old = values.length;
      values = Arrays.copyOf(values, node + node / 8 + 16);
      Arrays.fill(values, old, values.length, fallback);
    }
    values[node] = value;
    if (undo.isOpen()) {
      undo.add(() -> set(node, before));
    }
    return true;
  }

  public void reset(int node) {
    set(node, fallback);
  }
}
