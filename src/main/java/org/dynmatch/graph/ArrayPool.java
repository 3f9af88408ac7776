package org.dynmatch.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * Lends int arrays of the lengths 4, 8, 12, 16, 24, 32, 48 and so on, and keeps a few that came
 * back, so that sets which grow and shrink around a steady total allocate nothing.
 */
final class ArrayPool {
  private static final int HEADER_BYTES = 16;

  /** Spare arrays may take this many bytes, and a share of those that are lent. */
  private static final long SPARE_BYTES = 256 * 1024;

  private static final int SPARE_SHARE = 32;

  private final List<ArrayDeque<int[]>> sparesByGrade = new ArrayList<>();
  private long lentBytes;
  private long spareBytes;

  /** Lends an array of at least this length, with any content. */
  int[] take(int minLength) {
    int grade = grade(minLength);
    int[] array = spares(grade).pollLast();
    if (array == null) {
      array = new int[length(grade)];
    } else {
      spareBytes -= bytes(array);
    }
    lentBytes += bytes(array);
    return array;
  }

  void giveBack(int[] array) {
    lentBytes -= bytes(array);
    spareBytes += bytes(array);
    if (spareBytes <= SPARE_BYTES + lentBytes / SPARE_SHARE) {
      spares(grade(array.length)).addLast(array);
    } else {
      // Dropping them all keeps lengths that are no longer wanted from filling the pool for good.
      sparesByGrade.clear();
      spareBytes = 0;
    }
  }

  long memoryBytes() {
    return lentBytes + spareBytes;
  }

  private ArrayDeque<int[]> spares(int grade) {
    while (sparesByGrade.size() <= grade) {
      sparesByGrade.add(new ArrayDeque<>());
    }
    return sparesByGrade.get(grade);
  }

  /** The number, from 0, of the shortest length that is at least this one. */
  private static int grade(int minLength) {
    if (minLength <= 8) {
      return minLength <= 4 ? 0 : 1;
    }
    int log = 31 - Integer.numberOfLeadingZeros(minLength - 1);
    int upperHalf = ((minLength - 1) >> (log - 1)) & 1;
    return 2 * (log - 2) + upperHalf;
  }

  private static int length(int grade) {
    return grade == 0 ? 4 : (3 + grade % 2) << (grade / 2 + 1);
  }

  private static long bytes(int[] array) {
    return HEADER_BYTES + 4L * array.length;
  }
}
