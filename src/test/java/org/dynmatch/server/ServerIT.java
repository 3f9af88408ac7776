package org.dynmatch.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import example.Dispatcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.Flags;
import org.dynmatch.plugin.RandomWrites;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.Transaction;

/** The packaged jar in a stock server, with no setting made for it. */
@Tag("slow")
class ServerIT {
  @TempDir static Path home;
  private static Server db;

  @BeforeAll
  static void startServer() throws Exception {
    TestJar.install(home, "other", OtherPlugin.class);
    Path imports = Files.createDirectory(home.resolve("import"));
    try (Stream<Path> files = Files.list(Path.of("cypher/import"))) {
      for (Path file : files.toList()) {
        Files.copy(file, imports.resolve(file.getFileName()));
      }
    }
    // The neo4j.conf of a stock server has this line.
    db = new Server(home, 512).withSettings("server.directories.import=import");
    db.start(Server.JAR);
  }

  @AfterAll
  static void stopServer() throws Exception {
    db.close();
  }

  @AfterEach
  void emptyDatabase() {
    db.run(
        "CALL dynmatch.status() YIELD name CALL dynmatch.stop(name) YIELD cleared RETURN cleared");
    db.run("MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 10000 ROWS");
    db.run("MATCH (n) CALL (n) { DELETE n } IN TRANSACTIONS OF 10000 ROWS");
  }

  @Test
  void everyCallWorksOverBolt() {
    db.connect("b-c");
    assertThat(db.row("CALL dynmatch.estimate()")).containsEntry("relationshipCount", 1L);
    assertThat(db.row("CALL dynmatch.start('rw', 0.25)")).containsEntry("matchingSize", 1L);
    db.connect("a-b c-d d-e");
    db.run("MATCH (e {k: 'e'}) DETACH DELETE e");
    db.await();
    db.connect("a-x");
    assertThat(db.flagged()).containsExactly("a-b", "c-d");
    assertThat(db.run("CALL dynmatch.pairs()")).hasSize(2);
    assertThat(db.column("CALL dynmatch.unmatched() YIELD node RETURN node.k"))
        .containsExactly("x");
    assertThat(db.value("MATCH (n {k: 'a'}) RETURN dynmatch.mate(n).k")).isEqualTo("b");
    assertThat(db.value("CALL dynmatch.explain() YIELD node, role WHERE node.k = 'a' RETURN role"))
        .isEqualTo("contested");
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("inSync", true)
        .containsEntry("ratio", 1.0);
    assertThat(db.status()).containsEntry("state", "RUNNING");
    assertThat(
            db.column(
                "SHOW FUNCTIONS YIELD name, description WHERE name = 'dynmatch.mate' RETURN size(description) > 0"))
        .containsExactly(true);
    assertThatThrownBy(() -> db.run("CALL dynmatch.start('rw', {epsilom: '100%'})"))
        .hasMessageContainingAll("'100%'", "Did you mean 'epsilon'")
        .hasMessageNotContaining("Exception");
    assertThat(db.row("CALL dynmatch.stop('default', {clear: true})"))
        .containsEntry("flagsRemoved", 2L);
    assertThat(db.log()).contains("matching 'default' of database neo4j is running");
  }

  @ParameterizedTest
  @MethodSource("org.dynmatch.solver.algorithms.Algorithms#names")
  void aLoneWriterReadsItsOwnFlagsAndManyWritersEndRight(String algorithm) throws Exception {
    RandomWrites.createNodes(db, 40);
    db.run("UNWIND range(1, 50) AS i CREATE (n:Other)-[:OTHER]->(n)");
    db.run(
        "CALL dynmatch.start($a, $config)", Map.of("a", algorithm, "config", RandomWrites.SCOPE));
    RandomWrites writes = new RandomWrites(new Random(1), 40, true);
    for (int i = 0; i < 80; i++) {
      db.run(writes.nextQuery(), writes.nextParameters());
      Flags.of(db, RandomWrites.IN_SCOPE).assertGuaranteeOf(algorithm);
    }
    try (Clients clients = new Clients(db, 4, 40, 1)) {
      Cypher.eventually("the writes", () -> clients.commits() > 400);
    }
    db.await();
    Flags.of(db, RandomWrites.IN_SCOPE).assertGuaranteeOf(algorithm);
    assertThat(db.row("CALL dynmatch.verify()")).containsEntry("inSync", true);
  }

  @ParameterizedTest
  @MethodSource("org.dynmatch.server.Examples#files")
  void examplesGiveTheResultsShown(Path file) throws Exception {
    Examples.check(file, db);
  }

  @ParameterizedTest
  @MethodSource("org.dynmatch.server.Examples#scripts")
  void theCookbookRunsThroughCypherShell(Path script) throws Exception {
    Examples.checkPrinted(script, Shell.run(db, script, home));
  }

  @Test
  void theDispatcherOfTheDocsBooksEachRideOnce() throws Exception {
    db.run("UNWIND range(0, 9) AS i CREATE (:Driver {name: 'd' + i, at: i})");
    db.run(
        "CALL dynmatch.start('exact', {relationshipWeightProperty: 'metres', objective: 'maxPairsMinWeight', pinProperty: 'accepted', excludeProperty: 'declined', offerProperty: 'offeredUntil'})");
    String request =
        "CREATE (ride {name: 'r' + $i}) WITH ride MATCH (d:Driver) CREATE (d)-[:CAN_SERVE {metres: abs(d.at - $i)}]->(ride)";
    db.run(request, Map.of("i", 0));
    db.await();
    List<String> asked = new CopyOnWriteArrayList<>();
    BiPredicate<String, String> drivers =
        (driver, ride) -> {
          boolean first = asked.stream().noneMatch(earlier -> earlier.startsWith(driver));
          asked.add(driver + ride);
          if (driver.equals("d5") && first) {
            // The car moves away while its driver thinks.
            db.run(
                "MATCH ({name: 'd5'})-[r]->({name: $ride}) SET r.metres = 1000",
                Map.of("ride", ride));
            db.await();
          }
          if (driver.equals("d3") && first) {
            throw new CancellationException("This worker dies.");
          }
          return !driver.equals("d0");
        };
    ExecutorService workers = Executors.newCachedThreadPool();
    for (int i = 0; i < 6; i++) {
      workers.execute(
          () -> {
            Dispatcher dispatcher = new Dispatcher(db.driver(), 3, drivers);
            String cursor = "";
            while (!workers.isShutdown()) {
              cursor = dispatcher.work(cursor);
            }
          });
    }

    try {
      Cypher.eventually("the first offer", () -> !asked.isEmpty());
      for (int i = 1; i < 9; i++) {
        db.run(request, Map.of("i", i));
      }
      Cypher.eventually(
          "all bookings", () -> db.count("MATCH ()-[r]->() WHERE r.accepted RETURN count(r)") == 9);
    } finally {
      workers.shutdown();
      assertThat(workers.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
    }

    assertThat(asked).startsWith("d0r0");
    assertThat(
            db.row(
                "MATCH (d)-[r]->(ride) WHERE r.accepted AND r.MATCHED AND d.name <> 'd0' RETURN count(DISTINCT d) AS drivers, count(DISTINCT ride) AS rides, max(r.metres) AS farthest"))
        .isEqualTo(Map.of("drivers", 9L, "rides", 9L, "farthest", 1000L));
  }

  @Test
  void theVersionIsThatOfTheJar() throws IOException {
    try (JarFile jar = new JarFile(Server.JAR.toFile())) {
      assertThat(db.value("RETURN dynmatch.version()"))
          .isEqualTo(jar.getManifest().getMainAttributes().getValue("Implementation-Version"));
    }
  }

  @Test
  void aMatchingIsInstalledOverBolt() {
    db.connect("a-b");
    db.run("USE system CALL dynmatch.install('neo4j', 'rw')");
    db.await();
    assertThat(db.flagged()).containsExactly("a-b");

    db.run("USE system CALL dynmatch.uninstall('neo4j')");
    Cypher.eventually("its end", () -> db.run("CALL dynmatch.status()").isEmpty());
  }

  @Test
  void questionsWorkInAReadSession() {
    db.connect("a-x:2 b-x:1");
    db.set("a", "c: 1");
    try (Session session =
        db.driver()
            .session(SessionConfig.builder().withDefaultAccessMode(AccessMode.READ).build())) {
      assertThat(
              session
                  .run(
                      "MATCH (a)-[r]->(b) RETURN dynmatch.solve(a, b, r.w, {objective: 'maxWeight', capacityProperty: 'c'}) AS best")
                  .single()
                  .get("best")
                  .get("pairs")
                  .get(0)
                  .get("source")
                  .get("k")
                  .asString())
          .isEqualTo("a");
      assertThat(
              session
                  .run(
                      "CALL dynmatch.stream('exact', {relationshipWeightProperty: 'w', objective: 'maxPairsMinWeight'})")
                  .single()
                  .get("source")
                  .get("k")
                  .asString())
          .isEqualTo("b");
    }
  }

  @Test
  void aLockOnAHubHoldsUpItsOwnFlagAlone() {
    db.run(
        "CREATE (hub:N {k: 'hub'}) WITH hub UNWIND range(1, 100) AS i CREATE (hub)-[:E {k: 'spoke'}]->(:N)");
    try (Session session = db.session();
        Transaction holder = session.beginTransaction()) {
      holder.run("MATCH (hub {k: 'hub'}) SET hub.locked = true").consume();
      holder.run("CALL dynmatch.start()").consume();
      db.connect("x-y");
      Cypher.eventually("flags elsewhere", () -> db.flagged().equals(List.of("x-y")));
      assertThatThrownBy(() -> db.run("CALL dynmatch.await('default', 0.2)"))
          .hasMessageContaining("lock on node");
      holder.commit();
    }
    db.await();
    assertThat(db.flagged()).containsExactly("spoke", "x-y");
  }

  @Test
  void anotherPluginHearsTheFlagsAndWritesTheirNodes() {
    db.run("CALL dynmatch.start()");
    db.run("CALL other.listen(true)");
    try {
      db.connect("a-b");
      db.run("CALL dynmatch.await('default', 5)");
    } finally {
      db.run("CALL other.listen(false)");
    }

    assertThat(db.column("MATCH (n) WHERE n.told RETURN n.k")).containsExactly("a");
  }

  @Test
  void aNodeAtTheDenseThresholdCausesNoDeadlock() {
    db.run(
        "CREATE (h:N {k: 'h'})-[:E {k: 'h-x'}]->({k: 'x'}) WITH h UNWIND range(2, 50) AS i CREATE (h)-[:OTHER {i: i}]->()");
    db.run("CALL dynmatch.start('exact', {relationshipTypes: 'E', nodeLabels: 'N'})");
    try (Session session = db.session();
        Transaction user = session.beginTransaction()) {
      user.run("MATCH ()-[r {i: 7}]->() SET r.x = 1").consume();
      db.run("MATCH (x {k: 'x'}) SET x:N CREATE (:N)-[:E {k: 'elsewhere'}]->(:N)");
      Cypher.eventually("flags elsewhere", () -> db.flagged().contains("elsewhere"), 10);
      user.run("MATCH (h {k: 'h'}) SET h.y = 1").consume();
      user.commit();
    }
    db.await();
    assertThat(db.flagged()).containsExactly("elsewhere", "h-x");
  }

  @Test
  void aCleanRestartResumesAndBreaksNoPair() throws Exception {
    RandomWrites.createNodes(db, 300);
    db.run("CALL dynmatch.start('rw', $config)", Map.of("config", RandomWrites.SCOPE));
    try (Clients clients = new Clients(db, 2, 300, 2)) {
      Cypher.eventually("the writes", () -> clients.commits() > 1500);
    }
    db.await();
    String pairs = "MATCH ()-[r]->() WHERE r.MATCHED RETURN id(r) AS id ORDER BY id";
    List<Object> before = db.column(pairs);
    db.close();
    assertThat(db.log()).contains("has ended.").doesNotContain("ERROR");
    db.start(Server.JAR);
    db.await();
    assertThat(db.column(pairs)).isNotEmpty().isEqualTo(before);
    assertThat(db.status()).containsEntry("state", "RUNNING");
  }
}
