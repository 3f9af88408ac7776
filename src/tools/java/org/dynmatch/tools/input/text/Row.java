package org.dynmatch.tools.input.text;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.support.Literal;

/**
 * The cells of a line, less the empty ones at its end.
 *
 * @param quoted whether the first cell is in quotes
 */
public record Row(int line, List<String> cells, boolean quoted) {
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  public int size() {
    return cells.size();
  }

  public long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** Returns the position of the cell with this text, in any letter case, or -1. */
  public int position(String name) {
    return IntStream.range(0, size())
        .filter(c -> NodeIds.key(cell(c)).equalsIgnoreCase(NodeIds.key(name)))
        .findFirst()
        .orElse(-1);
  }

  /** Fails for a cell too many, which comes of a delimiter in a name, or of a decimal comma. */
  public void checkWidth(int columns, Lines lines) {
    if (size() > columns) {
      throw lines.error(
          line,
          "%s has more cells than there are columns. Quote a name or number that holds the"
              + " delimiter.",
          Literal.of(cells));
    }
  }

  /** Returns this header with an empty cell in front, over the names of the rows. */
  public Row withCorner() {
    return new Row(line, Stream.concat(Stream.of(""), cells.stream()).toList(), quoted);
  }

  /** Returns this row without so many of its first cells. */
  public Row from(int column) {
    return new Row(line, cells.subList(Math.min(column, size()), size()), quoted);
  }

  /** Whether each of these rows has one cell more than this header, as R's row names make it. */
  public boolean lacksCorner(List<Row> rows) {
    return !cell(0).isEmpty()
        && rows.stream().allMatch(row -> row.size() == size() + 1)
        && RowReader.distinct(rows, 0) == rows.size();
  }
}
