package org.dynmatch.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.dynmatch.kernel.FlagEditor;
import org.dynmatch.kernel.Kernel;
import org.dynmatch.kernel.Obstacle;
import org.dynmatch.kernel.RelationshipScan;
import org.dynmatch.kernel.StoreReader;
import org.dynmatch.mirror.Fact;
import org.dynmatch.mirror.Piece;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * Removes every flag of a matching that has ended. It needs no mirror, and never waits on a lock.
 */
final class FlagSweep {
  private static final long RETRY = MILLISECONDS.toNanos(20);

  private final Context context;
  private final Transaction caller;
  private final double timeoutSeconds;
  private final Retries retries = new Retries();
  private @Nullable Obstacle obstacle;
  private long waited;
  private long removed;

  FlagSweep(Context context, Transaction caller, double timeoutSeconds) {
    this.context = context;
    this.caller = caller;
    this.timeoutSeconds = timeoutSeconds;
  }

  /** Returns the number of flags removed. */
  long run() {
    try {
      sweep();
      return removed;
    } catch (RuntimeException e) {
      throw new DynmatchException(
          "%s %d flags were removed, and their nodes may get other partners.",
          DynmatchException.describe(e), removed);
    }
  }

  private void sweep() {
    while (context.borrowers.get() > 0) {
      waitFor("a commit that is under way");
    }
    List<Fact> blocked = sweepStore();
    while (!blocked.isEmpty()) {
      Obstacle last = obstacle;
      if (last != null && last.isHeldBy(caller)) {
        throw new DynmatchException("This transaction holds %s. Commit first.", last);
      }
      waitFor(last + ", which another transaction holds");
      blocked = remove(blocked);
    }
  }

  private List<Fact> sweepStore() {
    List<Fact> blocked = new ArrayList<>();
    List<Fact> flags = new ArrayList<>();
    try (Transaction tx = context.database.begin();
        StoreReader reader = new StoreReader(tx, context.tokens());
        RelationshipScan scan = reader.scan()) {
      for (Fact fact = scan.next(); fact != null; fact = scan.next()) {
        Kernel.checkOpen(caller);
        if (fact.flag().isBoolean()) {
          flags.add(fact);
        }
        if (flags.size() == Retries.BATCH) {
          blocked.addAll(remove(flags));
          flags.clear();
        }
      }
    }
    blocked.addAll(remove(flags));
    return blocked;
  }

  /** Returns those that are locked. */
  private List<Fact> remove(List<Fact> flags) {
    List<Fact> blocked = new ArrayList<>();
    int done = 0;
    while (done < flags.size()) {
      Kernel.checkOpen(caller);
      int end = Math.min(flags.size(), done + retries.batchSize());
      try {
        blocked.addAll(removeInOneTransaction(flags.subList(done, end)));
        retries.succeeded();
        done = end;
      } catch (RuntimeException e) {
        LockSupport.parkNanos(retries.failed(e));
      }
    }
    return blocked;
  }

  private List<Fact> removeInOneTransaction(List<Fact> flags) {
    List<Fact> blocked = new ArrayList<>();
    int count = 0;
    try (Transaction tx = context.database.begin()) {
      try (StoreReader reader = new StoreReader(tx, context.tokens())) {
        FlagEditor editor = new FlagEditor(reader);
        for (Fact fact : flags) {
          Piece piece = new Piece(List.of(fact), List.of());
          Obstacle missed = editor.lock(piece);
          if (missed != null) {
            obstacle = missed;
            blocked.add(fact);
          } else if (reader.read(fact.id(), fact.source(), fact.target()).flag().isBoolean()) {
            editor.write(piece);
            count++;
          }
        }
      }
      tx.commit();
    }
    removed += count;
    return blocked;
  }

  private void waitFor(String what) {
    Kernel.checkOpen(caller);
    if (waited >= timeoutSeconds * 1e9) {
      throw new DynmatchException(
          "Timed out after %s seconds: clearing the flags of %s waits for %s.",
          Text.of(timeoutSeconds), context.title(), what);
    }
    long began = System.nanoTime();
    LockSupport.parkNanos(RETRY);
    waited += System.nanoTime() - began;
  }
}
