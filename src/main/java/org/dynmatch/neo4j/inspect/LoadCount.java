package org.dynmatch.neo4j.inspect;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.model.Scope;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.memory.ReaderMemory;
import org.dynmatch.problem.GroupTree;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.graph.NodePair;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** Counts partners and candidates for {@code loads}, at each node and below each group. */
public final class LoadCount {
  /**
   * One row.
   *
   * @param capacity null for a group without one
   * @param candidates null for a group
   */
  public record Load(
      Node node,
      boolean isGroup,
      long load,
      long pinned,
      long minimum,
      @Nullable Long capacity,
      @Nullable Long candidates) {}

  private static final int BEAT = 1024;

  /** Generous figures, with room for each table to double. */
  private static final long NODE_BYTES = 240;

  private static final long RELATIONSHIP_BYTES = 24;

  private final Transaction tx;
  private final StoreReader reader;
  private final ReaderMemory memory;
  private final Scope scope;
  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
  private final List<StoredNode> nodes = new ArrayList<>();
  private final GroupTree groups = new GroupTree();

  /** The {@link NodePair} of each relationship that is in scope, flagged, or flagged and pinned. */
  private final LongArrayList candidates = new LongArrayList();

  private final LongArrayList pairs = new LongArrayList();
  private final LongArrayList pins = new LongArrayList();
  private final List<StoredRelationship> flags = new ArrayList<>();
  private long steps;

  LoadCount(Transaction tx, StoreReader reader, ReaderMemory memory, Scope scope) {
    this.tx = tx;
    this.reader = reader;
    this.memory = memory;
    this.scope = scope;
  }

  /**
   * Reads all that it needs before it returns. Nodes that get a row are numbered first, and so are
   * their groups.
   */
  Stream<Load> run() {
    boolean byLabel = !scope.labels().equals(Scope.ALL);
    for (String label : byLabel ? scope.labels() : List.<String>of()) {
      try (Stream<Node> found = tx.findNodes(Label.label(label)).stream()) {
        found.forEach(node -> number(Kernel.id(tx, node)));
      }
    }
    int labelled = nodes.size();
    int theirGroups = groups.size();
    reader.forEach(
        state -> {
          beat();
          if (!byLabel || state.isEdge()) {
            long pair = NodePair.of(number(state.source()), number(state.target()));
            if (state.isEdge()) {
              candidates.add(pair);
            }
          }
          if (state.isStoredPair()) {
            flags.add(state);
          }
        });
    // A flag that moved during the scan may have been seen in both places.
    flags.stream()
        .map(flag -> reader.read(flag.id(), flag.source(), flag.target()))
        .filter(StoredRelationship::isStoredPair)
        .forEach(
            flag -> {
              long pair = NodePair.of(number(flag.source()), number(flag.target()));
              pairs.add(pair);
              if (flag.isAccepted()) {
                pins.add(pair);
              }
            });
    return rows(byLabel ? labelled : nodes.size(), byLabel ? theirGroups : groups.size());
  }

  private Stream<Load> rows(int nodeRows, int groupRows) {
    int[] possible = partners(candidates);
    int[] load = partners(pairs);
    int[] pinned = partners(pins);
    long[] groupLoad = new long[groups.size()];
    long[] groupPinned = new long[groups.size()];
    BitSet closed = new BitSet();
    IntStream.range(0, nodes.size())
        .forEach(
            node ->
                groups.forEachFrom(
                    nodes.get(node).group(),
                    group -> {
                      groupLoad[group] += load[node];
                      groupPinned[group] += pinned[node];
                      if (groups.get(group).skipped()) {
                        closed.set(node);
                      }
                    }));
    return Stream.concat(
        IntStream.range(0, nodeRows)
            .mapToObj(
                node -> {
                  StoredNode state = nodes.get(node);
                  return new Load(
                      Kernel.node(tx, state.id()),
                      false,
                      load[node],
                      pinned[node],
                      state.minimum(),
                      closed.get(node) ? 0L : state.capacity(),
                      (long) possible[node]);
                }),
        IntStream.range(0, groupRows)
            .mapToObj(
                group -> {
                  StoredGroup state = groups.get(group);
                  return new Load(
                      Kernel.node(tx, state.id()),
                      true,
                      groupLoad[group],
                      groupPinned[group],
                      state.minimum(),
                      state.capacity() == Bounds.UNBOUNDED ? null : Long.valueOf(state.capacity()),
                      null);
                }));
  }

  /** The number of different other ends at each node. */
  private int[] partners(LongArrayList joined) {
    int[] counts = new int[nodes.size()];
    long[] sorted = joined.elements();
    Arrays.sort(sorted, 0, joined.size());
    for (int i = 0; i < joined.size(); i++) {
      if (i == 0 || sorted[i] != sorted[i - 1]) {
        counts[NodePair.low(sorted[i])]++;
        counts[NodePair.high(sorted[i])]++;
      }
    }
    return counts;
  }

  @CanIgnoreReturnValue
  private int number(long id) {
    int node = numbers.getOrDefault(id, -1);
    if (node < 0) {
      beat();
      node = nodes.size();
      numbers.put(id, node);
      nodes.add(reader.readNode(id));
      groups.add(nodes.get(node).group(), reader::readGroup);
    }
    return node;
  }

  private void beat() {
    if (steps++ % BEAT == 0) {
      Kernel.checkOpen(tx);
      memory.resize(
          NODE_BYTES * ((long) nodes.size() + groups.size() + flags.size() / 2 + BEAT)
              + RELATIONSHIP_BYTES * candidates.size());
    }
  }
}
