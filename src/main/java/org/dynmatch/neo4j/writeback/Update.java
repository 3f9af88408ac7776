package org.dynmatch.neo4j.writeback;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongConsumer;
import org.dynmatch.mirror.Difference;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.writeback.lease.Changes;
import org.dynmatch.neo4j.writeback.lease.Lease;
import org.dynmatch.solver.Deadline;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * The one update step: reads the changed places, lets the matcher settle, and writes the flags that
 * differ. It runs in the transaction of the lease's holder, who then says how that ended.
 */
final class Update {

  private final Context context;
  private final Mirror mirror;
  private final Lease.Turn turn;

  /** One for each transaction. Only the background has several. */
  private final List<FlagBatch> batches = new ArrayList<>();

  /** The changes of a user's transaction, or null in the background. They are not committed yet. */
  private final @Nullable Changes uncommitted;

  private long updates;
  private long valueChangesBefore;

  Update(Context context, Mirror mirror, Lease.Turn turn, @Nullable Changes uncommitted) {
    this.context = context;
    this.mirror = mirror;
    this.turn = turn;
    this.uncommitted = uncommitted;
    valueChangesBefore = mirror.valueChanges();
    batches.add(new FlagBatch(context, uncommitted != null));
  }

  /**
   * Runs the step.
   *
   * @param watch hears the count of relationships read, and may throw to abandon the work
   * @param reserve reserves heap for the mirror as it is, and may throw too
   * @param maxFlags asked once, if there is a flag to write
   * @param deadline a search that outlasts it is given up, by a {@link CancellationException}
   */
  void run(
      Transaction tx,
      LongConsumer watch,
      Runnable reserve,
      IntSupplier maxFlags,
      Deadline deadline) {
    try (StoreReader reader = new StoreReader(tx, context.loadedTokens())) {

      Reconciler reconciler = new Reconciler(mirror, reader, watch);
      mirror
          .expiredBy(reader.now())
          .forEach(
              offer -> reconciler.relationship(offer.id(), offer.source(), offer.target(), false));
      turn.changes().replay(reconciler);
      if (uncommitted != null) {
        uncommitted.replay(reconciler);
      }
      settle(reconciler, reserve, deadline);
      mirror.difference().openPass(turn.sequence());
      if (mirror.difference().hasNext()) {
        batch().write(mirror, reader, maxFlags.getAsInt(), deadline, () -> false);
      }
    }
  }

  /**
   * Carries the pass on in a further transaction, which may commit only if all before it have.
   *
   * @param awaitEarlier waits for those, whose locks may be in the way, and returns whether any was
   *     still under way
   */
  void writeMore(Transaction tx, int maxFlags, BooleanSupplier awaitEarlier) {
    batches.add(new FlagBatch(context, false));
    try (StoreReader reader = new StoreReader(tx, context.loadedTokens())) {
      batch().write(mirror, reader, maxFlags, Deadline.NONE, awaitEarlier);
    }
  }

  private void settle(Reconciler reconciler, Runnable reserve, Deadline deadline) {
    updates = reconciler.finish();
    context.gauges.solving = true;
    try {
      if (!mirror.trySettle(deadline, reserve)) {
        throw new CancellationException("The search has run out of time.");
      }
    } finally {
      context.gauges.solving = false;
    }
  }

  /** The flags of the latest transaction, with any group that an exception cut short. */
  FlagBatch batch() {
    return batches.get(batches.size() - 1);
  }

  long flagCount() {
    long count = 0;
    for (FlagBatch batch : batches) {
      count += batch.size();
    }
    return count;
  }

  /** The transaction has committed. Returns the sequence number up to which flags are stored. */
  long committed() {
    context.feed.publish(mirror.flagLog());
    Difference difference = mirror.difference();
    long stored = difference.committed();
    countUpdates();
    context.gauges.flagWrites.addAndGet(flagCount());
    context.gauges.summary = mirror.summary();
    for (FlagBatch batch : batches) {
      if (!batch.obstacles().isEmpty() || difference.size() == 0) {
        context.blockage.heldUpBy(batch.obstacles());
      }
    }
    return stored;
  }

  /**
   * Call when the background's step or one of its transactions has failed. The mirror cannot roll
   * back then, but what was read stays true, so only flags are taken back. The turn's changes go
   * back to the backlog.
   */
  void takeBackFlags() {
    Changes again = turn.changes();
    countUpdates();
    mirror.difference().abandonPass();
    for (int i = batches.size() - 1; i >= 0; i--) {
      FlagBatch batch = batches.get(i);
      if (batch.stage() == FlagBatch.Stage.COMMITTED) {
        context.gauges.flagWrites.addAndGet(batch.size());
      } else {
        mirror.unwritten(batch.groups(), context.untilEnded);
        // A commit that threw may stand, so its flags are read again.
        again.flags(batch.groups(), batch.stage() == FlagBatch.Stage.IN_STORE);
      }
    }
    context.feed.publish(mirror.flagLog());
    context.lease.post(again);
  }

  private void countUpdates() {
    context.gauges.updateCount.addAndGet(updates);
    context.gauges.valueUpdateCount.addAndGet(mirror.valueChanges() - valueChangesBefore);
  }
}
