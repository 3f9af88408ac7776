package org.dynmatch.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.CancellationException;
import org.dynmatch.kernel.Counts;
import org.dynmatch.kernel.RelationshipScan;
import org.dynmatch.kernel.StoreReader;
import org.dynmatch.kernel.Tokens;
import org.dynmatch.mirror.Fact;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.mirror.MirrorLoader;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/** One load of a mirror from the store, and its progress up to the last flag of the first pass. */
final class Load {
  private static final int BEAT = 8192;
  private static final long LOG_INTERVAL = SECONDS.toNanos(10);

  /** Commits under way mostly end this soon, which saves loading twice. */
  private static final int STRAGGLER_MILLIS = 500;

  // The progress at which the scan, and then the algorithm, is done.
  private static final double SCANNED = 0.4;
  private static final double COMPUTED = 0.5;

  private final Context context;
  private long loggedAt = System.nanoTime();
  private long unstored;

  Load(Context context) {
    this.context = context;
  }

  /**
   * Throws {@link CancellationException} if the matching ends meanwhile.
   *
   * @param check null unless this is a first start
   */
  Mirror run(@Nullable OwnershipCheck check) throws InterruptedException {
    long began = System.nanoTime();
    for (int i = 0; i < STRAGGLER_MILLIS && context.baton.hasStragglers(); i++) {
      context.baton.pause(MILLISECONDS.toNanos(1));
    }
    MirrorLoader loader = scan(check);
    long scanned = System.nanoTime();
    context.gauges.loadMillis = NANOSECONDS.toMillis(scanned - began);
    Mirror mirror =
        loader.build(
            context.definition.algorithm(), check == null, () -> report(SCANNED, "matching"));
    context.gauges.computeMillis = NANOSECONDS.toMillis(System.nanoTime() - scanned);
    unstored = mirror.difference().size();
    return mirror;
  }

  /** Reports how far the first pass has come. */
  void reportWriting(Mirror mirror) {
    double left = Math.min(1, mirror.difference().size() / (unstored + 1.0));
    report(1 - (1 - COMPUTED) * left, "storing flags");
  }

  private MirrorLoader scan(@Nullable OwnershipCheck check) {
    try (Transaction tx = context.database.begin()) {
      Counts counts = Counts.of(tx, context.tokens());
      Heap.require(Estimate.of(counts, context.definition.algorithm()).bytesMax(), "The matching");
      context.baton.beginLoad(Context.backlogLimit(counts.scanned()));
      // Looked up after the backlog was dropped, or a type created just before would be missed.
      Tokens tokens = context.tokens();
      MirrorLoader loader = new MirrorLoader();
      try (StoreReader reader = new StoreReader(tx, tokens);
          RelationshipScan scan = reader.scan()) {
        long count = 0;
        for (Fact fact = scan.next(); fact != null; fact = scan.next()) {
          if (check != null) {
            check.inspect(fact);
          }
          loader.add(fact);
          if (++count % BEAT == 0) {
            report(SCANNED * Math.min(1, count / (counts.scanned() + 1.0)), "reading");
            Heap.require(Heap.STEP, "The matching");
          }
        }
      }
      return loader;
    }
  }

  private void report(double progress, String activity) {
    context.checkNotEnded();
    context.gauges.progress = Math.max(context.gauges.progress, progress);
    if (System.nanoTime() - loggedAt > LOG_INTERVAL) {
      loggedAt = System.nanoTime();
      context.info("is " + activity + ", " + Math.round(100 * progress) + "% done.");
    }
  }
}
