package org.dynmatch.neo4j.memory;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.TransactionKey;
import org.neo4j.graphdb.Transaction;

/**
 * The heap of all aggregators in one transaction. A query has one for each grouping key, so they
 * share a reservation. Neo4j never closes an aggregator, so what a failed query leaves is given
 * back when the transaction ends.
 */
public final class AggregatorMemory implements AutoCloseable {
  /** The reservation moves in such steps. */
  private static final long STEP = 64 * 1024;

  private final ReaderMemory memory;
  private final Runnable onClose;
  private long used;
  private long reserved;

  /** The memory of each transaction of one database. */
  public static final class Pool {
    private final Map<TransactionKey, AggregatorMemory> open = new ConcurrentHashMap<>();

    public AggregatorMemory of(Database database, Transaction tx) {
      return open.computeIfAbsent(
          new TransactionKey(tx),
          key -> {
            AggregatorMemory memory =
                new AggregatorMemory(new ReaderMemory(database, tx), () -> open.remove(key));
            Kernel.closeWith(tx, memory);
            return memory;
          });
    }
  }

  private AggregatorMemory(ReaderMemory memory, Runnable onClose) {
    this.memory = memory;
    this.onClose = onClose;
  }

  /**
   * Call before taking so many more bytes, or with a negative number after giving some back. Throws
   * if they are not to be had.
   */
  public void add(long bytes) {
    used += bytes;
    if (used > reserved || used < reserved - 2 * STEP || used == 0) {
      reserved = used == 0 ? 0 : used + STEP;
      memory.resize(reserved);
    }
  }

  @Override
  public void close() {
    onClose.run();
    memory.close();
  }
}
