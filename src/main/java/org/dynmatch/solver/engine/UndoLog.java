package org.dynmatch.solver.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The steps that take some tables back to where they were when this was opened. */
public final class UndoLog {
  private @Nullable List<Runnable> steps;

  /** Check this before making a step, so that work which cannot be undone allocates none. */
  public boolean isOpen() {
    return steps != null;
  }

  public void open() {
    steps = new ArrayList<>();
  }

  public void add(Runnable step) {
    Objects.requireNonNull(steps).add(step);
  }

  /** Keeps the changes. */
  public void close() {
    steps = null;
  }

  /** Closes first, so that the steps can use the very methods that record steps. */
  public void undo() {
    List<Runnable> taken = Objects.requireNonNull(steps);
    steps = null;
    for (int i = taken.size() - 1; i >= 0; i--) {
      taken.get(i).run();
    }
  }
}
