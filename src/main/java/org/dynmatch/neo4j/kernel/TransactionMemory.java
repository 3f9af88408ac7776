package org.dynmatch.neo4j.kernel;

import org.neo4j.graphdb.Transaction;
import org.neo4j.memory.MemoryTracker;

/** Heap that Neo4j counts against the limits of a transaction, until this is closed. */
public final class TransactionMemory implements AutoCloseable {
  /** A transaction keeps about so much of the pool in any case. */
  private static final long SMALL_SHARE = 2L << 20;

  private final MemoryTracker tracker;
  private long counted;

  public TransactionMemory(Transaction tx) {
    tracker = Kernel.of(tx).memoryTracker();
  }

  public long bytes() {
    return counted;
  }

  /** Throws Neo4j's own error, which names the setting, if that passes a limit. */
  public void resize(long bytes) {
    if (bytes > counted) {
      tracker.allocateHeap(bytes - counted);
    } else if (bytes < counted) {
      tracker.releaseHeap(counted - bytes);
      // Each call returns only a quarter of the transaction's share to the pool that all draw on.
      for (long share = counted; share > SMALL_SHARE; share -= share / 4) {
        tracker.releaseHeap(0);
      }
    }
    counted = bytes;
  }

  @Override
  public void close() {
    resize(0);
  }
}
