package org.dynmatch.tools.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dynmatch.tools.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest extends SolveCase {
  private static final String COSTS =
      "helper\\chore,Cook,Wash,Shop / Ada,1.5,2,1 / Ben,2,9, / Cy,7,8,9 / Di,,4,";
  private static final String CHOICES =
      "student,first,second,third / Ada,Art,Film,Chess / Ben,Art,Chess,Film / Cy,Film,Art,Drama";

  @Test
  void pairsGoToStandardOutputAndAllElseToStandardError() throws IOException {
    Run run = solve(file("costs.csv", COSTS), "--minimize");

    assertThat(run.out().lines())
        .containsExactly("source,target,weight", "Ada,Shop,1", "Ben,Cook,2", "Di,Wash,4");
    assertThat(run.err())
        .contains(
            "Ada may have Cook, at a cost of 1.5",
            "Pairs: 3. Total weight: 7.",
            "Left out (helper), 1 of 4: Cy.");
  }

  @Test
  void outTakesThePairsButNeverReplacesAnInput() throws IOException {
    Path costs = file("costs.csv", COSTS);
    Path keep = file("keep.csv", "Ada,Cook");
    Path out = directory.resolve("pairs.csv");

    assertThat(solve(costs, "--maximize", "--out", out).out()).contains("Total weight: 19.5");
    assertThat(Files.readAllLines(out))
        .containsExactly("source,target,weight", "Ada,Cook,1.5", "Ben,Wash,9", "Cy,Shop,9");
    assertThat(solve(costs, "--maximize", "--keep", keep, "--out", keep).status()).isOne();
    assertThat(keep).hasContent("Ada,Cook");
  }

  @Test
  void weightsNeedExactlyOneObjective() throws IOException {
    Path costs = file("costs.csv", COSTS);

    assertRefused(solve(costs), "--minimize", "--maximize");
    assertRefused(solve(costs, "--minimize", "--maximize"), "one objective");
    assertRefused(
        solve(costs, "--minimize", "--algorithm", "exact:objective=maxWeight"), "one objective");
    assertThat(pairs(solve(costs, "--algorithm", "exact:objective=minCost:unmatchedCost=1.5")))
        .containsExactly("Ada,Shop,1", "Ben,Cook,2");
  }

  @Test
  void theSummaryCountsEachRankOfChoice() throws IOException {
    Run run = solve(file("form.csv", CHOICES));

    assertThat(pairs(run)).containsExactly("Ada,Art,1", "Ben,Chess,2", "Cy,Film,1");
    assertThat(run.err()).contains("Got their 1st choice: 2.", "Got their 2nd choice: 1.");
  }

  @Test
  void aMinimumComesBeforeTheWeightsAndWhoIsShortIsNamed() throws IOException {
    Path bounds = file("bounds.csv", "course,capacity,minimum / Art,3, / Drama,3,2");
    Run run = solve(file("form.csv", CHOICES), "--capacities", bounds);

    assertThat(pairs(run)).containsExactly("Ada,Art,1", "Ben,Art,1", "Cy,Drama,3");
    assertThat(run.err()).containsPattern("Below their minimum.*Drama \\(1 of 2\\)");
    assertRefused(
        solve(file("form.csv", CHOICES), "--capacities", bounds, "--algorithm", "rw"),
        "Only the algorithm exact");
    assertRefused(
        solve(
            file("form.csv", CHOICES),
            "--capacities",
            file("b.csv", "course,capacity,minimum / Art,1,2")),
        "'Art'",
        "above its capacity");
  }

  @Test
  void groupsBoundAllThatIsBelowThem() throws IOException {
    Path form = file("form.csv", CHOICES);
    Path groups =
        file(
            "groups.csv",
            "course,teacher / Art,Kim / Film,Lee / Chess,Max / Drama,Max / Kim,Studio / Lee,Studio");
    Path bounds = file("bounds.csv", "group,capacity / Studio,1");
    Run run = solve(form, "--groups", groups, "--group-capacities", bounds);

    assertThat(pairs(run)).containsExactly("Ada,Art,1", "Ben,Chess,2", "Cy,Drama,3");
    assertThat(run.err()).containsPattern("Groups that are full.*Studio \\(1 of 1\\)");
    assertRefused(solve(form, "--groups", groups), "--group-capacities");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    course,teacher / Art,Kim / Art,Lee | can be in only one
    course,teacher / Art,Kim / Kim,Lee / Lee,Kim | form a circle
    course,teacher / Judo,Kim | none of its members
    course,teacher | it has no groups
    course,teacher / Art,Kim / Film, | a row needs two ids
    """)
  void groupsThatCannotBeUsedAreRefused(String rows, String cause) throws IOException {
    assertRefused(
        solve(
            file("form.csv", CHOICES),
            "--groups",
            file("groups.csv", rows),
            "--group-capacities",
            file("bounds.csv", "teacher,capacity / Kim,1")),
        cause);
  }

  @Test
  void keptPairsStayAndForbiddenOnesGo() throws IOException {
    Path costs = file("costs.csv", COSTS);
    Path keep = file("keep.csv", "source,target,weight / Cy,Cook,7");

    assertThat(pairs(solve(costs, "--minimize", "--keep", keep)))
        .containsExactly("Ada,Shop,1", "Cy,Cook,7", "Di,Wash,4");
    assertThat(pairs(solve(costs, "--minimize", "--exclude", file("no.csv", "Wash,Di"))))
        .containsExactly("Ada,Shop,1", "Ben,Cook,2", "Cy,Wash,8");
    assertRefused(
        solve(costs, "--minimize", "--keep", keep, "--exclude", keep),
        "keep.csv:2",
        "forbidden too");
    assertRefused(
        solve(costs, "--minimize", "--keep", file("two.csv", "Ada,Cook / Ben,Cook")), "more room");
    assertRefused(
        solve(costs, "--minimize", "--keep", file("who.csv", "Ada,Cook / Eve,Wash")), "'Eve'");
  }

  @Test
  void whatOutWritesCanBeKeptEvenIfItLooksLikeAFormula() throws IOException {
    Path scores =
        file(
            "scores.csv",
            "driver,ride,score / =Ada,@home,1 / =Ada,port,5 / \"Ben, Jr\",@home,5 / \"Ben, Jr\",port,1");
    Path out = directory.resolve("pairs.csv");
    solve(scores, "--minimize", "--out", out);

    assertThat(pairs(solve(scores, "--maximize", "--keep", out)))
        .containsExactly("'=Ada,'@home,1", "\"Ben, Jr\",port,1");
  }

  @Test
  void unusedColumnsAndNearNamesGetANote() throws IOException {
    Run run =
        solve(
            file(
                "rides.csv",
                "driver,ride,km,remark / Ada Li,port,1,ok / ada li,town,2,late / AdaLi,port,3,ok"),
            "--minimize");

    assertThat(pairs(run)).hasSize(2);
    assertThat(run.err()).contains("'remark'", "'Ada Li' and 'ada li'");
    assertThat(solve(file("more.csv", "driver,ride / Ada Li,port / AdaLi,port")).err())
        .contains("'Ada Li' and 'AdaLi'");
  }

  @Test
  void aWeightThatBlursTheOthersIsSaidToDoSo() throws IOException {
    Run run =
        solve(
            file(
                "far.csv",
                "driver,ride,km / a,x,0.000001 / a,y,0.000002 / b,y,0.000005 / b,x,1e15"),
            "--minimize");

    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("round").doesNotContain("No other pairs are better");
  }

  @Test
  void aSequenceOfUpdatesIsSolvedAsItEnds() throws IOException {
    Path updates = file("day.seq", "# 4 5 / 1 1 0 5 / 1 2 0 1 / 1 3 0 2 / 0 2 0 / 1 3 0 9");

    assertThat(pairs(solve(updates, "--minimize"))).containsExactly("1,0,5");
  }

  @Test
  void ordersOfPreflibAreChoices() throws IOException {
    Run run = solve(file("votes.soi", "# NUMBER ALTERNATIVES: 4 / 2: 2,3,4 / 1: 3,1"));

    assertThat(pairs(run)).hasSize(3).contains("voter 3,1,2");
    assertThat(run.err()).contains("Total weight: 5.");
    assertRefused(solve(file("many.soi", "99999999999: 1,2")), "more than 10,000,000");
  }

  @Test
  void theManualsExampleGivesWhatItShows() throws IOException {
    Path form = Path.of("docs/examples/form.csv");
    Path places = Path.of("docs/examples/places.csv");
    Run run = solve(form, "--capacities", places);

    assertThat(Files.readString(Path.of("docs/files.md")))
        .contains(
            Files.readString(form),
            Files.readString(places),
            "```csv\n" + run.out() + "```",
            "```text\n" + run.err().substring(run.err().indexOf("Pairs: ")) + "```");
  }
}
