package org.dynmatch.plugin.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.dynmatch.neo4j.kernel.TransactionMemory;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.memory.MemoryGroup;
import org.neo4j.memory.MemoryPool;
import org.neo4j.memory.MemoryPools;
import org.neo4j.memory.MemoryTracker;

/** What readers hold counts against their transaction. */
class ReaderMemoryTest extends PluginTest {
  @BeforeEach
  void createGraph() {
    db.run("UNWIND range(1, 20000) AS i CREATE ()-[:E]->()");
    start("greedy");
  }

  @Test
  void explainAndVerifyObeyTheTransactionsLimit() {
    configure(GraphDatabaseSettings.memory_transaction_max_size, 3L << 20);

    for (String call : List.of("explain() YIELD node", "verify() YIELD valid")) {
      assertThatThrownBy(() -> db.run("CALL dynmatch." + call + " RETURN count(*)"))
          .hasMessageContaining("db.memory.transaction.max");
    }
  }

  /** Or a reader that the ledger lets in would be refused by Neo4j. */
  @Test
  void whatACallGivesBackIsFreeForOtherTransactions() {
    MemoryPool shared =
        internal(MemoryPools.class).getPools().stream()
            .filter(pool -> pool.group() == MemoryGroup.TRANSACTION)
            .findFirst()
            .orElseThrow();
    try (Transaction tx = graph().beginTx()) {
      long before = shared.usedHeap();
      try (TransactionMemory memory = new TransactionMemory(tx)) {
        memory.resize(200L << 20);
        assertThat(shared.usedHeap() - before).isGreaterThan(190L << 20);
      }
      assertThat(shared.usedHeap() - before).isLessThan(10L << 20);
    }
  }

  @Test
  void aReaderHoldsMemoryUntilItsRowsAreClosed() {
    for (String call : List.of("explain", "unmatched")) {
      db.run("MATCH (n) WITH n LIMIT 2 CREATE (n)-[:E]->(), (n)-[:E]->()");
      try (Transaction tx = graph().beginTx()) {
        MemoryTracker memory = ((InternalTransaction) tx).kernelTransaction().memoryTracker();
        Result rows = tx.execute("CALL dynmatch." + call + "() YIELD node RETURN node");
        rows.next();
        long open = memory.estimatedHeapMemory();
        rows.close();
        assertThat(open - memory.estimatedHeapMemory()).as(call).isGreaterThan(10_000);
      }
    }
  }
}
