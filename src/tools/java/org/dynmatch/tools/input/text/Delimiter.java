package org.dynmatch.tools.input.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** What separates the cells of an edge list. Where several fit equally well, the first wins. */
public enum Delimiter {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  BAR('|'),
  SPACES(' ');

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern NUMBERS_BY_SPACE = Pattern.compile("\\s*\\d+\t* \\s*\\d+(\\s.*)?");
  private static final Pattern NAMES_AND_WEIGHT =
      Pattern.compile("[^\\s,;|]+ +[^\\s,;|]+ +-?\\d+(,\\d+)?");
  private static final String PADDING = " \t\u00a0\u200b";

  private final char character;

  Delimiter(char character) {
    this.character = character;
  }

  /** Returns the delimiter that most of these lines have. */
  static Delimiter of(List<String> lines) {
    List<String> bare = lines.stream().map(l -> QUOTED.matcher(l).replaceAll("q").strip()).toList();
    // After two numbers, a comma or a tab belongs to the extra columns.
    if (bare.stream().anyMatch(line -> NUMBERS_BY_SPACE.matcher(line).matches())
        || bare.stream().allMatch(line -> NAMES_AND_WEIGHT.matcher(line).matches())) {
      return SPACES;
    }
    Delimiter best = SPACES;
    long most = (bare.size() - 1L) / 2;
    for (Delimiter delimiter : List.of(TAB, SEMICOLON, COMMA, BAR)) {
      long count = bare.stream().filter(line -> line.indexOf(delimiter.character) >= 0).count();
      if (count > most) {
        best = delimiter;
        most = count;
      }
    }
    return best;
  }

  /**
   * Whether semicolons are inside cells: the header has none, and every line has the same commas.
   */
  static boolean hasListsBetweenCommas(List<String> lines) {
    List<String> bare = lines.stream().map(l -> QUOTED.matcher(l).replaceAll("q")).toList();
    int commas = bare.isEmpty() ? 0 : StringUtils.countMatches(bare.get(0), ',');
    return commas > 1
        && !bare.get(0).contains(";")
        && of(RowReader.body(lines)) == SEMICOLON
        && bare.stream().allMatch(line -> StringUtils.countMatches(line, ',') == commas);
  }

  /** Returns the first of these delimiters that any of the lines has, or else spaces. */
  public static Delimiter firstIn(List<String> lines, Delimiter... candidates) {
    return Stream.of(candidates)
        .filter(
            delimiter -> lines.stream().anyMatch(line -> line.indexOf(delimiter.character) >= 0))
        .findFirst()
        .orElse(SPACES);
  }

  /** Returns the trimmed cells, less empty ones at the end; null if a quote is not closed. */
  @Nullable List<String> split(String line) {
    String text = this == SPACES ? line.replace('\t', ' ').replace('\u00a0', ' ') : line;
    List<String> raw;
    if (text.indexOf('"') < 0) {
      raw = List.of(StringUtils.splitPreserveAllTokens(text, character));
    } else {
      CSVFormat format =
          CSVFormat.DEFAULT
              .builder()
              .setDelimiter(character)
              .setIgnoreSurroundingSpaces(true)
              .get();
      try (CSVParser parser = CSVParser.parse(text, format)) {
        raw = parser.iterator().next().toList();
      } catch (IOException | UncheckedIOException e) {
        return null;
      }
    }
    List<String> cells = new ArrayList<>();
    for (String cell : raw) {
      if (this == SPACES && cell.equals("#")) {
        break;
      }
      if (this != SPACES || !cell.isEmpty()) {
        cells.add(StringUtils.strip(cell, PADDING));
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }
}
