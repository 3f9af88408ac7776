package org.dynmatch.problem;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Decomposition;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.model.StoredNode;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.algorithms.exact.GallaiEdmonds;
import org.dynmatch.solver.engine.Setup;
import org.dynmatch.solver.engine.bounds.Bounds;

/**
 * What is left of a {@link Problem} once some edges are taken as pairs: the room at each node, and
 * the edges that still fit.
 */
final class Residual {
  /** The edges taken as pairs: the pins, or those that were given to the constructor. */
  final BitSet pins = new BitSet();

  private final Problem problem;
  private final int[] room;
  private final LongOpenHashSet joined = new LongOpenHashSet();
  private final SetLoads loads;

  /**
   * Takes the pins: first those that are present pairs, whatever the capacities, then any others
   * that fit.
   */
  Residual(Problem problem) {
    this(problem, new BitSet());
    problem.pinned.stream().filter(problem.present::get).forEach(this::take);
    problem.pinned.stream()
        .forEach(
            edge -> {
              if (contains(edge)) {
                take(edge);
              }
            });
  }

  Residual(Problem problem, BitSet taken) {
    this.problem = problem;
    room = new int[problem.nodeCount()];
    Arrays.setAll(room, problem::capacity);
    loads = new SetLoads(problem);
    taken.stream().forEach(this::take);
  }

  boolean contains(int edge) {
    return hasRoomAtEnds(edge) && (!problem.limitsSets() || loads.haveRoomFor(edge));
  }

  boolean setsHoldAtUnpinned() {
    return !problem.limitsSets()
        || pins.stream().allMatch(edge -> problem.pinned.get(edge) || loads.holdAt(edge));
  }

  private boolean hasRoomAtEnds(int edge) {
    return room[problem.source(edge)] > 0
        && room[problem.target(edge)] > 0
        && (joined.isEmpty() || !joined.contains(problem.endsKey(edge)));
  }

  /** Returns the pairs, pins included. */
  Problem.Solution solve(Algorithm algorithm, boolean withMinimums, Deadline deadline) {
    BitSet candidates = bestOfParallels(MatcherInternals.setupOf(algorithm));
    MatcherBuilder builder = builder();
    state(MatcherInternals.boundsOf(builder), withMinimums);
    candidates.stream()
        .forEach(
            edge ->
                MatcherInternals.addSummedEdge(
                    builder, problem.source(edge), problem.target(edge), problem.weight(edge)));
    problem.present.stream()
        .filter(this::hasRoomAtEnds)
        .forEach(edge -> builder.addPair(problem.source(edge), problem.target(edge)));
    BitSet pairs = (BitSet) pins.clone();
    try (MatcherInternals matcher = MatcherInternals.load(builder, algorithm, false, deadline)) {
      matcher.start(false, deadline);
      candidates.stream()
          .filter(edge -> matcher.isMatched(problem.source(edge), problem.target(edge)))
          .forEach(pairs::set);
      return problem.solution(pairs, matcher.precision());
    }
  }

  Decomposition decompose(Deadline deadline) {
    MatcherBuilder builder = builder();
    edges().forEach(edge -> builder.addEdge(problem.source(edge), problem.target(edge)));
    Decomposition rest;
    try (MatcherInternals graph =
        MatcherInternals.load(builder, Algorithm.of("exact"), false, deadline)) {
      rest = graph.decompose(deadline);
    }
    BitSet optional = new BitSet();
    IntStream.range(0, room.length)
        .filter(node -> room[node] > 0 && rest.role(node) == Decomposition.Role.OPTIONAL)
        .forEach(optional::set);
    int[] places =
        GallaiEdmonds.places(
            room.length,
            optional,
            visitor ->
                IntStream.range(0, problem.edgeCount())
                    .forEach(edge -> visitor.visit(problem.source(edge), problem.target(edge), 1)));
    return MatcherInternals.decomposition(places, pins.cardinality() + rest.maximumSize());
  }

  /**
   * One edge for each two neighbours: the best, except that a present pair stays until it is
   * beaten.
   */
  private BitSet bestOfParallels(Setup setup) {
    int sign = setup.objective().sign();
    Long2IntOpenHashMap best = new Long2IntOpenHashMap(problem.edgeCount());
    edges()
        .forEach(
            edge ->
                best.mergeInt(
                    problem.endsKey(edge),
                    edge,
                    (IntBinaryOperator)
                        (rival, next) ->
                            sign * (problem.weight(next) - problem.weight(rival)) > 0
                                ? next
                                : rival));
    problem.present.stream()
        .filter(this::hasRoomAtEnds)
        .forEach(
            edge ->
                best.mergeInt(
                    problem.endsKey(edge),
                    edge,
                    (IntBinaryOperator)
                        (rival, pair) ->
                            rival != pair
                                    && setup.beats(problem.weight(rival), problem.weight(pair))
                                ? rival
                                : pair));
    BitSet edges = new BitSet();
    best.values().forEach(edges::set);
    return edges;
  }

  /** Gives a matcher the terms of nodes and groups, and the pins as its fixed pairs. */
  private void state(Bounds bounds, boolean withMinimums) {
    GroupTree groups = problem.groups();
    for (int group = 0; group < groups.size(); group++) {
      bounds.setParent(group, groups.parent(group));
      bounds.setGroupBounds(
          group, withMinimums ? groups.get(group).minimum() : 0, groups.get(group).capacity());
    }
    for (int node = 0; node < room.length; node++) {
      StoredNode state = problem.node(node);
      state.applyTo(bounds, node, groups.number(state.group()));
      if (!withMinimums) {
        bounds.setMinimum(node, 0);
        bounds.setUnmatchedCost(node, Double.NaN);
      }
    }
    pins.stream()
        .forEach(edge -> bounds.setFixed(problem.source(edge), problem.target(edge), true));
    bounds.helpers.beforeGrowth(() -> problem.beforeHelpers.accept(bounds.helpers.vertices()));
  }

  private IntStream edges() {
    return IntStream.range(0, problem.edgeCount()).filter(this::hasRoomAtEnds);
  }

  private MatcherBuilder builder() {
    MatcherBuilder builder = Matcher.builder();
    for (int node = 0; node < room.length; node++) {
      if (room[node] > 1) {
        builder.setCapacity(node, room[node]);
      }
    }
    return builder;
  }

  /**
   * Without groups or quotas, two nodes need to be remembered only if both keep room, as a parallel
   * edge would otherwise not fit anyway.
   */
  private void take(int edge) {
    pins.set(edge);
    int left = Math.min(--room[problem.source(edge)], --room[problem.target(edge)]);
    if ((left > 0 || problem.limitsSets())
        && joined.add(problem.endsKey(edge))
        && problem.limitsSets()) {
      loads.count(edge, 1);
    }
  }
}
