package org.dynmatch.neo4j.writeback;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.dynmatch.mirror.Difference;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.mirror.Watch;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.FlagEditor;
import org.dynmatch.neo4j.kernel.Obstacle;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.writeback.lease.Changes;
import org.dynmatch.solver.Deadline;
import org.jspecify.annotations.Nullable;

/** The flags that one transaction writes: every group whose locks are free, up to a limit. */
final class FlagBatch {
  private static final int OBSTACLES_KEPT = 16;

  /** How far a transaction of the background has come. */
  enum Stage {
    OPEN,
    /** Its commit stands, whatever that may yet throw. */
    IN_STORE,
    COMMITTED
  }

  /**
   * How long a batch of the background may wait for commits to release locks, and how often it
   * looks.
   */
  private static final long PATIENCE = MILLISECONDS.toNanos(100);

  private static final long POLL = MICROSECONDS.toNanos(100);

  /** A generous figure for locking, checking and writing the two flags of a moved pair. */
  private static final long NANOS_PER_PAIR = 50_000;

  private final Context context;
  private final boolean usersTransaction;
  private final List<FlagGroup> groups = new ArrayList<>();
  private final List<Obstacle> obstacles = new ArrayList<>();

  /** The groups and quotas whose nodes this transaction has locked. */
  private final Set<Object> secured = new HashSet<>();

  private int size;
  private volatile Stage stage = Stage.OPEN;

  FlagBatch(Context context, boolean usersTransaction) {
    this.context = context;
    this.usersTransaction = usersTransaction;
  }

  /**
   * Carries the mirror's pass on until about this many flags are written, or time is up.
   *
   * @param awaitEarlier see {@link Update#writeMore}
   */
  void write(
      Mirror mirror,
      StoreReader reader,
      int maxFlags,
      Deadline deadline,
      BooleanSupplier awaitEarlier) {
    long patientUntil = System.nanoTime() + PATIENCE;
    Difference difference = mirror.difference();
    try (FlagEditor editor = new FlagEditor(context.database, reader)) {
      for (int left = pairsLeft(deadline, maxFlags);
          left > 0;
          left = pairsLeft(deadline, maxFlags - size)) {
        // Cutting a trail leaves a pair missing until the next segment is written. So only a trail
        // that fills a batch by itself is cut, and none in a user's commit.
        FlagGroup planned =
            difference.next(usersTransaction ? left + 1 : Math.max(1, maxFlags / 2));
        if (planned == null) {
          return;
        }
        if (usersTransaction && planned.additions().size() > left) {
          difference.defer();
          return;
        }
        Watch watch = difference.watch(secured);
        Obstacle obstacle = editor.lock(planned, watch.nodes());
        while (obstacle != null
            && (awaitEarlier.getAsBoolean() || waitsForCommits(difference, patientUntil))) {
          obstacle = editor.lock(planned, watch.nodes());
        }
        if (obstacle != null && obstacles.size() < OBSTACLES_KEPT) {
          obstacles.add(obstacle);
        }
        FlagGroup group =
            obstacle == null
                ? confirm(
                    planned,
                    !watch.nodes().isEmpty() && context.lease.isInDoubt(watch),
                    editor,
                    reader)
                : null;
        if (group != null) {
          secured.addAll(watch.raised());
          groups.add(group);
          size += group.size();
          editor.write(group);
          mirror.written(group);
          rereadOffers(group);
        } else {
          difference.defer();
        }
      }
    }
  }

  /** The groups that were written, with the states that were found before. */
  List<FlagGroup> groups() {
    return groups;
  }

  /** The number of flags set or removed. */
  int size() {
    return size;
  }

  /** Some of the locks that were missed. */
  List<Obstacle> obstacles() {
    return obstacles;
  }

  Stage stage() {
    return stage;
  }

  void reach(Stage next) {
    stage = next;
  }

  /**
   * A flag makes a held pair of a relationship whose offer has yet to run out. The mirror learns
   * that in the next turn.
   */
  private void rereadOffers(FlagGroup group) {
    for (StoredRelationship addition : group.additions()) {
      if (addition.state() == StoredRelationship.State.OFFERED) {
        Changes held = context.lease.newChanges();
        held.relationship(addition.id(), addition.source(), addition.target(), false);
        context.lease.post(held);
      }
    }
  }

  /** How many more pairs can be written in time, but at most so many. */
  private static int pairsLeft(Deadline deadline, int most) {
    return (int) Math.min(most, deadline.nanosLeft() / NANOS_PER_PAIR);
  }

  /**
   * Overlapping commits can keep a hub locked nearly all the time, so one try in each pass may fail
   * for seconds. A group that has missed before is therefore tried again and again, but only while
   * this batch has locked no node or relationship.
   */
  private boolean waitsForCommits(Difference difference, long patientUntil) {
    boolean waits =
        !usersTransaction
            && size == 0
            && System.nanoTime() - patientUntil < 0
            && context.commits.isAnyUnderWay()
            && difference.wasDeferred();
    if (waits) {
      LockSupport.parkNanos(POLL);
    }
    return waits;
  }

  /**
   * Returns a locked group as the store has it, or unlocks it and returns null if it cannot be
   * written now.
   */
  private @Nullable FlagGroup confirm(
      FlagGroup group, boolean loadsInDoubt, FlagEditor editor, StoreReader reader) {
    boolean may =
        !loadsInDoubt
            && !(usersTransaction && editor.isConstrained())
            && !context.lease.isInDoubt(group);
    // This must follow isInDoubt: a matching that ends drops its backlog, and so its doubts.
    context.checkMayWrite();
    FlagGroup found = may ? readAsExpected(group, reader) : null;
    if (found == null) {
      editor.unlock();
    }
    return found;
  }

  /** Returns null if a state is not as planned, so a pair that was pinned since keeps its flag. */
  private @Nullable FlagGroup readAsExpected(FlagGroup group, StoreReader reader) {
    FlagGroup read =
        new FlagGroup(
            new ArrayList<>(group.removals().size()), new ArrayList<>(group.additions().size()));
    for (int i = 0; i < group.size(); i++) {
      StoredRelationship expected = group.get(i);
      StoredRelationship found = reader.read(expected.id(), expected.source(), expected.target());
      if (found.flag() != expected.flag() || found.standing() != expected.standing()) {
        Changes surprise = context.lease.newChanges();
        surprise.doubt(found, false);
        context.lease.post(surprise);
        return null;
      }
      (i < group.removals().size() ? read.removals() : read.additions()).add(found);
    }
    return read;
  }
}
