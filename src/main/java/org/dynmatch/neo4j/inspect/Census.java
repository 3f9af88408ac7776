package org.dynmatch.neo4j.inspect;

import org.dynmatch.mirror.tables.IdSet;
import org.dynmatch.model.Defects;
import org.dynmatch.model.Flag;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.Summary;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.memory.ReaderMemory;
import org.dynmatch.problem.GroupTree;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.ExactSum;
import org.neo4j.graphdb.Transaction;

/** Counts what is stored in a scope without a mirror, for a matching that is not running. */
public final class Census {
  private static final int BEAT = 4096;

  private final IdSet nodes = new IdSet();
  private long scanned;
  private long relationships;
  private long pairs;
  private final ExactSum totalWeight = new ExactSum();
  private final StoreReader reader;
  private final GroupTree groups = new GroupTree();

  // How many there are of each, and the id of the last.
  private long skipped;
  private long lastSkipped;
  private final IdSet skippedNodes = new IdSet();
  private long lastSkippedNode;
  private long waitingPins;
  private long lastWaitingPin;
  private long lastOdd = -1;

  private Census(StoreReader reader) {
    this.reader = reader;
  }

  public static Summary take(Database database, ScopeTokens tokens, Deadline deadline) {
    try (Transaction tx = database.begin();
        ReaderMemory memory = new ReaderMemory(database, tx);
        StoreReader reader = new StoreReader(tx, tokens.get())) {
      Census census = new Census(reader);
      reader.forEach(
          state -> {
            if (census.scanned++ % BEAT == 0) {
              deadline.check();
              memory.resize(census.nodes.memoryBytesWith(2 * BEAT));
            }
            census.count(state);
          });
      return census.summary();
    }
  }

  private Summary summary() {
    for (int group = 0; group < groups.size(); group++) {
      countSkipped(groups.get(group).id(), groups.get(group).skipped());
    }
    long example =
        skipped > 0 ? lastSkipped : skippedNodes.size() > 0 ? lastSkippedNode : lastWaitingPin;
    return Summary.ofCounts(
        nodes.size(),
        relationships,
        pairs,
        reader.tokens().rules().hasWeights() ? totalWeight.value() : null,
        new Defects(skipped, skippedNodes.size(), waitingPins, example, lastOdd));
  }

  private void count(StoredRelationship state) {
    relationships += state.inScope() ? 1 : 0;
    lastOdd = state.odd() ? state.id() : lastOdd;
    if (state.isSkipped()) {
      skipped++;
      lastSkipped = state.id();
    }
    if (!state.isEdge()) {
      return;
    }
    if (state.flag() == Flag.TRUE) {
      pairs++;
      totalWeight.add(state.weight());
    } else if (state.isPinned()) {
      waitingPins++;
      lastWaitingPin = state.id();
    }
    countNode(state.source());
    countNode(state.target());
  }

  private void countNode(long id) {
    if (nodes.add(id)) {
      StoredNode node = reader.readNode(id);
      groups.add(node.group(), reader::readGroup);
      countSkipped(id, node.skipped());
    }
  }

  private void countSkipped(long id, boolean isSkipped) {
    if (isSkipped && skippedNodes.add(id)) {
      lastSkippedNode = id;
    }
  }
}
