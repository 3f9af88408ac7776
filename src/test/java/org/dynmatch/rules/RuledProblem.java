package org.dynmatch.rules;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Every rule in the plainest form, with an exhaustive search. It shares no code with the product.
 * Weights and costs are multiples of a quarter.
 */
public final class RuledProblem {
  public static final int NONE = -1;
  public static final int ANY = Integer.MAX_VALUE;
  public static final List<String> OBJECTIVES =
      List.of("maxPairs", "maxWeight", "maxPairsMaxWeight", "maxPairsMinWeight", "minCost");

  /** A possible pair. Parallel ones differ in their names. */
  public record Link(int u, int v, double weight, String name) {
    public Link(int u, int v, double weight) {
      this(Math.min(u, v), Math.max(u, v), weight, "");
    }

    public boolean isParallelTo(Link other) {
      return (u == other.u && v == other.v) || (u == other.v && v == other.u);
    }
  }

  /** In each part, in this order, less is better. */
  public record Score(long shortfall, long fewerPairs, double cost) implements Comparable<Score> {
    @Override
    public int compareTo(Score other) {
      return Comparator.comparingLong(Score::shortfall)
          .thenComparingLong(Score::fewerPairs)
          .thenComparingDouble(Score::cost)
          .compare(this, other);
    }
  }

  public String objective = "maxPairs";
  public double switchingCost;
  public double loadCost;
  public double unmatchedCost;
  public final int[] capacity;
  public final int[] minimum;
  public final int[] group;

  /** 0 for none. */
  public final int[] kind;

  /** NaN for the common one. */
  public final double[] ownCost;

  public final int[] parent;
  public final int[] groupMinimum;
  public final int[] groupCapacity;

  /** By kind. */
  public int[] quota = {ANY, 1, 1, 2, 0};

  public RuledProblem(int nodes, int groups) {
    capacity = filled(nodes, 1);
    minimum = new int[nodes];
    group = filled(nodes, NONE);
    kind = new int[nodes];
    ownCost = new double[nodes];
    Arrays.fill(ownCost, Double.NaN);
    parent = filled(groups, NONE);
    groupMinimum = new int[groups];
    groupCapacity = filled(groups, ANY);
  }

  public RuledProblem copy() {
    RuledProblem copy = new RuledProblem(capacity.length, parent.length);
    copy.objective = objective;
    copy.switchingCost = switchingCost;
    copy.loadCost = loadCost;
    copy.unmatchedCost = unmatchedCost;
    copy.quota = quota;
    for (int i = 0; i < tables().size(); i++) {
      System.arraycopy(tables().get(i), 0, copy.tables().get(i), 0, tables().get(i).length);
    }
    System.arraycopy(ownCost, 0, copy.ownCost, 0, ownCost.length);
    return copy;
  }

  /** Draws an objective and its costs. */
  public void drawTerms(Random random, boolean withLoadCost) {
    drawTerms(random.nextInt(OBJECTIVES.size()), random, withLoadCost);
  }

  /**
   * Draws the costs of the objective with this number. Consecutive numbers give each objective with
   * each {@linkplain Rule#combination combination}.
   */
  public void drawTerms(long number, Random random, boolean withLoadCost) {
    objective = OBJECTIVES.get(Math.floorMod(number, OBJECTIVES.size()));
    switchingCost = hasWeights() && random.nextInt(3) == 0 ? 1.25 : 0;
    loadCost = withLoadCost ? List.of(0.5, 1.0, 3.0).get(random.nextInt(3)) : 0;
    unmatchedCost = objective.equals("minCost") ? random.nextInt(4) : 0;
  }

  /** The keys of the algorithm. */
  public Map<String, Object> settings(long seed) {
    Map<String, Object> settings =
        new HashMap<>(
            Map.of(
                "objective",
                objective,
                "switchingCost",
                switchingCost,
                "loadCost",
                loadCost,
                "randomSeed",
                seed));
    if (objective.equals("minCost")) {
      settings.put("unmatchedCost", unmatchedCost);
    }
    return settings;
  }

  public boolean hasWeights() {
    return !objective.equals("maxPairs");
  }

  public boolean putsPairsFirst() {
    return objective.startsWith("maxPairs");
  }

  /** What a pair adds to the objective by itself. */
  public double worth(Link link) {
    return switch (objective) {
      case "maxPairs" -> 0;
      case "maxPairsMinWeight" -> -link.weight();
      case "minCost" -> emptyCost(link.u()) + emptyCost(link.v()) - link.weight();
      default -> link.weight();
    };
  }

  /** The load of each set that has one, by a name that {@link #limit} knows. */
  public Map<List<Integer>, Integer> loads(Collection<Link> pairs) {
    Map<List<Integer>, Integer> loads = new HashMap<>();
    pairs.forEach(link -> sets(link).forEach(set -> loads.merge(set, 1, Integer::sum)));
    return loads;
  }

  public int limit(List<Integer> set) {
    return switch (set.get(0)) {
      case 0 -> capacity[set.get(1)];
      case 1 -> groupCapacity[set.get(1)];
      case 2 -> quota[set.get(2)];
      default -> 1;
    };
  }

  /** Whether no set that holds one of some pairs is above its bound, given all pairs. */
  public boolean allows(Collection<Link> some, Collection<Link> all) {
    Map<List<Integer>, Integer> loads = loads(all);
    return some.stream()
        .flatMap(link -> sets(link).stream())
        .allMatch(set -> loads.get(set) <= limit(set));
  }

  public Score score(Collection<Link> pairs, Collection<Link> favoured) {
    int[] load = new int[capacity.length];
    int[] groupLoad = new int[parent.length];
    double cost = 0;
    for (Link link : pairs) {
      cost -= worth(link) + (favoured.contains(link) ? switchingCost : 0);
      cost += loadCost * load[link.u()]++;
      cost += loadCost * load[link.v()]++;
    }
    long shortfall = 0;
    for (int node = 0; node < load.length; node++) {
      shortfall += Math.max(0, minimum[node] - load[node]);
      for (int at = group[node]; at != NONE; at = parent[at]) {
        groupLoad[at] += load[node];
      }
    }
    for (int at = 0; at < groupLoad.length; at++) {
      shortfall += Math.max(0, groupMinimum[at] - groupLoad[at]);
    }
    return new Score(shortfall, putsPairsFirst() ? -pairs.size() : 0, cost + 0.0);
  }

  /** The best score of the fixed pairs with any of the candidates that fit. */
  public Score best(Collection<Link> fixed, List<Link> candidates, Collection<Link> favoured) {
    return search(new ArrayList<>(fixed), loads(fixed), candidates, 0, favoured);
  }

  /**
   * Asserts that pairs are within the bounds, are the best, are those from before if these are as
   * good, and include no new one that is worth nothing.
   */
  public void check(Set<Link> pairs, Set<Link> fixed, List<Link> candidates, Set<Link> before) {
    Supplier<String> context =
        () ->
            "%s%ncandidates %s%nfixed %s%nbefore %s%npairs %s"
                .formatted(this, candidates, fixed, before, pairs);
    List<Link> chosen = pairs.stream().filter(link -> !fixed.contains(link)).toList();
    assertTrue(
        pairs.containsAll(fixed) && candidates.containsAll(chosen) && allows(chosen, pairs),
        context);
    Score best = best(fixed, candidates, before);
    assertEquals(best, score(pairs, before), context);
    Set<Link> kept = new HashSet<>(before);
    kept.retainAll(candidates);
    List<Link> loose = List.copyOf(kept);
    kept.addAll(fixed);
    if (allows(loose, kept) && score(kept, before).equals(best)) {
      assertEquals(kept, pairs, context);
    }
    for (Link link : chosen) {
      if (!putsPairsFirst() && !before.contains(link) && worth(link) <= 0) {
        Set<Link> without = new HashSet<>(pairs);
        without.remove(link);
        assertTrue(score(without, before).shortfall() > best.shortfall(), context);
      }
    }
  }

  @Override
  public String toString() {
    return settings(0)
        + " capacity, minimum, group, kind, parent, group minimum, group capacity: "
        + Arrays.deepToString(tables().toArray())
        + Arrays.toString(ownCost);
  }

  private Score search(
      List<Link> chosen,
      Map<List<Integer>, Integer> loads,
      List<Link> candidates,
      int next,
      Collection<Link> favoured) {
    if (next == candidates.size()) {
      return score(chosen, favoured);
    }
    Score best = search(chosen, loads, candidates, next + 1, favoured);
    List<List<Integer>> sets = sets(candidates.get(next));
    sets.forEach(set -> loads.merge(set, 1, Integer::sum));
    if (sets.stream().allMatch(set -> loads.get(set) <= limit(set))) {
      chosen.add(candidates.get(next));
      best = Collections.min(List.of(best, search(chosen, loads, candidates, next + 1, favoured)));
      chosen.remove(chosen.size() - 1);
    }
    sets.forEach(set -> loads.merge(set, -1, Integer::sum));
    return best;
  }

  /**
   * The nodes, groups and quotas that a pair counts in, as often as it does, and its own two nodes,
   * which may be paired once.
   */
  private List<List<Integer>> sets(Link link) {
    List<List<Integer>> sets = new ArrayList<>();
    sets.add(List.of(3, Math.min(link.u(), link.v()), Math.max(link.u(), link.v())));
    for (int node : new int[] {link.u(), link.v()}) {
      sets.add(List.of(0, node));
      sets.add(List.of(2, node, kind[link.u() + link.v() - node]));
      for (int at = group[node]; at != NONE; at = parent[at]) {
        sets.add(List.of(1, at));
      }
    }
    return sets;
  }

  private double emptyCost(int node) {
    return Double.isNaN(ownCost[node]) ? unmatchedCost : ownCost[node];
  }

  private List<int[]> tables() {
    return List.of(capacity, minimum, group, kind, parent, groupMinimum, groupCapacity);
  }

  private static int[] filled(int length, int value) {
    int[] array = new int[length];
    Arrays.fill(array, value);
    return array;
  }
}
