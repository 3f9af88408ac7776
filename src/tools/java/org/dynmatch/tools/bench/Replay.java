package org.dynmatch.tools.bench;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.support.Snapshot;
import org.dynmatch.tools.support.ToolException;

/** One playing of a sequence through a new matcher. */
final class Replay implements Matcher.PairListener, AutoCloseable {
  /** Short calls get compiled as ordinary methods, as they are in a server. */
  private static final int UPDATES_PER_CALL = 256;

  private static final double SUM_TOLERANCE = 1e-9;

  private final Sequence sequence;
  private final int batch;
  private Matcher matcher;
  private int played;
  private long flips;

  Replay(Sequence sequence, int batch, Algorithm algorithm) {
    this.sequence = sequence;
    this.batch = batch;
    this.matcher = Matcher.create(algorithm);
    if (sequence.defaultCapacity() != 1) {
      for (int node = 0; node < sequence.nodeCount(); node++) {
        matcher.setCapacity(node, sequence.defaultCapacity());
      }
    }
  }

  int played() {
    return played;
  }

  boolean isDone() {
    return played == sequence.length();
  }

  /** Plays whole batches, at least one. */
  void playSome() {
    for (int batches = Math.max(1, UPDATES_PER_CALL / batch); batches > 0 && !isDone(); batches--) {
      playBatch();
    }
  }

  void playBatch() {
    if (batch == Plan.AT_ONCE
        && IntStream.range(0, sequence.length()).noneMatch(sequence::deletes)) {
      solveAtOnce();
      return;
    }
    int end = played + Math.min(batch, sequence.length() - played);
    for (int i = played; i < end; i++) {
      if (sequence.deletes(i)) {
        matcher.removeEdge(sequence.source(i), sequence.target(i));
      } else if (sequence.setsCapacity(i)) {
        matcher.setCapacity(sequence.source(i), sequence.capacity(i));
      } else if (sequence.isWeighted()) {
        matcher.addEdge(sequence.source(i), sequence.target(i), sequence.weight(i));
      } else {
        matcher.addEdge(sequence.source(i), sequence.target(i));
      }
    }
    played = end;
    matcher.settle(this);
  }

  private void solveAtOnce() {
    MatcherBuilder builder = Matcher.builder();
    for (int node = 0; sequence.defaultCapacity() != 1 && node < sequence.nodeCount(); node++) {
      builder.setCapacity(node, sequence.defaultCapacity());
    }
    for (; played < sequence.length(); played++) {
      if (sequence.setsCapacity(played)) {
        builder.setCapacity(sequence.source(played), sequence.capacity(played));
      } else if (sequence.isWeighted()) {
        builder.addEdge(sequence.source(played), sequence.target(played), sequence.weight(played));
      } else {
        builder.addEdge(sequence.source(played), sequence.target(played));
      }
    }
    matcher.close();
    matcher = builder.build(matcher.algorithm());
    flips = matcher.size();
  }

  @Override
  public void changed(int u, int v, boolean matched) {
    flips++;
  }

  long flips() {
    return flips;
  }

  int size() {
    return matcher.size();
  }

  /** The total weight of the pairs; NaN in a sequence without weights. */
  double weight() {
    return sequence.isWeighted() ? matcher.totalWeight() : Double.NaN;
  }

  /**
   * Fails unless the pairs are present edges within the capacities, of the size and weight claimed.
   */
  void check() {
    Snapshot graph = sequence.after(played);
    BitSet pairs = new BitSet();
    double magnitude = 0;
    for (int e = 0; e < graph.edges().length; e++) {
      if (matcher.isMatched(graph.source(e), graph.target(e))
          && matcher.isMatched(graph.target(e), graph.source(e))) {
        pairs.set(e);
        magnitude += Math.abs(graph.weights()[e]);
      }
    }
    if (!graph.allows(pairs)) {
      throw new ToolException("It gives a node more partners than its capacity.");
    }
    if (pairs.cardinality() != matcher.size()) {
      throw new ToolException(
          "It claims %d pairs, but %d are valid.", matcher.size(), pairs.cardinality());
    }
    if (Math.abs(weight() - graph.weightOf(pairs)) > SUM_TOLERANCE * magnitude) {
      throw new ToolException(
          "It claims a weight of %s, but has %s.", weight(), graph.weightOf(pairs));
    }
  }

  @Override
  public void close() {
    matcher.close();
  }
}
