package org.dynmatch.tools.input;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.dynmatch.tools.input.detection.ColumnNames;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.support.Literal;

/**
 * Finds the nodes of a graph by the ids in another file.
 *
 * @param number turns the number of a node in {@code ids} into the one to return
 */
public record Lookup(NodeIds ids, IntUnaryOperator number) {
  public static final int EITHER_SIDE = -1;

  public Lookup(NodeIds ids) {
    this(ids, IntUnaryOperator.identity());
  }

  public boolean has(String id) {
    return ids.find(id, 0) != NodeIds.ABSENT || ids.find(id, 1) != NodeIds.ABSENT;
  }

  /** Returns the side that a column's heading names: 0, 1 or {@link #EITHER_SIDE}. */
  public int side(String heading) {
    for (List<String> names :
        List.of(ids.sideNames(), List.of("source", "target"), List.of("row", "column"))) {
      boolean first = ColumnNames.areAlike(heading, names.get(0));
      if (first != ColumnNames.areAlike(heading, names.get(1))) {
        return first ? 0 : 1;
      }
    }
    return EITHER_SIDE;
  }

  /**
   * Returns {@link NodeIds#ABSENT} for an unknown id, and fails for one that could be two nodes.
   */
  public int node(String id, int side, Lines lines, int line) {
    NodeIds.checkEncoding(id, lines, line);
    int first = side == 1 ? NodeIds.ABSENT : ids.find(id, 0);
    int second = side == 0 ? NodeIds.ABSENT : ids.find(id, 1);
    if (first != NodeIds.ABSENT && second != NodeIds.ABSENT && first != second) {
      throw lines.error(
          line,
          "the id %s is on both sides of the graph. Head its column %s or %s.",
          Literal.of(id),
          Literal.of(ids.sideNames().get(0)),
          Literal.of(ids.sideNames().get(1)));
    }
    int node = Math.max(first, second);
    return node == NodeIds.ABSENT ? node : number.applyAsInt(node);
  }
}
