package org.dynmatch.tools.benchneo4j;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import me.tongfei.progressbar.ProgressBar;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.tools.benchneo4j.Setup.Group;
import org.dynmatch.tools.benchneo4j.Twins.Half;
import org.dynmatch.tools.embedded.StartCall;
import org.dynmatch.tools.support.AlgorithmSpec;
import org.dynmatch.tools.support.Progress;
import org.dynmatch.tools.support.Table;

/** How much slower writes are with a matching, and how soon the flags follow. */
final class WritesPart {
  private final Setup setup;
  private final List<Workload> workloads;
  private final Table throughput = new Table();
  private final Table latency = new Table();
  private boolean warm;

  WritesPart(Setup setup, List<Workload> workloads) {
    this.setup = setup;
    this.workloads = workloads;
  }

  void run(int size, PrintWriter out) throws IOException, InterruptedException {
    long inScope = workloads.stream().filter(w -> w.kind().isInScope()).count();
    long steps = 2 * (inScope * setup.runs() + workloads.size() - inScope);
    try (ProgressBar bar = Progress.bar("Writes", steps, setup.err())) {
      for (Group group : inScope > 0 ? setup.groups() : setup.groups().subList(0, 1)) {
        try (Twins twins = new Twins(setup, group, size, workloads)) {
          for (AlgorithmSpec algorithm : group.algorithms()) {
            compare(twins, algorithm, bar);
          }
        }
      }
    }
    throughput.print(
        "Throughput kept with a matching, on " + Table.fixed(size, 0) + " relationships:", out);
    latency.print(
        "Milliseconds of a transaction and until its flags are stored; largest backlog:", out);
  }

  private void compare(Twins twins, AlgorithmSpec algorithm, ProgressBar bar)
      throws InterruptedException {
    // Writes that the matcher never sees cost the same with any graph and algorithm.
    boolean first = !warm;
    List<Comparison> comparisons =
        workloads.stream().filter(w -> first || w.kind().isInScope()).map(Comparison::new).toList();
    if (comparisons.isEmpty()) {
      return;
    }
    StartCall call = setup.call(algorithm);
    for (Half half : twins.halves()) {
      half.burdened().start(call);
      if (!warm) {
        twins.warmUpJvm(half, comparisons);
        warm = true;
      }
      twins.measure(half, comparisons, (done, matched) -> report(done, algorithm, matched), bar);
      half.burdened().check(call);
      half.burdened().stop();
    }
  }

  private void report(Comparison c, AlgorithmSpec algorithm, GraphWindow matched)
      throws InterruptedException {
    Workload workload = c.workload();
    Duration lagTime = setup.time().dividedBy(workload.clients() > 1 ? 3 : 8);
    Lag lag =
        workload.kind().isInScope()
            ? Lag.measure(matched, workload, c.transactionsIn(lagTime))
            : null;
    Table.Row row = workload.addRow(throughput, matched, algorithm);
    c.describe(row, "plain writes/s");
    if (algorithm.goal().objective() == Objective.MIN_COST) {
      row.set(
          "of the most pairs",
          matched.database().run("CALL dynmatch.verify()").get(0).get("ratio"));
    }
    workload
        .addRow(latency, matched, algorithm)
        .set("plain p50", c.commitMillis(false, 50))
        .set("plain p99", c.commitMillis(false, 99))
        .set("p50", c.commitMillis(true, 50))
        .set("p99", c.commitMillis(true, 99))
        .set("lag p50", lag == null ? null : lag.medianMillis())
        .set("lag p99", lag == null ? null : lag.p99Millis())
        .set("backlog", lag == null ? null : lag.largestBacklog());
  }
}
