package org.dynmatch.neo4j.memory;

import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.TransactionMemory;
import org.neo4j.graphdb.Transaction;

/**
 * The heap that one call holds: reserved in the ledger, and counted against its transaction.
 * Neo4j's count never exceeds the reservation, or a call that the ledger lets in could be refused
 * by Neo4j.
 */
public final class ReaderMemory implements AutoCloseable {
  private final Heap.Reservation reservation;
  private final TransactionMemory counted;

  public ReaderMemory(Database database, Transaction caller) {
    reservation = Heap.JVM.open(Heap.Use.READER, "This call", database.transactionPools()::inUse);
    counted = new TransactionMemory(caller);
  }

  /** Call before taking the memory. Throws if it is not to be had now. */
  public void resize(long bytes) {
    counted.resize(Math.min(bytes, counted.bytes()));
    reservation.resizeNow(bytes, counted::close);
    counted.resize(bytes);
  }

  /**
   * Runs work that uses this memory, which is given back if it fails or when its rows are closed.
   */
  public <T> Stream<T> holdFor(Supplier<Stream<T>> work) {
    try {
      return work.get().onClose(this::close);
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() {
    counted.close();
    reservation.close();
  }
}
