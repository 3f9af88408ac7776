package org.dynmatch.solver.algorithms.weighted;

import java.util.BitSet;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.engine.objective.Gains;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.objective.Terms;
import org.dynmatch.solver.engine.weighted.PublishedMatching;
import org.dynmatch.solver.engine.weighted.WeightedJournal;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * What the matchings with the most pairs within capacities have in common.
 *
 * @param size their number of pairs
 * @param optional the nodes that one of them leaves with room
 */
public record LargestMatchings(int size, BitSet optional) {
  /** Solves a graph whose flags nobody else uses. */
  public static LargestMatchings of(WeightedGraph graph, Deadline deadline) {
    PublishedMatching pairs = new PublishedMatching(graph, new WeightedJournal());
    pairs.edges().grow(graph.nodeLimit());
    EdgeGains gains = new Gains(graph, new Terms(Objective.MAX_PAIRS, 0));
    WeightedExact exact = new WeightedExact(graph, pairs, gains, 0);
    exact.grow(graph.nodeLimit());
    exact.adopt(deadline);
    return new LargestMatchings(pairs.edges().size(), exact.findOptional(deadline));
  }
}
