package org.dynmatch.tools.input.text;

import java.io.IOException;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.Notes;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.SequenceBuilder;
import org.dynmatch.tools.input.formats.Weights;
import org.dynmatch.tools.support.Goal;

/** One file while it is read: where its lines come from, and where what they hold goes. */
public record Source(
    Lines lines,
    ReadOptions options,
    NodeIds ids,
    Weights weights,
    SequenceBuilder builder,
    Goal goal) {
  public static Source of(Lines lines, ReadOptions options, Goal goal) throws IOException {
    NodeIds ids = new NodeIds(lines, options);
    return new Source(
        lines,
        options,
        ids,
        new Weights(lines, options, goal),
        new SequenceBuilder(lines, ids, goal),
        goal);
  }

  /** Returns a source for the same unread edges, whose weights are ranks. */
  public Source forRanks() {
    Goal ranked = options.objectiveIsOpen ? goal.with(Objective.MAX_PAIRS_MIN_WEIGHT) : goal;
    if (ranked.isWeighted() && !ranked.minimizes()) {
      throw lines.fileError(
          "it holds choices, whose ranks are the better the smaller they are. So it cannot be solved for the most weight.");
    }
    SequenceBuilder ranks = new SequenceBuilder(lines, ids, ranked);
    ranks.markRanked();
    return new Source(lines, options, ids, weights, ranks, ranked);
  }

  public Notes notes() {
    return lines.notes();
  }

  /** Gives the two ends separate ids if the flags say so, or the file does and they allow it. */
  public void chooseSets(boolean suggested) {
    if (options.twoSets(suggested)) {
      ids.separateSets();
    }
  }

  /** Adds an edge of a fixed graph, with the weight in a cell that may be empty. */
  public void add(String first, String second, String weight, int line) {
    builder.add(ids.first(first, line), ids.second(second, line), weights.read(weight, line));
  }
}
