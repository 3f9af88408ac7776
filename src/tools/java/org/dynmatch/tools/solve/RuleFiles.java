package org.dynmatch.tools.solve;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dynmatch.tools.support.ToolException;
import picocli.CommandLine.Option;

/** The flags for the files of groups, and of kept and forbidden pairs. */
final class RuleFiles {
  @Option(
      names = "--groups",
      paramLabel = "FILE",
      description = "Rows of member and group. A member may be a group. May be repeated.")
  List<Path> groups = List.of();

  @Option(
      names = "--group-capacities",
      paramLabel = "FILE",
      description = "The capacities and minimums of the groups. May be repeated.")
  List<Path> groupCapacities = List.of();

  @Option(
      names = "--keep",
      paramLabel = "FILE",
      description = "Pairs that must stay, as --out writes them. May be repeated.")
  List<Path> kept = List.of();

  @Option(
      names = "--exclude",
      paramLabel = "FILE",
      description = "Pairs that are forbidden. May be repeated.")
  List<Path> excluded = List.of();

  List<Path> all() {
    return Stream.of(groups, groupCapacities, kept, excluded).flatMap(List::stream).toList();
  }

  void check() {
    if (groups.isEmpty() != groupCapacities.isEmpty()) {
      throw new ToolException(
          "--groups and --group-capacities need each other: one has the members, and the other the bounds.");
    }
  }
}
