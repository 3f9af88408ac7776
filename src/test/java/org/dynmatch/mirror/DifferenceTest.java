package org.dynmatch.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dynmatch.mirror.tables.NodeIndex;
import org.dynmatch.model.Flag;
import org.dynmatch.model.FlagGroup;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.solver.graph.NodePair;

/** From any stored flags to any wanted pairs, under any capacities, with groups blocked and cut. */
class DifferenceTest implements Target {
  private static final int NODES = 9;

  private StoreImage image;
  private int[] capacities;
  private Map<Long, Long> wanted;
  private Map<Long, StoredRelationship> store;

  @Override
  public boolean isPair(int u, int v) {
    return wanted.containsKey(NodePair.of(u, v));
  }

  @Override
  public long relationship(int u, int v) {
    return wanted.get(NodePair.of(u, v));
  }

  @Override
  public int[] mates(int node) {
    return IntStream.range(0, NODES).filter(other -> isPair(node, other)).toArray();
  }

  @Override
  public int capacity(int node) {
    return capacities[node];
  }

  @Property(tries = 1000)
  void noGroupTakesANodeAboveItsCapacityAndAllEndAtTheWantedSet(@ForAll long seed) {
    Random random = new Random(seed);
    Difference difference = fill(random);
    Set<Long> keepers = new HashSet<>(flagged());
    keepers.retainAll(wanted.values());
    keepers.removeIf(id -> image.flags.stray(id) != null);

    for (int pass = 1; pass <= 4; pass++) {
      difference.openPass(pass);
      for (FlagGroup group; (group = difference.next(1 + random.nextInt(4))) != null; ) {
        if (pass < 4 && random.nextInt(3) == 0) {
          difference.defer();
        } else {
          write(group, difference);
          assertThat(flagged().containsAll(keepers)).as("wanted pairs keep their flags").isTrue();
        }
      }
      assertThat(difference.committed() == pass)
          .isEqualTo(flagged().equals(new HashSet<>(wanted.values())));
    }

    assertThat(flagged()).containsExactlyInAnyOrderElementsOf(wanted.values());
    assertThat(difference.size()).isZero();
  }

  /** Change i wants the pair of the nodes 2i and 2i + 1. */
  @Property(tries = 300)
  void theNumberReachedIsThatBeforeTheOldestBlockedChange(@ForAll long seed) {
    Random random = new Random(seed);
    int changes = 12;
    image = new StoreImage(Rules.NONE);
    IntStream.range(0, 2 * changes + 2).forEach(image.nodes::findOrAdd);
    image.flags.pairs.grow(2 * changes + 2);
    capacities = IntStream.range(0, 2 * changes + 2).map(node -> 1).toArray();
    wanted = new HashMap<>();
    store = new HashMap<>();
    Difference difference = new Difference(image, this, true);

    for (int i = 1; i <= changes; i++) {
      store.put((long) i, new StoredRelationship(i, 2L * i, 2L * i + 1, true, Flag.NONE));
      wanted.put(NodePair.of(2 * i, 2 * i + 1), (long) i);
      difference.suspect(2 * i, 2 * i + 1);
      while (random.nextBoolean()) {
        difference.openPass(i);
        for (int left = random.nextInt(3); left > 0 && difference.next(1) != null; left--) {
          difference.defer();
        }
        difference.abandonPass();
      }
      difference.openPass(i);
      for (FlagGroup group; (group = difference.next(2)) != null; ) {
        if (random.nextInt(3) > 0) {
          difference.defer();
        } else {
          write(group, difference);
        }
      }

      Set<Long> flagged = flagged();
      assertThat(difference.committed())
          .isEqualTo(LongStream.rangeClosed(1, i).takeWhile(flagged::contains).count());
    }
  }

  /** Node numbers are store ids here. Users may have set flags anywhere. */
  private Difference fill(Random random) {
    image = new StoreImage(Rules.NONE);
    IntStream.range(0, NODES).forEach(image.nodes::findOrAdd);
    image.flags.pairs.grow(NODES);
    capacities = random.ints(NODES, 0, 2 + random.nextInt(4)).toArray();
    wanted = new HashMap<>();
    store = new HashMap<>();
    Difference difference = new Difference(image, this, random.nextBoolean());
    double flagShare = random.nextDouble() / 2;
    for (long id = 0; id < 30; id++) {
      int u = random.nextInt(NODES);
      int v = (u + 1 + random.nextInt(NODES - 1)) % NODES;
      store.put(
          id,
          new StoredRelationship(
              id, u, v, true, random.nextDouble() < flagShare ? Flag.TRUE : Flag.NONE));
      image.flags.put(store.get(id), u, v);
      difference.suspect(u, v);
      if (random.nextBoolean()
          && mates(u).length < capacities[u]
          && mates(v).length < capacities[v]) {
        wanted.put(NodePair.of(u, v), id);
      }
    }
    return difference;
  }

  private void write(FlagGroup group, Difference difference) {
    for (int i = 0; i < group.size(); i++) {
      boolean adds = i >= group.removals().size();
      StoredRelationship found = store.get(group.get(i).id());
      assertThat(found.flag()).isEqualTo(adds ? Flag.NONE : Flag.TRUE);
      store.put(found.id(), found.with(adds ? Flag.TRUE : Flag.NONE));
      long pair = difference.lastPair(i);
      image.flags.put(
          store.get(found.id()),
          pair < 0 ? NodeIndex.ABSENT : NodePair.low(pair),
          NodePair.high(pair));
      if (adds) {
        assertThat(flagsAt(found.source())).isLessThanOrEqualTo(capacities[(int) found.source()]);
        assertThat(flagsAt(found.target())).isLessThanOrEqualTo(capacities[(int) found.target()]);
      }
    }
  }

  private Set<Long> flagged() {
    return store.keySet().stream()
        .filter(id -> store.get(id).flag() == Flag.TRUE)
        .collect(Collectors.toSet());
  }

  private long flagsAt(long node) {
    return flagged().stream()
        .map(store::get)
        .filter(flag -> flag.source() == node || flag.target() == node)
        .count();
  }
}
