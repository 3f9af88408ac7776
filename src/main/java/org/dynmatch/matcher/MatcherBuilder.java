package org.dynmatch.matcher;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Objects;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Rounding;
import org.dynmatch.solver.graph.EdgeList;
import org.jspecify.annotations.Nullable;

/**
 * Loads a whole graph, and any pairs known in it, before an algorithm starts. Nodes, weights and
 * capacities are as in {@link Matcher}. It builds once: any later call throws an {@link
 * IllegalStateException}.
 */
public final class MatcherBuilder {
  private @Nullable InitialMatching pairs = new InitialMatching();
  private EdgeList edges = new EdgeList();
  final Bounds bounds = new Bounds();

  MatcherBuilder() {}

  /** Adds an edge of weight 1. Self-loops and repeated edges are ignored. */
  public void addEdge(int u, int v) {
    if (admit(u, v)) {
      edges.add(u, v);
    }
  }

  /**
   * Adds an edge, or gives another weight to one that was added. Self-loops are ignored.
   *
   * @throws IllegalArgumentException if the weight is NaN or of a magnitude over 10^15
   */
  public void addEdge(int u, int v, double weight) {
    addEdge(u, v, weight, Rounding.MAX_WEIGHT);
  }

  /**
   * Sets how many partners a node may have. Call it before {@link #addPair} at that node.
   *
   * @throws IllegalArgumentException if the capacity is negative
   */
  public void setCapacity(int node, int capacity) {
    InitialMatching given = unbuilt();
    Limits.checkCapacity(node, capacity);
    if (node >= given.nodeLimit() && capacity != 1) {
      given.grow(Limits.limitFor(node, Limits.WEIGHTED_BYTES));
    }
    given.setCapacity(node, capacity);
  }

  /** See {@link Matcher#setMinimum}. */
  public void setMinimum(int node, int minimum) {
    Limits.checkMinimum(node, minimum);
    admit(node);
    bounds.setMinimum(node, minimum);
  }

  /** See {@link Matcher#setGroup}. */
  public void setGroup(int node, int group) {
    Limits.checkGroup(group, true);
    admit(node);
    bounds.setGroup(node, group);
  }

  /** See {@link Matcher#setParent}. */
  public void setParent(int group, int parent) {
    unbuilt();
    Limits.checkParent(bounds, group, parent);
    bounds.setParent(group, parent);
  }

  /** See {@link Matcher#setGroupBounds}. */
  public void setGroupBounds(int group, int minimum, int capacity) {
    unbuilt();
    Limits.checkGroupBounds(group, minimum, capacity);
    bounds.setGroupBounds(group, minimum, capacity);
  }

  /**
   * Pairs the ends of an edge, adding it if need be. Returns false if they are a pair already, or
   * either has as many partners as its capacity allows.
   */
  @CanIgnoreReturnValue
  public boolean addPair(int u, int v) {
    addEdge(u, v);
    return u != v && unbuilt().add(u, v);
  }

  /**
   * Returns a settled matcher that began from the given pairs.
   *
   * @throws IllegalArgumentException if there are capacities, minimums or groups, and the algorithm
   *     takes none
   */
  public Matcher build(Algorithm algorithm) {
    return finish(algorithm, false, Deadline.NONE);
  }

  /**
   * Returns a settled matcher that began from the given pairs.
   *
   * @param heartbeat run often during the work; it may throw to abandon it
   */
  public Matcher build(Algorithm algorithm, Runnable heartbeat) {
    return finish(algorithm, false, deadlineOf(heartbeat));
  }

  /**
   * Like {@link #build}, for pairs that this algorithm left earlier: if they meet its guarantee
   * they all stay, even where it could find more.
   *
   * @param heartbeat run often during the work; it may throw to abandon it
   */
  public Matcher resume(Algorithm algorithm, Runnable heartbeat) {
    return finish(algorithm, true, deadlineOf(heartbeat));
  }

  void addEdge(int u, int v, double weight, double limit) {
    unbuilt();
    Limits.checkWeight(weight, limit);
    if (admit(u, v)) {
      edges.add(u, v, weight);
    }
  }

  /** Returns a matcher that holds the graph and the given pairs, and has yet to be started. */
  DynamicMatcher load(Algorithm algorithm, boolean expectsCapacities, Deadline deadline) {
    Objects.requireNonNull(algorithm, "algorithm");
    return new DynamicMatcher(
        loadCore(algorithm, expectsCapacities, deadline), algorithm, expectsCapacities, bounds);
  }

  private static Deadline deadlineOf(Runnable heartbeat) {
    return Deadline.NONE.running(Objects.requireNonNull(heartbeat, "heartbeat"));
  }

  private Matcher finish(Algorithm algorithm, boolean resuming, Deadline deadline) {
    DynamicMatcher built = load(algorithm, false, deadline);
    built.start(resuming, deadline);
    return built;
  }

  /** Searches take neighbours in order, so a shuffle lets the seed choose among paths to pairs. */
  private Core loadCore(Algorithm algorithm, boolean expectsCapacities, Deadline deadline) {
    InitialMatching given = unbuilt();
    if (bounds.areStated()) {
      algorithm.checkTakesBounds();
    }
    boolean capacities = expectsCapacities || given.hasCapacities();
    if (capacities) {
      algorithm.checkTakesCapacities();
    }
    EdgeList loaded = edges;
    int nodeLimit = given.nodeLimit();
    boolean weighted = capacities || bounds.touchNodes() || algorithm.needsWeights();
    if (weighted) {
      Limits.checkHeap(nodeLimit - 1, Limits.WEIGHTED_BYTES * nodeLimit);
    }
    pairs = null;
    edges = new EdgeList();
    if (!weighted) {
      PlainCore core = new PlainCore(nodeLimit, loaded, given.asMatching(), deadline);
      if (!given.isEmpty()) {
        core.graph().shuffle(algorithm.setup().seed());
      }
      return core;
    }
    WeightedCore core = new WeightedCore(nodeLimit, loaded, bounds, deadline);
    for (int node = 0; capacities && node < nodeLimit; node++) {
      core.graph().setCapacity(node, given.capacity(node));
    }
    if (expectsCapacities) {
      core.graph().trackPairBound();
    }
    if (!given.isEmpty()) {
      core.graph().shuffle(algorithm.setup().seed());
      core.loadPairs(given::contains);
    }
    return core;
  }

  /** Checks the ends of an edge and makes room for them. Returns false for a self-loop. */
  private boolean admit(int u, int v) {
    InitialMatching given = unbuilt();
    if ((u | v) < 0 || Math.max(u, v) >= given.nodeLimit()) {
      Limits.check(u);
      Limits.check(v);
      if (u != v) {
        given.grow(Limits.limitFor(Math.max(u, v), Limits.PLAIN_BYTES));
      }
    }
    return u != v;
  }

  private void admit(int node) {
    InitialMatching given = unbuilt();
    Limits.check(node);
    if (node >= given.nodeLimit()) {
      given.grow(Limits.limitFor(node, Limits.WEIGHTED_BYTES));
    }
  }

  private InitialMatching unbuilt() {
    if (pairs == null) {
      throw new IllegalStateException("This builder has been used: take a new Matcher.builder().");
    }
    return pairs;
  }
}
