package org.dynmatch.neo4j.memory;

import java.util.Map;
import java.util.function.Consumer;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.mirror.MirrorLoader;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Flag;
import org.dynmatch.model.LoadRules;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Size;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.kernel.Counts;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.algorithms.scaling.CostScaling;
import org.dynmatch.solver.engine.Descriptor;
import org.dynmatch.solver.engine.Footprint;
import org.dynmatch.solver.graph.EdgeVisitor;
import org.neo4j.graphdb.Transaction;

/**
 * The heap that a matching needs, from counts alone. What it keeps is measured on small graphs; the
 * constants here are for what it takes only for a while. Neo4j does not count the nodes that have a
 * relationship in scope, so it is assumed that most of those that could have one do.
 */
public record Estimate(
    long nodeCount, long relationshipCount, long bytesMin, long bytesMax, String requiredMemory) {
  private static final long FIXED = 64 * 1024;
  private static final long EMPTY_SIDE_TABLES = 16 * 1024;
  private static final Algorithm PLAINEST = Algorithm.of("greedy");
  private static final Algorithm EXACT = Algorithm.of("exact", Map.of("objective", "maxWeight"));

  /** A mirror without weights or rules, and with the plainest matcher. */
  private static final Footprint MIRROR =
      Footprint.measure((nodes, edges) -> plainMirrorBytes(edges));

  /** The bytes that a node adds if its id needs a hash table. */
  private static final long SCATTERED_ID = 40;

  /** The bytes that a node adds if capacities or pins can make its room other than 1. */
  private static final long ROOM = 10;

  /**
   * What a pair takes where a node can have several, from the search that makes it to its stored
   * flag. That includes the journal of a commit.
   */
  private static final long PAIR = 160;

  /** The bytes that minimums, groups and quotas add for each node, whether they bind or not. */
  private static final long BOUNDS = 160;

  /**
   * What a gadget keeps for each vertex and edge beside the tables of its solver: hubs, gains, and
   * lists of work.
   */
  private static final Footprint GADGET = new Footprint(120, 32);

  public static Estimate of(Database database, Transaction tx, Definition definition) {
    return of(Counts.of(tx, ScopeTokens.of(database, definition)), definition);
  }

  static Estimate of(Counts counts, Definition definition) {
    long relationships = counts.relationships();
    long nodes = Math.min(counts.nodes(), 2 * relationships);
    long least =
        FIXED / 2
            + (MIRROR.bytes(nodes, relationships) + ofAlgorithm(nodes, relationships, definition))
                * 3
                / 4;
    Size size = sizeOf(nodes, relationships, definition.rules());
    long most =
        ofLoad(size, definition)
            + ofGadget(likelyHelpers(size, definition.rules().loads()), relationships);
    return new Estimate(
        counts.nodes(),
        relationships,
        least,
        most,
        "[" + Heap.inWords(least) + " ... " + Heap.inWords(most) + "]");
  }

  /**
   * The most that a mirror of this size holds, while it is loaded or afterwards. Side tables are
   * hash tables, which double.
   */
  static long ofLoad(Size size, Definition definition) {
    Rules rules = definition.rules();
    return 2 * FIXED
        + ofGrowth(size.nodes())
        + size.nodes() * (rules.variesRoom() ? ROOM : 0)
        + size.relationships() * withSpareRoom(MIRROR.bytesPerEdge())
        + Math.max(
            0,
            size.relationships() * MirrorLoader.bytesPerRelationship(rules)
                - ofSolve(size, definition))
        + (rules.hasCapacities() ? size.pairBound() * PAIR : 0)
        + 2 * size.sideTableBytes()
        + (rules.loads().any() ? size.nodes() * BOUNDS : 0)
        + ofGadget(size.helpers(), size.relationships())
        + ofSwitch(size, definition);
  }

  /**
   * What the next search may add to a mirror: every pair that the capacities allow, and a solve
   * from scratch.
   */
  static long ofSearch(Size size, Definition definition) {
    return (definition.rules().hasCapacities()
            ? Math.max(0, size.pairBound() - size.pairs()) * PAIR
            : 0)
        + ofSolve(size, definition);
  }

  /** What {@code verify} and {@code explain} need for a while: a graph without relationship ids. */
  public static long ofSnapshot(long nodes, long relationships, Definition definition) {
    Rules rules = definition.rules();
    long plain = 32 * relationships + 150 * nodes;
    return rules.hasWeights() || rules.variesRoom() || rules.loads().any()
        ? plain
            + 48 * relationships
            + (rules.loads().any() ? nodes * 2 * BOUNDS : 0)
            + ofSwitch(sizeOf(nodes, relationships, rules), definition.with(EXACT))
        : plain;
  }

  /**
   * What the gadget for minimums, groups and quotas needs, with its solve. Each helper has two
   * edges at most.
   */
  public static long ofGadget(long helpers, long relationships) {
    long edges = relationships + 2 * helpers;
    return helpers == 0
        ? 0
        : withSpareRoom(MatcherInternals.footprint(EXACT, true).bytes(helpers, edges))
            + GADGET.bytes(helpers, edges)
            + CostScaling.FOOTPRINT.bytes(helpers, 2 * helpers);
  }

  /**
   * Counts cannot tell. This allows for bounds that bind at one end of each pair, and for one level
   * of groups.
   */
  private static long likelyHelpers(Size size, LoadRules loads) {
    return !loads.any()
        ? 0
        : size.nodes()
            + size.pairBound() * (loads.groupType() != null ? 2 : 1)
            + (loads.quotaProperty() != null ? size.relationships() : 0);
  }

  /**
   * What solving a {@code Problem} with any algorithm adds to that: its ids, and the choice among
   * parallel edges.
   */
  public static long ofSolvedSnapshot(long nodes, long relationships, Definition definition) {
    return ofSnapshot(nodes, relationships, definition)
        + 56 * relationships
        + (definition.rules().hasWeights() || definition.rules().boundsLoads()
            ? 0
            : ofSwitch(sizeOf(nodes, relationships, definition.rules()), definition));
  }

  /**
   * The room that growing needs. The collector may not move arrays so large, so the new ones need
   * room beside all the old ones.
   */
  static long ofGrowth(long nodes) {
    return nodes * (withSpareRoom(MIRROR.bytesPerNode()) + SCATTERED_ID);
  }

  /** What one array over all nodes adds while it is copied into a longer one. */
  static long ofCopying(long nodes) {
    return nodes * 50;
  }

  /** What another algorithm adds to a loaded mirror. */
  static long ofSwitch(Size size, Definition definition) {
    return withSpareRoom(ofAlgorithm(size.nodes(), size.relationships(), definition))
        + ofSolve(size, definition);
  }

  /**
   * The size of a graph whose capacities have not been read. Those of a property may allow every
   * pair.
   */
  private static Size sizeOf(long nodes, long relationships, Rules rules) {
    long pairs =
        rules.capacityProperty() != null
            ? relationships
            : Math.min(relationships, nodes * Rules.clamp(rules.defaultCapacity()) / 2);
    return new Size(nodes, relationships, 0, pairs, 0, EMPTY_SIDE_TABLES);
  }

  /** What a solve from scratch takes while it runs. By then a load has let go of its own lists. */
  private static long ofSolve(Size size, Definition definition) {
    Descriptor.Weighted form =
        MatcherInternals.setupOf(definition.algorithm()).descriptor().weighted();
    return form != null && (definition.rules().hasWeights() || definition.rules().boundsLoads())
        ? form.solving().bytes(size.nodes(), size.relationships())
        : 0;
  }

  /** What a matcher holds beyond the plainest. */
  private static long ofAlgorithm(long nodes, long edges, Definition definition) {
    return Math.max(
        0,
        MatcherInternals.footprint(definition.algorithm(), definition.rules().boundsLoads())
                .bytes(nodes, edges)
            - MatcherInternals.footprint(PLAINEST, false).bytes(nodes, edges));
  }

  /** Arrays grow by up to a quarter at a time. */
  private static long withSpareRoom(long bytes) {
    return bytes * 5 / 4;
  }

  private static long plainMirrorBytes(Consumer<EdgeVisitor> edges) {
    MirrorLoader loader = new MirrorLoader();
    long[] ids = {0};
    edges.accept(
        (u, v, weight) -> loader.add(new StoredRelationship(ids[0]++, u, v, true, Flag.NONE)));
    try (Mirror mirror = loader.build(PLAINEST, false, Deadline.NONE, size -> {})) {
      return mirror.size().bytes();
    }
  }
}
