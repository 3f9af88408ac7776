package org.dynmatch.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class BenchNeo4jTest {
  @Test
  @Tag("slow")
  void timesThePluginInCommitsAndTheirWayToAReader() {
    String inline = "exact:objective=maxPairsMinWeight";
    String background = inline + ":maxCommitMillis=0";

    Run run =
        Run.of(
            "bench-neo4j",
            "--parts=commits,feed",
            "--relationships=1000",
            "--graphs=points",
            "--algorithms=" + inline + "," + background,
            "--workloads=churn",
            "--batch=20",
            "--clients=1",
            "--seconds=0.1");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.column("optimal")).containsExactly("true", "true");
    assertThat(run.column("carry flags"))
        .map(Double::valueOf)
        .satisfiesExactly(
            share -> assertThat(share).isOne(), share -> assertThat(share).isLessThan(0.5));
    assertThat(run.column("rows read")).hasSize(2).doesNotContain("0");
    assertThat(run.column("resets")).containsExactly("0", "0");
    assertThat(run.column("p50")).hasSize(2).doesNotContain("");
  }

  @Test
  @Tag("long")
  @Timeout(300)
  void everyPartReportsAtASmallSize() {
    Run run =
        Run.of(
            "bench-neo4j",
            "--parts=writes,start,recompute,turnover,transaction",
            "--relationships=2000",
            "--graphs=mesh",
            "--algorithms=exact,exact:objective=maxWeight",
            "--batch=50",
            "--seconds=0.1");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().replaceAll(" +", " "))
        .contains(
            "| mesh | exact | inserts | 50 | 1 |",
            "| mesh | exact | churn | 50 | 4 |",
            "| mesh | exact | outside | 50 | 1 |",
            "| mesh | exact | properties | 50 | 1 |",
            "| mesh | exact:objective=maxWeight | churn | 50 | 4 |",
            "| mesh | 2,000 | exact |",
            "| mesh | 2,000 | exact:objective=maxWeight |",
            "| mesh | 2,000 | after 100 updates |",
            "| exact | 10 | 2,000 |",
            "| no matching |");
  }

  @Test
  @Tag("long")
  void questionsAreTimedOnTheRowsOfAFile(@TempDir Path directory) throws IOException {
    Path rows = directory.resolve("trips.csv");
    Files.writeString(rows, "car,ride,metres\na,x,1.5\na,y,2\nb,x,4\n");
    Run run =
        Run.of(
            "bench-neo4j",
            "--parts=questions",
            "--rows=" + rows,
            "--algorithms=exact:objective=maxPairsMinWeight",
            "--seconds=0.01");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("solve on 3 rows of trips", "whatIf on 3 of trips");
  }

  @Test
  @Tag("slow")
  void questionsAndOffersAreTimed() {
    Run run =
        Run.of(
            "bench-neo4j",
            "--parts=questions,offers",
            "--relationships=1100",
            "--graphs=points",
            "--algorithms=exact:objective=maxWeight",
            "--workloads=churn",
            "--batch=20",
            "--clients=1",
            "--seconds=0.1");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("solve on 110 rows", "whatIf on 1,100", "solve for 110 cars");
    assertThat(run.column("offers")).containsExactly("500");
    assertThat(run.column("ran out")).containsExactly("55");
  }

  @Test
  @Tag("slow")
  void theFloorWritesAFlagForEachPair() {
    Run run =
        Run.of(
            "bench-neo4j",
            "--parts=floor",
            "--relationships=1000",
            "--graphs=mesh",
            "--algorithms=exact",
            "--workloads=churn",
            "--batch=20",
            "--seconds=0.1");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.column("kept")).map(Double::valueOf).singleElement().matches(kept -> kept > 0);
  }
}
