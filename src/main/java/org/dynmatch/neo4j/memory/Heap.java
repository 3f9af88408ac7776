package org.dynmatch.neo4j.memory;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.neo4j.kernel.Database;

/**
 * The ledger of the heap that matchings and readers may take, shared by all databases. Each
 * reserves before it allocates, so that together they cannot pass the budget. It asks for no
 * collection: what the JVM reports as used is mostly garbage, and the same graph must get the same
 * answer after a restart.
 */
public final class Heap {
  /** What an idle Neo4j holds, generously. */
  private static final long SERVER_BYTES = 64L << 20;

  static final Heap JVM =
      new Heap(Runtime.getRuntime().maxMemory(), FullCollections::recentlyLeftInUse);

  private final long max;
  private final LongSupplier liveBytes;

  @GuardedBy("this")
  private final Set<Reservation> reservations = new HashSet<>();

  /** Takes the size of the heap, and what is known to be live in it just now, or else 0. */
  Heap(long max, LongSupplier liveBytes) {
    this.max = max;
    this.liveBytes = liveBytes;
  }

  /** A growing mirror renews its reservation each time it has gained this much. */
  long step() {
    return max / 100;
  }

  /**
   * Opens an empty reservation.
   *
   * @param subject what needs the memory, to begin an error's sentence
   * @param transactionBytes the heap that Neo4j counts for all open transactions
   */
  Reservation open(Use use, String subject, LongSupplier transactionBytes) {
    return new Reservation(use, subject, transactionBytes);
  }

  /**
   * Reserves so much for a running matching until the result is closed, or throws. The subject
   * begins the error's sentence.
   */
  public static Reservation hold(Database database, String subject, long bytes) {
    Reservation reservation = JVM.open(Use.RUNNING, subject, database.transactionPools()::inUse);
    reservation.resizeNow(bytes, () -> {});
    return reservation;
  }

  synchronized long heldBy(Use use) {
    return sum(one -> one.use == use, one -> one.held);
  }

  /** As in "12.5 MiB". */
  public static String inWords(long bytes) {
    List<String> units = List.of("bytes", "KiB", "MiB", "GiB", "TiB");
    int unit =
        Math.min(units.size() - 1, (63 - Long.numberOfLeadingZeros(Math.max(1, bytes))) / 10);
    return unit == 0
        ? bytes + " bytes"
        : String.format(Locale.ROOT, "%.1f %s", bytes / Math.pow(1024, unit), units.get(unit));
  }

  @GuardedBy("this")
  private long sum(Predicate<Reservation> which, ToLongFunction<Reservation> amount) {
    return reservations.stream().filter(which).mapToLong(amount).sum();
  }

  /** What a reservation is for. */
  enum Use {
    /** A call, which Neo4j counts for its transaction too. */
    READER,
    FIRST_LOAD,
    /**
     * A load of a matching that ran before. It may have grown, so only 5% of the heap is kept free
     * beside it, where other uses leave 10%.
     */
    RELOAD,
    RUNNING
  }

  /** The heap lacks room only because of other calls and transactions, which will end. */
  public static final class Busy extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Busy(String message) {
      super(message);
    }
  }

  /** The share of one mirror, feed or call. */
  public final class Reservation implements AutoCloseable {
    private final String subject;
    private final LongSupplier transactionBytes;
    private Use use;

    /** What it may hold now. */
    private long held;

    /** What it must be able to get, to grow or to load again. Readers may borrow the difference. */
    private long claim;

    private Reservation(Use use, String subject, LongSupplier transactionBytes) {
      this.use = use;
      this.subject = subject;
      this.transactionBytes = transactionBytes;
    }

    /**
     * Like {@link #resize(long, long)}, but a refusal closes it, which frees its share for others.
     */
    void resize(long bytes) {
      resize(bytes, () -> {});
    }

    /**
     * Like {@link #resize(long)}, for one who cannot wait until others have ended.
     *
     * @param onRefusal gives back whatever must be free before others get this share
     */
    void resizeNow(long bytes, Runnable onRefusal) {
      try {
        resize(bytes, onRefusal);
      } catch (Busy e) {
        throw new DynmatchException("%s", e.getMessage());
      }
    }

    private void resize(long bytes, Runnable onRefusal) {
      synchronized (Heap.this) {
        try {
          resize(bytes, bytes);
        } catch (RuntimeException e) {
          onRefusal.run();
          close();
          throw e;
        }
      }
    }

    /**
     * Changes the share, or else throws and leaves it as it was.
     *
     * @throws Busy if there will be room when other calls and transactions have ended
     * @throws DynmatchException if there will not
     */
    void resize(long newHeld, long newClaim) {
      synchronized (Heap.this) {
        if (newHeld > held || newClaim > claim) {
          check(newHeld, newClaim);
        }
        held = newHeld;
        claim = newClaim;
        reservations.add(this);
      }
    }

    /** The load is over, and the mirror holds so much of what was reserved for it. */
    void keepForRunning(long bytes) {
      synchronized (Heap.this) {
        use = Use.RUNNING;
        held = bytes;
        claim = Math.max(claim, bytes);
      }
    }

    /** Throws unless the claim could grow by so much. */
    void checkRoomFor(long more) {
      synchronized (Heap.this) {
        checkLasting(claim + more, more);
      }
    }

    @Override
    public void close() {
      synchronized (Heap.this) {
        reservations.remove(this);
        held = 0;
        claim = 0;
      }
    }

    @GuardedBy("Heap.this")
    private void check(long newHeld, long newClaim) {
      checkLasting(newClaim, Math.max(0, newHeld - held));
      long passing = sum(other -> other != this && other.use != Use.RUNNING, other -> other.held);
      long free = budget() - sum(other -> other != this, other -> other.held);
      // Count Neo4j's transactions only against a large request that is no reader's: Neo4j limits
      // readers itself, and its figure runs high. That figure is never 0, so a part of it is
      // ignored, or a load that cannot fit would wait for ever.
      if (use != Use.READER && passing + newHeld > spare() / 2) {
        long readers = heldBy(Use.READER);
        free -= Math.max(0, transactionBytes.getAsLong() - readers - spare() / 2);
      }
      if (newHeld > free) {
        throw new Busy(
            shortage(newHeld, free)
                + " Other calls and transactions hold the rest. Try again when they have ended.");
      }
    }

    @GuardedBy("Heap.this")
    private void checkLasting(long wanted, long increase) {
      long free =
          budget()
              - sum(
                  other -> other != this && other.use == Use.RUNNING,
                  other -> use == Use.READER ? other.held : other.claim);
      long measured = max - spare() - liveBytes.getAsLong();
      if (wanted > free || increase > measured) {
        throw new DynmatchException(
            "%s Raise server.memory.heap.max_size or narrow the scope.",
            wanted > free ? shortage(wanted, free) : shortage(increase, measured));
      }
    }

    private long spare() {
      return use == Use.RELOAD ? max / 20 : max / 10;
    }

    private long budget() {
      return max - spare() - Math.min(SERVER_BYTES, max / 3);
    }

    private String shortage(long wanted, long free) {
      return "%s needs up to %s more of the heap, but only %s is free beside the server's share."
          .formatted(subject, inWords(wanted), inWords(Math.max(0, free)));
    }
  }
}
