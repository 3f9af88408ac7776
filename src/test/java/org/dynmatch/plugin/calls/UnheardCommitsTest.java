package org.dynmatch.plugin.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;

/**
 * As on a member of a cluster that does not take the writes, the store changes and no listener
 * hears it.
 */
class UnheardCommitsTest extends PluginTest {
  @Test
  @Tag("slow")
  void readersAreRightOrSayThatTheyAreNotConclusive() {
    db.connect("a-b");
    db.run("UNWIND range(1, 3000) AS i CREATE ()-[:E]->()");
    db.connect("a-c");
    start("exact");
    GlobalTransactionEventListeners listeners = internal(GlobalTransactionEventListeners.class);
    for (TransactionEventListener<?> listener :
        List.copyOf(listeners.getDatabaseTransactionEventListeners("neo4j"))) {
      if (listener instanceof Database.OwnListener) {
        listeners.unregisterTransactionEventListener("neo4j", listener);
        afterTest(() -> listeners.registerTransactionEventListener("neo4j", listener));
      }
    }
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Boolean> mover =
        inThread(
            () -> {
              while (!done.get()) {
                db.run(
                    "MATCH (:N {k: 'a'})-[r]->() SET r.MATCHED = CASE WHEN r.MATCHED IS NULL THEN true END");
                LockSupport.parkNanos(2_000_000);
              }
              return true;
            });
    try {
      for (int i = 0; i < 5; i++) {
        assertThat(db.row("CALL dynmatch.verify()").get("optimal")).isIn(true, null);
        assertRightOrInconclusive("CALL dynmatch.pairs() YIELD source RETURN count(*)", 3001);
        assertRightOrInconclusive("CALL dynmatch.unmatched() YIELD node RETURN count(*)", 1);
      }
    } finally {
      done.set(true);
      mover.join();
    }
    assertThat(db.row("CALL dynmatch.verify()")).containsEntry("optimal", true);
    assertThat(db.run("CALL dynmatch.pairs()")).hasSize(3001);
  }

  private void assertRightOrInconclusive(String query, long count) {
    try {
      assertThat(db.count(query)).isEqualTo(count);
    } catch (QueryExecutionException e) {
      assertThat(e).hasMessageContaining("not conclusive");
    }
  }
}
