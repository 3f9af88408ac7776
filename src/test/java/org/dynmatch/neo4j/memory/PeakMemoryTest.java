package org.dynmatch.neo4j.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The true peak is the smallest heap in which the work succeeds. What is reserved must lie above
 * it, and not far.
 */
@Tag("slow")
@Timeout(300)
class PeakMemoryTest {
  /**
   * What a JVM needs to run the program on no graph, with the young generation that it must keep
   * free.
   */
  private static final long IDLE_BYTES = 8 << 20;

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a load with few pairs         | 100000 100000 4 1 1 0 0
      a first solve at a few hubs | 12000 32 32 4 1400 0 0
      a first solve with many pairs | 50000 5000 8 8 80 0 0
      a growth of all capacities    | 12000 32 32 4 1 20000 0
      minimums, groups and quotas   | 30000 1000 5 1 40 0 10
      """)
  void whatIsReservedCoversThePeak(String name, String shape, @TempDir Path folder)
      throws Exception {
    Path output = folder.resolve("output");
    assertThat(run(1L << 30, shape, output)).as(name).isZero();
    long[] figures =
        Arrays.stream(Files.readString(output).strip().split(" ", -1))
            .mapToLong(Long::parseLong)
            .toArray();
    long reserved = figures[0];
    assertThat(figures[1]).as("bytesMax").isGreaterThanOrEqualTo(reserved);
    assertThat(run(reserved + IDLE_BYTES, shape, output))
        .as("the exit status in the reserved heap")
        .isZero();
    assertThat(run(reserved / 4, shape, output))
        .as("the exit status in a quarter of it")
        .isNotZero();
    assertThat(Files.readString(output)).contains("OutOfMemoryError");
  }

  private static int run(long heap, String shape, Path output) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + (heap >> 20) + "m",
                "-XX:+UseG1GC",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                PeakRun.class.getName()));
    command.addAll(List.of(shape.split(" ", -1)));
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      return process.waitFor();
    } finally {
      process.destroyForcibly();
    }
  }
}
