package org.dynmatch.neo4j.live;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.mirror.WhatIf;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.CallingTransaction;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.memory.Heap;
import org.dynmatch.neo4j.writeback.Context;
import org.dynmatch.settings.Text;
import org.dynmatch.solver.Deadline;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** One call of {@code whatIf}. The comment of the lease says how it takes turns with writers. */
public final class Question {
  private static final long FIRST_GRACE = MILLISECONDS.toNanos(1);
  private static final long POLL = MILLISECONDS.toNanos(1);
  private static final double TIMEOUT_SECONDS = 300;
  private static final double COMMIT_PATIENCE_MILLIS = 10_000;

  /** Tells commits not to wait for a question that cannot give way. */
  private static final long ENDLESS_GRACE = DAYS.toNanos(1);

  /** The row. With a reason, all other columns are null. */
  public record Outcome(
      @Nullable String reason,
      @Nullable Long shortfallChange,
      @Nullable Long pairsChange,
      @Nullable Double weightChange,
      @Nullable Double cost,
      @Nullable List<Relationship> made,
      @Nullable List<Relationship> broken) {}

  private final Context context;
  private final Transaction tx;
  private long grace = FIRST_GRACE;

  /** Whether the search needs a pass over the whole graph, which cannot give way. */
  private boolean needsPass;

  /** Whether the present attempt was told to stop. That holds even once the writer has left. */
  private boolean gaveWay;

  /**
   * Whether the store had the relationship in scope, and the mirror had not. Then a commit overlaps
   * this call: its writes can be read before it is heard of.
   */
  private boolean mirrorDisagrees;

  private WhatIf.@Nullable Answer answer;

  Question(Context context, Transaction tx) {
    this.context = context;
    this.tx = tx;
  }

  Outcome run(@Nullable Relationship relationship) {
    requireExact(context.definition().algorithm());
    long id = relationship == null ? -1 : Kernel.id(tx, relationship);
    awaitFlagsAnd(() -> tryAnswer(id));
    if (mirrorDisagrees) {
      awaitCommitsUnderWay();
      awaitFlagsAnd(() -> tryAnswer(id));
    }
    WhatIf.Answer found = Objects.requireNonNull(answer);
    return found.reason() != null
        ? new Outcome(found.reason().text(), null, null, null, null, null, null)
        : new Outcome(
            null,
            found.shortfallChange(),
            (long) found.made().size() - found.broken().size(),
            found.weightChange(),
            found.cost(),
            relationships(found.made()),
            relationships(found.broken()));
  }

  private void requireExact(Algorithm algorithm) {
    if (!algorithm.name().equals("exact")) {
      throw new DynmatchException(
          "dynmatch.whatIf needs the algorithm 'exact', and the %s runs %s. dynmatch.stream can try a change with any algorithm.",
          context.log.title(), Text.of(algorithm.name()));
    }
  }

  private void awaitFlagsAnd(BooleanSupplier step) {
    new Waiter(context, new CallingTransaction(tx), TIMEOUT_SECONDS)
        .await(context.database.portOf(tx), step);
  }

  /** The wait is limited, since this call may come from a listener of one of those commits. */
  private void awaitCommitsUnderWay() {
    List<BooleanSupplier> commits = context.database.commitsUnderWay();
    Deadline patience = Deadline.NONE.within(COMMIT_PATIENCE_MILLIS);
    awaitFlagsAnd(
        () -> {
          LockSupport.parkNanos(POLL);
          return patience.hasPassed() || commits.stream().noneMatch(BooleanSupplier::getAsBoolean);
        });
  }

  private boolean tryAnswer(long id) {
    answer = null;
    if (context.lease.isClosed()) {
      throw new DynmatchException("The %s was stopped.", context.log.title());
    }
    if (!context.database.isWritable()) {
      throw Waiter.paused(context.log.title());
    }
    StoredRelationship asked;
    try (StoreReader reader = new StoreReader(tx, context.wantedTokens().get())) {
      asked = id < 0 ? null : reader.read(id);
      if (asked == null || !asked.isEdge()) {
        answer =
            WhatIf.Answer.none(
                id >= 0 && reader.exists(id) ? WhatIf.Reason.OUT_OF_SCOPE : WhatIf.Reason.GONE);
        return true;
      }
    }
    try {
      Mirror mirror =
          context.lease.awaitQuestionTurn(needsPass ? ENDLESS_GRACE : grace, Waiter.SLICE);
      if (mirror != null) {
        try {
          // A start may have switched the algorithm while this call waited.
          requireExact(mirror.algorithm());
          ask(mirror, asked);
        } finally {
          context.lease.endQuestion();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DynmatchException("The wait for %s was interrupted.", context.log.title());
    }
    return answer != null;
  }

  private void ask(Mirror mirror, StoredRelationship asked) {
    BooleanSupplier terminated = Kernel.terminationOf(tx);
    gaveWay = false;
    try {
      Deadline deadline =
          needsPass
              ? context.untilEnded.cancelledWhen(terminated)
              : Deadline.NONE.limitedTo(
                  () -> {
                    gaveWay = gaveWay || terminated.getAsBoolean() || context.lease.mustGiveWay();
                    return gaveWay ? -1 : Long.MAX_VALUE;
                  });
      answer = mirror.whatIf(asked, deadline, () -> context.reserve(mirror.size()));
      if (answer == null) {
        needsPass |= !gaveWay;
        grace *= 2;
      } else {
        mirrorDisagrees = answer.reason() == WhatIf.Reason.OUT_OF_SCOPE;
      }
    } catch (CancellationException | Heap.Busy | DynmatchException e) {
      context.lease.report(new CancellationException(e.getMessage()));
      Kernel.checkOpen(tx);
      throw new DynmatchException("%s", e.getMessage());
    } catch (RuntimeException | Error e) {
      context.lease.report(e);
      throw e;
    }
  }

  private List<Relationship> relationships(LongList ids) {
    return ids.longStream().mapToObj(id -> Kernel.relationship(tx, id)).toList();
  }
}
