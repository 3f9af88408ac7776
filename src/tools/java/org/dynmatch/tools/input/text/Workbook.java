package org.dynmatch.tools.input.text;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.dynmatch.tools.support.Literal;
import org.jspecify.annotations.Nullable;

/**
 * Turns a sheet of an {@code .xlsx} file into lines with tabs, one for each of its rows, so that
 * every reader of text reads workbooks too.
 */
public final class Workbook {
  static final String DAMAGED = "the workbook is damaged. Open it, and save it again";

  private static final int MOST_PACKED_MIB = 100;
  private static final int MOST_UNPACKED_MIB = 500;
  private static final int MOST_CHARACTERS = 200_000_000;
  private static final int MOST_ROWS = 1 << 20;

  /** Spreadsheets show no more, and what follows is the noise of binary fractions. */
  private static final MathContext DIGITS = new MathContext(15);

  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|\\\\.");
  private static final Pattern DATE = Pattern.compile("(?i)[ydh]|mm");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;|]|^[#%/]|^\\d+ ");

  private final StringBuilder text = new StringBuilder();
  private final Map<String, Boolean> isDateFormat = new HashMap<>();
  private int rows;
  private boolean hasResults;
  private @Nullable Cell blankFormula;

  private Workbook() {}

  /**
   * Reads a zip archive.
   *
   * @param name null for the only visible sheet that holds anything
   * @param advice what to do about several such sheets
   */
  static BufferedReader open(InputStream zip, @Nullable String name, String advice)
      throws IOException {
    byte[] bytes = zip.readNBytes((MOST_PACKED_MIB << 20) + 1);
    if (bytes.length > MOST_PACKED_MIB << 20) {
      throw new IOException(
          "it is a zip archive or a workbook of over "
              + MOST_PACKED_MIB
              + " MiB. Unpack it, or save it as CSV");
    }
    try (ReadableWorkbook book =
        new ReadableWorkbook(
            new ByteArrayInputStream(bytes), new ReadingOptions(inspect(bytes), true))) {
      Workbook lines = new Workbook();
      try (Stream<Row> all = choose(book, name, advice).openStream()) {
        for (Iterator<Row> each = all.iterator(); each.hasNext(); ) {
          lines.add(each.next());
        }
      }
      lines.checkResults();
      return new BufferedReader(new StringReader(lines.text.toString()));
    } catch (RuntimeException e) {
      // The library has no one type for the ways in which a workbook can be broken.
      throw new IOException(DAMAGED, e);
    }
  }

  /**
   * Unpacks all parts to nowhere, as their stated sizes may lie. Returns whether there are styles.
   */
  private static boolean inspect(byte[] bytes) throws IOException {
    ZipFile zip;
    try {
      zip = ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
    } catch (IOException e) {
      throw new IOException("it is a zip archive or a spreadsheet, and damaged or cut short", e);
    }
    try (zip) {
      if (zip.getEntry("[Content_Types].xml") == null) {
        throw new IOException(
            "it is a zip archive or a spreadsheet other than .xlsx. Unpack it, or save it as CSV");
      }
      long left = (long) MOST_UNPACKED_MIB << 20;
      for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(part)) {
          left -=
              part.getSize() > left
                  ? part.getSize()
                  : IOUtils.copyLarge(in, sinkFor(part), 0, left + 1);
        }
        if (left < 0) {
          throw new IOException(
              "the workbook unpacks to over " + MOST_UNPACKED_MIB + " MiB. Save the sheet as CSV");
        }
      }
      return zip.getEntry("xl/styles.xml") != null;
    }
  }

  private static OutputStream sinkFor(ZipArchiveEntry part) {
    return part.getName().contains("worksheets/")
        ? new AddressCheck()
        : OutputStream.nullOutputStream();
  }

  private static Sheet choose(ReadableWorkbook book, @Nullable String name, String advice)
      throws IOException {
    List<Sheet> all = book.getSheets().toList();
    List<Sheet> fitting = new ArrayList<>();
    for (Sheet sheet : all) {
      if (name != null
          ? name.equalsIgnoreCase(sheet.getName())
          : sheet.getVisibility() == SheetVisibility.VISIBLE && isFilled(sheet)) {
        fitting.add(sheet);
      }
    }
    if (fitting.size() == 1) {
      return fitting.get(0);
    }
    if (name != null) {
      throw new IOException("it has no sheet " + Literal.of(name) + ", but " + names(all));
    }
    throw new IOException(
        fitting.isEmpty()
            ? "its visible sheets are empty"
            : "it has the sheets " + names(fitting) + ". " + advice);
  }

  private static String names(List<Sheet> sheets) {
    return Literal.of(sheets.stream().map(Sheet::getName).toList());
  }

  private static boolean isFilled(Sheet sheet) throws IOException {
    try (Stream<Row> all = sheet.openStream()) {
      return all.anyMatch(
          row -> row.stream().anyMatch(cell -> cell != null && cell.getType() != CellType.EMPTY));
    }
  }

  /** One formula may give empty text. If all do, the program that saved them has computed none. */
  private void checkResults() throws IOException {
    if (blankFormula != null && !hasResults) {
      throw new IOException(
          "the formula in "
              + blankFormula.getAddress()
              + " has no saved result. Open the workbook, and save it again");
    }
  }

  private void add(Row row) throws IOException {
    for (rows++; rows < Math.min(row.getRowNum(), MOST_ROWS); rows++) {
      text.append('\n');
    }
    for (Cell cell : row) {
      text.append(cell == null ? "" : text(cell)).append('\t');
      if (text.length() > MOST_CHARACTERS) {
        throw new IOException(
            "the sheet has over " + MOST_CHARACTERS / 1_000_000 + " million characters");
      }
    }
    text.append('\n');
  }

  private String text(Cell cell) {
    Object value = cell.getValue();
    if (cell.getType() == CellType.FORMULA) {
      hasResults |= value != null;
      blankFormula = value == null && blankFormula == null ? cell : blankFormula;
    }
    if (value instanceof BigDecimal number) {
      return isDate(cell) ? date(cell.asDate()) : number(number);
    }
    String words = value == null ? "" : value.toString().replaceAll("[\\t\\r\\n]+", " ");
    return NEEDS_QUOTES.matcher(words).find() ? '"' + words.replace("\"", "\"\"") + '"' : words;
  }

  private boolean isDate(Cell cell) {
    String format = cell.getDataFormatString();
    return format != null
        && isDateFormat.computeIfAbsent(
            format, unused -> DATE.matcher(LITERALS.matcher(format).replaceAll("")).find());
  }

  private static String date(LocalDateTime time) {
    if (time.getYear() < 1905) {
      return time.toLocalTime().toString();
    }
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  /** Three decimals get a fourth, so that the point cannot be taken for a mark of thousands. */
  private static String number(BigDecimal exact) {
    BigDecimal shown = exact.round(DIGITS).stripTrailingZeros();
    if (Math.abs((long) shown.scale()) > 30) {
      return shown.toString();
    }
    return (shown.scale() == 3 ? shown.setScale(4) : shown).toPlainString();
  }
}
