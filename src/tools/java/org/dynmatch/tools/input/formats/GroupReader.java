package org.dynmatch.tools.input.formats;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dynmatch.model.LoadRules;
import org.dynmatch.tools.input.Lookup;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.detection.ColumnNames;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** Reads rows of member and group. A member is a node of the graph, or another group. */
public final class GroupReader {
  /** For each member, its group. */
  public final Int2IntMap groupOfNode = new Int2IntOpenHashMap();

  public final Int2IntMap groupOfGroup = new Int2IntOpenHashMap();

  private final Lookup nodes;
  private final ReadOptions options;
  private final List<String> groupHeadings = new ArrayList<>();
  private @Nullable NodeIds groups;

  public GroupReader(Lookup nodes, ReadOptions options) {
    this.nodes = nodes;
    this.options = options;
  }

  /** Returns null if no file was read. */
  public @Nullable NodeIds groups() {
    return groups;
  }

  /**
   * Returns the notes on this file. Its members are groups if they have the heading that an earlier
   * file gave its groups.
   */
  public List<String> read(Lines lines) throws IOException {
    NodeIds ids = groups == null ? new NodeIds(lines, options) : groups;
    groups = ids;
    ids.reportTo(lines);
    RowReader rows = RowReader.of(lines);
    if (rows.sample().isEmpty()) {
      throw noGroups(lines);
    }
    Sheet sheet =
        TwoColumns.sheet(
            rows,
            row ->
                row.cells().stream()
                        .anyMatch(cell -> nodes.has(cell) || ids.find(cell, 0) != NodeIds.ABSENT)
                    || rows.sample().stream()
                        .anyMatch(
                            other ->
                                other.line() > row.line()
                                    && !other.cells().equals(row.cells())
                                    && other.size() > 1
                                    && other
                                        .cell(other.size() - 1)
                                        .equals(row.cell(row.size() - 1))));
    int margin = RowReader.margin(sheet.data());
    String heading = sheet.header().cell(margin);
    boolean ofGroups =
        !heading.isEmpty()
            && groupHeadings.stream().anyMatch(earlier -> ColumnNames.areAlike(earlier, heading));
    groupHeadings.add(sheet.header().cell(margin + 1));
    sheet.noteUnused(c -> c <= margin + 1, "", lines.notes());

    List<Row> all = new ArrayList<>();
    TwoColumns.forEach(rows, sheet, lines, all::add);
    all.forEach(row -> ids.alone(row.cell(1), row.line()));
    int side = nodes.side(heading);
    Set<String> unknown = new LinkedHashSet<>();
    int known = 0;
    for (Row row : all) {
      int node = ofGroups ? NodeIds.ABSENT : nodes.node(row.cell(0), side, lines, row.line());
      int member = node != NodeIds.ABSENT ? node : ids.find(row.cell(0), 0);
      // With numbers for ids, a member that nobody chose can have the number of a group.
      if (member == NodeIds.ABSENT
          || (node == NodeIds.ABSENT && !ofGroups && Numbers.isNumber(row.cell(0)))) {
        unknown.add(row.cell(0));
      } else {
        join(node != NodeIds.ABSENT ? groupOfNode : groupOfGroup, member, row, ids, lines);
        known++;
      }
    }
    if (all.isEmpty()) {
      throw noGroups(lines);
    }
    if (known == 0) {
      throw lines.fileError(
          "none of its members is in the graph: %s. Members go in the first column, and groups in the second.",
          CapacityReader.someOf(unknown));
    }
    if (!unknown.isEmpty()) {
      lines
          .notes()
          .add("skipped members that are not in the graph: %s", CapacityReader.someOf(unknown));
    }
    checkLevels(ids, lines);
    ids.noteNearNames();
    return lines.notes().all();
  }

  private static ToolException noGroups(Lines lines) {
    return lines.fileError("it has no groups. Each row needs a member and its group.");
  }

  private static void join(Int2IntMap groupOf, int member, Row row, NodeIds ids, Lines lines) {
    int group = ids.find(row.cell(1), 0);
    if (groupOf.getOrDefault(member, group) != group) {
      throw lines.error(
          row.line(),
          "%s is in the group %s already, and can be in only one.",
          Literal.of(row.cell(0)),
          Literal.of(ids.all().get(groupOf.get(member))));
    }
    groupOf.put(member, group);
  }

  private void checkLevels(NodeIds ids, Lines lines) {
    for (int lowest : groupOfGroup.keySet().toIntArray()) {
      int levels = 1;
      for (int group = lowest; groupOfGroup.containsKey(group); group = groupOfGroup.get(group)) {
        if (++levels > LoadRules.MOST_LEVELS) {
          throw lines.fileError(
              "the groups above %s form a circle, or more than %d levels.",
              Literal.of(ids.all().get(lowest)), LoadRules.MOST_LEVELS);
        }
      }
    }
  }
}
