package org.dynmatch.tools.bench;

import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.reference.ReferenceProblem;
import org.dynmatch.tools.reference.ReferenceSolver;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Snapshot;

/** A way to find an optimal matching from scratch. */
enum Solver {
  STATIC {
    @Override
    Supplier<IntPredicate> load(ReferenceProblem problem) {
      Snapshot graph = problem.graph();
      MatcherBuilder builder = Matcher.builder();
      for (int node = 0; node < graph.nodeCount(); node++) {
        if (graph.capacities()[node] != 1) {
          builder.setCapacity(node, graph.capacities()[node]);
        }
      }
      for (int e = 0; e < graph.edges().length; e++) {
        if (problem.objective().usesWeights()) {
          builder.addEdge(graph.source(e), graph.target(e), graph.weights()[e]);
        } else {
          builder.addEdge(graph.source(e), graph.target(e));
        }
      }
      Algorithm exact =
          Algorithm.of(
              "exact", new Goal(problem.objective(), null, 1, problem.unmatchedCost()).settings());
      return () -> {
        Matcher solved = builder.build(exact);
        return e -> solved.isMatched(graph.source(e), graph.target(e));
      };
    }

    /** The library keeps no graph without a matching, and a greedy one adds the least. */
    @Override
    void keepGraph(Sequence sequence) {
      try (Matcher greedy = Matcher.create(Algorithm.of("greedy"))) {
        for (int i = 0; i < sequence.length(); i++) {
          if (sequence.deletes(i)) {
            greedy.removeEdge(sequence.source(i), sequence.target(i));
          } else if (!sequence.setsCapacity(i)) {
            greedy.addEdge(sequence.source(i), sequence.target(i));
          }
        }
        greedy.settle();
      }
    }
  },

  JGRAPHT {
    @Override
    Supplier<IntPredicate> load(ReferenceProblem problem) {
      Supplier<BitSet> loaded = problem.load();
      return () -> loaded.get()::get;
    }

    @Override
    void keepGraph(Sequence sequence) {
      ReferenceSolver solver = new ReferenceSolver(new long[0]);
      for (int i = 0; i < sequence.length(); i++) {
        // With weights, an insertion may replace an edge.
        if (sequence.deletes(i) || (sequence.isWeighted() && !sequence.setsCapacity(i))) {
          solver.remove(sequence.source(i), sequence.target(i));
        }
        if (sequence.kind(i) == Sequence.Kind.INSERT) {
          solver.add(sequence.source(i), sequence.target(i));
        }
      }
    }
  };

  /** Loads a graph. Calling the result solves it, once, and tells which of its edges are pairs. */
  abstract Supplier<IntPredicate> load(ReferenceProblem problem);

  /** Applies all updates to this solver's kind of graph, without solving. */
  abstract void keepGraph(Sequence sequence);
}
