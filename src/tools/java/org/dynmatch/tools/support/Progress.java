package org.dynmatch.tools.support;

import java.io.PrintWriter;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;

/** Shows a progress bar: redrawn in place on a terminal, and a line now and then in a log. */
public final class Progress implements ProgressBarConsumer {
  private static final int WIDTH = 79;

  private final PrintWriter err;

  /** Set by {@code bin/dynmatch}, as Java cannot tell whether standard error is a terminal. */
  private final boolean terminal = Boolean.getBoolean("dynmatch.terminal");

  private String shown = "";

  private Progress(PrintWriter err) {
    this.err = err;
  }

  public static ProgressBar bar(String task, long steps, PrintWriter err) {
    Progress display = new Progress(err);
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setInitialMax(steps)
        .setStyle(ProgressBarStyle.ASCII)
        .hideEta()
        .setUpdateIntervalMillis(display.terminal ? 250 : 15_000)
        .setConsumer(display)
        .build();
  }

  @Override
  public int getMaxRenderedLength() {
    return WIDTH;
  }

  @Override
  public synchronized void accept(String line) {
    if (!line.equals(shown)) {
      shown = line;
      err.print(terminal ? "\r" + line : line + "\n");
      err.flush();
    }
  }

  @Override
  public void close() {
    if (terminal) {
      err.println();
    }
  }
}
