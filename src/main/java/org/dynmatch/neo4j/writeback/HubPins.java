package org.dynmatch.neo4j.writeback;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import org.dynmatch.model.Rules;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.neo4j.kernel.Tokens;
import org.dynmatch.neo4j.writeback.lease.Changes;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/**
 * Remembers the committed pins at nodes with many relationships, so that {@code accept} need not
 * read all of those each time. Commits say which relationships to read again, before they give up
 * their locks. Offers count too, and may have run out since. It is a cache, which the collector may
 * empty.
 */
public final class HubPins {
  /** The ids of one node's pins, and of its relationships that must be read again. */
  private static final class Hub {
    final LongSet pinned = new LongOpenHashSet();
    final LongOpenHashSet inDoubt = new LongOpenHashSet();
  }

  private final Database database;
  private final BooleanSupplier listening;
  private final Rules rules;
  private final BooleanSupplier term;
  private volatile SoftReference<Map<Long, Hub>> hubs = new SoftReference<>(null);

  /** The cache is valid only while {@code listening} says that every commit is heard. */
  HubPins(Database database, Rules rules, BooleanSupplier listening) {
    this.database = database;
    this.listening = listening;
    this.rules = rules;
    term = database.presentTerm();
  }

  /** Whether every commit that sets a pin of these rules is heard. */
  public boolean follows(Rules wanted) {
    return rules.equals(wanted) && term.getAsBoolean() && listening.getAsBoolean();
  }

  /**
   * Shows the ids of a node's committed pins to a caller who has locked it, so that no other caller
   * is here.
   */
  public long read(long node, Tokens tokens, ToLongFunction<LongSet> use) {
    Map<Long, Hub> all = all();
    Hub fresh = new Hub();
    Hub hub = Objects.requireNonNullElse(all.putIfAbsent(node, fresh), fresh);
    synchronized (hub) {
      try {
        if (hub.equals(fresh) || !hub.inDoubt.isEmpty()) {
          refresh(node, hub, hub.equals(fresh), tokens);
        }
      } catch (RuntimeException | Error e) {
        all.remove(node);
        throw e;
      }
      return use.applyAsLong(hub.pinned);
    }
  }

  /** Has a node read afresh the next time. */
  public void forget(long node) {
    all().remove(node);
  }

  void hear(Changes changes) {
    Map<Long, Hub> all = hubs.get();
    if (all == null) {
      return;
    }
    if (changes.isLost()) {
      all.clear();
    }
    changes.replay(
        new Changes.Visitor() {
          @Override
          public void relationship(long id, long source, long target, boolean flagTouched) {
            doubt(all.get(source), id);
            doubt(all.get(target), id);
          }

          @Override
          public void deletion(long id) {
            all.clear();
          }

          @Override
          public void node(long id) {}

          @Override
          public void capacity(long id) {}
        });
  }

  private synchronized Map<Long, Hub> all() {
    Map<Long, Hub> all = hubs.get();
    if (all == null) {
      all = new ConcurrentHashMap<>();
      hubs = new SoftReference<>(all);
    }
    return all;
  }

  private static void doubt(@Nullable Hub hub, long id) {
    if (hub != null) {
      synchronized (hub) {
        hub.inDoubt.add(id);
      }
    }
  }

  /** In a transaction of its own, as the caller's would show its uncommitted writes. */
  private void refresh(long node, Hub hub, boolean whole, Tokens tokens) {
    try (Transaction tx = database.begin();
        StoreReader reader = new StoreReader(tx, tokens)) {
      if (whole) {
        reader.forEachAt(
            node,
            state -> {
              if (state.isPinned() || state.until() > 0) {
                hub.pinned.add(state.id());
              }
            });
      }
      hub.inDoubt.forEach(
          (long id) -> {
            if (reader.claimsPlaceAt(id, node)) {
              hub.pinned.add(id);
            } else {
              hub.pinned.remove(id);
            }
          });
      hub.inDoubt.clear();
      hub.inDoubt.trim();
    }
  }
}
