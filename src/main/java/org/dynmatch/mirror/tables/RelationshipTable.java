package org.dynmatch.mirror.tables;

import static org.dynmatch.mirror.tables.IdShard.END;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.HeapUse;

/**
 * The ids of the relationships between each pair of nodes.
 *
 * <p>This is among the largest things in the heap, and it grows inside users' commits. A library
 * map would double in one step: a long pause, and up to twice the memory. Here there are many
 * shards, which grow one at a time and by a quarter. Parallel relationships are repeated keys, and
 * only those past the first few of a pair get a set of their own.
 */
public final class RelationshipTable implements HeapUse.Nested {
  public static final long NONE = -1;

  private static final int SHARD_BITS = 10;
  private static final int MAX_REPEATS = 8;

  private final IdShard[] shards = new IdShard[1 << SHARD_BITS];

  private final Long2ObjectOpenHashMap<LongLinkedOpenHashSet> overflow =
      new Long2ObjectOpenHashMap<>();

  private long shardBytes;
  private long overflowCount;
  private long size;

  public RelationshipTable() {
    Arrays.setAll(shards, index -> new IdShard());
  }

  public long size() {
    return size;
  }

  /** Returns false if it is there already. */
  @CanIgnoreReturnValue
  public boolean add(int u, int v, long id) {
    return addTo(shardOf(u, v), key(u, v), id);
  }

  /** Returns false if it is not there. */
  @CanIgnoreReturnValue
  public boolean remove(int u, int v, long id) {
    int index = shardOf(u, v);
    IdShard shard = shards[index];
    long key = key(u, v);
    int at = shard.first(key);
    while (at != END && shard.id(at) != id) {
      at = shard.following(at);
    }
    LongLinkedOpenHashSet more = overflow.get(fullKey(index, key));
    if (at == END && (more == null || !more.remove(id))) {
      return false;
    }
    shardBytes -= shard.memoryBytes();
    if (at != END) {
      shard.remove(at);
      if (more != null) {
        shard.add(key, more.removeLastLong());
      }
    }
    shardBytes += shard.memoryBytes();
    if (more != null) {
      overflowCount--;
      if (more.isEmpty()) {
        overflow.remove(fullKey(index, key));
      }
    }
    size--;
    return true;
  }

  /** Returns one relationship between these nodes, or {@link #NONE}. */
  public long any(int u, int v) {
    return other(u, v, NONE);
  }

  /** Returns a relationship between these nodes that has another id, or {@link #NONE}. */
  public long other(int u, int v, long id) {
    IdShard shard = shards[shardOf(u, v)];
    for (int at = shard.first(key(u, v)); at != END; at = shard.following(at)) {
      if (shard.id(at) != id) {
        return shard.id(at);
      }
    }
    return NONE;
  }

  public boolean contains(int u, int v, long id) {
    boolean[] found = {false};
    forEach(u, v, other -> found[0] |= other == id);
    return found[0];
  }

  public void forEach(int u, int v, LongConsumer action) {
    int index = shardOf(u, v);
    IdShard shard = shards[index];
    for (int at = shard.first(key(u, v)); at != END; at = shard.following(at)) {
      action.accept(shard.id(at));
    }
    LongLinkedOpenHashSet more = overflow.get(fullKey(index, key(u, v)));
    if (more != null) {
      more.forEach(action);
    }
  }

  @Override
  public long nestedBytes() {
    return 48L * shards.length + shardBytes + 32 * overflowCount + 600L * overflow.size();
  }

  /**
   * Sorts relationships by shard first, so that each shard is sized once and filled in the cache.
   */
  public final class BulkLoad {
    private final LongArrayList[] waiting = new LongArrayList[shards.length];

    public BulkLoad() {
      Arrays.setAll(waiting, index -> new LongArrayList());
    }

    public void add(int u, int v, long id) {
      LongArrayList list = waiting[shardOf(u, v)];
      list.add(key(u, v));
      list.add(id);
    }

    public void finish(Deadline deadline) {
      for (int index = 0; index < shards.length; index++) {
        LongArrayList list = waiting[index];
        if (!list.isEmpty()) {
          deadline.check();
          waiting[index] = new LongArrayList();
          shardBytes -= shards[index].memoryBytes();
          shards[index].makeRoomFor(list);
          shardBytes += shards[index].memoryBytes();
          for (int i = 0; i < list.size(); i += 2) {
            addTo(index, list.getLong(i), list.getLong(i + 1));
          }
        }
      }
    }
  }

  @CanIgnoreReturnValue
  private boolean addTo(int index, long key, long id) {
    IdShard shard = shards[index];
    int repeats = 0;
    for (int at = shard.first(key); at != END; at = shard.following(at)) {
      if (shard.id(at) == id) {
        return false;
      }
      repeats++;
    }
    if (repeats < MAX_REPEATS) {
      shardBytes -= shard.memoryBytes();
      shard.add(key, id);
      shardBytes += shard.memoryBytes();
    } else if (overflow
        .computeIfAbsent(fullKey(index, key), unused -> new LongLinkedOpenHashSet())
        .add(id)) {
      overflowCount++;
    } else {
      return false;
    }
    size++;
    return true;
  }

  /** Shard and key together identify two nodes. The shard tells the lower one's low bits. */
  private static int shardOf(int u, int v) {
    return (Math.min(u, v) + HashCommon.mix(Math.max(u, v))) & ((1 << SHARD_BITS) - 1);
  }

  /** Each higher node has a range of keys to itself, so keys are as small as the nodes allow. */
  private static long key(int u, int v) {
    long high = Math.max(u, v);
    return high * ((high >> SHARD_BITS) + 1) + (Math.min(u, v) >> SHARD_BITS);
  }

  private static long fullKey(int shard, long key) {
    return key << SHARD_BITS | shard;
  }
}
