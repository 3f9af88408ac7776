package org.dynmatch.tools.bench;

import java.util.Arrays;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.ToolException;

/** One playing of a sequence through a new matcher. */
final class Replay implements Matcher.PairListener, AutoCloseable {
  /** Short calls get compiled as ordinary methods, as they are in a server. */
  private static final int UPDATES_PER_CALL = 256;

  private final Sequence sequence;
  private final int batch;
  private final Matcher matcher;
  private int played;
  private long flips;

  Replay(Sequence sequence, int batch, Algorithm algorithm) {
    this.sequence = sequence;
    this.batch = batch;
    this.matcher = Matcher.create(algorithm);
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
    int end = played + Math.min(batch, sequence.length() - played);
    for (int i = played; i < end; i++) {
      if (sequence.inserts(i)) {
        matcher.addEdge(sequence.source(i), sequence.target(i));
      } else {
        matcher.removeEdge(sequence.source(i), sequence.target(i));
      }
    }
    played = end;
    matcher.settle(this);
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

  /** Fails unless the matcher has as many disjoint pairs on present edges as its size says. */
  void checkSize() {
    long pairs =
        Arrays.stream(sequence.edgesAfter(played))
            .filter(edge -> matcher.mate(Edges.source(edge)) == Edges.target(edge))
            .filter(edge -> matcher.mate(Edges.target(edge)) == Edges.source(edge))
            .count();
    if (pairs != matcher.size()) {
      throw new ToolException("It claims %d pairs, but %d are valid.", matcher.size(), pairs);
    }
  }

  @Override
  public void close() {
    matcher.close();
  }
}
