package org.dynmatch.tools.input.formats;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.support.Literal;

/** Reads the rows of a file that has two ids on each: a member and its group, or a pair. */
final class TwoColumns {
  private TwoColumns() {}

  /** A first row is the header unless it passes the test for data. There must be a row. */
  static Sheet sheet(RowReader rows, Predicate<Row> isData) {
    List<Row> sample = rows.sample();
    int top = 0;
    while (top < Math.min(Lines.MAX_TITLE_LINES, sample.size() - 1)
        && sample.get(top).filled() < 2
        && !isData.test(sample.get(top))) {
      top++;
    }
    Row first = sample.get(top);
    int start = isData.test(first) ? top : top + 1;
    Row header = start == top ? new Row(first.line(), List.of(), false) : first;
    return new Sheet(
        header,
        sample.subList(start, sample.size()),
        first.line() + start - top,
        RowReader.usualWidth(sample));
  }

  /** Shows each row, less any empty columns at the left. */
  static void forEach(RowReader rows, Sheet sheet, Lines lines, Consumer<Row> action)
      throws IOException {
    int margin = RowReader.margin(sheet.data());
    for (Row row = rows.nextOf(sheet); row != null; row = rows.nextOf(sheet)) {
      row.checkWidth(Math.max(2, sheet.hasHeader() ? sheet.header().size() : sheet.width()), lines);
      if (row.cell(margin).isEmpty() || row.cell(margin + 1).isEmpty()) {
        throw lines.error(row.line(), "a row needs two ids, not %s.", Literal.of(row.cells()));
      }
      action.accept(row.from(margin));
    }
    rows.checkComments();
  }
}
