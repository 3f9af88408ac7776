package org.dynmatch.neo4j.memory;

/** Opens the ledger to tests in other packages. */
public final class HeapAccess {
  private HeapAccess() {}

  public static long reservedForReaders() {
    return Heap.JVM.heldBy(Heap.Use.READER);
  }
}
