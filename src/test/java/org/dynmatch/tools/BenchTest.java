package org.dynmatch.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import javax.imageio.ImageIO;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "A shell script stands in for the peer.")
class BenchTest {
  @TempDir Path directory;
  private Path path;
  private Path csv;

  /**
   * A path of three edges, the middle one first: greedy keeps that, and exact trades it for two.
   */
  @BeforeEach
  void writeSequence() throws IOException {
    path = Files.writeString(directory.resolve("path.seq"), "# 4 3\n1 1 2\n1 0 1\n1 2 3\n");
    csv = directory.resolve("out.csv");
  }

  @Test
  @Tag("slow")
  void measuresMatchersBaselinesAndThePeer() throws IOException {
    Path peer = peer("cp \"$1\" \"$0.input\"; echo 'io took 9'; echo '2  3e-03'");
    Run run =
        Run.of("bench", "--algorithms", "Greedy,exact,jgrapht", "--peer", peer, "--csv", csv, path);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(Files.readString(csv))
        .startsWith("sequence,algorithm,updates,size,maximum,ns_per_update,flips_per_update,");
    List<CSVRecord> rows = rows();
    assertThat(rows)
        .allMatch(row -> row.get("sequence").equals("path") && row.get("maximum").equals("2"))
        .extracting(row -> row.get("algorithm"), row -> row.get("size"))
        .containsExactly(
            tuple("Greedy", "1"),
            tuple("exact", "2"),
            tuple("jgrapht", "2"),
            tuple("cpp:dynblossom:maintain_opt", "2"));
    assertThat(rows.get(0).get("flips_per_update")).isEqualTo("0.3333");
    assertThat(rows.get(1).get("flips_per_update")).isEqualTo("1.3333");
    assertThat(rows.get(3).get("ns_per_update")).isEqualTo("1000000.0");
    assertThat(directory.resolve("peer.input")).hasSameTextualContentAs(path);
    assertThat(run.out()).contains("Times as fast as the C++ program");
  }

  /** Node 0 takes two of its three edges, and one of them loses its lead. */
  @Test
  @Tag("slow")
  void measuresWeightsAndCapacitiesAgainstTheOptimum() throws IOException {
    Path weighted =
        Files.writeString(
            directory.resolve("w.seq"),
            "# 5 7\n1 0 1 5\n1 0 2 4.5\n1 0 3 3\n1 3 4 -2\n2 0 2\n1 0 1 1\n1 1 2 0.25\n");

    Run run =
        Run.of(
            "bench",
            "--algorithms=exact:objective=maxWeight,jgrapht",
            "--repetitions=1",
            "--csv",
            csv,
            weighted);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(rows())
        .hasSize(2)
        .allSatisfy(
            row ->
                assertThat(row.toMap())
                    .containsEntry("updates", "7")
                    .containsEntry("size", "2")
                    .containsEntry("maximum", "")
                    .containsEntry("objective", "maxWeight")
                    .containsEntry("total_weight", "7.5")
                    .containsEntry("optimal_weight", "7.5")
                    .containsEntry("quality", "1.000000"));
  }

  @Test
  @Tag("slow")
  void readsAFileOnceForEachObjective() throws IOException {
    Path weighted =
        Files.writeString(directory.resolve("w.seq"), "1 0 1 2\n1 1 2 9\n1 2 3 3\n1 0 3 1\n");

    Run run =
        Run.of(
            "bench",
            "--algorithms=exact:objective=maxPairsMinWeight,static:objective=maxPairsMaxWeight,greedy",
            "--repetitions=1",
            "--csv",
            csv,
            weighted);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(rows())
        .extracting(
            row -> row.get("size"),
            row -> row.get("total_weight"),
            row -> row.get("optimal_weight"))
        .containsExactly(tuple("2", "5", "5"), tuple("2", "10", "10"), tuple("2", "", ""));
  }

  @Test
  void refusesCapacitiesForAnAlgorithmThatTakesNone() throws IOException {
    Path limited = Files.writeString(directory.resolve("c.seq"), "1 0 1\n2 0 2\n");

    Run run = Run.of("bench", "--algorithms=exact,greedy", limited);

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("greedy", "capacities", "exact");
  }

  @Test
  @Tag("slow")
  void aBatchCountsOnlyItsNetChangeAndASlowPeerIsStopped() throws IOException {
    Run run =
        Run.of(
            "bench",
            "--algorithms=exact",
            "--batch=3",
            "--repetitions=2",
            "--peer-seconds=1",
            "--peer",
            peer("sleep 60"),
            "--csv",
            csv,
            path);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(rows().get(0).get("flips_per_update")).isEqualTo("0.6667");
    assertThat(rows().get(0).get("repetitions")).isEqualTo("2");
    assertThat(rows().get(1).toMap())
        .containsEntry("timing", "stopped")
        .containsEntry("size", "")
        .containsEntry("ns_per_update", "333333333.3");
  }

  @Test
  @Tag("slow")
  void aFailingPeerCostsOnlyItsOwnRows() throws IOException {
    Run run =
        Run.of(
            "bench", "--algorithms=rw", "--undo=34", "--peer", peer("exit 3"), "--csv", csv, path);

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("cpp:randomwalk:0.25 failed on path", "status 3");
    assertThat(rows()).singleElement().returns("4", row -> row.get("updates"));
  }

  /** Not among the default tests, as a build machine may have no fonts. */
  @Test
  @Tag("long")
  void samplesABaselineAndDrawsPlots() throws IOException {
    Path plots = directory.resolve("plots");
    Run run =
        Run.of(
            "bench",
            "--algorithms=static,greedy",
            "--generate=mesh:20000",
            "--plots",
            plots,
            "--csv",
            csv,
            path);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(rows())
        .extracting(row -> row.get("timing"))
        .containsExactly("full", "sampled", "full", "full");
    for (String name : List.of("size-profile.png", "time-profile.png", "size-vs-time.png")) {
      assertThat(ImageIO.read(plots.resolve(name).toFile()).getWidth()).isEqualTo(1400);
    }
  }

  private Path peer(String script) throws IOException {
    Path file = Files.writeString(directory.resolve("peer"), "#!/bin/sh\n" + script + "\n");
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private List<CSVRecord> rows() throws IOException {
    try (CSVParser parser =
        CSVParser.parse(Files.readString(csv), CSVFormat.DEFAULT.builder().setHeader().get())) {
      return parser.getRecords();
    }
  }

  @Test
  @Tag("slow")
  void aFirstSolveOfAGeneratedProblemReachesTheOptimum() {
    Run run =
        Run.of(
            "bench",
            "--first-solve",
            "--generate=courses:600,mesh:300",
            "--algorithms=exact:objective=maxPairsMinWeight",
            "--repetitions=1");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.column("total/optimum")).containsExactly("1.0000", "1.0000");
  }

  @Test
  @Tag("slow")
  void aSavedSequenceHasTheOptimumOfTheGeneratedOne(@TempDir Path folder) {
    Path file = folder.resolve("courses.seq");
    String algorithm = "--algorithms=exact:objective=maxPairsMinWeight";
    Run generated =
        Run.of(
            "bench",
            "--first-solve",
            "--generate=courses:300",
            "--save=" + file,
            algorithm,
            "--repetitions=1");
    Run read = Run.of("bench", "--first-solve", file, algorithm, "--repetitions=1");

    assertThat(read.column("optimum"))
        .as(read.err())
        .hasSize(1)
        .isEqualTo(generated.column("optimum"));
    assertThat(Run.of("bench", file, algorithm, "--save=" + file).err())
        .contains("Will not overwrite");
  }

  @Test
  void minCostHasAnOptimumToCompareWith() {
    Run run =
        Run.of(
            "bench",
            "--first-solve",
            "--generate=city:400",
            "--algorithms=exact:objective=minCost:unmatchedCost=400.25",
            "--repetitions=1");
    assertThat(run.column("total/optimum")).as(run.err()).containsExactly("1.0000");
  }

  @Test
  void theRulesAreTimedBesideTheSameProblemsWithoutThem() {
    Run run = Run.of("bench", "--rules=200", "--repetitions=1");
    assertThat(run.column("solve x"))
        .as(run.err())
        .hasSize(7)
        .allMatch(ratio -> Double.parseDouble(ratio) > 0);
    assertThat(run.column("share of the most pairs")).startsWith("1.000").hasSize(5);
  }

  @Test
  @Tag("slow")
  void eachShapeIsComparedWithItsFirstSolve() {
    Run run = Run.of("bench", "--shapes=1000", "--repetitions=1");
    assertThat(run.column("shape")).as(run.err()).hasSize(10).contains("waiting-km");
    assertThat(run.column("restart")).allMatch(share -> Double.parseDouble(share) > 0);
    assertThat(Run.of("bench", "--shapes", "--rules").err()).contains("give one of them");
  }

  @Test
  @Tag("slow")
  void theBareYardstickMakesThePairsOfGreedyFromInsertions(@TempDir Path folder)
      throws IOException {
    Path csv = folder.resolve("out.csv");
    Run run =
        Run.of(
            "bench",
            "--generate=queue:400",
            "--algorithms=bare,greedy",
            "--repetitions=1",
            "--csv=" + csv);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(Files.readAllLines(csv).stream().skip(1).map(row -> row.split(",", -1)[3]).toList())
        .hasSize(2)
        .satisfies(sizes -> assertThat(sizes.get(0)).isEqualTo(sizes.get(1)).isNotEqualTo("0"));
  }
}
