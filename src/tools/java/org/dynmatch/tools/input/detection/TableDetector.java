package org.dynmatch.tools.input.detection;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dynmatch.tools.input.PossiblePair;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.ReadOptions.Format;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Decimals;
import org.dynmatch.tools.input.text.Grid;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.ToolException;

/** Tells a table of costs or an adjacency matrix from an edge list, or asks. */
final class TableDetector {
  /** No edge list has so many columns of numbers and no header. */
  private static final int MANY_COLUMNS = 10;

  private final Grid grid;
  private final Source source;
  private final RowReader rows;

  private TableDetector(Grid grid, Source source, RowReader rows) {
    this.rows = rows;
    this.grid = grid;
    this.source = source;
  }

  static Format detect(Source source, RowReader rows) {
    ReadOptions options = source.options();
    Grid grid = Grid.of(rows.withCommentAsTop(rows.sample()));
    if (grid.body().isEmpty() || namesEnds(rows, grid)) {
      return Format.EDGES;
    }
    TableDetector detector = new TableDetector(grid, source, rows);
    if (detector.isBareMatrix()) {
      return Format.MATRIX;
    }
    return Boolean.FALSE.equals(options.header) ? Format.EDGES : detector.byNames();
  }

  /** Whether the header, which may be a comment, has names such as "source" and "target". */
  static boolean namesEnds(RowReader rows, Grid grid) {
    Row comment = rows.leadingComment();
    return ColumnNames.fromAndTo(grid.top().cells()).length == 2
        || (comment != null && ColumnNames.fromAndTo(comment.cells()).length == 2);
  }

  /** Whether the corner is empty above names, or names both sides. Only a table has that. */
  static boolean hasPlainCorner(Grid grid) {
    String corner = grid.top().cell(0);
    return (corner.isEmpty() && !RowReader.mostly(grid.body(), 0, Numbers::isNumber))
        || corner.contains("\\");
  }

  /**
   * Fails for numbers that look like a table of another kind, or one of which sides are unclear.
   */
  private boolean isBareMatrix() {
    List<Row> bare = grid.bareRows();
    int width = bare.get(0).size();
    boolean headed = !grid.topHoldsValues() && grid.top().size() == width;
    if (width < 3
        || bare.size() < 2
        || grid.top().cell(0).isEmpty()
        || (headed && ColumnNames.isHeader(grid.top().cells()))
        || !bare.stream().allMatch(row -> row.size() == width && Grid.isValues(row))) {
      return false;
    }
    boolean square = bare.size() == width;
    if (square
        && grid.named(bare, true).isSymmetric()
        && IntStream.range(0, width).allMatch(i -> Decimals.is(bare.get(i).cell(i), 0))) {
      return true;
    }
    // Three edges with whole weights look the same as the costs of three against three.
    boolean costs = source.weights().wanted() && RowReader.mostly(bare, 2, Numbers::isWholeId);
    // Who says whether an id is one node or two has taken the first two columns for ids.
    boolean open = source.options().strict && !source.options().settlesSets();
    if (bare.stream().flatMap(row -> row.cells().stream()).allMatch(Cells::isBit)
        || (!headed && (open || width >= MANY_COLUMNS || (square && (width > 3 || costs))))) {
      throw askAboutBare(bare.get(0), square);
    }
    return false;
  }

  private ToolException askAboutBare(Row top, boolean square) {
    Goal goal = source.goal();
    Question question =
        new Question()
            .or("--format table", new PossiblePair("row 1", "column 1", top.cell(0)).say(goal));
    if (square) {
      question.or(
          "--format matrix",
          new PossiblePair("1", "2", top.cell(1)).say(goal)
              + "; rows and columns are the same, and 0 is no pair");
    }
    return question
        .or("--format edges", new PossiblePair(top.cell(0), top.cell(1), top.cell(2)).say(goal))
        .at(source.lines(), top.line());
  }

  private Format byNames() {
    List<String> columns = grid.columnNames();
    String corner = grid.top().cell(0);
    boolean namedRows = !RowReader.mostly(grid.body(), 0, Numbers::isNumber);
    boolean plainCorner = hasPlainCorner(grid);
    if (columns.size() < 2 || !holdsValues(grid, plainCorner)) {
      return Format.EDGES;
    }
    boolean distinctRows = RowReader.distinct(grid.body(), 0) == grid.body().size();
    if (!corner.isEmpty()
        && columns.stream().allMatch(Cells::isValue)
        && columns.stream().anyMatch(Decimals::isNumber)) {
      return plainCorner
              || ColumnNames.isNode(corner)
              || (!Numbers.isNumber(corner) && grid.hasSameNames())
          ? bySides(grid, source)
          : assume(Format.EDGES, namedRows && distinctRows);
    }
    if (plainCorner || grid.hasSameNames()) {
      return bySides(grid, source);
    }
    if (!distinctRows && !ColumnNames.isSeries(columns)) {
      return Format.EDGES;
    }
    return byColumns(namedRows);
  }

  /** Each row has a name of its own and then numbers, which a table and an edge list both may. */
  private Format byColumns(boolean namedRows) {
    List<String> columns = grid.columnNames();
    boolean hasCorner = !grid.top().cell(0).isEmpty();
    boolean many = columns.size() > 2;
    boolean weighted = source.weights().wanted();
    // Read as an edge list, the second column would hold the second ends.
    boolean couldBeIds =
        source.options().names
            || grid.body().stream().allMatch(row -> Numbers.isWholeId(row.cell(1)));
    if (ColumnNames.isSeries(columns) && (!couldBeIds || (namedRows && (weighted || many)))) {
      return assume(Format.TABLE, couldBeIds);
    }
    if (ColumnNames.isHeader(grid.top().cells()) || ColumnNames.isNode(columns.get(0))) {
      return Format.EDGES;
    }
    if (columns.stream().anyMatch(ColumnNames::isWeight)) {
      if (weighted
          && namedRows
          && many
          && columns.stream().filter(ColumnNames::isWeight).allMatch(ColumnNames::isPhrase)) {
        throw Readings.ask(source, rows);
      }
      return assume(Format.EDGES, namedRows && many);
    }
    if ((!couldBeIds && (!hasCorner || many))
        || (namedRows && (grid.holdsMarks() || (weighted && many)))) {
      return assume(Format.TABLE, couldBeIds);
    }
    // A full table would be a poor question to ask without weights.
    if (hasCorner && (!namedRows || (couldBeIds && !weighted))) {
      return assume(Format.EDGES, namedRows);
    }
    throw Readings.ask(source, rows);
  }

  /** Returns the likelier format, and names the flag for the other if that would fit as well. */
  private Format assume(Format format, boolean otherFits) {
    if (otherFits) {
      source
          .notes()
          .add(
              "%s",
              format == Format.TABLE
                  ? "took each cell for an edge; pass --format edges if each row is one"
                  : "took each row for an edge; pass --format table if each cell is one");
    }
    return format;
  }

  /** With the same names on both sides, the table may be of one set of nodes. */
  static Format bySides(Grid grid, Source source) {
    ReadOptions options = source.options();
    if (!grid.hasSameNames() || options.bipartite) {
      return Format.TABLE;
    }
    if (grid.isSymmetric() || options.notBipartite) {
      return grid.hasGaps() ? Format.TABLE : Format.MATRIX;
    }
    throw source
        .lines()
        .error(
            grid.top().line(),
            "rows and columns have the same names, but the table is not symmetric. Pass --bipartite"
                + " if they are different nodes, or --format matrix if they are the same.");
  }

  /**
   * A few slips do not make a table an edge list: the reader names them. Under a corner that is
   * plainly one, nor do numbers that all have a unit.
   */
  static boolean holdsValues(Grid grid, boolean plainCorner) {
    Predicate<String> value =
        cell -> Cells.isValue(cell) || (plainCorner && Character.isDigit(cell.charAt(0)));
    return 2 * grid.values().filter(value).count() > grid.values().count()
        && RowReader.mostly(grid.body(), 1, value);
  }
}
