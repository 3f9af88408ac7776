package org.dynmatch.plugin.commits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.dynmatch.plugin.CommitWatcher;
import org.dynmatch.plugin.FeedReader;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.event.InternalTransactionEventListener;

/** Passes of many transactions, of which one is filled while the one before it commits. */
class LongPassTest extends PluginTest {
  private static final int PATHS = 2_500;

  /**
   * Fails one commit on the second thread. It poses as Neo4j's own, as other listeners end the
   * overlapping.
   */
  private static final class FailingOnce extends InternalTransactionEventListener.Adapter<Object> {
    final AtomicInteger commitsLeft;

    FailingOnce(int commits) {
      commitsLeft = new AtomicInteger(commits);
    }

    @Override
    public Object beforeCommit(
        TransactionData data, KernelTransaction tx, GraphDatabaseService db) {
      if (Thread.currentThread().getName().equals("dynmatch-commit")
          && commitsLeft.decrementAndGet() == 0) {
        throw new IllegalStateException("The disk is full.");
      }
      return null;
    }
  }

  @ParameterizedTest(name = "maxCommitMillis: {0}")
  @ValueSource(doubles = {0, 20})
  void noCommitLosesAPairOfAShortCycle(double millis) {
    db.run(
        """
      UNWIND range(1, 20) AS cycle
      CALL (cycle) {
        UNWIND range(1, 300) AS i CREATE (n:N) WITH collect(n) AS nodes
        UNWIND range(1, 300) AS i WITH nodes[i - 1] AS a, nodes[i % 300] AS b, i CREATE (a)-[:E {w: 1000 + i % 2, last: i = 300}]->(b)
      }""");
    startWith(
        "relationshipWeightProperty: 'w', objective: 'maxWeight', maxCommitMillis: " + millis);
    Queue<Long> sizes = new ConcurrentLinkedQueue<>();
    listen(
        new InternalTransactionEventListener.Adapter<Object>() {
          @Override
          public void afterCommit(TransactionData data, Object state, GraphDatabaseService graph) {
            sizes.add(db.count("MATCH ()-[r]->() WHERE r.MATCHED RETURN count(r)"));
          }
        });

    db.run("MATCH ()-[r {last: true}]->() SET r.w = 2000");
    db.await();

    assertThat(db.status()).containsEntry("flagWrites", 3 * 3_000L);
    assertThat(sizes).hasSizeGreaterThan(1).containsOnly(3_000L);
  }

  @ParameterizedTest(name = "commit {0} fails")
  @ValueSource(ints = {1, 2})
  @Tag("slow")
  void aFailureTakesBackItsOwnAndLaterTransactionsAlone(int failing) {
    db.run(
        "UNWIND range(1, $n) AS i CREATE (:N)-[:E {w: 1}]->(:N)-[:E {w: 3}]->(:N)-[:E {w: 1}]->(:N)",
        Map.of("n", PATHS));
    startWith("relationshipWeightProperty: 'w', objective: 'maxWeight'");
    FeedReader reader = new FeedReader(db);
    reader.poll();
    FailingOnce failure = new FailingOnce(failing);
    CommitWatcher watcher = new CommitWatcher();
    listen(failure);
    listen(watcher);
    writeElsewhere();

    db.run("MATCH ()-[r {w: 3}]->() SET r.w = 0.5");
    db.await();

    assertThat(failure.commitsLeft.get()).isNotPositive();
    assertThat(watcher.violations()).isEmpty();
    assertThat(db.column("MATCH ()-[r]->() WHERE r.MATCHED RETURN r.w"))
        .hasSize(2 * PATHS)
        .containsOnly(1L);
    assertThat(db.status()).containsEntry("flagWrites", 4L * PATHS);
    reader.assertEndsAtTheStoredPairs();
    assertThat(reader.resets()).isOne();
  }
}
