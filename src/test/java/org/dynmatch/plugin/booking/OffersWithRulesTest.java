package org.dynmatch.plugin.booking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.time.Clock;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.Internals;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.rules.Rule;
import org.dynmatch.rules.RuledProblem.Link;
import org.dynmatch.rules.StoredRules;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.graphdb.Transaction;

/** Offers among all other rules, against exhaustive search, by a clock that moves in seconds. */
class OffersWithRulesTest extends PluginTest {
  private static final String SOME =
      "MATCH ()-[r:E]->() WHERE r.MATCHED OR $any WITH r ORDER BY (r.k * 31 + $pick) % 17, r.k LIMIT 1 ";
  private static final List<String> CALLS =
      List.of(
          "CALL dynmatch.offer(r, $seconds) YIELD reason RETURN reason",
          "CALL dynmatch.offer(r, $seconds) YIELD reason RETURN reason",
          "SET r.until = $now + duration({seconds: $seconds})",
          "CALL dynmatch.accept(r) YIELD reason RETURN reason",
          "CALL dynmatch.decline(r) YIELD reason RETURN reason",
          "REMOVE r.pin, r.no");
  private static final String STATES =
      """
      MATCH (a)-[r:E]->(b) WHERE r.MATCHED AND NOT coalesce(r.no, false)
      RETURN toString(r.k) AS k, elementId(r) AS id,
        CASE WHEN r.pin THEN 'accepted' WHEN r.until > $now THEN 'offered' ELSE 'open' END AS state""";

  private ZonedDateTime now = ZonedDateTime.now(ZoneOffset.UTC).plusDays(1).withNano(0);
  private String cursor = "";
  private int heldPairs;

  @Test
  void someCombinations() {
    IntStream.of(31, 27).forEach(this::play);
    assertThat(heldPairs).isPositive();
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void everyCombinationWithEachObjective() {
    IntStream.range(0, Integer.getInteger("seeds", 160))
        .forEach(seed -> play(Integer.getInteger("firstSeed", 0) + seed));
  }

  private void play(int seed) {
    Set<Rule> rules = EnumSet.of(Rule.PINS);
    rules.addAll(Rule.combination(seed));
    StoredRules store = new StoredRules(db, seed, rules);
    Map<String, Object> config = store.config();
    config.put("offerProperty", "until");
    start("exact", config);
    afterTest(() -> Internals.setClock(graph(), Clock.systemUTC()));
    if (seed % 3 == 1) {
      writeElsewhere();
    }
    Random random = new Random(seed);
    cursor = "";
    Map<Object, Object> followed = new HashMap<>();
    follow(followed);
    followed.putAll(states(db, "id"));

    for (int step = 0; step < 30; step++) {
      now = now.plusSeconds(random.nextInt(2));
      Internals.setClock(graph(), Clock.fixed(now.toInstant(), ZoneOffset.UTC));
      db.await();
      List<Object> held = transact(store, random);
      db.await();

      assertThat(held(db)).as("seed %d", seed).containsAll(held);
      heldPairs += held.size();
      assertOptimal(store.read(db), seed);
      follow(followed);
      assertThat(followed).as("the feed, with seed %d", seed).isEqualTo(states(db, "id"));
    }
    assertThat(db.row("CALL dynmatch.verify()"))
        .as("seed %d", seed)
        .containsEntry("optimal", true)
        .containsEntry("inSync", true);
    emptyDatabase();
  }

  /** Returns the pairs that the user's own writes leave held. */
  private List<Object> transact(StoredRules store, Random random) {
    List<Object> before = held(db);
    try (Transaction tx = graph().beginTx()) {
      for (int writes = random.nextInt(3); writes > 0; writes--) {
        store.write(in(tx));
      }
      in(tx)
          .run(
              SOME + CALLS.get(random.nextInt(CALLS.size())),
              Map.of(
                  "any",
                  random.nextInt(3) == 0,
                  "pick",
                  random.nextInt(17),
                  "seconds",
                  1 + random.nextInt(4),
                  "now",
                  now));
      if (random.nextInt(6) == 0) {
        return before;
      }
      List<Object> after = held(in(tx));
      tx.commit();
      return after;
    }
  }

  private void assertOptimal(StoredRules.Reading reading, int seed) {
    List<Object> names = held(db);
    List<Link> held =
        reading.candidates().stream().filter(link -> names.contains(link.name())).toList();
    reading.candidates().removeAll(held);
    reading.pins().addAll(held);
    assertDoesNotThrow(() -> reading.check(reading), "seed " + seed);
  }

  private void follow(Map<Object, Object> states) {
    for (Map<String, Object> row :
        db.run("CALL dynmatch.changes('default', $at, {states: true})", Map.of("at", cursor))) {
      states.compute(row.get("relationshipId"), (id, before) -> row.get("state"));
      cursor = (String) row.get("cursor");
    }
  }

  private List<Object> held(Cypher from) {
    Map<Object, Object> states = states(from, "k");
    return states.keySet().stream().filter(k -> states.get(k).equals("offered")).toList();
  }

  private Map<Object, Object> states(Cypher from, String key) {
    Map<Object, Object> states = new HashMap<>();
    from.run(STATES, Map.of("now", now)).forEach(row -> states.put(row.get(key), row.get("state")));
    return states;
  }
}
