package io.faltung.batch.cli;

import io.faltung.batch.internal.base.Status;
import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar, if standard error is a terminal, which the launcher says; messages go above it.
 */
final class Progress implements Status.Listener {
  private static final int WIDTH = 78;

  private final PrintWriter err;
  private @Nullable ProgressBar bar;
  private boolean drawn;
  private String announced = "";

  Progress(PrintWriter err) {
    this.err = err;
  }

  void start(int files) {
    if (files > 1 && Boolean.getBoolean("faltung.terminal")) {
      bar =
          new ProgressBarBuilder()
              .setInitialMax(files)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
  }

  private synchronized void draw(String text) {
    drawn = !text.isBlank();
    err.print("\r" + text + "\r");
    err.flush();
  }

  @Override
  public synchronized void announce(String line) {
    if (!line.equals(announced)) {
      say(line);
    }
    announced = line;
  }

  @Override
  public void update(String line) {
    if (bar == null && Boolean.getBoolean("faltung.terminal")) {
      draw(String.format("%-" + WIDTH + "s", line));
    }
  }

  synchronized void say(String message) {
    erase();
    err.println(printable(message));
  }

  /**
   * A file's name or contents could hold escape sequences, so control characters are not passed on.
   */
  static String printable(String message) {
    return message.replaceAll("\\p{Cc}", "?");
  }

  void step() {
    if (bar != null) {
      bar.step();
    }
  }

  void finish() {
    if (bar != null) {
      bar.close();
    }
    erase();
  }

  private synchronized void erase() {
    if (drawn) {
      draw(" ".repeat(WIDTH));
    }
  }
}
