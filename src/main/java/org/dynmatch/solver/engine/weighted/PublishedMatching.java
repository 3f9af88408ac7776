package org.dynmatch.solver.engine.weighted;

import org.dynmatch.solver.engine.ExactSum;
import org.dynmatch.solver.engine.PairChanges;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;

/** The matching of a weighted graph as users see it, and how it differs from the last report. */
public final class PublishedMatching implements Draft.Original {
  private final WeightedGraph graph;
  private final WeightedJournal journal;
  private final EdgeSubset edges;
  private final ExactSum total = new ExactSum();
  private final PairChanges unreported = new PairChanges();

  public PublishedMatching(WeightedGraph graph, WeightedJournal journal) {
    this.graph = graph;
    this.journal = journal;
    edges = new EdgeSubset(graph, EdgeFlags.PAIRED);
  }

  /** For reading only: {@link #toggle} also keeps the total, the report and the journal right. */
  @Override
  public EdgeSubset edges() {
    return edges;
  }

  public PairChanges unreported() {
    return unreported;
  }

  public double totalWeight() {
    return total.value();
  }

  /** Makes a pair of an edge that is none, or breaks one. */
  @Override
  public void toggle(int edge) {
    int u = graph.first(edge);
    int v = graph.second(edge);
    unreported.note(u, v, !edges.contains(edge));
    journal.note(WeightedJournal.Step.PAIR_TOGGLED, u, v, 0);
    toggleSilently(edge);
  }

  /** Like {@link #toggle}, but it is neither reported nor taken back. */
  public void toggleSilently(int edge) {
    total.add(edges.contains(edge) ? -graph.weight(edge) : graph.weight(edge));
    edges.toggle(edge);
  }

  /** Hears that an edge is about to get this weight. */
  public void reweighing(int edge, double weight) {
    if (edges.contains(edge)) {
      total.add(-graph.weight(edge));
      total.add(weight);
    }
  }
}
