package org.dynmatch.tools.solve;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.dynmatch.problem.Problem;
import org.dynmatch.tools.input.GraphFile;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.Totals;

/** The pairs of a file, as rows and in words. */
record Outcome(GraphFile file, Assignment assignment, Problem.Solution solution) {
  List<String> header() {
    return file.sequence().isWeighted()
        ? List.of("source", "target", "weight")
        : List.of("source", "target");
  }

  /** In the order in which the file has the first ends, or by their numbers. */
  List<List<String>> rows() {
    Problem problem = assignment.problem;
    int width = header().size();
    return solution.pairs().stream()
        .boxed()
        .sorted(Comparator.comparingInt(problem::source))
        .map(
            edge ->
                List.of(
                        file.ids().get(problem.source(edge)),
                        file.ids().get(problem.target(edge)),
                        Literal.of(problem.weight(edge)))
                    .subList(0, width))
        .toList();
  }

  List<String> summary(boolean exact) {
    String rounding = solution.precision().warning();
    Problem problem = assignment.problem;
    List<String> lines = new ArrayList<>();
    lines.add(
        "Pairs: "
            + Table.fixed(solution.pairs().cardinality(), 0)
            + (assignment.keptCount() > 0
                ? ", of which " + Table.fixed(assignment.keptCount(), 0) + " kept."
                : ".")
            + (file.sequence().isWeighted()
                ? " Total weight: " + Totals.grouped(solution.totalWeight()) + "."
                : "")
            + (rounding != null
                ? " " + rounding
                : exact
                    ? " No other pairs are better."
                    : " Only the algorithm exact promises the best."));
    if (file.meaning().ranked() && file.sequence().isWeighted()) {
      solution.pairs().stream()
          .boxed()
          .collect(
              Collectors.groupingBy(
                  edge -> (int) problem.weight(edge), TreeMap::new, Collectors.counting()))
          .forEach(
              (rank, count) ->
                  lines.add(
                      "Got "
                          + (rank == 0
                              ? "none of their choices"
                              : "their " + ordinal(rank) + " choice")
                          + ": "
                          + Table.fixed((double) count, 0)
                          + "."));
    }
    int[] partners = new int[problem.nodeCount()];
    solution.pairs().stream()
        .forEach(
            edge -> {
              partners[problem.source(edge)]++;
              partners[problem.target(edge)]++;
            });
    lines.addAll(new LeftOut(file, partners).lines());
    lines.addAll(assignment.groups.lines(partners));
    return lines;
  }

  private static String ordinal(int rank) {
    int last = rank % 100 / 10 == 1 ? 0 : rank % 10;
    return rank + (last == 1 ? "st" : last == 2 ? "nd" : last == 3 ? "rd" : "th");
  }
}
