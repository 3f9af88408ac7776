package org.dynmatch.tools.support;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A table for the terminal that is also valid Markdown. Columns of numbers align right. */
public final class Table {
  private static final Pattern NUMBER = Pattern.compile("([-~>]?\\d[\\d,.]*( .*)?)?");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");

  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... header) {
    add((Object[]) header);
  }

  /** Adds a row. Null and NaN leave a cell empty. */
  public void add(@Nullable Object... cells) {
    rows.add(Arrays.stream(cells).map(Table::cell).toList());
  }

  /** Prints the table, and an empty line after it. */
  public void print(PrintWriter out) {
    int columns = rows.get(0).size();
    StringBuilder format = new StringBuilder("|");
    StringBuilder rule = new StringBuilder("|");
    for (int c = 0; c < columns; c++) {
      int column = c;
      int width = rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
      boolean right = rows.stream().skip(1).allMatch(r -> NUMBER.matcher(r.get(column)).matches());
      format.append(right ? " %" : " %-").append(Math.max(width, 1)).append("s |");
      rule.append("-".repeat(Math.max(width, 1) + 1)).append(right ? ":|" : "-|");
    }
    for (int r = 0; r < rows.size(); r++) {
      out.println(format.toString().formatted(rows.get(r).toArray()));
      if (r == 0) {
        out.println(rule);
      }
    }
    out.println();
  }

  /** Writes a number with at least three significant digits, unless it is tiny. */
  public static String number(double value) {
    double size = Math.abs(value);
    int decimals = size >= 100 || size == 0 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : 3;
    return fixed(value, decimals);
  }

  /** Writes a number with so many decimals, the same in every locale; NaN is empty. */
  public static String fixed(double value, int decimals) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  /** Keeps text from a user's file on one line, and from steering the terminal. */
  public static String printable(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double d) {
      return number(d);
    }
    if (value instanceof Number n) {
      return fixed(n.doubleValue(), 0);
    }
    return value == null ? "" : printable(value.toString());
  }
}
