package org.dynmatch.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.neo4j.catalog.Catalog;
import org.dynmatch.neo4j.catalog.ChangesRequest;
import org.dynmatch.neo4j.catalog.Configuration;
import org.dynmatch.neo4j.catalog.Installer;
import org.dynmatch.neo4j.catalog.StartRequest;
import org.dynmatch.neo4j.catalog.StopRequest;
import org.dynmatch.neo4j.inspect.Findings;
import org.dynmatch.neo4j.inspect.LoadCount;
import org.dynmatch.neo4j.inspect.Proposal;
import org.dynmatch.neo4j.inspect.StoredMatching;
import org.dynmatch.neo4j.kernel.DatabaseService;
import org.dynmatch.neo4j.live.FeedCall;
import org.dynmatch.neo4j.live.Question;
import org.dynmatch.neo4j.memory.Estimate;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.procedure.SystemProcedure;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.UserAggregationFunction;
import org.neo4j.procedure.UserFunction;

/**
 * The procedures and the functions of dynmatch. With Neo4j Harness, pass this class to {@code
 * withProcedure}, {@code withFunction} and {@code withAggregationFunction}. Its members are for
 * Neo4j to call, and are no Java API.
 */
public final class Dynmatch {
  @Context public GraphDatabaseService db;
  @Context public Transaction tx;

  @Admin
  @NotThreadSafe
  @Procedure(name = "dynmatch.start", mode = Mode.WRITE)
  @Description(
      "Stores a matching as MATCHED = true on relationships and keeps it current as the graph changes."
          + " The algorithm is exact, rw, blossom, ns, bgs or greedy. The config map may stand in the"
          + " place of epsilon, and may name properties for weights, capacities, minimums, groups, quotas, pins and exclusions.")
  public Stream<Rows.StartRow> start(
      @Name(value = "algorithm", defaultValue = "exact") @Nullable String algorithm,
      // Declared ANY: it may be the map, and on Neo4j 5 a FLOAT cannot default to null.
      @Name(value = "epsilon", defaultValue = "null") @Nullable Object epsilon,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return call(
        c ->
            Stream.of(
                Rows.StartRow.of(c.start(tx, StartRequest.parse(algorithm, epsilon, config)))));
  }

  @Admin
  @NotThreadSafe
  @Procedure(name = "dynmatch.stop", mode = Mode.WRITE)
  @Description(
      "Stores what is pending, ends a matching and frees its memory. The flags stay unless the config"
          + " is {clear: true}.")
  public Stream<Catalog.Stopped> stop(
      @Name(value = "name", defaultValue = "default") @Nullable String name,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return call(c -> c.stop(tx, StopRequest.parse(name, config)).stream());
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.await", mode = Mode.READ)
  @Description(
      "Returns when the stored flags reflect every transaction committed before the call. Fails on a"
          + " time-out, or if the matching has failed or is paused.")
  public void await(
      @Name(value = "name", defaultValue = "default") @Nullable String name,
      @Name(value = "timeoutSeconds", defaultValue = "300") @Nullable Number timeoutSeconds) {
    call(
        c -> {
          c.await(
              tx, Configuration.nameOrDefault(name), StartRequest.TIMEOUT.parse(timeoutSeconds));
          return true;
        });
  }

  @Procedure(name = "dynmatch.status", mode = Mode.READ)
  @Description("The state and figures of each matching of this database, or of the one named.")
  public Stream<Rows.StatusRow> status(
      @Name(value = "name", defaultValue = "") @Nullable String name) {
    return call(c -> c.status(tx, name == null ? "" : name).stream().map(Rows.StatusRow::of));
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.pairs", mode = Mode.READ)
  @Description("The stored pairs of a matching, one row for each flagged relationship.")
  public Stream<StoredMatching.Pair> pairs(
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(c -> stored(c, name).pairs());
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.unmatched", mode = Mode.READ)
  @Description(
      "The nodes that have no partner, though they have a relationship in scope to another node.")
  public Stream<Rows.NodeRow> unmatched(
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(c -> stored(c, name).unmatched().map(Rows.NodeRow::new));
  }

  @NotThreadSafe
  @UserFunction("dynmatch.mate")
  @Description("The partner of a node in a matching, or null.")
  public @Nullable Node mate(
      @Name("node") @Nullable Node node,
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return node == null ? null : call(c -> stored(c, name)).mate(node);
  }

  @NotThreadSafe
  @UserFunction("dynmatch.mates")
  @Description("All partners of a node in a matching, as a list.")
  public @Nullable List<Node> mates(
      @Name("node") @Nullable Node node,
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return node == null ? null : call(c -> stored(c, name)).mates(node);
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.accept", mode = Mode.WRITE)
  @Description(
      "Books a pair if it still is one: locks it and its nodes for this transaction, and sets the pinProperty."
          + " Otherwise it changes nothing, and yields the reason.")
  public Stream<Rows.AcceptRow> accept(
      @Name("relationship") @Nullable Relationship relationship,
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(
        c ->
            Stream.of(
                Rows.AcceptRow.of(
                    c.book(
                        tx,
                        Configuration.nameOrDefault(name),
                        call -> call.accept(relationship)))));
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.offer", mode = Mode.WRITE)
  @Description(
      "Holds a pair for so many seconds, if it still is one, by a time under the offerProperty. Otherwise it changes nothing, and yields the reason.")
  public Stream<Catalog.Offered> offer(
      @Name("relationship") @Nullable Relationship relationship,
      @Name("seconds") @Nullable Number seconds,
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(
        c -> Stream.of(c.offer(tx, Configuration.nameOrDefault(name), relationship, seconds)));
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.decline", mode = Mode.WRITE)
  @Description(
      "Rules a pair out unless it is booked: sets the excludeProperty on the relationship and its parallel ones, and ends their offers.")
  public Stream<Rows.DeclineRow> decline(
      @Name("relationship") @Nullable Relationship relationship,
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(
        c ->
            Stream.of(
                Rows.DeclineRow.of(
                    c.book(
                        tx,
                        Configuration.nameOrDefault(name),
                        call -> call.decline(relationship)))));
  }

  @Admin
  @SystemProcedure
  @NotThreadSafe
  @Procedure(name = "dynmatch.install", mode = Mode.WRITE)
  @Description(
      "On system: saves the definition of a matching, which the writer of the named database then starts. Use it in a cluster in the place of dynmatch.start.")
  public Stream<Installer.Installed> install(
      @Name("database") @Nullable String database,
      @Name(value = "algorithm", defaultValue = "exact") @Nullable String algorithm,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return inPlainWords(
        () ->
            Stream.of(
                new Installer(db, database).install(StartRequest.parse(algorithm, null, config))));
  }

  @Admin
  @SystemProcedure
  @NotThreadSafe
  @Procedure(name = "dynmatch.uninstall", mode = Mode.WRITE)
  @Description("On system: forgets the definition of a matching, which then ends. Its flags stay.")
  public Stream<Installer.Uninstalled> uninstall(
      @Name("database") @Nullable String database,
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return inPlainWords(
        () -> Stream.of(new Installer(db, database).uninstall(Configuration.nameOrDefault(name))));
  }

  @UserFunction("dynmatch.version")
  @Description("The version of the plugin.")
  public String version() {
    return Version.TEXT;
  }

  @Admin
  @NotThreadSafe
  @Procedure(name = "dynmatch.changes", mode = Mode.READ)
  @Description(
      "The pairs made and broken since a cursor, in order. After a row 'reset', read dynmatch.pairs and go on from that row's cursor."
          + " The config may have waitSeconds, limit and states.")
  public Stream<FeedCall.Change> changes(
      @Name(value = "name", defaultValue = "default") @Nullable String name,
      @Name(value = "after", defaultValue = "") @Nullable String after,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return call(
        c -> {
          ChangesRequest request = ChangesRequest.parse(name, after, config);
          return c.get(request.name())
              .changes(
                  tx,
                  request.cursor(),
                  request.limit(),
                  request.waitSeconds(),
                  request.withStates());
        });
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.verify", mode = Mode.READ)
  @Description(
      "Reads the committed graph afresh, solves it from scratch, and says whether the stored flags are"
          + " valid, maximal and in step with the matching, and how near the optimum they are.")
  public Stream<Findings> verify(
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(c -> Stream.of(c.get(Configuration.nameOrDefault(name)).verify(tx)));
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.explain", mode = Mode.READ)
  @Description(
      "Why each node is or is not matched. An optional node is left out by some maximum matching,"
          + " optional nodes compete for the contested ones, and essential nodes pair among themselves.")
  public Stream<StoredMatching.Explanation> explain(
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(c -> stored(c, name).explain());
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.estimate", mode = Mode.READ)
  @Description(
      "The heap that dynmatch.start would need with this algorithm and config, from counts alone.")
  public Stream<Estimate> estimate(
      @Name(value = "algorithm", defaultValue = "exact") @Nullable String algorithm,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return call(
        c -> Stream.of(c.estimate(tx, StartRequest.parse(algorithm, null, config).definition())));
  }

  @NotThreadSafe
  @UserAggregationFunction("dynmatch.solve")
  @Description(
      "The best pairs among rows, each of which is a possible pair. It needs no relationships and writes nothing."
          + " Returns a map of pairs, unmatched, matchingSize and totalWeight.")
  public Solve solve() {
    return new Solve(config -> call(c -> c.beginRows(tx, config)));
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.stream", mode = Mode.READ)
  @Description(
      "The pairs that dynmatch.start would store, in the graph as this transaction sees it. It writes nothing.")
  public Stream<Proposal> stream(
      @Name(value = "algorithm", defaultValue = "exact") @Nullable String algorithm,
      @Name(value = "epsilon", defaultValue = "null") @Nullable Object epsilon,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return call(c -> c.stream(tx, StartRequest.parse(algorithm, epsilon, config).definition()));
  }

  @Admin
  @NotThreadSafe
  @Procedure(name = "dynmatch.whatIf", mode = Mode.READ)
  @Description(
      "What would follow if a relationship that is no pair were pinned, or if the two nodes of a pair could not be paired. It changes nothing.")
  public Stream<Question.Outcome> whatIf(
      @Name("relationship") @Nullable Relationship relationship,
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(c -> Stream.of(c.whatIf(tx, Configuration.nameOrDefault(name), relationship)));
  }

  @NotThreadSafe
  @Procedure(name = "dynmatch.loads", mode = Mode.READ)
  @Description("The partners, bounds and candidates of each node and group, as stored.")
  public Stream<LoadCount.Load> loads(
      @Name(value = "name", defaultValue = "default") @Nullable String name) {
    return call(c -> stored(c, name).loads());
  }

  private StoredMatching stored(Catalog catalog, @Nullable String name) {
    return catalog.get(Configuration.nameOrDefault(name)).stored(tx);
  }

  private <T> T call(Function<Catalog, T> work) {
    return inPlainWords(() -> work.apply(Catalog.of(db)));
  }

  /** Puts our errors into plain words. Neo4j's own, such as a termination, pass as they are. */
  static <T> T inPlainWords(Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw new DynmatchException("%s", DynmatchException.describe(e));
    } catch (LinkageError | ClassCastException e) {
      throw new DynmatchException("%s", DatabaseService.unsupported(e.getMessage()));
    }
  }
}
