package org.dynmatch.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dynmatch.tools.support.OnExit;
import org.dynmatch.tools.support.Processes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;

class DemoTest {
  @TempDir Path directory;

  @Test
  void writesThePairsUnderTheUsersIds() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("team.csv"),
            "from;to\nZoë;=1+1\n'}) DETACH DELETE n //;Zoë\n=1+1;Lee, Ann\n");
    Path pairs = directory.resolve("pairs.csv");

    Run run = Run.of("demo", file, "--out", pairs);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("Matching size: 2. True maximum: 2.");
    assertThat(Files.readAllLines(pairs))
        .containsExactly("\uFEFFsource,target", "'=1+1,\"Lee, Ann\"", "'}) DETACH DELETE n //,Zoë");
  }

  @Test
  void playsDeletionsInEitherDirection() throws IOException {
    // Each edge is deleted backwards: most in the transaction that made it, some in a later one.
    StringBuilder updates = new StringBuilder("1 1000 1001\n");
    for (int i = 0; i < 300; i++) {
      updates.append("1 %s %s\n0 %2$s %1$s\n".formatted(2 * i, 2 * i + 1));
    }
    Path file = Files.writeString(directory.resolve("churn.seq"), updates + "1 1 0\n");

    Run run = Run.of("demo", file, "--algorithm", "rw:0.5");

    assertThat(run.out()).as(run.err()).contains("epsilon: 0.5", "size: 2. True maximum: 2.");
  }

  @Test
  void aTableOfCostsWithCapacitiesGivesItsPairsAndNamesWhoIsLeftOut() throws IOException {
    Path costs =
        Files.writeString(
            directory.resolve("costs.csv"),
            "helper,Cook,Wash,Shop,Mend\nAda,1.5,2,1,\nBen,2,9,,\nCy,7,8,9,\nDi,,4,,\n");
    Path loads =
        Files.writeString(directory.resolve("loads.csv"), "helper,capacity\nAda,2\nBen,3\n");
    Path pairs = directory.resolve("pairs.csv");

    Run run =
        Run.of(
            "demo",
            costs,
            "--algorithm",
            "exact:objective=maxPairsMinWeight",
            "--capacities",
            loads,
            "--out",
            pairs);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().lines())
        .containsSequence(
            "Matching size: 3. True maximum: 3.",
            "Total weight: 5. True optimum: 5.",
            "Left out (helper), 2 of 4: Cy, Di.",
            "Left out (column), 1 of 4: Mend.",
            "With room for more (helper), 1 of 4: Ben (1 of 3).");
    assertThat(pairs).hasContent("source,target,weight\nAda,Wash,2\nAda,Shop,1\nBen,Cook,2\n");
  }

  @Test
  @Tag("slow")
  @Timeout(300)
  void theDayStaysWithinItsSwitchingCostAndSavesKilometres() {
    Run run = Run.of("demo");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.column("pairs")).hasSize(7).isEqualTo(run.column("true maximum"));
    for (int row = 0; row < 7; row++) {
      double optimum = number(run, "true optimum", row);
      assertThat(number(run, "total weight", row))
          .isBetween(optimum, optimum + 0.1 * number(run, "pairs", row));
    }
    assertThat(number(run, "rides served", 0)).isEqualTo(number(run, "served so far", 6));
    assertThat(number(run, "km per ride", 0)).isLessThan(number(run, "km per ride", 1));
    assertThat(run.out()).containsPattern("the matching saved [1-9]\\d+ km");
  }

  @Test
  @Tag("long")
  @Timeout(300)
  void theDayWithoutWeightsEndsWithAMaximumMatching() {
    Run run = Run.of("demo", "--algorithm=exact:objective=maxPairs");
    assertThat(run.out())
        .as(run.err())
        .containsPattern("Matching size: ([1-9]\\d+)\\. True maximum: \\1\\.")
        .doesNotContain("km");
  }

  @Test
  @Tag("long")
  void saysWhenThePortIsTaken() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Run run = Run.of("demo", "--serve", "--port", taken.getLocalPort());
      assertThat(run.status()).isOne();
      assertThat(run.err()).contains("Cannot listen on port " + taken.getLocalPort());
    }
  }

  @Test
  @Tag("long")
  void servesUntilStoppedAndLeavesNothing() throws Exception {
    Path file = Files.writeString(directory.resolve("edge.txt"), "1 2\n");
    Path temporary = Files.createDirectory(directory.resolve("tmp"));
    ProcessBuilder java =
        Processes.java(Main.class.getName(), List.of("demo", "--serve", file.toString()));
    java.command().add(java.command().indexOf("-cp"), "-Djava.io.tmpdir=" + temporary);
    try (OnExit<Process> demo = Processes.start(java.redirectErrorStream(true));
        BufferedReader out = demo.get().inputReader()) {
      String line = out.lines().filter(l -> l.contains("running at")).findFirst().orElseThrow();
      String address = line.replaceAll(".*(bolt://[^,]+),.*", "$1");
      assertThat(address).startsWith("bolt://127.0.0.1:");
      try (Driver driver = GraphDatabase.driver(address)) {
        assertThat(driver.executableQuery("CALL dynmatch.pairs()").execute().records()).hasSize(1);
      }
      demo.get().toHandle().destroy();
      demo.get().waitFor();
    }
    assertThat(temporary).isEmptyDirectory();
  }

  private static double number(Run run, String column, int row) {
    return Double.parseDouble(run.column(column).get(row).replace(",", ""));
  }

  @Test
  void weightsThatRoundingBlursAreWarnedOf() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("costs.csv"), "source,target,cost\na,x,0.4\na,y,0.1\nb,z,1e13\n");
    assertThat(Run.of("demo", file, "--algorithm=exact:objective=maxPairsMinWeight").out())
        .contains("Warning: The pairs may not be the best");
  }
}
