package org.dynmatch.solver.engine.weighted;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.dynmatch.solver.engine.WorkLists;
import org.dynmatch.solver.engine.objective.EdgeGains;
import org.dynmatch.solver.graph.EdgeSubset;
import org.dynmatch.solver.graph.WeightedGraph;

/**
 * A matching that a strategy may rearrange at will. Of the connected sets of edges in which it
 * differs from the real {@link PublishedMatching}, only those that gain are published, so ties move
 * nothing.
 */
public final class Draft {
  /** The matching that a draft is compared with, and published to. */
  public interface Original {
    EdgeSubset edges();

    void toggle(int edge);

    /** False if it is plain that nobody has solved this graph yet. */
    default boolean mayBeOptimal() {
      return edges().size() > 0;
    }
  }

  /** The strategy that owns a draft. It hears what becomes of each differing edge. */
  public interface Author {
    /** Whether the draft may be put back at this node. If not, the difference remains. */
    boolean mayRevert(int node);

    /** The edge became a pair, or ceased to be one. */
    void published(int edge);

    /** The draft was put back at this edge. */
    default void reverted(int edge) {}
  }

  private final WeightedGraph graph;
  private final Original pairs;
  private final EdgeGains gains;
  private final EdgeSubset edges;

  /** The nodes at which the difference may have changed, each once. */
  private final IntArrayList touched = new IntArrayList();

  private final IntArrayList component = new IntArrayList();
  private final IntArrayList differing = new IntArrayList();
  private final HubSuspects suspects = new HubSuspects();
  private boolean[] isTouched = {};
  private boolean[] seen = {};

  /** Begins empty, and clears the edge flags that any earlier draft of this graph has left. */
  public Draft(WeightedGraph graph, Original pairs, EdgeGains gains) {
    this.graph = graph;
    this.pairs = pairs;
    this.gains = gains;
    graph.clearFlags(EdgeFlags.DRAFTED | EdgeFlags.MARKED);
    edges = new EdgeSubset(graph, EdgeFlags.DRAFTED);
  }

  public void grow(int nodeLimit) {
    edges.grow(nodeLimit);
    isTouched = Arrays.copyOf(isTouched, nodeLimit);
    seen = Arrays.copyOf(seen, nodeLimit);
  }

  /** A caller that toggles one of these directly must undo that, or call {@link #touchEnds}. */
  public EdgeSubset edges() {
    return edges;
  }

  public void toggle(int edge) {
    edges.toggle(edge);
    touchEnds(edge);
  }

  public boolean differs(int edge) {
    return edges.contains(edge) != pairs.edges().contains(edge);
  }

  public void touchEnds(int edge) {
    suspects.add(graph.first(edge), edge);
    suspects.add(graph.second(edge), edge);
    list(graph.first(edge));
    list(graph.second(edge));
  }

  /** Makes the next {@link #publish} compare draft and real pairs at all edges of this node. */
  public void touch(int node) {
    suspects.forget(node);
    list(node);
  }

  private void list(int node) {
    if (!isTouched[node]) {
      isTouched[node] = true;
      touched.add(node);
    }
  }

  /** Publishes each touched set that gains, or in which the real pairs exceed a capacity. */
  public void publish(Author author) {
    resolve(author, true);
  }

  /** Puts the draft back wherever it was touched. */
  public void discard(Author author) {
    resolve(author, false);
  }

  private void resolve(Author author, boolean publishing) {
    if (touched.isEmpty()) {
      return;
    }
    for (int i = 0; i < touched.size(); i++) {
      if (!seen[touched.getInt(i)]) {
        judge(touched.getInt(i), author, publishing);
      }
    }
    for (int i = 0; i < component.size(); i++) {
      seen[component.getInt(i)] = false;
      isTouched[component.getInt(i)] = false;
    }
    WorkLists.release(touched);
    WorkLists.release(component);
    WorkLists.release(differing);
  }

  private void judge(int start, Author author, boolean publishing) {
    int first = component.size();
    differing.clear();
    reach(start);
    boolean overfull = false;
    for (int i = first; i < component.size(); i++) {
      int node = component.getInt(i);
      overfull |= pairs.edges().room(node) < 0;
      follow(node);
    }
    if (publishing && (overfull || differenceGains())) {
      for (int i = 0; i < differing.size(); i++) {
        pairs.toggle(differing.getInt(i));
        author.published(differing.getInt(i));
      }
    } else if (!differing.isEmpty() && mayRevert(first, author)) {
      for (int i = 0; i < differing.size(); i++) {
        edges.toggle(differing.getInt(i));
        author.reverted(differing.getInt(i));
      }
    }
  }

  private boolean mayRevert(int first, Author author) {
    for (int i = first; i < component.size(); i++) {
      if (!author.mayRevert(component.getInt(i))) {
        return false;
      }
    }
    return true;
  }

  /** Takes the differing edges of a node into its component. */
  private void follow(int node) {
    boolean isHub = edges.count(node) > HubSuspects.FEW_PAIRS;
    int[] known = isHub ? suspects.take(node) : null;
    if (known == null) {
      follow(node, edges, isHub);
      follow(node, pairs.edges(), isHub);
      return;
    }
    for (int edge : known) {
      // The edge may be gone, and its number used again.
      if (graph.exists(edge) && (graph.first(edge) == node || graph.second(edge) == node)) {
        follow(node, edge, true);
      }
    }
  }

  private void follow(int node, EdgeSubset subset, boolean isHub) {
    for (int i = 0, count = subset.count(node); i < count; i++) {
      follow(node, subset.edge(node, i), isHub);
    }
  }

  private void follow(int node, int edge, boolean isHub) {
    if (differs(edge)) {
      reach(graph.other(edge, node));
      if (graph.first(edge) == node) {
        differing.add(edge);
      }
      if (isHub) {
        // It may go on differing, as on a blossom.
        suspects.add(node, edge);
      }
    }
  }

  private void reach(int node) {
    if (!seen[node]) {
      seen[node] = true;
      component.add(node);
    }
  }

  private boolean differenceGains() {
    int morePairs = 0;
    long sum = 0;
    double roughSum = 0;
    for (int i = 0; i < differing.size(); i++) {
      int edge = differing.getInt(i);
      int sign = edges.contains(edge) ? 1 : -1;
      long gain = sign * (gains.of(edge) - gains.constant());
      morePairs += sign;
      sum += gain;
      roughSum += (double) gain;
    }
    if (gains.constant() != 0 && morePairs != 0) {
      return morePairs > 0;
    }
    // The exact sum may have wrapped round only where the rough one leaves no doubt.
    return Math.abs(roughSum) > 0x1p62 ? roughSum > 0 : sum > 0;
  }
}
