package org.dynmatch.model;

/**
 * What decides how much heap a mirror needs, now and after its next search.
 *
 * @param pairBound an upper bound on the pairs that the capacities allow
 * @param bytes the heap in use
 * @param sideTableBytes the part of that which does not follow from the counts, as for pins
 * @param helpers the vertices of the gadget for minimums, groups and quotas
 */
public record Size(
    long nodes,
    long relationships,
    long pairs,
    long pairBound,
    long bytes,
    long sideTableBytes,
    long helpers) {
  public Size(
      long nodes, long relationships, long pairs, long pairBound, long bytes, long sideTableBytes) {
    this(nodes, relationships, pairs, pairBound, bytes, sideTableBytes, 0);
  }
}
