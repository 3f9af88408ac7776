package org.dynmatch.tools.input;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Table;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds.
 *
 * @param ids for each node of the sequence, the id that the file gives it
 * @param sides null if some node is at the first end of one edge and the second end of another
 * @param notes what the reader skipped or assumed, for the user to check
 * @param minimums of the nodes that have one
 * @param isFixed whether the sequence is its own final graph, as it changes and deletes no edge
 */
public record GraphFile(
    Sequence sequence,
    List<String> ids,
    @Nullable Sides sides,
    List<String> notes,
    Meaning meaning,
    Lookup lookup,
    Int2IntMap minimums,
    boolean isFixed) {
  /**
   * How the file was understood.
   *
   * @param goal the one that was asked for, or that choices imply
   * @param ranked whether the weights are the ranks of choices
   */
  public record Meaning(Goal goal, PossiblePair firstPair, boolean ranked) {}

  /** Tells the user what was skipped or assumed in this file. */
  public Stream<String> notesOn(Path file) {
    return notes.stream().map(note -> Table.printable(file + ": " + note));
  }

  /** The file's names for the two ends of its edges, and the nodes at the second end. */
  public record Sides(String first, String second, BitSet onSecond) {}
}
