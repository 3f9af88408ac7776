package org.dynmatch.neo4j.inspect;

import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.Flag;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Scope;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.StoredRelationship.Standing;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.PairLocks;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.writeback.HubPins;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * One call of {@code accept}, {@code offer} or {@code decline}. It judges by the store alone, under
 * locks that every writer of flags needs too, so the state of the matching and the lag of its flags
 * do not matter. Each returns null if it has done its work, and the locks then last until the
 * transaction ends.
 *
 * @param booking what the transaction has booked before
 * @param scopes those of all the database's matchings
 */
public record Acceptance(
    Database database,
    ScopeTokens tokens,
    @Nullable HubPins hubs,
    Transaction tx,
    Booking booking,
    List<Scope> scopes) {
  /** Why a call changed nothing. */
  public enum Refusal {
    GONE,
    OUT_OF_SCOPE,
    ALREADY_ACCEPTED,
    ALREADY_OFFERED,
    NOT_MATCHED,
    NO_ROOM,
    PIN_PROPERTY_IN_USE,
    OFFER_PROPERTY_IN_USE,
    EXCLUDE_PROPERTY_IN_USE;

    /** What users see, and may compare with. */
    public String text() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** What a call does with a locked relationship. */
  private interface Step {
    @Nullable Refusal take(StoredRelationship pair, StoreReader reader);
  }

  public @Nullable Refusal accept(@Nullable Relationship relationship) {
    if (rules().hasCapacities() && rules().pinProperty() == null) {
      throw new DynmatchException(
          "The matching has capacities, so dynmatch.accept needs a pinProperty to count each node's bookings by. Add one with dynmatch.start.");
    }
    String pin = rules().pinProperty();
    return underLocks(
        relationship,
        false,
        (pair, reader) ->
            book(
                pair,
                reader,
                entity -> {
                  if (pin != null) {
                    entity.setProperty(pin, true);
                  }
                  removeTime(entity);
                  return null;
                }));
  }

  /** Asks for the time at which the offer runs out only once it has its locks. */
  public @Nullable Refusal offer(
      @Nullable Relationship relationship, Supplier<ZonedDateTime> until) {
    String property = require(rules().offerProperty(), "offer", "an offerProperty");
    return underLocks(
        relationship,
        false,
        (pair, reader) ->
            pair.standing() == Standing.HELD
                ? Refusal.ALREADY_OFFERED
                : book(
                    pair,
                    reader,
                    entity -> {
                      if (isInUse(property, entity, ZonedDateTime.class)) {
                        return Refusal.OFFER_PROPERTY_IN_USE;
                      }
                      entity.setProperty(property, until.get());
                      return null;
                    }));
  }

  public @Nullable Refusal decline(@Nullable Relationship relationship) {
    String property = require(rules().excludeProperty(), "decline", "an excludeProperty");
    String pin = rules().pinProperty();
    return underLocks(
        relationship,
        true,
        (pair, reader) -> {
          List<Relationship> all =
              withFullAccess(reader, whole -> whole.between(pair.source(), pair.target())).stream()
                  .map(state -> Kernel.relationship(tx, state.id()))
                  .toList();
          if (pin == null
              ? hasBooked(pair)
              : withFullAccess(
                  reader,
                  unused ->
                      all.stream()
                          .anyMatch(one -> Objects.equals(one.getProperty(pin, false), true)))) {
            return Refusal.ALREADY_ACCEPTED;
          }
          if (all.stream().anyMatch(one -> isInUse(property, one, Boolean.class))) {
            return Refusal.EXCLUDE_PROPERTY_IN_USE;
          }
          for (Relationship one : all) {
            one.setProperty(property, true);
            removeTime(one);
          }
          return null;
        });
  }

  private @Nullable Refusal underLocks(
      @Nullable Relationship relationship, boolean withParallels, Step step) {
    database.requireWritable(tx);
    if (relationship == null) {
      return Refusal.GONE;
    }
    long id = Kernel.id(tx, relationship);
    StoredRelationship before;
    PairLocks locks;
    try (StoreReader reader = new StoreReader(tx, tokens.get())) {
      before = reader.read(id);
      if (before == null) {
        return reader.exists(id) ? Refusal.OUT_OF_SCOPE : Refusal.GONE;
      }
      locks = new PairLocks(database, reader, before, withParallels);
    }
    // A new reader looks at the clock and the tokens again, as the first pin may have been set
    // during the wait.
    try (StoreReader reader = new StoreReader(tx, tokens.get())) {
      StoredRelationship pair = reader.read(id);
      Refusal refusal =
          pair != null && pair.joins(before.source(), before.target())
              ? step.take(pair, reader)
              : Refusal.GONE;
      if (refusal != null) {
        locks.release();
      }
      return refusal;
    }
  }

  /** Takes a place at both ends by a write, if the relationship is a pair that may have one. */
  private @Nullable Refusal book(
      StoredRelationship pair,
      StoreReader reader,
      Function<Relationship, @Nullable Refusal> write) {
    PinCounter pins = new PinCounter(hubs, tx, booking, rules());
    Refusal refusal = judge(pair, reader, pins);
    refusal = refusal != null ? refusal : write.apply(Kernel.relationship(tx, pair.id()));
    if (refusal == null) {
      pins.pinned();
      booking.partners.put(pair.source(), pair.target());
      booking.partners.put(pair.target(), pair.source());
    }
    return refusal;
  }

  private @Nullable Refusal judge(StoredRelationship pair, StoreReader reader, PinCounter pins) {
    if (!pair.isEdge()) {
      return Refusal.OUT_OF_SCOPE;
    }
    if (pair.isAccepted()) {
      return Refusal.ALREADY_ACCEPTED;
    }
    if (pair.flag() != Flag.TRUE) {
      return Refusal.NOT_MATCHED;
    }
    String pin = rules().pinProperty();
    Optional<Refusal> refusal =
        withFullAccess(
            reader,
            all ->
                Optional.ofNullable(
                    pin == null ? judgeByBooking(pair, all) : judgeByPins(pair, all, pins)));
    return refusal.isEmpty()
            && pin != null
            && isInUse(pin, Kernel.relationship(tx, pair.id()), Boolean.class)
        ? Refusal.PIN_PROPERTY_IN_USE
        : refusal.orElse(null);
  }

  /** A pin or a capacity that the caller may not see counts all the same. */
  private <T> T withFullAccess(StoreReader callers, Function<StoreReader, T> read) {
    List<T> result = new ArrayList<>(1);
    Kernel.withFullAccess(
        tx,
        () -> {
          try (StoreReader all = new StoreReader(tx, callers.tokens())) {
            result.add(read.apply(all));
          }
        });
    return result.get(0);
  }

  /**
   * Cypher may make all calls of a statement before its first write, so the store need not show a
   * booking.
   */
  private @Nullable Refusal judgeByBooking(StoredRelationship pair, StoreReader reader) {
    if (hasBooked(pair)) {
      return Refusal.ALREADY_ACCEPTED;
    }
    return LongStream.of(pair.source(), pair.target())
            .anyMatch(
                node -> booking.partners.containsKey(node) || reader.readNode(node).capacity() == 0)
        ? Refusal.NO_ROOM
        : null;
  }

  private boolean hasBooked(StoredRelationship pair) {
    return booking.partners.getOrDefault(pair.source(), -1) == pair.target();
  }

  private static @Nullable Refusal judgeByPins(
      StoredRelationship pair, StoreReader reader, PinCounter pins) {
    boolean room = true;
    boolean bothHavePins = true;
    for (long node : new long[] {pair.source(), pair.target()}) {
      int capacity = reader.readNode(node).capacity();
      long count = pins.atMost(node, pair, capacity, reader);
      room &= count < capacity;
      bothHavePins &= count > 0;
    }
    if (bothHavePins
        && reader.between(pair.source(), pair.target()).stream()
            .anyMatch(StoredRelationship::isAccepted)) {
      return Refusal.ALREADY_ACCEPTED;
    }
    return room ? null : Refusal.NO_ROOM;
  }

  private void removeTime(Relationship relationship) {
    String property = rules().offerProperty();
    if (property != null && relationship.getProperty(property, null) instanceof ZonedDateTime) {
      relationship.removeProperty(property);
    }
  }

  /**
   * Whether a property holds someone's data, or is the flag of a matching, which would take our
   * value away again.
   */
  private boolean isInUse(String property, Relationship relationship, Class<?> kind) {
    Object value = relationship.getProperty(property, null);
    return (value != null && !kind.isInstance(value))
        || scopes.stream()
            .anyMatch(
                new Scope(List.of(relationship.getType().name()), Scope.ALL, property)
                    ::collidesWith);
  }

  private static String require(@Nullable String property, String call, String key) {
    if (property == null) {
      throw new DynmatchException(
          "dynmatch.%s needs a matching with %s. Add one with dynmatch.start.", call, key);
    }
    return property;
  }

  private Rules rules() {
    return tokens.get().rules();
  }
}
