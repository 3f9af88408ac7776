package org.dynmatch.neo4j.memory;

import org.dynmatch.model.Definition;
import org.dynmatch.model.Size;
import org.dynmatch.neo4j.kernel.Database;

/**
 * The heap of one mirror, from its load on. Each method throws as {@link Heap.Reservation} does.
 * Only the holder of the mirror may change the share.
 */
public final class MirrorMemory implements AutoCloseable {
  private final Heap.Reservation reservation;

  /** What the mirror needed when its share was last set. */
  private long checkedBytes;

  /** Opens an empty share, for a matching that is new or that {@code ranBefore}. */
  public MirrorMemory(Database database, boolean ranBefore) {
    reservation =
        Heap.JVM.open(
            ranBefore ? Heap.Use.RELOAD : Heap.Use.FIRST_LOAD,
            "The matching",
            database.transactionPools()::inUse);
  }

  /** Reserves for a load that has come so far. */
  public void reserveForLoad(Size size, Definition definition) {
    reservation.resize(Estimate.ofLoad(size, definition));
  }

  public void loaded(Size mirror, Definition definition) {
    checkedBytes = need(mirror, definition);
    reservation.keepForRunning(checkedBytes);
  }

  /** Renews the reservation if what the mirror needs has grown or shrunk by a step. */
  public void follow(Size mirror, Definition definition) {
    long step = Heap.JVM.step();
    long change = need(mirror, definition) - checkedBytes;
    if (change > step) {
      reserve(
          mirror,
          definition,
          step + Estimate.ofCopying(mirror.nodes()),
          step + Estimate.ofGrowth(mirror.nodes()));
    } else if (-change > step) {
      renew(mirror, definition);
    }
  }

  /** Throws unless another algorithm would fit beside the present one. */
  public void checkRoomForSwitch(Size mirror, Definition next) {
    reservation.checkRoomFor(Estimate.ofSwitch(mirror, next));
  }

  /**
   * Throws unless a mirror of this size would fit under another definition, in the place of this
   * one.
   */
  public void checkRoomForReload(Size mirror, Definition present, Definition next) {
    long more = Estimate.ofLoad(mirror, next) - Estimate.ofLoad(mirror, present);
    if (more > 0) {
      reservation.checkRoomFor(more);
    }
  }

  public void reserveForSwitch(Size mirror, Definition next) {
    reserve(mirror, next, Estimate.ofSwitch(mirror, next), 0);
  }

  /** Reserves what the mirror needs now. */
  public void renew(Size mirror, Definition definition) {
    reserve(mirror, definition, 0, 0);
  }

  @Override
  public void close() {
    reservation.close();
  }

  /**
   * What it holds, and what it may take in one step that cannot be broken off: a search, or the
   * doubling of its side tables.
   */
  static long need(Size mirror, Definition definition) {
    long bytes = mirror.bytes() + mirror.sideTableBytes() + Estimate.ofSearch(mirror, definition);
    // A gadget may be built anew at any settling, and the count may be from the middle of that.
    return mirror.helpers() == 0 ? bytes : Math.max(bytes, Estimate.ofLoad(mirror, definition));
  }

  /** The claim covers a load of this graph, so what runs now will run after a restart. */
  private void reserve(Size mirror, Definition definition, long moreHeld, long moreClaimed) {
    long bytes = need(mirror, definition);
    reservation.resize(
        bytes + moreHeld,
        Math.max(Estimate.ofLoad(mirror, definition), bytes + Math.max(moreHeld, moreClaimed)));
    checkedBytes = bytes;
  }
}
