package org.dynmatch.mirror;

import java.util.List;

/**
 * Flag changes that belong in one transaction. Written in order, removals first, they leave the
 * stored flags a matching at every step. Each fact is the state expected before the write.
 */
public record Piece(List<Fact> removals, List<Fact> additions) {
  public int size() {
    return removals.size() + additions.size();
  }

  /** The removals, then the additions. */
  public Fact get(int index) {
    int count = removals.size();
    return index < count ? removals.get(index) : additions.get(index - count);
  }
}
