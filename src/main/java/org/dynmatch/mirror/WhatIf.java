package org.dynmatch.mirror;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Objects;
import org.dynmatch.matcher.MatcherInternals;
import org.dynmatch.mirror.tables.NodeIndex;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.engine.ExactSum;
import org.dynmatch.solver.engine.bounds.Bounds;
import org.dynmatch.solver.engine.objective.Terms;
import org.dynmatch.solver.graph.NodePair;
import org.jspecify.annotations.Nullable;

/**
 * Tries a pin or an exclusion on the matcher alone, and takes it back. Flags, pins and their
 * difference never hear of it.
 */
public final class WhatIf {
  /** Why there is no answer. */
  public enum Reason {
    GONE("gone"),
    OUT_OF_SCOPE("out of scope"),
    PINNED("pinned"),
    NO_ROOM("no room");
    private final String text;

    Reason(String text) {
      this.text = text;
    }

    /** What users see, and may compare with. */
    public String text() {
      return text;
    }
  }

  /**
   * What would follow. Each change is new less old.
   *
   * @param weightChange null without weights
   * @param cost how much worse weights, unmatched costs and load costs get together
   * @param made the ids of the relationships that would gain the flag
   */
  public record Answer(
      @Nullable Reason reason,
      long shortfallChange,
      @Nullable Double weightChange,
      double cost,
      LongList made,
      LongList broken) {
    public static Answer none(Reason reason) {
      return new Answer(reason, 0, null, 0, LongList.of(), LongList.of());
    }
  }

  private final StoreImage image;
  private final MatcherInternals matcher;

  private final EdgeChoice choice;
  private final Bounds bounds;
  private final Terms terms;
  private final LongArrayList made = new LongArrayList();
  private final LongArrayList broken = new LongArrayList();
  private final ExactSum weight = new ExactSum();
  private final ExactSum cost = new ExactSum();

  /** By how much the load of each node changes; null unless a minimum or a load cost may ask. */
  private final @Nullable Long2IntOpenHashMap loads;

  WhatIf(StoreImage image, MatcherInternals matcher, EdgeChoice choice) {
    this.image = image;
    this.matcher = matcher;

    this.choice = choice;
    bounds = image.bounds;
    loads = image.rules.loads().any() ? new Long2IntOpenHashMap() : null;
    terms = MatcherInternals.setupOf(matcher.algorithm()).terms();
  }

  /** Returns null if the search gives up at the deadline. Either way the pairs are as they were. */
  @Nullable Answer run(StoredRelationship asked, Deadline deadline) {
    int u = image.nodes.find(asked.source());
    int v = image.nodes.find(asked.target());
    if (u == NodeIndex.ABSENT || v == NodeIndex.ABSENT || !image.table.contains(u, v, asked.id())) {
      return Answer.none(Reason.OUT_OF_SCOPE);
    }
    if (image.pins.areBetween(u, v)) {
      return Answer.none(Reason.PINNED);
    }
    boolean isPair = matcher.isMatched(u, v) && choice.relationship(u, v) == asked.id();
    if (!isPair && !image.pins.haveRoomFor(u, v)) {
      return Answer.none(Reason.NO_ROOM);
    }
    LongArrayList changes = new LongArrayList();
    matcher.begin();
    matcher.removeEdge(u, v);
    if (!isPair) {
      pin(u, v);
    }
    boolean settled =
        matcher.trySettle(
            (a, b, matched) -> changes.add(matched ? NodePair.of(a, b) : ~NodePair.of(a, b)),
            deadline);
    matcher.rollback();
    if (!settled) {
      return null;
    }
    mendProof(deadline);
    if (!isPair) {
      count(u, v, asked.id(), 1);
    }
    changes.forEach(
        (long change) -> {
          long pair = change < 0 ? ~change : change;
          int a = NodePair.low(pair);
          int b = NodePair.high(pair);
          count(a, b, choice.relationship(a, b), change < 0 ? -1 : 1);
        });
    long shortfall = loads == null ? 0 : countLoads(loads);
    return new Answer(
        null,
        shortfall,
        image.rules.hasWeights() ? weight.value() : null,
        cost.value(),
        made,
        broken);
  }

  /**
   * Has the solver take in the rollback now, or the next writer would pay for it. That too is
   * rolled back, as a solver may go over to another rounding, under which other pairs are the best.
   */
  private void mendProof(Deadline deadline) {
    matcher.begin();
    boolean unused = matcher.trySettle((a, b, matched) -> {}, deadline);
    matcher.rollback();
  }

  /**
   * Takes a place from each end. Only a matcher in its plain form, which has no capacities, has to
   * lose their edges for that.
   */
  private void pin(int u, int v) {
    for (int node : new int[] {u, v}) {
      if (image.rules.hasWeights() || image.rules.boundsLoads()) {
        matcher.setCapacity(node, image.pins.room(node) - 1);
      } else {
        while (matcher.degree(node) > 0) {
          matcher.removeEdge(node, matcher.neighbour(node, matcher.degree(node) - 1));
        }
      }
    }
    if (image.pins.loads != null) {
      bounds.setFixed(u, v, true);
    }
  }

  private void count(int u, int v, long id, int sign) {
    double own = choice.weight(u, v, id);
    (sign > 0 ? made : broken).add(id);
    weight.add(sign * own);
    cost.add(-sign * terms.objective().sign() * own);
    for (int node : new int[] {u, v}) {
      cost.add(-sign * choice.unmatchedCost(node));
      if (loads != null) {
        loads.addTo(node, sign);
      }
    }
  }

  /** Adds the load costs, and returns the change of the shortfall. */
  private long countLoads(Long2IntMap changes) {
    long shortfall = 0;
    long steps = 0;
    Long2IntOpenHashMap groups = new Long2IntOpenHashMap();
    for (Long2IntMap.Entry entry : changes.long2IntEntrySet()) {
      int node = (int) entry.getLongKey();
      int change = entry.getIntValue();
      long load = (long) matcher.mateCount(node) + bounds.fixedCount(node);
      shortfall += lack(bounds.minimum(node), load, change);
      steps += change * (2 * load + change - 1) / 2;
      for (int group = bounds.group(node); group != Bounds.NONE; group = bounds.parent(group)) {
        groups.addTo(group, change);
      }
    }
    for (Long2IntMap.Entry entry : groups.long2IntEntrySet()) {
      int group = (int) entry.getLongKey();
      shortfall +=
          lack(
              bounds.groupMinimum(group),
              Objects.requireNonNull(image.wantedLoads).below(group)
                  + bounds.fixedLoads.below(group),
              entry.getIntValue());
    }
    cost.add(terms.loadCost() * steps);
    return shortfall;
  }

  /** By how much a change of a load changes what it lacks of a minimum. */
  private static long lack(int minimum, long load, int change) {
    return Math.max(0, minimum - load - change) - Math.max(0, minimum - load);
  }
}
