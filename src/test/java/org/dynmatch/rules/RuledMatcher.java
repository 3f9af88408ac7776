package org.dynmatch.rules;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.rules.RuledProblem.Link;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.graph.NodePair;

/** Makes random changes to a matcher and to a {@link RuledProblem} alike. */
final class RuledMatcher {
  private static final int GROUPS = 4;
  private final Random random;
  private final Set<Rule> rules;
  private final int mostEdges;
  final MatcherInternals matcher;
  RuledProblem problem;
  Map<Long, Link> edges = new TreeMap<>();
  Set<Link> fixed = new HashSet<>();
  private Set<Long> reported = new HashSet<>();
  private final int heaviest;

  RuledMatcher(long seed, Set<Rule> rules, int nodes, int mostEdges) {
    random = new Random(HashCommon.mix(seed));
    this.rules = rules;
    this.mostEdges = mostEdges;
    problem = new RuledProblem(nodes, GROUPS);
    problem.drawTerms(seed, random, rules.contains(Rule.LOAD_COST));
    heaviest = random.nextBoolean() ? 4 : 30;
    // Kinds and fixed pairs are set as the plugin does, which needs the form for capacities.
    matcher =
        MatcherInternals.load(
            Matcher.builder(),
            Algorithm.of("exact", problem.settings(seed)),
            rules.contains(Rule.QUOTAS) || rules.contains(Rule.PINS),
            Deadline.NONE);
    matcher.start(false, Deadline.NONE);
  }

  /**
   * Makes a batch of changes, at times under a time limit, and settles. Returns the pairs from
   * before it.
   */
  Set<Link> play() {
    for (int left = random.nextInt(4) == 0 ? random.nextInt(12) : 0; left >= 0; left--) {
      change();
    }
    Set<Link> before = pairs();
    before.removeAll(fixed);
    Matcher.PairListener listener =
        (u, v, matched) ->
            assertTrue(
                matched ? reported.add(NodePair.of(u, v)) : reported.remove(NodePair.of(u, v)));
    int[] patience = {random.nextInt(4) == 0 ? random.nextInt(5) : Integer.MAX_VALUE};
    if (!matcher.trySettle(listener, Deadline.NONE.limitedTo(() -> --patience[0]))) {
      matcher.settle(listener);
    }
    checkState();
    return before;
  }

  void playAndCheck() {
    Set<Link> before = play();
    problem.check(pairs(), fixed, List.copyOf(edges.values()), before);
  }

  /** Plays a little, and takes it back. */
  void playAndRollBack() {
    RuledProblem oldProblem = problem.copy();
    Map<Long, Link> oldEdges = new TreeMap<>(edges);
    Set<Link> oldFixed = new HashSet<>(fixed);
    Set<Long> oldPairs = new HashSet<>(reported);
    matcher.begin();
    for (int left = random.nextInt(3); left > 0; left--) {
      play();
    }
    change();
    matcher.rollback();
    problem = oldProblem;
    edges = oldEdges;
    fixed = oldFixed;
    reported = oldPairs;
    checkState();
    if (random.nextBoolean()) {
      matcher.settle((u, v, matched) -> fail("A pair moved after a rollback."));
    }
  }

  /** With the fixed ones. */
  Set<Link> pairs() {
    Set<Link> pairs = new HashSet<>(fixed);
    reported.stream().filter(edges::containsKey).map(edges::get).forEach(pairs::add);
    return pairs;
  }

  private void checkState() {
    assertEquals(edges.size(), matcher.edgeCount());
    assertEquals(reported.size(), matcher.size());
    edges.forEach(
        (key, link) -> assertEquals(reported.contains(key), matcher.isMatched(link.u(), link.v())));
    assertEquals(
        reported.stream().mapToDouble(key -> edges.get(key).weight()).sum(),
        matcher.totalWeight(),
        0);
  }

  private void change() {
    int node = random.nextInt(problem.capacity.length);
    int group = random.nextInt(GROUPS);
    int choice = random.nextInt(16);
    int scale = 1 + problem.capacity.length / 10;
    if (choice < 2 && rules.contains(Rule.CAPACITIES)) {
      problem.capacity[node] = random.nextInt(8) == 0 ? RuledProblem.ANY : random.nextInt(4);
      setRoom(node);
    } else if (choice == 2 && rules.contains(Rule.MINIMUMS)) {
      problem.minimum[node] = random.nextInt(3);
      matcher.setMinimum(node, problem.minimum[node]);
    } else if ((choice == 3 || choice == 4) && rules.contains(Rule.GROUPS)) {
      problem.group[node] = random.nextInt(GROUPS + 1) - 1;
      matcher.setGroup(node, problem.group[node]);
    } else if (choice == 5 && rules.contains(Rule.GROUPS)) {
      setParent(group, random.nextInt(GROUPS + 1) - 1);
    } else if (choice == 6 && rules.contains(Rule.GROUPS)) {
      problem.groupMinimum[group] =
          rules.contains(Rule.MINIMUMS) && random.nextBoolean() ? random.nextInt(4 * scale) : 0;
      problem.groupCapacity[group] =
          random.nextInt(4) == 0 ? RuledProblem.ANY : random.nextInt(5 * scale);
      matcher.setGroupBounds(group, problem.groupMinimum[group], problem.groupCapacity[group]);
    } else if ((choice == 7 || choice == 8) && rules.contains(Rule.QUOTAS)) {
      problem.kind[node] = random.nextInt(random.nextInt(3) == 0 ? problem.quota.length : 2);
      matcher.bounds().setKind(node, problem.kind[node], problem.quota[problem.kind[node]]);
    } else if (choice == 9 && problem.objective.equals("minCost")) {
      problem.ownCost[node] = random.nextBoolean() ? Double.NaN : random.nextInt(heaviest) / 2.0;
      matcher.bounds().setUnmatchedCost(node, problem.ownCost[node]);
    } else if (choice == 10 && rules.contains(Rule.PINS)) {
      toggleFixed(node, random.nextInt(problem.capacity.length));
    } else {
      changeEdge(node, random.nextInt(problem.capacity.length));
    }
  }

  private void setParent(int group, int parent) {
    int above = parent;
    while (above != RuledProblem.NONE && above != group) {
      above = problem.parent[above];
    }
    if (above == group) {
      assertThrows(IllegalArgumentException.class, () -> matcher.setParent(group, parent));
    } else {
      problem.parent[group] = parent;
      matcher.setParent(group, parent);
    }
  }

  private void changeEdge(int u, int v) {
    if (!edges.isEmpty() && (edges.size() >= mostEdges || random.nextInt(5) == 0)) {
      // An edge that came back within a batch would be a present pair again, which the model does
      // not follow.
      Link gone = edges.remove(List.copyOf(edges.keySet()).get(random.nextInt(edges.size())));
      matcher.removeEdge(gone.u(), gone.v());
    } else if (u != v
        && !fixed.contains(new Link(u, v, 0))
        && (edges.containsKey(NodePair.of(u, v)) || !reported.contains(NodePair.of(u, v)))) {
      Link link =
          new Link(
              u,
              v,
              (random.nextInt(heaviest) - 1) / (heaviest > 4 && random.nextInt(8) == 0 ? 4.0 : 1));
      edges.put(NodePair.of(u, v), link);
      matcher.addEdge(u, v, link.weight());
    }
  }

  private void toggleFixed(int u, int v) {
    Link link = fixed.size() > 2 ? fixed.iterator().next() : new Link(u, v, 0);
    if (link.u() != link.v() && !edges.containsKey(NodePair.of(link.u(), link.v()))) {
      boolean added = fixed.add(link);
      if (!added) {
        fixed.remove(link);
      }
      matcher.bounds().setFixed(link.u(), link.v(), added);
      setRoom(link.u());
      setRoom(link.v());
    }
  }

  private void setRoom(int node) {
    matcher.setCapacity(
        node,
        Math.max(
            0,
            problem.capacity[node]
                - (int)
                    fixed.stream().filter(link -> link.u() == node || link.v() == node).count()));
  }
}
