package org.dynmatch.tools.bench;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.ReferenceSolver;

/** A way to find a maximum matching from scratch. */
enum Solver {
  STATIC {
    @Override
    Supplier<IntUnaryOperator> load(long[] edges) {
      MatcherBuilder builder = Matcher.builder();
      Arrays.stream(edges).forEach(e -> builder.addEdge(Edges.source(e), Edges.target(e)));
      Algorithm exact = Algorithm.of("exact");
      return () -> builder.build(exact)::mate;
    }

    /** The library keeps no graph without a matching, and a greedy one adds the least. */
    @Override
    void keepGraph(Sequence sequence) {
      try (Replay replay = new Replay(sequence, sequence.length(), Algorithm.of("greedy"))) {
        replay.playBatch();
      }
    }
  },

  JGRAPHT {
    @Override
    Supplier<IntUnaryOperator> load(long[] edges) {
      ReferenceSolver solver = new ReferenceSolver(edges);
      return () -> {
        int[] mates = solver.mates();
        return node -> node < mates.length ? mates[node] : Matcher.FREE;
      };
    }

    @Override
    void keepGraph(Sequence sequence) {
      ReferenceSolver solver = new ReferenceSolver(new long[0]);
      for (int i = 0; i < sequence.length(); i++) {
        if (sequence.inserts(i)) {
          solver.add(sequence.source(i), sequence.target(i));
        } else {
          solver.remove(sequence.source(i), sequence.target(i));
        }
      }
    }
  };

  /** Loads a graph. Calling the result solves it, once, and gives each node's mate. */
  abstract Supplier<IntUnaryOperator> load(long[] edges);

  /** Applies all updates to this solver's kind of graph, without solving. */
  abstract void keepGraph(Sequence sequence);
}
