package org.dynmatch.server;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dynmatch.plugin.Cypher;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.Neo4jException;

/** A stock Neo4j server in a process of its own, on loopback, driven over Bolt. */
final class Server implements Cypher, AutoCloseable {
  static final Path JAR = Path.of(System.getProperty("dynmatch.jar"));
  private static final boolean NEO4J_5 =
      System.getProperty("server.neo4j.version").startsWith("5.");

  /**
   * Settings that keep a test's Neo4j small, quick to stop, on this machine, and from reporting
   * anything.
   */
  static final String QUIET_SETTINGS =
      """
      server.default_listen_address=127.0.0.1
      server.http.enabled=false
      server.memory.pagecache.size=128m
      db.tx_log.preallocate=false
      dbms.usage_report.enabled=false
      internal.dbms.bolt.netty_server_shutdown_quiet_period=0
      """
          + (NEO4J_5 ? "" : "dbms.fleet_manager.enabled=false\n");

  private final Path home;
  private int heapMegabytes;
  private String settings = "";
  private Process process;
  private Driver driver;
  private String address;

  Server(Path home, int heapMegabytes) {
    this.home = home;
    this.heapMegabytes = heapMegabytes;
  }

  /** Sets the heap for the next start. */
  Server withHeap(int megabytes) {
    heapMegabytes = megabytes;
    return this;
  }

  /** Sets further lines of neo4j.conf for the next start. */
  Server withSettings(String lines) {
    settings = lines;
    return this;
  }

  /** What the garbage collector has logged since the server last started. */
  String collections() throws IOException {
    return Files.readString(home.resolve("gc.log"));
  }

  /** Starts the server with this jar in {@code plugins}, or with none if it is null. */
  Server start(Path jar) throws IOException {
    Path plugin = Files.createDirectories(home.resolve("plugins")).resolve("dynmatch.jar");
    Files.deleteIfExists(plugin);
    if (jar != null) {
      Files.copy(jar, plugin);
    }
    Files.deleteIfExists(home.resolve("logs/neo4j.log"));
    int port = configure();
    // Like Neo4j's own start script, this puts the plugins first on the class path.
    String classPath =
        home.resolve("plugins")
            + File.separator
            + "*"
            + File.pathSeparator
            + Files.readString(Path.of(System.getProperty("server.class.path"))).strip();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("server.java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx" + heapMegabytes + "m",
            "-XX:+UseG1GC",
            "-XX:+DisableExplicitGC",
            "-Xlog:gc:file=" + home.resolve("gc.log"),
            "-XX:TieredStopAtLevel=1",
            "-Dfile.encoding=UTF-8",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/java.io=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "-cp",
            classPath,
            NEO4J_5 ? "org.neo4j.server.CommunityEntryPoint" : "org.neo4j.server.Neo4jCommunity",
            "--home-dir=" + home,
            "--config-dir=" + home.resolve("conf")));
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("console.log").toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    Cypher.eventually(
        "the server to start", () -> !process.isAlive() || log().contains("Started."));
    assertThat(process.isAlive()).as(this::log).isTrue();
    address = "bolt://127.0.0.1:" + port;
    driver =
        GraphDatabase.driver(
            address,
            AuthTokens.none(),
            Config.builder().withLogging(Logging.none()).withTelemetryDisabled(true).build());
    Cypher.eventually("the database to answer", this::answers);
    return this;
  }

  @Override
  public List<Map<String, Object>> run(String query, Map<String, Object> parameters) {
    try (Session session = driver.session()) {
      return session.run(query, parameters).list(Server::inOrder);
    }
  }

  String address() {
    return address;
  }

  Driver driver() {
    return driver;
  }

  Session session() {
    return driver.session();
  }

  /** What the server has logged since it last started. */
  String log() {
    try {
      Path log = home.resolve("logs/neo4j.log");
      return Files.readString(home.resolve("console.log"))
          + (Files.exists(log) ? Files.readString(log) : "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** As {@code kill -9} does. */
  void kill() throws InterruptedException {
    process.destroyForcibly().waitFor();
    driver.close();
  }

  /** Shuts down cleanly. */
  @Override
  public void close() throws InterruptedException {
    if (process == null) {
      return;
    }
    if (driver != null) {
      driver.close();
    }
    process.destroy();
    boolean ended = process.waitFor(40, SECONDS);
    process.destroyForcibly();
    assertThat(ended).as("the server shut down").isTrue();
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  private int configure() throws IOException {
    int port = freePort();
    Files.writeString(
        Files.createDirectories(home.resolve("conf")).resolve("neo4j.conf"),
        """
        server.bolt.enabled=true
        server.bolt.listen_address=127.0.0.1:%d
        dbms.security.auth_enabled=false
        %s%s
        """
            .formatted(
                port,
                settings.contains("server.http.enabled")
                    ? QUIET_SETTINGS.replace("server.http.enabled=false", "")
                    : QUIET_SETTINGS,
                settings));
    return port;
  }

  private boolean answers() {
    try {
      return count("RETURN 1") == 1;
    } catch (Neo4jException notYet) {
      return false;
    }
  }

  private static Map<String, Object> inOrder(Record record) {
    Map<String, Object> row = new LinkedHashMap<>();
    record.keys().forEach(key -> row.put(key, record.get(key).asObject()));
    return row;
  }
}
