package org.wonham.python;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.terminal.Failures;
import org.wonham.fit.Monitor;

/**
 * Work that Python starts and then asks after. It never calls Python, so no thread here waits for
 * its lock, and Python stays free to take Ctrl-C.
 */
public abstract class PolledJob implements Monitor {
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "wonham-job");
            thread.setDaemon(true);
            return thread;
          });

  private final CountDownLatch done = new CountDownLatch(1);
  private volatile boolean cancelled;
  private volatile String stage = "";
  private volatile double fractionDone;
  private volatile @Nullable Throwable failure;

  abstract void work() throws Throwable;

  /** Returns a job that fails as a call from Python did, to be told of in the same words. */
  public static PolledJob failedWith(Throwable thrown) {
    return new PolledJob() {
      @Override
      void work() throws Throwable {
        throw thrown;
      }
    };
  }

  /** Does the work on this thread. */
  public final void run() {
    try {
      work();
    } catch (Throwable thrown) {
      failure = thrown;
    } finally {
      done.countDown();
    }
  }

  /** Does it on another. */
  public final void start() {
    THREADS.execute(this::run);
  }

  /** Returns whether it has ended, after waiting for that up to some time. */
  public final boolean waitFor(long milliseconds) throws InterruptedException {
    return done.await(milliseconds, TimeUnit.MILLISECONDS);
  }

  public final void cancel() {
    cancelled = true;
  }

  @Override
  public final boolean stopRequested() {
    return cancelled;
  }

  @Override
  public final void progress(String name, double fraction, double logLikelihood) {
    stage = name;
    fractionDone = fraction > 0 ? Math.min(1, fraction) : 0;
  }

  public final String stage() {
    return stage;
  }

  public final double fractionDone() {
    return fractionDone;
  }

  /** Returns what went wrong, as the command would say it; null if nothing did. */
  public final @Nullable String failure() {
    Throwable thrown = failure;
    return thrown == null ? null : Failures.describe(thrown);
  }

  /** Returns "input", "memory", "device" or "other". */
  public final String failureKind() {
    Throwable thrown = failure;
    if (thrown != null && Failures.isBadInput(thrown)) {
      return "input";
    }
    return thrown instanceof OutOfMemoryError
        ? "memory"
        : thrown instanceof IOException || thrown instanceof UncheckedIOException
            ? "device"
            : "other";
  }
}
