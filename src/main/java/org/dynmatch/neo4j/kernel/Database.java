package org.dynmatch.neo4j.kernel;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.dynmatch.model.Rules;
import org.dynmatch.solver.Deadline;
import org.neo4j.common.DependencyResolver;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseInternalSettings;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.database.AbstractDatabase;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import org.neo4j.kernel.internal.event.InternalTransactionEventListener;
import org.neo4j.memory.MemoryPools;
import org.neo4j.storageengine.api.StoreId;
import org.neo4j.storageengine.api.StoreIdProvider;
import org.neo4j.token.TokenHolders;

/** One started database. */
public final class Database {
  /** A first load is long by nature, and the server's time-out is meant for users' queries. */
  private static final long TIMEOUT_DAYS = 365;

  /**
   * Neo4j calls a cycle of waits a deadlock once it has lasted 10 ms, and then fails the
   * transaction with fewer locks, which is seldom ours. So ours give way before that.
   */
  private static final Config IMPATIENT =
      Config.defaults(GraphDatabaseSettings.lock_acquisition_timeout, Duration.ofMillis(4));

  private final GraphDatabaseAPI api;
  private final DatabaseManagementService dbms;
  private final TokenHolders tokenHolders;
  private final OpenTransactions transactions;
  private final GlobalTransactionEventListeners listeners;
  private final Writability writability;
  private final Config config;
  private final int denseThreshold;

  private final TransactionPools transactionPools;
  private volatile boolean closing;
  private volatile Clock clock;

  Database(GraphDatabaseService service, DatabaseManagementService dbms) {
    this.api = (GraphDatabaseAPI) service;
    this.dbms = dbms;
    DependencyResolver resolver = api.getDependencyResolver();
    tokenHolders = resolver.resolveDependency(TokenHolders.class);
    transactions = new OpenTransactions(resolver);
    listeners = resolver.resolveDependency(GlobalTransactionEventListeners.class);
    config = resolver.resolveDependency(Config.class);
    clock = resolver.resolveDependency(Clock.class);
    denseThreshold = config.get(GraphDatabaseSettings.dense_node_threshold);
    transactionPools =
        new TransactionPools(
            resolver.resolveDependency(MemoryPools.class), api.databaseName(), config);
    writability = new Writability(api, config);
  }

  public String name() {
    return api.databaseName();
  }

  /** Unlike the name, this is not shared with a database that was dropped. */
  public String id() {
    return api.databaseId().databaseId().uuid().toString();
  }

  /** Tells this store, with its backups, from any other that is put in its place. */
  public String storeId() {
    StoreId store =
        api.getDependencyResolver().resolveDependency(StoreIdProvider.class).getStoreId();
    return Long.toHexString(store.getCreationTime()) + "-" + Long.toHexString(store.getRandom());
  }

  public DatabaseManagementService dbms() {
    return dbms;
  }

  public boolean isAvailable() {
    return api.isAvailable(0);
  }

  /** The deadline of a call. It throws once the caller is terminated or the database shuts down. */
  public Deadline deadlineOf(Transaction caller) {
    return Deadline.NONE.running(
        () -> {
          Kernel.checkOpen(caller);
          if (closing) {
            throw new IllegalStateException("The database is shutting down.");
          }
        });
  }

  /** Begins a transaction with full access. */
  public Transaction begin() {
    return api.beginTx(TIMEOUT_DAYS, TimeUnit.DAYS);
  }

  /**
   * Begins a transaction for flags, which fails rather than wait for a lock. That covers the locks
   * that cannot be tried first, such as those of a trigger that runs in its commit.
   */
  public Transaction beginWithoutWaiting() {
    Transaction tx = begin();
    KernelTransactionImplementation ktx = (KernelTransactionImplementation) Kernel.of(tx);
    // The client holds no lock yet, and Neo4j initializes it again for its next transaction.
    ktx.lockClient()
        .initialize(
            ktx.leaseClient(), ktx.getTransactionSequenceNumber(), ktx.memoryTracker(), IMPATIENT);
    return tx;
  }

  /**
   * Commits a transaction of ours. Neo4j calls listeners after a commit or rollback with its locks
   * still held, so one that writes a newly paired node would wait for its own thread. Therefore the
   * locks go as soon as the outcome is in the store, which is when Neo4j closes the statement.
   */
  public void commit(Transaction tx) {
    if (hasOtherListeners()) {
      KernelTransaction ktx = Kernel.of(tx);
      DeadlockVictim.volunteer(Kernel.locks(ktx));
      // With this debugging setting, Neo4j would report the open statement as an error.
      if (!config.get(GraphDatabaseInternalSettings.track_tx_statement_close)) {
        ktx.acquireStatement().registerCloseableResource(Kernel.locks(ktx)::reset);
      }
    }
    tx.commit();
  }

  /** Whether anyone but dynmatch and Neo4j itself listens to this database's transactions. */
  public boolean hasOtherListeners() {
    for (TransactionEventListener<?> listener :
        listeners.getDatabaseTransactionEventListeners(name())) {
      if (!(listener instanceof OwnListener
          || listener instanceof InternalTransactionEventListener)) {
        return true;
      }
    }
    return false;
  }

  public Tokens tokens(List<String> types, List<String> labels, String property, Rules rules) {
    return new Tokens(tokenHolders, types, labels, property, rules, this::nowMillis);
  }

  /** The time that offers run out by. It is Neo4j's own, as for {@code datetime()}. */
  public long nowMillis() {
    return clock.millis();
  }

  /** For tests. */
  void setClock(Clock other) {
    clock = other;
  }

  public ElementIds elementIds() {
    return new ElementIds(
        api.getDependencyResolver().resolveDependency(AbstractDatabase.class).getElementIdMapper());
  }

  /** Whether a caller came by Bolt or HTTP, and how many threads serve that. */
  public Port portOf(Transaction caller) {
    return Port.of(Kernel.of(caller).clientInfo(), config);
  }

  /** Creates the token of a property, so that no user's commit has to. */
  public void createProperty(String property) {
    try (Transaction tx = begin()) {
      KernelTransaction ktx = Kernel.of(tx);
      try {
        ktx.tokenWrite().propertyKeyGetOrCreateForName(property);
      } catch (KernelException e) {
        throw Kernel.unchecked(ktx, e);
      }
      tx.commit();
    }
  }

  /** False for a read-only database, and on a cluster member that is not its writer. */
  public boolean isWritable() {
    return writability.isWritable();
  }

  /**
   * Unless the database can be written here, throws what a write would, as drivers know those
   * errors.
   */
  public void requireWritable(Transaction tx) {
    if (!isWritable()) {
      KernelTransaction ktx = Kernel.of(tx);
      try {
        ktx.dataWrite();
      } catch (KernelException e) {
        throw Kernel.unchecked(ktx, e);
      }
      ((TxStateHolder) ktx).txState();
      throw new IllegalStateException("The database is read-only here.");
    }
  }

  /**
   * Returns a test of whether any transaction has been committed since, here or on another server.
   */
  public BooleanSupplier changedFromNow() {
    return Kernel.changedFromNow(api);
  }

  /** Returns a test that turns false once another server may have written this database. */
  public BooleanSupplier presentTerm() {
    long breaks = writability.breaks();
    return () -> writability.breaks() == breaks;
  }

  public TransactionPools transactionPools() {
    return transactionPools;
  }

  /** The number of open transactions that have written something, but at most the limit. */
  public long writerCount(int limit) {
    return transactions.writerCount(limit);
  }

  /**
   * Returns a test for each transaction that is committing now. It turns false when the commit is
   * over, before the transaction's locks are released.
   */
  public List<BooleanSupplier> commitsUnderWay() {
    return transactions.commitsUnderWay();
  }

  int denseThreshold() {
    return denseThreshold;
  }

  void close() {
    closing = true;
    writability.close();
  }

  /** Marks dynmatch's own listener, so that {@link Database#hasOtherListeners} skips it. */
  public interface OwnListener {}
}
