package org.dynmatch.solver.algorithms.weighted;

import java.util.BitSet;
import org.dynmatch.settings.Settings;
import org.dynmatch.settings.Text;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.algorithms.scaling.CostScaling;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.Descriptor;
import org.dynmatch.solver.engine.Ranks;
import org.dynmatch.solver.engine.WorkLists;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.weighted.Draft;
import org.dynmatch.solver.engine.weighted.EdgeFlags;
import org.dynmatch.solver.engine.weighted.WeightedStrategy;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * Keeps a matching of greatest gain within capacities, together with a proof: a solution of the
 * dual linear program, in {@link Duals}. The comment of this package gives that program, its
 * invariants and its terms.
 *
 * <p>The proof is about a {@link Draft}. The real pairs gain as much, so they are optimal too.
 */
public final class WeightedExact implements WeightedStrategy, Draft.Author {
  public static final Descriptor.Weighted FORM =
      new Descriptor.Weighted(
          WeightedExact::guarantee,
          CostScaling.FOOTPRINT,
          (settings, graph, pairs, gains) ->
              new WeightedExact(graph, pairs, gains, settings.get(CommonKeys.RANDOM_SEED)));

  /** Solving afresh is chosen only for more doubtful edges and nodes than this. */
  private static final int SMALL_BATCH = 256;

  /** So little that updates cost less than a fresh solve before they give way to one. */
  private static final int PATIENCE_AFTER_UPDATES = 2;

  private static final int PATIENCE_AT_A_START = 10;

  private final WeightedGraph graph;
  private final EdgeGains gains;
  private final Draft.Original pairs;
  private final Ranks ranks;
  private final Draft draft;
  private final Duals duals;
  private final DualSearch search;
  private final Repair repair;
  private final SearchScheduler scheduler;
  private final WorkMeter meter = new WorkMeter();

  private boolean solveAfresh = true;

  /** Whether the searches have given up, so that the next fresh solve must use cost scaling. */
  private boolean stalled;

  /**
   * See {@link SearchScheduler#run}. Once cost scaling has had its turn, the searches must finish.
   */
  private int patience = PATIENCE_AFTER_UPDATES;

  public WeightedExact(WeightedGraph graph, Draft.Original pairs, EdgeGains gains, long seed) {
    this.graph = graph;
    this.gains = gains;
    this.pairs = pairs;
    ranks = new Ranks(seed);
    draft = new Draft(graph, pairs, gains);
    duals = new Duals(graph, draft.edges(), gains);
    Trails trails = new Trails(graph, draft, duals);
    search = new DualSearch(graph, draft, gains, duals, trails, meter);
    repair = new Repair(graph, draft, duals, trails, meter);
    scheduler = new SearchScheduler(graph, draft, duals, search, meter);
  }

  private static String guarantee(Settings settings) {
    String optimum =
        switch (Objective.of(settings)) {
          case MAX_PAIRS -> "maximum";
          case MAX_WEIGHT -> "maximum weight";
          case MIN_COST -> "minimum cost";
          case MAX_PAIRS_MAX_WEIGHT -> "maximum, then maximum weight";
          case MAX_PAIRS_MIN_WEIGHT -> "maximum, then minimum weight";
        };
    double cost = settings.get(CommonKeys.SWITCHING_COST);
    return cost == 0 ? optimum : optimum + " to within " + Text.of(cost) + " a pair";
  }

  @Override
  public void grow(int nodeLimit) {
    draft.grow(nodeLimit);
    duals.grow(nodeLimit);
    search.grow(nodeLimit);
  }

  @Override
  public void edgeChanged(int edge) {
    if (!solveAfresh) {
      if (draft.differs(edge)) {
        draft.touchEnds(edge);
      }
      repair.check(edge);
      solveAfresh = isLargeBatch();
    }
  }

  /** The edge was paired or unpaired by another hand, and its gain is the same. */
  public void pairingChanged(int edge) {
    draft.touchEnds(edge);
  }

  /** The pairs that the prices prove to be the best. */
  public EdgeSubset drafted() {
    return draft.edges();
  }

  @Override
  public void removingEdge(int edge) {
    if (!solveAfresh) {
      if (draft.differs(edge)) {
        draft.touchEnds(edge);
      }
      repair.withdraw(edge);
      solveAfresh = isLargeBatch();
    } else if (draft.edges().contains(edge)) {
      draft.toggle(edge);
    }
  }

  @Override
  public void changingCapacity(int node, int capacity) {
    if (!solveAfresh) {
      repair.open(node);
      repair.roots.add(node);
      draft.touch(node);
      solveAfresh = isLargeBatch();
    }
  }

  @Override
  public void gainsChanged(boolean finer) {
    solveAfresh = true;
  }

  /** To the draft, a rollback is a batch like any other, which the next settling takes up. */
  @Override
  public void restored() {}

  /** Putting the draft back in a blossom would move its base. */
  @Override
  public boolean mayRevert(int node) {
    return !duals.inBlossom(node);
  }

  @Override
  public void published(int edge) {
    if (gains.dependsOnPairing(edge)) {
      repair.check(edge);
    }
  }

  /** The nodes that some largest matching leaves with room. Weights must not count. */
  BitSet findOptional(Deadline deadline) {
    meter.watchToTheEnd(deadline);
    duals.reset();
    graph.clearFlags(EdgeFlags.MARKED);
    for (int node = 0; node < graph.nodeLimit(); node++) {
      duals.raise(node, 1);
    }
    search.labelFromAllWithRoom();
    BitSet optional = new BitSet();
    for (int node = 0; node < graph.nodeLimit(); node++) {
      optional.set(node, duals.label(duals.surface(node)) == Duals.EVEN);
    }
    return optional;
  }

  /** For tests of the proof. */
  Duals duals() {
    return duals;
  }

  /** For tests of the proof. */
  EdgeGains gains() {
    return gains;
  }

  /** For tests of the effort. */
  long steps() {
    return meter.steps();
  }

  private boolean isLargeBatch() {
    return repair.doubtful.size() + repair.roots.size() > SMALL_BATCH + graph.nodeCount() / 2;
  }

  /**
   * A second round follows if a bonus came or went on a cycle. It can only find a tie, so it may be
   * left to the next settling.
   */
  @Override
  public boolean trySettle(Deadline deadline) {
    if (!optimize(deadline)) {
      return false;
    }
    do {
      draft.publish(this);
    } while (!repair.doubtful.isEmpty() && optimize(deadline));
    return true;
  }

  /** Makes the draft optimal. If time runs out, the lists of the repair say what is left to do. */
  private boolean optimize(Deadline deadline) {
    if (!solveAfresh && repair.doubtful.isEmpty() && repair.roots.isEmpty()) {
      return true;
    }
    meter.watch(deadline);
    do {
      if (solveAfresh) {
        if (WorkMeter.rulesOutPass(deadline, graph.nodeLimit(), graph.edgeLimit())) {
          break;
        }
        restart(deadline);
      }
      repair.mendEdges();
      if (!scheduler.run(repair.roots, patience)) {
        solveAfresh = true;
        stalled = true;
      }
      if (duals.isOutOfRange()) {
        gains.coarsen();
        solveAfresh = true;
      }
    } while (solveAfresh && !meter.stopsNow());
    boolean done = !solveAfresh && !meter.hasStopped();
    meter.release();
    if (done) {
      patience = PATIENCE_AFTER_UPDATES;
      WorkLists.release(repair.doubtful);
      WorkLists.release(repair.roots);
    }
    search.release();
    return done;
  }

  private void restart(Deadline deadline) {
    solveAfresh = false;
    repair.doubtful.clear();
    repair.roots.clear();
    duals.reset();
    graph.clearFlags(EdgeFlags.MARKED);
    for (int edge = 0; edge < graph.edgeLimit(); edge++) {
      if (draft.edges().contains(edge)) {
        draft.edges().toggle(edge);
      }
    }
    if (!startByScaling(deadline)) {
      new GreedyStart(graph, draft.edges(), gains, duals).run(ranks, deadline);
    }
    meter.watch(deadline);
    touchAll();
    for (boolean early : new boolean[] {true, false}) {
      for (int node = 0; node < graph.nodeLimit(); node++) {
        duals.checkRange(node);
        if (duals.isUnbalanced(node) && ranks.isEarly(node) == early) {
          repair.roots.add(node);
        }
      }
    }
  }

  /**
   * Takes the draft and the prices from cost scaling, unless it returns false. With odd cycles and
   * one partner each, the searches would mostly have to find many blossoms afterwards, so they get
   * the first try. Present pairs that are optimal need only their prices in either case.
   */
  private boolean startByScaling(Deadline deadline) {
    boolean insists = stalled || graph.hasCapacities();
    patience = insists ? SearchScheduler.ENDLESS : PATIENCE_AT_A_START;
    stalled = false;
    if (!CostScaling.canHold(graph)) {
      return false;
    }
    meter.watchToTheEnd(deadline);
    CostScaling scaling = new CostScaling(graph, gains, meter, deadline);
    if (!scaling.solve(pairs, insists)) {
      return false;
    }
    patience = SearchScheduler.ENDLESS;
    scaling.round(draft.edges());
    for (int node = 0; node < graph.nodeLimit(); node++) {
      duals.raise(node, scaling.price(node));
    }
    for (int edge = 0; edge < graph.edgeLimit(); edge++) {
      if (graph.exists(edge)) {
        repair.check(edge);
      }
    }
    return true;
  }

  private void touchAll() {
    for (int node = 0; node < graph.nodeLimit(); node++) {
      if (graph.degree(node) > 0) {
        draft.touch(node);
      }
    }
  }
}
