package org.dynmatch.neo4j.memory;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.mirror.Difference;
import org.dynmatch.mirror.Mirror;
import org.dynmatch.mirror.MirrorLoader;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Flag;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.model.LoadRules;
import org.dynmatch.model.Rules;
import org.dynmatch.model.Scope;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.StoredRelationship.Standing;
import org.dynmatch.neo4j.kernel.Counts;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.bounds.Bounds;

/**
 * Loads a mirror, solves it and raises all capacities, in a JVM of its own. It prints what the
 * ledger would reserve.
 */
final class PeakRun {
  private static final Rules RULES = new Rules("w", null, null, "seats", 1, "pin", null);

  private static final Rules BOUNDS =
      new Rules(
          "w",
          null,
          null,
          "seats",
          1,
          "pin",
          null,
          null,
          new LoadRules("min", 0, false, "IN", "gc", null, "q", Map.of()),
          null);
  private static final long FIRST_GROUP = 1L << 30;

  private PeakRun() {}

  /**
   * Takes the numbers of people and of hubs, how many hubs each person may have, the seats of each,
   * the seats that all get afterwards, and how many hubs make a group. With groups there are
   * minimums and quotas too.
   */
  public static void main(String[] arguments) {
    int[] numbers = Arrays.stream(arguments).mapToInt(Integer::parseInt).toArray();
    int people = numbers[0];
    int hubs = numbers[1];
    int degree = numbers[2];
    int groupSize = numbers[6];
    Rules rules = groupSize > 0 ? BOUNDS : RULES;
    Definition definition =
        new Definition(
            "peak",
            new Scope(Scope.ALL, Scope.ALL, "MATCHED"),
            rules,
            Algorithm.of("exact", Map.of("objective", "maxWeight", "randomSeed", 1)),
            0);
    Random random = new Random(1);
    MirrorLoader loader = new MirrorLoader(rules);
    for (long id = 0; id < (long) people * degree; id++) {
      long person = id / degree;
      loader.add(
          new StoredRelationship(
              id,
              hubs + person,
              (person * 7 + id % degree * (hubs / degree)) % hubs,
              Standing.IN_SCOPE,
              Flag.NONE,
              1 + random.nextInt(1000)));
    }
    loader.readNodes(
        id -> {
          int seats = id < hubs ? numbers[4] : numbers[3];
          if (groupSize == 0) {
            return new StoredNode(id, seats, false);
          }
          return id < hubs
              ? new StoredNode(
                  id,
                  seats,
                  false,
                  seats / 4,
                  Double.NaN,
                  Bounds.NO_KIND,
                  1,
                  FIRST_GROUP + id / groupSize)
              : new StoredNode(
                  id, seats, false, 0, Double.NaN, id % 13, numbers[4] / 10, StoredNode.NO_GROUP);
        });
    if (groupSize > 0) {
      loader.readGroups(
          id -> new StoredGroup(id, StoredNode.NO_GROUP, 0, groupSize * numbers[4] / 2, false));
    }
    long[] reserved = {0};
    try (Mirror mirror =
        loader.build(
            definition.algorithm(),
            false,
            Deadline.NONE,
            size -> reserved[0] = Math.max(reserved[0], Estimate.ofLoad(size, definition)))) {
      store(mirror, 1);
      mirror.begin();
      for (long id = 0; numbers[5] > 0 && id < people + hubs; id++) {
        mirror.apply(new StoredNode(id, numbers[5], false));
      }
      mirror.trySettle(
          Deadline.NONE,
          () -> reserved[0] = Math.max(reserved[0], MirrorMemory.need(mirror.size(), definition)));
      mirror.commit();
      store(mirror, 2);
    }
    long relationships = (long) people * degree;
    System.out.println(
        reserved[0]
            + " "
            + Estimate.of(new Counts(people + hubs, relationships, relationships), definition)
                .bytesMax());
  }

  private static void store(Mirror mirror, long sequence) {
    Difference difference = mirror.difference();
    difference.openPass(sequence);
    for (FlagGroup group = difference.next(1000); group != null; group = difference.next(1000)) {
      mirror.written(group);
      mirror.flagLog().clear();
    }
    difference.committed();
  }
}
