package org.dynmatch.plugin.commits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.FeedReader;
import org.dynmatch.plugin.Flags;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.RandomWrites;
import org.dynmatch.plugin.StoredAssignment;
import org.dynmatch.plugin.Writers;
import org.dynmatch.solver.algorithms.Algorithms;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Eight clients write on 300 nodes, while the matching is started, switched and stopped. */
class ManyWritersTest extends PluginTest {

  private static final int NODES = 300;

  private static final List<String> OBJECTIVES =
      List.of("maxWeight", "maxPairsMaxWeight", "maxPairsMinWeight");

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  @Tag("slow")
  void flagsEndRight(int seed) {
    RandomWrites.createNodes(db, NODES);
    round(seed, 400);
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void flagsEndRightForManySeedsAndDeadlocksStayRare() {
    int with = 0;
    int without = 0;
    for (int seed = 100; seed < 140; seed++) {
      RandomWrites.createNodes(db, NODES);
      without += write(seed, 1000).finish();
      emptyDatabase();
      RandomWrites.createNodes(db, NODES);
      with += round(seed, 1000);
      emptyDatabase();
    }
    System.out.printf(
        "Deadlocks in 320,000 transactions: %d with a matching, %d without.%n", with, without);
    assertThat(with).isLessThanOrEqualTo(2 * without);
  }

  @Test
  void withChangingWeightsCapacitiesAndPinsEveryCommitIsSafeAndFlagsEndOptimal() {
    roundWithRules(2, 400);
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void theSameForManySeeds() {
    for (int seed = 100; seed < 130; seed++) {
      roundWithRules(seed, 1000);
      emptyDatabase();
    }
  }

  private void roundWithRules(int seed, int transactions) {
    RandomWrites.createNodes(db, NODES);
    CommitWatcher watcher = new CommitWatcher();
    listen(watcher);
    Random random = new Random(seed);
    Map<String, Object> config = RandomWrites.rules(OBJECTIVES.get(seed % 3));
    start("exact", config);
    FeedReader reader = new FeedReader(db);
    Writers writers =
        new Writers(seed, transactions, each -> new RandomWrites(each, NODES, false).withRules());
    while (!writers.areDone()) {
      LockSupport.parkNanos(random.nextInt(300_000_000));
      switch (random.nextInt(8)) {
        case 0 -> start("rw", config);
        case 1 -> start("exact", RandomWrites.rules(OBJECTIVES.get(random.nextInt(3))));
        default -> reader.poll();
      }
    }
    writers.finish();
    start("exact", config);

    StoredAssignment.assertOptimal(db, config);
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("inSync", true)
        .containsEntry("optimal", true);
    assertThat(db.count("MATCH ()-[r]->() WHERE r.pin AND r.MATCHED RETURN count(r)")).isPositive();
    assertThat(watcher.flagCommits()).isPositive();
    assertThat(watcher.violations()).isEmpty();
    reader.assertEndsAtTheStoredPairs();
  }

  @Test
  @Tag("slow")
  void readersWhoJoinAmongTheWritersEndWithTheStoredPairs() {
    roundWithReaders(2, 300);
  }

  @Test
  @Tag("long")
  @Timeout(1800)
  void readersForManySeeds() {
    for (int seed = 100; seed < 140; seed++) {
      roundWithReaders(seed, 700);
      emptyDatabase();
    }
  }

  /**
   * No reader meets a reset after its first, so the rows alone have to bring it to the stored
   * pairs.
   */
  private void roundWithReaders(int seed, int transactions) {
    RandomWrites.createNodes(db, NODES);
    Random random = new Random(seed);
    startAny(random);
    List<FeedReader> readers = new ArrayList<>();
    Writers writers = write(seed, transactions);
    do {
      LockSupport.parkNanos(random.nextInt(50_000_000));
      readers.add(new FeedReader(db));
      readers.get(readers.size() - 1).poll();
      readers.get(random.nextInt(readers.size())).poll(Map.of("limit", 1 + random.nextInt(500)));
      if (random.nextInt(10) == 0) {
        startAny(random);
      }
    } while (!writers.areDone());
    writers.finish();
    db.await();

    readers.forEach(FeedReader::assertEndsAtTheStoredPairs);
    assertThat(readers).allMatch(reader -> reader.resets() == 1);
  }

  /** Returns the number of deadlocks. */
  private int round(int seed, int transactions) {
    CommitWatcher watcher = new CommitWatcher();
    listen(watcher);
    Random random = new Random(seed);
    Writers writers = write(seed, transactions);
    String algorithm = startAny(random);
    while (!writers.areDone()) {
      LockSupport.parkNanos(random.nextInt(300_000_000));
      switch (random.nextInt(4)) {
        case 0 -> {
          db.run("CALL dynmatch.stop('default', {clear: $c})", Map.of("c", random.nextBoolean()));
          algorithm = startAny(random);
        }
        case 1 -> algorithm = startAny(random);
        default -> db.await();
      }
    }
    db.await();
    Flags.of(db, RandomWrites.IN_SCOPE).assertGuaranteeOf(algorithm);
    assertThat(db.row("CALL dynmatch.verify()")).containsEntry("inSync", true);
    assertThat(db.status()).containsEntry("pendingUpdates", 0L);

    assertThat(watcher.flagCommits()).isPositive();
    assertThat(watcher.violations()).isEmpty();
    return writers.finish();
  }

  private String startAny(Random random) {
    String algorithm = Algorithms.names().get(random.nextInt(Algorithms.names().size()));
    db.run(
        "CALL dynmatch.start($a, {relationshipTypes: $s.relationshipTypes, nodeLabels: $s.nodeLabels, overwrite: true})",
        Map.of("a", algorithm, "s", RandomWrites.SCOPE));
    return algorithm;
  }

  /** With an even seed, users write flags as well. */
  private static Writers write(int seed, int transactions) {
    return new Writers(
        seed, transactions, random -> new RandomWrites(random, NODES, seed % 2 == 0));
  }
}
