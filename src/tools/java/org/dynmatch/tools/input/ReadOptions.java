package org.dynmatch.tools.input;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dynmatch.solver.engine.objective.Objective;
import org.dynmatch.tools.support.ToolException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a file leaves open. */
public final class ReadOptions {
  public enum Format {
    SEQ,
    METIS,
    EDGES,
    TABLE,
    MATRIX,
    MTX,
    LISTS,
    SIF,
    CHOICES
  }

  public enum DecimalMark {
    POINT,
    COMMA;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 50,
      description =
          "edges, table, choices, matrix, lists, sif, mtx, metis or seq. Default: detected.")
  public @Nullable Format format;

  @Option(
      names = "--header",
      negatable = true,
      order = 51,
      description = "Whether an edge list has a header row. Default: detected.")
  public @Nullable Boolean header;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "A,B",
      hideParamSyntax = true,
      order = 52,
      description =
          "The two columns that hold the ends of an edge, by name or number from 1. For choices or a table: the names, then each further column.")
  public List<String> columns = List.of();

  @Option(
      names = "--weight",
      paramLabel = "COLUMN",
      order = 53,
      description = "The column that holds the weights, by name or number from 1.")
  public @Nullable String weight;

  @Option(
      names = "--capacities",
      paramLabel = "FILE",
      order = 54,
      description = "A file of ids and how many partners each may have. May be repeated.")
  List<Path> capacities = List.of();

  @Option(
      names = "--bipartite",
      order = 55,
      description = "The same id in the two columns means two different nodes.")
  public boolean bipartite;

  @Option(
      names = "--no-bipartite",
      order = 56,
      description = "It means one node, even under names such as user and movie.")
  public boolean notBipartite;

  @Option(names = "--names", order = 57, description = "Take ids that look like slips for names.")
  public boolean names;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      order = 58,
      description = "point or comma: what 1.234 and 1,234 mean. Default: by the other numbers.")
  public @Nullable DecimalMark decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 59,
      description = "The encoding of a file that does not show its own. Default: UTF-8.")
  Charset encoding = StandardCharsets.UTF_8;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      order = 60,
      description = "The sheet of an .xlsx file, if it has several.")
  @Nullable String sheet;

  /**
   * Whether a file must have only one plausible reading. Otherwise the likeliest is taken, with a
   * note.
   */
  public boolean strict;

  /** Whether no objective was given, so that choices get one and other weights need one. */
  public boolean objectiveIsOpen;

  /** Whether the flags say if an id at both ends is one node. */
  public boolean settlesSets() {
    return bipartite || notBipartite;
  }

  /**
   * Whether the flags name the columns of a table. Two columns are the ends of an edge, and say
   * nothing of a table.
   */
  public boolean choosesTable() {
    return (format == Format.TABLE || format == Format.MATRIX) && columns.size() > 2;
  }

  /** Returns the files that the flags name, and these too. */
  public List<Path> filesWith(List<Path> graphs) {
    return Stream.concat(graphs.stream(), capacities.stream()).toList();
  }

  /** Refuses flags that contradict each other, or that would be without effect. */
  public void check(boolean hasFile, boolean weighted) {
    if (!columns.isEmpty()
        && !choosesTable()
        && (format == Format.CHOICES ? columns.size() < 2 : columns.size() != 2)) {
      throw new ToolException(
          "--columns takes two columns, as in --columns source,target. For more, pass --format choices or --format table.");
    }
    if (bipartite && notBipartite) {
      throw new ToolException("Pass --bipartite or --no-bipartite, not both.");
    }
    if (!hasFile && (weight != null || !capacities.isEmpty())) {
      throw new ToolException("--weight and --capacities need a file with the graph.");
    }
    if (weight != null && !weighted) {
      throw new ToolException(
          "--weight needs an objective, as in exact:objective=maxWeight. Use %s.",
          Objective.CHOICES);
    }
  }

  /** Whether the two ends of an edge have separate ids, where the file suggests this or not. */
  public boolean twoSets(boolean suggested) {
    return bipartite || (suggested && !notBipartite);
  }
}
