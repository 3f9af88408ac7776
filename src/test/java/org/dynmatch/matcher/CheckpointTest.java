package org.dynmatch.matcher;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.dynmatch.matcher.Decomposition.Role;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Replays sequences from real graphs, and compares with the figures that LEMON gives for them. */
class CheckpointTest {
  private static final Path SEQUENCES = Path.of("..", "shared", "sequences");

  @Test
  void exactMeetsEveryCheckpointInBatches() throws IOException {
    replayAll(5_000);
  }

  @Test
  @Tag("long")
  void exactMeetsEveryCheckpointUpdateByUpdate() throws IOException {
    replayAll(1);
  }

  private static void replayAll(int batch) throws IOException {
    assumeTrue(Files.isDirectory(SEQUENCES), "Skipped: there is no " + SEQUENCES);
    List<String> rows = Files.readAllLines(SEQUENCES.resolve("maximum.tsv"));
    Map<String, Map<Integer, String>> checkpoints = new LinkedHashMap<>();
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split("\t", 3);
      checkpoints
          .computeIfAbsent(cells[0], name -> new LinkedHashMap<>())
          .put(Integer.valueOf(cells[1]), cells[2]);
    }
    int met = 0;
    for (Map.Entry<String, Map<Integer, String>> sequence : checkpoints.entrySet()) {
      met += replay(sequence.getKey(), sequence.getValue(), batch);
    }
    assertThat(met).isEqualTo(180);
  }

  private static int replay(String name, Map<Integer, String> checkpoints, int batch)
      throws IOException {
    Path file = SEQUENCES.resolve(name + ".seq.gz");
    int met = 0;
    try (Matcher matcher = Matcher.create(Algorithm.of("exact"));
        BufferedReader lines =
            new BufferedReader(
                new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), US_ASCII))) {
      int nodes = Integer.parseInt(lines.readLine().split(" ", -1)[1]);
      int updates = 0;
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String[] cells = line.split(" ", -1);
        if (cells[0].equals("1")) {
          matcher.addEdge(Integer.parseInt(cells[1]), Integer.parseInt(cells[2]));
        } else {
          matcher.removeEdge(Integer.parseInt(cells[1]), Integer.parseInt(cells[2]));
        }
        String expected = checkpoints.get(++updates);
        if (expected != null || updates % batch == 0) {
          matcher.settle();
        }
        if (expected != null) {
          assertThat(figures(matcher, nodes)).as("%s after %s", name, updates).isEqualTo(expected);
          met++;
        }
      }
    }
    return met;
  }

  /** The number of edges, the size, and the sizes of D and A. */
  private static String figures(Matcher matcher, int nodes) {
    Decomposition decomposition = Decomposition.of(matcher);
    long optional = IntStream.range(0, nodes).filter(v -> decomposition.group(v) >= 0).count();
    long contested =
        IntStream.range(0, nodes).filter(v -> decomposition.role(v) == Role.CONTESTED).count();
    return matcher.edgeCount() + "\t" + matcher.size() + "\t" + optional + "\t" + contested;
  }
}
