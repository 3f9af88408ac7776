package org.dynmatch.tools.input.text;

import com.google.errorprone.annotations.FormatMethod;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dynmatch.tools.input.Notes;
import org.dynmatch.tools.support.Literal;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** The numbered lines of a file, with a look ahead, and errors that say where they are. */
public final class Lines {
  /** One line, without its line end. */
  public record Line(int number, String text) {
    public boolean isComment() {
      String start = text.stripLeading();
      return (start.startsWith("#") && !Cells.startsWithError(start))
          || start.startsWith("%")
          || start.startsWith("//");
    }

    /**
     * Spreadsheets write an empty row as a row of delimiters, and Markdown has rules and fences.
     */
    boolean isBlank() {
      return text.chars().allMatch(c -> c == '"' || SEPARATORS.indexOf(c) >= 0)
          || ((text.contains("---") || text.startsWith("```")) && MARKDOWN.matcher(text).matches());
    }

    public boolean hasContent() {
      return !isComment() && !isBlank();
    }

    /**
     * Splits a line of numbers at any separator, up to a comment. Within quotes, or where something
     * else follows the first number, a comma before a digit is part of a number.
     */
    public List<String> tokens() {
      List<String> tokens = new ArrayList<>();
      boolean commas = text.indexOf(',') >= 0 && COMMA_FIRST.matcher(text).lookingAt();
      boolean quoted = false;
      int start = 0;
      for (int i = 0; i <= text.length(); i++) {
        char c = i < text.length() ? text.charAt(i) : ' ';
        quoted ^= c == '"';
        boolean inNumber =
            c == ','
                && (quoted || !commas)
                && i > start
                && i + 1 < text.length()
                && Character.isDigit(text.charAt(i + 1));
        if (inNumber || (c != '"' && SEPARATORS.indexOf(c) < 0)) {
          continue;
        }
        if (i > start) {
          String token = text.substring(start, i);
          if (token.startsWith("%") || (token.startsWith("#") && !Cells.isError(token))) {
            break;
          }
          tokens.add(token);
        }
        start = i + 1;
      }
      return tokens;
    }
  }

  /** How many lines a title above the data may have. */
  public static final int MAX_TITLE_LINES = 10;

  private static final String SEPARATORS = " \t\f,;|\u00a0";

  private static final Pattern COMMA_FIRST = Pattern.compile("[\\s,]*[^\\s,;|]+\\s*,");

  private static final Pattern MARKDOWN = Pattern.compile("[-: ]*\\|[-:| ]*|```\\w*\\s*");

  private final Notes notes = new Notes();
  private final Path file;
  private final BufferedReader reader;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private int read;
  private int current;
  private boolean begun;

  public Lines(Path file, BufferedReader reader) {
    this.file = file;
    this.reader = reader;
  }

  /** Returns the next line, or null at the end. */
  public @Nullable Line next() throws IOException {
    Line line = ahead.isEmpty() ? read() : ahead.remove();
    if (line != null) {
      current = line.number();
    }
    return line;
  }

  /**
   * Returns the next line with content, or null. Notes the comments that stand among such lines.
   */
  public @Nullable Line nextContent() throws IOException {
    for (Line line = next(); line != null; line = next()) {
      if (line.hasContent()) {
        begun = true;
        return line;
      }
      if (begun && line.isComment()) {
        notes.comment(line.number());
      }
    }
    return null;
  }

  /** The number of the line last consumed. */
  public int current() {
    return current;
  }

  public Notes notes() {
    return notes;
  }

  /** Returns the coming lines, up to so many with content, without consuming them. */
  public List<Line> peek(int count) throws IOException {
    for (long found = ahead.stream().filter(Line::hasContent).count(); found < count; ) {
      Line line = read();
      if (line == null) {
        break;
      }
      ahead.add(line);
      found += line.hasContent() ? 1 : 0;
    }
    return List.copyOf(ahead);
  }

  /** Returns the value of a token on the current line that must be a whole number. */
  public long whole(String token, String what) {
    long value = Numbers.wholeOrNegative(Numbers.plain(token));
    if (value < 0) {
      throw error("%s must be a whole number from 0, not %s.", what, Literal.of(token));
    }
    return value;
  }

  /** Returns a token on the current line that must be a numbered node, without leading zeros. */
  public String nodeId(String token) {
    return Long.toString(whole(token, "a node id"));
  }

  public String place(int line) {
    return file + ":" + line;
  }

  /** An error at the line last consumed. */
  @FormatMethod
  public ToolException error(String format, Object... args) {
    return error(current, format, args);
  }

  @FormatMethod
  public ToolException error(int line, String format, Object... args) {
    return new ToolException("%s: %s", place(line), String.format(Locale.ROOT, format, args));
  }

  @FormatMethod
  public ToolException fileError(String format, Object... args) {
    return new ToolException("%s: %s", file, String.format(Locale.ROOT, format, args));
  }

  private @Nullable Line read() throws IOException {
    String text = reader.readLine();
    if (text == null) {
      return null;
    }
    // Joined files have byte-order marks in the middle; DOS ended a file with Ctrl-Z.
    Line line = new Line(++read, text.replace("\uFEFF", "").replace("\u001a", ""));
    if (text.indexOf('\0') >= 0) {
      throw error(read, "this is not a text file.");
    }
    return line;
  }
}
