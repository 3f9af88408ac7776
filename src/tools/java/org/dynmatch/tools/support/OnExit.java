package org.dynmatch.tools.support;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * Holds something that must be released even on Ctrl-C. One shutdown hook releases what is still
 * open, newest first, so that a database stops before its directory goes.
 */
public final class OnExit<T> implements AutoCloseable {
  /** Acquires a resource. */
  @FunctionalInterface
  public interface Opener<T> {
    T open() throws IOException;
  }

  @GuardedBy("OnExit.class")
  private static final Deque<OnExit<?>> OPEN = new ArrayDeque<>();

  private static volatile boolean exiting;

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(OnExit::closeAll, "dynmatch-exit"));
  }

  private final T resource;
  private final Consumer<T> release;

  private OnExit(T resource, Consumer<T> release) {
    this.resource = resource;
    this.release = release;
  }

  /** Opens a resource. An exit waits for this, so that nothing is left half open. */
  public static <T> OnExit<T> open(Opener<T> opener, Consumer<T> release) throws IOException {
    synchronized (OnExit.class) {
      if (exiting) {
        throw new ToolException("Interrupted.");
      }
      OnExit<T> held = new OnExit<>(opener.open(), release);
      OPEN.push(held);
      return held;
    }
  }

  public static boolean isExiting() {
    return exiting;
  }

  public T get() {
    return resource;
  }

  @Override
  public void close() {
    synchronized (OnExit.class) {
      if (OPEN.remove(this)) {
        release.accept(resource);
      }
    }
  }

  private static void closeAll() {
    exiting = true;
    synchronized (OnExit.class) {
      while (!OPEN.isEmpty()) {
        try {
          OPEN.getFirst().close();
        } catch (RuntimeException e) {
          System.err.println("dynmatch: while cleaning up: " + ToolException.describe(e));
        }
      }
    }
  }
}
