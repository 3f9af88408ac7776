package org.dynmatch.tools.input.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dynmatch.tools.input.Lookup;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.support.CsvFile;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/** Reads pairs of nodes, in the form in which the commands write them. */
public final class PairsReader {
  /**
   * One row.
   *
   * @param source {@link NodeIds#ABSENT} if it is not in the graph; so too the target
   * @param place the file, the line and the ids, for a message
   */
  public record Pair(int source, int target, String place) {}

  private PairsReader() {}

  public static List<Pair> read(Lines lines, Lookup nodes) throws IOException {
    RowReader rows = RowReader.of(lines);
    List<Pair> pairs = new ArrayList<>();
    if (rows.sample().isEmpty()) {
      return pairs;
    }
    Sheet sheet =
        TwoColumns.sheet(
            rows, row -> row.cells().stream().anyMatch(cell -> find(cell, nodes) != null));
    int margin = RowReader.margin(sheet.data());
    boolean swapped = nodes.side(sheet.header().cell(margin)) == 1;
    TwoColumns.forEach(
        rows,
        sheet,
        lines,
        row -> {
          String first =
              Objects.requireNonNullElse(
                  find(row.cell(swapped ? 1 : 0), nodes), row.cell(swapped ? 1 : 0));
          String second =
              Objects.requireNonNullElse(
                  find(row.cell(swapped ? 0 : 1), nodes), row.cell(swapped ? 0 : 1));
          int source = nodes.node(first, 0, lines, row.line());
          int target = nodes.node(second, 1, lines, row.line());
          if (source == NodeIds.ABSENT && target == NodeIds.ABSENT) {
            source = nodes.node(second, 0, lines, row.line());
            target = nodes.node(first, 1, lines, row.line());
          }
          pairs.add(
              new Pair(
                  source,
                  target,
                  lines.place(row.line())
                      + ": "
                      + Literal.of(first)
                      + " with "
                      + Literal.of(second)));
        });
    return pairs;
  }

  /** Returns the id of the graph that a cell stands for, or null. */
  private static @Nullable String find(String cell, Lookup nodes) {
    return Stream.of(cell, CsvFile.unescape(cell)).filter(nodes::has).findFirst().orElse(null);
  }
}
