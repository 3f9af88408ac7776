package org.dynmatch.tools.benchneo4j;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import me.tongfei.progressbar.ProgressBar;
import org.dynmatch.tools.benchneo4j.Setup.Group;
import org.dynmatch.tools.benchneo4j.Workload.Kind;
import org.dynmatch.tools.benchneo4j.dispatch.OffersPart;
import org.dynmatch.tools.input.Shape;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.Progress;
import org.dynmatch.tools.support.Subcommand;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code bench-neo4j} command. */
@Command(
    name = "bench-neo4j",
    description = "Measures what a matching costs inside Neo4j: throughput, lag, start time, heap.",
    showDefaultValues = true,
    footer = {
      "%nEvery flag but --seconds, --seed and --rows takes a list with commas. Examples:",
      "  dynmatch bench-neo4j --parts writes --graphs social --algorithms rw \\",
      "      --workloads churn --batch 1 --clients 1",
      "  dynmatch bench-neo4j --parts start --graphs social --relationships 1000000,10000000",
      "  dynmatch bench-neo4j --parts commits --graphs points --workloads churn --batch 1 \\",
      "      --algorithms exact:objective=maxPairsMinWeight:maxCommitMillis=5"
    })
public final class BenchNeo4jCommand extends Subcommand {
  private static final int MIN_RELATIONSHIPS = 1_000;
  private static final int MAX_RELATIONSHIPS = 50_000_000;

  enum Part {
    WRITES,
    START,
    RECOMPUTE,
    TURNOVER,
    TRANSACTION,
    FEED,
    COMMITS,
    FLOOR,
    QUESTIONS,
    OFFERS
  }

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      defaultValue = "writes,start,recompute",
      description =
          "writes, start, recompute, turnover, transaction, feed, commits, floor, questions or offers.")
  List<Part> parts;

  @Option(
      names = "--relationships",
      split = ",",
      paramLabel = "N",
      defaultValue = "200000",
      description = "The size of the graph.")
  List<Integer> sizes;

  @Option(
      names = "--graphs",
      split = ",",
      paramLabel = "SHAPE",
      defaultValue = "social,mesh",
      description = "social, mesh, points, star or path.")
  List<Shape> shapes;

  @Option(
      names = "--algorithms",
      split = ",",
      paramLabel = "A",
      defaultValue = "rw:0.25,exact",
      description = "Each is " + AlgorithmSpec.SYNTAX)
  List<String> algorithms;

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "KIND",
      defaultValue = "inserts,churn,outside,properties",
      description = "inserts, churn, outside (the scope) or properties.")
  List<Kind> kinds;

  @Option(
      names = "--batch",
      split = ",",
      paramLabel = "N",
      defaultValue = "1,1000",
      description = "Relationships in a transaction.")
  List<Integer> batches;

  @Option(
      names = "--clients",
      split = ",",
      paramLabel = "N",
      defaultValue = "1,4",
      description = "Clients that write at once.")
  List<Integer> clients;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      defaultValue = "3",
      description = "How long to measure each workload. More gives steadier ratios.")
  double seconds;

  @Option(names = "--seed", paramLabel = "N", defaultValue = "1", description = "The random seed.")
  long seed;

  @Option(
      names = "--rows",
      paramLabel = "FILE",
      description = "For questions: a file whose possible pairs take the place of --graphs.")
  @Nullable Path rows;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
    checkFlags();
    Setup setup =
        new Setup(
            shapes.stream().distinct().toList(),
            algorithms.stream().map(AlgorithmSpec::parse).distinct().toList(),
            Duration.ofMillis((long) (1000 * seconds)),
            seed,
            err);
    out.printf(
        "Java %s, %s processors, %s MiB of heap.%n%n",
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        Runtime.getRuntime().maxMemory() >> 20);
    for (int size : sizes) {
      if (parts.contains(Part.WRITES)) {
        new WritesPart(setup, workloads(kinds, clients)).run(size, out);
      }
      if (parts.contains(Part.FLOOR)) {
        new FloorPart(setup, workloads(kindsInScope(), List.of(1))).run(size, out);
      }
      if (parts.contains(Part.QUESTIONS)) {
        QuestionsPart questions = new QuestionsPart(setup, workloads(kindsInScope(), clients));
        if (rows == null) {
          questions.run(size, out);
        } else {
          questions.run(rows, size, out);
        }
      }
      if (parts.contains(Part.FEED)) {
        new FeedPart(setup, workloads(kindsInScope(), clients)).run(size, out);
      }
      if (parts.contains(Part.COMMITS)) {
        new CommitsPart(setup, workloads(kindsInScope(), List.of(1))).run(size, out);
      }
    }
    if (parts.contains(Part.START) || parts.contains(Part.RECOMPUTE)) {
      runOnLoadedGraphs(setup, out);
    }
    for (int size : sizes) {
      if (parts.contains(Part.OFFERS)) {
        OffersPart.run(size, seed, out);
      }
      if (parts.contains(Part.TURNOVER)) {
        new TurnoverPart(setup, size).run(out);
      }
      if (parts.contains(Part.TRANSACTION)) {
        new TransactionPart(setup, size).run(out);
      }
    }
  }

  /** These two parts share each database, as a large one takes long to build. */
  private void runOnLoadedGraphs(Setup setup, PrintWriter out)
      throws IOException, InterruptedException {
    StartPart start = new StartPart(setup);
    RecomputePart recompute = new RecomputePart();
    // Recomputing ignores weights, so it needs only one graph of each shape.
    boolean recomputedWeighted = setup.groups().get(0).weighted();
    List<Group> groups =
        setup.groups().stream()
            .filter(group -> parts.contains(Part.START) || group.weighted() == recomputedWeighted)
            .toList();
    try (ProgressBar bar =
        Progress.bar("Loaded graphs", (long) groups.size() * sizes.size(), setup.err())) {
      for (Group group : groups) {
        for (int size : sizes) {
          try (GraphWindow window =
              new GraphWindow(setup.generate(group, size, MIN_RELATIONSHIPS))) {
            if (parts.contains(Part.START)) {
              start.measure(window, group.algorithms());
            }
            if (parts.contains(Part.RECOMPUTE) && group.weighted() == recomputedWeighted) {
              recompute.measure(window);
            }
          }
          bar.step();
        }
      }
    }
    if (parts.contains(Part.START)) {
      start.print(out);
    }
    if (parts.contains(Part.RECOMPUTE)) {
      recompute.print(out);
    }
  }

  private List<Kind> kindsInScope() {
    return kinds.stream().filter(Kind::isInScope).toList();
  }

  private List<Workload> workloads(List<Kind> kinds, List<Integer> clients) {
    List<Workload> workloads = new ArrayList<>();
    for (Kind kind : kinds) {
      for (int batch : batches) {
        // What the matcher never sees cannot make clients queue for it.
        for (int count : kind.isInScope() ? clients : clients.subList(0, 1)) {
          workloads.add(new Workload(kind, batch, count));
        }
      }
    }
    return workloads;
  }

  private void checkFlags() {
    if (List.of(parts, sizes, shapes, algorithms, kinds, batches, clients).contains(List.of())) {
      throw new ToolException("A list of values is empty.");
    }
    sizes.forEach(
        n -> ToolException.checkRange("--relationships", n, MIN_RELATIONSHIPS, MAX_RELATIONSHIPS));
    batches.forEach(n -> ToolException.checkRange("--batch", n, 1, 100_000));
    clients.forEach(n -> ToolException.checkRange("--clients", n, 1, 64));
    ToolException.checkRange("--seconds", seconds, 0.01, 3_600);
    if (rows != null && !parts.equals(List.of(Part.QUESTIONS))) {
      throw new ToolException("--rows needs --parts questions, and no other part.");
    }
    if (!Collections.disjoint(parts, List.of(Part.FEED, Part.COMMITS, Part.FLOOR, Part.QUESTIONS))
        && kindsInScope().isEmpty()) {
      throw new ToolException(
          "The parts feed, commits, floor and questions need inserts or churn among --workloads.");
    }
    boolean together =
        parts.contains(Part.WRITES) || parts.contains(Part.FEED) || parts.contains(Part.QUESTIONS);
    long round = 2L * Collections.max(batches) * (together ? Collections.max(clients) : 1);
    if ((together || parts.contains(Part.COMMITS)) && round > Collections.min(sizes)) {
      throw new ToolException(
          "--relationships must be at least twice --batch times --clients, which is %,d.", round);
    }
  }
}
