package org.dynmatch.neo4j.writeback;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.LongSupplier;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.TransactionDiff;
import org.dynmatch.neo4j.memory.Heap;
import org.dynmatch.neo4j.writeback.lease.Changes;
import org.dynmatch.neo4j.writeback.lease.Lease;
import org.dynmatch.solver.Deadline;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * Runs the {@link Update} inside a user's commit, in a way that the mirror can roll back. Whatever
 * goes wrong, it steps aside and leaves the work to the {@link BackgroundWriter}.
 */
final class InlineUpdate {
  /** The most changed relationships, and the most flags, that go into a user's commit. */
  private static final int LIMIT = 25_000;

  /** Generous figures for the transaction memory that a flag takes, and that committing adds. */
  private static final long BYTES_PER_FLAG = 4096;

  private static final long COMMIT_GROWTH = 3;

  private final Context context;
  private final Changes changes;
  private final Lease.Grant<Mirror> grant;
  private final Update update;

  /** A backlog that the commit has taken over does not count against its own changes. */
  private final int limit;

  /** Whether an earlier holder of the lease has left work to this one. */
  private final boolean inheritsWork;

  private Deadline deadline = Deadline.NONE;
  private boolean parked;

  private InlineUpdate(Context context, Changes changes, Lease.Grant<Mirror> grant) {
    this.context = context;
    this.changes = changes;
    this.grant = grant;

    update = new Update(context, grant.mirror(), grant.turn(), changes);
    limit = grant.turn().changes().isEmpty() ? LIMIT : 2 * LIMIT;
    inheritsWork = !grant.turn().changes().isEmpty() || hasFlagsLeft();
  }

  /**
   * Returns null unless the transaction writes alone. Other writers would have to wait for the
   * locks of its flags.
   *
   * @param backgroundWriters the open transactions of all the database's matchings
   */
  static @Nullable InlineUpdate tryBegin(Context context, Changes changes, int backgroundWriters) {
    if (changes.isLost() || changes.size() > LIMIT || context.definition().maxCommitMillis() == 0) {
      return null;
    }
    long writers = context.database.writerCount(backgroundWriters + 2);
    if (writers <= 1) {
      context.lease.awaitQuestion();
    }
    Lease.Grant<Mirror> grant = writers > 1 ? null : context.lease.tryGrant(LIMIT);
    if (grant != null) {
      return new InlineUpdate(context, changes, grant);
    }
    if (writers - backgroundWriters <= 1) {
      context.lease.yieldToLoneWriter();
    }
    return null;
  }

  void run(TransactionDiff diff, Transaction tx) {
    try {
      deadline =
          context
              .untilEnded
              .cancelledWhen(Kernel.terminationOf(tx))
              .within(context.definition().maxCommitMillis());
      grant.mirror().begin();
      Kernel.withFullAccess(
          tx,
          () ->
              update.run(
                  tx, this::limitReading, this::reserve, () -> flagAllowance(diff), deadline));
      parked = true;
      context.lease.park();
    } catch (RuntimeException | Error e) {
      if (grant.mirror().isBroken()) {
        context.lease.giveBackBroken(e);
      } else {
        // Else each later commit would take the same work over, and fail at it again.
        if (e instanceof CancellationException || inheritsWork) {
          context.lease.summon();
        }
        giveBack(this::rolledBack);
      }
    }
  }

  List<FlagGroup> groups() {
    return update.batch().groups();
  }

  /** If the commit stands and the mirror does not have it, this posts its changes and its flags. */
  void end(boolean committed) {
    try {
      boolean resumed = parked && context.lease.resume(grant);
      if (committed && (!resumed || changes.isLost())) {
        changes.flags(groups(), true);
        context.lease.post(changes);
      }
      if (resumed) {
        giveBack(committed ? this::committed : this::rolledBack);
      } else if (committed) {
        context.gauges.flagWrites.addAndGet(update.batch().size());
      }
    } finally {
      context.lease.granteeEnded();
    }
  }

  /** This and the next return the sequence number up to which flags are stored. */
  private long committed() {
    Mirror mirror = grant.mirror();
    mirror.commit();
    long stored = update.committed();
    // The next holder must begin a pass of its own, or a commit would not reach its own flags.
    if (mirror.difference().isPassOpen()) {
      mirror.difference().abandonPass();
    }
    return stored;
  }

  private long rolledBack() {
    Mirror mirror = grant.mirror();
    Lease.Turn turn = grant.turn();
    mirror.rollback();
    // This turn has used up a sequence number, which someone may wait for.
    long stored = turn.changes().isEmpty() ? mirror.difference().review(turn.sequence()) : 0;
    context.lease.post(turn.changes());
    return stored;
  }

  private void limitReading(long count) {
    if (count > limit || deadline.hasPassed()) {
      throw new CancellationException("There is too much to read in a commit.");
    }
  }

  /** Lack of heap cancels the update, as only the background may wait for heap or fail. */
  private void reserve() {
    try {
      context.reserve(grant.mirror().size());
    } catch (Heap.Busy | DynmatchException e) {
      throw new CancellationException(e.getMessage());
    }
  }

  private int flagAllowance(TransactionDiff diff) {
    long used = diff.memoryBytes();
    long spare = context.database.transactionPools().left(used) - COMMIT_GROWTH * used;
    int flags = (int) Math.max(0, Math.min(limit, spare / BYTES_PER_FLAG));
    return flags > 0 && diff.tryCommitLocks(context.database) ? flags : 0;
  }

  private boolean hasFlagsLeft() {
    return grant.mirror().difference().size() > 0;
  }

  private void giveBack(LongSupplier outcome) {
    try {
      long stored = outcome.getAsLong();
      // Each commit puts the background's turn off, so a run of them must not hand work on for
      // ever.
      if (inheritsWork && hasFlagsLeft()) {
        context.lease.summon();
      }
      context.lease.giveBack(stored, hasFlagsLeft());
    } catch (RuntimeException | Error e) {
      context.lease.giveBackBroken(e);
    }
  }
}
