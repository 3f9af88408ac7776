package org.dynmatch.solver.algorithms.weighted;

import static org.dynmatch.solver.algorithms.weighted.Duals.EVEN;
import static org.dynmatch.solver.algorithms.weighted.Duals.NEVER;
import static org.dynmatch.solver.algorithms.weighted.Duals.ODD;
import static org.dynmatch.solver.algorithms.weighted.EdgeScanner.ARRIVAL;
import static org.dynmatch.solver.algorithms.weighted.EdgeScanner.BROKEN_OFF;
import static org.dynmatch.solver.algorithms.weighted.EdgeScanner.EXPANSION;
import static org.dynmatch.solver.algorithms.weighted.EdgeScanner.NODE_MASK;
import static org.dynmatch.solver.algorithms.weighted.EdgeScanner.PLANTING;
import static org.dynmatch.solver.algorithms.weighted.EdgeScanner.ZERO;
import static org.dynmatch.solver.graph.WeightedGraph.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dynmatch.solver.engine.RadixHeap;
import org.dynmatch.solver.engine.WorkLists;
import org.dynmatch.solver.engine.WorkMeter;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.weighted.Draft;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * Edmonds' primal-dual search from unbalanced nodes, run like Dijkstra's with one queue of events.
 *
 * <p>As time passes, prices fall in the even surfaces of a tree and rise in the odd ones. An edge
 * that becomes tight grows the tree or closes a blossom, and an odd blossom whose dual is used up
 * is expanded. A tree ends at an edge to a surface that can take it, or at an even node whose price
 * has reached 0. Every edge agrees with the duals at every moment, so the search can also be broken
 * off.
 */
final class DualSearch {
  /** Scanning a node costs about as much as offering so many edges. */
  private static final int TYPICAL_DEGREE = 4;

  private final WeightedGraph graph;
  private final EdgeSubset matched;
  private final EdgeGains gains;
  private final Duals duals;
  private final Trails trails;
  private final WorkMeter meter;
  private final Forest forest;
  private final RadixHeap events = new RadixHeap();
  private final EdgeScanner scanner;

  /** The children of a new blossom that were odd. */
  private final IntArrayList turned = new IntArrayList();

  /** The edges from trees that were just removed to other trees, each after its own end. */
  private final IntArrayList border = new IntArrayList();

  DualSearch(
      WeightedGraph graph,
      Draft draft,
      EdgeGains gains,
      Duals duals,
      Trails trails,
      WorkMeter meter) {
    this.graph = graph;
    this.matched = draft.edges();
    this.gains = gains;
    this.duals = duals;
    this.trails = trails;
    this.meter = meter;
    forest = new Forest(graph, draft, duals, trails);
    scanner = new EdgeScanner(graph, matched, gains, duals, forest, events, meter);
  }

  void grow(int nodeLimit) {
    forest.grow(nodeLimit);
  }

  /**
   * Takes one unit of imbalance from a root, or from another node that the search meets. Returns
   * false if the steps or the time ran out first.
   */
  boolean run(int root, long mostSteps) {
    scanner.begin(false);
    scanner.allow(mostSteps);
    plant(duals.surface(root));
    advance();
    duals.now = scanner.endTime();
    boolean ended = scanner.end() != BROKEN_OFF;
    if (ended) {
      flipAt(scanner.end());
    }
    clear();
    return ended;
  }

  /**
   * Grows trees from all unbalanced nodes among these at once, and removes only those that end.
   * They keep each other small, where single searches would cross the same region again and again.
   * It returns with work left if the deadline passes, the steps run out, or stale events have
   * filled the queue.
   */
  void runAll(IntArrayList roots, long mostSteps) {
    long lastStep = meter.steps() + mostSteps;
    long mostEvents = (long) graph.nodeLimit() + graph.edgeCount();
    for (int i = 0; i < roots.size(); i++) {
      events.add(plantingTime(roots.getInt(i)), PLANTING + roots.getInt(i));
    }
    scanner.begin(true);
    advance();
    while (scanner.endTime() != NEVER && scanner.end() != BROKEN_OFF) {
      int end = scanner.end();
      scanner.begin(true);
      endTrees(end);
      if (events.count() > mostEvents || meter.steps() > lastStep) {
        break;
      }
      advance();
    }
    clear();
  }

  /**
   * Grows a tree from each node with room, over tight edges and with no time passing, and leaves
   * the labels. All prices must be positive, and there must be no augmenting trail.
   */
  void labelFromAllWithRoom() {
    scanner.begin(false);
    scanner.endAt(1, BROKEN_OFF);
    for (int node = 0; node < graph.nodeLimit(); node++) {
      if (matched.room(node) > 0) {
        forest.attach(node, EVEN, NONE);
      }
    }
    for (int node = 0; node < graph.nodeLimit(); node++) {
      if (matched.room(node) > 0) {
        scanner.scanUnmatched(node);
      }
    }
    advance();
    if (scanner.endTime() == 0) {
      throw new IllegalStateException("The solver left an augmenting trail at " + scanner.end());
    }
  }

  void release() {
    forest.release();
    events.release();
    WorkLists.release(border);
  }

  /**
   * Trees must meet at a whole time, so all their prices need the parity of the time. Where pairs
   * come first, a root also waits until those whose prices are higher by half a pair have come down
   * to it. Else they would meet at prices that {@link Duals#checkRange} takes for an overflow.
   */
  private long plantingTime(int root) {
    long price = duals.price(root);
    long half = Gains.PAIR / 2;
    long ahead = startsEven(duals.surface(root)) ? Gains.PAIR - price : price;
    return Math.max(0, ahead + half / 2) / half * half + (price & 1);
  }

  private void advance() {
    while (hasNextEvent()) {
      duals.now = events.now();
      int event = events.poll();
      int node = event & NODE_MASK;
      if (event < ARRIVAL) {
        takeEdge(event);
      } else if (event < EXPANSION) {
        arrive(node);
      } else if (event < ZERO) {
        Blossom blossom = duals.blossom(node);
        if (blossom != null && duals.label(node) == ODD && blossom.dual == duals.now) {
          expand(blossom);
        }
      } else if (event < PLANTING) {
        if (duals.label(duals.surface(node)) == EVEN && duals.price(node) == 0) {
          scanner.endAt(duals.now, event);
        }
      } else if (duals.label(duals.surface(node)) == 0 && duals.isUnbalanced(node)) {
        plant(duals.surface(node));
      }
    }
  }

  private boolean hasNextEvent() {
    boolean scanning = true;
    while (scanning && !events.hasPresent()) {
      scanning = scanner.scanSomeOfAHub();
    }
    return events.advance(scanner.endTime());
  }

  private void flipAt(int end) {
    if (end < ARRIVAL) {
      forest.augment(end);
    } else {
      forest.free(end & NODE_MASK);
    }
  }

  /** Flips the trail through an end, removes its trees, and lets the others grow into the space. */
  private void endTrees(int end) {
    int first = forest.root(end < ARRIVAL ? graph.first(end) : end & NODE_MASK);
    int second = end < ARRIVAL ? forest.root(graph.second(end)) : first;
    flipAt(end);
    uproot(first);
    uproot(second);
    for (int i = 0; i < border.size() && !scanner.isOverdue(1); i += 2) {
      scanner.offerTowards(border.getInt(i), border.getInt(i + 1));
    }
    border.clear();
  }

  private void uproot(int root) {
    if (duals.label(root) != 0) {
      meter.stopsAfter(forest.uproot(root, border));
      if (duals.isUnbalanced(root)) {
        events.add(duals.now, PLANTING + root);
      }
    }
  }

  private void clear() {
    forest.clear();
    events.clear();
    scanner.forgetHubs();
  }

  /** Only as a root can an unbalanced node join a blossom, so it gets a tree of its own. */
  private void plant(int surface) {
    forest.attach(surface, startsEven(surface) ? EVEN : ODD, NONE);
    scanner.scan(surface);
  }

  private boolean startsEven(int surface) {
    return duals.inBlossom(surface) || matched.room(surface) > 0;
  }

  private void arrive(int node) {
    if (!duals.isUnlabelledNode(node) || duals.arrivalTime(node) != duals.now) {
      return;
    }
    if (scanner.isJoint() && !leadsTo(node, forest.parentEdge(node))) {
      duals.setArrivalTime(node, NEVER);
      scanner.scanTowards(node);
      return;
    }
    if (matched.room(node) < 0) {
      plant(node);
      return;
    }
    forest.arrive(node);
    if (matched.count(node) == 1) {
      int edge = matched.edge(node, 0);
      int mate = graph.other(edge, node);
      // The common case skips the queue.
      if (duals.isUnlabelledNode(mate)
          && matched.room(mate) == 0
          && duals.storedPrice(mate) + duals.storedPrice(node) + duals.now == gains.of(edge)) {
        forest.attach(mate, EVEN, edge);
        scanner.scanUnmatched(mate);
        return;
      }
    }
    scanner.scanMatched(node);
  }

  /** Whether a tree can now grow to an unlabelled node by this edge, which it was once about to. */
  private boolean leadsTo(int node, int edge) {
    return !matched.contains(edge)
        && duals.rate(duals.surface(graph.other(edge, node)), edge, false) < 0
        && duals.slack(edge) == 0;
  }

  private void takeEdge(int edge) {
    int first = duals.surface(graph.first(edge));
    int second = duals.surface(graph.second(edge));
    if (first == second || scanner.isOverdue(1)) {
      return;
    }
    boolean isMatched = matched.contains(edge);
    int firstRate = duals.rate(first, edge, isMatched);
    int rate = firstRate + duals.rate(second, edge, isMatched);
    if (rate >= 0 || duals.slack(edge) > 0) {
      scanner.offerAgain(edge);
    } else if (rate == -1) {
      reach(firstRate == 0 ? first : second, edge, isMatched);
    } else {
      int ancestor = forest.commonAncestor(first, second);
      // A root that is out of balance by two or more takes both ends of the cycle.
      if (ancestor == NONE || Math.abs(matched.room(ancestor)) > 1) {
        scanner.endAt(duals.now, edge);
      } else {
        shrink(forest.cycle(edge, ancestor));
      }
    }
  }

  private void reach(int surface, int edge, boolean isMatched) {
    if (duals.canTake(surface, isMatched)) {
      scanner.endAt(duals.now, edge);
    } else if (!duals.inBlossom(surface) && duals.isUnbalanced(surface)) {
      plant(surface);
    } else {
      growTo(surface, edge);
      scanner.scan(surface);
    }
  }

  private void growTo(int surface, int edge) {
    forest.attach(
        surface, duals.leadsToBase(surface, edge, matched.contains(edge)) ? EVEN : ODD, edge);
  }

  private void shrink(Blossom blossom) {
    for (int i = 0; i < blossom.length(); i++) {
      if (duals.label(blossom.leader(i)) == ODD) {
        turned.add(i);
      }
      duals.setLabel(blossom.leader(i), 0);
    }
    duals.shrink(blossom);
    forest.attach(blossom.leader, EVEN, blossom.baseEdge);
    for (int i = 0; i < turned.size(); i++) {
      Blossom child = blossom.children[turned.getInt(i)];
      if (child == null) {
        scanner.scanUnmatched(blossom.leader(turned.getInt(i)));
      } else {
        child.blocked = null;
        scanner.scanMembers(child);
      }
    }
    turned.clear();
    for (int i = 0; graph.hasCapacities() && i < blossom.length(); i++) {
      if (blossom.children[i] == null) {
        scanner.scanFurtherPairs(blossom.leader(i));
      }
    }
  }

  /** The children on the trail from the entry to the base stay in the tree. */
  private void expand(Blossom blossom) {
    int entry = forest.parentEdge(blossom.leader);
    int node = forest.endIn(blossom.leader, entry);
    boolean startsMatched = !matched.contains(entry);
    IntArrayList blocked = blossom.blocked;
    blossom.blocked = null;
    int baseIndex = blossom.baseIndex;
    if (blossom.children[baseIndex] == null
        && node == blossom.base
        && trails.direction(blossom, baseIndex, NONE, startsMatched) != 0) {
      // The trail goes round the whole cycle, so that is an even blossom below the entry.
      int formerBaseEdge = blossom.baseEdge;
      blossom.baseEdge = entry;
      duals.setLabel(blossom.leader, EVEN);
      scanner.scan(blossom.leader);
      scanner.offerAgain(formerBaseEdge);
      return;
    }
    duals.setLabel(blossom.leader, 0);
    duals.dissolve(blossom);
    int index = blossom.indexOf(duals.surface(node));
    Blossom child = blossom.children[index];
    int direction =
        trails.direction(blossom, index, child == null ? NONE : child.baseEdge, startsMatched);
    growTo(blossom.leader(index), entry);
    for (int at = index; at != baseIndex; at = blossom.next(at, direction)) {
      int edge = blossom.edge(blossom.edgeIndex(at, direction));
      growTo(blossom.leader(blossom.next(at, direction)), edge);
    }
    for (int i = 0; i < blossom.length(); i++) {
      if (duals.label(blossom.leader(i)) == 0) {
        forest.dissolveWhileDualIsZero(blossom.leader(i));
      }
    }
    if (blocked != null) {
      unblock(blossom, blocked);
    }
    for (int i = 0; i < blossom.length(); i++) {
      if (duals.label(blossom.leader(i)) != 0) {
        scanner.scan(blossom.leader(i));
      }
    }
  }

  /**
   * Offers the edges that an expanded blossom had blocked. In a deep nest most lead to the largest
   * child. If that is odd too it keeps them all, and the nodes of the others are scanned instead.
   */
  private void unblock(Blossom blossom, IntArrayList blocked) {
    Blossom heir = duals.label(blossom.leader) == ODD ? duals.blossom(blossom.leader) : null;
    if (heir == null || blocked.size() <= TYPICAL_DEGREE * (blossom.size - heir.size)) {
      for (int i = 0; i < blocked.size() && !scanner.isOverdue(1); i++) {
        scanner.offerAgain(blocked.getInt(i));
      }
      return;
    }
    heir.blocked = blocked;
    for (int i = 0; i < blossom.length(); i++) {
      Blossom child = blossom.children[i];
      if (blossom.leader(i) != heir.leader && duals.label(blossom.leader(i)) != EVEN) {
        int node = child == null ? blossom.leader(i) : child.firstMember;
        for (int left = child == null ? 1 : child.size; left > 0; left--) {
          scanner.scanTowards(node);
          node = duals.nextMember(node);
        }
      }
    }
  }
}
