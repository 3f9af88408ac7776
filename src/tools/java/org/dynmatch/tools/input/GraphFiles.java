package org.dynmatch.tools.input;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dynmatch.tools.input.ReadOptions.Format;
import org.dynmatch.tools.input.detection.Formats;
import org.dynmatch.tools.input.detection.Readings;
import org.dynmatch.tools.input.formats.CapacityReader;
import org.dynmatch.tools.input.formats.ChoicesReader;
import org.dynmatch.tools.input.formats.EdgeListReader;
import org.dynmatch.tools.input.formats.KonectReader;
import org.dynmatch.tools.input.formats.ListReader;
import org.dynmatch.tools.input.formats.MatrixMarketReader;
import org.dynmatch.tools.input.formats.MetisReader;
import org.dynmatch.tools.input.formats.NetworkxReader;
import org.dynmatch.tools.input.formats.PreflibReader;
import org.dynmatch.tools.input.formats.SeqReader;
import org.dynmatch.tools.input.formats.TableReader;
import org.dynmatch.tools.input.text.Decoding;
import org.dynmatch.tools.input.text.Lines;
import org.dynmatch.tools.input.text.Lines.Line;
import org.dynmatch.tools.input.text.RowReader;
import org.dynmatch.tools.input.text.Source;
import org.dynmatch.tools.support.Goal;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** Reads a graph or an update sequence, choosing the reader for its format. */
public final class GraphFiles {
  /** The formats, for help texts. */
  public static final String DESCRIPTION =
      "A list of pairs, a table of costs or ranked choices (CSV, TSV, .xlsx), or a PrefLib, Matrix Market, METIS or .seq file;"
          + " gzipped or not.";

  private static final int SAMPLE_LINES = 100;
  private static final Pattern EXTENSIONS =
      Pattern.compile("(?i)(?<=.)(\\.(seq|graph|metis|csv|tsv|txt|edges))?(\\.gz)?$");

  /** Takes what it wants from the lines of a file. */
  public interface Reader<T> {
    T read(Lines lines) throws IOException;
  }

  private GraphFiles() {}

  /** Reads a file, with weights if the goal has a use for them. */
  public static GraphFile read(Path file, ReadOptions options, Goal goal) {
    String name = String.valueOf(file.getFileName());
    Source source =
        open(
            file,
            options,
            options.sheet,
            "Name one with --sheet",
            lines -> readGraph(name, Source.of(lines, options, goal)));
    CapacityReader.Target nodes =
        new CapacityReader.Target(
            new Lookup(source.ids()),
            "the graph",
            source.builder().firstCapacities(),
            options.strict ? source.builder().minimums() : null);
    for (Path capacities : options.capacities) {
      for (String note :
          open(capacities, options, lines -> CapacityReader.read(lines, options, nodes))) {
        source.notes().add("in %s, %s", capacities, note);
      }
    }
    if (!options.capacities.isEmpty()) {
      CapacityReader.noteUnlisted(source, goal.defaultCapacity());
    }
    return source.builder().build(EXTENSIONS.matcher(name).replaceFirst(""));
  }

  /** Reads a file that goes with the graph. */
  public static <T> T open(Path file, ReadOptions options, Reader<T> reader) {
    return open(file, options, null, "Save the one that is meant as a file of its own", reader);
  }

  private static <T> T open(
      Path file, ReadOptions options, @Nullable String sheet, String advice, Reader<T> reader) {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new ToolException(
          "%s: %s.", file, Files.exists(file) ? "it is a directory" : "no such file");
    }
    // Unlike a channel, a FileInputStream also reads from a pipe.
    try (InputStream raw = new FileInputStream(file.toFile());
        BufferedReader text = Decoding.open(raw, options.encoding, sheet, advice)) {
      return reader.read(new Lines(file, text));
    } catch (EOFException e) {
      throw new ToolException("%s: the gzip data is cut short.", file);
    } catch (IOException e) {
      throw new ToolException("%s: cannot read it: %s.", file, e.getMessage());
    }
  }

  private static Source readGraph(String name, Source source) throws IOException {
    Lines lines = source.lines();
    List<Line> sample = lines.peek(SAMPLE_LINES);
    Format format = source.options().format;
    if ((format == null || format == Format.CHOICES) && PreflibReader.recognizes(name, sample)) {
      Source ranks = source.forRanks();
      PreflibReader.read(ranks);
      ranks.builder().endEdges(false);
      return ranks;
    }
    if (format == null) {
      format = Formats.detect(name, sample, lines);
    }
    boolean takesColumns = format == null || format == Format.EDGES;
    if (!takesColumns && source.options().weight != null) {
      lines.notes().add("--weight does not apply to this format");
    }
    if (!takesColumns
        && format != Format.CHOICES
        && !source.options().choosesTable()
        && !source.options().columns.isEmpty()) {
      lines.notes().add("--columns does not apply to this format");
    }
    Source read = source;
    switch (Objects.requireNonNullElse(format, Format.EDGES)) {
      case SEQ -> SeqReader.read(source);
      case METIS -> MetisReader.read(source);
      case MTX -> MatrixMarketReader.read(source);
      case LISTS, SIF -> ListReader.read(source, format == Format.SIF);
      case TABLE, MATRIX -> TableReader.read(source, RowReader.of(lines), format == Format.MATRIX);
      case CHOICES -> read = readChoices(source, RowReader.of(lines));
      case EDGES -> read = readRows(source, sample, format == null);
    }
    read.builder().endEdges(takesColumns && KonectReader.header(sample) == null);
    return read;
  }

  private static Source readChoices(Source source, RowReader rows) throws IOException {
    Source ranks = source.forRanks();
    ChoicesReader.read(ranks, rows);
    return ranks;
  }

  /** Returns the source that it filled. */
  private static Source readRows(Source source, List<Line> sample, boolean mayBeTable)
      throws IOException {
    KonectReader.Header konect = KonectReader.header(sample);
    if (konect != null && konect.dynamic()) {
      KonectReader.readDynamic(source, konect);
    } else if (NetworkxReader.recognizes(sample)) {
      NetworkxReader.read(source);
    } else {
      RowReader rows = RowReader.of(source.lines());
      Format format = mayBeTable && konect == null ? Readings.choose(source, rows) : Format.EDGES;
      if (format == Format.CHOICES) {
        return readChoices(source, rows);
      }
      if (format == Format.EDGES) {
        EdgeListReader.read(source, rows, konect);
      } else {
        TableReader.read(source, rows, format == Format.MATRIX);
      }
    }
    return source;
  }
}
