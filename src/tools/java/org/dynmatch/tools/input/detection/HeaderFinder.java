package org.dynmatch.tools.input.detection;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Decimals;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/**
 * Finds the title and header of an edge list among its first rows, of which there is at least one.
 */
public final class HeaderFinder {
  private final List<Row> rows;
  private final @Nullable Row comment;
  private final ReadOptions options;
  private final Lines lines;
  private final int width;

  public HeaderFinder(RowReader all, ReadOptions options, Lines lines) {
    this.rows = all.sample();
    this.comment = all.leadingComment();
    this.options = options;
    this.lines = lines;
    this.width = RowReader.usualWidth(rows);
  }

  /** Fails where a guess could lose an edge. */
  public Sheet find() {
    int start = 0;
    while (start < Math.min(Lines.MAX_TITLE_LINES, rows.size() - 1) && isTitle(rows.get(start))) {
      start++;
    }
    boolean allowed = !Boolean.FALSE.equals(options.header);
    int headerAt = allowed ? findHeader(start) : -1;
    List<Row> data = rows.subList(Math.max(start, headerAt + 1), rows.size());
    if (headerAt < 0) {
      int firstLine = rows.get(start).line();
      Row header =
          allowed && comment != null && isHeaderInComment()
              ? comment
              : new Row(firstLine, List.of(), false);
      return new Sheet(header, data, firstLine, width);
    }
    Row header = rows.get(headerAt);
    return new Sheet(
        hasRowNames(header, data) ? header.withCorner() : header, data, header.line() + 1, width);
  }

  /** R gives its row names no heading. Quotes show them, or the user's numbers pass over them. */
  private boolean hasRowNames(Row header, List<Row> data) {
    boolean quoted = header.quoted() && data.stream().allMatch(Row::quoted);
    boolean passedOver =
        !options.columns.isEmpty()
            && options.columns.stream().allMatch(c -> Numbers.wholeOrNegative(c) > 1);
    return (quoted || passedOver) && header.lacksCorner(data);
  }

  private boolean isHeaderInComment() {
    return comment != null && comment.size() == width && namesColumns(comment);
  }

  /** A lone cell is no edge, but if it is a node of the file, it is an edge that lost an end. */
  private boolean isTitle(Row row) {
    List<String> filled = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    return filled.size() < 2 && filled.stream().noneMatch(Numbers::isNumber) && !recurs(row);
  }

  /** Returns the position of the last row above the data, or -1 if the data starts at once. */
  private int findHeader(int start) {
    if (isDataFrameHeader(start)) {
      return start;
    }
    int found = -1;
    int limit = Math.min(start + Lines.MAX_TITLE_LINES, rows.size());
    for (int i = start; i < limit && !isData(i); i++) {
      if (namesColumns(rows.get(i)) || differsFromData(i)) {
        found = i;
      }
      if (namesColumns(rows.get(i)) && rows.get(i).cells().size() >= width && width > 1) {
        if (i + 1 == rows.size() || !namesColumns(rows.get(i + 1)) || isData(i + 1)) {
          break;
        }
      }
    }
    if (found >= 0) {
      return found;
    }
    if (Boolean.TRUE.equals(options.header)) {
      return start;
    }
    if (isData(start) || rows.size() == start + 1 || width < 2 || isHeaderInComment()) {
      return -1;
    }
    throw lines.error(
        rows.get(start).line(),
        "cannot tell whether %s is a header or an edge. Pass --header or --no-header.",
        Literal.of(rows.get(start).cells()));
  }

  /** Data frames leave the corner above their index empty, and number columns that have no name. */
  private boolean isDataFrameHeader(int i) {
    Row row = rows.get(i);
    List<Row> below = rows.subList(i + 1, rows.size());
    if (below.isEmpty() || row.size() < width) {
      return false;
    }
    if (row.cell(0).isEmpty()) {
      return row.size() > 2
          && RowReader.distinct(below, 0) == below.size()
          && mostly(0, Numbers::isWhole);
    }
    boolean counted =
        IntStream.range(0, row.size()).allMatch(c -> row.cell(c).equals(String.valueOf(c)));
    if (counted) {
      return !mostly(0, Numbers::isNumber) || !mostly(1, Numbers::isNumber);
    }
    return ColumnNames.isUnnamed(row.cell(0))
        && ColumnNames.isUnnamed(row.cell(1))
        && !recurs(row)
        && below.get(0).cell(0).indexOf(row.cell(0).charAt(0)) != 0;
  }

  private boolean namesColumns(Row row) {
    return ColumnNames.isHeader(row.cells())
        || (options.weight != null
            && !Numbers.isWhole(options.weight)
            && row.position(options.weight) >= 0)
        || (!options.columns.isEmpty()
            && options.columns.stream()
                .allMatch(name -> !Numbers.isWhole(name) && row.position(name) >= 0));
  }

  private boolean isData(int i) {
    Row row = rows.get(i);
    if ((Numbers.isNumber(row.cell(0)) && Numbers.isNumber(row.cell(1)))
        || row.cells().stream().anyMatch(Cells::isError)) {
      return true;
    }
    if (namesColumns(row)) {
      return recurs(row) && IntStream.range(0, width).noneMatch(c -> isWordOverNumbers(row, c));
    }
    return !differsFromData(i) && (recurs(row) || resemblesData(row));
  }

  /** Whether the row has words where the data has numbers, or ids with digits. */
  private boolean differsFromData(int i) {
    Row row = rows.get(i);
    if (i == rows.size() - 1) {
      return false;
    }
    if (IntStream.range(0, width).anyMatch(c -> isWordOverNumbers(row, c))) {
      // With a number left in a row of the usual width, it may be an edge with a slip in it.
      return row.cells().size() != width
          ? !(Numbers.isNumber(row.cell(0)) || (width > 2 && recurs(row)))
          : row.cells().stream().noneMatch(Numbers::isNumber) && (width <= 2 || !recurs(row));
    }
    return !recurs(row)
        && IntStream.range(0, 2)
            .allMatch(c -> !Numbers.hasDigit(row.cell(c)) && mostly(c, Numbers::hasDigit));
  }

  private boolean isWordOverNumbers(Row row, int column) {
    String cell = row.cell(column);
    return !Cells.isGap(cell)
        && !Cells.isError(cell)
        && !Decimals.isNumber(cell)
        && mostly(column, other -> Decimals.isNumber(other) || Cells.isInfinite(other));
  }

  /** Whether the row has the usual width, and numbers or digits wherever the data has them. */
  private boolean resemblesData(Row row) {
    return row.cells().size() == width
        && IntStream.range(0, width).noneMatch(c -> isWordOverNumbers(row, c))
        && IntStream.range(0, width)
            .anyMatch(c -> Numbers.hasDigit(row.cell(c)) && mostly(c, Numbers::hasDigit));
  }

  /** Whether one of the row's first two cells is a name that other rows use for a node. */
  private boolean recurs(Row row) {
    List<String> names =
        row.cells().stream().limit(2).filter(c -> !c.isEmpty() && !Numbers.isNumber(c)).toList();
    return rows.stream()
        .filter(other -> !other.cells().equals(row.cells()))
        .anyMatch(other -> names.contains(other.cell(0)) || names.contains(other.cell(1)));
  }

  private boolean mostly(int column, Predicate<String> test) {
    return RowReader.mostly(RowReader.body(rows), column, test);
  }
}
