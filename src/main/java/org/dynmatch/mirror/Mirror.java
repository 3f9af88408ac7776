package org.dynmatch.mirror;

import static org.dynmatch.mirror.tables.NodeIndex.ABSENT;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.mirror.tables.MateTable;
import org.dynmatch.model.Digest;
import org.dynmatch.model.Flag;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Size;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.Summary;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.HeapUse;
import org.dynmatch.solver.graph.NodePair;
import org.jspecify.annotations.Nullable;

/**
 * A store's relationships in scope, the pairs that a matcher and the pins want among them, and how
 * those differ from the stored flags. For one thread at a time.
 */
public final class Mirror implements AutoCloseable {
  /** Below this many node numbers, unused ones are not worth a reload. */
  private static final int SMALL = 50_000;

  private final StoreImage image;
  final MatcherInternals matcher;
  private final MatcherGraph graph;
  private final EdgeChoice choice;
  private final Difference difference;
  private final Matcher.PairListener pairListener = this::pairChanged;
  private final LongConsumer suspectPair = this::suspect;

  /** The pairs of nodes whose flags a rollback puts in question. */
  private final LongArrayList touched = new LongArrayList();

  private SplittableRandom random;
  private long valueChanges;
  private long pairDigest;
  private long pairDigestAtBegin;
  private boolean broken;

  private final HeapUse.Recount recount = new HeapUse.Recount();
  private long bytes;
  private long sideTableBytes;

  Mirror(StoreImage image, MatcherInternals matcher, Deadline deadline) {
    this.image = image;
    this.matcher = matcher;
    graph = new MatcherGraph(image, matcher);
    choice = new EdgeChoice(image, graph, matcher);
    difference =
        new Difference(image, new SolvedTarget(image, matcher, choice), image.rules.boundsLoads());
    random = randomOf(matcher.algorithm());
    for (int node = 0; node < image.nodes.end(); node++) {
      compareLoaded(node);
    }
    settle(deadline);
  }

  /**
   * Applies a state, and returns whether the relationship entered or left the scope by it. Apply
   * states in scope first: a pair then survives when a parallel relationship replaces its own.
   */
  @CanIgnoreReturnValue
  public boolean apply(StoredRelationship state) {
    broken = true;
    boolean moved;
    if (state.source() == state.target()) {
      moved = image.setLoop(state);
      image.setValues(state, ABSENT, ABSENT);
    } else if (state.inScope()) {
      moved = applyInScope(state, image.number(state.source()), image.number(state.target()));
    } else {
      moved =
          applyOutOfScope(
              state, image.nodes.find(state.source()), image.nodes.find(state.target()));
    }
    broken = false;
    return moved;
  }

  /**
   * Takes in the state of a node, after its relationships. One without an edge is ignored. {@link
   * #readGroups} must follow the last.
   */
  public void apply(StoredNode state) {
    image.groups.doubt(state.id());
    int node = image.nodes.find(state.id());
    if (node != ABSENT && image.setNode(node, state)) {
      valueChanges++;
    }
  }

  /** Asks for the state of each group that is new, or whose node was applied. */
  public void readGroups(LongFunction<StoredGroup> store) {
    valueChanges += image.groups.read(store);
  }

  /**
   * How many weights, pins, offers and states of nodes it has seen change, in changes that were
   * taken back too.
   */
  public long valueChanges() {
    return valueChanges;
  }

  /** The held offers whose time is up. They stay held until they are applied again. */
  public List<StoredRelationship> expiredBy(long millis) {
    return image.pins.expiredBy(millis);
  }

  /**
   * Hears whether the relationship that has an id now is {@linkplain StoredRelationship#odd odd}.
   * Call it in the order of reading, as ids are used again.
   */
  public void noteOdd(long id, boolean odd) {
    image.setOdd(id, odd);
  }

  /**
   * Puts a state that is about to be applied into the {@link #flagLog}, even if its flag is no news
   * here.
   */
  public void restate(StoredRelationship state) {
    image.flagLog.restate(state);
  }

  /** Lets the matcher do its work for the states applied. Throws if the deadline passes first. */
  public void settle(Deadline deadline) {
    if (!trySettle(deadline, () -> {})) {
      broken = true;
      throw new CancellationException("The search was cancelled.");
    }
  }

  /**
   * Like {@link #settle}, but returns false if the deadline passes. Then {@link #rollback} has to
   * follow.
   *
   * @param reserve run before the mirror grows by much, to reserve the heap that {@link #size} then
   *     calls for. What it throws can be rolled back too.
   */
  public boolean trySettle(Deadline deadline, Runnable reserve) {
    broken = true;
    choice.beginSettling();
    choice.chooseAgain(suspectPair);
    if (image.roomChanged.size() > 0 || image.pins.mayDependOnBounds()) {
      image.pins.grantWaiting();
      graph.followRooms(image.roomChanged, image.pins.changedPairs, () -> interrupt(reserve));
      image.pins.changedPairs.forEach(suspectPair);
      forgetChangedRooms();
    }
    interrupt(reserve);
    image.bounds.helpers.beforeGrowth(() -> interrupt(reserve));
    boolean settled = matcher.trySettle(pairListener, deadline);
    while (settled && !choice.isCurrent()) {
      choice.chooseAgain(suspectPair);
      settled = matcher.trySettle(pairListener, deadline);
    }
    image.bounds.helpers.beforeGrowth(() -> {});
    if (!image.undo.isOpen()) {
      releaseNodes();
    }
    broken = false;
    return settled;
  }

  /**
   * Says what would follow if a relationship in scope were pinned, or if it is a pair, ruled out.
   * Returns null if the deadline passes first.
   *
   * @param reserve as for {@link #trySettle}, but what it throws breaks the mirror
   */
  public WhatIf.@Nullable Answer whatIf(
      StoredRelationship asked, Deadline deadline, Runnable reserve) {
    broken = true;
    image.bounds.helpers.beforeGrowth(reserve);
    WhatIf.Answer answer = new WhatIf(image, matcher, choice).run(asked, deadline);
    image.bounds.helpers.beforeGrowth(() -> {});
    broken = false;
    return answer;
  }

  /** Hands the pairs to another algorithm with the same objective and costs. */
  public void switchTo(Algorithm algorithm, Deadline deadline) {
    broken = true;
    matcher.switchTo(algorithm, deadline);
    random = randomOf(algorithm);
    settle(deadline);
    recount.demand();
  }

  public Algorithm algorithm() {
    return matcher.algorithm();
  }

  public Rules rules() {
    return image.rules;
  }

  public Difference difference() {
    return difference;
  }

  public FlagLog flagLog() {
    return image.flagLog;
  }

  /**
   * Records that the flags of the group that the difference last handed out were written.
   *
   * @param group that group, with the states that were found in the store before
   */
  public void written(FlagGroup group) {
    for (int i = 0; i < group.size(); i++) {
      StoredRelationship state =
          group.get(i).with(i < group.removals().size() ? Flag.NONE : Flag.TRUE);
      long pair = difference.lastPair(i);
      if (pair < 0) {
        image.setValues(state, ABSENT, ABSENT);
      } else {
        boolean straight = image.nodes.storeId(NodePair.low(pair)) == state.source();
        image.setValues(
            state,
            straight ? NodePair.low(pair) : NodePair.high(pair),
            straight ? NodePair.high(pair) : NodePair.low(pair));
        if (image.undo.isOpen()) {
          touched.add(pair);
        }
      }
    }
    // A granted pin that gets its flag leaves every node the room that it had.
    forgetChangedRooms();
  }

  /**
   * Takes back groups that were given to {@link #written}, or were about to be, outside {@link
   * #begin}.
   */
  public void unwritten(List<FlagGroup> groups, Deadline deadline) {
    for (int at = groups.size() - 1; at >= 0; at--) {
      for (int i = groups.get(at).size() - 1; i >= 0; i--) {
        apply(groups.get(at).get(i));
      }
    }
    if (!groups.isEmpty()) {
      settle(deadline);
    }
  }

  /** Gives the known relationships in scope of a node, each as if it were gone. */
  public void forEachRelationship(long storeNode, Consumer<StoredRelationship> action) {
    int node = image.nodes.find(storeNode);
    for (int i = 0; node != ABSENT && i < graph.degree(node); i++) {
      int neighbour = graph.neighbour(node, i);
      image.table.forEach(node, neighbour, id -> action.accept(image.gone(id, node, neighbour)));
    }
  }

  /** Gives what is known of a relationship that {@link #forEachRelationship} does not find. */
  public void forEachNonEdge(long id, Consumer<StoredRelationship> action) {
    image.forEachNonEdge(id, action);
  }

  /** Puts states into an order that the seed decides, as the first to come is the first served. */
  public void shuffle(List<StoredRelationship> states) {
    for (int i = states.size() - 1; i > 0; i--) {
      Collections.swap(states, i, random.nextInt(i + 1));
    }
  }

  /** Begins changes that can be taken back. The flag log must be empty. */
  public void begin() {
    broken = true;
    matcher.begin();
    image.undo.open();
    pairDigestAtBegin = pairDigest;
    broken = false;
  }

  /** Keeps the changes since {@link #begin}. */
  public void commit() {
    matcher.commit();
    image.undo.close();
    endChanges();
  }

  /** Restores relationships, pairs and known flags as they were at {@link #begin}. */
  public void rollback() {
    if (!image.undo.isOpen()) {
      throw new IllegalStateException("There is nothing to roll back.");
    }
    broken = true;
    matcher.rollback();
    difference.abandonPass();
    image.undo.undo();
    image.flagLog.clear();
    forgetChangedRooms();
    choice.forgetDoubts();
    image.groups.forgetDoubts();
    touched.forEach(suspectPair);
    pairDigest = pairDigestAtBegin;
    endChanges();
    broken = false;
  }

  /** Whether a change was cut short by an exception, which leaves this mirror of no use. */
  public boolean isBroken() {
    return broken;
  }

  public Size size() {
    if (recount.isDue(
        image.relationshipCount()
            + matcher.edgeCount()
            + difference.size()
            + image.pins.heldCount()
            + image.bounds.helpers.vertices())) {
      HeapUse use = new HeapUse();
      long main = use.count(matcher) + image.countMainTables(use);
      sideTableBytes = use.count(image);
      bytes = main + sideTableBytes + use.count(difference);
    }
    return new Size(
        image.nodes.size(),
        image.relationshipCount(),
        matcher.size() + image.pins.heldCount(),
        matcher.pairBound() + image.pins.heldCount(),
        bytes,
        sideTableBytes,
        image.bounds.helpers.vertices());
  }

  public Summary summary() {
    return new Summary(
        size(),
        image.rules.hasWeights() ? matcher.totalWeight() + image.pins.heldWeight() : null,
        image.problems(),
        difference.size(),
        image.nodes.end() > SMALL && image.nodes.size() < image.nodes.end() / 4,
        image.digest(),
        pairDigest + image.pins.heldDigest(),
        matcher.precision(),
        image.pins.nextExpiry());
  }

  @Override
  public void close() {
    matcher.close();
  }

  private static SplittableRandom randomOf(Algorithm algorithm) {
    return new SplittableRandom(MatcherInternals.setupOf(algorithm).seed());
  }

  /** Finds where the pairs at a node differ from the flags that were loaded. */
  private void compareLoaded(int node) {
    countWanted(node);
    MateTable stored = image.flags.pairs;
    for (int mate : matcher.mates(node)) {
      if (mate > node) {
        pairDigest += digestOf(node, mate);
        if (stored.relationship(node, mate) == MateTable.NONE) {
          difference.suspect(node, mate);
        }
      }
    }
    for (int i = 0; i < stored.count(node); i++) {
      int mate = stored.mate(node, i);
      if (mate > node) {
        choice.reconsider(node, mate);
        if (!matcher.isMatched(node, mate)) {
          difference.suspect(node, mate);
        }
      }
    }
    if (image.pins.hasGrants(node)) {
      image
          .pins
          .grantedMates(node)
          .filter(mate -> mate > node)
          .forEach(mate -> difference.suspect(node, mate));
    }
  }

  private boolean applyInScope(StoredRelationship state, int u, int v) {
    boolean isNew = image.setRelationship(state.id(), u, v, true);
    if (isNew && image.rules.variesRoom()) {
      image.roomChanged.add(u);
      image.roomChanged.add(v);
    }
    if (!isNew && hasOtherValues(state, u, v)) {
      valueChanges++;
    }
    choice.present(u, v, state, isNew);
    // Most new relationships have no value to record, which saves two look-ups that miss the cache.
    boolean plain = isNew && state.flag() != Flag.TRUE && !state.isPinned();
    if (image.setValues(state, plain ? ABSENT : u, v)) {
      suspect(NodePair.of(u, v));
    }
    return isNew;
  }

  private boolean hasOtherValues(StoredRelationship state, int u, int v) {
    StoredRelationship pin = image.pins.get(state.id(), u, v);
    return (pin == null
            ? state.isPinned()
            : pin.standing() != state.standing() || pin.until() != state.until())
        || choice.weight(u, v, state.id()) != state.weight();
  }

  private boolean applyOutOfScope(StoredRelationship state, int u, int v) {
    boolean numbered = u != ABSENT && v != ABSENT;
    boolean wasThere = numbered && image.setRelationship(state.id(), u, v, false);
    if (wasThere) {
      choice.gone(u, v, state.id());
    }
    if (image.setValues(state, u, v) && numbered) {
      suspect(NodePair.of(u, v));
    }
    return wasThere;
  }

  /**
   * Runs code between two steps. If it throws, the mirror is of use only if it can be rolled back.
   */
  private void interrupt(Runnable action) {
    broken = !image.undo.isOpen();
    action.run();
    broken = true;
  }

  private void pairChanged(int u, int v, boolean matched) {
    pairDigest += matched ? digestOf(u, v) : -digestOf(u, v);
    choice.reconsider(u, v);
    suspect(NodePair.of(u, v));
  }

  private void countWanted(int node) {
    if (image.wantedLoads != null) {
      image.wantedLoads.set(node, matcher.mateCount(node));
    }
  }

  private void suspect(long pair) {
    countWanted(NodePair.low(pair));
    countWanted(NodePair.high(pair));
    difference.suspect(NodePair.low(pair), NodePair.high(pair));
    if (image.undo.isOpen()) {
      touched.add(pair);
    }
  }

  private long digestOf(int u, int v) {
    return Digest.ofPair(image.nodes.storeId(u), image.nodes.storeId(v));
  }

  private void forgetChangedRooms() {
    image.roomChanged.clear();
    image.pins.changedPairs.clear();
    image.pins.changedPairs.trim(Difference.KEPT_LENGTH);
  }

  private void endChanges() {
    touched.clear();
    touched.trim(Difference.KEPT_LENGTH);
    releaseNodes();
  }

  private void releaseNodes() {
    while (!image.maybeIsolated.isEmpty()) {
      int node = image.maybeIsolated.popInt();
      if (graph.degree(node) == 0) {
        image.release(node);
      }
    }
    image.maybeIsolated.trim(Difference.KEPT_LENGTH);
    image.groups.sweep();
  }
}
