package org.dynmatch.neo4j.inspect;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.matcher.Decomposition;
import org.dynmatch.mirror.tables.IdSet;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.kernel.Tokens;
import org.dynmatch.neo4j.memory.ReaderMemory;
import org.dynmatch.neo4j.writeback.CommitTracker;
import org.dynmatch.settings.Text;
import org.dynmatch.solver.Deadline;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * The flags as one transaction sees them. The mirror plays no part, so this works while the
 * matching is loading, paused or failed. Each call reads all that it needs before it gives its
 * first row, as the calling query may commit between rows, and so move flags. Close the streams.
 */
public final class StoredMatching {
  /**
   * A flagged relationship.
   *
   * @param weight null without weights, and for a relationship that has left the scope
   */
  public record Pair(
      Node source,
      Relationship relationship,
      Node target,
      @Nullable Double weight,
      boolean pinned) {}

  /**
   * A node's place in the Gallai-Edmonds decomposition.
   *
   * @param group the component of an optional node, or null
   */
  public record Explanation(Node node, @Nullable Node mate, String role, @Nullable Long group) {}

  private static final int BEAT = 256;

  private final Database database;
  private final Definition definition;
  private final CommitTracker commits;
  private final Tokens tokens;
  private final Transaction tx;

  public StoredMatching(
      Database database,
      Definition definition,
      CommitTracker commits,
      Tokens tokens,
      Transaction tx) {
    this.database = database;
    this.definition = definition;
    this.commits = commits;
    this.tokens = tokens;
    this.tx = tx;
  }

  public Stream<Pair> pairs() {
    ReaderMemory memory = new ReaderMemory(database, tx);
    return memory.holdFor(() -> conclusively(() -> readPairs(memory)).stream().map(this::pairOf));
  }

  /** Returns the nodes without a flag that have a relationship in scope to another node. */
  public Stream<Node> unmatched() {
    ReaderMemory memory = new ReaderMemory(database, tx);
    return memory.holdFor(() -> conclusively(() -> unmatched(memory)));
  }

  /** Throws at a node with a capacity above 1 and several partners. */
  public @Nullable Node mate(Node node) {
    long id = Kernel.id(tx, node);
    try (StoreReader reader = new StoreReader(tx, tokens)) {
      long[] mates = reader.mates(id, reader.readNode(id).capacity() > 1 ? 2 : 1);
      if (mates.length > 1) {
        throw new DynmatchException(
            "The node %s has several partners. Use dynmatch.mates, which returns them as a list.",
            Text.of(node.getElementId()));
      }
      return mates.length == 0 ? null : Kernel.node(tx, mates[0]);
    }
  }

  public List<Node> mates(Node node) {
    try (StoreReader reader = new StoreReader(tx, tokens)) {
      return Arrays.stream(reader.mates(Kernel.id(tx, node), Integer.MAX_VALUE))
          .mapToObj(id -> Kernel.node(tx, id))
          .toList();
    }
  }

  public Stream<LoadCount.Load> loads() {
    ReaderMemory memory = new ReaderMemory(database, tx);
    return memory.holdFor(
        () ->
            conclusively(
                () -> {
                  try (StoreReader reader = new StoreReader(tx, tokens)) {
                    return new LoadCount(tx, reader, memory, definition.scope()).run();
                  }
                }));
  }

  public Stream<Explanation> explain() {
    if (definition.rules().loads().limitSets()) {
      throw new DynmatchException(
          "dynmatch.explain takes no groups or quotas. Ask dynmatch.whatIf why a relationship is no pair, and dynmatch.loads which nodes and groups are full.");
    }
    ReaderMemory memory = new ReaderMemory(database, tx);
    return memory.holdFor(() -> explain(memory));
  }

  /**
   * A server that does not take the writes cannot tell what a commit changed, so it reads again
   * after any.
   */
  private <T> T conclusively(Supplier<T> scan) {
    for (int attempt = 0; attempt < Audit.ATTEMPTS; attempt++) {
      Kernel.checkOpen(tx);
      LockSupport.parkNanos(attempt * Audit.BACK_OFF);
      BooleanSupplier heardAll = commits.heardAllFromNow();
      T result = scan.get();
      if (heardAll.getAsBoolean()) {
        return result;
      }
    }
    throw new DynmatchException(
        "The read is not conclusive: commits that this server cannot follow overlapped each of %d attempts. Call it on the server that takes the writes, or try again.",
        Audit.ATTEMPTS);
  }

  /**
   * If a flag moved while the scan ran, it may have been seen in both places. A second look drops
   * the old one.
   */
  private FlagBuffer readPairs(ReaderMemory memory) {
    BooleanSupplier quiet = commits.quietFromNow();
    FlagBuffer pairs = new FlagBuffer(memory);
    try (StoreReader reader = new StoreReader(tx, tokens)) {
      reader.forEach(
          state -> {
            if (state.isStoredPair()) {
              pairs.add(state);
            }
          });
      if (!quiet.getAsBoolean()) {
        pairs.retainIf(pair -> reader.read(pair.id(), pair.source(), pair.target()).isStoredPair());
      }
    }
    return pairs;
  }

  private Pair pairOf(StoredRelationship state) {
    return new Pair(
        Kernel.node(tx, state.source()),
        Kernel.relationship(tx, state.id()),
        Kernel.node(tx, state.target()),
        tokens.rules().hasWeights() && state.inScope() ? state.weight() : null,
        state.isAccepted());
  }

  private Stream<Node> unmatched(ReaderMemory memory) {
    IdSet free = new IdSet();
    IdSet matched = new IdSet();
    long[] scanned = {0};
    try (StoreReader reader = new StoreReader(tx, tokens)) {
      reader.forEach(
          state -> {
            if (scanned[0]++ % BEAT == 0) {
              memory.resize(free.memoryBytesWith(2 * BEAT) + matched.memoryBytesWith(0));
            }
            if (state.isEdge() || state.isStoredPair()) {
              IdSet side = state.isStoredPair() ? matched : free;
              side.add(state.source());
              side.add(state.target());
            }
          });
    }
    return free.stream().filter(id -> !matched.contains(id)).mapToObj(id -> Kernel.node(tx, id));
  }

  private Stream<Explanation> explain(ReaderMemory memory) {
    Deadline deadline = database.deadlineOf(tx);

    GraphSnapshot graph =
        conclusively(
            () ->
                new GraphSnapshot(
                    tx, definition, ScopeTokens.of(database, definition), memory, deadline));
    Decomposition roles = graph.problem.decompose(deadline);
    memory.resize(graph.solvedBytes());
    return IntStream.range(0, graph.problem.nodeCount())
        .mapToObj(
            node ->
                new Explanation(
                    Kernel.node(tx, graph.storeId(node)),
                    graph.mate(node) < 0 ? null : Kernel.node(tx, graph.storeId(graph.mate(node))),
                    roles.role(node).name().toLowerCase(Locale.ROOT),
                    roles.group(node) < 0 ? null : Long.valueOf(roles.group(node))));
  }
}
