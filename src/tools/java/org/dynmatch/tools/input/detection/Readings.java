package org.dynmatch.tools.input.detection;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dynmatch.tools.input.PossiblePair;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.ReadOptions.Format;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Decimals;
import org.dynmatch.tools.input.text.Grid;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether rows of cells are edges, a table or choices. A strict reader goes on only if one of
 * them is plausible. Otherwise {@link TableDetector} takes the likelier of the first two, unless
 * the rows look like choices.
 */
public final class Readings {
  private final Source source;
  private final Grid grid;
  private final ChoiceColumns choices;

  private Readings(Source source, RowReader rows) {
    this.source = source;
    grid = Grid.of(rows.withCommentAsTop(rows.sample()));
    choices = ChoiceColumns.find(rows.sample(), source.options(), source.lines());
  }

  public static Format choose(Source source, RowReader rows) {
    ReadOptions options = source.options();
    if (rows.sample().size() < 2 || !options.columns.isEmpty() || options.weight != null) {
      return Format.EDGES;
    }
    Readings readings = new Readings(source, rows);
    if (!TableDetector.namesEnds(rows, readings.grid) && !readings.hasPlainCorner()) {
      if (readings.areOnlyChoices()) {
        return Format.CHOICES;
      }
      if (options.strict || (readings.mayBeChoices() && readings.choices.areHeadedByRanks())) {
        Format only = readings.requireOne();
        if (only != null) {
          return only;
        }
      }
    }
    return TableDetector.detect(source, rows);
  }

  /** The question for rows that are a table or edges, whether or not they may be choices too. */
  static ToolException ask(Source source, RowReader rows) {
    return new Readings(source, rows).question(true, true);
  }

  /** Returns null where {@link TableDetector} has no choice that matters. */
  private @Nullable Format requireOne() {
    boolean table = mayBeTable();
    boolean edges = mayBeEdges();
    if (mayHoldTable()
        || Stream.of(table, edges, mayBeChoices()).filter(plausible -> plausible).count() > 1) {
      throw question(table, edges);
    }
    if (table) {
      return TableDetector.bySides(grid, source);
    }
    return mayBeChoices() ? Format.CHOICES : null;
  }

  private boolean hasPlainCorner() {
    return TableDetector.hasPlainCorner(grid) && !choices.holdNames();
  }

  /** An edge has two ends, so three columns of the same names are no edges. */
  private boolean areOnlyChoices() {
    return choices.sheet().hasHeader()
        && (choices.areLists() || (choices.choices().size() > 2 && choices.sharePool()))
        && choices.holdNames()
        && !choices.holdValues()
        && mayBeChoices();
  }

  private boolean mayBeChoices() {
    return choices.arePlausible()
        && (choices.sheet().hasHeader() || choices.sheet().holdsNames(choices.person()));
  }

  private boolean mayBeTable() {
    List<String> columns = grid.columnNames();
    return columns.size() > 1
        && !grid.body().isEmpty()
        && !Objects.equals(source.options().header, false)
        && !grid.topHoldsValues()
        && columns.stream().distinct().count() == columns.size()
        && RowReader.distinct(grid.body(), 0) == grid.body().size()
        && TableDetector.holdsValues(grid, false);
  }

  /** Whether the columns that look alike may be a table, where the whole is another or none. */
  private boolean mayHoldTable() {
    Sheet sheet = choices.sheet();
    return sheet.hasHeader()
        && choices.holdValues()
        && sheet.holdsNames(choices.person())
        && RowReader.distinct(sheet.data(), choices.person()) == sheet.data().size()
        && !(mayBeTable() && choices.choices().size() == grid.columnNames().size());
  }

  /** The second ends would be in the second column, and an id is no fraction. */
  private boolean mayBeEdges() {
    return source.options().names
        || (!grid.hasSameNames()
            && grid.body().stream()
                .map(row -> row.cell(1))
                .allMatch(id -> Numbers.isWholeId(id) || !Cells.isValue(id)));
  }

  private ToolException question(boolean table, boolean edges) {
    Goal goal = source.goal();
    Question question = new Question();
    if (table) {
      grid.body().stream()
          .flatMap(
              row ->
                  IntStream.range(1, row.size())
                      .filter(c -> !Cells.isGap(row.cell(c)))
                      .mapToObj(
                          c -> new PossiblePair(row.cell(0), grid.top().cell(c), row.cell(c))))
          .findFirst()
          .ifPresent(pair -> question.or("--format table", pair.say(goal)));
    }
    Sheet sheet = choices.sheet();
    if (mayHoldTable()) {
      sheet.data().stream()
          .flatMap(
              row ->
                  choices.choices().stream()
                      .filter(c -> !Cells.isGap(row.cell(c)))
                      .map(
                          c ->
                              new PossiblePair(
                                  row.cell(choices.person()), sheet.header().cell(c), row.cell(c))))
          .findFirst()
          .ifPresent(
              pair ->
                  question.or(
                      "--format table "
                          + sheet.columnsFlag(
                              Stream.concat(Stream.of(choices.person()), choices.choices().stream())
                                  .toList()),
                      pair.say(goal)));
    }
    if (mayBeChoices()) {
      Row row =
          sheet.data().stream()
              .filter(one -> choices.of(one).findAny().isPresent())
              .findFirst()
              .orElseThrow();
      List<String> ranked = choices.of(row).toList();
      question.or(
          "--format choices",
          new PossiblePair(row.cell(choices.person()), ranked.get(0), "").say(goal)
              + ", as first choice"
              + (ranked.size() > 1 ? ", or else " + ranked.get(1) : ""));
    }
    List<Row> below =
        sheet.data().stream().filter(row -> !table || row.line() > grid.top().line()).toList();
    if (edges && !below.isEmpty()) {
      Row row = below.get(0);
      int margin = RowReader.margin(below);
      boolean indexed = grid.top().cell(0).isEmpty() && grid.top().size() > 2;
      int first = Math.max(indexed ? margin + 1 : margin, choices.person());
      int[] named = ColumnNames.knownNodes(sheet.header().cells());
      boolean asNamed = named.length != 2 || (named[0] == first && named[1] == first + 1);
      question.or(
          first == margin && asNamed
              ? "--format edges"
              : sheet.columnsFlag(List.of(first, first + 1)),
          edge(row, first).say(goal));
      if (choices.choices().equals(List.of(first + 1, first + 2)) && choices.holdNames()) {
        question.or(
            sheet.columnsFlag(List.of(first + 1, first + 2)), edge(row, first + 1).say(goal));
      }
    }
    return question.at(source.lines(), grid.top().line());
  }

  private static PossiblePair edge(Row row, int first) {
    return new PossiblePair(
        row.cell(first),
        row.cell(first + 1),
        row.from(first + 2).cells().stream().filter(Decimals::isNumber).findFirst().orElse(""));
  }
}
