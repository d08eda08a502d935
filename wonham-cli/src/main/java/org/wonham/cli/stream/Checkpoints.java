package org.wonham.cli.stream;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.cli.terminal.Failures;
import org.wonham.cli.terminal.Terminal;
import org.wonham.io.Checkpoint;
import org.wonham.io.InvalidFileException;
import org.wonham.io.OutputFile;

/**
 * Keeps the file of {@code --state}. It takes in rows only once they are printed, so a stop at any
 * moment can repeat results but never lose them.
 */
public final class Checkpoints implements AutoCloseable {
  /** How long a signal waits for printing to reach the end of a row that the checkpoint knows. */
  private static final long GRACE_SECONDS = 2;

  private final Path file;
  private final Terminal terminal;
  private final Map<String, Checkpoint.Entry> entries = new LinkedHashMap<>();
  private final List<Checkpoint.Entry> original;
  private final ReentrantLock printing = new ReentrantLock(true);
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Object writing = new Object();
  private @Nullable Thread hook;
  private boolean savesOnClosing;
  private long version;
  private long savedVersion;

  /** Reads the file if it is there, and checks that it is this model's and can be replaced. */
  public Checkpoints(Path file, Model model, Path modelFile, Terminal terminal) {
    this.file = file;
    this.terminal = terminal;
    if (Files.exists(file) && !(Files.isRegularFile(file) && file.toFile().length() == 0)) {
      Checkpoint.read(file).entries().forEach(entry -> entries.put(entry.id(), entry));
    }
    original = List.copyOf(entries.values());
    try {
      if (!entries.isEmpty()) {
        var unused = model.restore(entries.values().iterator().next().snapshot());
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidFileException(
          (file + ": the checkpoint is of another model than " + modelFile + ", or another")
              + " --method; use the one that made it, or another --state file",
          e);
    }
    OutputFile.create(file).close();
  }

  /** The sequences so far, by id. */
  public synchronized Map<String, Checkpoint.Entry> entries() {
    return new LinkedHashMap<>(entries);
  }

  /**
   * Saves from now on at intervals and on a signal.
   *
   * @param onClosing whether to save after a failure too, which is right if the rows were delivered
   */
  public void saveEvery(double seconds, boolean onClosing) {
    savesOnClosing = onClosing;
    Thread timer = new Thread(() -> saveUntilClosed((long) (seconds * 1e9)), "checkpoints");
    timer.setDaemon(true);
    timer.start();
    hook = new Thread(this::saveOnSignal, "last checkpoint");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Prints some rows, and takes in the sequences as they stand after them. */
  public void print(Supplier<List<Checkpoint.Entry>> printer) {
    printing.lock();
    try {
      advance(printer.get());
    } finally {
      printing.unlock();
    }
  }

  private synchronized void advance(List<Checkpoint.Entry> latest) {
    latest.forEach(entry -> entries.put(entry.id(), entry));
    version++;
  }

  /** Goes back to the checkpoint that was read, and puts it back if a later one was saved. */
  public void revert() {
    synchronized (writing) {
      synchronized (this) {
        entries.clear();
        advance(original);
        version = savedVersion == 0 ? 0 : version;
      }
      save();
    }
  }

  /** Writes the file, if there is anything new. */
  public void save() {
    synchronized (writing) {
      long saving;
      Checkpoint checkpoint;
      synchronized (this) {
        if (version == savedVersion) {
          return;
        }
        saving = version;
        checkpoint = Checkpoint.of(List.copyOf(entries.values()));
      }
      checkpoint.write(file);
      savedVersion = saving;
    }
  }

  private void saveUntilClosed(long nanoseconds) {
    boolean failing = false;
    try {
      while (!closed.await(nanoseconds, TimeUnit.NANOSECONDS)) {
        try {
          save();
          failing = false;
        } catch (RuntimeException e) {
          if (!failing) {
            terminal.warn(e.getMessage() + "; the earlier checkpoint stays, and filtering goes on");
          }
          failing = true;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The lock is kept: nothing may be printed after the last checkpoint. */
  private void saveOnSignal() {
    try {
      if (!printing.tryLock(GRACE_SECONDS, TimeUnit.SECONDS)) {
        terminal.warn("the output is not being read; the checkpoint holds the rows that were");
      }
      save();
    } catch (InterruptedException | RuntimeException e) {
      Failures.report(e, terminal);
    }
  }

  @Override
  public void close() {
    closed.countDown();
    if (hook != null) {
      try {
        if (savesOnClosing) {
          save();
        }
      } finally {
        forget(hook);
      }
    }
  }

  private static void forget(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // A signal came first, and the hook is running.
    }
  }
}
