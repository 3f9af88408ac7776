package org.dynmatch.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.dynmatch.matcher.Algorithm;
import org.dynmatch.model.Flag;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.model.LoadRules;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.StoredRelationship.Standing;
import org.dynmatch.rules.RuledProblem;
import org.dynmatch.rules.RuledProblem.Link;
import org.dynmatch.rules.StoredRules;
import org.dynmatch.solver.Deadline;

/**
 * Plays groups, quotas and pins against a mirror, with flags blocked and trails cut. Store ids are
 * the numbers of a {@link RuledProblem}.
 */
class MirrorBoundsTest {
  private static final int NODES = 8;
  private static final int GROUPS = 4;
  private static final int FIRST_GROUP = 100;
  private static final Rules RULES =
      new Rules(
          "w",
          null,
          null,
          "c",
          1,
          "pin",
          null,
          null,
          new LoadRules("min", 0, false, "IN", "gc", "gm", "q", Map.of()),
          null);

  private Random random;
  private RuledProblem problem;
  private Map<Long, StoredRelationship> store;
  private Mirror mirror;
  private long sequence;

  @Property(tries = 20)
  @Tag("long")
  void manyMoreSeeds(@ForAll long seed) {
    LongStream.range(0, 1_000)
        .forEach(i -> noWriteTakesASetAboveItsBoundAndTheFlagsEndOptimal(seed + i));
  }

  @Property(tries = 400)
  void noWriteTakesASetAboveItsBoundAndTheFlagsEndOptimal(@ForAll long seed) {
    random = new Random(HashCommon.mix(seed));
    problem = new RuledProblem(NODES, GROUPS);
    store = new TreeMap<>();
    do {
      problem.drawTerms(random, false);
    } while (!problem.hasWeights());
    IntStream.range(0, 20).forEach(i -> changeTerms());
    LongStream.range(0, 11).forEach(this::change);
    MirrorLoader loader = new MirrorLoader(RULES);
    store.values().forEach(loader::add);
    loader.readNodes(this::node);
    loader.readGroups(this::group);
    mirror =
        loader.build(
            Algorithm.of("exact", problem.settings(seed)), false, Deadline.NONE, size -> {});
    for (int step = 0; step < 30; step++) {
      transact();
      if (random.nextInt(3) == 0) {
        for (int passes = 0; passes == 0 || mirror.difference().size() > 0; passes++) {
          assertThat(passes).isLessThan(3);
          pass(0);
          committed();
        }
        Set<Link> flags = links(StoredRelationship::isStoredPair);
        new StoredRules.Reading(
                problem,
                flags,
                links(StoredRelationship::isPinned),
                List.copyOf(links(state -> state.isEdge() && !state.isPinned())),
                Set.of())
            .check(new StoredRules.Reading(problem, flags, Set.of(), List.of(), Set.of()));
      }
    }
  }

  private void transact() {
    RuledProblem oldProblem = problem.copy();
    Map<Long, StoredRelationship> oldStore = new TreeMap<>(store);
    boolean journal = random.nextBoolean();
    if (journal) {
      mirror.begin();
    }
    random
        .longs(0, 11)
        .distinct()
        .limit(random.nextInt(4))
        .mapToObj(this::change)
        .sorted(Comparator.comparing(state -> !state.inScope()))
        .toList()
        .forEach(mirror::apply);
    IntStream.range(0, random.nextInt(3)).forEach(i -> changeTerms());
    LongStream.concat(
            LongStream.range(0, NODES), LongStream.range(FIRST_GROUP, FIRST_GROUP + GROUPS))
        .forEach(id -> mirror.apply(id < NODES ? node(id) : new StoredNode(id, 1, false)));
    mirror.readGroups(this::group);
    mirror.settle(Deadline.NONE);
    pass(0.3);
    if (journal && random.nextInt(3) == 0) {
      mirror.rollback();
      problem = oldProblem;
      store = oldStore;
      return;
    }
    if (journal) {
      mirror.commit();
    }
    committed();
  }

  private void committed() {
    mirror.difference().committed();
    mirror.flagLog().clear();
  }

  private void pass(double blockedShare) {
    Passes.run(
        mirror,
        ++sequence,
        random,
        blockedShare,
        group ->
            new FlagGroup(
                group.removals().stream().map(state -> write(state, Flag.NONE)).toList(),
                writeAdditions(group)));
  }

  private List<StoredRelationship> writeAdditions(FlagGroup group) {
    List<StoredRelationship> found =
        group.additions().stream().map(state -> write(state, Flag.TRUE)).toList();
    Map<List<Integer>, Integer> raised =
        problem.loads(found.stream().map(MirrorBoundsTest::link).toList());
    problem
        .loads(group.removals().stream().map(MirrorBoundsTest::link).toList())
        .forEach((set, count) -> raised.merge(set, -count, Integer::sum));
    Map<List<Integer>, Integer> loads = problem.loads(links(StoredRelationship::isStoredPair));
    raised.forEach(
        (set, change) ->
            assertThat(change <= 0 || loads.get(set) <= problem.limit(set))
                .as("%s after %s in %s", set, group, problem)
                .isTrue());
    return found;
  }

  private StoredRelationship write(StoredRelationship expected, Flag flag) {
    StoredRelationship found = store.get(expected.id());

    assertThat(found.flag()).isEqualTo(expected.flag());
    assertThat(found.isPinned() && found.flag() == Flag.TRUE)
        .as("a flagged pin is written")
        .isFalse();
    store.put(found.id(), found.with(flag));
    return found;
  }

  /** Each id has two nodes of its own, so there are no parallel relationships. */
  private StoredRelationship change(long id) {
    long source = id % NODES;
    long target = (id + 1 + 2 * (id / NODES)) % NODES;
    StoredRelationship old = store.remove(id);
    if (random.nextInt(6) == 0) {
      return StoredRelationship.gone(id, source, target);
    }
    Standing standing =
        List.of(Standing.OUT_OF_SCOPE, Standing.PINNED, Standing.PINNED, Standing.IN_SCOPE)
            .get(Math.min(3, random.nextInt(12)));
    store.put(
        id,
        new StoredRelationship(
            id,
            source,
            target,
            standing,
            old == null ? Flag.NONE : old.flag(),
            standing == Standing.OUT_OF_SCOPE ? 0 : random.nextInt(7) - 1));
    return store.get(id);
  }

  private void changeTerms() {
    int node = random.nextInt(NODES);
    int group = random.nextInt(GROUPS);
    switch (random.nextInt(7)) {
      case 0 -> problem.capacity[node] = random.nextInt(4);
      case 1 -> problem.minimum[node] = random.nextInt(2);
      case 2 -> problem.kind[node] = random.nextInt(3);
      case 3 -> problem.parent[group] = random.nextInt(group + 1) - 1;
      case 4 -> {
        problem.groupCapacity[group] = random.nextInt(5);
        problem.groupMinimum[group] = random.nextInt(2);
      }
      default -> problem.group[node] = random.nextInt(GROUPS + 1) - 1;
    }
  }

  private StoredNode node(long id) {
    int node = (int) id;
    return new StoredNode(
        id,
        problem.capacity[node],
        false,
        problem.minimum[node],
        Double.NaN,
        problem.kind[node],
        problem.quota[problem.kind[node]],
        groupId(problem.group[node]));
  }

  private StoredGroup group(long id) {
    int group = (int) id - FIRST_GROUP;
    return new StoredGroup(
        id,
        groupId(problem.parent[group]),
        problem.groupMinimum[group],
        problem.groupCapacity[group],
        false);
  }

  private static long groupId(int group) {
    return group < 0 ? StoredNode.NO_GROUP : FIRST_GROUP + group;
  }

  private Set<Link> links(Predicate<StoredRelationship> test) {
    return store.values().stream()
        .filter(test)
        .map(MirrorBoundsTest::link)
        .collect(Collectors.toSet());
  }

  private static Link link(StoredRelationship state) {
    return new Link(
        (int) state.source(), (int) state.target(), state.weight(), Long.toString(state.id()));
  }
}
