package org.dynmatch.tools.input.formats;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.detection.ColumnNames;
import org.dynmatch.tools.input.detection.EndColumns;
import org.dynmatch.tools.input.detection.HeaderFinder;
import org.dynmatch.tools.input.detection.Question;
import org.dynmatch.tools.input.detection.WeightColumn;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Delimiter;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/** Reads one edge from each row: SNAP, KONECT, CSV and TSV, with numbers or names as ids. */
public final class EdgeListReader {
  private static final int KONECT_WEIGHTS = 2;
  private static final Pattern JOINED = Pattern.compile("(.+) \\([^()]*\\) (.+)");

  private final Source source;
  private final Lines lines;
  private final RowReader rows;
  private final Sheet sheet;
  private final EndColumns ends;
  private final int weightColumn;
  private final boolean firstIsNumeric;
  private final boolean secondIsNumeric;
  private final int mostCells;

  private EdgeListReader(Source source, RowReader rows, KonectReader.@Nullable Header konect) {
    this.source = source;
    this.lines = source.lines();
    this.rows = rows;
    ReadOptions options = source.options();
    this.sheet = new HeaderFinder(rows, options, lines).find();
    this.ends =
        konect != null && options.columns.isEmpty()
            ? new EndColumns(0, 1)
            : EndColumns.choose(sheet, options, lines);
    this.firstIsNumeric = !options.names && sheet.isNumeric(ends.first());
    this.secondIsNumeric = !options.names && sheet.isNumeric(ends.second());
    if (!source.weights().wanted() || sheet.data().isEmpty()) {
      this.weightColumn = WeightColumn.NONE;
    } else if (konect != null && options.weight == null) {
      this.weightColumn = KONECT_WEIGHTS;
    } else {
      this.weightColumn = WeightColumn.choose(sheet, ends, source);
    }
    this.mostCells = konect == null ? mostCells() : Integer.MAX_VALUE;
  }

  public static void read(Source source, RowReader rows, KonectReader.@Nullable Header konect)
      throws IOException {
    if (!rows.sample().isEmpty()) {
      new EdgeListReader(source, rows, konect).read(konect);
    }
  }

  private void read(KonectReader.@Nullable Header konect) throws IOException {
    String firstName = sheet.header().cell(ends.first());
    String secondName = sheet.header().cell(ends.second());
    boolean named = !firstName.isEmpty() && !secondName.isEmpty() && !firstName.equals(secondName);
    source.chooseSets(
        konect != null ? konect.bipartite() : ColumnNames.plainlyDiffer(firstName, secondName));
    if (named) {
      source.ids().nameSides(firstName, secondName);
    }
    if (weightColumn != WeightColumn.NONE) {
      sheet.data().forEach(row -> source.weights().learn(row.cell(weightColumn)));
    }
    long count = 0;
    for (Row row = rows.nextOf(sheet); row != null; row = rows.nextOf(sheet)) {
      add(row);
      count++;
    }
    if (!firstIsNumeric) {
      rows.checkComments();
    }
    if (konect == null) {
      // Without strictness, only numbers that meet themselves put one set in doubt.
      if (source.options().strict
          ? !ends.areJoined() && !ColumnNames.settleOneSet(firstName, secondName)
          : named
              && firstIsNumeric
              && source.builder().hasSelfLoops()
              && !ColumnNames.plainlyAgree(firstName, secondName)) {
        Question.askAboutSets(source, sheet.topLine());
      }
      noteColumns();
      noteUnusedColumns();
      noteCounts(count);
      if (named) {
        noteSets(firstName, secondName);
      }
    } else if (konect.weighted()) {
      source.weights().noteIfUnused("column 3");
    }
  }

  /** Beyond this, a cell too many could have shifted an id or the weight. */
  private int mostCells() {
    if (weightColumn != WeightColumn.NONE) {
      return sheet.hasHeader()
          ? Math.max(sheet.header().size(), weightColumn + 1)
          : Math.max(sheet.width(), weightColumn + 1);
    }
    boolean names = !firstIsNumeric || !secondIsNumeric;
    boolean checked = rows.delimiter() == Delimiter.SPACES || sheet.hasHeader();
    return names && checked ? sheet.columnCount() : Integer.MAX_VALUE;
  }

  private void add(Row row) {
    if (row.cell(ends.first()).isEmpty()
        && row.cell(ends.second()).isEmpty()
        && sheet.listsNodes()) {
      source.notes().count("skipped rows that describe a node", row.line());
      return;
    }
    row.checkWidth(mostCells, lines);
    String weight = weightColumn == WeightColumn.NONE ? "" : row.cell(weightColumn);
    if (Cells.isInfinite(weight)) {
      source.notes().count("took " + Literal.of(weight) + " for no edge", row.line());
      if (!ends.areJoined()) {
        source.ids().first(id(row, ends.first(), firstIsNumeric), row.line());
        source.ids().second(id(row, ends.second(), secondIsNumeric), row.line());
      }
    } else if (ends.areJoined()) {
      Matcher joined = splitJoined(row);
      source.add(joined.group(1), joined.group(2), weight, row.line());
    } else {
      String first = id(row, ends.first(), firstIsNumeric);
      source.add(first, id(row, ends.second(), secondIsNumeric), weight, row.line());
    }
  }

  /** Names may have brackets too, so the row's own type marks the place where it has one. */
  private Matcher splitJoined(Row row) {
    int typeColumn =
        Math.max(
            sheet.header().position("shared interaction"), sheet.header().position("interaction"));
    Pattern pattern =
        typeColumn < 0
            ? JOINED
            : Pattern.compile("(.+) \\(" + Pattern.quote(row.cell(typeColumn)) + "\\) (.+)");
    Matcher joined = pattern.matcher(row.cell(ends.first()));
    if (!joined.matches()) {
      throw lines.error(
          row.line(),
          "expected 'source (interaction) target', as in Cytoscape's edge table, not %s. Name the"
              + " ends with --columns.",
          Literal.of(row.cell(ends.first())));
    }
    return joined;
  }

  private String id(Row row, int column, boolean numeric) {
    String id = row.cell(column);
    if (Numbers.isWhole(id)) {
      return id;
    }
    if (id.isEmpty()) {
      throw lines.error(
          row.line(),
          "an edge needs two ids, but column %s is empty in %s.",
          column + 1,
          Literal.of(row.cells()));
    }
    NodeIds.checkEncoding(id, lines, row.line());
    // It may be a slip, a weight in the wrong column, or an id that a spreadsheet rounded.
    if (numeric && !Numbers.isWholeId(id) && !Cells.isError(id)) {
      throw lines.error(
          row.line(),
          "%s is not a whole number, as ids here are%s. If it is a node, pass --names.%s",
          Literal.of(id),
          Numbers.isNumber(id) && id.contains("E") ? ", or a spreadsheet has cut it short" : "",
          Numbers.isNumber(id) && sheet.width() > 2
              ? " If it is a weight, pass --columns, or --format table."
              : "");
    }
    return id;
  }

  private void noteColumns() {
    if (ends.areJoined()) {
      source
          .notes()
          .add("took both ends of each edge from the column %s", sheet.show(ends.first()));
    } else if (sheet.data().stream().anyMatch(row -> row.size() > 2)) {
      source
          .notes()
          .add(
              "edges join the columns %s and %s%s",
              sheet.show(ends.first()),
              sheet.show(ends.second()),
              source.options().columns.isEmpty() ? "; pass --columns for others" : "");
    }
    if (weightColumn != WeightColumn.NONE) {
      source
          .notes()
          .add(
              "weights are from the column %s%s",
              sheet.show(weightColumn),
              source.options().weight == null && sheet.columnCount() > 3
                  ? "; pass --weight for another"
                  : "");
    }
    Stream.concat(
            WeightColumn.named(sheet, ends).stream(),
            source.options().objectiveIsOpen
                ? WeightColumn.ofNumbers(sheet, ends).stream()
                : Stream.empty())
        .findFirst()
        .ifPresent(column -> source.weights().noteIfUnused(sheet.show(column)));
  }

  /** A column such as "conflict" looks like a rule, and is none. */
  private void noteUnusedColumns() {
    List<Integer> noted = source.weights().wanted() ? List.of() : WeightColumn.named(sheet, ends);
    sheet.noteUnused(
        c ->
            ends.include(c)
                || c == weightColumn
                || noted.contains(c)
                || (!source.options().strict && sheet.header().cell(c).isEmpty()),
        "; every row is a possible pair",
        source.notes());
  }

  /** Many programs begin with the numbers of nodes and edges, which look like one more edge. */
  private void noteCounts(long rowCount) {
    if (sheet.hasHeader() || source.options().header != null || rowCount < 3) {
      return;
    }
    Row top = sheet.data().get(0);
    long nodes = Numbers.wholeOrNegative(top.cell(0));
    if (Numbers.wholeOrNegative(top.cell(top.size() - 1)) == rowCount - 1
        && sheet.data().stream().allMatch(row -> Numbers.wholeOrNegative(row.cell(0)) <= nodes)
        && nodes > 1) {
      source
          .notes()
          .add(
              "took line %d for an edge; pass --header if it counts the nodes and edges",
              top.line());
    }
  }

  private void noteSets(String first, String second) {
    ReadOptions options = source.options();
    if (options.bipartite || options.notBipartite || !source.ids().overlap()) {
      return;
    }
    if (source.ids().hasTwoSets()) {
      source
          .notes()
          .add(
              "an id under both %s and %s is two nodes; pass --no-bipartite if it is one",
              Literal.of(first), Literal.of(second));
    } else if (!ColumnNames.plainlyAgree(first, second)) {
      source
          .notes()
          .add(
              "an id under both %s and %s is one node; pass --bipartite if it is two",
              Literal.of(first), Literal.of(second));
    }
  }
}
