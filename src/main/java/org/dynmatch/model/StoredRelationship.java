package org.dynmatch.model;

/**
 * The state of one relationship, in store ids. It says what is, not what happened, so applying it
 * twice does no harm. Ids are used again, so a relationship is known by its id and its two ends.
 *
 * @param weight with the weights of its ends; 0 where it is out of scope or weights do not count
 * @param odd whether its pin or exclusion is probably a mistake: either is not a boolean, or both
 *     are true; or whether its offer is no zoned time
 * @param until when its offer runs out, in milliseconds of the epoch; 0 unless that lay ahead when
 *     it was read
 */
public record StoredRelationship(
    long id,
    long source,
    long target,
    Standing standing,
    Flag flag,
    double weight,
    boolean odd,
    long until) {

  /** What a relationship is to a matching. */
  public enum Standing {
    /** It is gone, excluded, or at a node without the labels. */
    OUT_OF_SCOPE,
    /** It is out of scope because its flag or its weight holds a value that cannot be used. */
    SKIPPED,
    IN_SCOPE,
    /** It is in scope and must be matched. A self-loop is never pinned. */
    PINNED,
    /**
     * It is in scope, has its flag, and is offered. Until that runs out, it counts as a flagged
     * pin.
     */
    HELD
  }

  /** How far a pair's booking has come. */
  public enum State {
    OPEN,
    OFFERED,
    ACCEPTED
  }

  public StoredRelationship(
      long id, long source, long target, Standing standing, Flag flag, double weight) {
    this(id, source, target, standing, flag, weight, false, 0);
  }

  /** A relationship without a weight or a pin. */
  public StoredRelationship(long id, long source, long target, boolean inScope, Flag flag) {
    this(
        id,
        source,
        target,
        inScope
            ? Standing.IN_SCOPE
            : flag == Flag.FOREIGN ? Standing.SKIPPED : Standing.OUT_OF_SCOPE,
        flag,
        0);
  }

  /** No relationship of the matching's types has this id and these ends. */
  public static StoredRelationship gone(long id, long source, long target) {
    return new StoredRelationship(id, source, target, false, Flag.NONE);
  }

  public boolean inScope() {
    return standing == Standing.IN_SCOPE || isPinned();
  }

  /** Whether a pin or an offer fixes it. */
  public boolean isPinned() {
    return isAccepted() || standing == Standing.HELD;
  }

  /** Whether it has the pin itself. */
  public boolean isAccepted() {
    return standing == Standing.PINNED;
  }

  /** Its state if it is a pair, or were one. */
  public State state() {
    return isAccepted() ? State.ACCEPTED : until > 0 && isEdge() ? State.OFFERED : State.OPEN;
  }

  public boolean isSkipped() {
    return standing == Standing.SKIPPED;
  }

  /** Whether it is in scope and no self-loop, so that it may be matched. */
  public boolean isEdge() {
    return inScope() && source != target;
  }

  /** Whether those who read the flags take it for a pair, in scope or not. */
  public boolean isStoredPair() {
    return flag == Flag.TRUE && source != target;
  }

  /** Whether the ends are these two nodes, in either direction. */
  public boolean joins(long a, long b) {
    return (source == a && target == b) || (source == b && target == a);
  }

  public long otherEnd(long node) {
    return source == node ? target : source;
  }

  public StoredRelationship with(Flag other) {
    return new StoredRelationship(id, source, target, standing, other, weight, odd, until);
  }
}
