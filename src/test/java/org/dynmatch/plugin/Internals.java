package org.dynmatch.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Clock;
import java.time.InstantSource;
import java.time.ZoneOffset;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.mirror.MirrorAccess;
import org.dynmatch.neo4j.catalog.Catalog;
import org.dynmatch.neo4j.kernel.KernelAccess;
import org.dynmatch.neo4j.live.LiveAccess;
import org.dynmatch.neo4j.writeback.lease.Lease;
import org.dynmatch.neo4j.writeback.lease.LeaseAccess;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.harness.Neo4j;

/** Reaches into the default matching while it is idle, to cause what no input can cause quickly. */
public final class Internals {
  private Internals() {}

  public static Matcher matcher(GraphDatabaseService graph) {
    return MirrorAccess.matcherOf(LeaseAccess.mirrorOf(lease(graph)));
  }

  public static void limitBacklog(GraphDatabaseService graph, int limit) {
    lease(graph).beginLoad(limit, () -> true);
  }

  /** Sets the clock by which offers run out, until the database restarts. */
  public static void setClock(GraphDatabaseService graph, Clock clock) {
    KernelAccess.setClock(LiveAccess.contextOf(Catalog.of(graph).get("default")).database, clock);
  }

  /** The same, for a test that acts or decides each time that the clock is read. */
  public static void setClock(GraphDatabaseService graph, InstantSource time) {
    setClock(graph, time.withZone(ZoneOffset.UTC));
  }

  public static String log(Neo4j neo4j) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    neo4j.printLogs(new PrintStream(bytes, true, UTF_8));
    return bytes.toString(UTF_8);
  }

  private static Lease<Mirror> lease(GraphDatabaseService graph) {
    return LiveAccess.contextOf(Catalog.of(graph).get("default")).lease;
  }
}
