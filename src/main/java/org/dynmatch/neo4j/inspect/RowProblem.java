package org.dynmatch.neo4j.inspect;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dynmatch.mirror.tables.NodeIndex;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.NodeProperty;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.ValueKind;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.RowValues;
import org.dynmatch.neo4j.memory.AggregatorMemory;
import org.dynmatch.neo4j.memory.Estimate;
import org.dynmatch.problem.Problem;
import org.dynmatch.settings.Text;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.objective.Objective;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.values.AnyValue;

/**
 * One aggregation of {@code solve}: it fills a {@link Problem} from rows, each of which is a
 * possible pair.
 */
public final class RowProblem {
  /**
   * What an aggregator, a row and an end hold until the solve, with room for their tables to
   * double.
   */
  private static final long FIXED_BYTES = 4096;

  private static final long ROW_BYTES = 40;
  private static final long END_BYTES = 224;

  /** A config is held as it was given, and as what it was parsed into. */
  private static final long CONFIG_COPIES = 2;

  /** The map of a pair in the result, with its places in lists. */
  private static final long PAIR_BYTES = 280;

  private static final String[] PAIR_KEYS = {"source", "target", "weight"};

  /** An end's number in the problem, and the roles that it has had. */
  private static final class End {
    final AnyValue value;
    final int node;
    double weight;
    boolean wasSource;
    boolean wasTarget;

    End(AnyValue value, int node) {
      this.value = value;
      this.node = node;
    }
  }

  /** Ends by their values. Most are nodes, whose ids are quicker to look up. */
  private static final class Index {
    final NodeIndex nodes = new NodeIndex();
    final List<End> ofNodes = new ArrayList<>();
    final Map<Object, End> others = new HashMap<>();

    @Nullable End get(AnyValue value) {
      long id = RowValues.nodeId(value);
      if (id < 0) {
        return others.get(RowValues.key(value));
      }
      int number = nodes.find(id);
      return number == NodeIndex.ABSENT ? null : ofNodes.get(number);
    }

    void put(End end) {
      long id = RowValues.nodeId(end.value);
      if (id < 0) {
        others.put(RowValues.key(end.value), end);
      } else {
        ofNodes.add(nodes.findOrAdd(id), end);
      }
    }
  }

  private final Transaction tx;
  private final Definition definition;
  private final Rules rules;
  private final @Nullable Boolean bipartite;
  private final AggregatorMemory memory;
  private final Deadline deadline;
  private final Problem problem = new Problem();
  private final List<End> ends = new ArrayList<>();
  private final Index sources = new Index();
  private final Index targets;

  /**
   * For each edge the bits of its weight as it was given, or of NaN for null; and whether that was
   * an integer.
   */
  private final LongArrayList weights = new LongArrayList();

  private final BitSet integers = new BitSet();
  private long bytes;

  /**
   * The definition and {@code bipartite} are what the config says. With {@code bipartite}, a source
   * and a target are two ends even if they are equal. Null leaves that open.
   */
  public RowProblem(
      Database database,
      Transaction tx,
      AnyValue config,
      Definition definition,
      @Nullable Boolean bipartite,
      AggregatorMemory memory) {
    this.tx = tx;
    this.definition = definition;
    this.bipartite = bipartite;
    this.memory = memory;
    rules = definition.rules();
    deadline = database.deadlineOf(tx);
    targets = Objects.equals(bipartite, true) ? new Index() : sources;
    reserve(FIXED_BYTES + CONFIG_COPIES * RowValues.bytes(config));
  }

  /** The result of no rows at all. */
  public static Map<String, @Nullable Object> empty() {
    return result(List.of(), List.of(), null);
  }

  public void add(AnyValue source, AnyValue target, AnyValue weight) {
    End from = end(source, sources);
    End to = end(target, targets);
    if (bipartite == null) {
      requireOneRole(from != null && from.wasTarget ? from : null);
      requireOneRole(to != null && to.wasSource ? to : null);
    }
    if (from != null) {
      from.wasSource = true;
    }
    if (to != null) {
      to.wasTarget = true;
    }
    if (from != null && to != null && from.node != to.node) {
      double given = weightOf(weight, from, to);
      reserve(ROW_BYTES);
      integers.set(weights.size(), RowValues.isInteger(weight));
      weights.add(Double.doubleToRawLongBits(given));
      problem.addEdge(
          from.node,
          to.node,
          (Double.isNaN(given) ? 0 : given) + (from.weight + to.weight),
          false,
          false);
    }
  }

  /** Solves the problem, and gives back its memory. */
  public Map<String, @Nullable Object> solve() {
    try {
      long rows = bytes;
      reserve(Estimate.ofSolvedSnapshot(problem.nodeCount(), problem.edgeCount(), definition));
      long solving = bytes;
      problem.beforeHelpers(
          helpers -> reserve(solving + Estimate.ofGadget(helpers, problem.edgeCount()) - bytes));
      Problem.Solution best = problem.solve(definition.algorithm(), deadline);
      reserve(rows + PAIR_BYTES * best.pairs().cardinality() - bytes);
      BitSet matched = new BitSet();
      best.pairs().stream()
          .forEach(
              edge -> {
                matched.set(problem.source(edge));
                matched.set(problem.target(edge));
              });
      return result(
          best.pairs().stream().mapToObj(this::pair).toList(),
          ends.stream().filter(end -> !matched.get(end.node)).map(end -> end.value).toList(),
          rules.hasWeights() ? best.totalWeight() : null);
    } finally {
      reserve(-bytes);
    }
  }

  private static Map<String, @Nullable Object> result(
      List<?> pairs, List<?> unmatched, @Nullable Double total) {
    Map<String, @Nullable Object> result = new HashMap<>();
    result.put("pairs", pairs);
    result.put("unmatched", unmatched);
    result.put("matchingSize", (long) pairs.size());
    result.put("totalWeight", total);
    return result;
  }

  private AnyValue pair(int edge) {
    return RowValues.map(
        PAIR_KEYS,
        ends.get(problem.source(edge)).value,
        ends.get(problem.target(edge)).value,
        RowValues.number(Double.longBitsToDouble(weights.getLong(edge)), integers.get(edge)));
  }

  private @Nullable End end(AnyValue value, Index known) {
    if (RowValues.isNull(value)) {
      return null;
    }
    End end = known.get(value);
    if (end == null) {
      if (!RowValues.isNodeOrMap(value) && !RowValues.isStringOrNumber(value)) {
        throw new DynmatchException(
            "An end of dynmatch.solve must be a node, a map, a string or a number, and %s is none of those.",
            describe(value));
      }
      reserve(END_BYTES + RowValues.bytes(value));
      end = new End(value, problem.addNode(Rules.clamp(rules.defaultCapacity())));
      known.put(end);
      ends.add(end);
      if (rules.readsNodes()) {
        readValues(end);
      }
    }
    return end;
  }

  private void readValues(End end) {
    Map<NodeProperty, @Nullable Object> values = new EnumMap<>(NodeProperty.class);
    for (NodeProperty property : NodeProperty.values()) {
      String name = property.nameIn(rules);
      Object value = name == null ? null : RowValues.property(tx, end.value, name);
      if (value != null && !property.kind().allows(value)) {
        throw new DynmatchException(
            "The %s %s of %s %s.",
            property.key(), Text.of(name), describe(end.value), property.kind().complaint(value));
      }
      values.put(property, value);
    }
    problem.setNode(end.node, StoredNode.of(end.node, rules, values::get, StoredNode.NO_GROUP));
    end.weight =
        values.get(NodeProperty.WEIGHT) instanceof Number number ? number.doubleValue() : 0;
  }

  private void requireOneRole(@Nullable End inBoth) {
    if (inBoth != null && RowValues.isStringOrNumber(inBoth.value)) {
      throw new DynmatchException(
          "%s is a source in one row and a target in another. Pass bipartite: true if those are two different ends, or bipartite: false if they are one.",
          describe(inBoth.value));
    }
  }

  /** NaN stands for null, which will do where only ends have weights, or nothing has. */
  private double weightOf(AnyValue weight, End from, End to) {
    boolean absent = RowValues.isNull(weight);
    if (!rules.hasWeights() && !absent) {
      if (RowValues.isMap(weight)) {
        throw new DynmatchException(
            "The third argument of dynmatch.solve is the weight, and the config comes fourth. Without weights, write dynmatch.solve(source, target, null, config).");
      }
      throw new DynmatchException(
          "With weights, `objective` must be given, as %s.", Objective.CHOICES);
    }
    if (absent
        ? rules.hasWeights() && rules.nodeWeightProperty() == null
        : !Rules.isWeight(RowValues.number(weight))) {
      Object value = RowValues.toJava(tx, weight);
      throw new DynmatchException(
          "The weight between %s and %s %s.",
          describe(from.value),
          describe(to.value),
          value == null
              ? "is null. Leave such rows out, or give them a weight with coalesce"
              : ValueKind.WEIGHT.complaint(value));
    }
    return RowValues.number(weight);
  }

  private String describe(AnyValue value) {
    Object given = RowValues.toJava(tx, value);
    return given instanceof Node node ? "the node " + Text.of(node.getElementId()) : Text.of(given);
  }

  private void reserve(long more) {
    bytes += more;
    memory.add(more);
  }
}
