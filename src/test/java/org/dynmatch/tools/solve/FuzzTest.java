package org.dynmatch.tools.solve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dynmatch.tools.support.ToolException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/**
 * Damages good files at random. Each must give pairs or a message of our own. The system property
 * {@code fuzz.rounds} makes the run longer.
 */
class FuzzTest extends SolveCase {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 60);
  private static final String CHOICES =
      "name,first,second,third / Ada,Art,Film,Chess / Ben,Art,Chess, / Cy,Film,Art,Drama";
  private static final List<String> PIECES =
      List.of(
          ",",
          ";",
          "\t",
          " ",
          "|",
          "\n",
          "\r",
          "\n\n",
          "\"",
          "'",
          "#",
          "%",
          ":",
          "{",
          "}",
          "\\",
          "-",
          ".",
          "0",
          "1",
          "-1",
          "1e999",
          "2147483647",
          "99999999999999999999",
          "inf",
          "NaN",
          "#N/A",
          "x",
          "Ada",
          "source",
          "weight",
          "minimum",
          "\u00e9",
          "\u0000",
          "\ufeff",
          ",,,",
          "%s");
  private static final List<String> FLAGS =
      List.of(
          "--header",
          "--no-header",
          "--bipartite",
          "--no-bipartite",
          "--names",
          "--decimal=comma",
          "--columns=2,1",
          "--weight=3",
          "--format=edges",
          "--format=table",
          "--format=matrix",
          "--format=choices",
          "--format=lists",
          "--format=sif",
          "--format=seq",
          "--format=metis",
          "--format=mtx");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    list.csv | driver,ride,km / Ada,port,1.5 / Ada,town,2 / "Ben, Jr",port,3
    list.txt | # a comment / 1 2 5 / 2 3 4 / 3 1 2 / 3 4 1
    table.csv | Costs / ;Cook;Wash / Ada;1,5;2 / Ben;;3
    matrix.csv | ,a,b,c / a,0,1,2 / b,1,0,3 / c,2,3,0
    bare.csv | 4,inf,9 / 7,2,5 / 3,8,6
    form.csv | time,name,1st,2nd,3rd / 10:00,Ada,Art,Film,Chess / 10:01,Ben,Film,Art,
    votes.soi | # TITLE: votes / 2: 1,2,3 / 1: 3,{1,2}
    updates.seq | # 4 4 / 1 0 1 2.5 / 1 1 2 3 / 2 1 2 / 0 0 1
    mesh.graph | 3 2 1 / 2 5 / 1 5 3 4 / 2 4
    sparse.mtx | %%MatrixMarket matrix coordinate real general / 2 2 2 / 1 1 0.5 / 2 1 3
    dense.mtx | %%MatrixMarket matrix array real symmetric / 2 2 / 0 / 1 / 0
    out.konect | % bip dynamic / 1 1 +1 5 / 1 2 +1 6 / 1 1 -1 7
    graph.edgelist | a b {'weight': 2} / b c {'weight': 3}
    graph.adjlist | a b c / b c / d
    graph.sif | a likes b c / b likes c
    """)
  void aDamagedGraph(String name, String rows) throws IOException {
    Random random = new Random(name.hashCode());
    for (int round = 0; round < ROUNDS; round++) {
      String text = damage(rows.replace(" / ", "\n"), random);
      List<Object> args = new ArrayList<>(List.of(file(name, text)));
      if (random.nextInt(4) > 0) {
        args.add("--minimize");
      }
      Map<String, String> flags = new TreeMap<>();
      random
          .ints(random.nextInt(3), 0, FLAGS.size())
          .mapToObj(FLAGS::get)
          .forEach(flag -> flags.put(flag.replaceAll("no-|=.*", ""), flag));
      args.addAll(flags.values());
      check(text, args.toArray());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    --capacities | course,capacity,minimum / Art,2,1 / Film,1,
    --groups | course,teacher / Art,Kim / Film,Kim / Kim,Studio
    --group-capacities | teacher,capacity,minimum / Kim,2,1
    --keep | source,target,weight / Ada,Art,1 / Ben,Chess,2
    --exclude | Ada,Art / Cy,Film
    """)
  void aDamagedFileOfRules(String flag, String rows) throws IOException {
    Random random = new Random(flag.hashCode());
    Map<String, Path> files =
        new HashMap<>(
            Map.of(
                "--groups",
                file("groups.csv", "Art,Kim / Film,Kim"),
                "--group-capacities",
                file("bounds.csv", "Kim,2")));
    for (int round = 0; round < ROUNDS; round++) {
      String text = damage(rows.replace(" / ", "\n"), random);
      files.put(flag, file("rules.csv", text));
      List<Object> args = new ArrayList<>(List.of(file("form.csv", CHOICES)));
      files.forEach((key, path) -> args.addAll(List.of(key, path)));
      check(text, args.toArray());
    }
  }

  @Test
  void aWorkbookWithADamagedPart() throws IOException {
    Path good = directory.resolve("good.xlsx");
    Files.write(
        good,
        WorkbookTest.workbook(
            book ->
                WorkbookTest.put(
                    book.newWorksheet("Costs"),
                    0,
                    0,
                    new Object[][] {{null, "Cook", "Wash"}, {"Ada", 1.5, 2}, {"Ben", 3, null}})));
    Random random = new Random(1);
    Path file = directory.resolve("book.xlsx");
    for (int round = 0; round < ROUNDS; round++) {
      try (ZipFile in = new ZipFile(good.toFile());
          ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
        for (ZipEntry part : Collections.list(in.entries())) {
          String xml = new String(in.getInputStream(part).readAllBytes(), UTF_8);
          out.putNextEntry(new ZipEntry(part.getName()));
          out.write(
              (random.nextInt(part.getName().contains("sheet1") ? 2 : 12) == 0
                      ? damage(xml, random)
                      : xml)
                  .getBytes(UTF_8));
        }
      }
      check("round " + round, file, "--minimize");
    }
  }

  private static String damage(String text, Random random) {
    StringBuilder damaged = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int from = random.nextInt(damaged.length() + 1);
      int to = Math.min(damaged.length(), from + random.nextInt(random.nextInt(8) == 0 ? 60 : 4));
      damaged.replace(
          from,
          to,
          switch (random.nextInt(4)) {
            case 0 -> "";
            case 1 -> damaged.substring(from, to).repeat(2);
            default -> PIECES.get(random.nextInt(PIECES.size()));
          });
    }
    return damaged.toString();
  }

  private static void check(String text, Object... args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    List<Exception> failures = new ArrayList<>();
    int status =
        new CommandLine(new SolveCommand())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOut(nowhere)
            .setErr(nowhere)
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> {
                  failures.add(failure);
                  return 0;
                })
            .execute(Stream.of(args).map(Object::toString).toArray(String[]::new));
    assertThat(status).as("the flags were understood").isZero();
    assertThat(failures)
        .as("%s on%n%s", List.of(args), text)
        .allMatch(ToolException.class::isInstance);
  }
}
