package org.dynmatch.solver.algorithms.scaling;

import static org.dynmatch.solver.algorithms.scaling.Network.ABSENT;

import java.util.Arrays;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.Footprint;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.weighted.Draft;
import org.dynmatch.solver.engine.weighted.EdgeFlags;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * Solves the linear program without its blossom constraints, from which a primal-dual search has
 * little left to do. See the comment of this package.
 */
public final class CostScaling {
  /** The heap that a solve takes while it runs, on a double cover. A two-sided graph takes half. */
  public static final Footprint FOOTPRINT = new Footprint(200, 2 * Network.BYTES_PER_EDGE);

  /** Each phase divides ε by two to this power. */
  private static final int BITS_PER_PHASE = 3;

  /** Prices, which add up gains along chains, may have so many bits beside the constant. */
  private static final int PRICE_BITS = 57;

  /** A price refinement may take so many passes over the arcs. */
  private static final int REFINEMENT_PASSES = 40;

  /** The greedy rule gives way to the phases after so many passes. */
  private static final int GREEDY_PASSES = 40;

  /** A phase of more passes than this is worth an attempt to do without the next. */
  private static final int COSTLY_PHASE = 12;

  /**
   * The first tier that is tried is so many times the greatest rest, and so is each later one times
   * the last.
   */
  private static final int TIER_RATIO = 16;

  private final WeightedGraph graph;
  private final EdgeGains gains;
  private final WorkMeter meter;
  private final Network net;
  private final PushRelabel phases;

  /**
   * What each arc gains beside its weight in the network: 0, or {@link Gains#PAIR} where pairs come
   * first.
   */
  private final long constant;

  /** For each vertex, how many halves of the constant its price holds. */
  private final byte[] halves;

  /**
   * Where pairs come first, what all weights have in common makes no difference, and is taken out.
   */
  private final long offset;

  /** The spacing of the caller's gains, and that of the network. */
  private final Spacing given;

  private Spacing spacing;
  private long greatestGain;

  /**
   * All gains are multiples of this, apart from their tiers. It is large where weights have few
   * decimals.
   */
  private long step;

  private long greatestRest = 1;

  /** The meter must watch the deadline to the end. */
  public CostScaling(WeightedGraph graph, EdgeGains gains, WorkMeter meter, Deadline deadline) {
    this.graph = graph;
    this.gains = gains;
    this.meter = meter;
    net = new Network(graph, gains, deadline);
    meter.stopsAfter(2 * net.arcCount());
    phases = new PushRelabel(net, meter);
    constant = gains.constant() == 0 ? 0 : Gains.PAIR;
    halves = new byte[net.size];
    long least = net.arcCount() == 0 ? 0 : net.gain(0);
    greatestGain = least;
    given = new Spacing(gains.tier(), 0);
    spacing = given;

    for (int arc = 0; arc < net.arcCount(); arc++) {
      least = Math.min(least, net.gain(arc));
      greatestGain = Math.max(greatestGain, net.gain(arc));
      step = step == 2 ? 2 : gcd(Math.abs(given.rest(net.gain(arc))), step);
      greatestRest = Math.max(greatestRest, Math.abs(given.rest(net.gain(arc))));
    }
    offset = constant == 0 ? 0 : least;
    if (offset != 0) {
      net.mapGains(gain -> gain - offset);
      greatestGain -= offset;
    }
    useTier(Math.min(given.tier(), TIER_RATIO * Long.highestOneBit(2 * greatestRest - 1)));
  }

  /** Whether the arrays can hold a graph. */
  public static boolean canHold(WeightedGraph graph) {
    return 8L * Math.max(graph.edgeCount(), graph.nodeLimit()) < Integer.MAX_VALUE;
  }

  /**
   * Begins from the present pairs. Returns false if it gives up, or the prices outgrow their range.
   *
   * @param insists whether to run the phases even where they would leave much to do: on a double
   *     cover, unless the vertices carry the weights
   */
  public boolean solve(Draft.Original pairs, boolean insists) {
    copy(pairs.edges());
    boolean resumes = pairs.mayBeOptimal();
    VertexWeights fit = greatestGain == 0 ? null : VertexWeights.fit(net, constant, meter);
    // An exact fit finds the prices of optimal pairs sooner, and moves none of them either.
    boolean triesPairs = resumes && (fit == null || fit.misfit() > 0);
    if (triesPairs) {
      priceConstant(true);
      if (greatestGain == 0 || (tryExactPrices(true) && holdsForGivenTier())) {
        return true;
      }
    }
    if (fit != null && matchHeaviestFirst(fit)) {
      // The misfit is that of the worst arc, so the phase for it would find little to do.
      return scale(fit.misfit() == 0 ? 0 : Math.max(2, fit.misfit() >> BITS_PER_PHASE));
    }
    if (!insists && fit == null && !net.isTwoSided) {
      return false;
    }
    if (!triesPairs || fit != null) {
      priceConstant(resumes || fit != null);
    }
    return scale(greatestGain);
  }

  /** Runs the phases below this ε, which should bound how far most slacks are below 0. */
  private boolean scale(long firstEpsilon) {
    for (long epsilon = firstEpsilon; runPhases(epsilon); epsilon = greatestGain) {
      if (holdsForGivenTier()) {
        return true;
      }
      useTier(Math.min(given.tier(), spacing.tier() * TIER_RATIO * TIER_RATIO));
    }
    return false;
  }

  private boolean matchHeaviestFirst(VertexWeights fit) {
    if (!HeaviestFirst.run(net, fit.weights(), meter, GREEDY_PASSES * passCost())) {
      return false;
    }
    for (int vertex = 0; constant != 0 && vertex < net.size; vertex++) {
      halves[vertex] = (byte) ((net.price[vertex] + constant / 4) / (constant / 2));
    }
    return true;
  }

  private boolean runPhases(long firstEpsilon) {
    for (long epsilon = firstEpsilon; epsilon > 1; ) {
      epsilon = Math.max(1, epsilon >> BITS_PER_PHASE);
      long start = meter.steps();
      int flipped = phases.refine(epsilon, constant, greatestGain);
      if (phases.hasOverflowed() || isAnyPriceOutOfRange()) {
        return false;
      }
      // While ε is above the rests, they have had no say.
      if (epsilon >> spacing.fractionBits() < Math.max(2, greatestRest)
          && (flipped == 0
              || meter.steps() - start > COSTLY_PHASE * (long) net.arcCount()
              || epsilon >> spacing.fractionBits() < Math.max(2, step))
          && tryExactPrices(false)) {
        return true;
      }
    }
    return true;
  }

  /** The mean of the prices of a node's vertices, in the unit of the gains. */
  public long price(int node) {
    int left = net.left(node);
    int right = net.right(node);
    if (left == ABSENT && right == ABSENT) {
      return 0;
    }
    long mean =
        (unscaledPrice(left == ABSENT ? right : left)
                + unscaledPrice(right == ABSENT ? left : right))
            / 2;
    return Math.max(0, mean);
  }

  /**
   * Fills an empty subset with the matched edges. Of those that only one copy of a double cover has
   * matched, it takes every other along each trail.
   */
  public void round(EdgeSubset matched) {
    int[] seenFrom = new int[net.size];
    EdgeSubset half = new EdgeSubset(graph, EdgeFlags.MARKED);
    half.grow(graph.nodeLimit());
    for (int node = 0; node < graph.nodeLimit(); node++) {
      int left = net.left(node);
      if (left == ABSENT || net.begin(left, true) == net.end(left, true)) {
        continue;
      }
      for (int arc = net.begin(left, true); arc < net.end(left, true); arc++) {
        seenFrom[net.head(arc)] = node + 1;
      }
      for (int i = 0; i < graph.degree(node); i++) {
        int edge = graph.edges(node)[i];
        if (seenFrom[net.right(graph.other(edge, node))] == node + 1) {
          if (net.right(node) == ABSENT || half.contains(edge)) {
            matched.toggle(edge);
          }
          if (net.right(node) != ABSENT) {
            half.toggle(edge);
          }
        }
      }
    }
    // Open trails first, from their ends, so that only the closed ones of odd length leave a node
    // short.
    for (int node = 0; node < graph.nodeLimit(); node++) {
      if (half.count(node) % 2 == 1) {
        alternate(node, true, half, matched);
      }
    }
    for (int node = 0; node < graph.nodeLimit(); node++) {
      alternate(node, false, half, matched);
    }
  }

  private void alternate(int start, boolean first, EdgeSubset half, EdgeSubset matched) {
    boolean takes = first;
    for (int node = start; half.count(node) > 0; takes = !takes) {
      int edge = half.edge(node, half.count(node) - 1);
      half.toggle(edge);
      if (takes) {
        matched.toggle(edge);
      }
      node = graph.other(edge, node);
    }
  }

  /** Matches the arcs of as many pairs as fit. */
  private void copy(EdgeSubset pairs) {
    int[] seenFrom = new int[pairs.size() == 0 ? 0 : net.size];
    for (int node = 0; node < graph.nodeLimit(); node++) {
      int left = net.left(node);
      if (left == ABSENT || pairs.count(node) == 0) {
        continue;
      }
      for (int i = 0; i < pairs.count(node); i++) {
        seenFrom[net.right(graph.other(pairs.edge(node, i), node))] = node + 1;
      }
      for (int arc = net.begin(left, false);
          arc < net.end(left, false) && net.room(left) > 0;
          arc++) {
        if (seenFrom[net.head(arc)] == node + 1 && net.room(net.head(arc)) > 0) {
          net.flip(left, arc);
        }
      }
    }
  }

  /**
   * Makes the matching a largest one, and prices the constant by its Dulmage-Mendelsohn
   * decomposition. A vertex that some largest matching leaves with room pays none of it, one that
   * those compete for pays all, and the others half.
   *
   * @param keeping whether any arc is matched yet
   */
  private void priceConstant(boolean keeping) {
    if (constant == 0) {
      return;
    }
    phases.maximizePairs(keeping);
    Arrays.fill(halves, (byte) 1);
    VertexQueue queue = new VertexQueue(net.size);
    for (int vertex = 0; vertex < net.size; vertex++) {
      if (net.room(vertex) > 0) {
        halves[vertex] = 0;
        queue.add(vertex);
      }
    }
    while (!queue.isEmpty()) {
      int vertex = queue.poll();
      boolean contested = halves[vertex] == 2;
      for (int arc = net.begin(vertex, contested); arc < net.end(vertex, contested); arc++) {
        if (halves[net.head(arc)] == 1) {
          halves[net.head(arc)] = (byte) (2 - halves[vertex]);
          queue.add(net.head(arc));
        }
      }
    }
    Arrays.setAll(net.price, vertex -> halves[vertex] * (constant / 2));
  }

  /**
   * Rounds the prices to whole gains and corrects them. They stay as they were unless that proves
   * the matching optimal.
   *
   * @param fresh whether no phase has run, so that the prices know nothing of the weights
   */
  private boolean tryExactPrices(boolean fresh) {
    long[] exact = new long[net.size];

    Arrays.setAll(exact, vertex -> net.price[vertex] & -(2L << spacing.fractionBits()));
    for (int vertex = 0; fresh && vertex < net.lefts; vertex++) {
      if (net.room(vertex) == 0) {
        exact[vertex] = tightPrice(vertex);
      }
    }
    boolean optimal =
        PriceRefinement.run(net, constant, exact, meter, REFINEMENT_PASSES * passCost());

    if (optimal) {
      System.arraycopy(exact, 0, net.price, 0, net.size);
    }
    return optimal;
  }

  /** Goes over to a tier, with as many fraction bits as are of use and fit. */
  private void useTier(long tier) {
    int chainBits = constant == 0 ? 2 : bits(net.size);
    long greatest = spacing.convert(greatestGain, new Spacing(tier, 0));
    respace(
        new Spacing(
            tier, Math.max(0, Math.min(bits(net.size), PRICE_BITS - chainBits - bits(greatest)))));
  }

  private void respace(Spacing next) {
    Spacing old = spacing;
    spacing = next;
    greatestGain = old.convert(greatestGain, next);
    net.mapGains(gain -> old.convert(gain, next));
    Arrays.setAll(net.price, vertex -> old.convert(net.price[vertex], next));
    meter.stopsAfter(net.arcCount());
  }

  /**
   * Whether a matching that is optimal for the present tier is so for the caller's. It then has its
   * prices in the caller's spacing.
   */
  private boolean holdsForGivenTier() {
    Spacing tried = spacing;
    if (tried.tier() == given.tier()) {
      return true;
    }
    respace(given);
    if (tryExactPrices(false)) {
      return true;
    }
    respace(tried);
    return false;
  }

  /** The highest price that a full vertex's matched arcs allow, within the range of the weights. */
  private long tightPrice(int vertex) {
    long tight = net.price[vertex] + greatestGain;
    for (int arc = net.begin(vertex, true); arc < net.end(vertex, true); arc++) {
      tight = Math.min(tight, constant + net.gain(arc) - net.price[net.head(arc)]);
    }
    return tight;
  }

  private boolean isAnyPriceOutOfRange() {
    long all = 0;
    for (int vertex = 0; vertex < net.size; vertex++) {
      all |= Math.abs(weightPart(vertex));
    }
    return all >>> PRICE_BITS != 0;
  }

  private long passCost() {
    return (long) net.arcCount() + net.size;
  }

  private long weightPart(int vertex) {
    return net.price[vertex] - halves[vertex] * (constant / 2);
  }

  private long unscaledPrice(int vertex) {
    return halves[vertex] * ((gains.constant() + offset) / 2)
        + (weightPart(vertex) >> spacing.fractionBits());
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  private static int bits(long number) {
    return Long.SIZE - Long.numberOfLeadingZeros(number);
  }
}
