package org.dynmatch.tools.input.formats;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynmatch.tools.input.Lookup;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.detection.ColumnNames;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Decimals;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/** Reads a file of ids with capacities and minimums, for the nodes of a graph or for groups. */
public final class CapacityReader {
  private static final int IDS_SHOWN = 5;
  private static final int NONE = -1;

  /**
   * Where the bounds go.
   *
   * @param place where the ids are known from, in words
   * @param minimums null for a command that has no use for them
   */
  public record Target(
      Lookup lookup, String place, Int2IntMap capacities, @Nullable Int2IntMap minimums) {}

  private final Lines lines;
  private final Target target;
  private final Lookup lookup;
  private final Decimals decimals;
  private final RowReader rows;
  private final Set<String> unknown = new LinkedHashSet<>();
  private int known;

  private CapacityReader(Lines lines, ReadOptions options, Target target) throws IOException {
    this.lines = lines;
    this.target = target;
    this.lookup = target.lookup();
    this.decimals = Decimals.of(lines, options);
    this.rows = RowReader.of(lines);
  }

  /** Returns the notes on this file. */
  public static List<String> read(Lines lines, ReadOptions options, Target target)
      throws IOException {
    new CapacityReader(lines, options, target).read();
    return lines.notes().all();
  }

  /** Names the nodes that the files leave at the default, on each side of which they list some. */
  public static void noteUnlisted(Source graph, int defaultCapacity) {
    IntSet listed = graph.builder().firstCapacities().keySet();
    List<String> all = graph.ids().all();
    BitSet second = Objects.requireNonNullElseGet(graph.ids().secondSide(), BitSet::new);
    Set<Boolean> sides = listed.intStream().mapToObj(second::get).collect(Collectors.toSet());
    List<String> unlisted =
        IntStream.range(0, all.size())
            .filter(node -> !listed.contains(node) && sides.contains(second.get(node)))
            .mapToObj(all::get)
            .toList();
    if (!unlisted.isEmpty()) {
      graph.notes().add("ids without a capacity have %,d: %s", defaultCapacity, someOf(unlisted));
    }
  }

  /** Returns a capacity, or fails. The value is NaN if the cell holds no number. */
  static int capacity(double value, String cell, Lines lines, int line) {
    return bound("capacity", value, cell, lines, line);
  }

  private static int bound(String what, double value, String cell, Lines lines, int line) {
    if (!(value >= 0 && value <= Integer.MAX_VALUE && value == Math.rint(value))) {
      throw lines.error(
          line,
          "a %s must be a whole number from 0 to %,d, not %s.",
          what,
          Integer.MAX_VALUE,
          Literal.of(cell));
    }
    return (int) value;
  }

  private void read() throws IOException {
    Sheet sheet = sheet();
    int minimumColumn =
        IntStream.range(0, sheet.header().size())
            .filter(c -> ColumnNames.isMinimum(sheet.header().cell(c)))
            .findFirst()
            .orElse(NONE);
    int capacityColumn = capacityColumn(sheet, minimumColumn);
    int idColumn = idColumn(sheet, List.of(capacityColumn, minimumColumn));
    Int2IntMap minimums = minimumColumn == NONE ? null : target.minimums();
    if (minimumColumn != NONE && minimums == null) {
      lines
          .notes()
          .add(
              "the column %s is not used; only the command solve takes minimums",
              sheet.show(minimumColumn));
    }
    if (sheet.columnCount() > 2 && capacityColumn != NONE) {
      lines
          .notes()
          .add(
              "ids are in the column %s, and capacities in %s",
              sheet.show(idColumn), sheet.show(capacityColumn));
    }
    sheet.noteUnused(
        c -> c == idColumn || c == capacityColumn || c == minimumColumn, "", lines.notes());
    int side = lookup.side(sheet.header().cell(idColumn));
    if (capacityColumn != NONE) {
      sheet.data().forEach(row -> decimals.learn(row.cell(capacityColumn)));
    }
    for (Row row = rows.nextOf(sheet); row != null; row = rows.nextOf(sheet)) {
      row.checkWidth(sheet.hasHeader() ? sheet.header().size() : sheet.width(), lines);
      int node = node(row.cell(idColumn), side, row.line());
      if (capacityColumn != NONE) {
        set("capacity", target.capacities(), node, row, idColumn, capacityColumn);
      }
      if (minimums != null && !Cells.isMissing(row.cell(minimumColumn))) {
        set("minimum", minimums, node, row, idColumn, minimumColumn);
      }
    }
    if (!sheet.isNumeric(idColumn)) {
      rows.checkComments();
    }
    if (known == 0) {
      throw lines.fileError("none of its ids is in %s: %s.", target.place(), someOf(unknown));
    }
    if (!unknown.isEmpty()) {
      lines.notes().add("skipped ids that are not in %s: %s", target.place(), someOf(unknown));
    }
  }

  static String someOf(Collection<String> ids) {
    String shown = ids.stream().limit(IDS_SHOWN).map(Literal::of).collect(Collectors.joining(", "));
    return ids.size() > IDS_SHOWN
        ? String.format(Locale.ROOT, "%s and %,d more", shown, ids.size() - IDS_SHOWN)
        : shown;
  }

  /**
   * The rows above the first that has a node, or a number in the usual place, are title and header.
   */
  private Sheet sheet() {
    List<Row> sample = rows.sample();
    if (sample.isEmpty()) {
      throw lines.fileError("it has no capacities.");
    }
    int width = Math.max(2, RowReader.usualWidth(sample));
    int first = 0;
    while (first < sample.size() && isHeading(sample, first)) {
      first++;
    }
    if (first == sample.size()) {
      throw lines.fileError("it has no capacities. Each row needs an id and a number.");
    }
    List<Row> data = sample.subList(first, sample.size());
    int line = data.get(0).line();
    Row header = first > 0 ? sample.get(first - 1) : new Row(line, List.of(), false);
    if (header.quoted() && header.lacksCorner(data)) {
      header = header.withCorner();
    }
    return new Sheet(
        header.size() < 2 ? new Row(line, List.of(), false) : header, data, line, width);
  }

  private boolean isHeading(List<Row> sample, int i) {
    Row row = sample.get(i);
    if (i > Lines.MAX_TITLE_LINES || lookup.has(row.cell(0)) || Cells.isError(row.cell(0))) {
      return false;
    }
    // A title may hold a year, and then the header follows it.
    boolean headerFollows =
        i + 1 < sample.size()
            && !hasNumber(sample.get(i + 1))
            && !lookup.has(sample.get(i + 1).cell(0));
    return !hasNumber(row) || headerFollows;
  }

  private static boolean hasNumber(Row row) {
    return row.cells().stream().anyMatch(Decimals::isNumber);
  }

  private int capacityColumn(Sheet sheet, int minimumColumn) {
    Row header = sheet.header();
    int margin = RowReader.margin(sheet.data());
    if (sheet.columnCount() == margin + 2
        && minimumColumn == NONE
        && !(ColumnNames.isCapacity(header.cell(margin))
            && !ColumnNames.isCapacity(header.cell(margin + 1)))) {
      return margin + 1;
    }
    int[] found =
        IntStream.range(0, header.size())
            .filter(c -> c != minimumColumn && ColumnNames.isCapacity(header.cell(c)))
            .toArray();
    if (found.length == 0) {
      found =
          IntStream.range(margin + 1, sheet.columnCount())
              .filter(
                  c ->
                      c != minimumColumn
                          && sheet.isNumeric(c)
                          && !ColumnNames.hasIdentifier(header.cell(c)))
              .toArray();
    }
    if (found.length == 0 && minimumColumn != NONE) {
      return NONE;
    }
    if (found.length != 1) {
      throw lines.error(
          sheet.topLine(),
          "cannot tell which column holds the capacities. Head it 'capacity', or keep only ids and"
              + " capacities.");
    }
    return found[0];
  }

  /** The column that has the most of the graph's ids; a data frame's index only if it is alone. */
  private int idColumn(Sheet sheet, List<Integer> bounds) {
    boolean hasIndex = sheet.header().size() > 2 && sheet.header().cell(0).isEmpty();
    int best = -1;
    long most = -1;
    for (int column = hasIndex ? 1 : 0; column < sheet.columnCount(); column++) {
      int c = column;
      long found =
          sheet.data().stream().map(row -> row.cell(c)).distinct().filter(lookup::has).count();
      if (!bounds.contains(column)
          && found > most
          && sheet.data().stream().anyMatch(row -> !row.cell(c).isEmpty())) {
        best = column;
        most = found;
      }
    }
    return Math.max(best, 0);
  }

  private int node(String id, int side, int line) {
    if (id.isEmpty()) {
      throw lines.error(line, "the id is missing.");
    }
    int node = lookup.node(id, side, lines, line);
    if (node == NodeIds.ABSENT) {
      unknown.add(id);
    } else {
      known++;
    }
    return node;
  }

  private void set(String what, Int2IntMap bounds, int node, Row row, int idColumn, int column) {
    String cell = row.cell(column);
    if (Cells.isMissing(cell)) {
      throw lines.error(row.line(), "the %s is missing.", what);
    }
    int bound = bound(what, decimals.read(cell, row.line()), cell, lines, row.line());
    if (bounds.getOrDefault(node, bound) != bound) {
      throw lines.error(
          row.line(),
          "%s already has the %s %d.",
          Literal.of(row.cell(idColumn)),
          what,
          bounds.get(node));
    }
    if (node != NodeIds.ABSENT) {
      bounds.put(node, bound);
    }
  }
}
