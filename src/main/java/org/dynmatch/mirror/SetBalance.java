package org.dynmatch.mirror;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dynmatch.mirror.tables.MateTable;
import org.dynmatch.mirror.tables.NodeIndex;
import org.dynmatch.solver.engine.WorkLists;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.graph.NodePair;
import org.dynmatch.solver.graph.SparseAdjacency;

/**
 * Lets a trail of {@link TrailTracer} go on through groups and quotas. At each such set, as at a
 * node, either every addition comes with a removal, or all that remains is wanted. So a set that
 * was within its bound stays so.
 */
final class SetBalance {
  /** A group, or with {@code NONE} for that, the partners of one kind at a node. */
  private record Limit(int group, int node, long kind, int most) {}

  private final StoreImage image;
  private final Bounds bounds;
  private final MateTable stored;
  private final Target wanted;
  private final Imbalance imbalance;

  /** By how much the trail changes each load. */
  private Map<Limit, Integer> changes = new LinkedHashMap<>();

  private final Deque<Limit> unchecked = new ArrayDeque<>();
  private final IntArrayList ends = new IntArrayList();
  private boolean adds;

  /**
   * Under twice a group's number the pairs below it that are to go, and under the next those to
   * come. Some may be written by now.
   */
  private Long2ObjectOpenHashMap<LongArrayList> differing = new Long2ObjectOpenHashMap<>();

  SetBalance(StoreImage image, Target wanted, Imbalance imbalance) {
    this.image = image;
    this.wanted = wanted;
    this.imbalance = imbalance;
    bounds = image.bounds;
    stored = image.flags.pairs;
  }

  /**
   * Sorts pairs by group, in the place of those before. They must include all that differ, until
   * pairs or groups next change.
   */
  void index(LongStream pairs) {
    differing = new Long2ObjectOpenHashMap<>();
    if (image.rules.loads().groupType() == null) {
      return;
    }
    pairs.forEach(
        pair -> {
          int side = wanted.isPair(NodePair.low(pair), NodePair.high(pair)) ? 1 : 0;
          for (int end : new int[] {NodePair.low(pair), NodePair.high(pair)}) {
            forEachGroup(
                end,
                group ->
                    differing
                        .computeIfAbsent(2L * group + side, key -> new LongArrayList())
                        .add(pair));
          }
        });
  }

  void clear() {
    if (!ends.isEmpty()) {
      changes = new LinkedHashMap<>();
      unchecked.clear();
      WorkLists.release(ends);
      adds = false;
    }
  }

  /**
   * Counts a step of the trail. For an addition at a set that is above its bound, returns a removal
   * that has to come first.
   */
  @CanIgnoreReturnValue
  long count(int u, int v, boolean isAddition) {
    long excess = MateTable.NONE;
    adds |= isAddition;
    for (int end : new int[] {u, v}) {
      ends.add(end);
      for (Limit limit : limitsAt(end, u ^ v ^ end)) {
        changes.merge(limit, isAddition ? 1 : -1, Integer::sum);
        unchecked.add(limit);
        long removal =
            isAddition && excess == MateTable.NONE
                ? find(limit, false, LongSets.EMPTY_SET)
                : MateTable.NONE;
        excess = removal != MateTable.NONE && load(limit) > limit.most() ? removal : excess;
      }
    }
    return excess;
  }

  /** Returns a pair that brings some set nearer to balance, or {@code NONE}. */
  long next(LongSet taken, boolean mayAdd) {
    for (; !unchecked.isEmpty(); unchecked.remove()) {
      int change = changes.getOrDefault(unchecked.element(), 0);
      long pair =
          change > 0 || (change < 0 && mayAdd)
              ? find(unchecked.element(), change < 0, taken)
              : MateTable.NONE;
      if (pair != MateTable.NONE) {
        return pair;
      }
    }
    return MateTable.NONE;
  }

  boolean raisesGroup() {
    return changes.entrySet().stream()
        .anyMatch(entry -> entry.getValue() > 0 && entry.getKey().group() != Bounds.NONE);
  }

  /** Leaves out the nodes of sets that are secured already. */
  Watch watch(Set<Object> secured) {
    if (!adds) {
      return Watch.NONE;
    }
    LongSet nodes = new LongLinkedOpenHashSet();
    List<Object> raised = new ArrayList<>();
    for (int i = 0; image.rules.loads().groupType() != null && i < ends.size(); i++) {
      nodes.add(image.nodes.storeId(ends.getInt(i)));
      for (int group = bounds.group(ends.getInt(i));
          group != Bounds.NONE;
          group = bounds.parent(group)) {
        nodes.add(image.groups.storeId(group));
      }
    }
    changes.forEach(
        (limit, change) -> {
          int node = limit.node();
          if (change > 0 && limit.group() != Bounds.NONE && !secured.contains(limit)) {
            raised.add(limit);
            addSubgroups(limit.group(), nodes);
          } else if (change > 0
              && limit.group() == Bounds.NONE
              && !secured.contains(node)
              && partners(node).findAny().isPresent()) {
            raised.add(node);
            partners(node).mapToLong(image.nodes::storeId).forEach(nodes::add);
          }
        });
    return new Watch(new LongArrayList(nodes), raised, raisesGroup(), this::isOverfilledBy);
  }

  /** See {@link Watch#overfilledBy}. */
  private boolean isOverfilledBy(LongList memberships) {
    if (memberships.isEmpty()) {
      return false;
    }
    for (Map.Entry<Limit, Integer> entry : changes.entrySet()) {
      Limit limit = entry.getKey();
      if (entry.getValue() > 0 && limit.group() != Bounds.NONE) {
        long room = limit.most() - load(limit) - entry.getValue();
        for (int i = 0; i < memberships.size() && room >= 0; i += 2) {
          room -= mostBroughtTo(limit.group(), memberships.getLong(i), memberships.getLong(i + 1));
        }
        if (room < 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** An upper bound on what a change of one membership adds to the load of a group. */
  private long mostBroughtTo(int group, long member, long joined) {
    // A member of two groups counts in neither until it leaves one. A group that the mirror does
    // not know may be below any other.
    boolean mayEnter =
        joined < 0
            ? image.capacities.skipped().contains(member) || image.groups.isSkipped(member)
            : !image.groups.isKnown(joined) || bounds.isWithin(image.groups.find(joined), group);
    if (!mayEnter) {
      return 0;
    }
    // A group may bring more than its load, as those that were too deep below it come back.
    if (image.groups.isKnown(member)) {
      return Bounds.UNBOUNDED;
    }
    int node = image.nodes.find(member);
    return node == NodeIndex.ABSENT || bounds.isWithin(bounds.group(node), group)
        ? 0
        : stored.count(node) + image.pins.flaggedCount(node);
  }

  private void addSubgroups(int group, LongSet nodes) {
    nodes.add(image.groups.storeId(group));
    bounds.forEachSubgroup(group, below -> addSubgroups(below, nodes));
  }

  /** The lowest come first, as a step that balances one of those balances all above it. */
  private List<Limit> limitsAt(int node, int far) {
    List<Limit> limits = new ArrayList<>();
    if (bounds.kind(far) != Bounds.NO_KIND) {
      limits.add(new Limit(Bounds.NONE, node, bounds.kind(far), bounds.quota(far)));
    }
    forEachGroup(
        node,
        group -> limits.add(new Limit(group, 0, Bounds.NO_KIND, bounds.groupCapacity(group))));
    return limits;
  }

  /** Only those with a capacity. */
  private void forEachGroup(int node, IntConsumer action) {
    for (int group = bounds.group(node); group != Bounds.NONE; group = bounds.parent(group)) {
      if (bounds.groupCapacity(group) != Bounds.UNBOUNDED) {
        action.accept(group);
      }
    }
  }

  private long load(Limit limit) {
    if (limit.group() == Bounds.NONE) {
      return partners(limit.node()).filter(mate -> bounds.kind(mate) == limit.kind()).count();
    }
    return Objects.requireNonNull(image.flags.loads).below(limit.group())
        + Objects.requireNonNull(image.pins.loads).flagged.below(limit.group());
  }

  /** The other ends of a node's flags, pinned or not. */
  private IntStream partners(int node) {
    return IntStream.concat(
        IntStream.range(0, stored.count(node)).map(i -> stored.mate(node, i)),
        IntStream.range(0, bounds.fixedCount(node))
            .map(i -> bounds.fixedMate(node, i))
            .filter(mate -> image.pins.granted(node, mate) == null));
  }

  /** A pair in a set that is missing, or else one that is unwanted. */
  private long find(Limit limit, boolean missing, LongSet except) {
    if (limit.group() == Bounds.NONE) {
      SparseAdjacency pairs = missing ? imbalance.missing : imbalance.unwanted;
      int node = limit.node();
      for (int i = pairs.count(node) - 1; i >= 0; i--) {
        int mate = pairs.get(node, i);
        if (bounds.kind(mate) == limit.kind() && !except.contains(NodePair.of(node, mate))) {
          return NodePair.of(node, mate);
        }
      }
      return MateTable.NONE;
    }
    LongArrayList pairs = differing.get(2L * limit.group() + (missing ? 1 : 0));
    for (int i = pairs == null ? -1 : pairs.size() - 1; pairs != null && i >= 0; i--) {
      long pair = pairs.getLong(i);
      int u = NodePair.low(pair);
      int v = NodePair.high(pair);
      if (wanted.isPair(u, v) != missing
          || (stored.relationship(u, v) == MateTable.NONE) != missing) {
        pairs.removeLong(i);
      } else if (!except.contains(pair)) {
        return pair;
      }
    }
    return MateTable.NONE;
  }
}
