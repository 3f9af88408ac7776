package org.dynmatch.tools.input;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The words by which a header row, and the columns for the ends of an edge, are known. */
final class ColumnNames {
  private static final String THING =
      "node|vertex|vertices|person|user|item|driver|ride|rider|employee|colleague|friend|worker"
          + "|job|task|student|mentor|mentee|project|customer|product|player|name";
  private static final String AFFIX = "(?:" + THING + ")?(?:id|name)?";
  private static final Pattern END =
      Pattern.compile(
          AFFIX
              + "(?:source|src|from|start|left|head|target|dst|dest|destination|to|end|right|tail)"
              + AFFIX
              + "|[uv]");
  private static final Pattern NODE =
      Pattern.compile("(?:first|second|other)?(?:" + THING + ")s?(?:id|name)?[12ab]?|id[12ab]");
  private static final Pattern ROW_NUMBER =
      Pattern.compile("|id|index|row|rowid|no|nr|edge|edgeid|unnamed0");

  private ColumnNames() {}

  /** Returns the positions of the cells that name an end of an edge, or failing that a node. */
  static int[] ends(List<String> header) {
    int[] ends = matching(header, END);
    int[] nodes = matching(header, NODE);
    // Beside "driver" and "ride", "start" and "end" are times.
    boolean weak = IntStream.of(ends).anyMatch(c -> plain(header.get(c)).equals("start"));
    return ends.length >= 2 && !(weak && nodes.length == 2) ? ends : nodes;
  }

  /** Whether the two names speak of different kinds of node, as "driver" and "ride" do. */
  static boolean differInKind(String first, String second) {
    return NODE.matcher(plain(first)).matches()
        && NODE.matcher(plain(second)).matches()
        && !kind(first).equals(kind(second));
  }

  static boolean isRowNumber(String cell) {
    return ROW_NUMBER.matcher(plain(cell)).matches();
  }

  private static String kind(String cell) {
    return plain(cell).replaceAll("^(first|second|other)|[12ab]$", "");
  }

  private static int[] matching(List<String> header, Pattern pattern) {
    return IntStream.range(0, header.size())
        .filter(c -> pattern.matcher(plain(header.get(c))).matches())
        .toArray();
  }

  private static String plain(String cell) {
    return cell.toLowerCase(Locale.ROOT).replaceAll("\\(.*\\)|[^\\p{L}\\d]", "");
  }
}
