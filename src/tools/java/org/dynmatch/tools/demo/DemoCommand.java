package org.dynmatch.tools.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import me.tongfei.progressbar.ProgressBar;
import org.dynmatch.tools.embedded.EmbeddedDatabase;
import org.dynmatch.tools.embedded.StartCall;
import org.dynmatch.tools.input.GraphFile;
import org.dynmatch.tools.input.GraphFiles;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.CsvFile;
import org.dynmatch.tools.support.Progress;
import org.dynmatch.tools.support.Subcommand;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code demo} command. */
@Command(
    name = "demo",
    description =
        "Plays a ride-hailing day, or your own file, through Cypher in a temporary Neo4j.",
    footer = {
      "%nExamples:",
      "  dynmatch demo --serve",
      "  dynmatch demo colleagues.csv --out pairs.csv",
      "  dynmatch demo costs.csv --algorithm exact:objective=maxPairsMinWeight --out pairs.csv"
    })
public final class DemoCommand extends Subcommand {
  private static final int PAIRS_SHOWN = 5;

  @Parameters(arity = "0..1", paramLabel = "FILE", description = GraphFiles.DESCRIPTION)
  @Nullable Path file;

  @Option(
      names = "--algorithm",
      paramLabel = "A",
      description = "Written " + AlgorithmSpec.SYNTAX + ", as in rw:0.25. Default: exact.")
  String algorithm = "exact";

  @Option(names = "--out", paramLabel = "FILE.csv", description = "Write the final pairs here.")
  @Nullable Path pairsFile;

  @Option(names = "--serve", description = "Leave the database running, until Ctrl-C.")
  boolean serve;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The Bolt port of --serve, on 127.0.0.1. Default: a free one.")
  int port;

  @Option(names = "--seed", paramLabel = "N", description = "The random seed. Default: 1.")
  long seed = 1;

  @Mixin ReadOptions reading;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
    ToolException.checkRange("--port", port, 0, 65_535);
    if (port != 0 && !serve) {
      throw new ToolException("--port needs --serve.");
    }
    List<Path> inputs = reading.filesWith(file == null ? List.of() : List.of(file));
    CsvFile csv = pairsFile == null ? null : new CsvFile(pairsFile, inputs);
    Scenario scenario = scenario(err);

    out.println(scenario.introduction() + "\n");
    err.println("Starting a temporary Neo4j...\n");
    try (EmbeddedDatabase database =
        serve
            ? EmbeddedDatabase.serve(scenario.size(), port)
            : EmbeddedDatabase.start(scenario.size(), EmbeddedDatabase.Contents.NONE)) {
      Checkpoints checkpoints = play(scenario, database, out, err);
      List<List<String>> pairs =
          database.run(scenario.pairs()).stream().map(scenario::cells).toList();
      showPairs(scenario, pairs, out);
      out.printf(
          "The plugin followed %s updates with %s flag writes.%n",
          Table.fixed((double) database.status("updateCount"), 0),
          Table.fixed((double) database.status("flagWrites"), 0));
      checkpoints.printTotals(out);
      scenario.conclude(database, out);
      if (csv != null) {
        csv.write(scenario.columns(), pairs);
        out.println("Wrote the pairs to " + Table.printable(csv.toString()) + ".");
      }
      if (serve) {
        out.printf(
            """

            Neo4j is running at %1$s, without a password. Try:

                cypher-shell -a %1$s 'CALL dynmatch.status()'

            Ctrl-C stops it and deletes its data.
            """,
            database.boltAddress());
        new CountDownLatch(1).await();
      }
    }
  }

  private Scenario scenario(PrintWriter err) {
    if (AlgorithmSpec.keys(algorithm).containsKey("loadCost")) {
      AlgorithmSpec.parse(algorithm).requireComparable();
    }
    if (file == null) {
      reading.check(false, false);
      return RideHailingDay.of(algorithm, seed);
    }
    AlgorithmSpec chosen = AlgorithmSpec.parse(algorithm);
    reading.check(true, chosen.goal().isWeighted());
    GraphFile read = GraphFiles.read(file, reading, chosen.goal());
    read.notesOn(file).forEach(err::println);
    return new FileScenario(read, chosen, seed);
  }

  private static Checkpoints play(
      Scenario scenario, EmbeddedDatabase database, PrintWriter out, PrintWriter err)
      throws IOException, InterruptedException {
    StartCall start = scenario.start();
    out.println("1. One call starts the matching.\n");
    showCypher(start.text(), out);
    start.run(database);

    out.println("2. The rest is ordinary Cypher. With each commit, the MATCHED flags follow.\n");
    scenario
        .writes()
        .forEach(query -> showCypher("// " + query.purpose() + "\n" + query.cypher(), out));
    Checkpoints checkpoints = new Checkpoints(database, scenario.pattern(), start);
    try (ProgressBar bar = Progress.bar("Playing", scenario.steps(), err)) {
      scenario.play(database, checkpoints, bar::step);
    }
    checkpoints.print(out);
    return checkpoints;
  }

  private static void showPairs(Scenario scenario, List<List<String>> pairs, PrintWriter out) {
    out.println("4. Any query can read the pairs.\n");
    showCypher(scenario.pairs() + " LIMIT " + PAIRS_SHOWN, out);
    Table table = new Table(scenario.columns().toArray(String[]::new));
    for (List<String> pair : pairs.subList(0, Math.min(PAIRS_SHOWN, pairs.size()))) {
      Table.Row row = table.addRow();
      for (int i = 0; i < pair.size(); i++) {
        row.set(scenario.columns().get(i), pair.get(i));
      }
    }
    table.print(out);
  }

  private static void showCypher(String cypher, PrintWriter out) {
    out.println(cypher.indent(4));
  }
}
