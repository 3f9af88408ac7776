package org.dynmatch.neo4j.inspect;

import static org.dynmatch.matcher.Matcher.FREE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.Consumer;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Digest;
import org.dynmatch.model.Flag;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.kernel.Tokens;
import org.dynmatch.neo4j.memory.Estimate;
import org.dynmatch.neo4j.memory.ReaderMemory;
import org.dynmatch.problem.Problem;
import org.dynmatch.solver.Deadline;
import org.neo4j.graphdb.Transaction;

/**
 * Fills a {@link Problem} from the store: each relationship that may be matched is an edge, and
 * each flag a present pair.
 */
final class GraphSnapshot {
  /** The mate of a node that has more than one. */
  static final int SEVERAL = -2;

  private static final int BEAT = 1024;

  final Problem problem = new Problem();
  private final Rules rules;

  private Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
  private final LongArrayList storeIds = new LongArrayList();
  private final IntArrayList mates = new IntArrayList();

  private long scanned;
  private long reserved;
  private boolean valid = true;
  private boolean tidy = true;
  private long flagCount;
  private long relationshipDigest;
  private long pairDigest;

  GraphSnapshot(
      Transaction tx,
      Definition definition,
      Tokens tokens,
      ReaderMemory memory,
      Deadline deadline) {
    this(tx, definition, tokens, memory, deadline, state -> {});
  }

  /** Also shows the relationship of each edge, in their order. */
  GraphSnapshot(
      Transaction tx,
      Definition definition,
      Tokens tokens,
      ReaderMemory memory,
      Deadline deadline,
      Consumer<StoredRelationship> onEdge) {
    rules = definition.rules();
    try (StoreReader reader = new StoreReader(tx, tokens)) {
      FlagTally tally = new FlagTally(rules, reader);
      reader.forEach(
          state -> {
            if (scanned++ % BEAT == 0) {
              deadline.check();
              reserved =
                  Estimate.ofSnapshot(
                          problem.nodeCount() + 2L * BEAT,
                          problem.edgeCount() + (long) BEAT,
                          definition)
                      + tally.memoryBytes();
              memory.resize(reserved);
            }
            valid &= state.flag() != Flag.TRUE || (state.isEdge() && tally.fits(state));
            add(state);
            if (state.isEdge()) {
              onEdge.accept(state);
            }
          });
      for (int node = 0; rules.readsNodes() && node < problem.nodeCount(); node++) {
        if (node % BEAT == 0) {
          deadline.check();
        }
        StoredNode state = reader.readNode(storeId(node));
        problem.setNode(node, state);
        problem.groups().add(state.group(), reader::readGroup);
      }
    }
    numbers = new Long2IntOpenHashMap();
    valid &= !rules.loads().limitSets() || problem.areSetsWithinBounds();
    problem.beforeHelpers(
        helpers -> memory.resize(reserved + Estimate.ofGadget(helpers, problem.edgeCount())));
  }

  /** Reserves for solving the problem with the definition's own algorithm. */
  void reserveForSolve(Definition definition, ReaderMemory memory) {
    reserved =
        Math.max(
            reserved,
            Estimate.ofSolvedSnapshot(problem.nodeCount(), problem.edgeCount(), definition));
    memory.resize(reserved);
  }

  long storeId(int node) {
    return storeIds.getLong(node);
  }

  /** The other end of a flag at this node, {@code FREE}, or {@link #SEVERAL}. */
  int mate(int node) {
    return mates.getInt(node);
  }

  long flagCount() {
    return flagCount;
  }

  boolean isValid() {
    return valid;
  }

  /** Whether the store holds exactly the relationships and the pairs with these digests. */
  boolean hasDigests(long relationships, long pairs) {
    return valid && tidy && relationshipDigest == relationships && pairDigest == pairs;
  }

  /** The heap that it holds, with a decomposition of its problem. */
  long solvedBytes() {
    return problem.memoryBytes() + 24L * problem.nodeCount();
  }

  private void add(StoredRelationship state) {
    flagCount += state.flag() == Flag.TRUE ? 1 : 0;
    tidy &= state.flag() != Flag.FALSE;
    if (state.inScope()) {
      relationshipDigest += Digest.ofRelationship(state.id(), state.source(), state.target());
    }
    if (!state.isEdge()) {
      return;
    }
    int u = number(state.source());
    int v = number(state.target());
    problem.addEdge(u, v, state.weight(), state.isPinned(), state.flag() == Flag.TRUE);
    if (state.flag() == Flag.TRUE) {

      addMate(u, v);
      addMate(v, u);
      pairDigest += Digest.ofPair(state.source(), state.target());
    }
  }

  /**
   * Where a node can have only one partner, a second flag is a user's mistake, so either will do.
   */
  private void addMate(int node, int mate) {
    boolean several = mate(node) != FREE && mate(node) != mate && rules.variesRoom();
    mates.set(node, several ? SEVERAL : mate);
  }

  private int number(long storeId) {
    int node = numbers.getOrDefault(storeId, -1);
    if (node < 0) {
      node = problem.addNode(Rules.clamp(rules.defaultCapacity()));
      numbers.put(storeId, node);
      storeIds.add(storeId);
      mates.add(FREE);
    }
    return node;
  }
}
