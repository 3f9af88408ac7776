package org.dynmatch.tools.input;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dynmatch.tools.input.Lines.Line;
import org.dynmatch.tools.input.ReadOptions.Format;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;

/** Reads a graph or an update sequence, choosing the reader for its format. */
public final class GraphFiles {
  /** The formats, for help texts. */
  public static final String DESCRIPTION =
      "An edge list, CSV, TSV, METIS .graph or .seq file; gzipped or not.";

  private static final int SAMPLE_LINES = 100;
  private static final Pattern EXTENSIONS =
      Pattern.compile("(?i)(?<=.)(\\.(seq|graph|metis|csv|tsv|txt|edges))?(\\.gz)?$");

  /** Formats that would pass for an edge list and give the wrong graph. */
  private static final Pattern OTHER_FORMAT =
      Pattern.compile(
          "(?i)%%MatrixMarket.*|p (edge|col|sp|max|min|asn) \\d+ \\d+\\s*|\\*vertices \\d+.*"
              + "|<\\?xml.*|<graphml.*|(strict )?(di)?graph( \\S+)? ?[{\\[].*|\\s*[{\\[]\\s*([{\\[\"].*)?");

  private GraphFiles() {}

  /** Reads a file, and tells the user what was skipped or assumed. */
  public static GraphFile read(Path file, ReadOptions options, PrintWriter err) {
    GraphFile read = read(file, options);
    read.notes().forEach(note -> err.println(Table.printable(file + ": " + note)));
    return read;
  }

  static GraphFile read(Path file, ReadOptions options) {
    if (!options.columns.isEmpty() && options.columns.size() != 2) {
      throw new ToolException("--columns takes two columns, as in --columns source,target.");
    }
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new ToolException(
          "%s: %s.", file, Files.exists(file) ? "it is a directory" : "no such file");
    }
    // Unlike a channel, a FileInputStream also reads from a pipe.
    try (InputStream raw = new FileInputStream(file.toFile());
        BufferedReader text = Decoding.open(raw, options.encoding)) {
      Lines lines = new Lines(file, text);
      SequenceBuilder builder = new SequenceBuilder(lines);
      String name = String.valueOf(file.getFileName());
      List<Line> sample = lines.peek(SAMPLE_LINES);
      switch (options.format == null ? format(name, sample, lines) : options.format) {
        case SEQ -> SeqReader.read(lines, builder);
        case METIS -> MetisReader.read(lines, builder);
        case EDGES -> readEdges(lines, KonectReader.header(sample), options, builder);
      }
      return builder.build(EXTENSIONS.matcher(name).replaceFirst(""));
    } catch (EOFException e) {
      throw new ToolException("%s: the gzip data is cut short.", file);
    } catch (IOException e) {
      throw new ToolException("%s: cannot read it: %s.", file, e.getMessage());
    }
  }

  private static Format format(String name, List<Line> sample, Lines lines) {
    String plain = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    if (plain.endsWith(".graph") || plain.endsWith(".metis")) {
      return Format.METIS;
    }
    if (plain.endsWith(".seq") || SeqReader.recognizes(sample)) {
      return Format.SEQ;
    }
    for (Line line : sample) {
      if (OTHER_FORMAT.matcher(line.text()).matches()) {
        throw lines.error(
            line.number(),
            "this is not an edge list, METIS or .seq. Convert it, or insist with --format edges.");
      }
    }
    return Format.EDGES;
  }

  private static void readEdges(
      Lines lines,
      KonectReader.@Nullable Header konect,
      ReadOptions options,
      SequenceBuilder builder)
      throws IOException {
    if (konect != null && konect.dynamic()) {
      KonectReader.readDynamic(lines, konect, builder);
    } else {
      boolean bipartite = options.bipartite || (konect != null && konect.bipartite());
      EdgeListReader.read(lines, options, bipartite, builder);
    }
  }
}
