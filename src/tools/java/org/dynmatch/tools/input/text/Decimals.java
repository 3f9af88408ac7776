package org.dynmatch.tools.input.text;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.ReadOptions.DecimalMark;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file as spreadsheets save them: with either decimal mark, grouped
 * digits, an exponent, a currency or a percent sign.
 *
 * <p>Only one mark before exactly three digits, as in {@code 1,234}, can be read in two ways. The
 * file's other numbers settle it, or else the user must.
 */
public final class Decimals {
  private static final Pattern SHAPE =
      Pattern.compile(
          "(?<sign>[-+]?)(?:(?<before>\\p{Sc}) ?(?<inner>-?))?(?<digits>[.,]?\\d(?:[\\d.,' ]*[\\d.,])?)"
              + "(?<exponent>[eE][-+]?\\d+)? ?(?<after>[%\\p{Sc}])?");
  private static final Pattern BY_POINT =
      Pattern.compile("(\\d*|[1-9]\\d{0,2}([,' ]\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3})(\\.\\d*)?");
  private static final Pattern BY_COMMA =
      Pattern.compile("(\\d*|[1-9]\\d{0,2}([.' ]\\d{3})+)(,\\d*)?");

  private static final int MAX_LENGTH = 400;
  private static final int SAMPLE_LINES = 20;

  /** A number's value under each decimal mark; NaN under one that it does not fit. */
  private record Spelling(double byPoint, double byComma, String currency) {
    double by(DecimalMark mark) {
      return mark == DecimalMark.POINT ? byPoint : byComma;
    }

    boolean fitsBoth() {
      return !Double.isNaN(byPoint) && !Double.isNaN(byComma);
    }
  }

  private record Doubt(String cell, int line) {}

  private final Lines lines;
  private final @Nullable DecimalMark given;
  private final boolean commasAtHome;
  private final Set<DecimalMark> seen = EnumSet.noneOf(DecimalMark.class);
  private @Nullable Doubt firstDoubt;
  private @Nullable DecimalMark inferred;
  private String currency = "";

  private Decimals(Lines lines, @Nullable DecimalMark given, boolean commasAtHome) {
    this.lines = lines;
    this.given = given;
    this.commasAtHome = commasAtHome;
  }

  /** Creates the reader for a file that is still unread. */
  public static Decimals of(Lines lines, ReadOptions options) throws IOException {
    // Spreadsheets separate by semicolons where the comma is the decimal mark.
    boolean semicolons =
        lines.peek(SAMPLE_LINES).stream()
            .filter(Lines.Line::hasContent)
            .reduce((earlier, later) -> later)
            .filter(line -> line.text().contains(";"))
            .isPresent();
    return new Decimals(lines, options.decimal, semicolons);
  }

  public static boolean isNumber(String cell) {
    return spell(cell) != null;
  }

  /** Whether this is a number that has this value under one of the marks. */
  public static boolean is(String cell, double value) {
    Spelling spelling = spell(cell);
    return spelling != null && (spelling.byPoint() == value || spelling.byComma() == value);
  }

  /** Whether two cells have the same text, or the same value under one of the marks. */
  static boolean same(String one, String other) {
    Spelling spelling = one.equals(other) ? null : spell(one);
    return spelling == null
        ? one.equals(other)
        : is(other, spelling.byPoint()) || is(other, spelling.byComma());
  }

  /** Looks ahead at a cell, for what it shows of the file's decimal mark. */
  public void learn(String cell) {
    Spelling spelling = spell(cell);
    if (spelling != null && !spelling.fitsBoth()) {
      seen.add(onlyMark(spelling));
    }
  }

  /** Returns the value of a cell, or NaN if it is no number. */
  public double read(String cell, int line) {
    Spelling spelling = spell(cell);
    if (spelling == null) {
      return Double.NaN;
    }
    checkCurrency(spelling, cell, line);
    if (given != null) {
      if (Double.isNaN(spelling.by(given))) {
        throw lines.error(line, "%s is not a number under --decimal %s.", Literal.of(cell), given);
      }
      return spelling.by(given);
    }
    if (!spelling.fitsBoth()) {
      DecimalMark mark = onlyMark(spelling);
      seen.add(mark);
      if (firstDoubt != null && mark != inferred) {
        throw ambiguous(firstDoubt);
      }
      return spelling.by(mark);
    }
    return spelling.byPoint() == spelling.byComma()
        ? spelling.byPoint()
        : spelling.by(infer(new Doubt(cell, line)));
  }

  private DecimalMark infer(Doubt doubt) {
    if (inferred != null && (seen.contains(inferred) || doubt.cell().contains("."))) {
      return inferred;
    }
    if (seen.size() == 1) {
      inferred = seen.iterator().next();
    } else if (seen.isEmpty() && !commasAtHome && doubt.cell().contains(".")) {
      inferred = DecimalMark.POINT;
      lines
          .notes()
          .add(
              "took the point in %s for a decimal point; pass --decimal comma if it marks thousands",
              Literal.of(doubt.cell()));
    } else {
      throw ambiguous(doubt);
    }
    firstDoubt = doubt;
    return inferred;
  }

  private ToolException ambiguous(Doubt doubt) {
    Spelling spelling = Objects.requireNonNull(spell(doubt.cell()));
    return lines.error(
        doubt.line(),
        "cannot tell whether %s is %s or %s. Pass --decimal point for the first, or --decimal comma"
            + " for the second.",
        Literal.of(doubt.cell()),
        Literal.of(spelling.byPoint()),
        Literal.of(spelling.byComma()));
  }

  private void checkCurrency(Spelling spelling, String cell, int line) {
    if (currency.isEmpty()) {
      currency = spelling.currency();
    } else if (!spelling.currency().isEmpty() && !spelling.currency().equals(currency)) {
      throw lines.error(
          line, "%s is in another currency than %s above.", Literal.of(cell), currency);
    }
  }

  private static DecimalMark onlyMark(Spelling spelling) {
    return Double.isNaN(spelling.byComma()) ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  private static @Nullable Spelling spell(String cell) {
    long whole = Numbers.wholeOrNegative(cell);
    if (whole >= 0) {
      return new Spelling((double) whole, (double) whole, "");
    }
    // The commonest form needs no patterns. Three digits after the point could be thousands.
    int point = cell.indexOf('.');
    if (point > 0
        && cell.length() != point + 4
        && Numbers.isWhole(cell.substring(0, point))
        && Numbers.isWhole(cell.substring(point + 1))) {
      return new Spelling(Double.parseDouble(cell), Double.NaN, "");
    }
    String text =
        cell.replace('\u2212', '-')
            .replace('\u2019', '\'')
            .replace('\u00a0', ' ')
            .replace('\u202f', ' ');
    // Accountants put a negative amount in brackets.
    if (text.startsWith("(") && text.endsWith(")")) {
      text = "-" + text.substring(1, text.length() - 1);
    }
    Matcher parts = SHAPE.matcher(text);
    if (text.length() > MAX_LENGTH || !parts.matches()) {
      return null;
    }
    double byPoint = value(parts, BY_POINT, '.');
    double byComma = value(parts, BY_COMMA, ',');
    if (Double.isNaN(byPoint) && Double.isNaN(byComma)) {
      return null;
    }
    String units =
        Objects.toString(parts.group("before"), "") + Objects.toString(parts.group("after"), "");
    return new Spelling(byPoint, byComma, units.replace("%", ""));
  }

  private static double value(Matcher parts, Pattern grouping, char mark) {
    String digits = parts.group("digits");
    String exponent = Objects.toString(parts.group("exponent"), "");
    if (!grouping.matcher(digits).matches()) {
      return Double.NaN;
    }
    StringBuilder plain = new StringBuilder();
    digits
        .chars()
        .filter(c -> c == mark || Character.isDigit(c))
        .forEach(c -> plain.append(c == mark ? '.' : (char) c));
    boolean grouped = plain.length() < digits.length();
    if (grouped && !exponent.isEmpty()) {
      return Double.NaN;
    }
    boolean percent = "%".equals(parts.group("after"));
    double size = Double.parseDouble(plain + exponent);
    if (percent && Double.isFinite(size)) {
      size = BigDecimal.valueOf(size).movePointLeft(2).doubleValue();
    }
    boolean negative = parts.group("sign").equals("-") || "-".equals(parts.group("inner"));
    return negative ? 0 - size : size;
  }
}
