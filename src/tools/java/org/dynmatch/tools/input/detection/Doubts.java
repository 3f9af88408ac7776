package org.dynmatch.tools.input.detection;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.support.ToolException;

/** The signs in an edge list's rows that its first two columns are not the ends of its edges. */
final class Doubts {
  private final Sheet sheet;
  private final List<Row> data;
  private final Lines lines;

  Doubts(Sheet sheet, Lines lines) {
    this.sheet = sheet;
    this.data = sheet.data();
    this.lines = lines;
  }

  /** Fails if the header may have left out a column of row numbers, which shifts all its names. */
  void checkShortHeader() {
    if (sheet.hasHeader() && sheet.header().lacksCorner(data) && countsRows(0)) {
      throw ask("the header has no name for one column, and the first counts the rows", 2, 3);
    }
  }

  /** Fails unless this column and the next look like the ends. */
  void checkFirstTwo(int first) {
    if (!sheet.hasHeader()) {
      checkNotLists(first);
    }
    if (sheet.width() < first + 3) {
      return;
    }
    int second = first + 1;
    int third = first + 2;
    for (int column : List.of(first, second)) {
      if (ColumnNames.isWeight(sheet.header().cell(column))
          && sheet.isNumeric(column)
          && sheet.holdsNames(third)) {
        throw ask(
            sheet.show(column) + " looks like a weight", first + second - column + 1, third + 1);
      }
    }
    if (countsRows(first) && sheet.holdsNames(second) && sheet.holdsNames(third)) {
      throw ask("the first column counts the rows", second + 1, third + 1);
    }
    if (holdsTypes(second, first, third)) {
      throw ask("the second column looks like the type of each edge", first + 1, third + 1);
    }
    boolean idAndName = sheet.isNumeric(first) != sheet.isNumeric(second);
    if ((idAndName || (sheet.width() > third + 1 && sheet.holdsNames(first)))
        && goTogether(first, second)) {
      throw ask("the first two columns look like one node's id and name", first + 1, third + 1);
    }
  }

  /** Adjacency lists have one row for each node, of any length, with nodes all along it. */
  private void checkNotLists(int first) {
    if (data.stream().map(Row::size).distinct().count() < 2
        || RowReader.distinct(data, first) < data.size()) {
      return;
    }
    Set<String> nodes = sheet.values(first);
    nodes.addAll(sheet.values(first + 1));
    List<String> extra =
        data.stream().flatMap(row -> row.from(first + 2).cells().stream()).toList();
    if (!extra.isEmpty() && 2 * extra.stream().filter(nodes::contains).count() >= extra.size()) {
      throw lines.error(
          data.stream().filter(row -> row.size() > first + 2).findFirst().orElseThrow().line(),
          "the rows differ in length. Pass --format lists if each has a node and its neighbours,"
              + " or --columns %d,%d if each is one edge.",
          first + 1,
          first + 2);
    }
  }

  private boolean countsRows(int column) {
    long start = data.size() < 2 ? -1 : Numbers.wholeOrNegative(data.get(0).cell(column));
    return (start == 0 || start == 1)
        && IntStream.range(0, data.size())
            .allMatch(i -> Numbers.wholeOrNegative(data.get(i).cell(column)) == start + i);
  }

  /** As in "a knows b": the columns on both sides share nodes, or this one never changes. */
  private boolean holdsTypes(int column, int before, int after) {
    if (!sheet.holdsNames(column) || sheet.shareNames(before, column)) {
      return false;
    }
    if (RowReader.mostly(data, column, cell -> cell.startsWith("[:"))) {
      return true;
    }
    if (sheet.holdsNames(before) != sheet.holdsNames(after)
        || RowReader.distinct(data, after) < 2) {
      return false;
    }
    return RowReader.distinct(data, column) == 1 || sheet.shareNames(before, after);
  }

  /** Whether each value of one column always has the same value in the other, and some recur. */
  private boolean goTogether(int one, int other) {
    long pairs =
        data.stream().map(row -> List.of(row.cell(one), row.cell(other))).distinct().count();
    return pairs < data.size()
        && pairs == RowReader.distinct(data, one)
        && pairs == RowReader.distinct(data, other);
  }

  private ToolException ask(String sign, int first, int second) {
    return lines.error(
        sheet.topLine(),
        "cannot tell which columns are the ends of an edge: %s. Name them, as in %s.",
        sign,
        sheet.columnsFlag(List.of(first - 1, second - 1)));
  }
}
