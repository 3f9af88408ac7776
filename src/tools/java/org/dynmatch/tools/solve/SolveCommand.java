package org.dynmatch.tools.solve;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.tools.input.GraphFile;
import org.dynmatch.tools.input.GraphFiles;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.CsvFile;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Subcommand;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code solve} command. */
@Command(
    name = "solve",
    description = "Finds the best pairs in a file, without Neo4j.",
    footer = {
      "%nExamples:",
      "  dynmatch solve costs.csv --minimize --out pairs.csv",
      "  dynmatch solve form.xlsx --format choices --capacities places.csv"
    })
public final class SolveCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = GraphFiles.DESCRIPTION)
  Path file;

  @Option(names = "--minimize", description = "The most pairs, at the least total weight.")
  boolean minimize;

  @Option(names = "--maximize", description = "The most pairs, with the most total weight.")
  boolean maximize;

  @Option(
      names = "--algorithm",
      paramLabel = "A",
      description =
          "Written " + AlgorithmSpec.SYNTAX + ", as in exact:objective=maxWeight. Default: exact.")
  String algorithm = "exact";

  @Option(
      names = "--out",
      paramLabel = "FILE.csv",
      description = "Write the pairs here. Default: standard output.")
  @Nullable Path pairsFile;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides among equally good answers. Default: 1.")
  long seed = 1;

  @Mixin RuleFiles rules;

  @Mixin ReadOptions reading;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException {
    rules.check();
    String typed = withObjective();
    reading.strict = true;
    reading.objectiveIsOpen = !AlgorithmSpec.keys(typed).containsKey("objective");
    if (reading.objectiveIsOpen && reading.weight != null) {
      throw new ToolException("--weight needs --minimize or --maximize.");
    }
    // Choices bring their objective, and keys such as loadCost need one.
    Goal goal =
        reading.objectiveIsOpen
            ? Goal.of(AlgorithmSpec.keys(typed))
            : AlgorithmSpec.parse(typed).goal();
    reading.check(true, goal.isWeighted());
    CsvFile csv =
        pairsFile == null
            ? null
            : new CsvFile(
                pairsFile,
                reading.filesWith(Stream.concat(Stream.of(file), rules.all().stream()).toList()));

    Consumer<String> notes = note -> err.println(Table.printable(note));
    GraphFile read = GraphFiles.read(file, reading, goal);
    GraphFile.Meaning meaning = read.meaning();
    notes.accept(
        file + ": read so that " + meaning.firstPair().say(meaning.goal()) + ", and so on");
    read.notesOn(file).forEach(err::println);
    AlgorithmSpec spec =
        AlgorithmSpec.parse(
            meaning.goal().equals(goal)
                ? typed
                : typed + ":objective=" + meaning.goal().objective().text());
    Algorithm chosen = spec.algorithm(seed);
    Assignment assignment = new Assignment(read, rules, reading, notes);
    if (read.sequence().hasCapacities()) {
      spec.checkTakesCapacities();
    }
    boolean exact = chosen.name().equals("exact");
    if (!exact && !(assignment.groups.isEmpty() && read.minimums().isEmpty())) {
      throw new ToolException("Only the algorithm exact takes minimums and groups.");
    }

    Outcome outcome = new Outcome(read, assignment, assignment.solve(chosen));
    if (csv == null) {
      out.append(CsvFile.text(outcome.header(), outcome.rows()));
      if (out.checkError()) {
        throw new ToolException("The pairs could not be written to standard output.");
      }
      outcome.summary(exact).forEach(err::println);
    } else {
      csv.write(outcome.header(), outcome.rows());
      outcome.summary(exact).forEach(out::println);
      out.println("Wrote the pairs to " + Table.printable(csv.toString()) + ".");
    }
  }

  private String withObjective() {
    if (!minimize && !maximize) {
      return algorithm;
    }
    if ((minimize && maximize) || AlgorithmSpec.keys(algorithm).containsKey("objective")) {
      throw new ToolException("Give one objective: --minimize, --maximize, or one in --algorithm.");
    }
    return algorithm
        + ":objective="
        + (minimize ? Objective.MAX_PAIRS_MIN_WEIGHT : Objective.MAX_PAIRS_MAX_WEIGHT).text();
  }
}
