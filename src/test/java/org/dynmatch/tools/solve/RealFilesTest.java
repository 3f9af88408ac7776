package org.dynmatch.tools.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Real assignments, with the answers of an integer program. They are skipped without their files.
 */
class RealFilesTest extends SolveCase {
  private static final Path FILES = Path.of("..", "shared", "rules");

  @BeforeEach
  void needTheFiles() {
    assumeTrue(Files.exists(FILES));
  }

  @Test
  void studentsGetProjectsWithinTheirSupervisorsLimits() {
    Path choices = FILES.resolve("choices.csv");

    assertThat(solve(choices).err()).contains("Pairs: 51. Total weight: 70.");
    assertThat(
            solve(
                    choices,
                    "--groups",
                    FILES.resolve("groups.csv"),
                    "--group-capacities",
                    FILES.resolve("supervisors.csv"))
                .err())
        .contains("Pairs: 51. Total weight: 101.");
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 201884878", "1, 0, 186459931", "2, 0, 150043126", "0, 50000, 180578081"})
  void reviewersGetPapers(int minimum, int loadCost, long total) throws IOException {
    Path loads =
        file(
            "loads.csv",
            IntStream.range(0, 177)
                .mapToObj(i -> " / R" + i + ",4," + minimum)
                .collect(Collectors.joining("", "reviewer,capacity,minimum", "")));
    List<String[]> rows =
        pairs(
                solve(
                    FILES.resolve("midl.csv.gz"),
                    "--maximize",
                    "--capacities",
                    loads,
                    "--algorithm",
                    "exact:defaultCapacity=3:loadCost=" + loadCost))
            .stream()
            .map(row -> row.split(",", -1))
            .toList();

    long steps =
        rows.stream()
            .collect(Collectors.groupingBy(row -> row[0], Collectors.counting()))
            .values()
            .stream()
            .mapToLong(load -> load * (load - 1) / 2)
            .sum();
    assertThat(rows).hasSize(354);
    assertThat(rows.stream().mapToLong(row -> Long.parseLong(row[2])).sum() - loadCost * steps)
        .isEqualTo(total);
  }
}
