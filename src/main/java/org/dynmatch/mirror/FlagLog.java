package org.dynmatch.mirror;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import org.dynmatch.model.Digest;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.StoredRelationship.State;
import org.jspecify.annotations.Nullable;

/**
 * The flags that the mirror has seen come and go, in the store or by its own writes, and the states
 * of its pairs, since this was last cleared.
 */
public final class FlagLog {
  /** Hears of one relationship. */
  @FunctionalInterface
  public interface Reader {
    void changed(long id, long source, long target, boolean matched);
  }

  /** Hears of one relationship, and of its state if it is a pair. */
  @FunctionalInterface
  public interface StateReader {
    /** With {@code stateOnly}, it was a pair before too. */
    void changed(long id, long source, long target, @Nullable State state, boolean stateOnly);
  }

  private static final int WIDTH = 5;
  private static final List<State> STATES = List.of(State.values());
  // In the place of a state's index.
  private static final long NO_PAIR = -1;

  /** Readers may have seen a flag that the mirror missed, so whatever follows is reported. */
  private static final long UNKNOWN = -2;

  private static final long SUPERSEDED = -3;

  /** Id, source, target, and what it was before and after, of each. */
  private final LongArrayList entries = new LongArrayList();

  /** Gives the net changes of flags: first the pairs that were broken, then the new ones. */
  public void read(Reader reader) {
    readStates(
        (id, source, target, state, stateOnly) -> {
          if (!stateOnly) {
            reader.changed(id, source, target, state != null);
          }
        });
  }

  /** Like {@link #read}, with the pairs whose state has changed among the new ones. */
  public void readStates(StateReader reader) {
    long[] all = entries.elements();
    Long2IntOpenHashMap latest = new Long2IntOpenHashMap(entries.size() / WIDTH);
    for (int at = 0; at < entries.size(); at += WIDTH) {
      long key = Digest.ofRelationship(all[at], all[at + 1], all[at + 2]);
      int earlier = latest.getOrDefault(key, -1);
      latest.put(key, at);
      if (earlier >= 0 && all[earlier + 3] != SUPERSEDED) {
        all[at + 3] = all[at + 3] == UNKNOWN ? UNKNOWN : all[earlier + 3];
        all[earlier + 3] = SUPERSEDED;
      }
    }
    for (boolean matched : new boolean[] {false, true}) {
      for (int at = 0; at < entries.size(); at += WIDTH) {
        long before = all[at + 3];
        long after = all[at + 4];
        if (before != SUPERSEDED && before != after && (after != NO_PAIR) == matched) {
          reader.changed(
              all[at],
              all[at + 1],
              all[at + 2],
              matched ? STATES.get((int) after) : null,
              matched && before >= 0);
        }
      }
    }
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  public void clear() {
    entries.clear();
    entries.trim(Difference.KEPT_LENGTH);
  }

  /** Notes a relationship, given its state before; null if it had no flag. */
  void add(StoredRelationship now, @Nullable State before) {
    add(now, before == null ? NO_PAIR : STATES.indexOf(before));
  }

  void restate(StoredRelationship now) {
    add(now, UNKNOWN);
  }

  private void add(StoredRelationship now, long before) {
    long after = now.isStoredPair() ? STATES.indexOf(now.state()) : NO_PAIR;
    if (now.source() != now.target() && before != after) {
      entries.add(now.id());
      entries.add(now.source());
      entries.add(now.target());
      entries.add(before);
      entries.add(after);
    }
  }
}
