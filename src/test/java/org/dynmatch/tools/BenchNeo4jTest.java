package org.dynmatch.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag("long")
class BenchNeo4jTest {
  @Test
  @Timeout(300)
  void everyPartReportsAtASmallSize() {
    Run run =
        Run.of(
            "bench-neo4j",
            "--parts=writes,start,recompute,turnover,transaction",
            "--relationships=2000",
            "--graphs=mesh",
            "--algorithms=exact",
            "--batch=50",
            "--seconds=0.1");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().replaceAll(" +", " "))
        .contains(
            "| mesh | exact | inserts | 50 | 1 |",
            "| mesh | exact | churn | 50 | 4 |",
            "| mesh | exact | outside | 50 | 1 |",
            "| mesh | exact | properties | 50 | 1 |",
            "| mesh | 2,000 | exact |",
            "| mesh | 2,000 | after 100 updates |",
            "| exact | 10 | 2,000 |",
            "| no matching |");
  }
}
