package org.dynmatch.tools.input.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dynmatch.tools.input.detection.ColumnNames;
import org.dynmatch.tools.input.text.Lines.Line;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/** A file as rows of cells. The first rows are at hand, to tell what the file is. */
public final class RowReader {
  private static final int SAMPLE_ROWS = 5_000;
  private static final int MAX_LINES_IN_A_ROW = 100;

  /** A comment sign with a word or number right behind it could as well begin an id. */
  private static final Pattern ID_OR_COMMENT = Pattern.compile("\\s*([#%]|//)[\\p{L}\\d].*");

  private final Lines lines;
  private final Delimiter delimiter;
  private final List<Row> sample = new ArrayList<>();
  private @Nullable Line lastLeadingComment;
  private @Nullable Line doubtfulComment;
  private int taken;

  public RowReader(Lines lines, Function<List<String>, Delimiter> detector) throws IOException {
    this.lines = lines;
    this.delimiter =
        detector.apply(
            lines.peek(SAMPLE_ROWS).stream().filter(Line::hasContent).map(Line::text).toList());
    // A square table is known only when all of it is seen.
    int limit = SAMPLE_ROWS;
    for (Row row; sample.size() < limit && (row = read()) != null; ) {
      sample.add(row);
      limit = Math.max(limit, row.size() + Lines.MAX_TITLE_LINES + 2);
    }
  }

  public static RowReader of(Lines lines) throws IOException {
    return new RowReader(
        lines,
        texts ->
            Delimiter.hasListsBetweenCommas(texts) ? Delimiter.COMMA : Delimiter.of(body(texts)));
  }

  /** The later rows, which a title or header cannot be among unless the file is tiny. */
  public static <T> List<T> body(List<T> rows) {
    return rows.subList(Math.min(rows.size() / 2, Lines.MAX_TITLE_LINES), rows.size());
  }

  public static long distinct(List<Row> rows, int column) {
    return rows.stream().map(row -> row.cell(column)).distinct().count();
  }

  /** Whether more than half of the rows pass a test in this column. */
  public static boolean mostly(List<Row> rows, int column, Predicate<String> test) {
    return 2 * rows.stream().filter(row -> test.test(row.cell(column))).count() > rows.size();
  }

  /** Returns how many cells a row usually has, among these rows of which there is at least one. */
  public static int usualWidth(List<Row> rows) {
    int[] widths = body(rows).stream().mapToInt(Row::size).sorted().toArray();
    return widths[widths.length / 2];
  }

  /** Returns how many columns at the left are empty in all of these rows. */
  public static int margin(List<Row> rows) {
    return rows.stream()
        .mapToInt(row -> (int) row.cells().stream().takeWhile(String::isEmpty).count())
        .min()
        .orElse(0);
  }

  public Delimiter delimiter() {
    return delimiter;
  }

  public List<Row> sample() {
    return sample;
  }

  /** Returns the next row, beginning with those of the sample, or null at the end. */
  public @Nullable Row next() throws IOException {
    return taken < sample.size() ? sample.get(taken++) : read();
  }

  /** Returns the next row from this line on, and notes those above it as titles. */
  public @Nullable Row nextFrom(int line) throws IOException {
    Row row = next();
    for (; row != null && row.line() < line; row = next()) {
      lines.notes().title(row.line());
    }
    return row;
  }

  /** Returns the next row of a sheet's data, less any repeats of its header, or null. */
  public @Nullable Row nextOf(Sheet sheet) throws IOException {
    Row row = nextFrom(sheet.firstLine());
    for (; row != null && row.cells().equals(sheet.header().cells()); row = next()) {
      lines.notes().count("skipped repeats of the header", row.line());
    }
    return row;
  }

  /** Returns the comment right above the first row as cells, which may name the columns. */
  public @Nullable Row leadingComment() {
    if (lastLeadingComment == null) {
      return null;
    }
    List<String> cells = delimiter.split(lastLeadingComment.text().replaceFirst("^[\\s#%/]+", ""));
    return cells == null ? null : new Row(lastLeadingComment.number(), cells, false);
  }

  /** Returns these rows, below the comment above them if its sign is the corner of a table. */
  public List<Row> withCommentAsTop(List<Row> rows) {
    Line comment = lastLeadingComment;
    List<String> cells = comment == null ? null : delimiter.split(comment.text());
    if (comment == null
        || cells == null
        || cells.size() < 3
        || !cells.get(0).equals("#")
        || rows.stream().mapToInt(Row::size).reduce(0, Math::max) != cells.size()
        || !rows.get(0).from(1).cells().stream().allMatch(Cells::isValue)) {
      return rows;
    }
    Row top = new Row(comment.number(), cells, false);
    return Stream.concat(Stream.of(top), rows.stream()).toList();
  }

  /** Fails if a line that was skipped as a comment could be a row that begins with a name. */
  public void checkComments() {
    if (doubtfulComment != null) {
      throw lines.error(
          doubtfulComment.number(),
          "cannot tell whether %s is a comment or a row. Quote the name, or put a space after the"
              + " sign.",
          Literal.of(doubtfulComment.text()));
    }
  }

  private @Nullable Row read() throws IOException {
    for (Line line = lines.next(); line != null; line = lines.next()) {
      if (line.hasContent()) {
        return rowFrom(line);
      }
      if (line.isComment()) {
        skip(line);
      }
    }
    return null;
  }

  private void skip(Line comment) {
    boolean doubtful = couldBeRow(comment);
    if (doubtful && doubtfulComment == null) {
      doubtfulComment = comment;
    }
    if (doubtful || !sample.isEmpty()) {
      lines.notes().comment(comment.number());
    }
    if (sample.isEmpty()) {
      lastLeadingComment = comment;
    }
  }

  private boolean couldBeRow(Line comment) {
    if (!ID_OR_COMMENT.matcher(comment.text()).matches()) {
      return false;
    }
    List<String> cells = delimiter.split(comment.text());
    if (cells == null || cells.size() < 2 || ColumnNames.isHeader(cells)) {
      return false;
    }
    // Words with spaces between them are a sentence, unless numbers follow the first two.
    return delimiter != Delimiter.SPACES || cells.stream().skip(2).allMatch(Numbers::isNumber);
  }

  /** A quoted cell may go on over several lines. */
  private Row rowFrom(Line first) throws IOException {
    StringBuilder text = new StringBuilder(first.text());
    for (int count = 0; count < MAX_LINES_IN_A_ROW; count++) {
      List<String> cells = delimiter.split(text.toString());
      if (cells != null) {
        return new Row(first.number(), cells, first.text().startsWith("\""));
      }
      Line more = lines.next();
      if (more == null) {
        break;
      }
      text.append('\n').append(more.text());
    }
    throw lines.error(first.number(), "a quote is not closed, or text follows it in the cell.");
  }
}
