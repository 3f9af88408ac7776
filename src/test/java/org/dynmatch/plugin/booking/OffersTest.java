package org.dynmatch.plugin.booking;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.Dispatch;
import org.dynmatch.plugin.Internals;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.SavedDefinitions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;

/** Offers hold a pair until their time, by a clock that stands still unless a test moves it. */
class OffersTest extends PluginTest {
  private static final String KEYS =
      "pinProperty: 'pin', offerProperty: 'until', excludeProperty: 'no', relationshipTypes: 'E'";
  private static final String WEIGHTS = ", relationshipWeightProperty: 'w', objective: 'maxWeight'";

  private final Instant origin = Instant.now().plusSeconds(3600).truncatedTo(ChronoUnit.SECONDS);
  private String cursor = "";

  private void begin(String edges, String keys) {
    db.connect(edges);
    startWith(KEYS + keys);
    setClock(0);
  }

  private void setClock(long millis) {
    Internals.setClock(graph(), Clock.fixed(origin.plusMillis(millis), ZoneOffset.UTC));
  }

  @AfterEach
  void resetClock() {
    if (!db.run("CALL dynmatch.status()").isEmpty()) {
      Internals.setClock(graph(), Clock.systemUTC());
    }
  }

  private static String query(String k, String call) {
    return "MATCH ()-[r {k: '"
        + k
        + "'}]->() CALL dynmatch."
        + call
        + " YIELD reason RETURN coalesce(reason, 'done')";
  }

  private Object offer(String k) {
    return db.value(query(k, "offer(r, 20)"));
  }

  private Object accept(String k) {
    return db.value(query(k, "accept(r)"));
  }

  private Object decline(String k) {
    return db.value(query(k, "decline(r)"));
  }

  private List<Object> pairs() {
    db.await();
    return db.flagged();
  }

  private List<Object> withTime() {
    return db.column("MATCH ()-[r]->() WHERE r.until IS NOT NULL RETURN r.k ORDER BY r.k");
  }

  @ParameterizedTest
  @MethodSource(ALGORITHMS)
  @Tag("slow")
  void everyAlgorithmKeepsAHeldPair(String algorithm) {
    db.connect("b-c");
    start(algorithm, Map.of("pinProperty", "pin", "offerProperty", "until"));
    assertThat(offer("b-c")).isEqualTo("done");
    db.connect("a-b c-d");
    db.set("b-c", "x: 1");

    assertThat(pairs()).containsExactly("b-c");
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("optimal", true)
        .containsEntry("inSync", true)
        .containsEntry("maximumSize", 1L);
    assertThat(db.row("CALL dynmatch.pairs()")).containsEntry("pinned", false);
    assertThat(accept("b-c")).isEqualTo("done");
    assertThat(withTime()).isEmpty();
    assertThat(db.row("CALL dynmatch.pairs()")).containsEntry("pinned", true);
  }

  @Test
  void anOfferHoldsToItsLastMillisecondAndItsTimeStays() {
    begin("a-x:1", WEIGHTS);
    Map<String, Object> row =
        db.row(
            "MATCH ()-[r]->() CALL dynmatch.offer(r, 20) YIELD offered, until RETURN offered, until, r.until AS stored");
    db.connect("b-x:5");

    assertThat(row).containsEntry("offered", true).containsEntry("stored", row.get("until"));
    assertThat(((ZonedDateTime) row.get("until")).toInstant()).isEqualTo(origin.plusSeconds(20));
    setClock(19_999);
    assertThat(pairs()).containsExactly("a-x");
    assertThat(offer("a-x")).isEqualTo("already offered");
    assertThat(offer("b-x")).isEqualTo("not matched");
    assertThat(
            db.column(
                "CALL dynmatch.stream('exact', {"
                    + KEYS
                    + WEIGHTS
                    + "}) YIELD relationship RETURN relationship.k"))
        .containsExactly("a-x");

    setClock(20_000);
    assertThat(
            db.column(
                "CALL dynmatch.stream('exact', {"
                    + KEYS
                    + WEIGHTS
                    + "}) YIELD relationship RETURN relationship.k"))
        .containsExactly("b-x");
    assertThat(pairs()).containsExactly("b-x");
    assertThat(accept("a-x")).isEqualTo("not matched");
    assertThat(withTime()).containsExactly("a-x");
  }

  @Test
  void whatIfCoversAnOfferThatRanOutBeforeIt() {
    begin("a-x:3 b-x:1", WEIGHTS);
    assertThat(offer("a-x")).isEqualTo("done");
    String question = "MATCH ()-[r {k: 'b-x'}]->() CALL dynmatch.whatIf(r) YIELD cost RETURN cost";

    assertThat(db.value(question)).isNull();
    setClock(20_000);
    assertThat(db.value(question)).isEqualTo(2.0);
  }

  @Test
  void verifyStartsAgainIfAnOfferRunsOutAtAnyMomentOfIt() {
    begin("a-x:1 b-x:0.5", WEIGHTS);
    Thread caller = Thread.currentThread();
    for (int looks = 1; looks <= 6; looks++) {
      setClock(0);
      db.set("b-x", "w: 0.5");
      db.await();
      db.run(
          "MATCH ()-[r {k: 'a-x'}]->() SET r.until = $t",
          Map.of("t", origin.plusSeconds(20).atZone(ZoneOffset.UTC)));
      db.set("b-x", "w: 5");
      assertThat(pairs()).containsExactly("a-x");
      AtomicInteger left = new AtomicInteger(looks);
      Internals.setClock(
          graph(),
          () ->
              origin.plusSeconds(
                  left.addAndGet(Thread.currentThread().equals(caller) ? -1 : 0) < 0 ? 20 : 0));

      assertThat(db.row("CALL dynmatch.verify()"))
          .as("after %d looks at the clock", looks)
          .containsEntry("optimal", true)
          .containsEntry("inSync", true);
    }
  }

  @Test
  void aYesInTheLastMillisecondIsBookedThoughItCommitsLater() {
    begin("a-x:1", WEIGHTS);
    assertThat(offer("a-x")).isEqualTo("done");
    db.connect("b-x:5");
    setClock(19_999);
    Transaction yes = graph().beginTx();
    afterTest(yes::close);
    assertThat(in(yes).value(query("a-x", "accept(r)"))).isEqualTo("done");

    setClock(20_000);
    Cypher.eventually(
        "the matcher's move",
        () ->
            (Long) db.status().get("pendingUpdates") > 0
                && (Long) db.status().get("lagMillis") > 50);
    yes.commit();

    assertThat(pairs()).containsExactly("a-x");
    assertThat(db.row("CALL dynmatch.verify()")).containsEntry("inSync", true);
  }

  @Test
  void aLateYesIsBookedWhileThePairStands() {
    begin("a-x", "");
    assertThat(offer("a-x")).isEqualTo("done");
    setClock(20_000);
    assertThat(offer("a-x")).isEqualTo("done");
    setClock(40_000);

    assertThat(accept("a-x")).isEqualTo("done");
    assertThat(offer("a-x")).isEqualTo("already accepted");
  }

  @Test
  void anOfferOutlivesARestartAndRunsOutWithNoCall() {
    db.connect("a-x:1 c-y:1");
    startWith(KEYS + WEIGHTS);
    assertThat(db.value(query("a-x", "offer(r, 600)"))).isEqualTo("done");
    assertThat(db.value(query("c-y", "offer(r, 2)"))).isEqualTo("done");
    db.connect("b-x:5 d-y:5");

    restartDatabase();

    Cypher.eventually(
        "the end of the shorter offer", () -> db.flagged().equals(List.of("a-x", "d-y")));
    assertThat(SavedDefinitions.all().get(0)).containsEntry("format", 3L);
  }

  @Test
  void aTimeHoldsOnlyAPairThatHasTheFlag() {
    begin("a-x:1 b-x:5", WEIGHTS);
    db.set("a-x", "until: datetime() + duration('P1D')");
    assertThat(pairs()).containsExactly("b-x");

    db.set("b-x", "w: 0.5");
    assertThat(pairs()).containsExactly("a-x");
    db.set("b-x", "w: 5");
    assertThat(pairs()).containsExactly("a-x");

    db.set("a-x", "until: null");
    assertThat(pairs()).containsExactly("b-x");
  }

  @Test
  void aHeldPairLeavesWithItsLabel() {
    begin("a-x", ", nodeLabels: 'N'");
    assertThat(offer("a-x")).isEqualTo("done");
    db.run("MATCH (a {k: 'a'}) REMOVE a:N");

    assertThat(pairs()).isEmpty();
    assertThat(accept("a-x")).isEqualTo("out of scope");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 80})
  void offersAndPinsShareANodesRoom(int degree) {
    db.run(
        "CREATE (h:N {k: 'h', c: 3}) WITH h UNWIND range(1, $degree) AS i CREATE (h)-[:E {k: 'h-' + i, w: 100 - i}]->(:N)",
        Map.of("degree", degree));
    begin("y-z:1", WEIGHTS + ", capacityProperty: 'c'");
    assertThat(offer("h-1")).isEqualTo("done");
    assertThat(accept("h-2")).isEqualTo("done");

    try (Transaction tx = graph().beginTx()) {
      in(tx).set("h", "c: 2");
      assertThat(in(tx).value(query("h-3", "offer(r, 20)"))).isEqualTo("no room");
      assertThat(in(tx).value(query("h-3", "accept(r)"))).isEqualTo("no room");
      assertThat(in(tx).value(query("h-1", "accept(r)"))).isEqualTo("done");
    }
    setClock(20_000);
    try (Transaction tx = graph().beginTx()) {
      in(tx).set("h", "c: 2");
      assertThat(in(tx).value(query("h-3", "offer(r, 20)"))).isEqualTo("done");
    }
  }

  @Test
  void aDeclineRulesOutTheParallelsAndCanBeRepeated() {
    begin("a-x:3 x-a:2 b-x:1", WEIGHTS);
    db.run("MATCH (a {k: 'a'}), (x {k: 'x'}) CREATE (a)-[:OTHER {k: 'other'}]->(x)");
    assertThat(offer("a-x")).isEqualTo("done");

    assertThat(decline("a-x")).isEqualTo("done");
    assertThat(decline("x-a")).isEqualTo("done");
    assertThat(decline("other")).isEqualTo("out of scope");
    assertThat(pairs()).containsExactly("b-x");
    assertThat(withTime()).isEmpty();
    assertThat(db.column("MATCH ()-[r]->() WHERE r.no RETURN r.k"))
        .containsExactlyInAnyOrder("a-x", "x-a");
    assertThat(db.row("CALL dynmatch.decline(null)"))
        .isEqualTo(Map.of("declined", false, "reason", "gone"));
  }

  @Test
  void aLateDeclineUndoesNoBooking() throws Exception {
    begin("a-x:3 x-a:2", WEIGHTS);
    Transaction yes = graph().beginTx();
    afterTest(yes::close);
    assertThat(in(yes).value(query("a-x", "accept(r)"))).isEqualTo("done");

    CompletableFuture<Object> timeOut = inThread(() -> decline("x-a"));
    Cypher.eventually(
        "its wait",
        () ->
            db.count(
                    "SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery STARTS WITH 'MATCH' AND currentQuery CONTAINS 'decline' RETURN count(*)")
                == 1);
    yes.commit();

    assertThat(timeOut.get()).isEqualTo("already accepted");
    assertThat(decline("a-x")).isEqualTo("already accepted");
    assertThat(pairs()).containsExactly("a-x");
  }

  @Test
  void otherPeoplesValuesAreLeftAlone() {
    begin("a-x", "");
    db.set("a-x", "until: 'Friday', no: 'never'");
    db.await();

    assertThat(offer("a-x")).isEqualTo("offer property in use");
    assertThat(decline("a-x")).isEqualTo("exclude property in use");
    assertThat(accept("a-x")).isEqualTo("done");
    assertThat(withTime()).containsExactly("a-x");
    db.set("a-x", "no: null");
    db.await();
    assertThat(db.status().get("warning")).asString().contains("'Friday'", "until");
  }

  @Test
  void missingKeysAndBadTimesAreNamed() {
    db.connect("a-x");
    assertRefused("CALL dynmatch.start('exact', {offerProperty: 'until'})")
        .hasMessageContaining("needs a `pinProperty`");
    assertRefused("CALL dynmatch.start('exact', {offerProperty: 'p', pinProperty: 'p'})")
        .hasMessageContaining("'p'");
    startWith("pinProperty: 'pin'");
    assertRefused(query("a-x", "offer(r, 20)")).hasMessageContaining("an offerProperty");
    assertRefused(query("a-x", "decline(r)")).hasMessageContaining("an excludeProperty");
    startWith("pinProperty: 'pin', offerProperty: 'until'");
    for (String seconds : List.of("0", "-1", "604801", "null", "0.0 / 0.0")) {
      assertRefused(query("a-x", "offer(r, " + seconds + ")")).hasMessageContaining("above 0");
    }
    assertThat(db.value(query("a-x", "offer(r, 604800)"))).isEqualTo("done");
  }

  private List<String> feed(boolean states) {
    db.await();
    List<Map<String, Object>> rows =
        db.run(
            "CALL dynmatch.changes('default', $cursor, {states: $states})",
            Map.of("cursor", cursor, "states", states));
    rows.forEach(row -> cursor = (String) row.get("cursor"));
    return rows.stream().map(row -> row.get("change") + " " + row.get("state")).toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theFeedGivesChangesOfStateOnlyToThoseWhoAsk(boolean inBackground) {
    begin("y-z", "");
    if (inBackground) {
      writeElsewhere();
    }
    assertThat(feed(true)).containsExactly("reset null");
    String start = cursor;

    db.connect("a-x");
    assertThat(feed(true)).containsExactly("matched open");
    assertThat(offer("a-x")).isEqualTo("done");
    assertThat(feed(true)).containsExactly("matched offered");
    setClock(20_000);
    assertThat(feed(true)).containsExactly("matched open");
    assertThat(accept("a-x")).isEqualTo("done");
    assertThat(feed(true)).containsExactly("matched accepted");
    db.set("a-x", "pin: null");
    assertThat(feed(true)).containsExactly("matched open");
    assertThat(decline("a-x")).isEqualTo("done");
    assertThat(feed(true)).containsExactly("unmatched null");

    cursor = start;
    assertThat(feed(false)).containsExactly("matched open", "unmatched null");
  }

  /** The commit sets the flag, and the background is the first to see the pair held, or not. */
  @ParameterizedTest
  @CsvSource({"0, matched offered", "20, matched offered; matched open"})
  void theFeedFollowsAPairThatGetsItsFlagBackInTime(int secondsInBackground, String rows) {
    begin("a-x", "");
    assertThat(offer("a-x")).isEqualTo("done");
    db.set("a-x", "no: true");
    assertThat(feed(true)).containsExactly("reset null");
    Thread caller = Thread.currentThread();
    Internals.setClock(
        graph(),
        () -> origin.plusSeconds(Thread.currentThread().equals(caller) ? 0 : secondsInBackground));

    db.set("a-x", "no: null");

    assertThat(feed(true)).containsExactly(rows.split("; "));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  @Tag("slow")
  void racingWorkersBookNobodyTwiceAndLoseNoYes(long seed) throws InterruptedException {
    race(seed);
  }

  private void race(long seed) throws InterruptedException {
    CommitWatcher watcher = new CommitWatcher();
    listen(watcher);
    Dispatch dispatch = new Dispatch(db, seed);

    dispatch.raceUntil(150, () -> {});

    dispatch.assertSound();
    assertThat(watcher.violations()).isEmpty();
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void manyMoreSeedsOfRacingWorkers() throws InterruptedException {
    for (long seed = 3; seed < 3 + Integer.getInteger("seeds", 8); seed++) {
      race(seed);
      emptyDatabase();
    }
  }
}
