package org.dynmatch.tools.input;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dynmatch.tools.support.Edges;
import org.dynmatch.tools.support.Snapshot;

/** Everyday problems that are hard on a first solve. The seed also varies their proportions. */
public enum Everyday {
  /** First come, first served, with too few drivers. */
  WAITING,
  /** The same, with a distance on top of each time of arrival. */
  WAITING_KM,
  /** Players who wait for each other: a pair weighs the sum of their times. */
  QUEUE,
  /** Each customer can go to each of some dozens of depots, which have just enough room. */
  DEPOTS,
  /**
   * Students take five to seven of twelve choices among a hundred courses, some of them popular.
   */
  COURSES,
  /** Riders share a car, or take one of a few buses. */
  POOL,
  /** Each worker can do each job, at skill times difficulty. */
  PRODUCTS,
  /** Players meet those of the nearest ratings. */
  RATINGS,
  /** Cars serve the rides in their own and the neighbouring blocks. */
  CITY,
  /** People with room for one to four partners among themselves. */
  TEAMS;

  /** Returns a graph of about so many edges. */
  public Snapshot graph(int edges, long seed) {
    Sketch sketch = new Sketch(new Random(seed), edges);
    switch (this) {
      case WAITING -> sketch.waiting(0);
      case WAITING_KM -> sketch.waiting(5_000);
      case QUEUE -> sketch.queue();
      case DEPOTS -> sketch.depots();
      case COURSES -> sketch.courses();
      case POOL -> sketch.pool();
      case PRODUCTS -> sketch.products();
      case RATINGS -> sketch.ratings();
      case CITY -> sketch.city();
      case TEAMS -> sketch.teams();
    }
    return sketch.finish();
  }

  /** The objective that suits it. */
  public String objective() {
    return this == POOL ? "maxWeight" : this == TEAMS ? "maxPairsMaxWeight" : "maxPairsMinWeight";
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A graph while it is drawn. */
  private static final class Sketch {
    private final Random random;
    private final int size;
    private final Long2DoubleMap weights = new Long2DoubleLinkedOpenHashMap();
    private final IntArrayList capacities = new IntArrayList();

    Sketch(Random random, int size) {
      this.random = random;
      this.size = size;
    }

    void waiting(int longestWay) {
      int choices = random.nextInt(4, 8);
      int rides = size / choices;
      int drivers = (int) (rides * random.nextDouble(0.85, 0.95));
      nodes(rides + drivers, 1);
      for (int ride = 0; ride < rides; ride++) {
        for (int driver : distinct(choices, () -> random.nextInt(drivers))) {
          join(ride, rides + driver, 1_000.0 * ride + random.nextInt(longestWay + 1));
        }
      }
    }

    void queue() {
      int[] arrival = random.ints(size / 5 | 1, 0, 10_000_000).toArray();
      nodes(arrival.length, 1);
      joinAtRandom((u, v) -> arrival[u] + arrival[v]);
    }

    void depots() {
      int depots = random.nextInt(35, 61);
      int customers = size / depots;
      nodes(customers, 1);
      nodes(depots, customers / depots + 1);
      double[] at = random.doubles(2L * capacities.size()).toArray();
      for (int customer = 0; customer < customers; customer++) {
        for (int depot = customers; depot < capacities.size(); depot++) {
          join(customer, depot, Math.rint(1e5 * distance(at, customer, depot)));
        }
      }
    }

    void courses() {
      int students = size / 12;
      int taken = random.nextInt(5, 8);
      nodes(students, taken);
      nodes(100, students * taken / 100 + 1);
      for (int student = 0; student < students; student++) {
        for (int course : distinct(12, () -> (int) (100 * Math.pow(random.nextDouble(), 2)))) {
          join(student, students + course, random.nextInt(1, 1_001));
        }
      }
    }

    void pool() {
      int riders = size / 2;
      int buses = random.nextInt(3, 7);
      nodes(riders, 1);
      nodes(buses, riders / buses / 4);
      for (int rider = 0; rider < riders; rider++) {
        join(rider, riders + random.nextInt(buses), random.nextInt(1, 1_001));
        join(rider, random.nextInt(riders), random.nextInt(1, 1_001));
      }
    }

    void products() {
      int side = (int) Math.sqrt(size);
      nodes(2 * side, 1);
      double[] level = random.ints(2L * side, 1, 10 * side + 1).asDoubleStream().toArray();
      for (int cell = 0; cell < side * side; cell++) {
        join(cell / side, side + cell % side, level[cell / side] * level[side + cell % side]);
      }
    }

    void ratings() {
      int players = size / 5;
      nodes(players, 1);
      double[] rating =
          DoubleStream.generate(() -> Math.rint(30.0 * players * random.nextGaussian()))
              .limit(players)
              .sorted()
              .toArray();
      for (int stronger = 1; stronger < players; stronger++) {
        for (int weaker = Math.max(0, stronger - 5); weaker < stronger; weaker++) {
          join(weaker, stronger, rating[stronger] - rating[weaker]);
        }
      }
    }

    void city() {
      int cars = size / 9;
      int blocks = (int) Math.sqrt(cars);
      nodes(2 * cars, 1);
      double[] at = random.doubles(4L * cars, 0, blocks).toArray();
      // A row has two more blocks than there are, so that no neighbour lies across the edge of
      // town.
      IntUnaryOperator block = node -> ((int) at[2 * node]) * (blocks + 2) + (int) at[2 * node + 1];
      Map<Integer, List<Integer>> parked =
          IntStream.range(0, cars).boxed().collect(Collectors.groupingBy(block::applyAsInt));
      for (int ride = cars; ride < 2 * cars; ride++) {
        for (int around = 0; around < 9; around++) {
          for (int car :
              parked.getOrDefault(
                  block.applyAsInt(ride) + (around / 3 - 1) * (blocks + 2) + around % 3 - 1,
                  List.of())) {
            join(car, ride, Math.rint(1_000 * distance(at, car, ride)));
          }
        }
      }
    }

    void teams() {
      random.ints(size / 5, 1, 5).forEach(capacities::add);
      joinAtRandom((u, v) -> random.nextInt(1, 1_000_001));
    }

    /** The edges come in random order. */
    Snapshot finish() {
      long[] edges = LongArrays.shuffle(weights.keySet().toLongArray(), random);
      return new Snapshot(
          edges, Arrays.stream(edges).mapToDouble(weights::get).toArray(), capacities.toIntArray());
    }

    private void nodes(int count, int capacity) {
      for (int i = 0; i < count; i++) {
        capacities.add(capacity);
      }
    }

    private void joinAtRandom(IntBinaryOperator weight) {
      for (int u = 0; u < capacities.size(); u++) {
        for (int v : distinct(5, () -> random.nextInt(capacities.size()))) {
          join(u, v, weight.applyAsInt(u, v));
        }
      }
    }

    private void join(int u, int v, double weight) {
      if (u != v) {
        weights.put(Edges.undirected(u, v), weight);
      }
    }

    private static int[] distinct(int count, IntSupplier draw) {
      return IntStream.generate(draw).distinct().limit(count).toArray();
    }

    private static double distance(double[] at, int u, int v) {
      return Math.hypot(at[2 * u] - at[2 * v], at[2 * u + 1] - at[2 * v + 1]);
    }
  }
}
