package org.dynmatch.tools.solve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynmatch.tools.input.GraphFile;
import org.dynmatch.tools.input.GraphFile.Sides;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.Snapshot;
import org.dynmatch.tools.support.Table;

/** Names the nodes of a file that end without a partner, or with fewer than they could take. */
public final class LeftOut {
  private static final int MOST_NAMED = 100;

  private final GraphFile file;
  private final int[] partners;
  private final int[] capacities;

  /** A node whose edges were all deleted has left the graph, rather than been left out. */
  private final BitSet gone = new BitSet();

  /** Takes the number of partners that each node has at the end. */
  public LeftOut(GraphFile file, int[] partners) {
    this.file = file;
    this.partners = partners;
    Sequence sequence = file.sequence();
    this.capacities = sequence.finalCapacities();
    for (int i = 0; i < sequence.length(); i++) {
      if (sequence.deletes(i)) {
        gone.set(sequence.source(i));
        gone.set(sequence.target(i));
      }
    }
    if (!gone.isEmpty()) {
      Snapshot end = sequence.after(sequence.length());
      for (int e = 0; e < end.edges().length; e++) {
        gone.clear(end.source(e));
        gone.clear(end.target(e));
      }
    }
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    addBySide("Left out", node -> partners[node] == 0 && capacities[node] > 0, this::id, lines);
    if (lines.isEmpty()) {
      lines.add("Nobody in the graph is left out.");
    }
    addBySide(
        "Below their minimum",
        node -> partners[node] < file.minimums().get(node),
        node -> "%s (%d of %d)".formatted(id(node), partners[node], file.minimums().get(node)),
        lines);
    addBySide(
        "With room for more",
        node -> partners[node] > 0 && partners[node] < capacities[node],
        node -> "%s (%d of %d)".formatted(id(node), partners[node], capacities[node]),
        lines);
    return lines;
  }

  private void addBySide(
      String what, IntPredicate test, IntFunction<String> show, List<String> lines) {
    Sides sides = file.sides();
    if (sides == null) {
      add(what, node -> true, test, show, lines);
    } else {
      IntPredicate second = sides.onSecond()::get;
      add(what + " (" + sides.first() + ")", second.negate(), test, show, lines);
      add(what + " (" + sides.second() + ")", second, test, show, lines);
    }
  }

  private void add(
      String what,
      IntPredicate side,
      IntPredicate test,
      IntFunction<String> show,
      List<String> lines) {
    int[] all =
        IntStream.range(0, partners.length)
            .filter(node -> side.test(node) && !gone.get(node))
            .toArray();
    int[] found = IntStream.of(all).filter(test).toArray();
    if (found.length > 0) {
      lines.add(line(what, found, all.length, show));
    }
  }

  /** Names some of so many. */
  static String line(String what, int[] found, int of, IntFunction<String> show) {
    String names =
        IntStream.of(found).limit(MOST_NAMED).mapToObj(show).collect(Collectors.joining(", "));
    String more =
        found.length > MOST_NAMED
            ? " and " + Table.fixed(found.length - MOST_NAMED, 0) + " more"
            : "";
    return Table.printable(
        String.format(Locale.ROOT, "%s, %,d of %,d: %s%s.", what, found.length, of, names, more));
  }

  private String id(int node) {
    String id = file.ids().get(node);
    return id.contains(",") ? Literal.of(id) : id;
  }
}
