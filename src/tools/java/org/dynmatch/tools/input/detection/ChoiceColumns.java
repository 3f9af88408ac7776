package org.dynmatch.tools.input.detection;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Decimals;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;

/**
 * The columns of a sheet with a row for each person, and that person's choices in order. A lone
 * column of choices has lists, parted by semicolons.
 */
public record ChoiceColumns(Sheet sheet, int person, List<Integer> choices) {
  private static final Pattern TIME_STAMP =
      Pattern.compile("\\d{1,4}[-/.]\\d\\d?[-/.]\\d.*|.*\\d:\\d\\d.*");

  /**
   * Takes the columns that the user names, or one of lists, or those headed by numbered ranks, or
   * else the longest run that look alike. There must be a row.
   */
  public static ChoiceColumns find(List<Row> rows, ReadOptions options, Lines lines) {
    int top = 0;
    while (top < Math.min(Lines.MAX_TITLE_LINES, rows.size() - 1) && rows.get(top).filled() < 2) {
      top++;
    }
    Row first = rows.get(top);
    List<Row> below = rows.subList(top + 1, rows.size());
    int width = rows.stream().mapToInt(Row::size).reduce(0, Math::max);
    Sheet headed =
        new Sheet(
            first.quoted() && first.lacksCorner(below) && !below.isEmpty()
                ? first.withCorner()
                : first,
            below,
            first.line() + 1,
            width);
    boolean hasHeader =
        options.header != null ? options.header : !below.isEmpty() && !isData(headed);
    Sheet sheet =
        hasHeader
            ? headed
            : new Sheet(
                new Row(first.line(), List.of(), false),
                rows.subList(top, rows.size()),
                first.line(),
                width);
    if (!options.columns.isEmpty()) {
      List<Integer> named = sheet.findAll(options.columns, lines);
      return new ChoiceColumns(sheet, named.get(0), named.subList(1, named.size()));
    }
    return byLists(sheet).or(() -> byNumbers(sheet)).orElseGet(() -> byLikeness(sheet));
  }

  public boolean include(int column) {
    return column == person || choices.contains(column);
  }

  /** A row's choices from best to worst, with its gaps. */
  public List<String> cellsOf(Row row) {
    return choices.size() == 1
        ? Stream.of(row.cell(choices.get(0)).split(";", -1)).map(String::strip).toList()
        : choices.stream().map(row::cell).toList();
  }

  /** Whether two headings have the same number, as where a form asks for two rankings. */
  public boolean repeatNumbers() {
    List<Long> numbers =
        choices.stream().map(c -> number(sheet, c)).filter(number -> number >= 0).toList();
    return numbers.stream().distinct().count() < numbers.size();
  }

  /** Whether they are surely a list of choices, so that a person who is there twice is a slip. */
  private boolean areSeries() {
    return areHeadedByRanks()
        || (sharePool()
            && (choices.size() > 2 || choices.stream().allMatch(c -> number(sheet, c) >= 0)));
  }

  boolean areLists() {
    return choices.size() == 1
        && sheet.values(choices.get(0)).stream().anyMatch(cell -> cell.contains(";"));
  }

  /** Whether the cells could be those of a table, with the things to choose as its headings. */
  boolean holdValues() {
    return choices.size() > 1
        && cells().findAny().isPresent()
        && cells().allMatch(cell -> Cells.isValue(cell) || ColumnNames.isRank(cell));
  }

  /** Whether several columns of choices draw on the same values. */
  boolean sharePool() {
    return choices.stream().mapToLong(c -> sheet.values(c).size()).sum()
        > choices.stream().flatMap(c -> sheet.values(c).stream()).distinct().count();
  }

  boolean holdNames() {
    return cells().noneMatch(Cells::isValue);
  }

  boolean areHeadedByRanks() {
    return choices.stream().allMatch(c -> ColumnNames.isRank(sheet.header().cell(c)));
  }

  /**
   * Most people are there once and choose nothing twice, and what they choose are names or whole
   * numbers.
   */
  boolean arePlausible() {
    List<Row> data = sheet.data();
    long repeating =
        data.stream().filter(row -> of(row).distinct().count() < of(row).count()).count();
    return (choices.size() > 1 || areLists())
        && cells().findAny().isPresent()
        && (10 * RowReader.distinct(data, person) > 9L * data.size()
            || (holdNames() && namesPeople(sheet, person) && areSeries()))
        && 2 * repeating < data.size()
        && data.stream()
            .map(row -> row.cell(person))
            .allMatch(id -> Numbers.isWholeId(id) || !Decimals.isNumber(id))
        && (holdNames() || cells().allMatch(Numbers::isWhole) || areHeadedByRanks());
  }

  /** What a row has under its choices. */
  Stream<String> of(Row row) {
    return cellsOf(row).stream().filter(cell -> !Cells.isMissing(cell));
  }

  private Stream<String> cells() {
    return sheet.data().stream().flatMap(this::of);
  }

  /** A header has neither numbers nor anything that someone chooses. */
  private static boolean isData(Sheet headed) {
    List<String> top = headed.header().from(1).cells();
    boolean counted =
        IntStream.range(0, top.size()).allMatch(i -> top.get(i).equals(String.valueOf(i + 1)));
    return !(counted && headed.holdsNames(1))
        && (top.stream().allMatch(cell -> Decimals.isNumber(cell) || Cells.isInfinite(cell))
            || headed.data().stream()
                .anyMatch(
                    row ->
                        !row.cells().equals(headed.header().cells())
                            && row.from(1).cells().stream()
                                .anyMatch(cell -> !cell.isEmpty() && top.contains(cell))));
  }

  /** Microsoft Forms saves a ranking in one cell, with a semicolon after each choice. */
  private static Optional<ChoiceColumns> byLists(Sheet sheet) {
    return IntStream.range(0, sheet.width())
        .filter(c -> RowReader.mostly(sheet.data(), c, cell -> cell.endsWith(";")))
        .boxed()
        .findFirst()
        .flatMap(c -> around(sheet, List.of(c)));
  }

  /**
   * Finds ranks in the header that count up, in any order, unless another column has the same
   * values.
   */
  private static Optional<ChoiceColumns> byNumbers(Sheet sheet) {
    Row header = sheet.header();
    List<Integer> ranks =
        IntStream.range(0, header.size())
            .filter(c -> ColumnNames.isRank(header.cell(c)))
            .boxed()
            .toList();
    // A longer heading is about a choice, as "Reason for choice 1" is.
    int words = ranks.stream().mapToInt(c -> ColumnNames.wordCount(header.cell(c))).min().orElse(0);
    List<Integer> ranked =
        inOrder(
            sheet,
            ranks.stream().filter(c -> ColumnNames.wordCount(header.cell(c)) == words).toList());
    if (ranked.size() < 2) {
      return Optional.empty();
    }
    if (number(sheet, ranked.get(0)) == 2 && ranked.get(0) > 1) {
      // The first choice has another heading, such as "Favourite".
      return around(sheet, Stream.concat(Stream.of(ranked.get(0) - 1), ranked.stream()).toList());
    }
    boolean counting =
        IntStream.range(0, ranked.size()).allMatch(i -> number(sheet, ranked.get(i)) == i + 1);
    return around(sheet, ranked).filter(found -> counting && found.leaveNoneOut());
  }

  private boolean leaveNoneOut() {
    Set<String> pool = cells().collect(Collectors.toSet());
    return !holdNames()
        || IntStream.range(0, sheet.width())
            .filter(c -> !include(c))
            .allMatch(c -> Collections.disjoint(pool, sheet.values(c)));
  }

  /** Sorts columns by the numbers in their headings, if each has one. */
  private static List<Integer> inOrder(Sheet sheet, List<Integer> columns) {
    return columns.stream().allMatch(c -> number(sheet, c) >= 0)
        ? columns.stream().sorted(Comparator.comparingLong(c -> number(sheet, c))).toList()
        : columns;
  }

  /** Returns a negative number if the heading has none. */
  private static long number(Sheet sheet, int column) {
    return Numbers.wholeOrNegative(StringUtils.getDigits(sheet.header().cell(column)));
  }

  /** Finds the people beside their choices, to the left if they can be. */
  private static Optional<ChoiceColumns> around(Sheet sheet, List<Integer> choices) {
    return nearest(sheet, Collections.min(choices))
        .or(
            () ->
                IntStream.range(Collections.max(choices) + 1, sheet.width())
                    .filter(c -> namesPeople(sheet, c))
                    .boxed()
                    .findFirst())
        .map(person -> new ChoiceColumns(sheet, person, choices));
  }

  /** Prefers names to addresses, and those to numbers. */
  private static Optional<Integer> nearest(Sheet sheet, int before) {
    return IntStream.iterate(before - 1, c -> c >= 0, c -> c - 1)
        .filter(c -> namesPeople(sheet, c))
        .boxed()
        .min(
            Comparator.comparing((Integer c) -> !sheet.holdsNames(c))
                .thenComparing(c -> RowReader.mostly(sheet.data(), c, cell -> cell.contains("@"))));
  }

  private static ChoiceColumns byLikeness(Sheet sheet) {
    int bestStart = 0;
    int bestEnd = 0;
    for (int start = 0, end; start < sheet.width(); start = end) {
      Set<String> pool = sheet.values(start);
      for (end = start + 1; end < sheet.width(); end++) {
        Set<String> values = sheet.values(end);
        if (Collections.disjoint(pool, values)
            && !ColumnNames.areOfOneKind(sheet.header().cell(end - 1), sheet.header().cell(end))) {
          break;
        }
        pool.addAll(values);
      }
      if (end - start >= bestEnd - bestStart) {
        bestStart = start;
        bestEnd = end;
      }
    }
    boolean linked = bestEnd - bestStart > 1;
    int person = linked ? nearest(sheet, bestStart).orElse(-1) : -1;
    if (person < 0) {
      // People may choose each other, so that their own column is a part of the run.
      person =
          IntStream.range(0, sheet.width())
              .filter(c -> namesPeople(sheet, c))
              .findFirst()
              .orElse(0);
    }
    return new ChoiceColumns(
        sheet,
        person,
        inOrder(
            sheet,
            IntStream.range(
                    Math.max(person + 1, linked ? bestStart : 0), linked ? bestEnd : sheet.width())
                .boxed()
                .toList()));
  }

  private static boolean namesPeople(Sheet sheet, int column) {
    return 2 * sheet.values(column).size() > sheet.data().size()
        && !RowReader.mostly(sheet.data(), column, cell -> TIME_STAMP.matcher(cell).matches());
  }
}
