package org.dynmatch.tools.input.text;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dynmatch.tools.input.Notes;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.ToolException;

/**
 * An edge list, as its first rows show it.
 *
 * @param header without cells if there is none
 * @param data the first rows below title and header
 * @param firstLine the lines above this one are title and header
 * @param width how many cells a row usually has
 */
public record Sheet(Row header, List<Row> data, int firstLine, int width) {
  public boolean hasHeader() {
    return header.size() > 0;
  }

  /** How many columns there are, even if the last ones are mostly empty. */
  public int columnCount() {
    return Math.max(width, header.size());
  }

  /** The line to name in a question about the columns. */
  public int topLine() {
    return hasHeader() || data.isEmpty() ? header.line() : data.get(0).line();
  }

  /** Whether this is APOC's export, which has the nodes first, in rows whose ends are empty. */
  public boolean listsNodes() {
    return header.cells().contains("_labels");
  }

  public boolean isNumeric(int column) {
    return RowReader.mostly(data, column, Numbers::isNumber);
  }

  public boolean holdsNames(int column) {
    return RowReader.mostly(data, column, cell -> !cell.isEmpty() && !Decimals.isNumber(cell));
  }

  /** Whether the other column holds names, of which the one has some too. */
  public boolean shareNames(int one, int other) {
    return holdsNames(other) && !Collections.disjoint(values(one), values(other));
  }

  /** Returns a new set of a column's cells, less the empty ones. */
  public Set<String> values(int column) {
    return data.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !cell.isEmpty())
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Shows a column by its name, or else its number. */
  public String show(int column) {
    return header.cell(column).isEmpty()
        ? String.valueOf(column + 1)
        : Literal.of(header.cell(column));
  }

  /**
   * Returns the flag that names these columns: by their numbers, unless those are the names of
   * columns.
   */
  public String columnsFlag(List<Integer> columns) {
    boolean clash = columns.stream().allMatch(c -> header.position(String.valueOf(c + 1)) >= 0);
    return columns.stream()
        .map(c -> clash ? header.cell(c) : String.valueOf(c + 1))
        .collect(Collectors.joining(",", "--columns ", ""));
  }

  /** Returns the columns that the user names. Numbers are names only if all of them are. */
  public List<Integer> findAll(List<String> typed, Lines lines) {
    boolean byName = typed.stream().allMatch(name -> header.position(name) >= 0);
    List<Integer> named = typed.stream().map(name -> find(name, byName, lines)).toList();
    if (named.stream().distinct().count() < named.size()) {
      throw new ToolException("--columns names the same column twice.");
    }
    return named;
  }

  /** Names the columns that hold something and are not used. */
  public void noteUnused(IntPredicate used, String more, Notes notes) {
    int widest = data.stream().mapToInt(Row::size).reduce(header.size(), Math::max);
    List<String> unused =
        IntStream.range(0, widest)
            .filter(c -> !used.test(c) && !values(c).isEmpty())
            .mapToObj(c -> header.cell(c).isEmpty() ? String.valueOf(c + 1) : header.cell(c))
            .toList();
    if (!unused.isEmpty()) {
      notes.add("did not use the columns %s%s", unused.stream().map(Literal::of).toList(), more);
    }
  }

  /** Returns the column that the user names, by its header or, if allowed, else by its number. */
  public int find(String typed, boolean byName, Lines lines) {
    int named = byName || !Numbers.isWhole(typed) ? header.position(typed) : -1;
    long number = Numbers.wholeOrNegative(typed);
    if (named < 0 && (number < 1 || number > columnCount())) {
      throw lines.fileError(
          "there is no column %s. The columns are %s.",
          Literal.of(typed), hasHeader() ? Literal.of(header.cells()) : "1 to " + width);
    }
    return named >= 0 ? named : (int) number - 1;
  }
}
