package org.dynmatch.graph;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/**
 * Finds a value in a list of distinct ints in expected constant time.
 *
 * <p>The index is a table, longer than the list, with linear probing. It holds positions alone and
 * reads the keys from the list, which takes under half the memory of a general map.
 */
final class PositionIndex {
  static final int ABSENT = -1;

  private PositionIndex() {}

  static void build(int[] table, int[] list, int size) {
    Arrays.fill(table, ABSENT);
    for (int position = 0; position < size; position++) {
      add(table, list[position], position);
    }
  }

  /** Notes the position of a value that the index does not hold yet. */
  static void add(int[] table, int value, int position) {
    table[slotHolding(table, value, ABSENT)] = position;
  }

  /** Returns the position of a value, or {@link #ABSENT}. */
  static int find(int[] table, int[] list, int value) {
    int slot = home(table, value);
    while (table[slot] != ABSENT && list[table[slot]] != value) {
      slot = next(table, slot);
    }
    return table[slot];
  }

  /** Forgets the value at a position, which the list's last value is about to take. */
  static void remove(int[] table, int[] list, int position, int last) {
    int gap = slotHolding(table, list[position], position);
    for (int slot = next(table, gap); table[slot] != ABSENT; slot = next(table, slot)) {
      int home = home(table, list[table[slot]]);
      boolean probesOverGap = gap < slot ? home <= gap || home > slot : home <= gap && home > slot;
      if (probesOverGap) {
        table[gap] = table[slot];
        gap = slot;
      }
    }
    table[gap] = ABSENT;
    if (position != last) {
      table[slotHolding(table, list[last], last)] = position;
    }
  }

  private static int slotHolding(int[] table, int value, int content) {
    int slot = home(table, value);
    while (table[slot] != content) {
      slot = next(table, slot);
    }
    return slot;
  }

  private static int home(int[] table, int value) {
    return (int) ((Integer.toUnsignedLong(HashCommon.murmurHash3(value)) * table.length) >>> 32);
  }

  private static int next(int[] table, int slot) {
    return slot + 1 == table.length ? 0 : slot + 1;
  }
}
