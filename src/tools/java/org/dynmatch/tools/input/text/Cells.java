package org.dynmatch.tools.input.text;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The words that programs and people put in a cell in place of a value. */
public final class Cells {
  /** Those that end in a mark are errors in any language; of the others, the usual ones. */
  private static final String ERROR =
      "#(?:[\\p{Lu}¡¿][\\p{Lu}/0_]+[!?]|N/[ADB]|N\\.[AD]\\.|NV|PUUTTUU|SAKNAS)";

  private static final Pattern IS_ERROR = Pattern.compile(ERROR + "|#{3,}");
  private static final Pattern STARTS_WITH_ERROR = Pattern.compile(ERROR + "(?:[\\s,;|]|$)");
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "<na>", "nan", "null", "none", "\\n", "-", "–", "—");
  private static final Set<String> INFINITE = Set.of("inf", "+inf", "-inf", "infinity", "∞");
  private static final Set<String> YES = Set.of("x", "y", "yes", "true", "✓");
  private static final Set<String> NO = Set.of("n", "no", "false");

  private Cells() {}

  /** Whether this is what a spreadsheet shows for a formula that failed, such as {@code #N/A}. */
  public static boolean isError(String cell) {
    return cell.startsWith("#") && IS_ERROR.matcher(cell).matches();
  }

  static boolean startsWithError(String line) {
    return STARTS_WITH_ERROR.matcher(line).lookingAt();
  }

  public static boolean isMissing(String cell) {
    return among(MISSING, cell);
  }

  /** Whether a table's cell says that there is no edge. */
  public static boolean isGap(String cell) {
    return isMissing(cell) || isInfinite(cell);
  }

  public static boolean isInfinite(String cell) {
    return among(INFINITE, cell);
  }

  /** Whether this could stand in a table's cell: a number, a yes or no, or a sign for none. */
  public static boolean isValue(String cell) {
    return Decimals.isNumber(cell) || isGap(cell) || isYes(cell) || isNo(cell);
  }

  public static boolean isBit(String cell) {
    return Decimals.is(cell, 0) || Decimals.is(cell, 1);
  }

  public static boolean isYes(String cell) {
    return among(YES, cell);
  }

  public static boolean isNo(String cell) {
    return among(NO, cell);
  }

  private static boolean among(Set<String> words, String cell) {
    return words.contains(cell.toLowerCase(Locale.ROOT));
  }
}
