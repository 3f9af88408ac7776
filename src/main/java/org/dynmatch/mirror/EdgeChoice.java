package org.dynmatch.mirror;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.mirror.tables.MateTable;
import org.dynmatch.mirror.tables.RelationshipTable;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.solver.engine.Setup;
import org.dynmatch.solver.engine.objective.Terms;
import org.dynmatch.solver.graph.NodePair;

/**
 * Chooses the relationship that stands for each edge, and gives the edge its weight. That is the
 * best of the parallel ones, except that a pair keeps its flagged relationship until another is
 * better by more than the switching cost.
 */
final class EdgeChoice {
  private record Edge(int u, int v, double weight) {}

  private final StoreImage image;
  private final RelationshipTable table;
  private final ParallelWeights parallels;
  private final MatcherGraph graph;
  private final MatcherInternals matcher;

  /** It stays valid across a switch of algorithms, which keeps objective and switching cost. */
  private final Setup setup;

  private final boolean weighted;
  private final Terms terms;

  /** Pairs of nodes with parallel relationships, where the choice may have changed. */
  private LongOpenHashSet inDoubt = new LongOpenHashSet();

  /** Edges that stay out of the matcher for one settling, which is how their pairs are broken. */
  private final List<Edge> takenOut = new ArrayList<>();

  /** The pairs that were taken out in this settling. If one is made again, a minimum needs it. */
  private LongOpenHashSet takenOutBefore = new LongOpenHashSet();

  EdgeChoice(StoreImage image, MatcherGraph graph, MatcherInternals matcher) {
    this.image = image;
    this.table = image.table;
    this.parallels = image.parallels;
    this.graph = graph;
    this.matcher = matcher;
    weighted = image.rules.hasWeights();
    setup = MatcherInternals.setupOf(matcher.algorithm());
    terms = setup.terms();
  }

  /** The relationship that should carry the flag, if these two nodes are a pair. */
  long relationship(int u, int v) {
    long flagged = image.flags.pairs.relationship(u, v);
    if (!parallels.areAt(u, v)) {
      return flagged != MateTable.NONE ? flagged : table.any(u, v);
    }
    long best = parallels.best(u, v, setup.objective().sign());
    boolean stays =
        flagged != MateTable.NONE
            && matcher.isMatched(u, v)
            && !setup.beats(parallels.get(u, v, best), parallels.get(u, v, flagged));
    return stays ? flagged : best;
  }

  /** The weight of a relationship that is in the table. */
  double weight(int u, int v, long id) {
    return parallels.has(u, v, id) ? parallels.get(u, v, id) : graph.weight(u, v);
  }

  /** A relationship is in the table, newly or with what may be a new weight. */
  void present(int u, int v, StoredRelationship state, boolean isNew) {
    if (!weighted && !isNew) {
      return;
    }
    long other = table.other(u, v, state.id());
    if (other == RelationshipTable.NONE) {
      if (isNew) {
        graph.add(u, v, state.weight());
      } else {
        graph.put(u, v, state.weight());
        if (isWorthless(u, v, state.weight())) {
          inDoubt.add(NodePair.of(u, v));
        }
      }
    } else if (weighted) {
      if (!parallels.has(u, v, other)) {
        parallels.put(u, v, other, graph.weight(u, v));
      }
      parallels.put(u, v, state.id(), state.weight());
      inDoubt.add(NodePair.of(u, v));
    }
  }

  /** A relationship has left the table. */
  void gone(int u, int v, long id) {
    long left = table.any(u, v);
    if (left == RelationshipTable.NONE) {
      graph.remove(u, v);
    } else if (weighted) {
      parallels.remove(u, v, id);
      if (table.other(u, v, left) == RelationshipTable.NONE) {
        graph.put(u, v, parallels.remove(u, v, left));
      }
      inDoubt.add(NodePair.of(u, v));
    }
  }

  /** The matcher has made or broken this pair. */
  void reconsider(int u, int v) {
    if (parallels.areAt(u, v)) {
      inDoubt.add(NodePair.of(u, v));
    }
  }

  void beginSettling() {
    if (!takenOutBefore.isEmpty()) {
      takenOutBefore = new LongOpenHashSet();
    }
  }

  boolean isCurrent() {
    return inDoubt.isEmpty() && takenOut.isEmpty();
  }

  /** Reweighs the edges whose choice may have changed, and names each as a {@link NodePair}. */
  void chooseAgain(LongConsumer changed) {
    if (isCurrent()) {
      return;
    }
    takenOut.forEach(edge -> graph.add(edge.u(), edge.v(), edge.weight()));
    LongOpenHashSet pairs = inDoubt;
    forgetDoubts();
    pairs.forEach(
        (long pair) -> {
          int u = NodePair.low(pair);
          int v = NodePair.high(pair);
          if (parallels.areAt(u, v)) {
            graph.put(u, v, parallels.get(u, v, relationship(u, v)));
          }
          if (wouldFlagForNothing(u, v) && takenOutBefore.add(pair)) {
            takenOut.add(new Edge(u, v, graph.weight(u, v)));
            graph.remove(u, v);
          }
          changed.accept(pair);
        });
  }

  private boolean isWorthless(int u, int v, double weight) {
    return !terms.objective().putsPairsFirst()
        && terms.objective().sign() * weight + unmatchedCost(u) + unmatchedCost(v) <= 0;
  }

  double unmatchedCost(int node) {
    double own = image.bounds.unmatchedCost(node);
    return Double.isNaN(own) ? terms.unmatchedCost() : own;
  }

  /** Unless pairs come first, a pair that is worth 0 or less may keep a flag, but not get one. */
  private boolean wouldFlagForNothing(int u, int v) {
    return !terms.objective().putsPairsFirst()
        && matcher.isMatched(u, v)
        && isWorthless(u, v, graph.weight(u, v))
        && relationship(u, v) != image.flags.pairs.relationship(u, v);
  }

  void forgetDoubts() {
    if (!isCurrent()) {
      inDoubt = new LongOpenHashSet();
      takenOut.clear();
    }
  }
}
