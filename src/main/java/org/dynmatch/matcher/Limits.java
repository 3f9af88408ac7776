package org.dynmatch.matcher;

import static org.dynmatch.matcher.Matcher.MAX_NODE;

import org.dynmatch.settings.Text;
import org.dynmatch.solver.engine.bounds.Bounds;

/** Checks the numbers that a caller gives, and decides how far the tables of nodes grow. */
final class Limits {
  /** What a plain graph and its matching need for each number, in use or not. */
  static final long PLAIN_BYTES = 16;

  /** The same with weights or capacities, the tables of the algorithm included. */
  static final long WEIGHTED_BYTES = 64;

  private Limits() {}

  static void check(int node) {
    if (node < 0 || node > MAX_NODE) {
      throw new IllegalArgumentException(
          "Invalid node %s: it must be from 0 to %s.".formatted(node, MAX_NODE));
    }
  }

  /** Returns a length of tables that leaves room beyond this node, if the heap could hold them. */
  static int limitFor(int node, long bytesPerNumber) {
    int nodeLimit = Math.min(node + node / 4 + 16, MAX_NODE + 1);
    checkHeap(node, bytesPerNumber * nodeLimit);
    return nodeLimit;
  }

  static void checkHeap(int node, long needed) {
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new IllegalArgumentException(
          "Node %s needs %s MB of tables, and the heap has %s MB: number the nodes densely from 0."
              .formatted(node, needed >> 20, heap >> 20));
    }
  }

  static void checkWeight(double weight, double limit) {
    if (!(Math.abs(weight) <= limit)) {
      throw new IllegalArgumentException(
          "Invalid weight %s: it must be a number from %s to %s."
              .formatted(Text.of(weight), Text.of(-limit), Text.of(limit)));
    }
  }

  static void checkCapacity(int node, int capacity) {
    check(node);
    checkCount("capacity", capacity, "node", node);
  }

  static void checkMinimum(int node, int minimum) {
    check(node);
    checkCount("minimum", minimum, "node", node);
  }

  /** Checks a group, or with {@code mayBeNone} also -1. */
  static void checkGroup(int group, boolean mayBeNone) {
    if (group < (mayBeNone ? Bounds.NONE : 0) || group > MAX_NODE) {
      throw new IllegalArgumentException(
          "Invalid group %s: it must be from 0 to %s%s."
              .formatted(group, MAX_NODE, mayBeNone ? ", or -1 for none" : ""));
    }
    if (WEIGHTED_BYTES * group > Runtime.getRuntime().maxMemory()) {
      throw new IllegalArgumentException(
          "Group %s needs more tables than the heap can hold: number the groups densely from 0."
              .formatted(group));
    }
  }

  static void checkParent(Bounds bounds, int group, int parent) {
    checkGroup(group, false);
    checkGroup(parent, true);
    if (bounds.isWithin(parent, group)) {
      throw new IllegalArgumentException(
          "Group %s cannot be the parent of group %s, as that would make a cycle."
              .formatted(parent, group));
    }
  }

  static void checkGroupBounds(int group, int minimum, int capacity) {
    checkGroup(group, false);
    checkCount("minimum", minimum, "group", group);
    checkCount("capacity", capacity, "group", group);
  }

  private static void checkCount(String what, int count, String owner, int number) {
    if (count < 0) {
      throw new IllegalArgumentException(
          "Invalid %s %s for %s %s: it must be at least 0.".formatted(what, count, owner, number));
    }
  }
}
