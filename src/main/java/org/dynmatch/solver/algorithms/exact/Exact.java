package org.dynmatch.solver.algorithms.exact;

import static org.dynmatch.solver.algorithms.exact.Witness.NO_BASE;
import static org.dynmatch.solver.engine.plain.Matching.FREE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.algorithms.bounded.BoundedExact;
import org.dynmatch.solver.algorithms.exact.PartSearch.Manner;
import org.dynmatch.solver.algorithms.weighted.WeightedExact;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.Descriptor;
import org.dynmatch.solver.engine.Ranks;
import org.dynmatch.solver.engine.WorkLists;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.plain.KarpSipser;
import org.dynmatch.solver.engine.plain.Matching;
import org.dynmatch.solver.engine.plain.Strategy;
import org.dynmatch.solver.graph.DynamicGraph;

/**
 * Keeps a maximum matching, together with a proof that it is one.
 *
 * <p>The proof is a {@link Witness} with three properties: no edge joins two parts; every barrier
 * node is paired with a node of a part; and each part has at most one node, its base, that is not
 * paired within it. The matching then has one pair for each barrier node and ⌊|P|/2⌋ in each part
 * P, and no matching can have more. Most updates leave all three true and cost constant time. The
 * others leave a part with two or three unpaired nodes, for {@link PartSearch}, or a free barrier
 * node, for {@link BarrierSearch}. See docs/internals/exact.md.
 *
 * <p>The searches work on a draft of the matching, which they may rearrange at will. Only its
 * augmenting paths are copied to the real one, and only once the proof is whole. The draft may pair
 * two nodes that have no edge: the ends of a deleted pair, or of a search that was put off. Such a
 * pair keeps the three properties true until its turn comes, so the work can stop after any step.
 */
public final class Exact implements Strategy {
  public static final Descriptor DESCRIPTOR =
      new Descriptor(
          "exact",
          List.of(),
          settings -> "maximum",
          (settings, graph, matching) ->
              new Exact(graph, matching, settings.get(CommonKeys.RANDOM_SEED)),
          WeightedExact.FORM.with(BoundedExact::new));

  /** Work that is always allowed, since solving afresh has a fixed cost too. */
  private static final int SMALL_WORK = 4096;

  /** The cost of this many pending edges predicts that of the others. */
  private static final int SAMPLE = 512;

  /** A batch may cost this many fresh solves, as a fresh solve would face its long searches too. */
  private static final int PATIENCE = 4;

  private final DynamicGraph graph;
  private final Matching matching;
  private final long seed;

  /** Keeps the pair of a deleted edge until that deletion's turn comes. */
  private final Matching draft = new Matching();

  private final Witness witness = new Witness();
  private final WorkMeter meter = new WorkMeter();
  private final PartSearch partSearch;
  private final BarrierSearch barrierSearch;

  /**
   * Both ends of each edge that may break the proof. Every node whose mate in the draft may differ
   * from its real one is among them.
   */
  private final IntArrayList pending = new IntArrayList();

  /** The pending edges before this index have had their turn. */
  private int taken;

  /** The count of steps when the searches last gave back their memory. */
  private long stepsAtRelease;

  /** Whether so much has changed that the pending list is of no more use. */
  private boolean solveAfresh;

  public Exact(DynamicGraph graph, Matching matching, long seed) {
    this.seed = seed;
    this.graph = graph;
    this.matching = matching;
    partSearch = new PartSearch(graph, draft, matching, witness, meter);
    barrierSearch = new BarrierSearch(graph, draft, witness, partSearch, meter);
  }

  @Override
  public void grow(int nodeLimit) {
    draft.grow(nodeLimit);
    witness.grow(nodeLimit);
    partSearch.grow(nodeLimit);
    barrierSearch.grow(nodeLimit);
  }

  @Override
  public void adopt(Deadline deadline) {
    for (int node = 0; node < graph.nodeLimit(); node++) {
      draft.force(node, matching.mate(node));
    }
    meter.watchToTheEnd(deadline);
    solveDraft(deadline);
    meter.release();
    for (int node = 0; node < graph.nodeLimit(); node++) {
      publishPath(node);
    }
    deadline.check();
    for (int node = 0; node < graph.nodeLimit(); node++) {
      resetDraft(node);
    }
    releaseSearches();
    finish();
  }

  @Override
  public void edgeAdded(int u, int v) {
    if (witness.separates(u, v)) {
      defer(u, v);
    }
  }

  @Override
  public void edgeRemoved(int u, int v, boolean wasMatched) {
    if (wasMatched || draft.mate(u) == v) {
      defer(u, v);
    }
  }

  @Override
  public void pairNow(int u, int v) {
    matching.match(u, v);
    mateChanged(u);
    mateChanged(v);
  }

  /** Hears that an algorithm which shares the matching may have changed a node's mate. */
  public void mateChanged(int node) {
    if (draft.mate(node) != matching.mate(node)) {
      defer(node, draft.isFree(node) ? node : draft.mate(node));
    }
  }

  /** Under a time limit it begins no pass over a large graph, as that could not be interrupted. */
  @Override
  public boolean trySettle(Deadline deadline) {
    if (!hasWork()) {
      return true;
    }
    boolean hurried = WorkMeter.rulesOutPass(deadline, graph.nodeLimit(), graph.edgeCount());
    meter.watch(deadline);
    reuniteParted();
    if (!solveAfresh) {
      mendProof(hurried);
    }
    if (solveAfresh && !hurried) {
      adopt(deadline);
    } else if (!solveAfresh && isProved()) {
      publish();
    }
    return !hasWork();
  }

  /** To the draft, a rollback is a batch like any other, which the next settling takes up. */
  @Override
  public void restored(IntList touched) {
    for (int index = 0; index < touched.size(); index++) {
      int node = touched.getInt(index);
      mateChanged(node);
      int[] neighbours = graph.neighbours(node);
      for (int i = 0; i < graph.degree(node) && !witness.inBarrier(node); i++) {
        edgeAdded(node, neighbours[i]);
      }
    }
  }

  /** For tests of the proof. */
  Witness witness() {
    return witness;
  }

  /** For tests of what searches cost. */
  long steps() {
    return meter.steps();
  }

  /**
   * Edmonds' algorithm. After {@link KarpSipser}, the whole graph is one part, and its free nodes
   * are resolved two at a time. A failed tree leaves the part and is not searched again, and the
   * last free node needs no search.
   */
  private void solveDraft(Deadline deadline) {
    KarpSipser.makeMaximal(graph, draft, seed, deadline);
    witness.reset(graph);
    partSearch.setManner(Manner.UNGUIDED);
    int base = NO_BASE;
    Ranks ranks = new Ranks(seed);
    for (boolean early : new boolean[] {true, false}) {
      for (int node = 0; node < graph.nodeLimit(); node++) {
        if (draft.isFree(node)
            && ranks.isEarly(node) == early
            && witness.isInFirstPart(node)
            && node != base) {
          base = base == NO_BASE ? node : partSearch.resolve(base, node);
        }
      }
    }
    if (base != NO_BASE) {
      witness.setBase(base, base);
    }
  }

  private void defer(int u, int v) {
    if (pending.size() > SMALL_WORK + graph.nodeLimit()) {
      solveAfresh = true;
      WorkLists.release(pending);
    }
    if (!solveAfresh) {
      pending.add(u);
      pending.add(v);
    }
  }

  /** A pair whose edge went and came back within the batch stays. */
  private void reuniteParted() {
    for (int i = 0; i < matching.touchedCount(); i++) {
      int node = matching.touched(i);
      int former = matching.reportedMate(node);
      if (former > node
          && matching.isFree(node)
          && matching.isFree(former)
          && graph.hasEdge(node, former)) {
        matching.match(node, former);
      }
    }
  }

  private boolean hasWork() {
    return solveAfresh || !pending.isEmpty();
  }

  private boolean isProved() {
    return taken == pending.size()
        && !barrierSearch.hasWaiting()
        && partSearch.deferred().isEmpty();
  }

  /** Works until the proof is whole, it must give up, or solving afresh looks cheaper. */
  private void mendProof(boolean hurried) {
    partSearch.prepare();
    partSearch.setManner(pending.size() - taken > 2 ? Manner.POSTPONING : Manner.GUIDED);
    long start = meter.steps();
    int first = taken;
    while (!isProved() && !meter.stopsAfter(1)) {
      if (looksDearer(meter.steps() - start, taken - first)) {
        solveAfresh = true;
        return;
      } else if (barrierSearch.hasWaiting()) {
        barrierSearch.advance();
      } else if (witness.isUntidy()) {
        if (hurried) {
          return;
        }
        witness.tidy();
      } else if (taken < pending.size()) {
        taken += 2;
        takeUp(pending.getInt(taken - 2), pending.getInt(taken - 1));
      } else {
        partSearch.deferred().handOver(pending);
        partSearch.setManner(Manner.GUIDED);
      }
    }
  }

  /** Whether solving afresh looks cheaper, given the steps spent on the pending entries so far. */
  private boolean looksDearer(long steps, int done) {
    long solveCost = SMALL_WORK + graph.nodeLimit() + graph.edgeCount() / 2;
    return steps > PATIENCE * solveCost
        || (done >= 2 * SAMPLE && steps / done * (pending.size() - taken) > solveCost);
  }

  private void takeUp(int u, int v) {
    if (draft.mate(u) == v) {
      if (!graph.hasEdge(u, v)) {
        dropPair(u, v);
      }
    } else if (witness.separates(u, v) && graph.hasEdge(u, v)) {
      mergeParts(u, v);
    }
  }

  private void dropPair(int u, int v) {
    draft.unmatch(u);
    if (witness.inBarrier(u)) {
      barrierSearch.add(u, v);
    } else if (witness.inBarrier(v)) {
      barrierSearch.add(v, u);
    } else {
      mendPart(u, v);
    }
  }

  private void mendPart(int u, int v) {
    int base = witness.base(u);
    int mate = detach(base);
    int left = partSearch.resolve(u, v);
    boolean stillBase = base != NO_BASE && draft.isFree(base);
    reattach(base, mate);
    if (stillBase) {
      combineBases(base, left);
    }
  }

  private void mergeParts(int u, int v) {
    int first = witness.base(u);
    int second = witness.base(v);
    witness.merge(u, v);
    if (first == NO_BASE) {
      witness.setBase(u, second);
    } else if (first == u && second == v && draft.isFree(u) && draft.isFree(v)) {
      draft.match(u, v);
      witness.setBase(u, NO_BASE);
    } else {
      combineBases(first, second);
    }
  }

  /** Restores the rule of one base in the part of the first, where there may be a second. */
  private void combineBases(int first, int second) {
    if (second == NO_BASE) {
      witness.setBase(first, first);
    } else if (!barrierSearch.dissolveIfStuck(first, second)) {
      int firstMate = detach(first);
      int secondMate = detach(second);
      partSearch.resolve(first, second);
      reattach(first, firstMate);
      reattach(second, secondMate);
    }
  }

  /** Frees a base for a search, and returns the barrier node that it was paired with, if any. */
  private int detach(int base) {
    int mate = base == NO_BASE ? FREE : draft.mate(base);
    if (mate != FREE) {
      draft.unmatch(base);
    }
    return mate;
  }

  private void reattach(int base, int mate) {
    if (mate != FREE) {
      barrierSearch.reunite(mate, base);
    }
  }

  private void publish() {
    for (int i = 0; i < draft.touchedCount(); i++) {
      pending.add(draft.touched(i));
    }
    for (int i = 0; i < pending.size() && matching.size() < draft.size(); i++) {
      publishPath(pending.getInt(i));
    }
    for (int i = 0; i < pending.size(); i++) {
      resetDraft(pending.getInt(i));
    }
    finish();
  }

  /** Augments along the path from this node on which draft and matching differ, if it is one. */
  private void publishPath(int start) {
    if (!matching.isFree(start)) {
      return;
    }
    for (int node = start; node != FREE; node = matching.mate(draft.mate(node))) {
      if (draft.isFree(node)) {
        return;
      }
    }
    for (int node = start; node != FREE; ) {
      int next = matching.mate(draft.mate(node));
      matching.force(node, draft.mate(node));
      node = next;
    }
  }

  /** A witness fits every maximum matching, but its bases depend on which one. */
  private void resetDraft(int node) {
    draft.force(node, matching.mate(node));
    if (witness.isExposed(node, draft)) {
      witness.setBase(node, node);
    }
  }

  private void finish() {
    draft.markReported();
    solveAfresh = false;
    taken = 0;
    WorkLists.release(pending);
    // The searches' lists cannot have grown long in a few steps, and most updates take few.
    if (meter.steps() - stepsAtRelease > SMALL_WORK) {
      releaseSearches();
    }
  }

  private void releaseSearches() {
    stepsAtRelease = meter.steps();
    partSearch.release();
    barrierSearch.release();
  }
}
