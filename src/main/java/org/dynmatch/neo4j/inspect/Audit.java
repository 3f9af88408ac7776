package org.dynmatch.neo4j.inspect;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Status;
import org.dynmatch.model.Summary;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.neo4j.memory.ReaderMemory;
import org.dynmatch.neo4j.writeback.CommitTracker;
import org.dynmatch.neo4j.writeback.Gauges;
import org.dynmatch.neo4j.writeback.lease.Lease;
import org.dynmatch.problem.Problem;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.Setup;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * Checks the committed flags against the committed graph. Reads in Neo4j are not snapshots, and
 * writers must not wait. So a read counts only if no commit overlapped it that concerns the
 * matching, or that this server could not hear, and no offer ran out.
 */
public record Audit(
    Database database,
    Definition definition,
    Lease<?> lease,
    CommitTracker commits,
    Gauges gauges,
    Runnable noticeExpiry,
    Transaction caller,
    Deadline call) {
  static final int ATTEMPTS = 8;

  /** Before each attempt, flags on their way get this long to arrive. */
  private static final long FLAG_WAIT = MILLISECONDS.toNanos(1_000);

  static final long BACK_OFF = MILLISECONDS.toNanos(10);

  public Findings run() {
    try {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        call.check();
        lease.pause(attempt * BACK_OFF);
        noticeExpiry.run();
        long sequence = lease.sequence();
        lease.awaitStored(sequence, FLAG_WAIT);
        Findings findings = attempt(sequence);
        if (findings != null) {
          return findings;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Findings.INCONCLUSIVE;
  }

  /** Returns null if a commit overlaps the read, or came after this sequence number. */
  private @Nullable Findings attempt(long sequence) {
    BooleanSupplier quiet = commits.quietFromNow();
    BooleanSupplier heardAll = commits.heardAllFromNow();
    long nextExpiry = gauges.summary.nextExpiry();
    Deadline deadline =
        call.cancelledWhen(
            () ->
                !quiet.getAsBoolean()
                    || !heardAll.getAsBoolean()
                    || database.nowMillis() >= nextExpiry
                    || lease.sequence() != sequence);
    boolean running = gauges.state() == Status.State.RUNNING;
    Summary mirror = gauges.summary;

    try (ReaderMemory memory = new ReaderMemory(database, caller)) {
      GraphSnapshot store;
      try (Transaction tx = database.begin()) {
        deadline.check();
        store =
            new GraphSnapshot(
                tx, definition, ScopeTokens.of(database, definition), memory, deadline);
        deadline.check();
      } catch (CancellationException e) {
        return null;
      }
      boolean inSync =
          running && store.hasDigests(mirror.relationshipDigest(), mirror.pairDigest());
      return judge(store, MatcherInternals.setupOf(definition.algorithm()), inSync);
    }
  }

  /** Solves afresh, so the rounding depends on the present weights alone. */
  private Findings judge(GraphSnapshot store, Setup setup, boolean inSync) {
    Problem problem = store.problem;
    Problem.Solution flags = problem.present();
    boolean weighs = setup.objective().usesWeights();
    long maximumSize = problem.mostPairs(call);
    Problem.Solution best =
        weighs || definition.rules().loads().any()
            ? problem.solve(definition.exact(0), call)
            : null;
    boolean optimal =
        best == null
            ? problem.arePinsPresent() && store.flagCount() == maximumSize
            : best.pairs().equals(flags.pairs())
                || (setup.switchingCost() > 0
                    && problem
                        .solve(definition.exact(setup.switchingCost()), call)
                        .pairs()
                        .equals(flags.pairs()));
    return new Findings(
        true,
        store.isValid(),
        problem.isMaximal(),
        inSync,
        store.flagCount(),
        maximumSize,
        maximumSize == 0 ? 1.0 : (double) store.flagCount() / maximumSize,
        weighs ? flags.totalWeight() : null,
        weighs && best != null ? best.totalWeight() : null,
        store.isValid() && optimal);
  }
}
