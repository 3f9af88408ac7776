package org.dynmatch.problem;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import org.dynmatch.model.Digest;
import org.dynmatch.solver.engine.bounds.Bounds;

/** The loads that some edges of a {@link Problem} put on its groups and quotas. */
final class SetLoads {
  private final Problem problem;
  private final long[] groups;
  private final Long2IntOpenHashMap quotas = new Long2IntOpenHashMap();

  SetLoads(Problem problem) {
    this.problem = problem;
    groups = new long[problem.groups().size()];
  }

  /** Counts an edge, or with a sign of -1 takes it back. */
  void count(int edge, int sign) {
    countEnd(problem.source(edge), problem.target(edge), sign);
    countEnd(problem.target(edge), problem.source(edge), sign);
  }

  /** Whether each group and quota that a counted edge lies in is within its bound. */
  boolean holdAt(int edge) {
    return holdAtEnd(problem.source(edge), problem.target(edge))
        && holdAtEnd(problem.target(edge), problem.source(edge));
  }

  boolean haveRoomFor(int edge) {
    count(edge, 1);
    boolean fits = holdAt(edge);
    count(edge, -1);
    return fits;
  }

  private void countEnd(int node, int far, int sign) {
    problem.groups().forEachFrom(problem.node(node).group(), group -> groups[group] += sign);
    if (problem.node(far).kind() != Bounds.NO_KIND
        && quotas.addTo(key(node, far), sign) + sign == 0) {
      quotas.remove(key(node, far));
    }
  }

  private boolean holdAtEnd(int node, int far) {
    GroupTree tree = problem.groups();
    for (int group = tree.number(problem.node(node).group());
        group != Bounds.NONE;
        group = tree.parent(group)) {
      if (groups[group] > tree.get(group).capacity()) {
        return false;
      }
    }
    return quotas.get(key(node, far)) <= problem.node(far).quota();
  }

  private long key(int node, int far) {
    return Digest.combine(problem.node(far).kind(), node);
  }
}
