package org.dynmatch.tools.input.formats;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.Notes;
import org.dynmatch.tools.input.PossiblePair;
import org.dynmatch.tools.input.detection.ColumnNames;
import org.dynmatch.tools.input.detection.Question;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Decimals;
import org.dynmatch.tools.input.text.Grid;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/**
 * Reads an edge from each cell of a table, between the names of its row and its column. An empty
 * cell is no edge. A zero is a weight in a table of costs, and no edge in an adjacency matrix.
 */
public final class TableReader {
  private final Source source;
  private final Lines lines;
  private final Grid grid;
  private final boolean zeroIsNoEdge;

  /** Whether the cells say only yes or no. */
  private final boolean marks;

  private TableReader(Source source, Grid grid, boolean matrix) {
    this.source = source;
    this.lines = source.lines();
    this.grid = grid;
    this.marks = !source.weights().wanted() && grid.holdsMarks();
    this.zeroIsNoEdge = matrix || marks;
  }

  public static void read(Source source, RowReader rows, boolean matrix) throws IOException {
    List<Row> all = new ArrayList<>();
    for (Row row = rows.next(); row != null; row = rows.next()) {
      all.add(row);
    }
    if (all.isEmpty()) {
      return;
    }
    all = FormGrid.plain(unwrapped(all, source), source);
    Grid grid = Grid.of(rows.withCommentAsTop(all));
    int top = grid.top().line();
    all.stream().filter(row -> row.line() < top).forEach(row -> source.notes().title(row.line()));
    checkCountingTop(grid, source);
    List<Row> unnamed = unnamedRows(grid, source.options().header, matrix);
    if (unnamed == null) {
      rows.checkComments();
      checkSides(grid, source);
    } else {
      if (unnamed.size() == grid.body().size()) {
        source.notes().title(top);
      }
      source.notes().add("the rows have no names, so they go by their position");
      grid = grid.named(unnamed, matrix);
    }
    source.chooseSets(!(matrix ? grid.hasSameNames() : unnamed == null && grid.isSymmetric()));
    if (matrix && source.options().format == null) {
      checkZeros(grid, source);
    }
    new TableReader(source, grid, matrix).read();
    boolean sameWords =
        grid.isSymmetric() && !grid.columnNames().stream().allMatch(Numbers::isNumber);
    if (source.options().strict && !matrix && unnamed == null && !sameWords) {
      Question.askAboutSets(source, top);
    }
  }

  /** OR-Library gives the size of a square on a line of its own, and then wraps its rows. */
  private static List<Row> unwrapped(List<Row> all, Source source) {
    long size = all.get(0).size() == 1 ? Numbers.wholeOrNegative(all.get(0).cell(0)) : -1;
    List<Row> rest = all.subList(1, all.size());
    if (size < 2
        || rest.isEmpty()
        || !rest.stream().allMatch(Grid::isNumbers)
        || rest.size() == size
        || rest.get(0).size() == size) {
      return all;
    }
    List<String> cells = rest.stream().flatMap(row -> row.cells().stream()).toList();
    if (size > cells.size() || cells.size() != size * size) {
      throw source
          .lines()
          .error(
              all.get(0).line(),
              "if %,d is the size of a square, %,d numbers do not fill it. If it is a title, remove it.",
              size,
              cells.size());
    }
    int[] lineOfCell =
        rest.stream()
            .flatMapToInt(row -> IntStream.range(0, row.size()).map(c -> row.line()))
            .toArray();
    source.notes().add("took line %d for the size of a square whose rows wrap", all.get(0).line());
    int n = (int) size;
    return IntStream.range(0, n)
        .mapToObj(r -> new Row(lineOfCell[r * n], cells.subList(r * n, r * n + n), false))
        .toList();
  }

  /** Data frames number their columns from 0, which looks like a row of weights. */
  private static void checkCountingTop(Grid grid, Source source) {
    boolean square = grid.body().size() + 1 == grid.top().size();
    if (source.options().header == null
        && grid.countsColumns()
        && !grid.body().isEmpty()
        && (source.options().strict || !square)) {
      throw new Question()
          .or(
              "--header",
              new PossiblePair("row 1", "column 0", grid.body().get(0).cell(0)).say(source.goal()))
          .or("--no-header", new PossiblePair("row 1", "column 1", "0").say(source.goal()))
          .at(source.lines(), grid.top().line());
    }
  }

  /**
   * A 0 between two nodes may be no edge, or no distance. It is likely the latter if their rows are
   * the same.
   */
  private static void checkZeros(Grid grid, Source source) {
    Goal goal = source.goal();
    boolean strict = source.options().strict;
    if (!(goal.minimizes() || (strict && goal.objective() == Objective.MAX_PAIRS_MAX_WEIGHT))) {
      return;
    }
    Map<List<String>, Long> twins =
        grid.body().stream()
            .collect(Collectors.groupingBy(row -> row.from(1).cells(), Collectors.counting()));
    for (Row row : grid.body()) {
      boolean doubtful = strict || twins.getOrDefault(row.from(1).cells(), 0L) > 1;
      for (int c = 1; doubtful && c < row.size(); c++) {
        String other = grid.top().cell(c);
        if (Decimals.is(row.cell(c), 0) && !NodeIds.key(other).equals(NodeIds.key(row.cell(0)))) {
          throw new Question()
              .or(
                  "--format table --no-bipartite",
                  new PossiblePair(row.cell(0), other, "0").say(goal))
              .or("--format matrix", row.cell(0) + " may not have " + other)
              .at(source.lines(), row.line());
        }
      }
    }
  }

  /** Returns the rows of values, if no column at their left names them. */
  private static @Nullable List<Row> unnamedRows(
      Grid grid, @Nullable Boolean header, boolean matrix) {
    if (header == null ? grid.topHoldsValues() : !header) {
      return Stream.concat(Stream.of(grid.top()), grid.body().stream()).toList();
    }
    boolean square = header == null && matrix && grid.isBareSquare();
    return square || grid.countsColumns() || grid.lacksRowNames() ? grid.body() : null;
  }

  /** One slip in a name would turn a table of one set of nodes into two sets. */
  private static void checkSides(Grid grid, Source source) {
    Optional<String> odd = grid.oddName();
    if (odd.isPresent() && !source.options().bipartite && !source.options().notBipartite) {
      throw source
          .lines()
          .error(
              grid.top().line(),
              "rows and columns share most names, but %s is on one side only. Mend it, or pass"
                  + " --bipartite if the sides are different nodes, or --no-bipartite if not.",
              Literal.of(odd.get()));
    }
  }

  private void read() {
    checkNames();
    NodeIds ids = source.ids();
    nameSides();
    grid.values().forEach(source.weights()::learn);
    int[] rowNodes =
        grid.body().stream().mapToInt(row -> ids.first(row.cell(0), row.line())).toArray();
    List<String> names = grid.columnNames();
    int[] columnNodes = new int[names.size()];
    Arrays.setAll(
        columnNodes,
        c -> names.get(c).isEmpty() ? NodeIds.ABSENT : ids.second(names.get(c), grid.top().line()));
    noteReading();
    boolean mirrored = !ids.hasTwoSets() && grid.isSymmetric();
    LongOpenHashSet added = new LongOpenHashSet();
    for (int r = 0; r < rowNodes.length; r++) {
      Row row = grid.body().get(r);
      if (row.size() == 1 && ids.hasTwoSets()) {
        source.notes().count("took rows with only a name for nodes without edges", row.line());
      }
      for (int c = 0; c < row.size() - 1; c++) {
        String cell = row.cell(c + 1);
        int u = rowNodes[r];
        int v = columnNodes[c];
        if (v == NodeIds.ABSENT && !cell.isEmpty()) {
          throw lines.error(grid.top().line(), "column %d has no name.", c + 2);
        }
        boolean blankDiagonal = u == v && Decimals.is(cell, 0);
        if (!blankDiagonal
            && isEdge(cell, row.line())
            && (!mirrored || added.add(Edges.undirected(u, v)))) {
          source.builder().add(u, v, source.weights().read(cell, row.line()));
        }
      }
    }
  }

  /** The corner names the rows, or as {@code worker\job} both sides. */
  private void nameSides() {
    String corner = grid.top().cell(0);
    String rows = StringUtils.substringBefore(corner, '\\').strip();
    String columns = StringUtils.substringAfter(corner, '\\').strip();
    source
        .ids()
        .nameSides(
            rows.chars().anyMatch(Character::isLetter) ? rows : "row",
            columns.isEmpty() ? "column" : columns);
  }

  private boolean isEdge(String cell, int line) {
    if (cell.isEmpty()) {
      return false;
    }
    if (Cells.isGap(cell)) {
      source.notes().count("took " + Literal.of(cell) + " for no edge", line);
      return false;
    }
    if (Decimals.is(cell, 0)) {
      source.notes().count(zeroNote(), line);
      return !zeroIsNoEdge;
    }
    if (Decimals.isNumber(cell)) {
      return true;
    }
    // Among costs, an x more likely forbids a pair than allows it.
    if (!marks || !(Cells.isYes(cell) || Cells.isNo(cell))) {
      throw lines.error(
          line,
          "%s is not a number. Leave the cell empty where there is no edge.",
          Literal.of(cell));
    }
    source
        .notes()
        .count(
            "took " + Literal.of(cell) + (Cells.isYes(cell) ? " for an edge" : " for no edge"),
            line);
    return Cells.isYes(cell);
  }

  private String zeroNote() {
    if (!zeroIsNoEdge) {
      return "took 0 for an edge, as only an empty cell is none (with --format matrix, so is 0)";
    }
    return marks ? "took 0 for no edge" : "took 0 for no edge (with --format table it is one)";
  }

  private void checkNames() {
    Set<String> columns = new HashSet<>();
    for (String name : grid.columnNames()) {
      if (!name.isEmpty()) {
        checkName(name, "column", columns, grid.top().line());
      }
    }
    Set<String> rows = new HashSet<>();
    for (Row row : grid.body()) {
      if (row.cell(0).isEmpty()) {
        throw lines.error(row.line(), "a row has no name.");
      }
      checkName(row.cell(0), "row", rows, row.line());
      row.checkWidth(grid.top().size(), lines);
    }
  }

  private void checkName(String name, String side, Set<String> seen, int line) {
    NodeIds.checkEncoding(name, lines, line);
    if (side.equals("column")
        && seen.contains(NodeIds.key(name))
        && (Cells.isMissing(name) || grid.columnNames().stream().distinct().count() == 1)) {
      throw lines.error(
          line,
          "the column %s is there twice. If this is a row of units, remove it.",
          Literal.of(name));
    }
    if (!seen.add(NodeIds.key(name))) {
      throw lines.error(
          line,
          "the %s %s is there twice. For a node that takes several partners, use --capacities.",
          side,
          Literal.of(name));
    }
    if (ColumnNames.isMargin(name) && !source.options().names) {
      throw lines.error(
          line,
          "%s does not look like a node. Remove that %s, or pass --names if it is one. Capacities go"
              + " in a file of their own, for --capacities.",
          Literal.of(name),
          side);
    }
  }

  private void noteReading() {
    NodeIds ids = source.ids();
    Notes notes = source.notes();
    int rows = grid.body().size();
    if (!ids.hasTwoSets()) {
      notes.add(
          "read a table whose rows and columns are the same nodes%s",
          source.options().notBipartite ? "" : "; pass --bipartite if they are different ones");
    } else {
      notes.add(
          "read a table of %,d rows against %,d columns%s",
          rows,
          grid.columnNames().stream().filter(name -> !name.isEmpty()).count(),
          ids.overlap() && !source.options().bipartite
              ? "; pass --no-bipartite if the same name on both sides is one node"
              : "");
    }
    if (!grid.top().cell(0).isEmpty() && RowReader.mostly(grid.body(), 0, Numbers::isNumber)) {
      notes.add(
          "took the numbers under %s for the names of the rows", Literal.of(grid.top().cell(0)));
    }
    if (!marks) {
      source.weights().noteIfUnused("the cells");
    }
  }
}
