package org.dynmatch.tools.input.detection;

import java.util.List;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/**
 * The two columns of an edge list that hold the ends. They are the same column where Cytoscape has
 * joined them.
 */
public record EndColumns(int first, int second) {
  /** Takes the columns that the user or the header names, or else the first two if they fit. */
  public static EndColumns choose(Sheet sheet, ReadOptions options, Lines lines) {
    if (!options.columns.isEmpty()) {
      if (options.columns.stream().allMatch(name -> sheet.header().position(name) >= 0)) {
        new Doubts(sheet, lines).checkShortHeader();
      }
      List<Integer> named = sheet.findAll(options.columns, lines);
      return new EndColumns(named.get(0), named.get(1));
    }
    Doubts doubts = new Doubts(sheet, lines);
    doubts.checkShortHeader();
    EndColumns named = named(sheet, lines);
    if (named != null) {
      return named;
    }
    int first = RowReader.margin(sheet.data());
    boolean index = sheet.header().size() > first + 2 && sheet.header().cell(first).isEmpty();
    first += index ? 1 : 0;
    doubts.checkFirstTwo(first);
    return new EndColumns(first, first + 1);
  }

  public boolean areJoined() {
    return first == second;
  }

  public boolean include(int column) {
    return column == first || column == second;
  }

  private static @Nullable EndColumns named(Sheet sheet, Lines lines) {
    List<String> header = sheet.header().cells();
    // Split at spaces, a title can pass for a header with more names than there are columns.
    if (header.size() > sheet.width() + 2 && !sheet.listsNodes()) {
      return null;
    }
    int[] ends = ColumnNames.fromAndTo(header);
    int[] nodes = ColumnNames.knownNodes(header);
    if (ends.length == 2 && nodes.length == 2 && !sheet.listsNodes()) {
      if (ColumnNames.mayBeTime(header.get(ends[0]))) {
        return of(nodes, sheet);
      }
      if (ColumnNames.plainlyDiffer(header.get(nodes[0]), header.get(nodes[1]))) {
        throw unclear(sheet, lines);
      }
    }
    if (ends.length == 2) {
      return of(ends, sheet);
    }
    int joined = ColumnNames.joinedEnds(header);
    if (nodes.length == 2 && (joined < 0 || !header.contains("name"))) {
      // As in "person,buddy,project": the rows tell more than a word that happens to be known.
      boolean skipsPartner = nodes[0] == 0 && nodes[1] > 1 && sheet.shareNames(0, 1);
      return skipsPartner ? null : of(nodes, sheet);
    }
    if (joined >= 0) {
      return new EndColumns(joined, joined);
    }
    int margin = RowReader.margin(sheet.data());
    String first = sheet.header().cell(margin);
    boolean oneNode = ColumnNames.describeOneNode(first, sheet.header().cell(margin + 1));
    if (oneNode && header.size() == margin + 2) {
      throw lines.error(
          sheet.topLine(),
          "%s describe one node, so this is no list of edges. If it is, pass --columns 1,2.",
          Literal.of(header));
    }
    if (oneNode
        || (sheet.width() > margin + 2 && !first.isEmpty() && ColumnNames.isRowNumber(first))) {
      int[] identified = ColumnNames.identifiedNodes(header);
      if (identified.length != 2) {
        throw unclear(sheet, lines);
      }
      return of(identified, sheet);
    }
    return null;
  }

  private static @Nullable EndColumns of(int[] columns, Sheet sheet) {
    boolean filled = sheet.data().stream().anyMatch(row -> row.size() > columns[1]);
    return filled || sheet.listsNodes() ? new EndColumns(columns[0], columns[1]) : null;
  }

  private static ToolException unclear(Sheet sheet, Lines lines) {
    return lines.error(
        sheet.topLine(),
        "cannot tell which of %s are the ends of an edge. Name two with --columns.",
        Literal.of(sheet.header().cells()));
  }
}
