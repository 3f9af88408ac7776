package org.dynmatch.tools.input.text;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Recognizes numbers in the cells of a file. */
public final class Numbers {
  private static final int MAX_DIGITS = 18;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+([.,]\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");

  /** Data frames write whole numbers as {@code 7.0} in a column that has a gap. */
  private static final Pattern WHOLE_ID = Pattern.compile("-?\\d+([.,]00?)?");

  private static final Pattern EXPONENT = Pattern.compile("-?\\d([.,]\\d{1,20})?[eE]\\+\\d\\d?");

  private Numbers() {}

  /** Whether this is a whole number of any sign and length, with none of its digits lost. */
  public static boolean isWholeId(String text) {
    return WHOLE_ID.matcher(plain(text)).matches();
  }

  /** Returns a whole number in digits alone, and any other text as it is. */
  public static String plain(String text) {
    if (text.isEmpty() || Character.isLetter(text.charAt(0)) || isWhole(text)) {
      return text;
    }
    if (WHOLE_ID.matcher(text).matches()) {
      return text.replaceFirst("[.,].*", "");
    }
    if (EXPONENT.matcher(text).matches()) {
      BigDecimal value = new BigDecimal(text.replace(',', '.'));
      // A spreadsheet rounds 1234 to 1.2E+03. R writes 1e+05, in lower case, only if it is exact.
      boolean complete = value.scale() >= 0 || text.contains("e");
      if (complete
          && value.stripTrailingZeros().scale() <= 0
          && Math.abs(value.doubleValue()) < 1e15) {
        return value.toBigInteger().toString();
      }
    }
    return text;
  }

  /** Returns the value of up to 18 digits, or -1 for any other text. */
  public static long wholeOrNegative(String text) {
    if (text.isEmpty() || text.length() > MAX_DIGITS) {
      return -1;
    }
    long value = 0;
    for (int i = 0; i < text.length(); i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  public static boolean isWhole(String text) {
    return wholeOrNegative(text) >= 0;
  }

  public static boolean isNumber(String text) {
    return isWhole(text) || NUMBER.matcher(text).matches();
  }

  public static boolean hasDigit(String text) {
    return text.chars().anyMatch(Character::isDigit);
  }
}
