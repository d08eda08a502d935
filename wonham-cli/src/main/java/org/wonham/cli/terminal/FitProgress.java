package org.wonham.cli.terminal;

import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.wonham.fit.Monitor;

/**
 * Draws a fit's progress bar on a terminal, and turns Ctrl-C into a request to stop. While it is
 * open, an interrupted process waits for it to be closed, so the best model so far can be written.
 */
public final class FitProgress implements Monitor, AutoCloseable {
  private static final int BAR = 16;
  private static final int COLUMNS = 79;
  private static final long REDRAW_NANOS = 100_000_000;

  /** A pass over the data that takes longer than this is not waited for. */
  private static final long PATIENCE_SECONDS = 60;

  private final Terminal terminal;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::interrupted, "wonham-fit-interrupt");
  private volatile boolean stop;
  private long lastDrawn = System.nanoTime() - REDRAW_NANOS;
  private boolean showing;

  public FitProgress(Terminal terminal) {
    this.terminal = terminal;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void progress(String stage, double fractionDone, double logLikelihood) {
    if (!terminal.interactive() || System.nanoTime() - lastDrawn < REDRAW_NANOS) {
      return;
    }
    lastDrawn = System.nanoTime();
    int filled = (int) Math.round(BAR * Math.max(0, Math.min(1, fractionDone)));
    String line = "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + stage;
    if (!Double.isNaN(logLikelihood)) {
      line += String.format(Locale.ROOT, ", log L %.3f", logLikelihood);
    }
    terminal.err().print("\r" + (line + " ".repeat(COLUMNS)).substring(0, COLUMNS));
    terminal.err().flush();
    showing = true;
  }

  @Override
  public boolean stopRequested() {
    return stop;
  }

  /** Clears the bar, so that other text can take its line. */
  public void erase() {
    if (showing) {
      terminal.err().print("\r" + " ".repeat(COLUMNS) + "\r");
      terminal.err().flush();
      showing = false;
    }
  }

  private void interrupted() {
    stop = true;
    try {
      if (!closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        terminal.warn("the fit did not stop within a minute, so no model was written");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    erase();
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyRunning) {
      // The hook has been released, and the process ends with the signal's status.
    }
  }
}
