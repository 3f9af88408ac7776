package org.dynmatch.tools.solve;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.model.StoredNode;
import org.dynmatch.tools.input.GraphFiles;
import org.dynmatch.tools.input.Lookup;
import org.dynmatch.tools.input.NodeIds;
import org.dynmatch.tools.input.ReadOptions;
import org.dynmatch.tools.input.formats.CapacityReader;
import org.dynmatch.tools.input.formats.GroupReader;

/** The groups of a file's nodes, numbered from 0, with their bounds. */
final class Groups {
  private final GroupReader members;
  private final Int2IntMap capacities = new Int2IntOpenHashMap();
  private final Int2IntMap minimums = new Int2IntOpenHashMap();
  private final List<String> names;

  Groups(RuleFiles files, ReadOptions options, Lookup nodes, Consumer<String> notes) {
    members = new GroupReader(nodes, options);
    for (Path file : files.groups) {
      GraphFiles.open(file, options, members::read)
          .forEach(note -> notes.accept(file + ": " + note));
    }
    NodeIds ids = members.groups();
    names = ids == null ? List.of() : ids.all();
    if (ids == null) {
      return;
    }
    CapacityReader.Target target =
        new CapacityReader.Target(new Lookup(ids), "the groups", capacities, minimums);
    for (Path file : files.groupCapacities) {
      GraphFiles.open(file, options, lines -> CapacityReader.read(lines, options, target))
          .forEach(note -> notes.accept(file + ": " + note));
    }
    int[] unbounded =
        all()
            .filter(group -> !capacities.containsKey(group) && !minimums.containsKey(group))
            .toArray();
    if (unbounded.length > 0) {
      notes.accept(LeftOut.line("Groups without a bound", unbounded, names.size(), names::get));
    }
    all()
        .forEach(
            group ->
                Assignment.checkBounds(names.get(group), minimums.get(group), capacity(group)));
  }

  boolean isEmpty() {
    return names.isEmpty();
  }

  long of(int node) {
    return members.groupOfNode.getOrDefault(node, (int) StoredNode.NO_GROUP);
  }

  StoredGroup get(long id) {
    int group = (int) id;
    return new StoredGroup(id, parent(group), minimums.get(group), capacity(group), false);
  }

  /**
   * Takes the number of partners of each node, and names the groups that are short, full, or
   * overfilled by kept pairs.
   */
  List<String> lines(int[] partners) {
    long[] loads = new long[names.size()];
    for (int node = 0; node < partners.length; node++) {
      for (int group = (int) of(node); group >= 0; group = parent(group)) {
        loads[group] += partners[node];
      }
    }
    List<String> lines = new ArrayList<>();
    addLine(
        "Groups below their minimum",
        group -> loads[group] < minimums.get(group),
        minimums,
        loads,
        lines);
    addLine(
        "Groups that are full", group -> loads[group] == capacity(group), capacities, loads, lines);
    addLine(
        "Groups that kept pairs take above their capacity",
        group -> loads[group] > capacity(group),
        capacities,
        loads,
        lines);
    return lines;
  }

  private void addLine(
      String what, IntPredicate test, Int2IntMap bounds, long[] loads, List<String> lines) {
    int[] found = all().filter(test).toArray();
    if (found.length > 0) {
      lines.add(
          LeftOut.line(
              what,
              found,
              names.size(),
              group ->
                  "%s (%d of %d)".formatted(names.get(group), loads[group], bounds.get(group))));
    }
  }

  private int parent(int group) {
    return members.groupOfGroup.getOrDefault(group, (int) StoredNode.NO_GROUP);
  }

  private int capacity(int group) {
    return capacities.getOrDefault(group, Integer.MAX_VALUE);
  }

  private IntStream all() {
    return IntStream.range(0, names.size());
  }
}
