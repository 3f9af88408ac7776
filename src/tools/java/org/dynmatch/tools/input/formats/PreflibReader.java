package org.dynmatch.tools.input.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Lines.Line;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.Literal;

/**
 * Reads PrefLib's orders. A row such as {@code 2: 5,{1,3}} is two voters who rank 5 first, and 1
 * and 3 second.
 */
public final class PreflibReader {
  private static final int MOST_EDGES = 10_000_000;
  private static final Pattern ORDER = Pattern.compile("\\s*\\d+: [\\d{][\\d,{} ]*");
  private static final Pattern RANK =
      Pattern.compile("\\G\\s*(?:\\{([\\d, ]*)\\}|(\\d+))\\s*(?:,|$)");

  private PreflibReader() {}

  public static boolean recognizes(String fileName, List<Line> sample) {
    return fileName.matches("(?i).*\\.[st]o[ci](\\.gz)?")
        || sample.stream()
            .filter(Line::hasContent)
            .findFirst()
            .filter(line -> ORDER.matcher(line.text()).matches())
            .isPresent();
  }

  public static void read(Source source) throws IOException {
    Lines lines = source.lines();
    NodeIds ids = source.ids();
    ids.separateSets();
    ids.nameSides("voter", "choice");
    source
        .notes()
        .add(
            "read orders of PrefLib; the voters are numbered from 1, and the choices keep their numbers");
    long voters = 0;
    long edges = 0;
    for (Line line = lines.nextContent(); line != null; line = lines.nextContent()) {
      int colon = line.text().indexOf(':');
      if (colon < 0) {
        throw lines.error(
            "expected a number of voters, a colon and their choices, as in '1: 2,3,4'.");
      }
      long count = lines.whole(line.text().substring(0, colon).strip(), "a number of voters");
      List<List<String>> ranks = ranks(line.text().substring(colon + 1).strip(), lines);
      edges +=
          Math.min(count, MOST_EDGES + 1) * Math.max(1, ranks.stream().mapToLong(List::size).sum());
      if (edges > MOST_EDGES) {
        throw lines.error("more than %,d choices in all.", MOST_EDGES);
      }
      for (long i = 0; i < count; i++) {
        int voter = ids.first("voter " + ++voters, line.number());
        for (int rank = 0; rank < ranks.size(); rank++) {
          for (String choice : ranks.get(rank)) {
            source.builder().add(voter, ids.second(choice, line.number()), rank + 1);
          }
        }
      }
    }
  }

  private static List<List<String>> ranks(String order, Lines lines) {
    List<List<String>> ranks = new ArrayList<>();
    Matcher rank = RANK.matcher(order);
    int end = 0;
    while (rank.find()) {
      ranks.add(
          Stream.of(StringUtils.split(rank.group(1) != null ? rank.group(1) : rank.group(2), ", "))
              .map(lines::nodeId)
              .toList());
      end = rank.end();
    }
    if (end < order.length()) {
      throw lines.error("%s is no list of numbered choices.", Literal.of(order.substring(end)));
    }
    return ranks;
  }
}
