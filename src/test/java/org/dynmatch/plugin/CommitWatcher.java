package org.dynmatch.plugin;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.PropertyEntry;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;

/** Looks into each background commit for a node that it would leave with two flags. */
final class CommitWatcher extends TransactionEventListenerAdapter<Object> {
  private final AtomicInteger flagCommits = new AtomicInteger();
  private final Queue<String> violations = new ConcurrentLinkedQueue<>();

  int flagCommits() {
    return flagCommits.get();
  }

  List<String> violations() {
    return new ArrayList<>(violations);
  }

  @Override
  public Object beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService db) {
    if (Thread.currentThread().getName().startsWith("dynmatch-")) {
      flagCommits.incrementAndGet();
      for (PropertyEntry<Relationship> entry : data.assignedRelationshipProperties()) {
        for (Node node : entry.entity().getNodes()) {
          if (node.getRelationships().stream().filter(CommitWatcher::isFlagged).distinct().count()
              > 1) {
            violations.add(node.getElementId());
          }
        }
      }
    }
    return null;
  }

  private static boolean isFlagged(Relationship relationship) {
    try {
      return relationship.getProperty("MATCHED", false).equals(true);
    } catch (NotFoundException deletedMeanwhile) {
      return false;
    }
  }
}
