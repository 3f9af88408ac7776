package org.dynmatch.mirror;

import static org.dynmatch.matcher.Matcher.FREE;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.ArrayList;
import org.dynmatch.mirror.tables.MateTable;
import org.dynmatch.model.Flag;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.solver.graph.NodePair;
import org.dynmatch.solver.graph.SparseAdjacency;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the flag changes that belong together, by following an alternating trail through the
 * difference between stored and wanted pairs.
 *
 * <p>A trail never ends in an addition at a node that still has a flag to lose. So at each node,
 * either every addition comes with a removal, or all that remains is wanted. A node that was within
 * its capacity therefore stays so. With capacities of 1, trails are alternating paths and cycles.
 */
final class TrailTracer {
  private final StoreImage image;
  private final MateTable stored;
  private final Target wanted;

  /** The pairs of nodes of the last trail. */
  private final LongArrayList removals = new LongArrayList();

  private final LongArrayList additions = new LongArrayList();
  private LongOpenHashSet taken = new LongOpenHashSet();

  /**
   * A removal that has to come first, as it is at a node of the trail that is above its capacity.
   */
  private long excess;

  /** Null where nodes have so few partners that looking through them is quicker. */
  private final @Nullable Imbalance imbalance;

  /** Null without groups and quotas. */
  final @Nullable SetBalance sets;

  TrailTracer(StoreImage image, Target wanted, @Nullable Imbalance imbalance) {
    this.imbalance = imbalance;
    sets =
        imbalance != null && image.rules.loads().limitSets()
            ? new SetBalance(image, wanted, imbalance)
            : null;
    this.image = image;
    this.stored = image.flags.pairs;
    this.wanted = wanted;
  }

  /** Whether a flag between two nodes has to come, go, or move to a parallel relationship. */
  boolean differs(long pair) {
    int u = NodePair.low(pair);
    int v = NodePair.high(pair);
    long flagged = stored.relationship(u, v);
    return wanted.isPair(u, v)
        ? flagged == MateTable.NONE || flagged != wanted.relationship(u, v)
        : flagged != MateTable.NONE;
  }

  /**
   * Follows the trail in both directions from a pair that differs. Returns true, or else false if
   * the trail has to wait for a removal, which then stands in its place.
   *
   * @param maxAdditions a longer trail is cut short
   */
  boolean trace(long pair, int maxAdditions) {
    clear();
    int u = NodePair.low(pair);
    int v = NodePair.high(pair);
    boolean adds = wanted.isPair(u, v);
    take(adds, u, v);
    if (adds && stored.relationship(u, v) != MateTable.NONE) {
      take(false, u, v);
    } else {
      extend(u, adds, maxAdditions);
      extend(v, adds, maxAdditions);
      if (sets != null) {
        balance(sets, maxAdditions);
      }
    }
    long first = excess;
    if (first != MateTable.NONE) {
      clear();
      removals.add(first);
    }
    return first == MateTable.NONE;
  }

  int size() {
    return removals.size() + additions.size();
  }

  /** The pairs of the last trail, in the order of its {@link #group}. */
  long pair(int index) {
    return index < removals.size()
        ? removals.getLong(index)
        : additions.getLong(index - removals.size());
  }

  /** The last trail, in store ids. */
  FlagGroup group() {
    FlagGroup group =
        new FlagGroup(new ArrayList<>(removals.size()), new ArrayList<>(additions.size()));
    for (int i = 0; i < size(); i++) {
      int u = NodePair.low(pair(i));
      int v = NodePair.high(pair(i));
      if (i < removals.size()) {
        group.removals().add(image.edge(stored.relationship(u, v), u, v, Flag.TRUE));
      } else {
        group.additions().add(image.edge(wanted.relationship(u, v), u, v, Flag.NONE));
      }
    }
    return group;
  }

  /** Forgets the last trail, and gives back the memory of a long one. */
  void clear() {
    if (taken.size() > 16) {
      taken = new LongOpenHashSet();
    }
    taken.clear();
    removals.clear();
    removals.trim(Difference.KEPT_LENGTH);
    additions.clear();
    additions.trim(Difference.KEPT_LENGTH);
    excess = MateTable.NONE;
    if (sets != null) {
      sets.clear();
    }
  }

  /** Carries the trail on through groups and quotas. */
  private void balance(SetBalance balance, int maxAdditions) {
    while (excess == MateTable.NONE) {
      long pair = balance.next(taken, additions.size() < maxAdditions);
      if (pair == MateTable.NONE) {
        return;
      }
      int u = NodePair.low(pair);
      int v = NodePair.high(pair);
      boolean adds = wanted.isPair(u, v);
      take(adds, u, v);
      extend(u, adds, maxAdditions);
      extend(v, adds, maxAdditions);
    }
  }

  private void extend(int start, boolean afterAddition, int maxAdditions) {
    int node = start;
    for (boolean removes = afterAddition;
        removes || additions.size() < maxAdditions;
        removes = !removes) {
      int next = removes ? unwantedMate(node) : missingMate(node);
      if (next == FREE || excess != MateTable.NONE) {
        return;
      }
      take(!removes, node, next);
      node = next;
    }
  }

  private void noteExcess(int node) {
    if (stored.count(node) > wanted.capacity(node) && excess == MateTable.NONE) {
      int mate =
          imbalance != null
              ? imbalance.unwanted.last(node)
              : scanForUnwanted(node, LongSets.EMPTY_SET);
      excess = NodePair.of(node, mate);
    }
  }

  private int unwantedMate(int node) {
    return imbalance != null ? untaken(imbalance.unwanted, node) : scanForUnwanted(node, taken);
  }

  private int untaken(SparseAdjacency pairs, int node) {
    for (int i = pairs.count(node) - 1; i >= 0; i--) {
      if (!taken.contains(NodePair.of(node, pairs.get(node, i)))) {
        return pairs.get(node, i);
      }
    }
    return FREE;
  }

  private int scanForUnwanted(int node, LongSet except) {
    for (int i = stored.count(node) - 1; i >= 0; i--) {
      int mate = stored.mate(node, i);
      if (!wanted.isPair(node, mate) && !except.contains(NodePair.of(node, mate))) {
        return mate;
      }
    }
    return FREE;
  }

  private int missingMate(int node) {
    if (imbalance != null) {
      return untaken(imbalance.missing, node);
    }
    for (int mate : wanted.mates(node)) {
      if (stored.relationship(node, mate) == MateTable.NONE
          && !taken.contains(NodePair.of(node, mate))) {
        return mate;
      }
    }
    return FREE;
  }

  private void take(boolean adds, int u, int v) {
    if (adds) {
      noteExcess(u);
      noteExcess(v);
    }
    if (sets != null) {
      long first = sets.count(u, v, adds);
      excess = excess == MateTable.NONE ? first : excess;
    }
    (adds ? additions : removals).add(NodePair.of(u, v));
    taken.add(NodePair.of(u, v));
  }
}
