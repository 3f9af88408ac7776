package org.dynmatch.tools.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A CSV file to write, checked before the work that fills it, and safe in a spreadsheet. */
public final class CsvFile {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  /** Where a formula can begin: some spreadsheets also split cells at semicolons and tabs. */
  private static final Pattern FORMULA = Pattern.compile("(?<=^|[;\t\r\n])(?=[ \"]*[-=+@])");

  private static final Pattern ESCAPE = Pattern.compile("(?<=^|[;\t\r\n])'(?=[ \"]*[-=+@])");

  private final Path path;

  /** Refuses a path that cannot be written, or that is one of the inputs under any name. */
  public CsvFile(Path path, List<Path> inputs) throws IOException {
    this.path = path;
    Path directory = path.toAbsolutePath().getParent();
    if (directory == null || Files.isDirectory(path)) {
      throw new ToolException("Cannot write %s: it is a directory.", path);
    }
    if (!Files.isDirectory(directory)) {
      throw new ToolException("Cannot write %s: there is no directory %s.", path, directory);
    }
    if (!Files.isWritable(Files.exists(path) ? path : directory)) {
      throw new ToolException("Cannot write %s: permission denied.", path);
    }
    for (Path input : inputs) {
      if (Files.exists(path) && Files.exists(input) && Files.isSameFile(path, input)) {
        throw new ToolException("Will not overwrite the input %s. Choose another name.", input);
      }
    }
  }

  /** Writes UTF-8; with a byte-order mark if it goes beyond ASCII, as Excel needs one then. */
  public void write(List<String> header, List<List<String>> rows) throws IOException {
    StringBuilder text = text(header, rows);
    if (text.chars().anyMatch(c -> c > 127)) {
      text.insert(0, '\uFEFF');
    }
    Files.writeString(path, text);
  }

  public static StringBuilder text(List<String> header, List<List<String>> rows)
      throws IOException {
    StringBuilder text = new StringBuilder();
    try (CSVPrinter printer = new CSVPrinter(text, FORMAT)) {
      printer.printRecord(header);
      for (List<String> row : rows) {
        printer.printRecord(row.stream().map(CsvFile::escapeFormulas));
      }
    }
    return text;
  }

  /**
   * Returns a cell of a file that this class wrote, without the marks that keep it from being a
   * formula.
   */
  public static String unescape(String cell) {
    return ESCAPE.matcher(cell).replaceAll("");
  }

  @Override
  public String toString() {
    return path.toString();
  }

  private static String escapeFormulas(String cell) {
    return NEGATIVE_NUMBER.matcher(cell).matches() ? cell : FORMULA.matcher(cell).replaceAll("'");
  }
}
