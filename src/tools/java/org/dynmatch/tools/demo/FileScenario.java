package org.dynmatch.tools.demo;

import it.unimi.dsi.fastutil.longs.Long2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dynmatch.tools.embedded.EmbeddedDatabase;
import org.dynmatch.tools.embedded.Links;
import org.dynmatch.tools.embedded.StartCall;
import org.dynmatch.tools.input.GraphFile;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.solve.LeftOut;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.ToolException;

/** A user's file, played through Cypher. Its ids reach Neo4j only as parameters. */
final class FileScenario implements Scenario {
  private static final int MAX_UPDATES = 10_000_000;
  private static final int UPDATES_PER_TRANSACTION = 1_000;
  private static final int NODES_PER_TRANSACTION = 10_000;
  private static final int CHECKPOINTS = 10;

  private static final String CREATE_NODES =
      "UNWIND range(0, size($ids) - 1) AS i CREATE (:Node {key: $first + i, id: $ids[i]})";

  private static final String SET_CAPACITIES =
      "UNWIND $limits AS row MATCH (n:Node {key: row[0]}) SET n.capacity = row[1]";

  private final GraphFile file;
  private final Sequence sequence;
  private final List<String> ids;
  private final StartCall start;
  private final LongOpenHashSet stored = new LongOpenHashSet();

  FileScenario(GraphFile file, AlgorithmSpec algorithm, long seed) {
    this.file = file;
    sequence = file.sequence();
    ids = file.ids();
    if (sequence.hasCapacities()) {
      algorithm.checkTakesCapacities();
    }
    StartCall call = Links.start(algorithm, seed);
    start = has(Sequence.Kind.CAPACITY) ? call.with(StartCall.CAPACITY_PROPERTY, "capacity") : call;
    if (sequence.length() > MAX_UPDATES) {
      throw new ToolException(
          "%s has %,d updates, and demo plays at most %,d. Try bench.",
          sequence.name(), sequence.length(), MAX_UPDATES);
    }
  }

  @Override
  public String introduction() {
    return "%s: %s updates of a graph with %s nodes."
        .formatted(
            Table.printable(sequence.name()),
            Table.fixed(sequence.length(), 0),
            Table.fixed(ids.size(), 0));
  }

  @Override
  public long size() {
    return sequence.length();
  }

  @Override
  public StartCall start() {
    return start;
  }

  @Override
  public List<Query> writes() {
    List<Query> writes = new ArrayList<>();
    writes.add(new Query("Each node has a number as its key, and the file's id.", CREATE_NODES));
    if (has(Sequence.Kind.CAPACITY)) {
      writes.add(new Query("Nodes get their capacities.", SET_CAPACITIES));
    }
    writes.add(new Query("Edges arrive, up to 1,000 in a transaction.", create()));
    if (has(Sequence.Kind.DELETE)) {
      writes.add(new Query("Edges go.", Links.DELETE));
    }
    return writes;
  }

  @Override
  public int steps() {
    return CHECKPOINTS * 10;
  }

  @Override
  public void play(EmbeddedDatabase database, Checkpoints checkpoints, Runnable stepDone)
      throws IOException, InterruptedException {
    Links.createIndex(database);
    for (int first = 0; first < ids.size(); first += NODES_PER_TRANSACTION) {
      List<String> some = ids.subList(first, Math.min(ids.size(), first + NODES_PER_TRANSACTION));
      database.run(CREATE_NODES, Map.of("first", first, "ids", some));
    }

    int played = 0;
    int reported = 0;
    for (int step = 1; step <= steps(); step++) {
      int due = (int) ((long) sequence.length() * step / steps());
      while (played < due) {
        int end = Math.min(due, played + UPDATES_PER_TRANSACTION);
        write(database, played, end);
        played = end;
      }
      if (step % (steps() / CHECKPOINTS) == 0 && played > reported) {
        int updates = played;
        checkpoints.add(
            (row, read) -> row.set("updates", updates).set("relationships", read.relationships()));
        reported = played;
      }
      stepDone.run();
    }
  }

  @Override
  public String pattern() {
    return Links.PATTERN;
  }

  @Override
  public String pairs() {
    return """
        MATCH (a)-[r:LINK]->(b) WHERE r.MATCHED
        RETURN a.id AS source, b.id AS target%s ORDER BY a.key, b.key"""
        .formatted(sequence.isWeighted() ? ", r.weight AS weight" : "");
  }

  @Override
  public List<String> columns() {
    return sequence.isWeighted()
        ? List.of("source", "target", "weight")
        : List.of("source", "target");
  }

  @Override
  public void conclude(EmbeddedDatabase database, PrintWriter out) {
    int[] partners = new int[ids.size()];
    database.forEachRow(
        "MATCH (a)-[r:LINK]-() WHERE r.MATCHED RETURN a.key AS key",
        row -> partners[(int) EmbeddedDatabase.number(row, "key")]++);
    new LeftOut(file, partners).lines().forEach(out::println);
  }

  private boolean has(Sequence.Kind kind) {
    return IntStream.range(0, sequence.length()).anyMatch(i -> sequence.kind(i) == kind);
  }

  private String create() {
    return sequence.isWeighted() ? Links.CREATE_WEIGHTED : Links.CREATE;
  }

  /** Writes the net effect of some updates: an edge that comes and goes among them is left out. */
  private void write(EmbeddedDatabase database, int from, int to) {
    Long2IntMap lastUpdate = new Long2IntLinkedOpenHashMap();
    List<List<Integer>> limits = new ArrayList<>();
    for (int i = from; i < to; i++) {
      if (sequence.setsCapacity(i)) {
        limits.add(List.of(sequence.source(i), sequence.capacity(i)));
      } else {
        lastUpdate.put(Edges.undirected(sequence.source(i), sequence.target(i)), i);
      }
    }
    List<List<Number>> deleted = new ArrayList<>();
    List<List<Number>> reweighed = new ArrayList<>();
    List<List<Number>> created = new ArrayList<>();
    for (Long2IntMap.Entry last : lastUpdate.long2IntEntrySet()) {
      int i = last.getIntValue();
      List<Number> link = List.of(sequence.source(i), sequence.target(i), sequence.weight(i));
      if (sequence.deletes(i)) {
        if (stored.remove(last.getLongKey())) {
          deleted.add(link);
        }
      } else if (stored.add(last.getLongKey())) {
        created.add(link);
      } else if (sequence.isWeighted()) {
        reweighed.add(link);
      }
    }
    run(database, SET_CAPACITIES, "limits", limits);
    run(database, Links.DELETE, "links", deleted);
    run(database, Links.REWEIGH, "links", reweighed);
    run(database, create(), "links", created);
  }

  private static void run(EmbeddedDatabase database, String query, String parameter, List<?> rows) {
    if (!rows.isEmpty()) {
      database.run(query, Map.of(parameter, rows));
    }
  }
}
