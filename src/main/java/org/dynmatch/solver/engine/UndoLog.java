package org.dynmatch.solver.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The steps that take some tables back to where they were when this was opened. */
public final class UndoLog {
  private boolean open;

  /** Null until the first step, so that a batch without any allocates nothing. */
  private @Nullable List<Runnable> steps;

  /** Check this before making a step, so that work which cannot be undone allocates none. */
  public boolean isOpen() {
    return open;
  }

  public void open() {
    open = true;
  }

  public void add(Runnable step) {
    if (steps == null) {
      steps = new ArrayList<>();
    }
    steps.add(step);
  }

  /** Keeps the changes. */
  public void close() {
    open = false;
    steps = null;
  }

  /** Closes first, so that the steps can use the very methods that record steps. */
  public void undo() {
    List<Runnable> taken = Objects.requireNonNullElse(steps, List.of());
    close();
    for (int i = taken.size() - 1; i >= 0; i--) {
      taken.get(i).run();
    }
  }
}
