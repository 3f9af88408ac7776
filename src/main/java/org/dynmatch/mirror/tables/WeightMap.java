package org.dynmatch.mirror.tables;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import org.dynmatch.solver.engine.UndoLog;

/** Weights under keys. NaN stands for none. */
public final class WeightMap {
  // Longs, as each further kind of fastutil map adds 100 KB to the jar.
  private final Long2LongOpenHashMap bits = new Long2LongOpenHashMap();
  private final UndoLog undo;

  public WeightMap(UndoLog undo) {
    this.undo = undo;
    bits.defaultReturnValue(Double.doubleToRawLongBits(Double.NaN));
  }

  public boolean isEmpty() {
    return bits.isEmpty();
  }

  public boolean has(long key) {
    return !bits.isEmpty() && bits.containsKey(key);
  }

  public double get(long key) {
    return Double.longBitsToDouble(bits.get(key));
  }

  /** Returns the weight that was there. */
  @CanIgnoreReturnValue
  public double put(long key, double weight) {
    double before =
        Double.longBitsToDouble(
            Double.isNaN(weight)
                ? bits.remove(key)
                : bits.put(key, Double.doubleToRawLongBits(weight)));
    if (undo.isOpen()) {
      undo.add(() -> put(key, before));
    }
    return before;
  }

  @CanIgnoreReturnValue
  public double remove(long key) {
    return put(key, Double.NaN);
  }
}
