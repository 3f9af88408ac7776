package org.dynmatch.tools.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

class WorkbookTest extends SolveCase {
  private static final Object[][] COSTS = {
    {"helper\\chore", "Cook", "Wash, dry"}, {"Ada", 1.125, 2}, {7, 0.1 + 0.2, null}
  };
  private static final List<String> BEST = List.of("Ada,\"Wash, dry\",2", "7,Cook,0.3");

  /** Returns the bytes of a workbook that the action fills. */
  static byte[] workbook(Consumer<Workbook> fill) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      fill.accept(book);
    }
    return bytes.toByteArray();
  }

  static void put(Worksheet sheet, int top, int left, Object[][] rows) {
    for (int r = 0; r < rows.length; r++) {
      for (int c = 0; c < rows[r].length; c++) {
        if (rows[r][c] instanceof Number number) {
          sheet.value(top + r, left + c, number);
        } else if (rows[r][c] instanceof String text) {
          sheet.value(top + r, left + c, text);
        }
      }
    }
  }

  private Path save(Consumer<Workbook> fill) throws IOException {
    return Files.write(directory.resolve("book.xlsx"), workbook(fill));
  }

  @Test
  void aSheetGivesWhatItShowsWhereverItsTableBegins() throws IOException {
    assertThat(
            pairs(solve(save(book -> put(book.newWorksheet("Costs"), 0, 0, COSTS)), "--minimize")))
        .isEqualTo(BEST);
    Path titled =
        save(
            book -> {
              Worksheet sheet = book.newWorksheet("Costs");
              sheet.value(0, 1, "Chores, week 3");
              put(sheet, 2, 1, COSTS);
              book.newWorksheet("Empty");
            });
    assertThat(pairs(solve(titled, "--minimize"))).isEqualTo(BEST);
  }

  @Test
  void severalSheetsNeedAName() throws IOException {
    Path file =
        save(
            book -> {
              book.newWorksheet("Notes").value(0, 0, "Hello");
              put(book.newWorksheet("Costs"), 0, 0, COSTS);
            });

    assertRefused(solve(file, "--minimize"), "'Notes', 'Costs'", "--sheet");
    assertRefused(solve(file, "--minimize", "--sheet", "Prices"), "no sheet 'Prices'");
    assertThat(pairs(solve(file, "--minimize", "--sheet", "Costs"))).isEqualTo(BEST);
    assertRefused(
        solve(file("plain.csv", "source,target / a,b"), "--sheet", "Costs"), "--sheet needs");
  }

  @Test
  void aDateIsNoWeightAndAMessageHasTheRowsNumber() throws IOException {
    Path file =
        save(
            book -> {
              Worksheet sheet = book.newWorksheet("Rides");
              put(
                  sheet,
                  2,
                  0,
                  new Object[][] {
                    {"driver", "ride", "km"},
                    {"Ada", "port", 1},
                    {"Ada", "town", 2},
                    {"Ben", "port"}
                  });
              sheet.value(5, 2, LocalDateTime.of(2026, 5, 1, 0, 0));
              sheet.style(5, 2).format("d-mmm").set();
            });

    assertRefused(solve(file, "--minimize"), "book.xlsx:6", "2026-05-01");
  }

  @Test
  void aFormulaWithoutAResultIsNamed() throws IOException {
    Path file =
        save(
            book -> {
              Worksheet sheet = book.newWorksheet("Costs");
              put(sheet, 0, 0, COSTS);
              sheet.formula(2, 2, "B2*2");
            });

    assertRefused(solve(file, "--minimize"), "C3", "no saved result");
  }

  @Test
  void aWorkbookThatIsCutShortIsRefused() throws IOException {
    byte[] whole = workbook(book -> put(book.newWorksheet("Costs"), 0, 0, COSTS));

    assertRefused(
        solve(Files.write(directory.resolve("half.xlsx"), Arrays.copyOf(whole, whole.length / 2))),
        "cut short");
  }

  @Test
  void aWorkbookThatUnpacksToTooMuchIsRefused() throws IOException {
    Path file = directory.resolve("huge.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(Deflater.BEST_SPEED);
      zip.putNextEntry(new ZipEntry("[Content_Types].xml"));
      byte[] mebibyte = new byte[1 << 20];
      for (int i = 0; i <= 500; i++) {
        zip.write(mebibyte);
      }
    }

    assertRefused(solve(file), "unpacks to over 500 MiB");
  }
}
