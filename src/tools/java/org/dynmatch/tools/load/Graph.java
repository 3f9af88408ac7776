package org.dynmatch.tools.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.io.FileUtils;
import org.dynmatch.tools.embedded.Database;
import org.dynmatch.tools.embedded.Links;
import org.dynmatch.tools.input.Shape;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.OnExit;
import org.dynmatch.tools.support.Processes;
import org.dynmatch.tools.support.Scratch;
import org.dynmatch.tools.support.ToolException;

/**
 * A generated graph, as a ring of edges in random order. A database holds a window of the ring, at
 * first its {@link #size} first edges: inserts widen the window, and churn slides it.
 */
final class Graph {
  private static final double RELATIONSHIPS_PER_NODE = 5;

  private final Shape shape;
  private final int size;
  private final long[] ring;
  private final int nodes;

  /** Generates so many edges to store, and {@code spare} more to write later. */
  Graph(Shape shape, int size, int spare, long seed) {
    this.shape = shape;
    this.size = size;
    this.ring = shape.edges(size + spare, RELATIONSHIPS_PER_NODE * (size + spare) / size, seed);
    this.nodes = Shape.nodeCount(ring);
  }

  Shape shape() {
    return shape;
  }

  int size() {
    return size;
  }

  int capacity() {
    return ring.length;
  }

  int nodes() {
    return nodes;
  }

  /** Returns edges from any position on, going round the ring. */
  long[] edges(long from, int count) {
    return LongStream.range(from, from + count).map(i -> ring[(int) (i % ring.length)]).toArray();
  }

  /** Starts a database with all nodes and so many of the first edges. */
  Database open(int relationships) throws IOException, InterruptedException {
    Database database = Database.start(ring.length, data -> bulkImport(data, relationships));
    Links.createIndex(database);
    return database;
  }

  /** Runs {@code neo4j-admin database import}, which is many times faster than transactions. */
  private void bulkImport(Path data, int relationships) throws IOException, InterruptedException {
    try (OnExit<Path> scratch = Scratch.directory()) {
      Path home = scratch.get();
      try (Writer out = Files.newBufferedWriter(home.resolve("nodes.csv"))) {
        out.write("key:ID\n");
        for (int node = 0; node < nodes; node++) {
          out.write(node + "\n");
        }
      }
      try (Writer out = Files.newBufferedWriter(home.resolve("links.csv"))) {
        out.write(":START_ID,:END_ID\n");
        for (int i = 0; i < relationships; i++) {
          out.write(Edges.source(ring[i]) + "," + Edges.target(ring[i]) + "\n");
        }
      }
      Path conf = Files.createDirectory(home.resolve("conf"));
      Files.writeString(conf.resolve("neo4j.conf"), "dbms.usage_report.enabled=false\n");
      Path log = home.resolve("import.log");
      ProcessBuilder importer =
          Processes.java(
                  "org.neo4j.cli.AdminTool",
                  List.of(
                      "database",
                      "import",
                      "full",
                      "--id-type=integer",
                      "--max-off-heap-memory=1G",
                      "--nodes=Node=nodes.csv",
                      "--relationships=" + Links.TYPE + "=links.csv"))
              .directory(home.toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile());
      importer.environment().put("NEO4J_HOME", home.toString());
      importer.environment().put("NEO4J_CONF", conf.toString());
      try (OnExit<Process> process = Processes.start(importer)) {
        if (process.get().waitFor() != 0) {
          String cause =
              Files.readString(log, ISO_8859_1)
                  .lines()
                  .filter(line -> !line.isBlank() && !line.startsWith("\t"))
                  .reduce("", (earlier, later) -> later);
          throw new ToolException("its importer ended with: %s", cause);
        }
      }
      FileUtils.moveDirectory(home.resolve("data").toFile(), data.toFile());
    }
  }
}
