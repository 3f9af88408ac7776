package org.dynmatch.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.neo4j.common.DependencyResolver;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.database.readonly.DatabaseReadOnlyChecker;
import org.neo4j.dbms.systemgraph.TopologyGraphDbmsModel.HostedOnMode;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.WriteOperationsNotAllowedException;
import org.neo4j.internal.kernel.api.exceptions.InvalidTransactionTypeKernelException;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.KernelTransactionHandle;
import org.neo4j.kernel.impl.api.KernelTransactions;
import org.neo4j.kernel.impl.transaction.stats.DatabaseTransactionStats;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.memory.GlobalMemoryGroupTracker;
import org.neo4j.memory.MemoryGroup;
import org.neo4j.memory.MemoryPool;
import org.neo4j.memory.MemoryPools;
import org.neo4j.token.TokenHolders;

/** One started database. */
public final class Database {
  /** A first load is long by nature, and the server's time-out is meant for users' queries. */
  private static final long TIMEOUT_DAYS = 365;

  /** A transaction draws on the pools in portions of 2 MiB. */
  private static final long POOL_MARGIN = 4L << 20;

  private final GraphDatabaseAPI api;
  private final DatabaseManagementService dbms;
  private final TokenHolders tokenHolders;
  private final DatabaseTransactionStats statistics;
  private final KernelTransactions transactions;
  private final DatabaseReadOnlyChecker readOnly;
  private final Config config;
  private final List<MemoryPool> transactionPools = new ArrayList<>();

  Database(GraphDatabaseService service, DatabaseManagementService dbms) {
    this.api = (GraphDatabaseAPI) service;
    this.dbms = dbms;
    DependencyResolver resolver = api.getDependencyResolver();
    tokenHolders = resolver.resolveDependency(TokenHolders.class);
    statistics = resolver.resolveDependency(DatabaseTransactionStats.class);
    transactions = resolver.resolveDependency(KernelTransactions.class);
    readOnly = resolver.resolveDependency(DatabaseReadOnlyChecker.class);
    config = resolver.resolveDependency(Config.class);
    for (GlobalMemoryGroupTracker group :
        resolver.resolveDependency(MemoryPools.class).getPools()) {
      if (group.group() == MemoryGroup.TRANSACTION) {
        transactionPools.add(group);
        group.getDatabasePools().stream()
            .filter(pool -> pool.databaseName().equals(api.databaseName()))
            .forEach(transactionPools::add);
      }
    }
  }

  public String name() {
    return api.databaseName();
  }

  /** Unlike the name, this is not shared with a database that was dropped. */
  public String id() {
    return api.databaseId().databaseId().uuid().toString();
  }

  public DatabaseManagementService dbms() {
    return dbms;
  }

  public boolean isAvailable() {
    return api.isAvailable(0);
  }

  /** Begins a transaction with full access. */
  public Transaction begin() {
    return api.beginTx(TIMEOUT_DAYS, TimeUnit.DAYS);
  }

  public Tokens tokens(List<String> types, List<String> labels, String property) {
    return new Tokens(tokenHolders, types, labels, property);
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
    if (readOnly.isReadOnly()) {
      return false;
    }
    if (api.mode() == HostedOnMode.SINGLE) {
      return true;
    }
    try (Transaction tx = begin()) {
      Kernel.of(tx).dataWrite();
      return true;
    } catch (WriteOperationsNotAllowedException | InvalidTransactionTypeKernelException e) {
      return false;
    }
  }

  /** The memory that a transaction may still take, by its own limit and by the shared pools. */
  public long transactionMemoryLeft(long used) {
    long limit = config.get(GraphDatabaseSettings.memory_transaction_max_size);
    long left = limit > 0 ? limit - used : Long.MAX_VALUE;
    for (MemoryPool pool : transactionPools) {
      left = Math.min(left, pool.free() - POOL_MARGIN);
    }
    return left;
  }

  /** The number of open transactions that have written something. */
  public long writerCount() {
    return statistics.getNumberOfActiveWriteTransactions();
  }

  /**
   * Returns a test for each transaction that is committing now. It turns false when the commit is
   * over, before the transaction's locks are released.
   */
  public List<BooleanSupplier> commitsUnderWay() {
    return transactions.executingTransactions().stream()
        .filter(KernelTransactionHandle::isCommitting)
        .<BooleanSupplier>map(handle -> handle::isCommitting)
        .toList();
  }
}
