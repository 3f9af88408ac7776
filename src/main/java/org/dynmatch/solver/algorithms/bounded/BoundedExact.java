package org.dynmatch.solver.algorithms.bounded;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Objects;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.algorithms.weighted.WeightedExact;
import org.dynmatch.solver.engine.NodeQueue;
import org.dynmatch.solver.engine.WorkLists;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.weighted.PublishedMatching;
import org.dynmatch.solver.engine.weighted.WeightedStrategy;
import org.dynmatch.solver.graph.WeightedGraph;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the best matching within all bounds on loads. Until one of them could bind, it solves the
 * caller's own graph and builds no gadget.
 */
public final class BoundedExact implements WeightedStrategy {
  private static final int FORCE_GROWTH = 8;
  private final long seed;
  private final WeightedGraph graph;
  private final PublishedMatching pairs;
  private final Gains gains;
  private final Bounds bounds;
  private final Binding binding;
  private final WorkMeter meter = new WorkMeter();

  /** The nodes whose degrees may have changed. */
  private final NodeQueue ends = new NodeQueue();

  /** At most one of these two is at work. With neither, the next settling begins afresh. */
  private @Nullable WeightedExact direct;

  private @Nullable Gadget gadget;
  private long forceFactor = Tiers.FIRST_FORCE;

  public BoundedExact(
      long seed, WeightedGraph graph, PublishedMatching pairs, Gains gains, Bounds bounds) {
    this.seed = seed;
    this.graph = graph;
    this.pairs = pairs;
    this.gains = gains;
    this.bounds = bounds;
    binding = new Binding(graph, bounds, gains.terms().loadCost() > 0);
  }

  @Override
  public void grow(int nodeLimit) {
    if (direct != null) {
      direct.grow(nodeLimit);
    }
  }

  @Override
  public void edgeChanged(int edge) {
    noteEnds(edge);
    if (gadget != null) {
      gadget.edgeChanged(edge);
    } else if (direct != null) {
      direct.edgeChanged(edge);
    }
  }

  @Override
  public void removingEdge(int edge) {
    noteEnds(edge);
    if (gadget != null) {
      gadget.removingEdge(edge);
    } else if (direct != null) {
      direct.removingEdge(edge);
    }
  }

  @Override
  public void changingCapacity(int node, int capacity) {
    bounds.changedNodes.add(node);
    if (direct != null) {
      direct.changingCapacity(node, capacity);
    }
  }

  @Override
  public void gainsChanged(boolean finer) {
    gadget = null;
    if (direct != null) {
      direct.gainsChanged(finer);
    }
  }

  /** A rollback is a batch like any other, which the next settling takes up. */
  @Override
  public void restored() {}

  @Override
  public boolean trySettle(Deadline deadline) {
    meter.watch(deadline);
    try {
      while (prepare(deadline)) {
        Gadget built = gadget;
        if (built == null) {
          return Objects.requireNonNull(direct).trySettle(deadline);
        }
        if (!built.follow(meter) || !built.helpers.solver.trySettle(deadline)) {
          return false;
        }
        if (!built.helpers.proposesEmptyPlace()) {
          publish(built);
          return true;
        }
        forceFactor *= FORCE_GROWTH;
        gadget = null;
      }
      return false;
    } catch (RuntimeException | Error e) {
      // It may be half built.
      gadget = null;
      throw e;
    } finally {
      meter.release();
    }
  }

  /**
   * Sees to it that the right solver is at work. Returns false if a time limit rules out making
   * another.
   */
  private boolean prepare(Deadline deadline) {
    boolean mayPass = !WorkMeter.rulesOutPass(deadline, graph.nodeLimit(), graph.edgeLimit());
    followReach();
    if (gadget != null && gadget.helpers.tiers.areStale(gains, bounds, forceFactor)) {
      gadget = null;
    }
    if (gadget != null || (direct != null && !findBinding())) {
      return true;
    }
    if (!mayPass) {
      return false;
    }
    direct = null;
    listEverything();
    if (findBinding()) {
      listEverything();
      gadget =
          new Gadget(
              new HelperGraph(Tiers.choose(gains, bounds, forceFactor), bounds.helpers, seed),
              pairs.edges(),
              gains,
              binding);
    } else {
      bounds.helpers.resize(0);
      gains.setDigits(Gains.BOUNDED_DIGITS);
      direct = new WeightedExact(graph, pairs, gains, seed);
      direct.grow(graph.nodeLimit());
    }
    return true;
  }

  private void listEverything() {
    for (int node = graph.nodeLimit() - 1; node >= 0; node--) {
      bounds.changedNodes.add(node);
    }
    for (int group = 0; group < bounds.groupLimit(); group++) {
      bounds.changedGroups.add(group);
    }
    followReach();
  }

  /**
   * Brings the reach up to date, and lists as changed each node whose quotas may be affected by
   * another's kind.
   */
  private void followReach() {
    for (int i = 0; i < bounds.changedKinds.size(); i++) {
      int node = bounds.changedKinds.get(i);
      for (int at = 0; node < graph.nodeLimit() && at < graph.degree(node); at++) {
        bounds.changedNodes.add(graph.neighbour(node, at));
      }
      for (int at = 0; at < bounds.fixedCount(node); at++) {
        bounds.changedNodes.add(bounds.fixedMate(node, at));
      }
    }
    while (!ends.isEmpty()) {
      int node = ends.pop();
      if (gadget == null) {
        bounds.changedNodes.add(node);
      } else {
        bounds.reach.set(node, binding.reach(node));
      }
    }
    for (int i = 0; i < bounds.changedNodes.size(); i++) {
      int node = bounds.changedNodes.get(i);
      if (node < graph.nodeLimit()) {
        bounds.reach.set(node, binding.reach(node));
      }
    }
  }

  /** Whether a bound that has changed could bind. If none could, the changes are done with. */
  private boolean findBinding() {
    for (int i = 0; i < bounds.changedGroups.size(); i++) {
      if (binding.atGroup(bounds.changedGroups.get(i))) {
        return true;
      }
    }
    for (int i = 0; i < bounds.changedNodes.size(); i++) {
      int node = bounds.changedNodes.get(i);
      if (node < graph.nodeLimit() && (binding.atNode(node) || binding.atQuotaOf(node))) {
        return true;
      }
    }
    bounds.changedGroups.clear();
    bounds.changedNodes.clear();
    bounds.changedKinds.clear();
    bounds.movedGroups.clear();
    return false;
  }

  /** Copies the proposals for the caller's edges. The units follow from those. */
  private void publish(Gadget built) {
    IntArrayList proposals = built.helpers.proposals;
    IntArrayList worthless = new IntArrayList(0);
    for (int i = 0; i < proposals.size(); i++) {
      int edge = built.helpers.origin(proposals.getInt(i));
      if (edge != HelperGraph.HELPER) {
        toggle(built, edge);
        if (pairs.edges().contains(edge) && gains.ofNew(edge) <= 0) {
          worthless.add(edge);
        }
      }
    }
    WorkLists.release(proposals);
    meter.release();
    built.follow(meter);
    worthless.forEach(edge -> dropUnlessNeeded(built, edge));
  }

  /**
   * A pair that is worth nothing can come along with a gain, as a tie. Only a minimum is a reason
   * to make it.
   */
  private void dropUnlessNeeded(Gadget built, int edge) {
    long shortfall = built.shortfall();
    toggle(built, edge);
    built.follow(meter);
    if (built.shortfall() > shortfall) {
      toggle(built, edge);
      built.follow(meter);
    }
  }

  private void toggle(Gadget built, int edge) {
    pairs.toggle(edge);
    built.edgeChanged(edge);
  }

  private void noteEnds(int edge) {
    ends.add(graph.first(edge));
    ends.add(graph.second(edge));
  }
}
