package org.dynmatch.tools.solve;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.model.StoredNode;
import org.dynmatch.problem.Problem;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.tools.input.GraphFile;
import org.dynmatch.tools.input.GraphFiles;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.input.formats.PairsReader;
import org.dynmatch.tools.input.formats.PairsReader.Pair;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** Fills a {@link Problem} from a file and its rules, and solves it. */
final class Assignment {
  final Problem problem = new Problem();
  final Groups groups;

  private final GraphFile file;

  /** By their edges. */
  private final Long2ObjectMap<Pair> kept = new Long2ObjectLinkedOpenHashMap<>();

  private final Long2ObjectMap<Pair> excluded = new Long2ObjectLinkedOpenHashMap<>();
  private final Map<Integer, Pair> keptEdges = new TreeMap<>();

  Assignment(GraphFile file, RuleFiles rules, ReadOptions options, Consumer<String> notes) {
    this.file = file;
    groups = new Groups(rules, options, file.lookup(), notes);
    for (Pair pair : pairs(rules.excluded, options)) {
      if (isKnown(pair)) {
        excluded.put(key(pair), pair);
      } else {
        notes.accept(pair.place() + " is not in the graph, so there is nothing to forbid");
      }
    }
    for (Pair pair : pairs(rules.kept, options)) {
      if (!isKnown(pair) || excluded.containsKey(key(pair))) {
        throw new ToolException(
            "%s cannot be kept, as %s.",
            pair.place(),
            isKnown(pair) ? "it is forbidden too" : "these are not two nodes of the graph");
      }
      kept.put(key(pair), pair);
    }
    Sequence last = file.isFixed() ? file.sequence() : file.sequence().finalGraphAsWritten();
    addNodes(last);
    addEdges(last, notes);
  }

  static void checkBounds(String id, int minimum, int capacity) {
    if (minimum > capacity) {
      throw new ToolException(
          "%s has the minimum %d, which is above its capacity of %d.",
          Literal.of(id), minimum, capacity);
    }
  }

  Problem.Solution solve(Algorithm algorithm) {
    Problem.Solution solution = problem.solve(algorithm, Deadline.NONE);
    keptEdges.forEach(
        (edge, pair) -> {
          if (!solution.pairs().get(edge)) {
            throw new ToolException(
                "%s cannot be kept, as that takes more room than a capacity leaves.", pair.place());
          }
        });
    return solution;
  }

  int keptCount() {
    return keptEdges.size();
  }

  private void addNodes(Sequence last) {
    int[] capacities = last.finalCapacities();
    for (int node = 0; node < capacities.length; node++) {
      int minimum = file.minimums().get(node);
      checkBounds(file.ids().get(node), minimum, capacities[node]);
      problem.groups().add(groups.of(node), groups::get);
      problem.setNode(
          problem.addNode(capacities[node]),
          new StoredNode(
              node,
              capacities[node],
              false,
              minimum,
              Double.NaN,
              Bounds.NO_KIND,
              1,
              groups.of(node)));
    }
  }

  private void addEdges(Sequence last, Consumer<String> notes) {
    for (int i = 0; i < last.length(); i++) {
      if (!last.setsCapacity(i)) {
        long key = Edges.undirected(last.source(i), last.target(i));
        if (!excluded.containsKey(key)) {
          addEdge(
              last.source(i),
              last.target(i),
              last.isWeighted() ? last.weight(i) : 0,
              kept.remove(key));
        }
      }
    }
    for (Pair pair : kept.values()) {
      notes.accept(
          pair.place()
              + " is kept, though the graph does not have it as a possible pair; it weighs 0");
      addEdge(pair.source(), pair.target(), 0, pair);
    }
  }

  private void addEdge(int source, int target, double weight, @Nullable Pair keep) {
    if (keep != null) {
      keptEdges.put(problem.edgeCount(), keep);
    }
    problem.addEdge(source, target, weight, keep != null, false);
  }

  private List<Pair> pairs(List<Path> files, ReadOptions options) {
    return files.stream()
        .flatMap(
            path ->
                GraphFiles.open(path, options, lines -> PairsReader.read(lines, file.lookup()))
                    .stream())
        .toList();
  }

  private static boolean isKnown(Pair pair) {
    return pair.source() != NodeIds.ABSENT
        && pair.target() != NodeIds.ABSENT
        && pair.source() != pair.target();
  }

  private static long key(Pair pair) {
    return Edges.undirected(pair.source(), pair.target());
  }
}
