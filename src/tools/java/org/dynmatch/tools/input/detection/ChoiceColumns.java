package org.dynmatch.tools.input.detection;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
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
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** The columns of a sheet with a row for each person, and that person's choices in order. */
public record ChoiceColumns(Sheet sheet, int person, List<Integer> choices) {
  private static final Pattern TIME_STAMP =
      Pattern.compile("\\d{1,4}[-/.]\\d\\d?[-/.]\\d.*|.*\\d:\\d\\d.*");

  /**
   * Takes the columns that the user names, or those headed by numbered ranks, or else the longest
   * run that look alike. There must be a row.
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
      boolean byName =
          options.columns.stream().allMatch(name -> sheet.header().position(name) >= 0);
      List<Integer> named =
          options.columns.stream().map(name -> sheet.find(name, byName, lines)).toList();
      if (named.stream().distinct().count() < named.size()) {
        throw new ToolException("--columns names the same column twice.");
      }
      return new ChoiceColumns(sheet, named.get(0), named.subList(1, named.size()));
    }
    ChoiceColumns numbered = byNumbers(sheet);
    return numbered != null ? numbered : byLikeness(sheet);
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
    return choices.size() > 1
        && cells().findAny().isPresent()
        && 10 * RowReader.distinct(data, person) > 9L * data.size()
        && 2 * repeating < data.size()
        && data.stream()
            .map(row -> row.cell(person))
            .allMatch(id -> Numbers.isWholeId(id) || !Decimals.isNumber(id))
        && (holdNames() || cells().allMatch(Numbers::isWhole) || areHeadedByRanks());
  }

  /** What a row has under its choices. */
  Stream<String> of(Row row) {
    return choices.stream().map(row::cell).filter(cell -> !Cells.isMissing(cell));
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

  /** Returns null unless the ranks in the header count up from 1, in any order. */
  private static @Nullable ChoiceColumns byNumbers(Sheet sheet) {
    Row header = sheet.header();
    IntFunction<Long> rank = c -> Numbers.wholeOrNegative(StringUtils.getDigits(header.cell(c)));
    List<Integer> ranked =
        IntStream.range(0, header.size())
            .filter(c -> ColumnNames.isRank(header.cell(c)))
            .boxed()
            .sorted(Comparator.comparing(rank::apply))
            .toList();
    if (ranked.size() < 2
        || IntStream.range(0, ranked.size()).anyMatch(i -> rank.apply(ranked.get(i)) != i + 1)) {
      return null;
    }
    int leftmost = Collections.min(ranked);
    return IntStream.concat(
            IntStream.iterate(leftmost - 1, c -> c >= 0, c -> c - 1),
            IntStream.range(Collections.max(ranked) + 1, header.size()))
        .filter(c -> namesPeople(sheet, c))
        .mapToObj(person -> new ChoiceColumns(sheet, person, ranked))
        .findFirst()
        .orElse(null);
  }

  private static ChoiceColumns byLikeness(Sheet sheet) {
    int bestStart = 0;
    int bestEnd = 0;
    for (int start = 0, end; start < sheet.width(); start = end) {
      Set<String> pool = sheet.values(start);
      for (end = start + 1; end < sheet.width(); end++) {
        Set<String> values = sheet.values(end);
        if (Collections.disjoint(pool, values)
            && !ColumnNames.shareWord(sheet.header().cell(end - 1), sheet.header().cell(end))) {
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
    int person = linked ? bestStart - 1 : -1;
    while (person >= 0 && !namesPeople(sheet, person)) {
      person--;
    }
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
        IntStream.range(
                Math.max(person + 1, linked ? bestStart : 0), linked ? bestEnd : sheet.width())
            .boxed()
            .toList());
  }

  private static boolean namesPeople(Sheet sheet, int column) {
    return 2 * sheet.values(column).size() > sheet.data().size()
        && !RowReader.mostly(sheet.data(), column, cell -> TIME_STAMP.matcher(cell).matches());
  }
}
