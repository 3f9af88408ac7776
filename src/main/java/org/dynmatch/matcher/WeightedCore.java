package org.dynmatch.matcher;

import static org.dynmatch.solver.graph.WeightedGraph.NONE;

import java.util.Objects;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.ChangeListener;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.objective.Precision;
import org.dynmatch.solver.engine.objective.Rounding;
import org.dynmatch.solver.engine.objective.Terms;
import org.dynmatch.solver.engine.weighted.PublishedMatching;
import org.dynmatch.solver.engine.weighted.WeightedJournal;
import org.dynmatch.solver.engine.weighted.WeightedJournal.Step;
import org.dynmatch.solver.engine.weighted.WeightedStrategy;
import org.dynmatch.solver.graph.EdgeList;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;
import org.jspecify.annotations.Nullable;

/** The form for an objective with weights, or for capacities. */
final class WeightedCore implements Core {
  private final WeightedGraph graph = new WeightedGraph();
  private final WeightedJournal journal = new WeightedJournal();
  private final PublishedMatching pairs = new PublishedMatching(graph, journal);
  private final EdgeSubset paired = pairs.edges();
  private final Bounds bounds;
  private Gains gains;
  private @Nullable Algorithm algorithm;

  /** Whether the strategy is the one for bounds on loads. */
  private boolean bounded;

  /** The version of the bounds that the strategy and the gains were last fitted to. */
  private long followedVersion;

  private Rounding roundingAtBegin = Rounding.FINEST;
  private @Nullable WeightedStrategy strategy;

  /** Whether a capacity was set since the last settling, so that nodes may have too many pairs. */
  private boolean capacityChanged;

  /** Capacities and pairs may be loaded next, and then an algorithm must be installed. */
  WeightedCore(int nodeLimit, EdgeList edges, Bounds bounds, Deadline deadline) {
    this.bounds = bounds;
    graph.grow(nodeLimit);
    paired.grow(nodeLimit);
    graph.load(edges, deadline);
    gains = new Gains(graph, new Terms(Objective.MAX_PAIRS, 0));
  }

  /** Copies edges, weights, pairs and unreported changes, but no capacity. */
  static WeightedCore copyOf(Core other, Bounds bounds, Deadline deadline) {
    WeightedCore copy = new WeightedCore(other.nodeLimit(), other.edges(), bounds, deadline);
    copy.loadPairs(other::isMatched);
    other.tell(copy.pairs.unreported()::note);
    return copy;
  }

  /** Says whether two nodes are a pair. */
  @FunctionalInterface
  interface PairTest {
    boolean isMatched(int u, int v);
  }

  void loadPairs(PairTest given) {
    for (int edge = 0; edge < graph.edgeLimit(); edge++) {
      if (given.isMatched(graph.first(edge), graph.second(edge))) {
        pairs.toggleSilently(edge);
      }
    }
  }

  @Override
  public WeightedGraph graph() {
    return graph;
  }

  WeightedStrategy strategy() {
    return Objects.requireNonNull(strategy);
  }

  @Override
  public int nodeLimit() {
    return graph.nodeLimit();
  }

  @Override
  public void grow(int nodeLimit) {
    graph.grow(nodeLimit);
    paired.grow(nodeLimit);
    strategy().grow(nodeLimit);
  }

  @Override
  public long bytesPerNumber() {
    return Limits.WEIGHTED_BYTES;
  }

  @Override
  public void install(Algorithm algorithm, boolean resuming, Deadline deadline) {
    prepare(algorithm);
    if (resuming) {
      strategy().resume(deadline);
    } else {
      strategy().adopt(deadline);
    }
  }

  /** Installs an algorithm that leaves all its work to the next settling. */
  void prepare(Algorithm next) {
    algorithm = next;
    gains = new Gains(graph, next.setup().terms());
    bounded = needsBounds();
    // The old tables may go before the new ones come.
    strategy = null;
    bounds.helpers.resize(0);
    strategy =
        bounded
            ? next.createStrategy(graph, pairs, gains, bounds)
            : next.createStrategy(graph, pairs, gains);
    strategy.grow(graph.nodeLimit());
    for (int node = 0; node < bounds.costLimit(); node++) {
      followCost(node);
    }
    bounds.changedCosts.clear();
    followedVersion = bounds.version();
  }

  @Override
  public boolean addEdge(int u, int v, double weight) {
    int edge = graph.find(u, v);
    if (edge == NONE) {
      add(u, v, Double.isNaN(weight) ? 1 : weight);
    } else if (Double.isNaN(weight) || graph.weight(edge) == weight) {
      return false;
    } else {
      journal.note(Step.REWEIGHED, u, v, graph.weight(edge));
      reweigh(edge, weight);
    }
    return true;
  }

  @Override
  public void pairIfRoom(int u, int v) {
    int edge = graph.find(u, v);
    if (!paired.contains(edge) && paired.room(u) > 0 && paired.room(v) > 0) {
      pairs.toggle(edge);
      strategy().edgeChanged(edge);
    }
  }

  @Override
  public boolean removeEdge(int u, int v) {
    int edge = graph.find(u, v);
    if (edge == NONE) {
      return false;
    }
    strategy().removingEdge(edge);
    if (paired.contains(edge)) {
      pairs.toggle(edge);
    }
    journal.note(Step.REMOVED, u, v, graph.weight(edge));
    gains.forget(graph.weight(edge));
    graph.remove(edge);
    return true;
  }

  void setCapacity(int node, int capacity) {
    journal.note(Step.CAPACITY_SET, node, node, graph.capacity(node));
    strategy().changingCapacity(node, capacity);
    graph.setCapacity(node, capacity);
    capacityChanged = true;
    gains.expectShorterChains();
  }

  @Override
  public boolean trySettle(Deadline deadline) {
    if (followedVersion != bounds.version() && !followBounds(deadline)) {
      return false;
    }
    if (gains.refine()) {
      strategy().gainsChanged(true);
    }
    boolean done = strategy().trySettle(deadline);
    capacityChanged &= !done;
    return done;
  }

  @Override
  public boolean hasUnreported() {
    return !pairs.unreported().isEmpty();
  }

  @Override
  public void tell(ChangeListener listener) {
    pairs.unreported().tell(listener);
  }

  @Override
  public void markReported() {
    pairs.unreported().clear();
  }

  @Override
  public void begin() {
    roundingAtBegin = gains.rounding();
    journal.open();
  }

  @Override
  public void commit() {
    journal.close();
  }

  @Override
  public void rollback() {
    journal.undo(this::undo);
    followCosts();
    if (gains.setRounding(roundingAtBegin)) {
      strategy().gainsChanged(false);
    }
    markReported();
    strategy().restored();
    capacityChanged = false;
  }

  @Override
  public double weight(int u, int v) {
    int edge = graph.find(u, v);
    return edge == NONE ? NO_WEIGHT : graph.weight(edge);
  }

  @Override
  public double totalWeight() {
    return pairs.totalWeight();
  }

  @Override
  public Precision precision() {
    return gains.precision();
  }

  @Override
  public long pairBound() {
    return graph.pairBound();
  }

  @Override
  public int mateCount(int node) {
    return paired.count(node);
  }

  @Override
  public int mate(int node, int index) {
    return graph.other(paired.edge(node, index), node);
  }

  @Override
  public boolean isMatched(int u, int v) {
    int near = mateCount(u) <= mateCount(v) ? u : v;
    if (mateCount(near) <= 1) {
      return mateCount(near) == 1 && mate(near, 0) == (u ^ v ^ near);
    }
    int edge = graph.find(u, v);
    return edge != NONE && paired.contains(edge);
  }

  @Override
  public int size() {
    return paired.size();
  }

  @Override
  public EdgeList edges() {
    EdgeList edges = new EdgeList();
    graph.forEach(edges::add);
    return edges;
  }

  /** A pair whose edge went and came back within a batch stays. */
  private void add(int u, int v, double weight) {
    journal.note(Step.ADDED, u, v, 0);
    admit(weight);
    int edge = graph.add(u, v, weight);
    if (hasUnreported()
        && (capacityChanged || (paired.room(u) > 0 && paired.room(v) > 0))
        && pairs.unreported().haveParted(u, v)) {
      pairs.toggle(edge);
    }
    strategy().edgeChanged(edge);
  }

  private void reweigh(int edge, double weight) {
    pairs.reweighing(edge, weight);
    double old = graph.weight(edge);
    admit(weight);
    gains.forget(old);
    graph.setWeight(edge, weight);
    strategy().edgeChanged(edge);
  }

  /** Returns false if they need another strategy, and a time limit rules that out. */
  private boolean followBounds(Deadline deadline) {
    if (bounded != needsBounds()) {
      if (WorkMeter.rulesOutPass(deadline, graph.nodeLimit(), graph.edgeLimit())) {
        return false;
      }
      prepare(Objects.requireNonNull(algorithm));
    }
    followCosts();
    followedVersion = bounds.version();
    return true;
  }

  private boolean needsBounds() {
    return bounds.touchNodes() || gains.terms().loadCost() > 0;
  }

  private void followCosts() {
    while (!bounds.changedCosts.isEmpty()) {
      followCost(bounds.changedCosts.pop());
    }
  }

  /** The rounding counts a node's unmatched cost as a weight, unless it is the common one. */
  private void followCost(int node) {
    double common = gains.terms().unmatchedCost();
    double old = gains.unmatchedCost(node);
    double cost = Double.isNaN(bounds.unmatchedCost(node)) ? common : bounds.unmatchedCost(node);
    if (cost == old) {
      return;
    }
    if (cost != common) {
      admit(cost);
    }
    if (old != common) {
      gains.forget(old);
    }
    gains.setUnmatchedCost(node, cost);
    for (int i = 0; node < graph.nodeLimit() && i < graph.degree(node); i++) {
      strategy().edgeChanged(graph.edges(node)[i]);
    }
  }

  private void admit(double weight) {
    int decimals = gains.decimals();
    if (gains.admit(weight)) {
      strategy().gainsChanged(gains.decimals() > decimals);
    }
  }

  private void undo(Step step, int u, int v, double old) {
    switch (step) {
      case ADDED -> removeEdge(u, v);
      case REMOVED -> {
        admit(old);
        strategy().edgeChanged(graph.add(u, v, old));
      }
      case REWEIGHED -> reweigh(graph.find(u, v), old);
      case CAPACITY_SET -> setCapacity(u, (int) old);
      case PAIR_TOGGLED -> {
        int edge = graph.find(u, v);
        pairs.toggleSilently(edge);
        strategy().edgeChanged(edge);
      }
    }
  }
}
