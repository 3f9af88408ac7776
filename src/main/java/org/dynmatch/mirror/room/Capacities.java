package org.dynmatch.mirror.room;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.dynmatch.mirror.tables.NodeInts;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredNode;
import org.dynmatch.solver.engine.UndoLog;

/** The capacity of each numbered node, as the store has it. */
public final class Capacities {
  private final UndoLog undo;
  private final NodeInts values;
  private final LongOpenHashSet skipped = new LongOpenHashSet();

  public Capacities(Rules rules, UndoLog undo) {
    this.undo = undo;
    values = new NodeInts(Rules.clamp(rules.defaultCapacity()), undo);
  }

  public int of(int node) {
    return values.get(node);
  }

  /** Returns whether the capacity changed. */
  public boolean put(int node, StoredNode state) {
    setSkipped(state.id(), state.skipped());
    return values.set(node, state.capacity());
  }

  /** Resets a node number that is being released, so that its next node inherits nothing. */
  public void forget(int node, long storeId) {
    setSkipped(storeId, false);
    values.reset(node);
  }

  /** The store ids of the nodes with a value that cannot be used. */
  public LongSet skipped() {
    return skipped;
  }

  private void setSkipped(long storeId, boolean isSkipped) {
    boolean changed =
        isSkipped ? skipped.add(storeId) : !skipped.isEmpty() && skipped.remove(storeId);
    if (changed && undo.isOpen()) {
      undo.add(() -> setSkipped(storeId, !isSkipped));
    }
  }
}
