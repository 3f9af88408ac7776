package org.dynmatch.tools.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import me.tongfei.progressbar.ProgressBar;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.solver.engine.objective.Precision;
import org.dynmatch.tools.bench.Peer.Counterpart;
import org.dynmatch.tools.input.Sequence;
import org.dynmatch.tools.reference.ReferenceOptimum;
import org.dynmatch.tools.reference.ReferenceProblem;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.OnExit;
import org.dynmatch.tools.support.Progress;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.TempDirectory;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** Measures every algorithm, and its C++ counterpart, on every sequence, one at a time. */
final class Benchmark {
  /** A sequence as it is read for one goal, with its optimum or the reason for having none. */
  private record Case(
      Sequence sequence, Objective objective, @Nullable ReferenceOptimum optimum, String reason) {
    Result result(String algorithm, int batch, Measurement measured, @Nullable Result against) {
      return new Result(
          sequence.name(),
          algorithm,
          sequence.length(),
          batch,
          objective,
          optimum,
          measured,
          against);
    }
  }

  private final Map<Goal, List<Sequence>> sequences;
  private final Plan plan;
  private final @Nullable Peer peer;
  private final Duration optimumLimit;
  private final List<String> notes = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();

  /** Takes the same sequences once for each goal that some algorithm has. */
  Benchmark(
      Map<Goal, List<Sequence>> sequences, Plan plan, @Nullable Peer peer, Duration optimumLimit) {
    this.optimumLimit = optimumLimit;
    this.sequences = sequences;
    this.plan = plan;
    this.peer = peer;
  }

  /** Why rows are missing. One failure does not cost the rest of a long run. */
  List<String> failures() {
    return failures;
  }

  List<Result> run(List<Contender> contenders, PrintWriter err)
      throws IOException, InterruptedException {
    long counterparts =
        contenders.stream().map(this::counterpart).filter(Objects::nonNull).distinct().count();
    long steps =
        (sequences.size() + contenders.size() + counterparts)
            * sequences.values().iterator().next().size();
    List<Result> results = new ArrayList<>();
    Map<Goal, List<Case>> cases = new HashMap<>();
    Map<Counterpart, Map<String, Result>> theirs = new LinkedHashMap<>();
    try (OnExit<Path> temporary = TempDirectory.create();
        ProgressBar bar = Progress.bar("Measuring", steps, err)) {
      for (Contender contender : contenders) {
        if (!cases.containsKey(contender.goal())) {
          cases.put(contender.goal(), solve(contender.goal(), bar));
        }
        List<Case> own = feasible(contender, Objects.requireNonNull(cases.get(contender.goal())));
        Counterpart counterpart = counterpart(contender);
        if (counterpart != null && !theirs.containsKey(counterpart)) {
          theirs.put(counterpart, runPeer(counterpart, own, temporary.get(), bar));
        }
        Map<String, Result> against = theirs.getOrDefault(counterpart, Map.of());
        try {
          List<Sequence> played = own.stream().map(Case::sequence).toList();
          List<Measurement> all = Fork.measure(contender, plan, played, temporary.get(), bar::step);
          for (int i = 0; i < all.size(); i++) {
            results.add(
                own.get(i)
                    .result(
                        contender.label(),
                        plan.batch(),
                        all.get(i),
                        against.get(played.get(i).name())));
          }
        } catch (ToolException e) {
          failures.add(ToolException.describe(e));
        }
      }
    }
    notes.forEach(note -> err.println(Table.printable(note)));
    theirs.values().forEach(bySequence -> results.addAll(bySequence.values()));
    return results;
  }

  private List<Case> solve(Goal goal, ProgressBar bar) throws IOException, InterruptedException {
    List<Case> cases = new ArrayList<>();
    for (Sequence sequence : Objects.requireNonNull(sequences.get(goal))) {
      ReferenceProblem problem = new ReferenceProblem(sequence.after(sequence.length()), goal);
      String rounding =
          goal.isWeighted()
              ? Precision.of(goal.objective(), problem.graph().weights()).warning()
              : null;
      if (rounding != null) {
        notes.add(sequence.name() + ": " + rounding);
      }
      try {
        cases.add(
            new Case(sequence, goal.objective(), ReferenceOptimum.find(problem, optimumLimit), ""));
      } catch (ToolException e) {
        cases.add(new Case(sequence, goal.objective(), null, ToolException.describe(e)));
        notes.add(sequence.name() + ": there is no optimum to compare with. " + e.getMessage());
      }
      bar.step();
    }
    return cases;
  }

  /** What JGraphT could not solve once, it is not asked to solve again and again. */
  private List<Case> feasible(Contender contender, List<Case> cases) {
    if (!(contender instanceof RecomputingBaseline baseline
        && baseline.solver() == Solver.JGRAPHT)) {
      return cases;
    }
    cases.stream()
        .filter(one -> one.optimum() == null)
        .forEach(
            one ->
                failures.add(
                    contender.label()
                        + " was not run on "
                        + one.sequence().name()
                        + ": "
                        + one.reason()));
    return cases.stream().filter(one -> one.optimum() != null).toList();
  }

  private @Nullable Counterpart counterpart(Contender contender) {
    return peer == null ? null : Peer.counterpart(contender);
  }

  private Map<String, Result> runPeer(
      Counterpart counterpart, List<Case> cases, Path temporary, ProgressBar bar)
      throws IOException, InterruptedException {
    Map<String, Result> results = new LinkedHashMap<>();
    for (Case one : cases) {
      Sequence sequence = one.sequence();
      try {
        Measurement measured =
            Objects.requireNonNull(peer).measure(counterpart, sequence, plan, temporary);
        results.put(sequence.name(), one.result(counterpart.label(), 1, measured, null));
      } catch (ToolException e) {
        failures.add(counterpart.label() + " failed on " + sequence.name() + ": " + e.getMessage());
      }
      bar.step();
    }
    return results;
  }
}
