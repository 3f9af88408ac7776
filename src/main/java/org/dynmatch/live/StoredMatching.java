package org.dynmatch.live;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.kernel.Kernel;
import org.dynmatch.kernel.RelationshipScan;
import org.dynmatch.kernel.StoreReader;
import org.dynmatch.kernel.Tokens;
import org.dynmatch.matcher.Decomposition;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.mirror.Fact;
import org.dynmatch.mirror.Flag;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** The flags as one transaction sees them. The mirror plays no part, so any state will do. */
public final class StoredMatching {
  /**
   * A node's place in the Gallai-Edmonds decomposition.
   *
   * @param group the component of an optional node, or negative
   */
  public record Explanation(Node node, @Nullable Node mate, Decomposition.Role role, int group) {}

  private final Transaction tx;
  private final Tokens tokens;

  StoredMatching(Transaction tx, Tokens tokens) {
    this.tx = tx;
    this.tokens = tokens;
  }

  /** Streams the flagged relationships. Close the stream. */
  public Stream<Relationship> pairs() {
    return facts().filter(StoredMatching::isPair).map(fact -> Kernel.relationship(tx, fact.id()));
  }

  /** Returns the nodes without a flag that have a relationship in scope to another node. */
  public Stream<Node> unmatched() {
    LongOpenHashSet free = new LongOpenHashSet();
    LongOpenHashSet matched = new LongOpenHashSet();
    try (Stream<Fact> facts = facts()) {
      facts
          .filter(fact -> fact.isEdge() || isPair(fact))
          .forEach(
              fact -> {
                LongOpenHashSet side = isPair(fact) ? matched : free;
                side.add(fact.source());
                side.add(fact.target());
              });
    }
    long[] ids = free.longStream().filter(id -> !matched.contains(id)).sorted().toArray();
    return Arrays.stream(ids).mapToObj(id -> Kernel.node(tx, id));
  }

  public @Nullable Node mate(Node node) {
    long id = Kernel.id(tx, node);
    List<Fact> flags = new ArrayList<>(1);
    try (StoreReader reader = new StoreReader(tx, tokens)) {
      reader.forEachAt(
          id,
          fact -> {
            if (isPair(fact)) {
              flags.add(fact);
            }
          });
    }
    if (flags.isEmpty()) {
      return null;
    }
    Fact pair = flags.get(0);
    return Kernel.node(tx, pair.source() == id ? pair.target() : pair.source());
  }

  public Stream<Explanation> explain() {
    Runnable heartbeat = () -> Kernel.checkOpen(tx);
    GraphSnapshot graph = new GraphSnapshot(tx, tokens, heartbeat);
    Decomposition parts = graph.solve(heartbeat);
    return IntStream.range(0, graph.nodeCount())
        .mapToObj(
            node -> {
              int mate = graph.mate(node);
              return new Explanation(
                  Kernel.node(tx, graph.storeId(node)),
                  mate == Matcher.FREE ? null : Kernel.node(tx, graph.storeId(mate)),
                  parts.role(node),
                  parts.group(node));
            });
  }

  private Stream<Fact> facts() {
    StoreReader reader = new StoreReader(tx, tokens);
    RelationshipScan scan = reader.scan();
    return Stream.iterate(scan.next(), Objects::nonNull, last -> scan.next())
        .onClose(scan::close)
        .onClose(reader::close);
  }

  private static boolean isPair(Fact fact) {
    return fact.flag() == Flag.TRUE && fact.source() != fact.target();
  }
}
