package org.dynmatch.tools.bench;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.ToolException;

/**
 * The yardstick {@code bare}: a greedy matching on flat arrays, with no checks, reports or indexes.
 * What an algorithm takes beyond it is the cost of the layers above the graph, and of its search.
 */
record BareGreedy() implements Contender {
  static final String NAME = "bare";
  private static final int UPDATES_PER_CALL = 256;

  @Override
  public String label() {
    return NAME;
  }

  @Override
  public Goal goal() {
    return Goal.MOST_PAIRS;
  }

  @Override
  public void warmUp(Sequence sequence, Plan plan, long nanos) {
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
      play(sequence);
    }
  }

  @Override
  public Measurement measure(Sequence sequence, Plan plan) {
    long start = System.nanoTime();
    Pairs last = play(sequence);
    int runs = 1;
    for (; plan.repeats(runs, System.nanoTime() - start); runs++) {
      last = play(sequence);
    }
    return new Measurement(
        last.size,
        Double.NaN,
        (double) (System.nanoTime() - start) / runs / sequence.length(),
        (double) last.flips / sequence.length(),
        Measurement.Detail.NONE,
        runs,
        Measurement.Timing.FULL);
  }

  @CanIgnoreReturnValue
  private static Pairs play(Sequence sequence) {
    if (sequence.hasCapacities()) {
      throw new ToolException("It takes no capacities.");
    }
    Pairs pairs = new Pairs(sequence.nodeCount());
    for (int from = 0; from < sequence.length(); from += UPDATES_PER_CALL) {
      pairs.play(sequence, from, Math.min(sequence.length(), from + UPDATES_PER_CALL));
    }
    return pairs;
  }

  private static final class Pairs {
    private final int[][] neighbours;
    private final int[] degree;
    private final int[] mate;
    private int size;
    private long flips;

    Pairs(int nodes) {
      neighbours = new int[nodes][];
      Arrays.fill(neighbours, new int[0]);
      degree = new int[nodes];
      mate = new int[nodes];
      Arrays.fill(mate, Matcher.FREE);
    }

    void play(Sequence sequence, int from, int to) {
      for (int i = from; i < to; i++) {
        int u = sequence.source(i);
        int v = sequence.target(i);
        if (sequence.deletes(i)) {
          delete(u, v);
        } else {
          link(u, v);
          link(v, u);
          pairIfFree(u, v);
        }
      }
    }

    private void delete(int u, int v) {
      unlink(u, v);
      unlink(v, u);
      if (mate[u] == v) {
        mate[u] = Matcher.FREE;
        mate[v] = Matcher.FREE;
        size--;
        flips++;
        pairUp(u);
        pairUp(v);
      }
    }

    private void link(int u, int v) {
      if (degree[u] == neighbours[u].length) {
        neighbours[u] = Arrays.copyOf(neighbours[u], Math.max(4, 2 * degree[u]));
      }
      neighbours[u][degree[u]++] = v;
    }

    private void unlink(int u, int v) {
      int at = 0;
      while (neighbours[u][at] != v) {
        at++;
      }
      neighbours[u][at] = neighbours[u][--degree[u]];
    }

    private void pairUp(int node) {
      for (int i = 0; i < degree[node] && mate[node] == Matcher.FREE; i++) {
        pairIfFree(node, neighbours[node][i]);
      }
    }

    private void pairIfFree(int u, int v) {
      if (mate[u] == Matcher.FREE && mate[v] == Matcher.FREE) {
        mate[u] = v;
        mate[v] = u;
        size++;
        flips++;
      }
    }
  }
}
