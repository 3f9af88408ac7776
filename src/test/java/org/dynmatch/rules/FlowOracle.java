package org.dynmatch.rules;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dynmatch.rules.RuledProblem.Link;

/**
 * The best score of a two-sided {@link RuledProblem}, as a minimum-cost flow by successive shortest
 * paths. Even nodes and groups are on one side, and odd ones on the other.
 */
final class FlowOracle {
  private static final double PAIR = 0x1p20;
  private static final double SHORTFALL = 0x1p32;
  private static final int SOURCE = 0;
  private static final int SINK = 1;

  /** An arc with room for one unit. A flow through it turns it round. */
  private static final class Arc {
    int from;
    int to;
    double cost;
    boolean used;
    Link link;
  }

  private final RuledProblem problem;
  private final List<Arc> arcs = new ArrayList<>();
  private final Map<List<Integer>, Integer> vertices = new HashMap<>();

  private FlowOracle(RuledProblem problem) {
    this.problem = problem;
  }

  static RuledProblem.Score best(RuledProblem problem, Collection<Link> links) {
    FlowOracle flow = new FlowOracle(problem);
    Map<List<Integer>, Integer> most = problem.loads(links);
    for (Link link : links) {
      int even = link.u() % 2 == 0 ? link.u() : link.v();
      int odd = link.u() + link.v() - even;
      flow.add(
                  flow.vertex(List.of(2, even, problem.kind[odd])),
                  flow.vertex(List.of(2, odd, problem.kind[even])),
                  -problem.worth(link) - (problem.putsPairsFirst() ? PAIR : 0))
              .link =
          link;
    }
    most.forEach(
        (set, load) -> {
          if (set.get(0) < 3) {
            flow.connect(set, Math.min(load, problem.limit(set)));
          }
        });
    boolean gained = true;
    while (gained) {
      gained = flow.augment();
    }
    return problem.score(
        flow.arcs.stream()
            .filter(arc -> arc.used && arc.link != null)
            .map(arc -> arc.link)
            .toList(),
        Set.of());
  }

  /** Joins a set to the one above it, by an arc for each unit of load. */
  private void connect(List<Integer> set, int units) {
    int owner = set.get(1);
    boolean isNode = set.get(0) == 0;
    boolean isQuota = set.get(0) == 2;
    int group = isQuota ? RuledProblem.NONE : isNode ? problem.group[owner] : problem.parent[owner];
    int minimum = isQuota ? 0 : isNode ? problem.minimum[owner] : problem.groupMinimum[owner];
    int above =
        isQuota
            ? vertex(List.of(0, owner))
            : group != RuledProblem.NONE
                ? vertex(List.of(1, group))
                : owner % 2 == 0 ? SOURCE : SINK;
    for (int k = 0; k < units; k++) {
      add(
          owner % 2 == 0 ? above : vertex(set),
          owner % 2 == 0 ? vertex(set) : above,
          (isNode ? k * problem.loadCost : 0) - (k < minimum ? SHORTFALL : 0));
    }
  }

  private boolean augment() {
    double[] distance = new double[vertices.size() + 2];
    Arrays.fill(distance, 1, distance.length, Double.POSITIVE_INFINITY);
    Arc[] via = new Arc[distance.length];
    for (boolean moved = true; moved; ) {
      moved = false;
      for (Arc arc : arcs) {
        if (distance[arc.from] + arc.cost < distance[arc.to]) {
          distance[arc.to] = distance[arc.from] + arc.cost;
          via[arc.to] = arc;
          moved = true;
        }
      }
    }
    for (int at = SINK; distance[SINK] < 0 && at != SOURCE; ) {
      Arc arc = via[at];
      arc.to = arc.from;
      arc.from = at;
      arc.cost = -arc.cost;
      arc.used = !arc.used;
      at = arc.to;
    }
    return distance[SINK] < 0;
  }

  @CanIgnoreReturnValue
  private Arc add(int from, int to, double cost) {
    Arc arc = new Arc();
    arc.from = from;
    arc.to = to;
    arc.cost = cost;
    arcs.add(arc);
    return arc;
  }

  private int vertex(List<Integer> set) {
    return vertices.computeIfAbsent(set, unused -> vertices.size() + 2);
  }
}
