package org.dynmatch.matcher;

import com.google.errorprone.annotations.CanIgnoreReturnValue;

/** Loads a whole graph, and any pairs known in it, before an algorithm starts. For one use. */
public final class MatcherBuilder {
  private final DynamicMatcher matcher = new DynamicMatcher();

  MatcherBuilder() {}

  /** Adds an edge. Returns false, and changes nothing, for a self-loop or an edge that is there. */
  @CanIgnoreReturnValue
  public boolean addEdge(int u, int v) {
    return matcher.loadEdge(u, v);
  }

  /** Pairs the ends of an edge, adding it if need be. Returns false if either has a mate. */
  @CanIgnoreReturnValue
  public boolean addPair(int u, int v) {
    return matcher.loadPair(u, v);
  }

  /** Returns a settled matcher that began from the given pairs. */
  public Matcher build(Algorithm algorithm) {
    return build(algorithm, () -> {});
  }

  /**
   * Returns a settled matcher that began from the given pairs.
   *
   * @param heartbeat run often during the work; it may throw to abandon it
   */
  public Matcher build(Algorithm algorithm, Runnable heartbeat) {
    matcher.install(algorithm, heartbeat);
    matcher.settle();
    return matcher;
  }
}
