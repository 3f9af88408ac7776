package org.dynmatch.live;

import org.jspecify.annotations.Nullable;

/**
 * What an audit of the stored flags found.
 *
 * @param findings null if commits overlapped every attempt
 */
public record Verdict(@Nullable Findings findings) {
  /**
   * The findings on one steady state of the store.
   *
   * @param valid no two flags share a node, and each is on a relationship that may be matched
   * @param maximal no relationship in scope joins two nodes without a flag
   * @param inSync the mirror holds this graph and wants exactly these pairs
   */
  public record Findings(
      boolean valid, boolean maximal, boolean inSync, long matchingSize, long maximumSize) {}
}
