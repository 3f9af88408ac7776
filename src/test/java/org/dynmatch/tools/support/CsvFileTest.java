package org.dynmatch.tools.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvFileTest {
  @TempDir Path directory;

  @Test
  void noCellIsAFormula() throws IOException {
    Path file = directory.resolve("out.csv");
    Stream<String> cells = Stream.of("=1+1", "+1", "-x", "@a", "a;=b", "-7", "a-b", "a,b", "Zoë");
    new CsvFile(file, List.of()).write(List.of("id"), cells.map(List::of).toList());
    assertThat(Files.readAllLines(file))
        .containsExactly(
            "\uFEFFid", "'=1+1", "'+1", "'-x", "'@a", "a;'=b", "-7", "a-b", "\"a,b\"", "Zoë");
  }

  @Test
  void refusesTheInputUnderAnotherName() throws IOException {
    Path input = Files.writeString(directory.resolve("in.csv"), "1,2");
    Path link = Files.createSymbolicLink(directory.resolve("link.csv"), input);
    assertThatThrownBy(() -> new CsvFile(link, List.of(input)))
        .hasMessageStartingWith("Will not overwrite the input");
  }
}
