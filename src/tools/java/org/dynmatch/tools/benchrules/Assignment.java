package org.dynmatch.tools.benchrules;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.Snapshot;

/**
 * A generated problem, and rules that it may be solved with or without.
 *
 * @param settings the keys of {@code exact} without the rules
 * @param loadCost a part of the rules
 */
record Assignment(
    String name,
    Snapshot graph,
    Map<String, Object> settings,
    double loadCost,
    Consumer<Bounds> rules) {
  private static final int COURSES = 200;
  private static final int DEPARTMENTS = 10;
  private static final int INSTITUTIONS = 40;

  /**
   * Students rank five courses, some of which are far more popular. There are a tenth more seats
   * than students.
   */
  static List<Assignment> students(int students, Random random) {
    int mean = students / COURSES;
    int seats = students / DEPARTMENTS * 103 / 100;
    Snapshot graph =
        graph(
            students,
            1,
            COURSES,
            mean + mean / 10 + 1,
            5,
            () -> (int) (COURSES * Math.pow(random.nextDouble(), 2)),
            rank -> rank + 1);
    Map<String, Object> settings = Map.of("objective", "maxPairsMinWeight");
    Consumer<Bounds> minimums =
        bounds ->
            IntStream.range(0, COURSES)
                .forEach(course -> bounds.setMinimum(students + course, mean * 9 / 10));
    return List.of(
        new Assignment("students: minimums", graph, settings, 0, minimums),
        new Assignment(
            "students: minimums, departments",
            graph,
            settings,
            0,
            minimums.andThen(departments(students, seats, course -> course % DEPARTMENTS))),
        new Assignment(
            "students: the same, with popular courses together",
            graph,
            settings,
            0,
            minimums.andThen(
                departments(students, seats, course -> course * DEPARTMENTS / COURSES))),
        new Assignment("students: load cost", graph, settings, 0.05, bounds -> {}),
        new Assignment(
            "students: departments that cannot bind",
            graph,
            settings,
            0,
            departments(students, 2 * students, course -> course % DEPARTMENTS)));
  }

  /** Each paper takes three of its 50 candidates, and each reviewer up to five papers. */
  static List<Assignment> papers(int papers, Random random) {
    int reviewers = Math.max(60, papers * 7 / 10);
    Snapshot graph =
        graph(
            papers,
            3,
            reviewers,
            5,
            50,
            () -> random.nextInt(reviewers),
            rank -> random.nextInt(1, 1_001));
    Map<String, Object> settings = Map.of("objective", "maxPairsMaxWeight");
    Consumer<Bounds> quota =
        bounds ->
            IntStream.range(0, reviewers)
                .forEach(
                    reviewer -> bounds.setKind(papers + reviewer, 1 + reviewer % INSTITUTIONS, 1));
    return List.of(
        new Assignment("papers: quota", graph, settings, 0, quota),
        new Assignment(
            "papers: quota, minimums, load cost",
            graph,
            settings,
            10,
            quota.andThen(
                bounds ->
                    IntStream.range(0, reviewers)
                        .forEach(reviewer -> bounds.setMinimum(papers + reviewer, 2)))));
  }

  Matcher solve(boolean withRules, long seed) {
    MatcherBuilder builder = graph.builder();
    Map<String, Object> keys = new HashMap<>(settings);
    keys.put("randomSeed", seed);
    if (withRules) {
      rules.accept(MatcherInternals.boundsOf(builder));
      keys.put("loadCost", loadCost);
    }
    return builder.build(Algorithm.of("exact", keys));
  }

  private static Consumer<Bounds> departments(
      int students, int capacity, IntUnaryOperator ofCourse) {
    return bounds -> {
      IntStream.range(0, COURSES)
          .forEach(course -> bounds.setGroup(students + course, ofCourse.applyAsInt(course)));
      IntStream.range(0, DEPARTMENTS)
          .forEach(department -> bounds.setGroupBounds(department, 0, capacity));
    };
  }

  private static Snapshot graph(
      int choosers,
      int ownCapacity,
      int chosen,
      int theirCapacity,
      int choices,
      IntSupplier draw,
      IntUnaryOperator weightOfRank) {
    long[] edges = new long[choosers * choices];
    double[] weights = new double[edges.length];
    for (int chooser = 0; chooser < choosers; chooser++) {
      int[] picks = IntStream.generate(draw).distinct().limit(choices).toArray();
      for (int rank = 0; rank < choices; rank++) {
        edges[chooser * choices + rank] = Edges.undirected(chooser, choosers + picks[rank]);
        weights[chooser * choices + rank] = weightOfRank.applyAsInt(rank);
      }
    }
    return new Snapshot(
        edges,
        weights,
        IntStream.range(0, choosers + chosen)
            .map(node -> node < choosers ? ownCapacity : theirCapacity)
            .toArray());
  }
}
