package org.dynmatch.tools.input;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dynmatch.tools.input.GraphFile.Sides;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/** Collects a file's updates, and drops those that would change nothing. */
public final class SequenceBuilder {
  private static final int ABSENT = -1;

  private final Lines lines;
  private final NodeIds ids;
  private final Goal goal;

  /** For each edge that is there, the update that gave it its weight. */
  private final Long2IntOpenHashMap present = new Long2IntOpenHashMap();

  private final Int2IntMap firstCapacities = new Int2IntLinkedOpenHashMap();

  /** Coded as in {@link Sequence}. */
  private final IntArrayList updates = new IntArrayList();

  private final DoubleArrayList weights = new DoubleArrayList();
  private final Int2IntMap minimums = new Int2IntLinkedOpenHashMap();
  private @Nullable PossiblePair firstPair;
  private @Nullable PossiblePair firstUnlikePair;
  private boolean hasRanks;
  private boolean hasEdge;
  private int selfLoops;
  private int repeated;
  private int disagreeing;
  private int absent;
  private int sameCapacities;

  public SequenceBuilder(Lines lines, NodeIds ids, Goal goal) {
    this.lines = lines;
    this.ids = ids;
    this.goal = goal;
    present.defaultReturnValue(ABSENT);
  }

  /** Adds an edge of a fixed graph. Of repeats the best counts, as of parallel relationships. */
  public void add(int u, int v, double weight) {
    int earlier = present.get(Edges.undirected(u, v));
    if (earlier != ABSENT && goal.isWeighted() && weights.getDouble(earlier) != weight) {
      double other = weights.getDouble(earlier);
      weights.set(earlier, goal.minimizes() ? Math.min(weight, other) : Math.max(weight, other));
      disagreeing++;
    } else {
      put(u, v, weight);
    }
  }

  /** Adds an edge, or gives it a new weight from now on. */
  public void put(int u, int v, double weight) {
    if (firstUnlikePair == null) {
      PossiblePair pair =
          new PossiblePair(
              ids.all().get(u), ids.all().get(v), goal.isWeighted() ? Literal.of(weight) : "");
      firstPair = firstPair == null ? pair : firstPair;
      firstUnlikePair = pair.first().equals(pair.second()) ? null : pair;
    }
    long edge = Edges.undirected(u, v);
    int earlier = present.get(edge);
    if (u == v) {
      selfLoops++;
    } else if (earlier != ABSENT && (!goal.isWeighted() || weights.getDouble(earlier) == weight)) {
      repeated++;
    } else {
      present.put(edge, updates.size() / 2);
      append(u, v, weight);
      hasEdge = true;
    }
  }

  public void delete(int u, int v) {
    if (u == v) {
      selfLoops++;
    } else if (present.remove(Edges.undirected(u, v)) == ABSENT) {
      absent++;
    } else {
      append(~u, v, 0);
    }
  }

  public void setCapacity(int node, int capacity) {
    append(node, ~capacity, 0);
  }

  /** The capacities that nodes have before the first update, for the caller to fill. */
  public Int2IntMap firstCapacities() {
    return firstCapacities;
  }

  /** For the caller to fill. */
  Int2IntMap minimums() {
    return minimums;
  }

  /** Returns the first edge, or the first between two ids that differ, or null. */
  public @Nullable PossiblePair firstPair(boolean unlike) {
    return unlike ? firstUnlikePair : firstPair;
  }

  public boolean hasSelfLoops() {
    return selfLoops > 0;
  }

  /** Says that the weights are the ranks of choices. */
  public void markRanked() {
    hasRanks = true;
  }

  /** Notes what was skipped, and fails if that was all. */
  void endEdges(boolean mayBeTwoSets) {
    if (!hasEdge) {
      throw lines.fileError(
          "it has no edge between two nodes.%s",
          selfLoops > 0 && mayBeTwoSets
              ? " If the two ends have separate ids, pass --bipartite."
              : "");
    }
    noteSkipped(repeated, "repeated edges", "");
    noteSkipped(
        disagreeing,
        "edges repeated with another weight",
        "; kept the " + (goal.minimizes() ? "lowest" : "highest") + " weight of each");
    noteSkipped(
        selfLoops,
        "self-loops",
        mayBeTwoSets ? "; pass --bipartite if their ends are two nodes" : "");
    noteSkipped(absent, "deletions of absent edges", "");
    ids.noteNearNames();
  }

  /** Numbers keep their order, and with it whatever locality the file's numbering has. */
  GraphFile build(String name) {
    List<String> met = ids.all();
    int[] order = IntStream.range(0, met.size()).toArray();
    long[] values = met.stream().mapToLong(Numbers::wholeOrNegative).toArray();
    IntArrays.stableSort(order, (a, b) -> Long.compare(values[a], values[b]));
    int[] rank = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      rank[order[i]] = i;
    }
    Sequence sequence = sequence(name, rank);
    noteSkipped(sameCapacities, "capacities that change nothing", "");
    Int2IntMap renumbered = new Int2IntLinkedOpenHashMap();
    minimums.keySet().forEach((int node) -> renumbered.put(rank[node], minimums.get(node)));
    return new GraphFile(
        sequence,
        Arrays.stream(order).mapToObj(met::get).toList(),
        sides(rank),
        lines.notes().all(),
        new GraphFile.Meaning(goal, shown(), hasRanks),
        new Lookup(ids, node -> rank[node]),
        renumbered,
        present.size() == updates.size() / 2);
  }

  private PossiblePair shown() {
    return Objects.requireNonNull(ids.hasTwoSets() ? firstPair : firstUnlikePair);
  }

  private Sequence sequence(String name, int[] rank) {
    IntArrayList ranked = new IntArrayList(updates.size() + 2 * firstCapacities.size());
    DoubleArrayList kept = new DoubleArrayList();
    int[] capacities = new int[rank.length];
    Arrays.fill(capacities, goal.defaultCapacity());
    for (Int2IntMap.Entry first : firstCapacities.int2IntEntrySet()) {
      if (first.getIntValue() != goal.defaultCapacity()) {
        capacities[first.getIntKey()] = first.getIntValue();
        ranked.add(rank[first.getIntKey()]);
        ranked.add(~first.getIntValue());
      }
    }
    kept.size(goal.isWeighted() ? ranked.size() / 2 : 0);
    for (int i = 0; i < updates.size() / 2; i++) {
      int u = updates.getInt(2 * i);
      int v = updates.getInt(2 * i + 1);
      if (v < 0 && capacities[u] == ~v) {
        sameCapacities++;
        continue;
      }
      if (v < 0) {
        capacities[u] = ~v;
      }
      ranked.add(u >= 0 ? rank[u] : ~rank[~u]);
      ranked.add(v >= 0 ? rank[v] : v);
      if (goal.isWeighted()) {
        kept.add(weights.getDouble(i));
      }
    }
    return new Sequence(
        name, rank.length, goal.defaultCapacity(), ranked.toIntArray(), kept.toDoubleArray());
  }

  private @Nullable Sides sides(int[] rank) {
    BitSet second = ids.secondSide();
    if (second == null) {
      return null;
    }
    BitSet ranked = new BitSet();
    second.stream().forEach(node -> ranked.set(rank[node]));
    return new Sides(ids.sideNames().get(0), ids.sideNames().get(1), ranked);
  }

  private void append(int first, int second, double weight) {
    if (updates.size() / 2 == Sequence.MAX_UPDATES) {
      throw lines.error("more than %,d updates.", Sequence.MAX_UPDATES);
    }
    updates.add(first);
    updates.add(second);
    if (goal.isWeighted()) {
      weights.add(weight);
    }
  }

  private void noteSkipped(int count, String what, String more) {
    if (count > 0) {
      lines.notes().add("skipped %s: %,d%s", what, count, more);
    }
  }
}
