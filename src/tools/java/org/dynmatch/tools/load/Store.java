package org.dynmatch.tools.load;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.dynmatch.tools.embedded.Database;
import org.dynmatch.tools.embedded.Links;
import org.dynmatch.tools.embedded.StartCall;
import org.dynmatch.tools.load.Workload.Kind;
import org.dynmatch.tools.support.ToolException;
import org.neo4j.graphdb.TransientFailureException;

/** A database that holds a window of a {@link Graph}, and the clients that write to it. */
final class Store implements AutoCloseable {
  /** A transaction, ready to run. */
  record Write(String query, Map<String, Object> parameters) {}

  private static final int BULK = 5_000;
  private static final int MOST_ATTEMPTS = 100;
  private static final String CREATE_OUTSIDE = Links.EACH + "CREATE (a)-[:OTHER]->(b)";
  private static final String SET_PROPERTIES =
      "UNWIND $keys AS key MATCH (n:Node {key: key}) SET n += $properties";

  private final Graph graph;
  private final Database database;
  private final ExecutorService clients = Executors.newCachedThreadPool();
  private long low;
  private long high;
  private long outside;
  private long edited;
  private boolean matching;

  Store(Graph graph) throws IOException, InterruptedException {
    this.graph = graph;
    this.database = graph.open(graph.size());
    this.high = graph.size();
  }

  Database database() {
    return database;
  }

  Graph graph() {
    return graph;
  }

  /** Starts a matching, and returns the row of the call once its flags are stored. */
  @CanIgnoreReturnValue
  Map<String, Object> start(StartCall call) {
    matching = true;
    return call.run(database);
  }

  /** Ends the matching, and removes its flags. */
  void stop() {
    database.stopMatching();
    matching = false;
  }

  /** The most transactions for which there are both edges to create and edges to delete. */
  int room(Workload workload) {
    int edges = Math.min(graph.capacity() - graph.size(), graph.size());
    return Math.max(1, edges / workload.batch() / workload.unit()) * workload.unit();
  }

  /** Prepares transactions, which must then all be run. First makes room for them if need be. */
  List<Write> prepare(Workload workload, int transactions) {
    boolean full = high - low + (long) transactions * workload.batch() > graph.capacity();
    if (workload.kind().isInScope() && full) {
      trim();
    }
    List<Write> writes = new ArrayList<>();
    for (int i = 0; i < transactions; i++) {
      writes.add(next(workload.kind(), workload.batch(), i % 2 == 1));
    }
    return writes;
  }

  /**
   * Runs transactions, and returns the nanoseconds until they are committed and all flags stored.
   *
   * @param commitNanos hears the time of each transaction, on the thread of its client
   */
  @CanIgnoreReturnValue
  long run(List<Write> writes, int clientCount, LongConsumer commitNanos)
      throws InterruptedException {
    AtomicInteger taken = new AtomicInteger();
    Callable<Boolean> client =
        () -> {
          for (int i; (i = taken.getAndIncrement()) < writes.size(); ) {
            long start = System.nanoTime();
            commit(writes.get(i));
            commitNanos.accept(System.nanoTime() - start);
          }
          return true;
        };
    long start = System.nanoTime();
    try {
      for (Future<Boolean> done : clients.invokeAll(Collections.nCopies(clientCount, client))) {
        done.get();
      }
    } catch (ExecutionException e) {
      throw new ToolException("A write failed: %s", ToolException.describe(e));
    }
    awaitFlags();
    return System.nanoTime() - start;
  }

  /** Takes the graph back to its usual size, with nothing outside the scope. */
  void trim() {
    moveTo(high - graph.size(), high);
    if (outside > 0) {
      database.run("MATCH ()-[r:OTHER]->() CALL (r) { DELETE r } IN TRANSACTIONS");
      outside = 0;
    }
  }

  /** Writes, in bulk, what makes this graph the same as that of a store that is ahead. */
  void catchUpWith(Store other) {
    moveTo(other.low, other.high);
    edited = other.edited;
  }

  @Override
  public void close() {
    clients.shutdownNow();
    database.close();
  }

  private void moveTo(long newLow, long newHigh) {
    while (low < Math.min(newLow, high)) {
      commit(next(Kind.CHURN, (int) Math.min(BULK, Math.min(newLow, high) - low), true));
    }
    low = newLow;
    high = Math.max(high, newLow);
    while (high < newHigh) {
      commit(next(Kind.INSERTS, (int) Math.min(BULK, newHigh - high), false));
    }
    awaitFlags();
  }

  private Write next(Kind kind, int batch, boolean odd) {
    if (kind == Kind.PROPERTIES) {
      edited += batch;
      List<Long> keys =
          LongStream.range(edited - batch, edited).map(i -> i % graph.nodes()).boxed().toList();
      Map<String, Object> properties =
          IntStream.range(0, 10)
              .boxed()
              .collect(Collectors.toMap(i -> "p" + i, i -> i % 2 == 0 ? edited : "text " + edited));
      return new Write(SET_PROPERTIES, Map.of("keys", keys, "properties", properties));
    }
    if (kind == Kind.OUTSIDE) {
      outside += batch;
      return new Write(CREATE_OUTSIDE, Links.parameters(graph.edges(outside - batch, batch)));
    }
    if (kind == Kind.CHURN && odd) {
      low += batch;
      return new Write(Links.DELETE, Links.parameters(graph.edges(low - batch, batch)));
    }
    high += batch;
    return new Write(Links.CREATE, Links.parameters(graph.edges(high - batch, batch)));
  }

  /** Retries after a deadlock, as Neo4j's drivers do. The lost time counts. */
  private void commit(Write write) {
    for (int attempt = 1; ; attempt++) {
      try {
        database.service().executeTransactionally(write.query(), write.parameters());
        return;
      } catch (RuntimeException e) {
        if (attempt == MOST_ATTEMPTS
            || ExceptionUtils.indexOfType(e, TransientFailureException.class) < 0) {
          throw e;
        }
      }
    }
  }

  private void awaitFlags() {
    if (matching) {
      database.await();
    }
  }
}
