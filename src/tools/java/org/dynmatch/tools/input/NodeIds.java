package org.dynmatch.tools.input;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Numbers;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/** Gives a file's ids dense numbers. The two ends of its edges may have separate sets of ids. */
public final class NodeIds {
  public static final int ABSENT = -1;

  private static final int MOST_NOTED = 10;
  private static final String OPENING = "([{";
  private static final String CLOSING = ")]}";

  private Lines lines;
  private final boolean lenient;
  private final List<String> ids = new ArrayList<>();
  private final Object2IntOpenHashMap<String> firstSet = new Object2IntOpenHashMap<>();
  private final BitSet atFirstEnd = new BitSet();
  private final BitSet atSecondEnd = new BitSet();
  private Object2IntOpenHashMap<String> secondSet = firstSet;
  private boolean twoSets;
  private List<String> sideNames = List.of("source", "target");

  public NodeIds(Lines lines, ReadOptions options) {
    this.lines = lines;
    this.lenient = options.names;
  }

  /** The ids that follow are from another file. */
  public void reportTo(Lines other) {
    lines = other;
  }

  /** Gives the second end ids of its own. Call it before any id is met. */
  public void separateSets() {
    secondSet = new Object2IntOpenHashMap<>();
    twoSets = true;
  }

  public boolean hasTwoSets() {
    return twoSets;
  }

  public void nameSides(String first, String second) {
    sideNames = List.of(first, second);
  }

  public List<String> sideNames() {
    return sideNames;
  }

  /** Returns the node at an edge's first end, which is new if its id is. */
  public int first(String id, int line) {
    int node = node(firstSet, id, line);
    atFirstEnd.set(node);
    return node;
  }

  public int second(String id, int line) {
    int node = node(secondSet, id, line);
    atSecondEnd.set(node);
    return node;
  }

  /** Returns a node that is named outside any edge, in a file with one set of ids. */
  public int alone(String id, int line) {
    return node(firstSet, id, line);
  }

  /** Returns the node that has this id on side 0 or 1, or {@link #ABSENT}. */
  public int find(String id, int side) {
    return (side == 0 ? firstSet : secondSet).getOrDefault(key(id), ABSENT);
  }

  /** Whether some id is at the first end of one edge and the second end of one. */
  public boolean overlap() {
    return sharedId() != null;
  }

  /** Returns the first such id, or null. */
  public @Nullable String sharedId() {
    return atSecondEnd.stream()
        .filter(node -> twoSets ? find(ids.get(node), 0) != ABSENT : atFirstEnd.get(node))
        .mapToObj(ids::get)
        .findFirst()
        .orElse(null);
  }

  /** Returns the nodes at second ends, or null unless every node is at one kind of end only. */
  public @Nullable BitSet secondSide() {
    boolean split =
        !atFirstEnd.intersects(atSecondEnd)
            && atFirstEnd.cardinality() + atSecondEnd.cardinality() == ids.size();
    return split ? atSecondEnd : null;
  }

  /** The id of each node. */
  public List<String> all() {
    return ids;
  }

  public void noteNearNames() {
    Map<String, String> folded = new HashMap<>();
    int noted = 0;
    for (String id : ids) {
      String other =
          Numbers.isWhole(id)
              ? null
              : folded.put(StringUtils.deleteWhitespace(key(id)).toLowerCase(Locale.ROOT), id);
      if (other != null && !other.equals(id)) {
        lines
            .notes()
            .add(
                "%s: %s and %s are two nodes",
                other.equalsIgnoreCase(id) ? "letter case counts" : "spaces count",
                Literal.of(other),
                Literal.of(id));
        if (++noted == MOST_NOTED) {
          return;
        }
      }
    }
  }

  /** Spellings that nobody can tell apart by eye, or that a data frame gives a number, are one. */
  public static String key(String id) {
    return Numbers.isWhole(id)
        ? id
        : Normalizer.normalize(Numbers.plain(id), Normalizer.Form.NFC).replace('\u00a0', ' ');
  }

  /** Fails if bytes of this id, which is on this line of these, could not be decoded. */
  public static void checkEncoding(String id, Lines lines, int line) {
    if (id.indexOf('\uFFFD') >= 0) {
      throw lines.error(
          line,
          "%s is in another encoding. Name it, as in --encoding windows-1252.",
          Literal.of(id));
    }
  }

  private int node(Object2IntOpenHashMap<String> set, String id, int line) {
    String key = key(id);
    int node = set.getOrDefault(key, ids.size());
    if (node == ids.size()) {
      if (!Numbers.isWhole(id)) {
        check(id, line);
      }
      set.put(key, node);
      ids.add(id.contains("+") ? Numbers.plain(id) : id);
    }
    return node;
  }

  private void check(String id, int line) {
    checkEncoding(id, lines, line);
    if (lenient) {
      return;
    }
    if (Cells.isError(id)) {
      throw lines.error(
          line,
          "%s is a spreadsheet's error, not an id. Mend it, or pass --names if it is a node.",
          Literal.of(id));
    }
    int bracket = OPENING.indexOf(id.charAt(0));
    if (bracket >= 0 && id.indexOf(CLOSING.charAt(bracket)) < 0) {
      throw lines.error(
          line,
          "%s is only part of something in brackets. Export plain ids, or pass --names if it is"
              + " a node.",
          Literal.of(id));
    }
    if (Cells.isMissing(id)) {
      lines.notes().add("took %s at line %d for a name, not a missing id", Literal.of(id), line);
    }
  }
}
