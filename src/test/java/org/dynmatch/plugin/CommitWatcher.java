package org.dynmatch.plugin;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.PropertyEntry;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.internal.event.InternalTransactionEventListener;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * Looks at the store after each commit in which the plugin changed a flag, in the background or in
 * a user's transaction, for a node above its capacity {@code c} for a group or a quota that it
 * raised above its bound, and for a {@code pin} that lost its flag. The commit still holds its
 * locks then. It poses as a listener of Neo4j's own, so that a lone writer's commit still carries
 * its flags.
 */
public final class CommitWatcher
    extends InternalTransactionEventListener.Adapter<CommitWatcher.Open> {
  /** A committing transaction, and the relationships whose flag its user wrote. */
  record Open(ReadableTransactionState state, int flag, Set<Long> byUser) {}

  private final AtomicInteger flagCommits = new AtomicInteger();
  private final AtomicInteger usersFlagCommits = new AtomicInteger();
  private final AtomicInteger raisedSets = new AtomicInteger();
  private final Queue<String> violations = new ConcurrentLinkedQueue<>();
  private final Set<Long> everByUser = ConcurrentHashMap.newKeySet();

  /** How often a commit raised the load of a group or a quota. */
  public int raisedSets() {
    return raisedSets.get();
  }

  public int flagCommits() {
    return flagCommits.get();
  }

  /** How many of those commits were a user's. */
  public int usersFlagCommits() {
    return usersFlagCommits.get();
  }

  public List<String> violations() {
    return new ArrayList<>(violations);
  }

  @Override
  @SuppressWarnings("removal")
  public Open beforeCommit(TransactionData data, KernelTransaction tx, GraphDatabaseService db) {
    Set<Long> byUser = new HashSet<>();
    // The data was copied before any listener ran, so it has the user's own writes alone.
    for (Iterable<PropertyEntry<Relationship>> entries :
        List.of(data.assignedRelationshipProperties(), data.removedRelationshipProperties())) {
      for (PropertyEntry<Relationship> entry : entries) {
        if (!isBackground() && entry.key().equals("MATCHED")) {
          byUser.add(entry.entity().getId());
        }
      }
    }
    everByUser.addAll(byUser);
    return new Open(((TxStateHolder) tx).txState(), tx.tokenRead().propertyKey("MATCHED"), byUser);
  }

  @Override
  public void afterCommit(TransactionData data, Open commit, GraphDatabaseService db) {
    Set<Long> nodes = new HashSet<>();
    Set<Long> unflagged = new HashSet<>();
    Map<Long, Integer> changes = new HashMap<>();
    for (RelationshipState changed : commit.state().modifiedRelationships()) {
      Value flag =
          commit.byUser().contains(changed.getId()) ? null : changed.propertyValue(commit.flag());
      if (flag == null) {
        continue;
      }
      changes.put(changed.getId(), Values.TRUE.equals(flag) ? 1 : -1);
      if (Values.TRUE.equals(flag)) {
        nodes.add(changed.getStartNodeId());
        nodes.add(changed.getEndNodeId());
      } else {
        unflagged.add(changed.getId());
      }
    }
    if (nodes.isEmpty() && unflagged.isEmpty()) {
      return;
    }
    flagCommits.incrementAndGet();
    usersFlagCommits.addAndGet(isBackground() ? 0 : 1);
    try (Transaction tx = db.beginTx()) {
      nodes.forEach(node -> inspectNode(tx, node));
      unflagged.forEach(id -> inspectUnflagged(tx, id));
      inspectSets(tx, changes);
    }
  }

  /** A user can set a flag at a dense node without its lock, so there theirs do not count. */
  @SuppressWarnings("removal")
  private void inspectNode(Transaction tx, long id) {
    Node node = tx.getNodeById(id);
    boolean maybeDense = node.getDegree() >= 50;
    long flags =
        node.getRelationships().stream()
            .filter(CommitWatcher::isFlagged)
            .filter(flag -> !(maybeDense && everByUser.contains(flag.getId())))
            .distinct()
            .count();
    if (flags > ((Number) node.getProperty("c", 1)).longValue()) {
      violate("Node " + id + " is above its capacity.");
    }
  }

  @SuppressWarnings("removal")
  private void inspectUnflagged(Transaction tx, long id) {
    if (tx.getRelationshipById(id).getProperty("pin", false).equals(true)) {
      violate("Pin " + id + " has lost its flag.");
    }
  }

  /**
   * Groups are what {@code IN} leads to, with the capacity {@code gc}. A node may have one partner
   * of each {@code q}.
   */
  @SuppressWarnings("removal")
  private void inspectSets(Transaction tx, Map<Long, Integer> changes) {
    Map<List<Object>, Integer> raised = new HashMap<>();
    changes.forEach(
        (id, change) -> {
          Relationship flag = tx.getRelationshipById(id);
          for (Node end : flag.getNodes()) {
            Object kind = flag.getOtherNode(end).getProperty("q", null);
            if (kind != null) {
              raised.merge(List.of(end, kind), change, Integer::sum);
            }
            for (List<Node> above = along(end, Direction.OUTGOING);
                above.size() == 1;
                above = along(above.get(0), Direction.OUTGOING)) {
              raised.merge(List.of(above.get(0)), change, Integer::sum);
            }
          }
        });
    raised.values().removeIf(change -> change <= 0);
    raisedSets.addAndGet(raised.size());
    for (List<Object> set : raised.keySet()) {
      Node node = (Node) set.get(0);
      if (set.size() == 1
          ? loadBelow(node) > (Long) node.getProperty("gc")
          : partners(node)
                  .filter(partner -> set.get(1).equals(partner.getProperty("q", null)))
                  .count()
              > 1) {
        violate(set + " is above its bound.");
      }
    }
  }

  /** A member of two groups counts in neither. */
  private static long loadBelow(Node group) {
    return along(group, Direction.INCOMING).stream()
        .filter(member -> along(member, Direction.OUTGOING).size() == 1)
        .mapToLong(member -> partners(member).count() + loadBelow(member))
        .sum();
  }

  private static List<Node> along(Node node, Direction direction) {
    return node.getRelationships(direction, RelationshipType.withName("IN")).stream()
        .map(link -> link.getOtherNode(node))
        .distinct()
        .toList();
  }

  private static Stream<Node> partners(Node node) {
    return node.getRelationships().stream().toList().stream()
        .filter(CommitWatcher::isFlagged)
        .map(flag -> flag.getOtherNode(node))
        .distinct();
  }

  /** It is printed too, for a server that may be killed at any moment. */
  private void violate(String what) {
    violations.add(what);
    System.out.println("VIOLATION: " + what);
  }

  private static boolean isBackground() {
    return Thread.currentThread().getName().startsWith("dynmatch-");
  }

  private static boolean isFlagged(Relationship relationship) {
    try {
      return relationship.getProperty("MATCHED", false).equals(true);
    } catch (NotFoundException deletedMeanwhile) {
      return false;
    }
  }
}
