package org.dynmatch.tools.support;

import com.google.errorprone.annotations.FormatMethod;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.text.NumberFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationException;
import org.jspecify.annotations.Nullable;

/** A failure whose message tells the user what is wrong and what to do. */
public final class ToolException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean severalLines;

  @FormatMethod
  public ToolException(String format, @Nullable Object... args) {
    super(String.format(Locale.ROOT, format, args));
    severalLines = false;
  }

  private ToolException(List<String> lines) {
    super(lines.stream().map(Table::printable).collect(Collectors.joining("\n")));
    severalLines = true;
  }

  /** Returns this failure with more lines below it. */
  public ToolException followedBy(List<String> more) {
    return new ToolException(Stream.concat(Stream.of(describe(this)), more.stream()).toList());
  }

  /** Says what went wrong, in text that is safe for a terminal. */
  public static String printable(Throwable failure) {
    return failure instanceof ToolException own && own.severalLines
        ? describe(own)
        : Table.printable(describe(failure));
  }

  /** Refuses a flag's value that is NaN or outside a closed range. */
  public static void checkRange(String flag, Number value, double min, double max) {
    if (!(min <= value.doubleValue() && value.doubleValue() <= max)) {
      NumberFormat bound = NumberFormat.getInstance(Locale.ROOT);
      throw new ToolException(
          "%s must be from %s to %s, not %s.", flag, bound.format(min), bound.format(max), value);
    }
  }

  /** Says in words what went wrong. */
  public static String describe(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null
        && (failure instanceof UncheckedIOException
            || failure instanceof SerializationException
            || failure instanceof ExecutionException
            || failure instanceof CompletionException)) {
      return describe(cause);
    }
    if (failure instanceof OutOfMemoryError) {
      return "Out of memory. Give Java more, as in JAVA_OPTS=-Xmx8g.";
    }
    if (failure instanceof NoClassDefFoundError) {
      return "This command needs libraries that the jar does not hold. Run it with bin/dynmatch.";
    }
    if (failure instanceof NoSuchFileException) {
      return failure.getMessage() + ": no such file.";
    }
    if (failure instanceof AccessDeniedException) {
      return failure.getMessage() + ": permission denied.";
    }
    String message = failure.getMessage();
    return message == null ? failure.toString() : message;
  }
}
