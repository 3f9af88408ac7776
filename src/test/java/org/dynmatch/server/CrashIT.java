package org.dynmatch.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.Dispatch;
import org.dynmatch.plugin.Flags;
import org.dynmatch.plugin.RandomWrites;
import org.dynmatch.plugin.StoredAssignment;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code kill -9} under load. */
@Tag("slow")
class CrashIT {
  private static final int NODES = 300;

  @TempDir Path home;

  @Test
  @Timeout(400)
  void aCrashOfManyWritersAndOneOfALoneWriter() throws Exception {
    crash(2);
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void twentyCrashes() throws Exception {
    crash(20);
  }

  @Test
  @Timeout(400)
  @Tag("one-version")
  void twoCrashesWithWeightsCapacitiesAndPins() throws Exception {
    crashWithRules(2, false);
  }

  @Test
  @Timeout(400)
  void twoCrashesWithMinimumsGroupsAndQuotas() throws Exception {
    crashWithRules(2, true);
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void twentyCrashesWithWeightsCapacitiesAndPins() throws Exception {
    crashWithRules(20, false);
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void twentyCrashesWithMinimumsGroupsAndQuotas() throws Exception {
    crashWithRules(20, true);
  }

  @Test
  @Timeout(400)
  void offersAndBookingsOutliveACrash() throws Exception {
    TestJar.install(home, "watcher", WatcherExtension.class, CommitWatcher.class);
    try (Server db = new Server(home, 512)) {
      db.start(Server.JAR);
      Dispatch dispatch = new Dispatch(db, 1);
      dispatch.raceUntil(80, db::kill);
      assertNoViolation(db);

      db.start(Server.JAR);
      dispatch.raceUntil(160, () -> {});

      dispatch.assertSound();
      assertNoViolation(db);
    }
  }

  /** Every commit of the plugin's is checked, those that catch up after a crash too. */
  private void crashWithRules(int rounds, boolean loadRules) throws Exception {
    Map<String, Object> config =
        loadRules
            ? RandomWrites.loadRules("maxPairsMinWeight")
            : RandomWrites.rules("maxPairsMinWeight");
    TestJar.install(home, "watcher", WatcherExtension.class, CommitWatcher.class);
    try (Server db = new Server(home, 512)) {
      db.start(Server.JAR);
      RandomWrites.createNodes(db, NODES);
      if (loadRules) {
        RandomWrites.createGroups(db);
      }
      db.run("CALL dynmatch.start('exact', $config)", Map.of("config", config));
      Random moments = new Random(rounds);
      for (int round = 0; round < rounds; round++) {
        int commits = 500 + moments.nextInt(700);
        try (Clients clients =
            new Clients(
                db,
                round % 2 == 0 ? 8 : 1,
                round,
                random ->
                    loadRules
                        ? new RandomWrites(random, NODES, false).withRules().withLoadRules()
                        : new RandomWrites(random, NODES, false).withRules())) {
          Cypher.eventually("the writes", () -> clients.commits() > commits);
          db.kill();
        }
        assertNoViolation(db);
        db.start(Server.JAR);
        db.await();
        if (loadRules) {
          assertThat(db.row("CALL dynmatch.verify()"))
              .containsEntry("valid", true)
              .containsEntry("optimal", true)
              .containsEntry("inSync", true);
        } else {
          StoredAssignment.assertOptimal(db, config);
        }
      }
      assertNoViolation(db);
    }
  }

  private static void assertNoViolation(Server db) {
    assertThat(db.log()).contains(WatcherExtension.WATCHING).doesNotContain("VIOLATION");
  }

  /** Rounds take turns at one client, whose commits carry the flags, and four, whose do not. */
  private void crash(int rounds) throws Exception {
    try (Server db = new Server(home, 512)) {
      db.start(Server.JAR);
      RandomWrites.createNodes(db, NODES);
      db.run("CALL dynmatch.start('exact', $config)", Map.of("config", RandomWrites.SCOPE));
      Random moments = new Random(rounds);
      for (int round = 0; round < rounds; round++) {
        int commits = 300 + moments.nextInt(700);
        try (Clients clients = new Clients(db, round % 2 == 0 ? 4 : 1, NODES, round)) {
          Cypher.eventually("the writes", () -> clients.commits() > commits);
          db.kill();
        }
        db.start(null);
        assertThat(Flags.of(db).size()).as("valid flags before the plugin is back").isPositive();
        db.kill();
        db.start(Server.JAR);
        db.await();
        Flags.of(db, RandomWrites.IN_SCOPE).assertMaximum();
      }
    }
  }
}
