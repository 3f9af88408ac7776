package org.dynmatch.neo4j.kernel;

import java.util.function.BooleanSupplier;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.TransientFailureException;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.impl.locking.LockManager;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.TransactionIdStore;

/** Conversions between the objects of Neo4j's public API and those of its kernel. */
public final class Kernel {
  private Kernel() {}

  public static boolean hasUncommittedWrites(Transaction tx) {
    return ((TxStateHolder) of(tx)).hasTxStateWithChanges();
  }

  /** Throws if the transaction was terminated or has timed out. */
  public static void checkOpen(Transaction tx) {
    of(tx).assertOpen();
  }

  /** Returns a test, for any thread, of whether an open transaction has been terminated. */
  public static BooleanSupplier terminationOf(Transaction tx) {
    return of(tx)::isTerminated;
  }

  /** Has something closed when the transaction ends, however it does. */
  public static void closeWith(Transaction tx, AutoCloseable resource) {
    ((InternalTransaction) tx).registerCloseableResource(resource);
  }

  /** The number of changes that a transaction has made, or more. */
  public static long writeCount(Transaction tx) {
    return hasUncommittedWrites(tx) ? ((TxStateHolder) of(tx)).txState().getDataRevision() : 0;
  }

  public static DatabaseManagementService dbmsOf(GraphDatabaseService database) {
    return ((GraphDatabaseAPI) database)
        .getDependencyResolver()
        .resolveDependency(DatabaseManagementService.class);
  }

  /** Like {@link Database#changedFromNow}, for any database. */
  public static BooleanSupplier changedFromNow(GraphDatabaseService database) {
    TransactionIdStore ids =
        ((GraphDatabaseAPI) database)
            .getDependencyResolver()
            .resolveDependency(TransactionIdStore.class);
    long closed = ids.getHighestEverClosedTransaction().id();
    return () -> ids.getLastCommittedTransactionId() != closed;
  }

  public static Node node(Transaction tx, long id) {
    return ((InternalTransaction) tx).newNodeEntity(id);
  }

  public static Relationship relationship(Transaction tx, long id) {
    return ((InternalTransaction) tx).newRelationshipEntity(id);
  }

  public static long id(Transaction tx, Node node) {
    return ((InternalTransaction) tx).elementIdMapper().nodeId(node.getElementId());
  }

  public static long id(Transaction tx, Relationship relationship) {
    return ((InternalTransaction) tx).elementIdMapper().relationshipId(relationship.getElementId());
  }

  /** Runs the plugin's work in a transaction, free of the access rules of its user. */
  public static void withFullAccess(Transaction tx, Runnable work) {
    KernelTransaction.Revertable override = of(tx).overrideWith(SecurityContext.AUTH_DISABLED);
    try {
      work.run();
    } finally {
      override.close();
    }
  }

  /** Whether Neo4j says of a failure that trying again may help. */
  public static boolean isTransient(Throwable failure) {
    for (Throwable link = failure; link != null; link = link.getCause()) {
      if (link instanceof TransientFailureException
          || (link instanceof Status.HasStatus known
              && known.status().code().classification() == Status.Classification.TransientError)) {
        return true;
      }
    }
    return false;
  }

  static KernelTransaction of(Transaction tx) {
    return ((InternalTransaction) tx).kernelTransaction();
  }

  static LockManager.Client locks(KernelTransaction ktx) {
    return ((KernelTransactionImplementation) ktx).lockClient();
  }

  /** The kernel's own message has token ids, so it is kept for the log but not as the cause. */
  static IllegalStateException unchecked(KernelTransaction ktx, KernelException failure) {
    IllegalStateException named =
        new IllegalStateException(failure.getUserMessage(ktx.tokenRead()));
    named.addSuppressed(failure);
    return named;
  }
}
