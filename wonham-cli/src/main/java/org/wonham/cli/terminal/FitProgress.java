package org.wonham.cli.terminal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wonham.fit.Monitor;
import org.wonham.io.InvalidFileException;
import org.wonham.io.ModelFile;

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
    Host host = terminal.host();
    if (host != null) {
      host.progress(stage, fractionDone, logLikelihood);
    }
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
    Host host = terminal.host();
    return stop || (host != null && host.stopRequested());
  }

  /**
   * Returns where the results of a fit should go: where they were asked for, unless the fit was
   * stopped short and they would replace finished ones.
   *
   * @param earlier the model file among the results that are there
   * @param finished whether that file's fit, which may be empty, says so
   */
  public Path sparing(
      Path results,
      Path earlier,
      boolean converged,
      Predicate<Map<String, @Nullable Object>> finished) {
    try {
      if (!stop
          || converged
          || !Files.isRegularFile(earlier)
          || !finished.test(ModelFile.read(earlier).fit())) {
        return results;
      }
    } catch (InvalidFileException notResults) {
      return results;
    }
    Path whole = results.toAbsolutePath().normalize();
    String name = String.valueOf(whole.getFileName());
    int dot =
        results.equals(earlier) && name.indexOf('.', 1) > 0 ? name.indexOf('.', 1) : name.length();
    Path beside =
        whole.resolveSibling(name.substring(0, dot) + "-unfinished" + name.substring(dot));
    erase();
    terminal.warn(
        "the fit was stopped, so " + results + " stays as it was; the best so far is in " + beside);
    return beside;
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
