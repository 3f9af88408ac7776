package org.dynmatch.plugin.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.RandomWrites;
import org.dynmatch.plugin.SavedDefinitions;
import org.dynmatch.plugin.Writers;
import org.dynmatch.rules.Rule;
import org.dynmatch.rules.RuledProblem;
import org.dynmatch.rules.StoredRules;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Transaction;

/** Minimums, load costs, groups, quotas and unmatched costs through Cypher. */
class LoadRulesTest extends PluginTest {
  private static final String GROUPS =
      "relationshipTypes: 'E', groupType: 'IN', groupCapacityProperty: 'most'";

  @Test
  void someCombinationsAgreeWithExhaustiveSearch() {
    IntStream.of(15, 29, 47, 59, 61, 63).forEach(this::play);
  }

  @Test
  @Tag("slow")
  @Timeout(400)
  void everyCombinationAgreesWithExhaustiveSearch() {
    IntStream.range(0, Integer.getInteger("rounds", 2) * Rule.COMBINATIONS)
        .map(seed -> Rule.COMBINATIONS + seed)
        .forEach(this::play);
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void everyCombinationWithEachObjectiveAgreesWithExhaustiveSearch() {
    IntStream.range(
            0, Integer.getInteger("seeds", RuledProblem.OBJECTIVES.size() * Rule.COMBINATIONS))
        .forEach(seed -> play(Integer.getInteger("firstSeed", 1_000) + seed));
  }

  /** A third of the runs go through the background. */
  private void play(int seed) {
    StoredRules store = new StoredRules(db, seed, Rule.combination(seed));
    Random random = new Random(seed);
    StoredRules.Reading before = store.read(db);
    start("exact", store.config());
    if (seed % 3 == 1) {
      writeElsewhere();
    }
    for (int step = 0; step < 25; step++) {
      db.await();
      StoredRules.Reading now = store.read(db);
      StoredRules.Reading earlier = before;
      assertDoesNotThrow(() -> now.check(earlier), "seed " + seed);
      assertThat(db.status())
          .as("seed %d", seed)
          .containsEntry("matchingSize", (long) now.flags().size());
      if (step % 6 == 0) {
        assertVerified(now);
      }
      before = now;
      try (Transaction tx = graph().beginTx()) {
        for (int writes = random.nextInt(4); writes >= 0; writes--) {
          store.write(in(tx));
        }
        if (random.nextInt(6) > 0) {
          tx.commit();
        }
      }
    }
    db.run("CALL dynmatch.stop()");
    start("exact", store.config());
    assertThat(db.status()).as("a new load, with seed %d", seed).containsEntry("flagWrites", 0L);
    emptyDatabase();
  }

  private void assertVerified(StoredRules.Reading now) {
    RuledProblem hard = now.problem().copy();
    hard.objective = "maxPairs";
    hard.loadCost = 0;
    Arrays.fill(hard.minimum, 0);
    Arrays.fill(hard.groupMinimum, 0);
    boolean maximal =
        now.candidates().stream()
            .noneMatch(
                link -> {
                  Set<RuledProblem.Link> with = new HashSet<>(now.flags());
                  return with.add(link) && hard.allows(List.of(link), with);
                });
    assertThat(db.row("CALL dynmatch.verify()"))
        .as("%s", now)
        .containsEntry("valid", true)
        .containsEntry("optimal", true)
        .containsEntry("inSync", true)
        .containsEntry("maximal", maximal)
        .containsEntry(
            "maximumSize", -hard.best(now.flaggedPins(), now.candidates(), Set.of()).fewerPairs());
  }

  /** A read-only database keeps the flags from being put right. */
  @ParameterizedTest
  @CsvSource({
    "a-y b-y b-z, false, false",
    "a-x a-y, false, false",
    "a-x b-z, true, false",
    "a-y b-z, true, true"
  })
  void verifyFindsAGroupOrAQuotaAboveItsBoundAndAShortfall(
      String flags, boolean valid, boolean optimal) {
    db.connect("a-x b-y a-y b-z");
    join("a", "g");
    join("b", "g");
    db.set("g", "most: 2");
    db.run("MATCH (n:N) WHERE n.k IN ['x', 'y'] SET n.kind = 1");
    db.set("y", "least: 1");
    startWith(GROUPS + ", defaultCapacity: 2, quotaProperty: 'kind', minimumProperty: 'least'");
    Map<String, Object> saved = SavedDefinitions.all().get(0);
    db.run("CALL dynmatch.stop()");
    db.run(
        "MATCH ()-[r:E]->() SET r.MATCHED = CASE WHEN r.k IN split($flags, ' ') THEN true END",
        Map.of("flags", flags));
    configure(GraphDatabaseSettings.read_only_databases, Set.of("neo4j"));
    SavedDefinitions.save(saved);
    awaitState("PAUSED");
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("valid", valid)
        .containsEntry("optimal", optimal)
        .containsEntry("maximumSize", 2L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
    MATCH (g {k: 'g'}) SET g.most = '2'                      | 'most' holds the text '2'  | MATCH (g {k: 'g'}) SET g.most = 2
    MATCH (a {k: 'a'}) CREATE (a)-[:IN {odd: 1}]->()         | more than one group        | MATCH ()-[r {odd: 1}]->() DELETE r
    MATCH (g {k: 'g'}) CREATE (g)-[:IN]->(), (g)-[:IN {odd: 1}]->() | more than one group | MATCH ()-[r {odd: 1}]->() DELETE r
    MATCH (g {k: 'g'}) CREATE (g)-[:IN]->()-[:IN {odd: 1}]->(g) | a cycle of groups       | MATCH ()-[r {odd: 1}]->() DELETE r
    MATCH (g {k: 'g'}) CREATE (g)-[:IN]->()-[:IN]->()-[:IN]->()-[:IN]->()-[:IN]->()-[:IN]->()-[:IN]->()-[:IN {odd: 1}]->() | more than 8 levels | MATCH ()-[r {odd: 1}]->() DELETE r
    MATCH (a {k: 'a'}) SET a.least = 0.5                     | not a whole number         | MATCH (a {k: 'a'}) REMOVE a.least
    MATCH (a {k: 'a'}) SET a.kind = [1]                      | not a string, an integer   | MATCH (a {k: 'a'}) SET a.kind = true
    MATCH (a {k: 'a'}) SET a.urgency = -1                    | not a number from 0        | MATCH (a {k: 'a'}) SET a.urgency = 0
    """)
  void aValueThatCannotBeUsedClosesWhatIsBelowItUntilItIsMended(
      String spoil, String cause, String mend) {
    db.connect("a-x:1 b-y:1");
    join("a", "g");
    startWith(
        GROUPS
            + ", minimumProperty: 'least', quotaProperty: 'kind', relationshipWeightProperty: 'w', objective: 'minCost', unmatchedCost: 5, unmatchedCostProperty: 'urgency'");
    db.run(spoil);
    db.await();
    assertThat(db.flagged()).containsExactly("b-y");
    assertThat(db.status()).containsEntry("skippedNodes", 1L);
    assertThat((String) db.status().get("warning")).contains(cause);
    db.run(mend);
    db.await();
    assertThat(db.flagged()).containsExactly("a-x", "b-y");
    assertThat(db.status()).containsEntry("skippedNodes", 0L).containsEntry("warning", null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
    rw     | defaultMinimum: 1                                                  | use 'exact'.
    rw     | loadCost: 1                                                        | use 'exact'.
    greedy | quotaProperty: 'kind'                                              | use 'exact'.
    exact  | groupType: 'IN', groupCapacityProperty: 'most'                     | not among the `relationshipTypes`
    exact  | relationshipTypes: ['E', 'IN'], groupType: 'IN', groupCapacityProperty: 'most' | not among the `relationshipTypes`
    exact  | relationshipTypes: 'E', groupType: 'IN'                            | needs a `groupCapacityProperty`
    exact  | groupMinimumProperty: 'least'                                      | need a `groupType`
    exact  | quota: 2                                                           | needs a `quotaProperty`
    exact  | quotaProperty: 'kind', quota: {a: -1}                              | Invalid value {a: -1} for `quota`
    exact  | quotaProperty: 'MATCHED'                                           | a property of its own
    exact  | relationshipWeightProperty: 'w', objective: 'minCost'              | needs `unmatchedCost`, `unmatchedCostProperty` or both
    exact  | objective: 'minCost', unmatchedCost: 1                             | needs weights
    exact  | relationshipWeightProperty: 'w', objective: 'maxWeight', unmatchedCost: 1 | only under the `objective` 'minCost'
    exact  | unmatchedCostProperty: 'urgency'                                   | only under the `objective` 'minCost'
    exact  | minimumProperty: 'leest'                                           | Did you mean 'least'?
    exact  | relationshipTypes: 'E', groupType: 'IN', groupCapacityProperty: 'mots' | Did you mean 'most'?
    """)
  void keysThatDoNotGoTogetherAreRefused(String algorithm, String keys, String cause) {
    db.connect("a-x:1");
    join("a", "g");
    db.set("a", "least: 1");
    db.set("g", "most: 1");
    assertRefused("CALL dynmatch.start('%s', {%s})".formatted(algorithm, keys))
        .hasMessageContaining(cause);
    assertThat(db.run("CALL dynmatch.status()")).isEmpty();
  }

  @Test
  void theKeysChangeInPlaceAndAreSavedInTheThirdFormat() {
    db.connect("p-a p-b p-c");
    db.run("MATCH (n:N) WHERE n.k IN ['a', 'b'] SET n.rank = 'junior'");
    startWith("relationshipTypes: 'E', defaultCapacity: 3");
    assertThat(SavedDefinitions.all().get(0)).containsEntry("format", 2L);
    startWith(GROUPS + ", defaultCapacity: 3, quotaProperty: 'rank', quota: {junior: 1, `a b`: 0}");
    List<Object> flags = db.flagged();
    Object configuration = db.status().get("configuration");
    assertThat(flags).hasSize(2).contains("p-c");
    assertThat(SavedDefinitions.all().get(0)).containsEntry("format", 3L);
    assertRefused("CALL dynmatch.explain()").hasMessageContainingAll("whatIf", "loads");
    restartDatabase();
    db.await();
    assertThat(db.status())
        .containsEntry("configuration", configuration)
        .containsEntry("flagWrites", 0L);
    assertRefused(
            "CALL dynmatch.start('exact', {relationshipTypes: 'E', defaultCapacity: 3, quotaProperty: 'rank'})")
        .hasMessageContainingAll("groupType", "overwrite");
    db.run(
        "CALL dynmatch.status() YIELD configuration AS present CALL dynmatch.start('exact', present {.*, quota: 2}) YIELD name RETURN name");
    assertThat(db.flagged()).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "rw"})
  void underMinCostARiderWithPriorityIsWorthALongerWay(String algorithm) {
    db.connect("car-near:10 car-far:3000 van-near:3000");
    start(
        algorithm,
        Map.of(
            "relationshipWeightProperty",
            "w",
            "objective",
            "minCost",
            "unmatchedCost",
            1000,
            "unmatchedCostProperty",
            "urgency"));
    assertThat(db.flagged()).containsExactly("car-near");
    db.set("far", "urgency: 9000");
    assertThat(db.flagged()).containsExactly("car-far");
    assertThat(db.status()).containsEntry("totalWeight", 3000.0);
  }

  @Test
  void aQuotaKeepsASeatForASeniorWithoutLosingOne() {
    db.connect("a-p:9 a-q:1 b-p:1 c-q:1 j-p:1");
    db.set("j", "rank: 'junior'");
    db.set("p", "seats: 2");
    db.set("q", "seats: 2");
    startWith(
        "relationshipWeightProperty: 'w', objective: 'maxPairsMaxWeight', capacityProperty: 'seats', quotaProperty: 'rank', quota: {junior: 1}");
    assertThat(db.flagged()).containsExactlyInAnyOrder("a-q", "b-p", "c-q", "j-p");
  }

  @Test
  void aNewFlagInAGroupWaitsForTheRemovalThatMakesRoom() {
    db.connect("a-x:2 b-y:1");
    join("a", "g");
    join("b", "g");
    db.set("g", "most: 1");
    startWith(GROUPS + ", relationshipWeightProperty: 'w', objective: 'maxWeight'");
    Transaction holder = open("MATCH (x {k: 'x'}) SET x.seen = true");
    db.set("b-y", "w: 3");
    assertRefused("CALL dynmatch.await('default', 0.3)").hasMessageContaining("lock");
    assertThat(db.flagged()).containsExactly("a-x");
    holder.close();
    db.await();
    assertThat(db.flagged()).containsExactly("b-y");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH (g {k: 'g'}) SET g.most = 1",
        "MATCH (h {k: 'h'}) SET h.most = 7",
        "MATCH (x {k: 'x'}) SET x.kind = 2"
      })
  void aNewFlagWaitsForAWriteThatCouldFillItsGroupOrQuota(String write) {
    db.connect("a-x b-z");
    join("a", "g");
    join("b", "h");
    join("h", "g");
    db.set("g", "most: 3");
    db.run("CREATE (:N {k: 'y', kind: 2})");
    startWith(GROUPS + ", defaultCapacity: 2, quotaProperty: 'kind'");
    Transaction holder = open(write);
    db.connect("a-y");
    assertRefused("CALL dynmatch.await('default', 0.3)").hasMessageContaining("lock");
    holder.close();
    db.await();
    assertThat(db.flagged()).contains("a-y");
  }

  @Test
  void aMembershipThatATriggerMakesOrEndsIsFollowed() {
    db.connect("a-x");
    db.run("CREATE (:N {k: 'g', most: 0})");
    startWith(GROUPS);
    trigger(
        "before",
        "UNWIND $createdNodes AS n MATCH (a {k: 'a'}), (g {k: 'g'}) OPTIONAL MATCH (a)-[old:IN]->() DELETE old FOREACH (i IN CASE WHEN n:Join THEN [1] ELSE [] END | CREATE (a)-[:IN]->(g))");
    db.run("CREATE (:Join)");
    db.await();
    assertThat(db.flagged()).isEmpty();
    db.run("CREATE (:Leave)");
    db.await();
    assertThat(db.flagged()).containsExactly("a-x");
  }

  @Test
  void groupsThatNobodyIsBelowAreForgotten() {
    db.connect("a-x");
    startWith(GROUPS);
    String move =
        "UNWIND range(1, 300) AS i CALL (i) { MATCH (a:N {k: 'a'}) OPTIONAL MATCH (a)-[old:IN]->() DELETE old CREATE (a)-[:IN]->({most: i % 2})-[:IN]->({most: 1}) } IN TRANSACTIONS OF 1 ROW";
    db.run(move);
    db.await();
    long bytes = (Long) db.status().get("memoryBytes");
    db.run(move);
    db.run(move);
    db.await();
    assertThat(db.flagged()).isEmpty();
    assertThat((Long) db.status().get("memoryBytes")).isLessThan(bytes + 20_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  @Tag("slow")
  @Timeout(300)
  void underEightWritersNoCommitTakesANodeAGroupOrAQuotaAboveItsBound(int seed) {
    raceWriters(seed);
  }

  private void raceWriters(int seed) {
    RandomWrites.createNodes(db, 60);
    RandomWrites.createGroups(db);
    CommitWatcher watcher = new CommitWatcher();
    listen(watcher);
    start("exact", RandomWrites.loadRules(seed % 2 == 0 ? "maxPairsMinWeight" : "maxWeight"));
    new Writers(
            seed,
            Integer.getInteger("writes", 400),
            random -> new RandomWrites(random, 60, false).withRules().withLoadRules())
        .finish();
    db.await();
    assertThat(watcher.violations()).isEmpty();
    assertThat(watcher.raisedSets()).isGreaterThan(10);
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("valid", true)
        .containsEntry("optimal", true)
        .containsEntry("inSync", true);
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void manyMoreSeedsOfEightWriters() {
    for (int seed = 3; seed < 3 + Integer.getInteger("seeds", 8); seed++) {
      raceWriters(seed);
      emptyDatabase();
    }
  }

  private void join(String member, String group) {
    db.run(
        "MERGE (m:N {k: $m}) MERGE (g:N {k: $g}) CREATE (m)-[:IN]->(g)",
        Map.of("m", member, "g", group));
  }
}
