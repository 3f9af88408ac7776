package org.dynmatch.tools.input.detection;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.dynmatch.tools.input.PossiblePair;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.ToolException;

/** Stops at a file that has several readings, and shows each with the flag that chooses it. */
public final class Question {
  private final List<String> flags = new ArrayList<>();
  private final List<String> meanings = new ArrayList<>();

  @CanIgnoreReturnValue
  public Question or(String flag, String meaning) {
    flags.add(flag);
    meanings.add(meaning);
    return this;
  }

  public ToolException at(Lines lines, int line) {
    int width = flags.stream().mapToInt(String::length).reduce(0, Math::max);
    return lines
        .error(line, "this can be read in several ways. Pass the flag for the one that you mean:")
        .followedBy(
            IntStream.range(0, flags.size())
                .mapToObj(
                    i -> "  " + StringUtils.rightPad(flags.get(i), width) + "   " + meanings.get(i))
                .toList());
  }

  /**
   * Asks whether an id at both ends is one node or two, if there is such an id and no flag says.
   */
  public static void askAboutSets(Source source, int line) {
    String shared = source.options().settlesSets() ? null : source.ids().sharedId();
    if (shared == null) {
      return;
    }
    List<String> sides = source.ids().sideNames();
    PossiblePair first = source.builder().firstPair(false);
    PossiblePair unlike = source.builder().firstPair(true);
    String names = sides.get(0) + " " + shared + " and " + sides.get(1) + " " + shared;
    throw new Question()
        .or(
            "--bipartite",
            (first == null ? "" : first.between(sides).say(source.goal()) + "; ")
                + names
                + " are two")
        .or(
            "--no-bipartite",
            (unlike == null ? "" : unlike.say(source.goal()) + "; ") + names + " are the same")
        .at(source.lines(), line);
  }
}
