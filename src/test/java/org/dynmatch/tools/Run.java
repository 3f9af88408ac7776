package org.dynmatch.tools;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** What a command printed, and how it ended. */
public record Run(int status, String out, String err) {
  public static Run of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int status = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), words);
    return new Run(status, out.toString(), err.toString());
  }

  /** The cells under a heading, in the first printed table that has it. */
  List<String> column(String heading) {
    List<List<String>> rows =
        out.lines()
            .map(line -> List.of(line.split(" *\\| *", -1)))
            .dropWhile(row -> !row.contains(heading))
            .takeWhile(row -> row.size() > 1)
            .toList();
    return rows.stream().skip(2).map(row -> row.get(rows.get(0).indexOf(heading))).toList();
  }
}
