package org.dynmatch.plugin.questions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.rules.Rule;
import org.dynmatch.rules.RuledProblem;
import org.dynmatch.rules.RuledProblem.Link;
import org.dynmatch.rules.StoredRules;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.graphdb.Transaction;

/**
 * {@code stream}, {@code solve}, {@code whatIf} and {@code loads} against exhaustive search, and
 * against what writing gives.
 */
class QuestionsTest extends PluginTest {
  private static final String WHAT_IF =
      "MATCH ()-[r:E]->() WHERE toString(r.k) = $k CALL dynmatch.whatIf(r) YIELD reason, shortfallChange, pairsChange, weightChange, cost, made, broken RETURN reason, shortfallChange, pairsChange, weightChange, cost, [x IN made | toString(x.k)] AS made, [x IN broken | toString(x.k)] AS broken";
  private static final String STREAM =
      "CALL dynmatch.stream('exact', $config) YIELD relationship, stored RETURN toString(relationship.k) AS k, stored";

  @Test
  void someCombinationsAgree() {
    IntStream.of(32, 37, 47, 62, 63).forEach(this::play);
  }

  @Test
  @Tag("slow")
  @Timeout(400)
  void everyCombinationAgrees() {
    IntStream.range(Rule.COMBINATIONS, (1 + Integer.getInteger("rounds", 1)) * Rule.COMBINATIONS)
        .forEach(this::play);
  }

  private void play(int seed) {
    Set<Rule> rules = Rule.combination(seed);
    StoredRules store = new StoredRules(db, seed, rules);
    assertDoesNotThrow(
        () -> {
          checkStream(store, db);
          start("exact", store.config());
          for (int step = 0; step < 3; step++) {
            try (Transaction tx = graph().beginTx()) {
              IntStream.range(0, 4).forEach(i -> store.write(in(tx)));
              checkStream(store, in(tx));
              tx.commit();
            }
            db.await();
            StoredRules.Reading now = store.read(db);
            checkLoads(now, rules);
            if (!rules.contains(Rule.GROUPS) && !rules.contains(Rule.PINS)) {
              checkSolve(store, now);
            }
            Object writes = db.status().get("flagWrites");
            now.candidates().forEach(link -> checkWhatIf(now, link));
            db.run("CREATE ()-[:E {w: 1, no: true, k: -1}]->()");
            db.run("MATCH (a)-[{k: -1}]->(b) DETACH DELETE a, b");
            db.await();
            assertThat(db.status())
                .as("after the questions")
                .containsEntry("flagWrites", writes)
                .containsEntry("pendingUpdates", 0L);
            if (!now.candidates().isEmpty()) {
              checkByWriting(
                  store, now, now.candidates().get(seed % now.candidates().size()), rules);
            }
          }
        },
        "seed " + seed);
    emptyDatabase();
  }

  private void checkStream(StoredRules store, Cypher through) {
    StoredRules.Reading now = store.read(through);
    List<Map<String, Object>> rows = through.run(STREAM, Map.of("config", store.config()));
    rows.forEach(
        row ->
            assertThat(row.get("stored"))
                .isEqualTo(!named(now.flags().stream(), List.of(row.get("k"))).isEmpty()));
    Set<Link> pairs =
        named(
            Stream.concat(now.candidates().stream(), now.pins().stream()),
            rows.stream().map(row -> row.get("k")).toList());
    assertThat(pairs).hasSameSizeAs(rows).containsAll(now.flaggedPins());
    StoredRules.Reading proposed =
        new StoredRules.Reading(now.problem(), pairs, now.pins(), now.candidates(), now.broken());
    proposed.check(proposed);
  }

  /** A value that cannot be used would fail the call, so such nodes get a capacity of 0 here. */
  private void checkSolve(StoredRules store, StoredRules.Reading now) {
    Map<String, Object> config = store.config();
    config
        .keySet()
        .removeAll(Set.of("relationshipTypes", "excludeProperty", "relationshipWeightProperty"));
    config.put("capacityProperty", "c");
    RuledProblem problem = now.problem();
    List<?> found =
        (List<?>)
            db.run(
                    """
     MATCH (a)-[r:E]->(b) WHERE NOT coalesce(r.no, false)
     WITH r, [n IN [a, b] | n {.k, .u, c: $capacity[n.k], min: toIntegerOrNull(n.min), q: CASE WHEN n.q <> 0.5 THEN n.q END}] AS ends
     WITH dynmatch.solve(ends[0], ends[1], CASE WHEN $weighs THEN r.w END, $config) AS best
     RETURN [pair IN best.pairs | [pair.source.k, pair.target.k, coalesce(pair.weight, 0)]] AS pairs""",
                    Map.of(
                        "config",
                        config,
                        "capacity",
                        problem.capacity,
                        "weighs",
                        problem.hasWeights()))
                .get(0)
                .get("pairs");
    List<Link> pairs =
        found.stream()
            .map(pair -> ((List<?>) pair).stream().map(Number.class::cast).toList())
            .map(
                pair ->
                    new Link(
                        pair.get(0).intValue(), pair.get(1).intValue(), pair.get(2).doubleValue()))
            .toList();
    assertThat(problem.allows(pairs, pairs)).isTrue();
    assertThat(problem.score(pairs, Set.of()))
        .isEqualTo(problem.best(Set.of(), now.candidates(), Set.of()));
  }

  private void checkLoads(StoredRules.Reading now, Set<Rule> rules) {
    RuledProblem problem = now.problem();
    Map<List<Integer>, Integer> loads = problem.loads(distinct(now.flags().stream()));
    Map<List<Integer>, Integer> pinned = problem.loads(distinct(now.flaggedPins().stream()));
    Map<List<Integer>, Integer> candidates =
        problem.loads(distinct(Stream.concat(now.candidates().stream(), now.pins().stream())));
    Set<List<Integer>> seen = new HashSet<>();
    for (Map<String, Object> row :
        db.run(
            "CALL dynmatch.loads() YIELD node, isGroup, load, pinned, minimum, capacity, candidates RETURN node.k AS k, isGroup, load, pinned, minimum, capacity, candidates")) {
      int k = ((Number) row.get("k")).intValue();
      boolean isGroup = (Boolean) row.get("isGroup");
      List<Integer> set = List.of(isGroup ? 1 : 0, k);
      assertThat(seen.add(set) && (!isGroup || rules.contains(Rule.GROUPS))).isTrue();
      assertThat(row)
          .containsEntry("load", (long) loads.getOrDefault(set, 0))
          .containsEntry("pinned", (long) pinned.getOrDefault(set, 0))
          .containsEntry("minimum", (long) (isGroup ? problem.groupMinimum : problem.minimum)[k])
          .containsEntry("capacity", capacity(now, k, isGroup))
          .containsEntry(
              "candidates", isGroup ? null : (Object) (long) candidates.getOrDefault(set, 0));
    }
    assertThat(candidates.keySet()).filteredOn(set -> set.get(0) < 2).isSubsetOf(seen);
  }

  private static Long capacity(StoredRules.Reading now, int k, boolean isGroup) {
    RuledProblem problem = now.problem();
    if (isGroup) {
      return problem.groupCapacity[k] == RuledProblem.ANY
          ? null
          : Long.valueOf(problem.groupCapacity[k]);
    }
    boolean closed =
        IntStream.iterate(problem.group[k], group -> group >= 0, group -> problem.parent[group])
            .anyMatch(now.broken()::contains);
    return closed ? 0L : problem.capacity[k];
  }

  @CanIgnoreReturnValue
  private Set<Link> checkWhatIf(StoredRules.Reading now, Link link) {
    RuledProblem problem = now.problem();
    Map<String, Object> row = db.run(WHAT_IF, Map.of("k", link.name())).get(0);
    Set<Link> fixed = now.flaggedPins();
    if (!now.flags().contains(link)) {
      fixed.add(link);
    }
    String reason =
        now.pins().stream().anyMatch(link::isParallelTo)
            ? "pinned"
            : fixed.contains(link) && !problem.allows(List.of(link), fixed) ? "no room" : null;
    assertThat(row).as("%s in %s", link, now).containsEntry("reason", reason);
    if (reason != null) {
      assertThat(row.values()).filteredOn(Objects::nonNull).hasSize(1);
      return null;
    }
    Set<Link> after = new HashSet<>(now.flags());
    boolean broken = after.removeAll(named(now.flags().stream(), (List<?>) row.get("broken")));
    boolean made = after.addAll(named(now.candidates().stream(), (List<?>) row.get("made")));
    assertThat(broken || made).isTrue();
    List<Link> others =
        now.candidates().stream().filter(other -> !other.isParallelTo(link)).toList();
    assertThat(problem.allows(others.stream().filter(after::contains).toList(), after)).isTrue();
    assertThat(problem.score(after, now.flags().stream().filter(others::contains).toList()))
        .as("%s: %s in %s", link, row, now)
        .isEqualTo(
            problem.best(fixed, others, now.flags().stream().filter(others::contains).toList()));
    RuledProblem.Score before = problem.score(now.flags(), Set.of());
    RuledProblem.Score then = problem.score(after, Set.of());
    assertThat(row)
        .as("%s in %s", link, now)
        .containsEntry("shortfallChange", then.shortfall() - before.shortfall())
        .containsEntry("pairsChange", (long) after.size() - now.flags().size())
        .containsEntry("cost", then.cost() - before.cost() + 0.0)
        .containsEntry(
            "weightChange", problem.hasWeights() ? total(after) - total(now.flags()) : null);
    return after;
  }

  private void checkByWriting(
      StoredRules store, StoredRules.Reading now, Link link, Set<Rule> rules) {
    Set<Link> foreseen = checkWhatIf(now, link);
    boolean isPair = now.flags().contains(link);
    if (foreseen != null && (isPair || rules.contains(Rule.PINS))) {
      db.run(
          isPair
              ? "MATCH (a)-[r:E]->(b) WHERE toString(r.k) = $k MATCH (a)-[all:E]-(b) SET all.no = true"
              : "MATCH ()-[r:E]->() WHERE toString(r.k) = $k SET r.pin = true",
          Map.of("k", link.name()));
      db.await();
      assertThat(now.problem().score(store.read(db).flags(), now.flags()))
          .isEqualTo(now.problem().score(foreseen, now.flags()));
    }
  }

  private static Set<Link> named(Stream<Link> links, List<?> names) {
    return links.filter(link -> names.contains(link.name())).collect(Collectors.toSet());
  }

  private static List<Link> distinct(Stream<Link> links) {
    return links.map(link -> new Link(link.u(), link.v(), 0)).distinct().toList();
  }

  private static double total(Set<Link> links) {
    return links.stream().mapToDouble(Link::weight).sum();
  }
}
