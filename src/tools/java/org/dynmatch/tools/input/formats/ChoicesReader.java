package org.dynmatch.tools.input.formats;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.detection.ChoiceColumns;
import org.dynmatch.tools.input.detection.Question;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.Literal;

/**
 * Reads a row for each person, with first, second and further choices in columns. The rank is the
 * weight.
 */
public final class ChoicesReader {
  private ChoicesReader() {}

  public static void read(Source source, RowReader rows) throws IOException {
    if (rows.sample().isEmpty()) {
      return;
    }
    Lines lines = source.lines();
    ChoiceColumns columns = ChoiceColumns.find(rows.sample(), source.options(), lines);
    Sheet sheet = columns.sheet();
    if (source.options().columns.isEmpty() && columns.repeatNumbers()) {
      throw lines.error(
          sheet.topLine(),
          "the headings have the same rank twice. Pass --format choices, and name the person and one list of choices with --columns.");
    }
    String people = sheet.header().cell(columns.person());
    NodeIds ids = source.ids();
    source.chooseSets(true);
    ids.nameSides(people.isEmpty() ? "person" : people, "choice");
    if (source.options().header == null && !sheet.hasHeader()) {
      source
          .notes()
          .add(
              "took line %d for a person; pass --header if it is the header",
              sheet.header().line());
    }

    Int2IntMap lineOf = new Int2IntOpenHashMap();
    for (Row row = rows.nextOf(sheet); row != null; row = rows.nextOf(sheet)) {
      row.checkWidth(sheet.hasHeader() ? sheet.header().size() : sheet.width(), lines);
      String name = row.cell(columns.person());
      if (name.isEmpty()) {
        throw lines.error(
            row.line(), "a row has no name in the column %s.", sheet.show(columns.person()));
      }
      int person = ids.first(name, row.line());
      if (lineOf.containsKey(person)) {
        throw lines.error(
            row.line(),
            "%s is on line %d too. Remove one of the rows, or name a column that tells the two people apart with --columns.",
            Literal.of(name),
            lineOf.get(person));
      }
      lineOf.put(person, row.line());
      List<String> choices = columns.cellsOf(row);
      for (int rank = 1; rank <= choices.size(); rank++) {
        String choice = choices.get(rank - 1);
        if (!Cells.isMissing(choice)) {
          source.builder().add(person, ids.second(choice, row.line()), rank);
        } else if (!choice.isEmpty()) {
          source.notes().count("took " + Literal.of(choice) + " for no choice", row.line());
        }
      }
    }
    rows.checkComments();
    Question.askAboutSets(source, sheet.topLine());
    source
        .notes()
        .add(
            "people are in the column %s, and their choices in %s; pass --columns for others",
            sheet.show(columns.person()),
            columns.choices().stream().map(sheet::show).collect(Collectors.joining(", ")));
    sheet.noteUnused(columns::include, "", source.notes());
  }
}
