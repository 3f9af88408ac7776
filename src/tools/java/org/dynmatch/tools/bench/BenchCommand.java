package org.dynmatch.tools.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dynmatch.tools.benchrules.RulesBench;
import org.dynmatch.tools.benchshapes.ShapesBench;
import org.dynmatch.tools.input.GraphFile;
import org.dynmatch.tools.input.GraphFiles;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.input.Shape;
import org.dynmatch.tools.reference.ReferenceOptimum;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.CsvFile;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.Subcommand;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code bench} command. */
@Command(
    name = "bench",
    description = "Measures the matchers on update sequences, without Neo4j.",
    footer = {
      "%nExamples:",
      "  dynmatch bench --algorithms rw:0.25,greedy --csv results.csv graph.seq.gz",
      "  dynmatch bench --algorithms exact:objective=maxWeight,jgrapht weighted.seq",
      "  dynmatch bench --algorithms rw --generate star:100000,star:1000000"
    })
public final class BenchCommand extends Subcommand {

  @Parameters(paramLabel = "FILE", description = GraphFiles.DESCRIPTION)
  List<Path> files = List.of();

  @Option(
      names = "--algorithms",
      split = ",",
      paramLabel = "A,B,...",
      hideParamSyntax = true,
      defaultValue = "exact,blossom,rw,ns,bgs,greedy",
      description = {
        "Each is "
            + AlgorithmSpec.SYNTAX
            + ", a baseline that recomputes (static or jgrapht), or the yardstick bare.",
        "Default: ${DEFAULT-VALUE}."
      })
  List<String> algorithms;

  @Option(
      names = "--generate",
      split = ",",
      paramLabel = "SHAPE:EDGES,...",
      hideParamSyntax = true,
      description = {
        "Also build and tear down a graph: star, path, social, mesh or points.",
        "Or build a hard problem: waiting, waiting-km, queue, depots, courses, pool, products, ratings, city or teams."
      })
  List<String> generated = List.of();

  @Option(names = "--batch", paramLabel = "N", description = "Settle every N updates. Default: 1.")
  int batch = 1;

  @Option(names = "--first-solve", description = "Load each final graph whole, and solve it once.")
  boolean firstSolve;

  @Option(
      names = "--rules",
      arity = "0..1",
      fallbackValue = "" + RulesBench.STUDENTS,
      paramLabel = "STUDENTS",
      description =
          "Instead, time generated problems with and without minimums, groups and quotas. Default size: ${FALLBACK-VALUE}.")
  @Nullable Integer rules;

  @Option(
      names = "--shapes",
      arity = "0..1",
      fallbackValue = "" + ShapesBench.EDGES,
      paramLabel = "EDGES",
      description =
          "Instead, compare a larger graph, a restart and changes of each hard problem with its first solve. Default size: ${FALLBACK-VALUE}.")
  @Nullable Integer shapes;

  @Option(
      names = "--optimum-seconds",
      paramLabel = "N",
      description =
          "How long JGraphT may look for a weighted optimum to compare with. Default: 60.")
  int optimumSeconds = (int) ReferenceOptimum.TIME_LIMIT.toSeconds();

  @Option(
      names = "--undo",
      paramLabel = "PERCENT",
      description = "After each sequence, undo this much of it, last update first.")
  double undo;

  @Option(
      names = "--repetitions",
      paramLabel = "N",
      description = "Runs to average. Default: as many as fit in a second, from 1 to 10.")
  @Nullable Integer repetitions;

  @Option(names = "--seed", paramLabel = "N", description = "The first random seed. Default: 1.")
  long seed = 1;

  @Option(names = "--csv", paramLabel = "OUT", description = "Write the results to this file.")
  @Nullable Path csv;

  @Option(names = "--plots", paramLabel = "DIR", description = "Draw plots into this directory.")
  @Nullable Path plots;

  @Option(
      names = "--save",
      paramLabel = "FILE.seq",
      description = "Write the one sequence to this new file, for a solver of your own.")
  @Nullable Path saved;

  @Option(
      names = "--peer",
      paramLabel = "PATH",
      description = "Also run this binary of DynGraphLab/DynMatch, the paper's C++ program.")
  @Nullable Path peer;

  @Option(
      names = "--peer-seconds",
      paramLabel = "N",
      description = "Stop a run of the peer after so long, and count it as that. Default: 60.")
  int peerSeconds = 60;

  @Mixin ReadOptions reading;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
    checkFlags();
    if (rules != null) {
      RulesBench.run(rules, repetitions == null ? 7 : repetitions, seed, out);
      return;
    }
    if (shapes != null) {
      ShapesBench.run(shapes, repetitions == null ? 5 : repetitions, seed, out);
      return;
    }
    List<Contender> contenders = Contender.parseAll(algorithms);
    List<Goal> goals = contenders.stream().map(Contender::goal).distinct().toList();
    reading.check(!files.isEmpty(), goals.stream().anyMatch(Goal::isWeighted));
    CsvFile csvFile = csv == null ? null : new CsvFile(csv, reading.filesWith(files));
    Peer program = peer == null ? null : new Peer(peer, Duration.ofSeconds(peerSeconds));
    Map<Goal, List<Sequence>> sequences = sequences(goals, err);
    contenders.forEach(one -> checkFit(one, Objects.requireNonNull(sequences.get(one.goal()))));
    if (saved != null) {
      save(sequences.values().stream().flatMap(List::stream).toList(), saved);
    }
    Plots plotter = plots == null ? null : new Plots(plots);

    Plan plan =
        new Plan(firstSolve ? Plan.AT_ONCE : batch, repetitions == null ? 0 : repetitions, seed);
    Benchmark benchmark =
        new Benchmark(sequences, plan, program, Duration.ofSeconds(optimumSeconds));
    List<Result> results = benchmark.run(contenders, err);

    if (!results.isEmpty()) {
      ResultTables.print(results, out);
      if (csvFile != null) {
        ResultCsv.write(results, csvFile);
      }
      if (plotter != null) {
        plotter.draw(results);
      }
    }
    List<String> failures = benchmark.failures();
    if (!failures.isEmpty()) {
      String more = failures.size() > 1 ? " (" + (failures.size() - 1) + " more failed.)" : "";
      throw new ToolException("%s%s", failures.get(0), more);
    }
  }

  private static void save(List<Sequence> sequences, Path file) throws IOException {
    if (sequences.size() > 1) {
      throw new ToolException("--save takes one sequence and one objective.");
    }
    if (Files.exists(file)) {
      throw new ToolException("Will not overwrite %s. Choose another name.", file);
    }
    sequences.get(0).write(file);
  }

  private void checkFlags() {
    ToolException.checkRange("--batch", batch, 1, Integer.MAX_VALUE);
    ToolException.checkRange("--repetitions", repetitions == null ? 1 : repetitions, 1, 1_000);
    ToolException.checkRange("--peer-seconds", peerSeconds, 1, 86_400);
    ToolException.checkRange("--undo", undo, 0, 100);
    if (firstSolve && (batch != 1 || peer != null)) {
      throw new ToolException(
          "--first-solve makes no updates, so it goes with neither --batch nor --peer.");
    }
    ToolException.checkRange("--optimum-seconds", optimumSeconds, 1, 86_400);
    if (algorithms.isEmpty()) {
      throw new ToolException("--algorithms names no algorithm.");
    }
    ToolException.checkRange("--rules", rules == null ? 200 : rules, 200, 1_000_000);
    ToolException.checkRange("--shapes", shapes == null ? 1_000 : shapes, 1_000, 2_000_000);
    if (rules != null && shapes != null) {
      throw new ToolException("--rules and --shapes are runs of their own, so give one of them.");
    }
    if (rules != null || shapes != null) {
      if (!files.isEmpty() || !generated.isEmpty()) {
        throw new ToolException(
            "%s has its own problems, so it takes neither a file nor --generate.",
            rules != null ? "--rules" : "--shapes");
      }
    } else if (files.isEmpty() && generated.isEmpty()) {
      throw new ToolException("Name a file, or generate a graph, as in --generate social:100000.");
    }
  }

  /** Fails before the measuring, which can take long. */
  private void checkFit(Contender contender, List<Sequence> sequences) {
    boolean capacities = sequences.stream().anyMatch(Sequence::hasCapacities);
    if (capacities && contender instanceof DynamicAlgorithm dynamic) {
      dynamic.spec().checkTakesCapacities();
    }
    if (peer != null && (capacities || contender.goal().isWeighted())) {
      throw new ToolException("The program of --peer takes no weights and no capacities.");
    }
  }

  /** What a file holds depends on the goal, so it is read once for each. */
  private Map<Goal, List<Sequence>> sequences(List<Goal> goals, PrintWriter err) {
    for (Path file : goals.size() > 1 ? reading.filesWith(files) : List.<Path>of()) {
      if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
        throw new ToolException(
            "%s can be read only once, so all algorithms need the same objective.", file);
      }
    }
    Map<Goal, List<Sequence>> sequences = new LinkedHashMap<>();
    Set<String> notes = new LinkedHashSet<>();
    goals.forEach(goal -> sequences.put(goal, sequences(goal, notes)));
    notes.forEach(err::println);
    return sequences;
  }

  private List<Sequence> sequences(Goal goal, Set<String> notes) {
    List<Sequence> sequences = new ArrayList<>();
    for (Path file : files) {
      GraphFile read = GraphFiles.read(file, reading, goal);
      read.notesOn(file).forEach(notes::add);
      sequences.add(read.sequence());
    }
    generated.forEach(shape -> sequences.add(Shape.generate(shape, seed, goal, firstSolve)));
    Set<String> names = new HashSet<>();
    for (Sequence sequence : sequences) {
      if (!names.add(sequence.name())) {
        throw new ToolException(
            "Two sequences are named '%s', so their results would mix. Rename one.",
            sequence.name());
      }
    }
    return sequences.stream()
        .map(sequence -> sequence.thenUndo(undo))
        .map(sequence -> firstSolve ? sequence.finalGraph() : sequence)
        .toList();
  }
}
