package org.dynmatch.tools.input.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.detection.ColumnNames;

/**
 * Rows of cells, seen as a table: less any title above it and any empty columns to its left.
 *
 * @param top the row that names the columns, if the table has names; its first cell is the corner
 * @param body the rows below that
 */
public record Grid(Row top, List<Row> body) {
  /** Takes the table out of these rows, of which there is at least one. */
  public static Grid of(List<Row> all) {
    int margin = RowReader.margin(RowReader.body(all));
    List<Row> rows = all.stream().map(row -> row.from(margin)).toList();
    int top = 0;
    while (top < Math.min(Lines.MAX_TITLE_LINES, rows.size() - 1)
        && isTitle(rows.get(top), rows.get(top + 1))) {
      top++;
    }
    Row header = rows.get(top);
    List<Row> body = rows.subList(top + 1, rows.size());
    boolean shifted =
        !body.isEmpty()
            && (header.quoted() || header.size() > 2)
            && header.lacksCorner(body)
            && !isNumbers(header);
    return new Grid(shifted ? header.withCorner() : header, body);
  }

  public static boolean isNumbers(Row row) {
    return row.size() > 0 && row.cells().stream().allMatch(Numbers::isNumber);
  }

  /** Whether the row begins with a cell, and has only numbers and gaps. */
  public static boolean isValues(Row row) {
    return !row.cell(0).isEmpty()
        && row.cells().stream().allMatch(cell -> Numbers.isNumber(cell) || Cells.isGap(cell));
  }

  /** Whether the top row is one of weights, some of which may be gaps. */
  public boolean topHoldsValues() {
    return isNumbers(top)
        || (isValues(top)
            && body.stream()
                .allMatch(row -> Numbers.isNumber(row.cell(0)) || Cells.isGap(row.cell(0))));
  }

  /** Whether the top row is 0, 1, 2 and so on. */
  public boolean countsColumns() {
    return top.size() > 1
        && IntStream.range(0, top.size()).allMatch(c -> top.cell(c).equals(String.valueOf(c)));
  }

  public List<String> columnNames() {
    return top.from(1).cells();
  }

  List<String> rowNames() {
    return body.stream().map(row -> row.cell(0)).toList();
  }

  /** The cells that are not names, less the empty ones at the end of each row. */
  public Stream<String> values() {
    return body.stream().flatMap(row -> row.from(1).cells().stream());
  }

  /**
   * Returns the rows of a table without names down its side: all of them, if the top is numbers.
   */
  public List<Row> bareRows() {
    return topHoldsValues() ? Stream.concat(Stream.of(top), body.stream()).toList() : body;
  }

  /** Whether the rows are numbers only, and as many as each has cells. */
  public boolean isBareSquare() {
    List<Row> rows = bareRows();
    return !rows.isEmpty()
        && rows.stream().allMatch(row -> row.size() == rows.size() && isNumbers(row));
  }

  /** Whether the top row names columns such as V1 and V2, with no corner before them. */
  public boolean lacksRowNames() {
    return ColumnNames.isSeries(top.cells()) && RowReader.mostly(body, 0, Decimals::isNumber);
  }

  /**
   * Gives names to rows that have none. The columns keep those on top if they fit, and the rows of
   * a square share them where both are the same nodes. All else is numbered from 1.
   */
  public Grid named(List<Row> rows, boolean sameNodes) {
    int width = rows.stream().mapToInt(Row::size).reduce(0, Math::max);
    boolean fits = rows.size() == body.size() && top.size() == width;
    IntFunction<String> name = i -> fits ? top.cell(i) : String.valueOf(i + 1);
    IntFunction<String> rowName =
        sameNodes && width == rows.size() ? name : i -> String.valueOf(i + 1);
    Row names = new Row(top.line(), IntStream.range(0, width).mapToObj(name).toList(), false);
    List<Row> named = new ArrayList<>();
    for (Row row : rows) {
      List<String> cells =
          Stream.concat(Stream.of(rowName.apply(named.size())), row.cells().stream()).toList();
      named.add(new Row(row.line(), cells, false));
    }
    return new Grid(names.withCorner(), named);
  }

  /** Whether the rows and the columns have the same names, in any order. */
  public boolean hasSameNames() {
    return keys(columnNames()).keySet().equals(keys(rowNames()).keySet())
        && columnNames().size() == body.size();
  }

  /**
   * Returns a name that is on one side only, if most are on both but for their letter case. Numbers
   * do not count, as two sets are often numbered alike.
   */
  public Optional<String> oddName() {
    List<String> rows = rowNames();
    List<String> columns = columnNames();
    Set<String> folded = rows.stream().map(Grid::fold).collect(Collectors.toSet());
    long shared =
        columns.stream().filter(n -> !Numbers.isNumber(n) && folded.contains(fold(n))).count();
    if (2 * shared <= Math.max(rows.size(), columns.size())) {
      return Optional.empty();
    }
    return Stream.concat(missing(rows, columns), missing(columns, rows)).findFirst();
  }

  /** Whether the cells say only yes or no. */
  public boolean holdsMarks() {
    return values().allMatch(cell -> Cells.isBit(cell) || !Decimals.isNumber(cell));
  }

  /**
   * For a table that {@link #hasSameNames}, returns each column's cells in the order of the rows.
   */
  private int[] columnOfEachRow() {
    Map<String, Integer> columns = keys(columnNames());
    return rowNames().stream()
        .mapToInt(name -> 1 + Objects.requireNonNull(columns.get(NodeIds.key(name))))
        .toArray();
  }

  /** Whether it has the same names on both sides, and is symmetric or filled on one side only. */
  public boolean isSymmetric() {
    if (!hasSameNames()) {
      return false;
    }
    int[] column = columnOfEachRow();
    boolean equal = true;
    boolean upperEmpty = true;
    boolean lowerEmpty = true;
    for (int i = 0; i < column.length; i++) {
      for (int j = i + 1; j < column.length; j++) {
        String upper = body.get(i).cell(column[j]);
        String lower = body.get(j).cell(column[i]);
        equal &= Decimals.same(upper, lower) || (Cells.isGap(upper) && Cells.isGap(lower));
        upperEmpty &= Cells.isGap(upper);
        lowerEmpty &= Cells.isGap(lower);
      }
    }
    return equal || upperEmpty || lowerEmpty;
  }

  /** For a table that {@link #hasSameNames}, whether a cell off its diagonal is empty. */
  public boolean hasGaps() {
    int[] column = columnOfEachRow();
    return IntStream.range(0, column.length)
        .anyMatch(
            i ->
                IntStream.range(0, column.length)
                    .anyMatch(j -> i != j && Cells.isGap(body.get(i).cell(column[j]))));
  }

  private static String fold(String name) {
    return NodeIds.key(name).toLowerCase(Locale.ROOT);
  }

  private static Stream<String> missing(List<String> names, List<String> from) {
    Set<String> present = keys(from).keySet();
    return names.stream().filter(name -> !name.isEmpty() && !present.contains(NodeIds.key(name)));
  }

  private static Map<String, Integer> keys(List<String> names) {
    Map<String, Integer> positions = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      positions.put(NodeIds.key(names.get(i)), i);
    }
    return positions;
  }

  private static boolean isTitle(Row row, Row next) {
    boolean nextIsValues =
        !next.cell(0).isEmpty() && next.from(1).cells().stream().allMatch(Cells::isValue);
    if (row.filled() < 2) {
      return !(row.size() == 2 && nextIsValues);
    }
    boolean corner = next.cell(0).isEmpty() && !row.cell(0).isEmpty();
    return !nextIsValues && (row.size() < next.size() - (row.quoted() ? 1 : 0) || corner);
  }
}
