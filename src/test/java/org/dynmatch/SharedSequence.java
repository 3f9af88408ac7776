package org.dynmatch;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/**
 * An update sequence of a real graph, with known figures at ten points. The files are no part of
 * the project, and a test that asks for them is skipped where they are absent.
 */
public record SharedSequence(int nodeCount, List<Update> updates, List<Checkpoint> checkpoints) {
  private static final Path FOLDER = Path.of("..", "shared", "sequences");

  public record Update(boolean inserts, int u, int v) {}

  /** After so many updates: edges, maximum, and the sizes of the Gallai-Edmonds sets D and A. */
  public record Checkpoint(int updates, int edges, int maximum, int optional, int contested) {}

  public static List<String> names() throws IOException {
    return table().stream().map(row -> row.substring(0, row.indexOf('\t'))).distinct().toList();
  }

  public static SharedSequence read(String name) throws IOException {
    List<Checkpoint> checkpoints =
        table().stream()
            .filter(row -> row.startsWith(name + "\t"))
            .map(row -> numbers(row.substring(name.length() + 1)))
            .map(cells -> new Checkpoint(cells[0], cells[1], cells[2], cells[3], cells[4]))
            .toList();
    Path file = FOLDER.resolve(name + ".seq.gz");
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), US_ASCII))) {
      int nodeCount = numbers(lines.readLine().substring(2))[0];
      List<Update> updates =
          lines
              .lines()
              .map(SharedSequence::numbers)
              .map(cells -> new Update(cells[0] == 1, cells[1], cells[2]))
              .toList();
      return new SharedSequence(nodeCount, updates, checkpoints);
    }
  }

  private static List<String> table() throws IOException {
    assumeTrue(Files.isDirectory(FOLDER), "Skipped: there is no " + FOLDER);
    List<String> rows = Files.readAllLines(FOLDER.resolve("maximum.tsv"));
    return rows.subList(1, rows.size());
  }

  private static int[] numbers(String line) {
    return Arrays.stream(line.split("[ \t]")).mapToInt(Integer::parseInt).toArray();
  }
}
