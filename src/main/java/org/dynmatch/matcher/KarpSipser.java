package org.dynmatch.matcher;

import static org.dynmatch.matcher.Matcher.FREE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.dynmatch.graph.DynamicGraph;

/**
 * Makes any matching maximal in linear time, breaking no pair, by the rule of Karp and Sipser: a
 * node with one free neighbour left takes it, which is never a mistake. Where there is none, the
 * next node takes its free neighbour with the fewest other choices.
 */
final class KarpSipser {
  private final DynamicGraph graph;
  private final Matching matching;
  private final Runnable heartbeat;

  /** For a free node the number of its free neighbours, for a matched one 0. */
  private final int[] choices;

  private final IntArrayList forced = new IntArrayList();
  private int steps;

  private KarpSipser(DynamicGraph graph, Matching matching, Runnable heartbeat) {
    this.graph = graph;
    this.matching = matching;
    this.heartbeat = heartbeat;
    this.choices = new int[graph.capacity()];
  }

  static void makeMaximal(DynamicGraph graph, Matching matching, Runnable heartbeat) {
    new KarpSipser(graph, matching, heartbeat).run();
  }

  private void run() {
    for (int node = 0; node < choices.length; node++) {
      step();
      choices[node] = matching.size() == 0 ? graph.degree(node) : countChoices(node);
      if (choices[node] == 1) {
        forced.add(node);
      }
    }
    for (int node = 0; node < choices.length; node++) {
      for (int i = 0; i < forced.size(); i++) {
        pairUp(forced.getInt(i));
      }
      forced.clear();
      pairUp(node);
    }
  }

  private int countChoices(int node) {
    int count = 0;
    if (matching.isFree(node)) {
      int[] neighbours = graph.neighbours(node);
      for (int i = 0; i < graph.degree(node); i++) {
        count += matching.isFree(neighbours[i]) ? 1 : 0;
      }
    }
    return count;
  }

  private void pairUp(int node) {
    step();
    if (choices[node] > 0) {
      choices[node] = 0;
      int partner = withdraw(node);
      choices[partner] = 0;
      withdraw(partner);
      matching.match(node, partner);
    }
  }

  /** Takes a node from its free neighbours' choices, and returns the one with the fewest. */
  private int withdraw(int node) {
    int neediest = FREE;
    int fewest = Integer.MAX_VALUE;
    int[] neighbours = graph.neighbours(node);
    for (int i = 0, degree = graph.degree(node); i < degree; i++) {
      int neighbour = neighbours[i];
      if (choices[neighbour] > 0) {
        int left = --choices[neighbour];
        if (left == 1) {
          forced.add(neighbour);
        }
        if (left < fewest) {
          fewest = left;
          neediest = neighbour;
        }
      }
    }
    return neediest;
  }

  private void step() {
    if (steps++ % Strategy.HEARTBEAT_NODES == 0) {
      heartbeat.run();
    }
  }
}
