package org.dynmatch.tools.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dynmatch.tools.Run;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code solve} on files that are written inline, with " / " between their rows. */
abstract class SolveCase {
  @TempDir Path directory;

  Path file(String name, String rows) throws IOException {
    return Files.writeString(directory.resolve(name), rows.replace(" / ", "\n") + "\n");
  }

  static Run solve(Object... args) {
    return Run.of(Stream.concat(Stream.of("solve"), Stream.of(args)).toArray());
  }

  /** The rows that a successful run printed, less their header. */
  static List<String> pairs(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.out().lines().skip(1).toList();
  }

  static void assertRefused(Run run, String... cause) {
    assertThat(run.status()).as(run.err()).isOne();
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(cause).doesNotContain("Exception");
  }
}
