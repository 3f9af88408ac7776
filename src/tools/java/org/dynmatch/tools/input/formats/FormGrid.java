package org.dynmatch.tools.input.formats;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dynmatch.tools.input.detection.ChoiceColumns;
import org.dynmatch.tools.input.text.Grid;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.Source;

/**
 * Makes a plain table of a grid as a form saves it: among other columns, and with ranks such as
 * "2nd choice".
 */
final class FormGrid {
  private static final Pattern ORDINAL = Pattern.compile("(\\d+)(?:st|nd|rd|th)(?: \\p{L}+)?");

  private FormGrid() {}

  /** There must be a row. */
  static List<Row> plain(List<Row> rows, Source source) {
    List<Row> chosen = source.options().choosesTable() ? chosenColumns(rows, source) : rows;
    int top = Grid.of(chosen).top().line();
    return chosen.stream().map(row -> row.line() > top ? withNumbers(row) : row).toList();
  }

  private static List<Row> chosenColumns(List<Row> rows, Source source) {
    ChoiceColumns columns = ChoiceColumns.find(rows, source.options(), source.lines());
    columns.sheet().noteUnused(columns::include, "", source.notes());
    return rows.stream()
        .filter(row -> row.line() >= columns.sheet().topLine())
        .map(
            row ->
                new Row(
                    row.line(),
                    Stream.concat(Stream.of(columns.person()), columns.choices().stream())
                        .map(row::cell)
                        .toList(),
                    false))
        .toList();
  }

  private static Row withNumbers(Row row) {
    if (row.cells().stream()
        .skip(1)
        .allMatch(cell -> cell.isEmpty() || Character.isDigit(cell.charAt(cell.length() - 1)))) {
      return row;
    }
    Stream<String> values =
        row.cells().stream()
            .skip(1)
            .map(
                cell -> {
                  Matcher ordinal = ORDINAL.matcher(cell);
                  return ordinal.matches() ? ordinal.group(1) : cell;
                });
    return new Row(
        row.line(), Stream.concat(Stream.of(row.cell(0)), values).toList(), row.quoted());
  }
}
