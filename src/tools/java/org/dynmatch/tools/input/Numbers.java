package org.dynmatch.tools.input;

import java.util.regex.Pattern;

/** Recognizes numbers in the cells of a file. */
final class Numbers {
  private static final int MAX_DIGITS = 18;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+([.,]\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");

  /** Data frames write whole numbers as {@code 7.0} in a column that has a gap. */
  private static final Pattern WHOLE_ID = Pattern.compile("-?\\d+([.,]00?)?");

  private Numbers() {}

  /** Whether this is a whole number of any sign and length. */
  static boolean isWholeId(String text) {
    return WHOLE_ID.matcher(text).matches();
  }

  /** Returns the value of up to 18 digits, or -1 for any other text. */
  static long wholeOrNegative(String text) {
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

  static boolean isWhole(String text) {
    return wholeOrNegative(text) >= 0;
  }

  static boolean isNumber(String text) {
    return isWhole(text) || NUMBER.matcher(text).matches();
  }

  static boolean hasDigit(String text) {
    return text.chars().anyMatch(Character::isDigit);
  }
}
