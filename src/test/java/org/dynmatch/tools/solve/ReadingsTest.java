package org.dynmatch.tools.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.dynmatch.tools.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file is read in one way only if no other is plausible. */
class ReadingsTest extends SolveCase {
  private static final String QUESTION = "can be read in several ways";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    Name,1st choice,2nd choice,3rd choice / Ada,4,2,7 / Ben,4,7,2 / Cy,2,4,5 | --format choices | Ada may have 4 | 4
    Name,Pottery,Film score,Drama / Ada,1,2,3 / Ben,1,3,2 / Cy,2,1,3 | --format table | Ada may have Pottery, at a cost of 1 | 4
    Name,Art,Film,Chess / Ada,2nd,1st,3rd / Ben,1st,3rd,2nd / Cy,2nd choice,1st choice, | --format table --columns 1,2,3,4 | Ada may have Art, at a cost of 2nd | 5
    Time,Name,Art,Film,Chess / 10:00,Ada,2,1,3 / 10:01,Ben,1,3,2 / 10:02,Cy,2,1, | --format table --columns 2,3,4,5 | Ada may have Art, at a cost of 2 | 5
    4,inf,9 / 7,2,5 / 3,8,6 | --format table | row 1 may have column 1, at a cost of 4 | 12
    ,Ada,Ben,Cy,Di / Ada,0,0,5,6 / Ben,0,0,5,6 / Cy,5,5,0,1 / Di,6,6,1,0 | --format table --no-bipartite | Ada may have Ben, at a cost of 0 | 1
    reviewer,submission,score / 1,1,9 / 1,2,1 / 2,1,2 / 2,2,8 | --bipartite | reviewer 1 may have submission 1 | 3
    mentor,mentee,km / Ada,Ben,1 / Ben,Cy,2 / Ada,Cy,5 | --bipartite | mentor Ada may have mentee Ben | 3
    mentor,mentee,km / Ada,Ben,1 / Ben,Cy,2 / Ada,Cy,5 | --no-bipartite | Ada may have Ben | 1
    """)
  void theQuestionOffersTheRightReadingAndItsFlagsGiveIt(
      String rows, String flags, String reading, int total) throws IOException {
    Path file = file("sheet.csv", rows);
    Run asked = solve(file, "--minimize");

    assertRefused(asked, QUESTION);
    assertThat(asked.err()).containsPattern("(?m)^  " + flags + "   +" + reading);
    assertThat(with(file, "--minimize " + flags).err()).contains("Total weight: " + total + ".");
    asked
        .err()
        .lines()
        .filter(line -> line.startsWith("  --"))
        .map(line -> line.strip().split("   ", 2)[0])
        .forEach(
            offered ->
                assertThat(with(file, "--minimize " + offered).err())
                    .as(offered)
                    .containsAnyOf("Pairs: ", QUESTION, "pass --names", "Pass --header"));
  }

  @Test
  void aRowThatCountsTheColumnsMayBeTheirNames() throws IOException {
    Path file = file("frame.csv", "0,1,2 / 14,19,18 / 17,12,15 / 13,18,16");

    assertRefused(with(file, "--minimize --format table"), QUESTION, "--header", "--no-header");
    assertThat(with(file, "--minimize --format table --header").err())
        .contains("Total weight: 42.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    source,target | true
    from,to | true
    player1,player2 | true
    Team A,Team B | true
    winner,loser | false
    person,friend | false
    """)
  void fewHeadersSettleOneSet(String header, boolean settles) throws IOException {
    Run run = solve(file("edges.csv", header + " / Ada,Ben / Ben,Cy / Ada,Cy"), "--header");

    assertThat(run.err()).contains(settles ? "Pairs: 1." : "--no-bipartite");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    3rd choice,2nd choice,1st choice,Name / Chess,Film,Art,Ada / Film,Chess,Art,Ben / Drama,Art,Film,Cy
    Name,Choice 1,Why?,Choice 2,Remarks,Choice 3 / Ada,Art,fun,Film,,Chess / Ben,Art,,Chess,late,Film / Cy,Film,,Art,,Drama
    Name,Choice 1,Reason for choice 1,Choice 2,Choice 3 / Ada,Art,fun,Film,Chess / Ben,Art,paint,Chess,Film / Cy,Film,,Art,Drama
    Name,First choice,Second choice,Third choice,Reason for your choice / Ada,Art,Film,Chess,fun / Ben,Art,Chess,Film,paint / Cy,Film,Art,Drama,stars
    Name,Preference 3,Preference 2,Preference 1 / Ada,Chess,Film,Art / Ben,Film,Chess,Art / Cy,Drama,Art,Film
    Name,Favourite,2nd choice,3rd choice / Ada,Art,Film,Chess / Ben,Art,Chess,Film / Cy,Film,Art,Drama
    Name,Email,Age,Choice 1,Choice 2,Backup / Ada,a@x.org,11,Art,Film,Chess / Ben,b@x.org,12,Art,Chess,Film / Cy,c@x.org,13,Film,Art,Drama
    ID,Email,Name,Rank them / 1,a@x.org,Ada,Art;Film;Chess; / 2,b@x.org,Ben,Art;Chess;Film; / 3,c@x.org,Cy,Film;Art;Drama;
    """)
  void theFormsOfAFormGiveTheSamePairs(String rows) throws IOException {
    assertThat(pairs(solve(file("form.csv", rows))))
        .containsExactly("Ada,Art,1", "Ben,Chess,2", "Cy,Film,1");
  }

  @Test
  void aWeightMayComeFirst() throws IOException {
    assertThat(
            pairs(
                solve(
                    file("list.csv", "km,ride,driver / 1.5,port,Ada / 2,town,Ada"), "--minimize")))
        .containsExactly("port,Ada,1.5");
  }

  @Test
  void aFormsTimeStampsAreNoPeople() throws IOException {
    Path form =
        file(
            "form.csv",
            "Timestamp,Name,1st choice,2nd choice,3rd choice / 2026-01-05 10:00:01,Ada,Art,Film,Chess"
                + " / 2026-01-05 10:02:01,Ben,Art,Chess,Film / 2026-01-05 11:00:01,Cy,Film,Art,Drama");
    Run run = solve(form, "--header");

    assertThat(pairs(run)).containsExactly("Ada,Art,1", "Ben,Chess,2", "Cy,Film,1");
    assertThat(run.err()).contains("did not use the columns ['Timestamp']");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    4 / 1 2 3 / 4 / 5 6 7 / 8 / 2 4 1 / 9 / 7 7 3 | --format table | sheet.csv:
    4 / 1 2 3 / 4 / 5 6 7 / 8 / 2 4 1 / 9 / 7 7 3 / 1 | --seed 1 | sheet.csv:
    driver,ride,km / -,-,km / Ada,port,1 / Ada,town,2 | --seed 1 | 'km' is not a number
    name,first,second / Ada,Art,Film / Ada,Film,Art / Ben,Art,Film | --format choices | 'Ada' is on line 2 too
    Time,Name,First,Second,Third / 10:00,Ada,Art,Film,Chess / 10:01,Ben,Film,Art, / 10:02,Ada,Chess,Art,Film | --seed 1 | 'Ada' is on line 2 too
    Name,Morning 1,Morning 2,Evening 1,Evening 2 / Ada,Art,Film,Chess,Judo / Ben,Film,Chess,Judo,Art | --seed 1 | the same rank twice
    """)
  void whatHasNoReadingIsRefused(String rows, String flags, String cause) throws IOException {
    assertRefused(with(file("sheet.csv", rows), "--minimize " + flags), cause);
  }

  @Test
  void aSquareWhoseRowsWrapIsReadByItsSize() throws IOException {
    Path file = file("assign.txt", "4 / 1 2 3 / 4 / 5 6 7 / 8 / 2 4 1 / 9 / 7 7 3 / 1");

    assertThat(with(file, "--minimize --format table").err()).contains("Total weight: 9.");
  }

  @Test
  void infinityIsNoEdgeInAListEither() throws IOException {
    assertThat(pairs(solve(file("list.csv", "a,b,cost / x,y,inf / x,z,2"), "--minimize")))
        .containsExactly("x,z,2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    Name,1st choice,2nd choice,3rd choice / Ada,4,2,7 / Ben,4,7,2 / Cy,2,4,5
    Name,Pottery,Film score,Drama / Ada,1,2,3 / Ben,1,3,2 / Cy,2,1,3
    ,Ada,Ben,Cy,Di / Ada,0,0,5,6 / Ben,0,0,5,6 / Cy,5,5,0,1 / Di,6,6,1,0
    reviewer,submission,score / 1,1,9 / 1,2,1 / 2,1,2 / 2,2,8
    """)
  void theOtherCommandsAskToo(String rows) throws IOException {
    assertRefused(
        Run.of("demo", file("sheet.csv", rows), "--algorithm", "exact:objective=maxPairsMinWeight"),
        QUESTION);
  }

  private static Run with(Path file, String flags) {
    return solve(Stream.concat(Stream.of(file), Stream.of(flags.split(" ", -1))).toArray());
  }
}
