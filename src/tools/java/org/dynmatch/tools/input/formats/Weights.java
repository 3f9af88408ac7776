package org.dynmatch.tools.input.formats;

import java.io.IOException;
import java.util.List;
import org.dynmatch.solver.engine.objective.Rounding;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Decimals;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Lines.Line;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Literal;

/** Turns a file's cells into weights, by the rules of the plugin. */
public final class Weights {
  /** How many lines a reader shows to {@link #learn} before it reads any. */
  static final int SAMPLE_LINES = 5_000;

  private final Lines lines;
  private final Goal goal;
  private final Decimals decimals;
  private final boolean objectiveIsOpen;

  /** The file's separators tell which decimal mark to expect, so it must be unread. */
  public Weights(Lines lines, ReadOptions options, Goal goal) throws IOException {
    this.lines = lines;
    this.goal = goal;
    this.objectiveIsOpen = options.objectiveIsOpen;
    this.decimals = Decimals.of(lines, options);
  }

  /** Whether the objective has a use for weights. */
  public boolean wanted() {
    return goal.isWeighted();
  }

  /** Whether the edges must bring their own. */
  public boolean required() {
    return wanted() && goal.defaultWeight() == null;
  }

  /** Looks ahead at a cell, for what it shows of the file's decimal mark. */
  void learn(String cell) {
    decimals.learn(cell);
  }

  /** Looks ahead at one token of each of the coming lines. */
  void learnToken(int position) throws IOException {
    for (Line line : lines.peek(wanted() ? SAMPLE_LINES : 0)) {
      List<String> tokens = line.tokens();
      if (line.hasContent() && position < tokens.size()) {
        learn(tokens.get(position));
      }
    }
  }

  /** Returns the weight in a cell, which may be empty. If none is wanted, it is 1. */
  public double read(String cell, int line) {
    if (!wanted()) {
      return 1;
    }
    double weight = decimals.read(cell, line);
    if (Math.abs(weight) <= Rounding.MAX_WEIGHT) {
      return weight;
    }
    if (!Double.isNaN(weight)) {
      throw lines.error(line, "the weight %s is beyond 10^15.", Literal.of(cell));
    }
    if (!Cells.isMissing(cell)) {
      throw lines.error(line, "the weight %s is not a number.", Literal.of(cell));
    }
    if (goal.defaultWeight() == null) {
      throw lines.error(
          line,
          "the weight is missing. Give one, remove the edge, or add :defaultWeight=N to the"
              + " algorithm.");
    }
    lines.notes().count("gave defaultWeight to edges without one", line);
    return goal.defaultWeight();
  }

  /** Fails if weights are required of a file that has none, for this reason. */
  void expectNone(int line, String reason) {
    if (required()) {
      throw lines.error(
          line, "%s. Leave out the objective, or add :defaultWeight=N to the algorithm.", reason);
    }
  }

  /**
   * Says, if they are not wanted, that the file has weights. Fails if nobody has said what they
   * mean.
   */
  void noteIfUnused(String where) {
    if (objectiveIsOpen) {
      throw lines.fileError(
          "it has weights in %s. Pass --minimize if less is better, or --maximize if more is. To ignore them, pass --algorithm exact:objective=maxPairs.",
          where);
    }
    if (!wanted()) {
      lines
          .notes()
          .add(
              "the weights in %s are not used; for that, choose the algorithm"
                  + " exact:objective=maxPairsMinWeight if they are costs, or"
                  + " exact:objective=maxWeight if they are gains",
              where);
    }
  }
}
