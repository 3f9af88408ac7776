package org.dynmatch.rules;

import static org.junit.jupiter.api.Assertions.assertFalse;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.rules.RuledProblem.Link;

/**
 * A small graph with every rule, in a database: random writes to it, and its reading as a {@link
 * RuledProblem}. Nodes have the numbers {@code k}, and each may be a group too.
 */
public final class StoredRules {
  private static final int LEVELS = 8;
  private static final List<Object> KINDS = List.of("none", "a", 1L, true, "closed");
  private static final String NODE = "MATCH (n:N {k: $a}) ";
  private static final String SOME =
      "MATCH ()-[r:E]->() WITH r ORDER BY (r.k * 31 + $b) % 17, r.k LIMIT 1 ";

  private final Random random;
  private final Set<Rule> rules;
  private final int nodes;
  private final RuledProblem terms;
  private final long seed;
  private final List<String> writes = new ArrayList<>();
  private int created;

  /**
   * The stored problem, with its flags, its pins, and the relationships in scope that are no pins.
   */
  public record Reading(
      RuledProblem problem,
      Set<Link> flags,
      Set<Link> pins,
      List<Link> candidates,
      Set<Integer> broken) {
    public Set<Link> flaggedPins() {
      Set<Link> both = new HashSet<>(pins);
      both.retainAll(flags);
      return both;
    }

    /**
     * Asserts that the flags are the best, that ties moved none, and that no pin which waits has
     * room.
     */
    public void check(Reading before) {
      Set<String> names = before.flags.stream().map(Link::name).collect(Collectors.toSet());
      Set<Link> kept =
          candidates.stream()
              .filter(link -> names.contains(link.name()))
              .collect(Collectors.toSet());
      boolean passedOn =
          before.flags.stream()
              .anyMatch(
                  old ->
                      candidates.stream().anyMatch(link -> link.isParallelTo(old))
                          && kept.stream().noneMatch(link -> link.name().equals(old.name())));
      // A parallel relationship takes over a pair whose own has gone, which is no tie among flags.
      problem.check(
          flags, flaggedPins(), candidates, passedOn || problem.switchingCost > 0 ? flags : kept);
      for (Link pin : pins) {
        Set<Link> with = flaggedPins();
        assertFalse(
            with.add(pin) && problem.allows(List.of(pin), with), () -> pin + " waits in " + this);
      }
    }
  }

  /** Fills an empty database. */
  public StoredRules(Cypher db, long seed, Set<Rule> rules) {
    this.rules = rules;
    this.seed = seed;
    random = new Random(HashCommon.mix(seed));
    nodes = 5 + random.nextInt(4);
    terms = new RuledProblem(nodes, nodes);
    terms.drawTerms(seed, random, rules.contains(Rule.LOAD_COST));
    add(
        true,
        5,
        NODE
            + "MATCH (m:N {k: $b % $nodes}) WHERE COUNT { ()-[:E]->() } < 11 CREATE (n)-[:E {k: $next, w: $b % 7 - 1}]->(m)");
    add(true, 1, SOME + "DELETE r");
    add(true, 2, SOME + "SET r.w = $a / 2.0");
    add(true, 1, SOME + "SET r.no = $a % 3 = 0");
    add(true, 1, NODE + "SET n.u = [null, 0, 2.5, 6][$b % 4]");
    add(rules.contains(Rule.CAPACITIES), 3, NODE + "SET n.c = $b % 4");
    add(rules.contains(Rule.MINIMUMS), 2, NODE + "SET n.min = [null, 1, 2, 0, 1, 1, 'x'][$b % 7]");
    add(
        rules.contains(Rule.QUOTAS),
        3,
        NODE + "SET n.q = [null, 'a', 'a', 'a', 1, 1.0, true, true, 'closed', 0.5][$b % 10]");
    add(rules.contains(Rule.PINS), 2, SOME + "SET r.pin = $a % 2 = 0");
    add(
        rules.contains(Rule.GROUPS),
        3,
        NODE
            + "OPTIONAL MATCH (n)-[old:IN]->() DELETE old WITH DISTINCT n MATCH (g:N {k: $b % 3}) WHERE g.k < n.k CREATE (n)-[:IN]->(g)");
    add(
        rules.contains(Rule.GROUPS),
        2,
        "MATCH (g:N {k: $a % 3}) SET g.gc = [null, 1, 2, 3, 4, 5, 2, 3, -1][$b % 9], g.gm = $a % 4");
    add(
        rules.contains(Rule.GROUPS) && seed % 3 == 0,
        1,
        NODE + "MATCH (g:N {k: $b % $nodes}) CREATE (n)-[:IN]->(g)");
    add(true, 1, NODE + "WHERE $b % 3 = 0 DETACH DELETE n CREATE (:N {k: $a})");
    db.run("UNWIND range(0, $nodes - 1) AS k CREATE (:N {k: k})", Map.of("nodes", nodes));
    for (int i = 0; i < 30; i++) {
      write(db);
    }
    db.run("MATCH (n:N) SET n.c = coalesce(n.c, 2)");
    // A start refuses a property that is usable nowhere.
    db.run("CREATE ({min: 0, q: 'a', c: 1, u: 0})-[:IN]->({gc: 1, gm: 0})");
  }

  public Map<String, Object> config() {
    Map<String, Object> config = terms.settings(seed);
    config.putAll(Map.of("relationshipTypes", "E", "excludeProperty", "no"));
    put(config, terms.hasWeights(), "relationshipWeightProperty", "w");
    put(config, terms.objective.equals("minCost"), "unmatchedCostProperty", "u");
    put(config, rules.contains(Rule.CAPACITIES), "capacityProperty", "c");
    put(config, rules.contains(Rule.MINIMUMS), "minimumProperty", "min");
    put(config, rules.contains(Rule.PINS), "pinProperty", "pin");
    put(config, rules.contains(Rule.QUOTAS), "quotaProperty", "q");
    put(config, rules.contains(Rule.QUOTAS), "quota", Map.of("true", 2, "closed", 0, "*", 1));
    put(config, rules.contains(Rule.GROUPS), "groupType", "IN");
    put(config, rules.contains(Rule.GROUPS), "groupCapacityProperty", "gc");
    put(
        config,
        rules.contains(Rule.GROUPS) && rules.contains(Rule.MINIMUMS),
        "groupMinimumProperty",
        "gm");
    return config;
  }

  /** Makes one random write. */
  public void write(Cypher to) {
    to.run(
        writes.get(random.nextInt(writes.size())),
        Map.of(
            "a",
            random.nextInt(nodes),
            "b",
            random.nextInt(100_000),
            "nodes",
            nodes,
            "next",
            created++));
  }

  public Reading read(Cypher from) {
    RuledProblem problem = terms.copy();
    Set<Integer> broken = new HashSet<>();
    for (Map<String, Object> row :
        from.run(
            "MATCH (n:N) RETURN n.k AS k, properties(n) AS values, COLLECT { MATCH (n)-[:IN]->(g) RETURN DISTINCT g.k } AS groups")) {
      readNode(
          problem,
          ((Number) row.get("k")).intValue(),
          (Map<?, ?>) row.get("values"),
          (List<?>) row.get("groups"),
          broken);
    }
    int[] parents = problem.parent.clone();
    for (int group = 0; group < nodes; group++) {
      int above = group;
      for (int level = 0; level < LEVELS && above >= 0; level++) {
        above = parents[above];
      }
      if (above >= 0) {
        problem.parent[group] = RuledProblem.NONE;
        problem.groupCapacity[group] = 0;
        broken.add(group);
      }
    }
    Reading reading =
        new Reading(problem, new HashSet<>(), new HashSet<>(), new ArrayList<>(), broken);
    for (Map<String, Object> row :
        from.run(
            "MATCH (a)-[r:E]->(b) RETURN a.k AS u, b.k AS v, r.w AS w, toString(r.k) AS k, coalesce(r.MATCHED, false) AS flag, coalesce(r.pin, false) AS pin, a <> b AND NOT coalesce(r.no, false) AS counts")) {
      Link link =
          new Link(
              ((Number) row.get("u")).intValue(),
              ((Number) row.get("v")).intValue(),
              terms.hasWeights() ? ((Number) row.get("w")).doubleValue() : 0,
              (String) row.get("k"));
      if ((Boolean) row.get("flag")) {
        reading.flags().add(link);
      }
      if ((Boolean) row.get("counts")) {
        ((Boolean) row.get("pin") ? reading.pins() : reading.candidates()).add(link);
      }
    }
    return reading;
  }

  private void readNode(
      RuledProblem problem, int node, Map<?, ?> values, List<?> groups, Set<Integer> broken) {
    boolean usable = true;
    if (rules.contains(Rule.CAPACITIES) && values.get("c") instanceof Number capacity) {
      problem.capacity[node] = capacity.intValue();
    }
    if (rules.contains(Rule.MINIMUMS)) {
      usable = !(values.get("min") instanceof String);
      problem.minimum[node] = values.get("min") instanceof Number minimum ? minimum.intValue() : 0;
      problem.groupMinimum[node] =
          rules.contains(Rule.GROUPS) && values.get("gm") instanceof Number minimum
              ? minimum.intValue()
              : 0;
    }
    if (rules.contains(Rule.QUOTAS) && values.containsKey("q")) {
      int kind = KINDS.indexOf(values.get("q").equals(1.0) ? (Object) 1L : values.get("q"));
      usable &= kind >= 0;
      problem.kind[node] = Math.max(0, kind);
    }
    if (values.get("u") instanceof Number cost) {
      problem.ownCost[node] = cost.doubleValue();
    }
    if (rules.contains(Rule.GROUPS)) {
      usable &= groups.size() < 2;
      problem.group[node] =
          groups.size() == 1 ? ((Number) groups.get(0)).intValue() : RuledProblem.NONE;
      problem.parent[node] = problem.group[node];
      problem.groupCapacity[node] =
          groups.size() > 1
              ? -1
              : values.get("gc") instanceof Number capacity
                  ? capacity.intValue()
                  : RuledProblem.ANY;
      if (problem.groupCapacity[node] < 0) {
        problem.groupCapacity[node] = 0;
        broken.add(node);
      }
    }
    problem.capacity[node] = usable ? problem.capacity[node] : 0;
  }

  private void add(boolean applies, int weight, String query) {
    writes.addAll(Collections.nCopies(applies ? weight : 0, query));
  }

  private static void put(Map<String, Object> config, boolean applies, String key, Object value) {
    if (applies) {
      config.put(key, value);
    }
  }
}
