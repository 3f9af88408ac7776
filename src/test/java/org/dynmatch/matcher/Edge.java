package org.dynmatch.matcher;

/** An undirected edge, with its lower end first. */
record Edge(int low, int high) {
  static Edge of(int u, int v) {
    return new Edge(Math.min(u, v), Math.max(u, v));
  }
}
