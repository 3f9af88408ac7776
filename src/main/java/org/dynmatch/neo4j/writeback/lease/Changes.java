package org.dynmatch.neo4j.writeback.lease;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.List;
import org.dynmatch.mirror.Watch;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.TransactionDiff;

/**
 * Where the store may differ from the mirror. It says where to look, not what happened, so the
 * order of its entries does not matter and neither do repeats. Past its limit it forgets them all
 * and is <em>lost</em>: anything may have changed.
 */
public final class Changes implements TransactionDiff.Sink {
  /** Looks at the places that changes name. */
  public interface Visitor {
    /** With {@code flagTouched}, its flag may have been anything since the mirror last saw it. */
    void relationship(long id, long source, long target, boolean flagTouched);

    void node(long id);

    void capacity(long id);

    void deletion(long id);
  }

  private final int limit;

  /** Id, source and target of each. The id is complemented if the flag was touched. */
  private LongArrayList relationships = new LongArrayList();

  /**
   * Twice the id of each node, plus one if only its capacity matters; or the complement of the id
   * of a relationship that is gone.
   */
  private LongArrayList others = new LongArrayList();

  /** The nodes whose flags may not be as the mirror has them. */
  private LongSet inDoubt = LongSets.EMPTY_SET;

  /** The two ids of each {@link #membership}. */
  private final LongArrayList memberships = new LongArrayList(0);

  /** Whether some flag may not be as the mirror has it. */
  private boolean flagsInDoubt;

  private long size;
  private boolean lost;

  Changes(int limit) {
    this.limit = limit;
  }

  @Override
  public void relationship(long id, long source, long target, boolean flagTouched) {
    if (admit(1)) {
      relationships.add(flagTouched ? ~id : id);
      relationships.add(source);
      relationships.add(target);
      if (flagTouched) {
        flagsInDoubt = true;
        putInDoubt(source, target);
      }
    }
  }

  @Override
  public void node(long id) {
    if (admit(1)) {
      others.add(2 * id);
    }
  }

  @Override
  public void capacity(long id) {
    if (admit(1)) {
      others.add(2 * id + 1);
      putInDoubt(id, id);
    }
  }

  @Override
  public void membership(long member, long group) {
    capacity(member);
    // The group is read again, as its id may have been another's. Its bounds are not in doubt.
    if (group >= 0 && admit(1)) {
      others.add(2 * group + 1);
    }
    if (!lost) {
      memberships.add(member);
      memberships.add(group);
    }
  }

  @Override
  public void deletion(long id) {
    if (admit(1)) {
      others.add(~id);
    }
  }

  /** An offer has run out. That names no place, as each turn asks the mirror for those. */
  public void expiry() {
    admit(1);
  }

  /** Notes flags that were written, or with {@code written} false, that most likely were not. */
  public void flags(List<FlagGroup> groups, boolean written) {
    for (FlagGroup group : groups) {
      for (int i = 0; i < group.size(); i++) {
        doubt(group.get(i), written);
      }
    }
  }

  /** Notes a relationship that has to be read again before a flag is written at its ends. */
  public void doubt(StoredRelationship state, boolean flagTouched) {
    relationship(state.id(), state.source(), state.target(), flagTouched);
    if (!lost) {
      flagsInDoubt = true;
      putInDoubt(state.source(), state.target());
    }
  }

  public void addAll(Changes other) {
    if (other.lost) {
      lose();
    }
    if (admit(other.size)) {
      relationships.addAll(other.relationships);
      others.addAll(other.others);
      memberships.addAll(other.memberships);
      flagsInDoubt |= other.flagsInDoubt;
      if (!other.inDoubt.isEmpty()) {
        inDoubt().addAll(other.inDoubt);
      }
    }
  }

  public void lose() {
    lost = true;
    memberships.clear();
    relationships = new LongArrayList();
    others = new LongArrayList();
    inDoubt = LongSets.EMPTY_SET;
  }

  public boolean isLost() {
    return lost;
  }

  public boolean isEmpty() {
    return size == 0 && !lost;
  }

  /** The number of entries, forgotten ones included. */
  public long size() {
    return size;
  }

  int limit() {
    return limit;
  }

  boolean putsInDoubt(FlagGroup group) {
    for (int i = 0; !inDoubt.isEmpty() && i < group.size(); i++) {
      if (inDoubt.contains(group.get(i).source()) || inDoubt.contains(group.get(i).target())) {
        return true;
      }
    }
    return lost;
  }

  boolean putsInDoubt(Watch watch) {
    return watch.nodes().longStream().anyMatch(inDoubt::contains)
        || (watch.raisesGroup() && (flagsInDoubt || watch.overfilledBy().test(memberships)));
  }

  public void replay(Visitor visitor) {
    for (int i = 0; i < relationships.size(); i += 3) {
      long id = relationships.getLong(i);
      visitor.relationship(
          id < 0 ? ~id : id, relationships.getLong(i + 1), relationships.getLong(i + 2), id < 0);
    }
    for (int i = 0; i < others.size(); i++) {
      long id = others.getLong(i);
      if (id < 0) {
        visitor.deletion(~id);
      } else if (id % 2 == 0) {
        visitor.node(id / 2);
      } else {
        visitor.capacity(id / 2);
      }
    }
  }

  @CanIgnoreReturnValue
  private boolean admit(long count) {
    size += count;
    if (size > limit && !lost) {
      lose();
    }
    return !lost;
  }

  private void putInDoubt(long a, long b) {
    inDoubt().add(a);
    inDoubt().add(b);
  }

  private LongSet inDoubt() {
    if (inDoubt.isEmpty()) {
      inDoubt = new LongOpenHashSet();
    }
    return inDoubt;
  }
}
