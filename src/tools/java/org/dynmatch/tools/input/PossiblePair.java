package org.dynmatch.tools.input;

import java.util.List;
import org.dynmatch.tools.support.Goal;

/**
 * An edge in the user's own words, which shows how a file is read.
 *
 * @param weight empty if there is none
 */
public record PossiblePair(String first, String second, String weight) {
  /** Returns a sentence such as "Ada may have Pottery, at a cost of 1". */
  public String say(Goal goal) {
    String kind =
        !goal.isWeighted()
            ? ", with a weight of "
            : goal.minimizes() ? ", at a cost of " : ", for a score of ";
    return first + " may have " + second + (weight.isEmpty() ? "" : kind + weight);
  }

  /** Puts the name of its side before each end. */
  public PossiblePair between(List<String> sides) {
    return new PossiblePair(sides.get(0) + " " + first, sides.get(1) + " " + second, weight);
  }
}
