package org.dynmatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What can be checked of the docs without a server. */
class DocsTest {
  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md")), docs.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  @Test
  void theJavaExamplesAreThoseThatTheConsumerProjectRuns() throws IOException {
    Path consumer = Path.of("src/it/consumer/src");
    assertThat(groups("(?s)```java\n(.*?)```", Path.of("docs/embedding.md")))
        .map(example -> "package example;\n\n" + example)
        .containsExactly(
            Files.readString(consumer.resolve("test/java/example/DispatchTest.java")),
            Files.readString(consumer.resolve("main/java/example/Pairing.java")));
  }

  @Test
  void theDispatcherIsTheOneThatATestRuns() throws IOException {
    assertThat(groups("(?s)```java\n(.*?)```", Path.of("docs/booking.md")))
        .map(example -> "package example;\n\n" + example)
        .containsExactly(Files.readString(Path.of("src/test/java/example/Dispatcher.java")));
  }

  /** Each is a limit that the product cannot tell a user of, so the manual has to. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    booking    | `mate` and `mates` can see the query's own writes | agree with plain Cypher
    operations | which locks the block format takes | The plugin causes no deadlock
    procedures | `changes` are admin procedures | agree with plain Cypher
    procedures | must also be allowed to read the relationship | agree with plain Cypher
    """)
  void theManualStatesALimitAndDoesNotPromiseItsOpposite(String page, String limit, String promise)
      throws IOException {
    assertThat(Files.readString(Path.of("docs", page + ".md")).replaceAll("\\s+", " "))
        .contains(limit)
        .doesNotContain(promise);
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    for (String link : groups("]\\((?!https:)([^)]+)\\)", page)) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      assertThat(target).as("%s in %s", link, page).exists();
      if (parts.length == 2) {
        assertThat(groups("(?m)^#+ (.*)$", target))
            .map(heading -> heading.replaceAll("[^\\w -]", "").replace(' ', '-'))
            .as("%s in %s", link, page)
            .anyMatch(parts[1]::equalsIgnoreCase);
      }
    }
  }

  private static List<String> groups(String regex, Path file) throws IOException {
    return Pattern.compile(regex)
        .matcher(Files.readString(file))
        .results()
        .map(match -> match.group(1))
        .toList();
  }
}
