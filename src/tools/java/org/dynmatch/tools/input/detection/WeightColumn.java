package org.dynmatch.tools.input.detection;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynmatch.tools.input.PossiblePair;
import org.dynmatch.tools.input.text.Cells;
import org.dynmatch.tools.input.text.Decimals;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Row;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Sheet;
import org.dynmatch.tools.input.text.Source;

/** Finds the column of an edge list that holds the weights. */
public final class WeightColumn {
  public static final int NONE = -1;

  private WeightColumn() {}

  /** Takes the column that the user or the header names, or else the only one of numbers. */
  public static int choose(Sheet sheet, EndColumns ends, Source source) {
    Lines lines = source.lines();
    String typed = source.options().weight;
    if (typed != null) {
      int column = sheet.find(typed, true, lines);
      if (ends.include(column)) {
        throw lines.error(
            sheet.topLine(),
            "the column %s is an end of the edges, so it cannot hold their weights. Name the ends"
                + " with --columns.",
            sheet.show(column));
      }
      return column;
    }
    List<Integer> found = named(sheet, ends);
    boolean settled =
        !source.options().strict || found.stream().anyMatch(c -> isCalledWeight(sheet, c));
    if (found.isEmpty() || (!settled && ofNumbers(sheet, ends).size() > 1)) {
      found = ofNumbers(sheet, ends);
    }
    if (found.size() > 1 && source.options().strict) {
      Row row = sheet.data().get(0);
      Question question = new Question();
      found.stream()
          .limit(10)
          .forEach(
              c ->
                  question.or(
                      "--weight " + sheet.show(c),
                      new PossiblePair(row.cell(ends.first()), row.cell(ends.second()), row.cell(c))
                          .say(source.goal())));
      throw question.at(lines, sheet.topLine());
    }
    if (found.size() > 1) {
      throw lines.error(
          sheet.topLine(),
          "cannot tell which column holds the weights: %s. Name it with --weight, or pass --format"
              + " table if every cell is one.",
          found.stream().limit(10).map(sheet::show).collect(Collectors.joining(" or ")));
    }
    if (found.isEmpty() && source.weights().required()) {
      throw lines.error(
          sheet.topLine(),
          "no column holds weights, which must be plain numbers. Name one with --weight, or leave"
              + " out the objective.");
    }
    return found.isEmpty() ? NONE : found.get(0);
  }

  /** Returns the columns whose names speak of weights: only "weight", if that is among them. */
  public static List<Integer> named(Sheet sheet, EndColumns ends) {
    Row header = sheet.header();
    List<Integer> named =
        IntStream.range(0, header.size())
            .filter(c -> !ends.include(c) && ColumnNames.isWeight(header.cell(c)))
            .boxed()
            .toList();
    List<Integer> literal = named.stream().filter(c -> isCalledWeight(sheet, c)).toList();
    return literal.isEmpty() ? named : literal;
  }

  /** Returns the columns that could hold weights, by their cells. */
  public static List<Integer> ofNumbers(Sheet sheet, EndColumns ends) {
    int widest = sheet.data().stream().mapToInt(Row::size).reduce(0, Math::max);
    return IntStream.range(0, sheet.hasHeader() ? sheet.columnCount() : widest)
        .filter(c -> !ends.include(c) && holdsNumbers(sheet, c) && !isIndex(sheet, c, ends))
        .boxed()
        .toList();
  }

  private static boolean isCalledWeight(Sheet sheet, int column) {
    return ColumnNames.plain(sheet.header().cell(column)).equals("weight");
  }

  private static boolean holdsNumbers(Sheet sheet, int column) {
    List<Row> given = sheet.data().stream().filter(row -> !Cells.isGap(row.cell(column))).toList();
    return RowReader.mostly(given, column, Decimals::isNumber);
  }

  /** A data frame's index, or the number that a program gives each edge. */
  private static boolean isIndex(Sheet sheet, int column, EndColumns ends) {
    String name = sheet.header().cell(column);
    if (name.isEmpty()) {
      return column < ends.first();
    }
    return ColumnNames.isRowNumber(name) || name.equals("SUID") || ColumnNames.hasIdentifier(name);
  }
}
