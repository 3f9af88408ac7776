package org.dynmatch.solver.algorithms.bounded;

import static org.dynmatch.solver.graph.WeightedGraph.NONE;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * The vertex and the units of one set, as the comment of this package describes them. Units are
 * numbered from 0, fixed pairs first.
 */
final class Hub {
  /** An object with a short array of units. */
  static final int TYPICAL_BYTES = 96;

  /** The sets, from the lowest. */
  enum Level {
    QUOTA,
    NODE,
    GROUP
  }

  /**
   * What a hub has to do.
   *
   * @param above the vertex of the hub above, or {@code NONE}
   * @param room how many pairs it may have beside the fixed ones
   * @param reach how many it could get at most
   */
  record Shape(int above, int fixed, int room, long reach, int minimum, long loadCost) {}

  final Level level;

  /** The node or the group. */
  final int owner;

  final int vertex;

  /** For a quota, the kind of partner and the room that fixed pairs leave. */
  long kind;

  int quotaRoom;

  /** For a node, how many of its quotas have hubs. */
  int quotaHubs;

  private final HelperGraph helpers;
  private int above = NONE;
  private int minimum;
  private int shortfall;

  /**
   * The vertices of the units by their numbers. Those from {@link #first} up to {@link #end} exist,
   * and those below {@link #carried} carry load.
   */
  private int[] units = IntArrays.EMPTY_ARRAY;

  private int first;
  private int carried;
  private int end;

  Hub(Level level, int owner, HelperGraph helpers) {
    this.level = level;
    this.owner = owner;
    this.helpers = helpers;
    vertex = helpers.addVertex(0);
  }

  int above() {
    return above;
  }

  /** What the load lacked of the minimum when the hub was last fitted. */
  int shortfall() {
    return shortfall;
  }

  /** The number of its edges that lead to no unit of its own. */
  int edgesBelow() {
    return helpers.graph.degree(vertex) - (end - first);
  }

  /**
   * Gives the hub a shape, and has as many units carry load as it has pairs below it. It touches
   * only what differs.
   */
  void fit(Shape shape) {
    int load = shape.fixed() + helpers.edges().count(vertex) - (end - carried);
    boolean nested = shape.above() != NONE;
    boolean wanting = shape.minimum() > shape.fixed();
    // At the top, a unit that is worth as much as the very first would gain nothing by being idle.
    long needless =
        nested ? 0 : shape.loadCost() > 0 ? 1 : wanting ? shape.minimum() : Long.MAX_VALUE;
    int places = needless >= (long) shape.fixed() + shape.room() ? shape.room() : placesFor(shape);
    long from = Math.max(shape.fixed(), needless);
    long to = (long) shape.fixed() + places;
    if (shape.above() != above || from >= Math.min(to, end) || to <= first) {
      removeUnits(from < to ? (int) from : 0);
      above = shape.above();
    }
    helpers.setCapacity(vertex, places);
    helpers.setBonus(
        vertex, nested ? helpers.tiers.force() : wanting ? helpers.tiers.shortfall() : 0);
    for (int k = Math.max(first, Math.min(minimum, shape.minimum()));
        k < Math.min(end, Math.max(minimum, shape.minimum()));
        k++) {
      helpers.setGain(idleEdge(k), idleGain(k, shape));
    }
    minimum = shape.minimum();
    if (from < to) {
      resize((int) from, (int) to, load, shape);
    }
    shortfall = Math.max(0, minimum - load);
  }

  /** No edge may be left below it. */
  void dissolve() {
    removeUnits(0);
    helpers.removeVertex(vertex);
  }

  /**
   * Any number from the reach to the room will do. It moves in steps, since each change costs a
   * search through the hub.
   */
  private int placesFor(Shape shape) {
    long present = first < end ? helpers.graph.capacity(vertex) : 0;
    long reach = Math.min(shape.reach(), shape.room());
    long places = present > 2 * reach + 2 ? reach : present < reach ? reach + present / 8 : present;
    return (int) Math.min(places, shape.room());
  }

  private void resize(int from, int to, int load, Shape shape) {
    while (first < from) {
      helpers.removeVertex(units[first++]);
    }
    while (end > to) {
      helpers.removeVertex(units[--end]);
    }
    carried = Math.max(first, Math.min(end, carried));
    if (units.length < to) {
      units = Arrays.copyOf(units, to + units.length / 4);
    }
    while (first > from) {
      addUnit(--first, true, shape);
    }
    while (end < to) {
      addUnit(end++, false, shape);
    }
    while (carried < Math.min(load, end)) {
      setCarrying(carried++, true);
    }
    while (carried > Math.max(load, first)) {
      setCarrying(--carried, false);
    }
  }

  private void removeUnits(int nextFirst) {
    while (end > first) {
      helpers.removeVertex(units[--end]);
    }
    first = nextFirst;
    carried = nextFirst;
    end = nextFirst;
  }

  private void addUnit(int k, boolean carrying, Shape shape) {
    units[k] = helpers.addVertex(above == NONE ? 0 : helpers.tiers.force());
    helpers.add(vertex, units[k], idleGain(k, shape), HelperGraph.HELPER, !carrying);
    if (above != NONE) {
      helpers.add(units[k], above, 0, HelperGraph.HELPER, carrying);
    }
  }

  private void setCarrying(int k, boolean carrying) {
    // The unit gives up one edge before it takes the other, as a vertex with two pairs needs a
    // list.
    if (above != NONE && !carrying) {
      helpers.setPaired(carryingEdge(k), false);
    }
    helpers.setPaired(idleEdge(k), !carrying);
    if (above != NONE && carrying) {
      helpers.setPaired(carryingEdge(k), true);
    }
  }

  private long idleGain(int k, Shape shape) {
    return k * shape.loadCost() - (k < shape.minimum() ? helpers.tiers.shortfall() : 0);
  }

  private int idleEdge(int k) {
    return helpers.graph.edges(units[k])[0];
  }

  private int carryingEdge(int k) {
    return helpers.graph.edges(units[k])[1];
  }
}
