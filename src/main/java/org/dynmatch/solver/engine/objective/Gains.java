package org.dynmatch.solver.engine.objective;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import org.dynmatch.solver.engine.weighted.EdgeFlags;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * What each edge is worth to an objective: its rounded weight, the unmatched costs that it saves,
 * the switching cost if it is a pair, and a large constant where pairs come first.
 */
public final class Gains implements EdgeGains {
  /**
   * The worth of a pair where pairs come first and weights second. A slack adds up at most six such
   * terms, so this leaves room against overflow.
   */
  public static final long PAIR = 1L << 60;

  /** The digits that count with bounds on loads, whose own constants need the rest of a long. */
  public static final int BOUNDED_DIGITS = 10;

  /** The gain of an edge that must not be a pair. */
  private static final long UNWANTED = -2;

  private final WeightedGraph graph;
  private final Terms terms;
  private final Objective objective;
  private final long constant;
  private final WeightRange range = new WeightRange();
  private int digits = Rounding.DIGITS;
  private Rounding rounding;
  private Scale scale;

  /** The unmatched cost of each node. It is empty while all have that of the terms. */
  private double[] ownCosts = {};

  /** What every edge gains: the constant, and the unmatched costs unless nodes have their own. */
  private long common;

  /** How many weights rounding changes noticeably; negative if they must be counted again. */
  private long blurred = -1;

  /** Whether something has gone that may have been the cause of a coarse rounding. */
  private boolean mayRefine;

  private int admittedSinceCoarsening;

  /**
   * From now on, {@link #admit} and {@link #forget} must hear of each weight that comes or goes,
   * and of each node's own unmatched cost.
   */
  public Gains(WeightedGraph graph, Terms terms) {
    this.graph = graph;
    this.terms = terms;
    objective = terms.objective();
    constant = !objective.usesWeights() ? 2 : objective.putsPairsFirst() ? PAIR : 0;
    if (objective.usesWeights()) {
      graph.forEach((u, v, weight) -> range.add(weight));
      range.add(terms.unmatchedCost());
      range.add(terms.loadCost());
    }
    rounding = range.rounding(0);
    scale = new Scale(objective, terms.switchingCost(), rounding);
    computeCommon();
  }

  @Override
  public long of(int edge) {
    long gain = ofWanted(edge);
    if (graph.has(edge, EdgeFlags.PAIRED)) {
      return objective == Objective.MAX_WEIGHT && graph.weight(edge) < -terms.switchingCost()
          ? UNWANTED
          : gain;
    }
    return gain <= 0 ? UNWANTED : gain;
  }

  @Override
  public long ofWanted(int edge) {
    return ofNew(edge) + scale.bonus() * graph.flags(edge, EdgeFlags.PAIRED);
  }

  /** The gain of an edge without the bonus of a present pair. */
  public long ofNew(int edge) {
    long gain = common + scale.units(graph.weight(edge));
    return ownCosts.length == 0
        ? gain
        : gain + costUnits(graph.first(edge)) + costUnits(graph.second(edge));
  }

  @Override
  public long constant() {
    return constant;
  }

  @Override
  public boolean dependsOnPairing(int edge) {
    return scale.bonus() != 0 || ofNew(edge) <= 0;
  }

  @Override
  public boolean couldRivalAPair(int pairs) {
    double spread = 2.0 * Math.abs(scale.units(rounding.largest())) + scale.bonus();
    return constant == PAIR && spread * (pairs + 1) > PAIR / 8.0;
  }

  /** No gain differs from the constant by more than this. */
  public long greatestDeviation() {
    return (objective == Objective.MIN_COST ? 3 : 1) * Math.abs(scale.units(rounding.largest()))
        + scale.bonus();
  }

  /** The load cost in the unit of the gains. Without weights, any amount gives the same pairs. */
  public long loadCost() {
    return objective.usesWeights()
        ? Math.abs(scale.units(terms.loadCost()))
        : terms.loadCost() > 0 ? 2 : 0;
  }

  public Terms terms() {
    return terms;
  }

  public int decimals() {
    return scale.decimals();
  }

  public int digits() {
    return digits;
  }

  public Rounding rounding() {
    return rounding;
  }

  public double unmatchedCost(int node) {
    return node < ownCosts.length ? ownCosts[node] : terms.unmatchedCost();
  }

  /** The cost must have been {@linkplain #admit admitted}. */
  public void setUnmatchedCost(int node, double cost) {
    if (node >= ownCosts.length) {
      int old = ownCosts.length;
      ownCosts = Arrays.copyOf(ownCosts, node + node / 8 + 16);
      Arrays.fill(ownCosts, old, ownCosts.length, terms.unmatchedCost());
      computeCommon();
    }
    ownCosts[node] = cost;
  }

  /** Takes one pass over the graph after the unit has changed, and otherwise constant time. */
  public Precision precision() {
    if (!objective.usesWeights()) {
      return Precision.FULL;
    }
    if (blurred < 0) {
      blurred = 0;
      graph.forEach((u, v, weight) -> countBlur(weight, 1));
      countBlur(terms.unmatchedCost(), 1);
      countBlur(terms.loadCost(), 1);
      Arrays.stream(ownCosts)
          .filter(cost -> cost != terms.unmatchedCost())
          .forEach(cost -> countBlur(cost, 1));
    }
    int promised = Math.max(digits, BOUNDED_DIGITS - 1);
    boolean lost =
        (rounding.lostDigits() > 0 || digits < promised)
            && range.rounding(0).decimals(terms.switchingCost(), promised) > scale.decimals();
    return new Precision(
        blurred, scale.decimals(), lost ? rounding.lostDigits() + promised - digits : 0);
  }

  /** Hears of a weight that is about to come, and returns whether that changes all gains. */
  public boolean admit(double weight) {
    if (!objective.usesWeights()) {
      return false;
    }
    mayRefine |= range.add(weight);
    boolean changed =
        !rounding.admits(weight) && setRounding(range.rounding(rounding.lostDigits()));
    countBlur(weight, 1);
    // A new edge seldom shortens a chain, so it takes many to be worth another solve.
    mayRefine |= rounding.lostDigits() > 0 && ++admittedSinceCoarsening > graph.edgeCount() / 16;
    return changed;
  }

  /** Hears of a weight that is about to go. */
  public void forget(double weight) {
    if (objective.usesWeights()) {
      mayRefine |= range.remove(weight);
      countBlur(weight, -1);
      expectShorterChains();
    }
  }

  /** Hears of a change that may have broken the chain of pairs for which digits were given up. */
  public void expectShorterChains() {
    mayRefine |= rounding.lostDigits() > 0;
  }

  /**
   * Takes back the digits whose loss may no longer be needed, and returns whether that changes all
   * gains. A unit that is finer than the weights need stays, as it gives the same pairs.
   */
  public boolean refine() {
    if (!mayRefine) {
      return false;
    }
    mayRefine = false;
    Rounding finest = range.rounding(0);
    return finest.decimals(terms.switchingCost(), digits) >= scale.decimals()
        && setRounding(finest);
  }

  /** The rounding must admit every weight of the graph. Returns whether the gains changed. */
  @CanIgnoreReturnValue
  public boolean setRounding(Rounding next) {
    if (next.equals(rounding)) {
      return false;
    }
    rounding = next;
    return rescale();
  }

  /**
   * Lets so many digits of the largest weight count, and takes back any that were lost. All gains
   * may change.
   */
  public void setDigits(int count) {
    digits = count;
    rounding = range.rounding(0);
    rescale();
  }

  @Override
  public void coarsen() {
    setRounding(rounding.coarser());
    admittedSinceCoarsening = 0;
  }

  @CanIgnoreReturnValue
  private boolean rescale() {
    int before = scale.decimals();
    scale = new Scale(objective, terms.switchingCost(), rounding, digits);
    computeCommon();
    blurred = scale.decimals() == before ? blurred : -1;
    return scale.decimals() != before;
  }

  private void computeCommon() {
    common = constant + (ownCosts.length == 0 ? 2 * costUnits(0) : 0);
  }

  private long costUnits(int node) {
    return -scale.units(unmatchedCost(node));
  }

  private void countBlur(double weight, int change) {
    if (blurred >= 0 && scale.blurs(weight)) {
      blurred += change;
    }
  }
}
