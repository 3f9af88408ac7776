package org.dynmatch.tools.benchrules;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.tools.support.Table;

/**
 * Players who may meet those of the nearest ratings, and come and go. It shows what a finite
 * unmatched cost saves and loses.
 */
final class Matchmaking {
  private static final int NEAREST = 10;
  private static final int VISITS = 200;

  /** The unmatched costs that are tried, in mean weights of a pair where pairs come first. */
  private static final List<Double> COSTS = List.of(1.0, 2.0, 3.0, 20.0);

  private record Outcome(double pairs, double meanWeight, double flags, double nanos) {}

  private Matchmaking() {}

  static void run(int players, Random random, PrintWriter out) {
    double[] ratings =
        DoubleStream.generate(() -> Math.rint(30.0 * players * random.nextGaussian()))
            .limit(players)
            .sorted()
            .toArray();
    int[] visitors = random.ints(VISITS, 0, players).toArray();
    Outcome most = play(ratings, visitors, Map.of("objective", "maxPairsMinWeight"));
    Table table = new Table();
    addRow(table, "maxPairsMinWeight", most, most);
    for (double factor : COSTS) {
      long cost = Math.round(factor * most.meanWeight());
      addRow(
          table,
          "minCost, unmatchedCost " + cost,
          play(ratings, visitors, Map.of("objective", "minCost", "unmatchedCost", cost)),
          most);
    }
    table.print(Table.fixed(players, 0) + " players, for each who comes or goes:", out);
  }

  private static void addRow(Table table, String objective, Outcome outcome, Outcome most) {
    table
        .addRow()
        .set("objective", objective)
        .set("share of the most pairs", Table.fixed(outcome.pairs() / most.pairs(), 3))
        .set("mean weight", outcome.meanWeight())
        .set("flags", outcome.flags())
        .set("us", outcome.nanos() / 1e3);
  }

  private static Outcome play(double[] ratings, int[] visitors, Map<String, Object> settings) {
    MatcherBuilder builder = Matcher.builder();
    IntStream.range(0, ratings.length)
        .forEach(
            player ->
                rivals(ratings, player)
                    .forEach(
                        rival ->
                            builder.addEdge(
                                player, rival, Math.abs(ratings[player] - ratings[rival]))));
    Map<String, Object> seeded = new HashMap<>(settings);
    seeded.put("randomSeed", 1);
    try (Matcher matcher = builder.build(Algorithm.of("exact", seeded))) {
      long[] flags = {0};
      long start = System.nanoTime();
      for (int player : visitors) {
        rivals(ratings, player).forEach(rival -> matcher.removeEdge(player, rival));
        matcher.settle((u, v, matched) -> flags[0]++);
        rivals(ratings, player)
            .forEach(
                rival ->
                    matcher.addEdge(player, rival, Math.abs(ratings[player] - ratings[rival])));
        matcher.settle((u, v, matched) -> flags[0]++);
      }
      return new Outcome(
          matcher.size(),
          matcher.totalWeight() / matcher.size(),
          flags[0] / (2.0 * VISITS),
          (System.nanoTime() - start) / (2.0 * VISITS));
    }
  }

  private static IntStream rivals(double[] ratings, int player) {
    return IntStream.range(
        Math.max(0, player - NEAREST / 2), Math.min(ratings.length, player + NEAREST / 2 + 1));
  }
}
