package org.dynmatch.tools.input;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a file leaves open. */
public final class ReadOptions {
  enum Format {
    SEQ,
    METIS,
    EDGES
  }

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 50,
      description = "seq, metis or edges. Default: by the file's name.")
  @Nullable Format format;

  @Option(
      names = "--header",
      negatable = true,
      order = 51,
      description = "Whether an edge list has a header row. Default: detected.")
  @Nullable Boolean header;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "A,B",
      hideParamSyntax = true,
      order = 52,
      description = "The two columns that hold the ends of an edge, by name or number from 1.")
  List<String> columns = List.of();

  @Option(
      names = "--bipartite",
      order = 53,
      description = "The same id in the two columns means two different nodes.")
  boolean bipartite;

  @Option(names = "--names", order = 54, description = "Allow names among ids that are numbers.")
  boolean names;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 55,
      description = "The encoding of a file that does not show its own. Default: UTF-8.")
  Charset encoding = StandardCharsets.UTF_8;
}
