package org.dynmatch.solver.algorithms.walk;

import static org.dynmatch.solver.algorithms.walk.Walker.ANY;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.SplittableRandom;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.algorithms.greedy.Greedy;
import org.dynmatch.solver.engine.CommonKeys;
import org.dynmatch.solver.engine.Descriptor;
import org.dynmatch.solver.engine.Footprint;
import org.dynmatch.solver.engine.WorkLists;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.plain.AlternatingCycles;
import org.dynmatch.solver.engine.plain.Matching;
import org.dynmatch.solver.engine.plain.Strategy;
import org.dynmatch.solver.engine.weighted.PublishedMatching;
import org.dynmatch.solver.engine.weighted.WeightedStrategy;
import org.dynmatch.solver.graph.DynamicGraph;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * Keeps a maximal matching close to the maximum, by looking for augmenting paths with random walks:
 * Henzinger, Khan, Paul and Schulz, "Dynamic Matching Algorithms in Practice" (ESA 2020), section
 * 3.1.
 *
 * <p>A walk starts at a free node. Each of its 2/ε − 1 steps goes to a random neighbour and on to
 * that one's mate, and it succeeds at a free node. With <i>settling</i> it also looks for a free
 * neighbour wherever it stands. An insertion between a free and a matched node starts a walk over
 * the new edge; deleting a matched edge starts one at each end that finds no free neighbour. A walk
 * is tried up to {@code repetitions} times.
 *
 * <p>Invariants, after each settle: the matching is maximal, and it differs from what was left of
 * the previous one by augmenting paths alone.
 *
 * <p>An update costs what it does in {@link Greedy}, and O(repetitions / ε) for its walks.
 *
 * <p>Departures from the paper:
 *
 * <ul>
 *   <li>Walks wait for the end of the batch, so that no pair is broken for an edge that goes again.
 *   <li>A walk changes nothing until it has succeeded, with settling too. Keeping a failed walk
 *       gains little and changes many pairs.
 *   <li>A walk avoids its own path, and spends a step on going back only at a dead end.
 *   <li>With settling, the first repetition takes the best of four neighbours at each step: the one
 *       whose mate has the highest degree.
 *   <li>Settling looks at a bounded sample of a hub's neighbours.
 *   <li>Of parallel repetitions the lowest-numbered success wins, not the earliest.
 * </ul>
 */
public final class RandomWalk implements Strategy {
  /** A walk has 2/ε − 1 steps, so its ε cannot be 0. */
  private static final Key<Double> EPSILON = Key.number("epsilon", 0.25, 0.0001, 2);

  private static final Key<Boolean> SETTLING = Key.flag("settling", true);
  private static final Key<Long> REPETITIONS = Key.whole("repetitions", 1, 1, 1_000_000);
  private static final Key<Long> CONCURRENCY = Key.whole("concurrency", 1, 1, 64);

  public static final Descriptor DESCRIPTOR =
      new Descriptor(
          "rw",
          List.of(EPSILON, SETTLING, REPETITIONS, CONCURRENCY),
          settings -> "maximal",
          RandomWalk::new,
          new Descriptor.Weighted(
              settings -> "maximal", new Footprint(0, 0), RandomWalk::weighted));

  /** Most successes come within the first repetitions, so the caller runs these alone. */
  private static final int SOLO_REPETITIONS = 8;

  /** With fewer steps than this ahead, handing them to threads costs more than it saves. */
  private static final int TEAM_STEPS = 2_000;

  /** A round of adoption, one walk from each free node, is lean if it gains under this share. */
  private static final double LEAN_GAIN = 0.001;

  /** Adoption ends after this many lean rounds in a row. */
  private static final int LEAN_ROUNDS = 8;

  /** It ends sooner once these have had so many walks that their result is no bad luck. */
  private static final int LEAN_WALKS = 20_000;

  private final DynamicGraph graph;
  private final Matching matching;
  private final Greedy greedy;
  private final Walker walker;
  private final WalkTeam team;
  private final AlternatingCycles cycles;
  private final SplittableRandom seeds;
  private final WorkMeter meter = new WorkMeter();
  private final int walkSteps;
  private final int repetitions;
  private final int threads;

  /** The start and the first step of each walk that waits for the end of the batch. */
  private final IntArrayList planned = new IntArrayList();

  /** Whether an edge went after a walk was planned, perhaps that of its first step. */
  private boolean plansInDoubt;

  /** The walks of this batch that have succeeded. */
  private int successes;

  RandomWalk(Settings settings, DynamicGraph graph, Matching matching) {
    this.graph = graph;
    this.matching = matching;
    walkSteps = steps(settings);
    repetitions = settings.get(REPETITIONS).intValue();
    threads = settings.get(CONCURRENCY).intValue();
    long seed = settings.get(CommonKeys.RANDOM_SEED);
    greedy = new Greedy(graph, matching, seed);
    walker = new Walker(graph, matching, walkSteps, settings.get(SETTLING));
    team = new WalkTeam(walker, threads);
    cycles = new AlternatingCycles(graph, matching);
    seeds = new SplittableRandom(seed);
  }

  private static WeightedStrategy weighted(
      Settings settings, WeightedGraph graph, PublishedMatching pairs, Gains gains) {
    int repetitions = settings.get(REPETITIONS).intValue();
    long seed = settings.get(CommonKeys.RANDOM_SEED);
    return new WeightedWalk(graph, pairs, gains, steps(settings), repetitions, seed);
  }

  private static int steps(Settings settings) {
    return (int) Math.ceil(2 / settings.get(EPSILON)) - 1;
  }

  @Override
  public void grow(int nodeLimit) {
    cycles.grow(nodeLimit);
  }

  @Override
  public void adopt(Deadline deadline) {
    greedy.adopt(deadline);
    improve(deadline);
  }

  /** Walks could enlarge nearly any matching a little, so none are taken on a maximal one. */
  @Override
  public void resume(Deadline deadline) {
    int givenSize = matching.size();
    greedy.adopt(deadline);
    if (matching.size() > givenSize) {
      improve(deadline);
    }
  }

  @Override
  public void edgeAdded(int u, int v) {
    if (greedy.reunites(u, v)) {
      plan(matching.isFree(u) ? u : matching.mate(u), ANY);
      plan(matching.isFree(v) ? v : matching.mate(v), ANY);
    } else if (matching.isFree(u) != matching.isFree(v)) {
      plan(matching.isFree(u) ? u : v, matching.isFree(u) ? v : u);
    }
    greedy.edgeAdded(u, v);
  }

  @Override
  public void edgeRemoved(int u, int v, boolean wasMatched) {
    greedy.edgeRemoved(u, v, wasMatched);
    plansInDoubt = !planned.isEmpty();
    if (wasMatched) {
      plan(u, ANY);
      plan(v, ANY);
    }
  }

  @Override
  public boolean trySettle(Deadline deadline) {
    if (planned.isEmpty()) {
      return true;
    }
    if (!greedy.trySettle(deadline)) {
      return false;
    }
    meter.watch(deadline);
    for (int i = 0; i < planned.size(); i += 2) {
      int start = planned.getInt(i);
      int first = planned.getInt(i + 1);
      if (canAugmentFrom(start)) {
        boolean gone = plansInDoubt && first != ANY && !graph.hasEdge(start, first);
        if (!search(start, gone ? ANY : first, deadline)) {
          planned.removeElements(0, i);
          return false;
        }
      }
    }
    // It takes two augmenting paths to leave a cycle.
    if (successes > 1) {
      cycles.revert();
    }
    dropPlans();
    return true;
  }

  @Override
  public void restored(IntList touched) {
    greedy.restored(touched);
    dropPlans();
  }

  @Override
  public void close() {
    team.close();
  }

  private void plan(int start, int first) {
    planned.add(start);
    planned.add(first);
  }

  private void dropPlans() {
    WorkLists.release(planned);
    plansInDoubt = false;
    successes = 0;
  }

  /** An augmenting path needs this node free, and another. */
  private boolean canAugmentFrom(int node) {
    return matching.isFree(node) && graph.degree(node) > 0 && freeCount() >= 2;
  }

  private int freeCount() {
    return graph.nodeCount() - 2 * matching.size();
  }

  /**
   * Augments along the first of the repetitions that succeeds. Returns false if the deadline
   * passed.
   */
  private boolean search(int start, int first, Deadline deadline) {
    long seed = seeds.nextLong();
    long stepsBefore = walker.stepsTaken();
    for (int number = 0; number < repetitions; number++) {
      if (meter.stopsAfter(walkSteps)) {
        return false;
      }
      if (number == SOLO_REPETITIONS
          && !deadline.isLimited()
          && threadsPay(walker.stepsTaken() - stepsBefore)) {
        // Skip to the winner, and walk it again here to have its path.
        number = team.firstSuccess(start, first, seed, number, repetitions, deadline);
        if (meter.stopsNow()) {
          return false;
        }
      }
      if (number < repetitions && walker.walk(start, first, seed + number, number == 0)) {
        walker.augment();
        successes++;
        break;
      }
    }
    return true;
  }

  private boolean threadsPay(long soloSteps) {
    return threads > 1
        && soloSteps * (repetitions - SOLO_REPETITIONS) / SOLO_REPETITIONS >= TEAM_STEPS;
  }

  private void improve(Deadline deadline) {
    for (long lean = 0; lean < LEAN_ROUNDS && lean * freeCount() < LEAN_WALKS; ) {
      int before = matching.size();
      walkFromEachFreeNode(deadline);
      lean = matching.size() - before > LEAN_GAIN * before ? 0 : lean + 1;
    }
    cycles.revert();
  }

  private void walkFromEachFreeNode(Deadline deadline) {
    long nextCheck = 0;
    for (int node = 0; node < graph.nodeLimit(); node++) {
      if (node + walker.stepsTaken() >= nextCheck) {
        nextCheck = node + walker.stepsTaken() + NODES_PER_CHECK;
        deadline.check();
      }
      if (canAugmentFrom(node) && walker.walk(node, ANY, seeds.nextLong(), false)) {
        walker.augment();
      }
    }
  }
}
