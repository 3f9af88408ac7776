package org.dynmatch.neo4j.inspect;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import org.dynmatch.model.Rules;
import org.jspecify.annotations.Nullable;

/** What one transaction has accepted or offered in one matching. For that transaction's thread. */
public final class Booking {
  /**
   * An upper bound on the pins that this transaction has added at a hub.
   *
   * @param otherWrites its writes apart from bookings, when that bound was taken
   */
  record PinCount(long pins, long otherWrites) {}

  /** For each booked node, the partner of its last booking. */
  final Long2LongOpenHashMap partners = new Long2LongOpenHashMap(2);

  /** By the id of each hub that it has booked. */
  final Long2ObjectOpenHashMap<PinCount> hubs = new Long2ObjectOpenHashMap<>(2);

  /** How many of the transaction's writes were made to set its pins. */
  long pinWrites;

  /** The rules under which the hubs' pins were counted. */
  @Nullable Rules rules;

  public boolean isEmpty() {
    return partners.isEmpty();
  }
}
