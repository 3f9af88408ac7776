package org.dynmatch.matcher;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.engine.ChangeListener;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Precision;
import org.dynmatch.solver.engine.objective.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * Checks each call, and passes it to the form of {@link Core} that objective and capacities need.
 */
final class DynamicMatcher implements MatcherInternals {

  /** Transient, so that the count of the heap does not follow it into the caller's objects. */
  private transient PairListener listener = (u, v, matched) -> {};

  /** Made once, so that a report allocates nothing. */
  private final ChangeListener relay = (u, v, matched) -> listener.changed(u, v, matched);

  private Core core;

  /** The core that a rollback returns to, if the first capacity has replaced it since the begin. */
  private @Nullable Core replaced;

  private Algorithm algorithm;
  private boolean settled;
  private boolean begun;
  private boolean reporting;
  private boolean closed;
  private final HeapUse.Recount recount = new HeapUse.Recount();
  private long countedBytes;

  /** Whether the core stays in its form for capacities while all of them are 1. */
  private final boolean expectsCapacities;

  private final Bounds bounds;

  DynamicMatcher(Core core, Algorithm algorithm, boolean expectsCapacities, Bounds bounds) {
    this.bounds = bounds;
    this.expectsCapacities = expectsCapacities;
    this.core = core;
    this.algorithm = algorithm;
  }

  Core core() {
    return core;
  }

  @Override
  public void start(boolean resuming, Deadline deadline) {
    closeOnFailure(() -> core.install(algorithm, resuming, deadline));
    settleToTheEnd((u, v, matched) -> {}, deadline);
  }

  @Override
  public boolean addEdge(int u, int v) {
    checkChangeable();
    return admit(u, v) && unsettleIf(core.addEdge(u, v, Core.NO_WEIGHT));
  }

  @Override
  public boolean addEdge(int u, int v, double weight) {
    return addEdge(u, v, weight, Rounding.MAX_WEIGHT);
  }

  @Override
  public boolean addSummedEdge(int u, int v, double sum) {
    return addEdge(u, v, sum, Rounding.MAX_SUM);
  }

  @Override
  public void addPair(int u, int v, double sum) {
    if (addSummedEdge(u, v, sum)) {
      core.pairIfRoom(u, v);
    }
  }

  private boolean addEdge(int u, int v, double weight, double limit) {
    checkChangeable();
    Limits.checkWeight(weight, limit);
    return admit(u, v) && unsettleIf(core.addEdge(u, v, weight));
  }

  @Override
  public boolean removeEdge(int u, int v) {
    checkChangeable();
    return hasRoomFor(u, v) && unsettleIf(core.removeEdge(u, v));
  }

  @Override
  public void setCapacity(int node, int capacity) {
    checkChangeable();
    Limits.checkCapacity(node, capacity);
    if (capacity == capacity(node)) {
      return;
    }
    algorithm.checkTakesCapacities();
    weightedCoreFor(node).setCapacity(node, capacity);
    settled = false;
  }

  @Override
  public void setMinimum(int node, int minimum) {
    checkChangeable();
    Limits.checkMinimum(node, minimum);
    if (minimum != bounds.minimum(node)) {
      prepareForBounds(node);
      bounds.setMinimum(node, minimum);
    }
  }

  @Override
  public void setGroup(int node, int group) {
    checkChangeable();
    Limits.check(node);
    Limits.checkGroup(group, true);
    if (group != bounds.group(node)) {
      prepareForBounds(node);
      bounds.setGroup(node, group);
    }
  }

  @Override
  public void setParent(int group, int parent) {
    checkChangeable();
    Limits.checkParent(bounds, group, parent);
    if (parent != bounds.parent(group)) {
      prepareForBounds(0);
      bounds.setParent(group, parent);
    }
  }

  @Override
  public void setGroupBounds(int group, int minimum, int capacity) {
    checkChangeable();
    Limits.checkGroupBounds(group, minimum, capacity);
    if (minimum != bounds.groupMinimum(group) || capacity != bounds.groupCapacity(group)) {
      prepareForBounds(0);
      bounds.setGroupBounds(group, minimum, capacity);
    }
  }

  @Override
  public Bounds bounds() {
    return bounds;
  }

  private void prepareForBounds(int node) {
    algorithm.checkTakesBounds();
    weightedCoreFor(node);
    settled = false;
  }

  /** Goes over to the weighted form if need be, and extends its tables to a node. */
  @CanIgnoreReturnValue
  private WeightedCore weightedCoreFor(int node) {
    if (node >= core.nodeLimit()) {
      core.grow(Limits.limitFor(node, Limits.WEIGHTED_BYTES));
    }
    return core instanceof WeightedCore same ? same : makeRoomForCapacities();
  }

  @Override
  public void settle(PairListener listener) {
    settleToTheEnd(listener, Deadline.NONE);
  }

  /** The deadline must have no time limit. Throws if it cancels the work. */
  private void settleToTheEnd(PairListener listener, Deadline deadline) {
    if (!trySettle(listener, deadline)) {
      throw new CancellationException("The work was cancelled.");
    }
  }

  @Override
  public boolean trySettle(PairListener listener, Deadline deadline) {
    checkChangeable();
    Objects.requireNonNull(listener, "listener");
    // After a rollback it has work to do although the pairs are settled, which they then remain.
    if (!core.trySettle(deadline)) {
      return false;
    }
    report(listener);
    return true;
  }

  @Override
  public int mate(int node) {
    int count = mateCount(node);
    if (count > 1) {
      throw new IllegalStateException(
          "Node %s has %s partners: call mates for all of them.".formatted(node, count));
    }
    return count == 0 ? FREE : core.mate(node, 0);
  }

  @Override
  public boolean isMatched(int u, int v) {
    return hasRoomFor(u, v) && core.isMatched(u, v);
  }

  @Override
  public int[] mates(int node) {
    int[] mates = new int[mateCount(node)];
    for (int i = 0; i < mates.length; i++) {
      mates[i] = core.mate(node, i);
    }
    return mates;
  }

  @Override
  public int mateCount(int node) {
    Limits.check(node);
    return node < core.nodeLimit() ? core.mateCount(node) : 0;
  }

  @Override
  public int capacity(int node) {
    Limits.check(node);
    return core instanceof WeightedCore weighted ? weighted.graph().capacity(node) : 1;
  }

  boolean hasCapacities() {
    return core instanceof WeightedCore weighted && weighted.graph().hasCapacities();
  }

  @Override
  public double weight(int u, int v) {
    return hasRoomFor(u, v) ? core.weight(u, v) : Double.NaN;
  }

  @Override
  public double totalWeight() {
    return core.totalWeight();
  }

  @Override
  public int size() {
    return core.size();
  }

  @Override
  public int degree(int node) {
    Limits.check(node);
    return node < core.nodeLimit() ? core.graph().degree(node) : 0;
  }

  @Override
  public int neighbour(int node, int index) {
    Objects.checkIndex(index, degree(node));
    return core.graph().neighbour(node, index);
  }

  @Override
  public int nodeCount() {
    return core.graph().nodeCount();
  }

  @Override
  public long edgeCount() {
    return core.graph().edgeCount();
  }

  @Override
  public Algorithm algorithm() {
    return algorithm;
  }

  @Override
  public void switchTo(Algorithm next, Runnable heartbeat) {
    switchTo(next, Deadline.NONE.running(heartbeat));
  }

  @Override
  public void switchTo(Algorithm next, Deadline deadline) {
    checkChangeable();
    Objects.requireNonNull(next, "algorithm");
    // A rollback would bring back pairs that need not meet the new algorithm's guarantee.
    check(!begun, "Cannot switch algorithm after begin: call commit or rollback first.");
    boolean capacities = expectsCapacities || hasCapacities();
    if (capacities) {
      next.checkTakesCapacities();
    }
    if (bounds.areStated()) {
      next.checkTakesBounds();
    }
    boolean weighted = capacities || bounds.touchNodes() || next.needsWeights();
    algorithm = next;
    recount.demand();
    settled = false;
    closeOnFailure(
        () -> {
          if (weighted != core instanceof WeightedCore) {
            core.close();
            core =
                weighted
                    ? WeightedCore.copyOf(core, bounds, deadline)
                    : PlainCore.copyOf(core, deadline);
          }
          core.install(next, false, deadline);
        });
  }

  @Override
  public void begin() {
    checkChangeable();
    check(!begun, "Cannot begin twice: call commit or rollback first.");
    check(settled, "Cannot begin with unsettled changes: call settle first.");
    core.begin();
    bounds.undo.open();
    begun = true;
  }

  @Override
  public void commit() {
    checkChangeable();
    check(begun, "There is nothing to commit: call begin first.");
    core.commit();
    bounds.undo.close();
    closeReplaced();
    begun = false;
  }

  @Override
  public void rollback() {
    checkChangeable();
    check(begun, "There is nothing to roll back: call begin first.");
    if (replaced != null) {
      core = replaced;
      replaced = null;
    }
    bounds.undo.undo();
    core.rollback();
    begun = false;
    settled = true;
  }

  @Override
  public Precision precision() {
    return core.precision();
  }

  @Override
  public long pairBound() {
    return core.pairBound();
  }

  @Override
  public Decomposition decompose(Deadline deadline) {
    return Decomposition.within(this, deadline);
  }

  @Override
  public long memoryBytes() {
    if (recount.isDue(core.nodeLimit() + edgeCount() + size() + bounds.helpers.vertices())) {
      countedBytes = HeapUse.of(this);
    }
    return countedBytes;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      core.close();
      closeReplaced();
    }
  }

  private WeightedCore makeRoomForCapacities() {
    WeightedCore weighted = WeightedCore.copyOf(core, bounds, Deadline.NONE);
    weighted.prepare(algorithm);
    replaced = core;
    recount.demand();
    core = weighted;
    if (!begun) {
      closeReplaced();
    }
    return weighted;
  }

  private void closeReplaced() {
    if (replaced != null) {
      replaced.close();
      replaced = null;
    }
  }

  private void closeOnFailure(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  private boolean unsettleIf(boolean changed) {
    settled &= !changed;
    return changed;
  }

  @SuppressWarnings("ReferenceEquality")
  private void report(PairListener listener) {
    if (core.hasUnreported()) {
      reporting = true;
      try {
        // Most calls bring the same one, and storing it costs the collector's write barrier.
        if (this.listener != listener) {
          this.listener = listener;
        }
        core.tell(relay);
      } finally {
        reporting = false;
      }
      core.markReported();
    }
    settled = true;
  }

  /** Checks the ends of an edge, and extends the tables to them. Returns false for a self-loop. */
  private boolean admit(int u, int v) {
    if (!hasRoomFor(u, v) && u != v) {
      core.grow(Limits.limitFor(Math.max(u, v), core.bytesPerNumber()));
    }
    return u != v;
  }

  /** Checks two nodes, and returns whether the tables reach both. */
  private boolean hasRoomFor(int u, int v) {
    if ((u | v) >= 0 && Math.max(u, v) < core.nodeLimit()) {
      return true;
    }
    Limits.check(u);
    Limits.check(v);
    return false;
  }

  private void checkChangeable() {
    check(!closed, "This matcher is closed.");
    check(!reporting, "A listener must not change the matcher that calls it.");
  }

  private static void check(boolean condition, String complaint) {
    if (!condition) {
      throw new IllegalStateException(complaint);
    }
  }
}
