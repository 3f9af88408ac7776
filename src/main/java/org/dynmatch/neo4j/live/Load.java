package org.dynmatch.neo4j.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.mirror.MirrorLoader;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Scope;
import org.dynmatch.model.Size;
import org.dynmatch.neo4j.kernel.Counts;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.memory.MirrorMemory;
import org.dynmatch.neo4j.writeback.Context;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * One load of a mirror from the store, and its progress up to the last flag of the first pass. It
 * reserves heap as it reads, since Neo4j's counts do not tell how many nodes take part.
 */
final class Load {
  private static final int BEAT = 8192;
  private static final long LOG_INTERVAL = SECONDS.toNanos(10);

  /** A load waits this long for commits older than the listener, whose end forces a reload. */
  private static final int UNHEARD_COMMIT_MILLIS = 500;

  // The progress at which the scan, and then the algorithm, is done.
  private static final double SCANNED = 0.4;
  private static final double COMPUTED = 0.5;

  private final Context context;
  private final Definition definition;
  private final MirrorMemory memory;
  private long loggedAt = System.nanoTime();
  private long scanned;
  private long unstored;

  Load(Context context, Definition definition, MirrorMemory memory) {
    this.definition = definition;
    this.context = context;
    this.memory = memory;
  }

  /**
   * Throws a {@code CancellationException} if the matching ends meanwhile.
   *
   * @param admission null if the matching knows this store
   * @param previous the definition that the stored flags were made under, as far as is known
   */
  Mirror run(@Nullable Admission admission, Definition previous) throws InterruptedException {
    long began = System.nanoTime();
    createTokens();
    for (int i = 0; i < UNHEARD_COMMIT_MILLIS && context.lease.expectsUnheardCommits(); i++) {
      context.lease.pause(MILLISECONDS.toNanos(1));
    }
    MirrorLoader loader = scan(admission, previous);
    long read = System.nanoTime();
    context.gauges.loadMillis = NANOSECONDS.toMillis(read - began);
    boolean resuming =
        (admission == null || admission.resuming()) && definition.sharesMirrorWith(previous);
    Mirror mirror =
        loader.build(
            definition.algorithm(),
            resuming,
            context.untilEnded.running(() -> report(SCANNED, "matching")),
            size -> memory.reserveForLoad(size, definition));
    context.gauges.computeMillis = NANOSECONDS.toMillis(System.nanoTime() - read);
    unstored = mirror.difference().size();
    memory.loaded(mirror.size(), definition);
    return mirror;
  }

  /** Reports how far the first pass has come. */
  void reportWriting(Mirror mirror) {
    double left = Math.min(1, mirror.difference().size() / (unstored + 1.0));
    report(1 - (1 - COMPUTED) * left, "storing flags");
  }

  /**
   * Creates the tokens now, or a reader opened before the first pin or offer would miss it and
   * unflag it.
   */
  private void createTokens() {
    context.database.createProperty(definition.scope().property());
    Stream.of(definition.rules().pinProperty(), definition.rules().offerProperty())
        .filter(Objects::nonNull)
        .forEach(context.database::createProperty);
  }

  private MirrorLoader scan(@Nullable Admission admission, Definition previous) {
    try (Transaction tx = context.database.begin()) {
      Rules rules = definition.rules();
      Counts counts = Counts.of(tx, context.loadedTokens());
      // With all in scope the count is exact, so a graph that is far too large is refused at once.
      boolean allInScope =
          definition.scope().labels().equals(Scope.ALL) && rules.excludeProperty() == null;
      long certain = allInScope ? counts.relationships() : 0;
      context.lease.beginLoad(
          Context.backlogLimit(counts.scanned()), context.database.presentTerm());
      MirrorLoader loader = new MirrorLoader(rules);
      // Look tokens up after dropping the backlog, or a type created just before would be missed.
      try (StoreReader reader = new StoreReader(tx, context.loadedTokens());
          OwnershipCheck check =
              admission == null
                  ? null
                  : new OwnershipCheck(context.database, definition, previous, admission, tx)) {
        reader.forEach(
            state -> {
              if (scanned++ % BEAT == 0) {
                report(SCANNED * Math.min(1, scanned / (counts.scanned() + 1.0)), "reading");
                reserve(loader, certain, BEAT);
              }
              if (check != null) {
                check.inspect(state);
              }
              loader.add(state);
            });
        if (rules.readsNodes()) {
          loader.readNodes(id -> read(reader::readNode, id));
          loader.readGroups(id -> read(reader::readGroup, id));
        }
      }
      reserve(loader, 0, 0);
      return loader;
    }
  }

  private <T> T read(LongFunction<T> reader, long id) {
    if (scanned++ % BEAT == 0) {
      report(SCANNED, "reading");
    }
    return reader.apply(id);
  }

  private void reserve(MirrorLoader loader, long certain, int ahead) {
    Size read = loader.size();
    memory.reserveForLoad(
        new Size(
            read.nodes() + 2L * ahead,
            Math.max(certain, read.relationships() + ahead),
            read.pairs(),
            read.pairBound() + ahead,
            0,
            read.sideTableBytes()),
        definition);
  }

  private void report(double progress, String activity) {
    context.untilEnded.check();
    context.gauges.progress = Math.max(context.gauges.progress, progress);
    if (System.nanoTime() - loggedAt > LOG_INTERVAL) {
      loggedAt = System.nanoTime();
      context.log.info("is " + activity + ", " + Math.round(100 * progress) + "% done.");
    }
  }
}
