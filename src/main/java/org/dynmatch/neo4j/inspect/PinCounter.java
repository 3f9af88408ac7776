package org.dynmatch.neo4j.inspect;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.kernel.TransactionDiff;
import org.dynmatch.neo4j.writeback.HubPins;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * Counts the pins at locked nodes as one transaction sees them, without reading all relationships
 * of a hub.
 */
final class PinCounter {
  /** From so many relationships on, a node is a hub. */
  private static final int HUB = 64;

  /**
   * So many changes in memory are looked through in the time that reading one relationship takes.
   */
  private static final int CHANGES_PER_READ = 8;

  private final Transaction tx;
  private final Booking booking;
  private final @Nullable HubPins committed;
  private final long otherWrites;

  /** The hubs that were counted in this call. */
  private final Map<Long, Booking.PinCount> counted = new HashMap<>();

  PinCounter(@Nullable HubPins heard, Transaction tx, Booking booking, Rules rules) {
    this.tx = tx;
    this.booking = booking;

    committed = heard != null && heard.follows(rules) ? heard : null;
    otherWrites = Kernel.writeCount(tx) - booking.pinWrites;
    if (!rules.equals(booking.rules)) {
      booking.hubs.clear();
      booking.rules = rules;
    }
  }

  /**
   * Returns the number of pins that compete with a pair at one of its ends, or a greater number
   * that is still below the capacity. Held offers count against a pair that is not held itself.
   */
  long atMost(long node, StoredRelationship pair, int capacity, StoreReader reader) {
    long degree = reader.degree(node);
    Predicate<StoredRelationship> competes =
        pair.isPinned() ? StoredRelationship::isAccepted : StoredRelationship::isPinned;
    HubPins cache = committed;
    if (degree < HUB || cache == null) {
      booking.hubs.remove(node);
      return scan(node, reader, competes).size();
    }
    Booking.PinCount own =
        booking.hubs.getOrDefault(node, new Booking.PinCount(booking.pinWrites, 0));
    // Each change that the transaction has made since that count may have been a pin.
    long added = own.pins() + otherWrites - own.otherWrites();
    boolean offers = reader.tokens().rules().offerProperty() != null;
    return cache.read(
        node,
        reader.tokens(),
        pins -> {
          int itself = offers && pins.contains(pair.id()) ? 1 : 0;
          counted.put(node, new Booking.PinCount(own.pins() - itself, own.otherWrites()));
          if (pins.size() - itself + added < capacity) {
            return pins.size() - itself + added;
          }
          if (!offers) {
            return count(node, degree, pins, reader);
          }
          // No commit tells of an offer that runs out.
          cache.forget(node);
          counted.put(node, own);
          return scan(node, reader, competes).size();
        });
  }

  /** Call after setting a pin. It adds one to the count of each hub among its ends. */
  void pinned() {
    booking.pinWrites = Kernel.writeCount(tx) - otherWrites;
    counted.forEach(
        (node, count) ->
            booking.hubs.put(
                node.longValue(), new Booking.PinCount(count.pins() + 1, count.otherWrites())));
  }

  /** Corrects the committed pins by the transaction's changes, unless a scan is quicker. */
  private long count(long node, long degree, LongSet stored, StoreReader reader) {
    long writes = Kernel.writeCount(tx);
    boolean scans = writes > CHANGES_PER_READ * degree;
    LongSet ids =
        scans
            ? scan(node, reader, StoredRelationship::isPinned)
            : writes == 0 ? LongSets.EMPTY_SET : new TransactionDiff(tx).touchedAt(node);
    long added =
        ids.longStream()
            .filter(id -> !stored.contains(id) && reader.claimsPlaceAt(id, node))
            .count();
    counted.put(node, new Booking.PinCount(added, otherWrites));
    return scans
        ? ids.size()
        : stored.size()
            + added
            - ids.longStream()
                .filter(id -> stored.contains(id) && !reader.claimsPlaceAt(id, node))
                .count();
  }

  private static LongSet scan(long node, StoreReader reader, Predicate<StoredRelationship> counts) {
    LongSet pins = new LongOpenHashSet();
    reader.forEachAt(
        node,
        state -> {
          if (counts.test(state)) {
            pins.add(state.id());
          }
        });
    return pins;
  }
}
