package org.dynmatch.tools.benchrules;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.tools.support.Snapshot;
import org.dynmatch.tools.support.Statistics;
import org.dynmatch.tools.support.Table;

/** Times problems with and without their rules, in rounds in which the two take turns. */
public final class RulesBench {
  /** The students of the usual run. The other problems are sized in proportion. */
  public static final int STUDENTS = 20_000;

  private static final int LOST_PAIRS = 100;

  private record Round(double solveNanos, double updateNanos, long bytes) {}

  private RulesBench() {}

  public static void run(int students, int rounds, long seed, PrintWriter out) {
    Random random = new Random(seed);
    Table table = new Table();
    for (Assignment assignment :
        Stream.concat(
                Assignment.students(students, random).stream(),
                Assignment.papers(students / 20, random).stream())
            .toList()) {
      List<Round> without = new ArrayList<>();
      List<Round> with = new ArrayList<>();
      // The first round is for the compiler.
      for (int round = 0; round <= rounds; round++) {
        without.add(round(assignment, false, seed + round));
        with.add(round(assignment, true, seed + round));
      }
      Table.Row row = table.addRow().set("problem", assignment.name());
      describe(row, "solve", "ms", without, with, one -> one.solveNanos() / 1e6);
      describe(row, "update", "us", without, with, one -> one.updateNanos() / 1e3);
      describe(row, "heap", "MB", without, with, one -> one.bytes() / 1e6);
    }
    table.print(
        "Without the rules, and how many times that with them. An update loses or regains a pair:",
        out);
    Matchmaking.run(students / 2, random, out);
  }

  private static void describe(
      Table.Row row,
      String what,
      String unit,
      List<Round> without,
      List<Round> with,
      ToDoubleFunction<Round> figure) {
    List<Integer> rounds = IntStream.range(1, with.size()).boxed().toList();
    row.set(
            what + " " + unit,
            Statistics.quantile(rounds, i -> figure.applyAsDouble(without.get(i)), 0.5))
        .set(
            what + " x",
            Table.fixed(
                Statistics.quantile(
                    rounds,
                    i -> figure.applyAsDouble(with.get(i)) / figure.applyAsDouble(without.get(i)),
                    0.5),
                2));
  }

  private static Round round(Assignment assignment, boolean withRules, long seed) {
    Snapshot graph = assignment.graph();
    Random random = new Random(seed);
    long start = System.nanoTime();
    try (Matcher matcher = assignment.solve(withRules, seed)) {
      long solved = System.nanoTime();
      for (int lost = 0; lost < LOST_PAIRS; ) {
        int edge = random.nextInt(graph.edges().length);
        if (matcher.isMatched(graph.source(edge), graph.target(edge))) {
          lost++;
          matcher.removeEdge(graph.source(edge), graph.target(edge));
          matcher.settle();
          matcher.addEdge(graph.source(edge), graph.target(edge), graph.weights()[edge]);
          matcher.settle();
        }
      }
      return new Round(
          (double) (solved - start),
          (System.nanoTime() - solved) / (2.0 * LOST_PAIRS),
          matcher.memoryBytes());
    }
  }
}
