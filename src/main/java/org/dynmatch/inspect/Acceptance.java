package org.dynmatch.inspect;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.dynmatch.kernel.Kernel;
import org.dynmatch.kernel.PairLocks;
import org.dynmatch.kernel.StoreReader;
import org.dynmatch.mirror.Flag;
import org.dynmatch.mirror.Rules;
import org.dynmatch.mirror.StoredRelationship;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.ScopeTokens;
import org.dynmatch.writeback.Context;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * One call of {@code accept}. It judges by the store alone, under locks that every writer of flags
 * needs too, so the state of the matching and the lag of its flags do not matter.
 */
public final class Acceptance {
  /** Why a pair was not accepted. */
  public enum Refusal {
    GONE("gone"),
    OUT_OF_SCOPE("out of scope"),
    ALREADY_ACCEPTED("already accepted"),
    NOT_MATCHED("not matched"),
    NO_ROOM("no room"),
    PIN_PROPERTY_IN_USE("pin property in use");

    private final String text;

    Refusal(String text) {
      this.text = text;
    }

    /** What users see, and may compare with. */
    public String text() {
      return text;
    }
  }

  private final ScopeTokens tokens;
  private final Rules rules;
  private final String title;
  private final Transaction tx;

  public Acceptance(Context context, Transaction tx) {
    tokens = context.wantedTokens();
    rules = tokens.get().rules();
    title = context.log.title();
    this.tx = tx;
  }

  /** Returns null if the pair is accepted. The locks then last until the transaction ends. */
  public @Nullable Refusal run(@Nullable Relationship offer) {
    if (rules.hasCapacities() && rules.pinProperty() == null) {
      throw new DynmatchException(
          "The %s has capacities, so dynmatch.accept needs a pinProperty to count each node's bookings by. Add one with dynmatch.start.",
          title);
    }
    if (offer == null) {
      return Refusal.GONE;
    }
    long id = Kernel.id(tx, offer);
    StoredRelationship before;
    try (StoreReader reader = new StoreReader(tx, tokens.get())) {
      before = reader.read(id);
      if (before == null) {
        return reader.exists(id) ? Refusal.OUT_OF_SCOPE : Refusal.GONE;
      }
    }
    PairLocks locks = new PairLocks(tx, before);
    // The tokens are looked up again, as the first pin may have been set during the wait.
    try (StoreReader reader = new StoreReader(tx, tokens.get())) {
      StoredRelationship pair = reader.read(id);
      Refusal refusal =
          pair != null && pair.joins(before.source(), before.target())
              ? judge(pair, reader)
              : Refusal.GONE;
      if (refusal != null) {
        locks.release();
      } else if (rules.pinProperty() != null) {
        Kernel.relationship(tx, id).setProperty(rules.pinProperty(), true);
      }
      return refusal;
    }
  }

  private @Nullable Refusal judge(StoredRelationship pair, StoreReader reader) {
    if (!pair.isEdge()) {
      return Refusal.OUT_OF_SCOPE;
    }
    if (pair.isPinned()) {
      return Refusal.ALREADY_ACCEPTED;
    }
    if (pair.flag() != Flag.TRUE) {
      return Refusal.NOT_MATCHED;
    }
    // A pin or a capacity that the caller may not see counts all the same.
    List<@Nullable Refusal> ends = new ArrayList<>();
    Kernel.withFullAccess(
        tx,
        () -> {
          try (StoreReader all = new StoreReader(tx, reader.tokens())) {
            ends.add(judgeEnd(pair.source(), pair.target(), all));
            ends.add(judgeEnd(pair.target(), pair.source(), all));
          }
        });
    Refusal refusal = ends.get(0) != null ? ends.get(0) : ends.get(1);
    return refusal == null && holdsOtherData(pair) ? Refusal.PIN_PROPERTY_IN_USE : refusal;
  }

  private @Nullable Refusal judgeEnd(long node, long other, StoreReader reader) {
    LongArrayList pinnedTo = new LongArrayList();
    if (rules.pinProperty() != null) {
      reader.forEachAt(
          node,
          state -> {
            if (state.isPinned()) {
              pinnedTo.add(state.otherEnd(node));
            }
          });
    }
    if (pinnedTo.contains(other)) {
      return Refusal.ALREADY_ACCEPTED;
    }
    return pinnedTo.size() < reader.readNode(node).capacity() ? null : Refusal.NO_ROOM;
  }

  private boolean holdsOtherData(StoredRelationship pair) {
    return rules.pinProperty() != null
        && !(Kernel.relationship(tx, pair.id()).getProperty(rules.pinProperty(), false)
            instanceof Boolean);
  }
}
