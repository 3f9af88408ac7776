package org.dynmatch.plugin.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.Internals;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Memberships that change while the background is in its turn, so that the mirror plans without
 * them. The node {@code a} gets a relationship, whose flag would fill its group {@code g}.
 */
class GroupRacesTest extends PluginTest {
  private static final String NODES =
      "MATCH (g {k: 'g'}), (sub {k: 'sub'}), (other {k: 'other'}), (b {k: 'b'}), (c {k: 'c'}), (d {k: 'd'}) ";

  private final CommitWatcher watcher = new CommitWatcher();
  private final AtomicBoolean written = new AtomicBoolean();
  private final CompletableFuture<List<Object>> flagsAfterThatTurn = new CompletableFuture<>();

  /** Of the pinned nodes, b is below g, c is in another group, and d is in both. */
  @BeforeEach
  void startWithGroups() {
    db.connect("b-y c-z d-w");
    db.run(
        """
        MATCH (b {k: 'b'}), (c {k: 'c'}), (d {k: 'd'})
        CREATE (:N {k: 'a'})-[:IN]->(g {k: 'g', gc: 2})<-[:IN]-(sub {k: 'sub', gc: 9})<-[:IN]-(b),
          (c)-[:IN]->(other {k: 'other', gc: 9}), (g)<-[:IN]-(d)-[:IN]->(other)
        WITH * MATCH ()-[r:E]->() SET r.pin = true, r.MATCHED = true""");
    startWith(
        "relationshipTypes: 'E', groupType: 'IN', groupCapacityProperty: 'gc', pinProperty: 'pin', offerProperty: 'until', maxCommitMillis: 0");
    listen(watcher);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH (c)-[old:IN]->() DELETE old CREATE (c)-[:IN]->(g)",
        "MATCH (c)-[old:IN]->() DELETE old CREATE (c)-[:IN]->(sub)",
        "MATCH (c)-[old:IN]->() DELETE old CREATE (c)-[:IN]->({gc: 9})-[:IN]->(g)",
        "CREATE (other)-[:IN]->(g)",
        "MATCH (d)-[old:IN]->(other) DELETE old",
        "CREATE (g)<-[:IN]-()-[:E {pin: true, MATCHED: true}]->()",
        "SET g.gc = 1"
      })
  void aNewFlagIsWithheldFromAGroupThatHasFilledMeanwhile(String write) throws Exception {
    commitInNextTurn(write);

    db.connect("a-x");

    assertThat(flagsAfterThatTurn.get()).doesNotContain("a-x");
    assertThat(watcher.violations()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "2, CREATE (g)<-[:IN]-()",
    "2, CREATE (sub)<-[:IN]-({gc: 9})<-[:IN]-()",
    "2, MATCH (b)-[old:IN]->() DELETE old CREATE (b)-[:IN]->(g)",
    "2, MATCH (c)-[old:IN]->() DELETE old CREATE (c)-[:IN]->(other)",
    "3, MATCH (c)-[old:IN]->() DELETE old CREATE (c)-[:IN]->(sub)"
  })
  void aChangeOfMembersHoldsUpNoFlagThatFitsBesideIt(int capacity, String write) throws Exception {
    db.set("g", "gc: " + capacity);
    db.await();
    commitInNextTurn(write);

    db.connect("a-x");

    assertThat(flagsAfterThatTurn.get()).contains("a-x");
    assertThat(watcher.violations()).isEmpty();
  }

  /** With offers, each turn looks at the clock once it has taken the backlog. */
  private void commitInNextTurn(String write) {
    Internals.setClock(
        graph(),
        () -> {
          if (Thread.currentThread().getName().startsWith("dynmatch-neo4j")) {
            if (!written.getAndSet(true)) {
              inThread(() -> db.run(NODES + write)).join();
            } else {
              flagsAfterThatTurn.complete(db.flagged());
            }
          }
          return Instant.now();
        });
    afterTest(() -> Internals.setClock(graph(), Clock.systemUTC()));
  }
}
