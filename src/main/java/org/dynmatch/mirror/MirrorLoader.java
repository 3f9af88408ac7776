package org.dynmatch.mirror;

import static org.dynmatch.mirror.tables.NodeIndex.ABSENT;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.mirror.tables.MateTable;
import org.dynmatch.mirror.tables.RelationshipTable;
import org.dynmatch.model.Flag;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Size;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.HeapUse;

/** Builds a {@link Mirror} from a scan of the store. For one use. */
public final class MirrorLoader {
  private static final int BLOCK = 1024;

  /**
   * Relationships that wait for the matcher, which can be told of none before all pins are known.
   * Without weights, the last two arrays are empty.
   */
  @SuppressWarnings("ArrayRecordComponent") // Blocks are never compared.
  private record Block(int[] ends, long[] ids, double[] weights) {}

  private final StoreImage image;
  private final boolean weighted;
  private final MatcherBuilder builder = Matcher.builder();
  private final RelationshipTable.BulkLoad table;
  private final Deque<Block> blocks = new ArrayDeque<>();

  // Relationships wait here, and are then numbered in a loop so tight that the cache misses of its
  // look-ups overlap.
  private final long[] ids = new long[BLOCK];
  private final long[] ends = new long[2 * BLOCK];
  private final double[] weights = new double[BLOCK];
  private int waiting;
  private long edgeCount;
  private long flagCount;

  /** For a matching without weights, capacities or pins. */
  public MirrorLoader() {
    this(Rules.NONE);
  }

  public MirrorLoader(Rules rules) {
    image = new StoreImage(rules, MatcherInternals.boundsOf(builder));
    weighted = rules.hasWeights();
    table = image.table.new BulkLoad();
  }

  /**
   * What a load holds for each relationship until it is over: its ends twice, its id, and with
   * weights its id again and its weight.
   */
  public static long bytesPerRelationship(Rules rules) {
    return 4L * Integer.BYTES + Long.BYTES + (rules.hasWeights() ? Long.BYTES + Double.BYTES : 0);
  }

  /** Adds a relationship of the matching's types. Each may be added once. */
  public void add(StoredRelationship state) {
    image.setOdd(state.id(), state.odd());
    if (!state.isEdge()) {
      if (state.inScope()) {
        image.setLoop(state);
      }
      image.setValues(state, ABSENT, ABSENT);
      image.flagLog.clear();
      return;
    }
    if (state.flag() != Flag.NONE || state.isPinned()) {
      image.setValues(state, image.number(state.source()), image.number(state.target()));
      image.flagLog.clear();
    }
    image.countLoaded(state);
    edgeCount++;
    flagCount += state.flag() == Flag.TRUE ? 1 : 0;
    ids[waiting] = state.id();
    ends[2 * waiting] = state.source();
    ends[2 * waiting + 1] = state.target();
    weights[waiting] = state.weight();
    if (++waiting == BLOCK) {
      flush();
    }
  }

  /** Asks for the state of each node with an edge. Call it after the last relationship. */
  public void readNodes(LongFunction<StoredNode> store) {
    flush();
    for (int node = 0; node < image.nodes.end(); node++) {
      image.setNode(node, store.apply(image.nodes.storeId(node)));
    }
  }

  /** Asks for the state of each group above those nodes. */
  public void readGroups(LongFunction<StoredGroup> store) {
    image.groups.read(store);
  }

  /** The size so far, with perhaps a few nodes too many. Its pairs are the stored ones. */
  public Size size() {
    return new Size(
        image.nodes.end() + 2L * waiting,
        image.relationshipCount() + edgeCount,
        flagCount,
        flagCount,
        0,
        sideTableBytes());
  }

  /**
   * Runs the algorithm, beginning from the stored pairs.
   *
   * @param resuming whether those pairs are this matching's own, to be kept if they can be
   * @param reserve hears the size before it grows by much, and may throw
   */
  public Mirror build(
      Algorithm algorithm, boolean resuming, Deadline deadline, Consumer<Size> reserve) {
    flush();
    table.finish(deadline);
    edgeCount = 0;
    if (image.rules.variesRoom()) {
      computeRooms();
    }
    Runnable step =
        () -> {
          deadline.check(); // Only weights, pins and capacities fill side tables from here on.
          if (weighted || image.rules.variesRoom()) {
            reserve.accept(size());
          }
        };
    if (weighted) {
      for (Block block : blocks) {
        step.run();
        noteParallels(block);
      }
    }
    int sign = MatcherInternals.setupOf(algorithm).objective().sign();
    while (!blocks.isEmpty()) {
      step.run();
      addEdges(blocks.remove(), sign);
    }
    addStoredPairs();

    MatcherInternals matcher =
        MatcherInternals.load(builder, algorithm, image.rules.boundsLoads(), deadline);
    try {
      Size read = size();
      long pairBound = Math.max(flagCount, matcher.pairBound() + image.pins.heldCount());
      Runnable reserveForSolve =
          () ->
              reserve.accept(
                  new Size(
                      read.nodes(),
                      read.relationships(),
                      flagCount,
                      pairBound,
                      0,
                      read.sideTableBytes(),
                      image.bounds.helpers.vertices()));
      reserveForSolve.run();
      image.bounds.helpers.beforeGrowth(reserveForSolve);
      matcher.start(resuming, deadline);
      return new Mirror(image, matcher, deadline);
    } catch (RuntimeException | Error e) {
      matcher.close();
      throw e;
    }
  }

  private long sideTableBytes() {
    HeapUse use = new HeapUse();
    image.countMainTables(use);
    return use.count(image);
  }

  private void flush() {
    int[] numbers = new int[2 * waiting];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = image.nodes.findOrAdd(ends[i]);
    }
    for (int i = 0; i < waiting; i++) {
      table.add(numbers[2 * i], numbers[2 * i + 1], ids[i]);
    }
    int kept = weighted ? waiting : 0;
    blocks.add(new Block(numbers, Arrays.copyOf(ids, kept), Arrays.copyOf(weights, kept)));
    image.flags.pairs.grow(image.nodes.limit());
    waiting = 0;
  }

  private void computeRooms() {
    image.pins.grantWaiting();
    image.pins.changedPairs.clear();
    image.roomChanged.clear();
    for (int node = 0; node < image.nodes.end(); node++) {
      int room = image.pins.room(node);
      if (image.withheld.rooms.set(node, room) && room > 0) {
        builder.setCapacity(node, room);
      }
    }
  }

  private void noteParallels(Block block) {
    for (int i = 0; i < block.ids().length; i++) {
      int u = block.ends()[2 * i];
      int v = block.ends()[2 * i + 1];
      if (image.table.other(u, v, block.ids()[i]) != RelationshipTable.NONE) {
        image.parallels.put(u, v, block.ids()[i], block.weights()[i]);
      }
    }
  }

  private void addEdges(Block block, int sign) {
    for (int i = 0; i < block.ends().length / 2; i++) {
      int u = block.ends()[2 * i];
      int v = block.ends()[2 * i + 1];
      if (!weighted) {
        addEdge(u, v, 0);
      } else if (!image.parallels.has(u, v, block.ids()[i])) {
        addEdge(u, v, block.weights()[i]);
      } else if (image.table.any(u, v) == block.ids()[i]) {
        // A flagged one counts as a pair at first. The mirror looks again once it has a matcher.
        long flagged = image.flags.pairs.relationship(u, v);
        addEdge(
            u,
            v,
            image.parallels.get(
                u, v, flagged != MateTable.NONE ? flagged : image.parallels.best(u, v, sign)));
      }
    }
  }

  private void addEdge(int u, int v, double weight) {
    if (image.withheld.covers(u, v)) {
      image.withheld.put(u, v, weight);
    } else if (weighted) {
      MatcherInternals.addSummedEdge(builder, u, v, weight);
    } else {
      builder.addEdge(u, v);
    }
  }

  private void addStoredPairs() {
    MateTable stored = image.flags.pairs;
    for (int node = 0; node < image.nodes.end(); node++) {
      for (int i = 0; i < stored.count(node); i++) {
        int mate = stored.mate(node, i);
        if (mate > node && !image.withheld.contains(node, mate)) {
          builder.addPair(node, mate);
        }
      }
    }
  }
}
