package org.dynmatch.mirror;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dynmatch.mirror.tables.NodeIndex;
import org.dynmatch.model.LoadRules;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.NodeQueue;
import org.dynmatch.solver.engine.UndoLog;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.bounds.GroupSum;
import org.dynmatch.solver.graph.NodeSets;
import org.jspecify.annotations.Nullable;

/**
 * The groups above the numbered nodes, as the store has them. It tells the matcher's {@link Bounds}
 * what each counts as.
 */
final class Groups implements HeapUse.Nested {
  private static final int STATE_BYTES = 48;

  /**
   * Groups that no node is below any more are forgotten once there are twice as many as before, and
   * at least so many.
   */
  private static final int FEW = 64;

  private final Bounds bounds;
  private final UndoLog undo;
  private final NodeIndex numbers = new NodeIndex();
  private final Long2ObjectOpenHashMap<StoredGroup> states = new Long2ObjectOpenHashMap<>();

  /** The groups that name each as their parent, on cycles too. */
  private final NodeSets children = new NodeSets();

  private final LongOpenHashSet skipped = new LongOpenHashSet();
  private final GroupSum nodesBelow;
  private final NodeQueue unread = new NodeQueue();

  /** Groups whose place or bounds the matcher has yet to hear. */
  private final NodeQueue untold = new NodeQueue();

  private int sweepAt = FEW;

  Groups(Bounds bounds, UndoLog undo) {
    this.bounds = bounds;
    this.undo = undo;
    nodesBelow = bounds.newSum();
  }

  /**
   * Returns the number of a node's group, or {@code NONE}. A new one is yet to be {@linkplain #read
   * read}.
   */
  int numberFor(int node, long id) {
    if (id < 0) {
      return Bounds.NONE;
    }
    nodesBelow.set(node, 1);
    return number(id);
  }

  boolean isKnown(long id) {
    return states.containsKey(id);
  }

  /** The number of a group that is known. */
  int find(long id) {
    return numbers.find(id);
  }

  boolean isSkipped(long id) {
    return skipped.contains(id);
  }

  long storeId(int group) {
    return numbers.storeId(group);
  }

  /** Hears that a node may have changed, which matters if it is a group. */
  void doubt(long id) {
    if (!states.isEmpty() && isKnown(id)) {
      unread.add(number(id));
    }
  }

  /**
   * Reads the groups that are new or in doubt, and any new ones above them. Returns how many known
   * ones have changed.
   */
  @CanIgnoreReturnValue
  int read(LongFunction<StoredGroup> store) {
    int changed = 0;
    while (!unread.isEmpty()) {
      StoredGroup state = store.apply(storeId(unread.get(unread.size() - 1)));
      int group = unread.pop();
      StoredGroup before = put(state.id(), state);
      changed += before != null && !before.equals(state) ? 1 : 0;
      if (before == null || before.parent() != state.parent()) {
        retell(group, LoadRules.MOST_LEVELS);
      } else {
        untold.add(group);
      }
    }
    // All leave their old parents first, so that no cycle appears on the way.
    for (int i = 0; i < untold.size(); i++) {
      if (bounds.parent(untold.get(i)) != numberOfParent(placed(untold.get(i)))) {
        bounds.setParent(untold.get(i), Bounds.NONE);
      }
    }
    while (!untold.isEmpty()) {
      int group = untold.pop();
      StoredGroup placed = placed(group);
      bounds.setParent(group, numberOfParent(placed));
      bounds.setGroupBounds(group, placed.minimum(), placed.capacity());
      setSkipped(placed.id(), placed.skipped());
    }
    return changed;
  }

  /** Forgets what was still to be read, after a rollback. */
  void forgetDoubts() {
    unread.clear();
    untold.clear();
  }

  /** The ids of the groups that keep some node from being paired. */
  LongStream skippedIds() {
    return skipped.longStream().filter(id -> nodesBelow.below(numbers.find(id)) > 0);
  }

  boolean hasSkipped() {
    return !skipped.isEmpty();
  }

  /** Now and then forgets the groups that no node is below. It cannot be undone. */
  void sweep() {
    if (numbers.size() < sweepAt || !unread.isEmpty() || !untold.isEmpty()) {
      return;
    }
    BitSet used = new BitSet();
    for (int group = 0; group < numbers.end(); group++) {
      for (int at = nodesBelow.below(group) > 0 ? group : Bounds.NONE;
          at != Bounds.NONE && !used.get(at);
          at = numberOfParent(state(at))) {
        used.set(at);
      }
    }
    int[] unused =
        IntStream.range(0, numbers.end())
            .filter(group -> !used.get(group) && storeId(group) >= 0)
            .toArray();
    for (int group : unused) {
      put(storeId(group), null);
      setSkipped(storeId(group), false);
      bounds.setParent(group, Bounds.NONE);
      bounds.setGroupBounds(group, 0, Bounds.UNBOUNDED);
    }
    Arrays.stream(unused).forEach(numbers::release);
    sweepAt = Math.max(FEW, 2 * numbers.size());
  }

  @Override
  public long nestedBytes() {
    return (long) STATE_BYTES * states.size();
  }

  private int number(long id) {
    int group = numbers.findOrAdd(id);
    children.grow(numbers.limit());
    if (!isKnown(id)) {
      unread.add(group);
    }
    return group;
  }

  private StoredGroup state(int group) {
    return Objects.requireNonNull(states.get(storeId(group)));
  }

  private int numberOfParent(StoredGroup state) {
    return state.parent() < 0 ? Bounds.NONE : numbers.find(state.parent());
  }

  /** A group's state, cut off unless a top is in reach above it. */
  private StoredGroup placed(int group) {
    int above = numberOfParent(state(group));
    for (int level = 1; level < LoadRules.MOST_LEVELS && above != Bounds.NONE; level++) {
      above = numberOfParent(state(above));
    }
    return above == Bounds.NONE ? state(group) : state(group).cutOff();
  }

  /** A group's parent decides the depth of those within so many levels below it. */
  private void retell(int group, int levels) {
    untold.add(group);
    for (int i = 0; levels > 1 && i < children.size(group); i++) {
      retell(children.members(group)[i], levels - 1);
    }
  }

  @CanIgnoreReturnValue
  private @Nullable StoredGroup put(long id, @Nullable StoredGroup state) {
    StoredGroup before = state == null ? states.remove(id) : states.put(id, state);
    if (before != null && before.parent() >= 0) {
      children.remove(numberOfParent(before), numbers.find(id));
    }
    if (state != null && state.parent() >= 0) {
      children.add(number(state.parent()), numbers.find(id));
    }
    if (undo.isOpen()) {
      undo.add(() -> put(id, before));
    }
    return before;
  }

  private void setSkipped(long id, boolean isSkipped) {
    if ((isSkipped ? skipped.add(id) : skipped.remove(id)) && undo.isOpen()) {
      undo.add(() -> setSkipped(id, !isSkipped));
    }
  }
}
