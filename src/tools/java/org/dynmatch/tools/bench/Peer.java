package org.dynmatch.tools.bench;

import static org.dynmatch.tools.support.Statistics.geometricMean;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dynmatch.tools.bench.Measurement.Detail;
import org.dynmatch.tools.bench.Measurement.Timing;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.Processes;
import org.dynmatch.tools.support.Processes.Outcome;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** Runs the C++ program of the paper's authors, DynGraphLab/DynMatch, and takes its own timing. */
final class Peer {
  /** Begins the name of each of its algorithms in the results. */
  static final String PREFIX = "cpp:";

  /** The line with the size and the seconds, reading left out. */
  private static final Pattern RESULT =
      Pattern.compile("^(\\d+)[ \\t]+(\\d[\\d.]*(?:e[-+]?\\d+)?)[ \\t]*$", Pattern.MULTILINE);

  /** The program's clock counts microseconds. */
  private static final double LEAST_NANOS = 1_000;

  /** One way to call the program. */
  record Counterpart(String label, List<String> flags) {}

  private record Run(double size, double nanos) {}

  private final Path program;
  private final Duration limit;

  Peer(Path program, Duration limit) {
    if (!Files.isRegularFile(program) || !Files.isExecutable(program)) {
      throw new ToolException("--peer %s is not an executable file.", program);
    }
    this.program = program.toAbsolutePath();
    this.limit = limit;
  }

  /** Returns the call that corresponds to an algorithm, or null if the program lacks it. */
  static @Nullable Counterpart counterpart(Contender contender) {
    if (!(contender instanceof DynamicAlgorithm dynamic)) {
      return null;
    }
    Map<String, Object> settings = dynamic.spec().algorithm(0).settings();
    String name = dynamic.spec().name();
    String theirs =
        switch (name) {
          case "rw" -> "randomwalk";
          case "blossom", "exact" -> "dynblossom";
          case "ns" -> "neimansolomon";
          case "bgs" -> "baswanaguptasen";
          default -> null;
        };
    if (theirs == null) {
      return null;
    }
    StringBuilder label = new StringBuilder(PREFIX + theirs);
    List<String> flags = new ArrayList<>(List.of("--algorithm=" + theirs));
    if (settings.get("epsilon") instanceof Double epsilon && epsilon > 0) {
      label.append(':').append(Literal.of(epsilon));
      flags.add("--eps=" + Literal.of(epsilon));
    }
    if (name.equals("exact") || Boolean.TRUE.equals(settings.get("safe"))) {
      label.append(":maintain_opt");
      flags.add("--dynblossom_maintain_opt");
    }
    if (Boolean.TRUE.equals(settings.get("lazy"))) {
      label.append(":lazy");
      flags.add("--dynblossom_lazy");
    }
    return new Counterpart(label.toString(), List.copyOf(flags));
  }

  /** Measures the program on the very updates that the matchers get. */
  Measurement measure(Counterpart counterpart, Sequence sequence, Plan plan, Path temporary)
      throws IOException, InterruptedException {
    Path input = temporary.resolve("peer.seq");
    sequence.write(input);
    List<Run> runs = new ArrayList<>();
    long start = System.nanoTime();
    while (plan.repeats(runs.size(), System.nanoTime() - start)) {
      Run run = run(counterpart, input, plan.seed() + runs.size());
      if (run == null) {
        double nanos = (double) limit.toNanos() / sequence.length();
        return new Measurement(
            Double.NaN, Double.NaN, nanos, Double.NaN, Detail.NONE, 1, Timing.STOPPED);
      }
      runs.add(run);
    }
    double nanos = geometricMean(runs, Run::nanos) / sequence.length();
    return new Measurement(
        geometricMean(runs, Run::size),
        Double.NaN,
        nanos,
        Double.NaN,
        Detail.NONE,
        runs.size(),
        Timing.FULL);
  }

  /** Returns null if the run was stopped at the limit before it gave a result. */
  private @Nullable Run run(Counterpart counterpart, Path input, long seed)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(program.toString(), input.toString()));
    command.addAll(counterpart.flags());
    command.add("--seed=" + Math.floorMod(seed, Integer.MAX_VALUE));
    Outcome outcome =
        Processes.run(new ProcessBuilder(command), input.resolveSibling("peer.out"), limit);
    Matcher result = RESULT.matcher(outcome.printed());
    if (result.find()) {
      double nanos = Math.max(LEAST_NANOS, 1e9 * Double.parseDouble(result.group(2)));
      return new Run(Double.parseDouble(result.group(1)), nanos);
    }
    if (outcome.status().isEmpty()) {
      return null;
    }
    throw new ToolException(
        "%s ended with status %d and no size and time. It printed %s.",
        program, outcome.status().getAsInt(), Literal.of(outcome.printed().strip()));
  }
}
