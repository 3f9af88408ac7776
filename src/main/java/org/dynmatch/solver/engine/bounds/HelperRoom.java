package org.dynmatch.solver.engine.bounds;

/**
 * Lets the owner of a matcher reserve heap for the helper vertices that bounds need, before they
 * are made.
 */
public final class HelperRoom {
  private Runnable beforeGrowth = () -> {};
  private long vertices;

  /**
   * The vertices that the solver's graph has room for, or is about to have; 0 while no bound can
   * bind.
   */
  public long vertices() {
    return vertices;
  }

  /**
   * Sets what to run before that graph grows. What it throws passes through the settling, which can
   * then be rolled back.
   */
  public void beforeGrowth(Runnable reserve) {
    beforeGrowth = reserve;
  }

  public void resize(long count) {
    boolean grows = count > vertices;
    vertices = count;
    if (grows) {
      beforeGrowth.run();
    }
  }
}
