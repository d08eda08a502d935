package org.wonham.cli.stream;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.cli.terminal.Failures;
import org.wonham.cli.terminal.Terminal;
import org.wonham.fit.Learner;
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
  private final CheckpointLock lock;
  private final Checkpoint original;
  private final Map<String, Checkpoint.Entry> entries = new LinkedHashMap<>();
  private final Map<String, Checkpoint.Input> inputs = new HashMap<>();
  private OptionalLong outputBytes = OptionalLong.empty();
  private Learner.@Nullable State learner;
  private volatile @Nullable AnswerFile answers;
  private final ReentrantLock printing = new ReentrantLock(true);
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Object writing = new Object();
  private @Nullable Thread hook;

  /**
   * A run that finds no checkpoint replaces its output file, so there must be one from the start.
   */
  private boolean savesAtOnce;

  private long version;
  private long savedVersion;

  /** Where a sequence stands, and any learner, once some of its rows are printed. */
  public record Progress(
      Checkpoint.Entry entry, Checkpoint.Input input, Learner.@Nullable State learner) {}

  /** Checks that the file can be replaced, locks it, and reads it if it is there. */
  public Checkpoints(Path file, Model model, Path modelFile, Terminal terminal) {
    this.file = file;
    this.terminal = terminal;
    OutputFile.create(file).close();
    lock = new CheckpointLock(file, terminal);
    try {
      boolean empty =
          !Files.exists(file) || (Files.isRegularFile(file) && file.toFile().length() == 0);
      original = empty ? Checkpoint.of(List.of()) : Checkpoint.read(file);
      requireModel(model, modelFile);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
    restart();
  }

  private void requireModel(Model model, Path modelFile) {
    try {
      if (!original.entries().isEmpty()) {
        var unused =
            model
                .forSequence(original.entries().get(0).id())
                .restore(original.entries().get(0).snapshot());
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidFileException(
          (file + ": the checkpoint is of another model than " + modelFile + ", or another")
              + " --method; use the one that made it, or another --state file",
          e);
    }
  }

  private synchronized void restart() {
    entries.clear();
    inputs.clear();
    original
        .entries()
        .forEach(entry -> take(new Progress(entry, original.input(entry.id()), null)));
    learner = null;
    outputBytes = original.outputBytes();
  }

  private void take(Progress progress) {
    entries.put(progress.entry().id(), progress.entry());
    inputs.put(progress.entry().id(), progress.input());
    learner = progress.learner();
  }

  /** The checkpoint that was read; it has no entries if there was none. */
  public Checkpoint resumed() {
    return original;
  }

  /**
   * Returns where to write a table that goes on from the last run's. It is closed with this.
   *
   * @param output a file, or null for standard output
   * @param header the bytes that start the table
   */
  public OutputStream answers(@Nullable Path output, byte[] header) throws IOException {
    AnswerFile opened =
        output == null
            ? AnswerFile.standard(terminal, header, original)
            : AnswerFile.named(output, header, original);
    answers = opened;
    savesAtOnce = output != null && original.entries().isEmpty();
    return opened == null ? terminal.out() : opened;
  }

  /** Saves from now on at intervals and on a signal. */
  public void saveEvery(double seconds) {
    Thread timer = new Thread(() -> saveUntilClosed((long) (seconds * 1e9)), "checkpoints");
    timer.setDaemon(true);
    timer.start();
    hook = new Thread(this::saveOnSignal, "last checkpoint");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Prints some rows, and takes in the sequences as they stand after them. */
  public void print(Supplier<List<Progress>> printer) {
    printing.lock();
    try {
      List<Progress> latest = printer.get();
      advance(latest, answers == null ? OptionalLong.empty() : OptionalLong.of(answers.position()));
      if (savesAtOnce) {
        savesAtOnce = false;
        save();
      }
    } catch (IOException e) {
      throw new UncheckedIOException("writing the results failed: " + e.getMessage(), e);
    } finally {
      printing.unlock();
    }
  }

  private synchronized void advance(List<Progress> latest, OptionalLong bytes) {
    latest.forEach(this::take);
    outputBytes = bytes;
    version++;
  }

  /** Goes back to the checkpoint that was read, and puts it back if a later one was saved. */
  public void revert() {
    synchronized (writing) {
      synchronized (this) {
        restart();
        version = savedVersion == 0 ? 0 : version + 1;
      }
      save();
    }
  }

  /** Writes the file, if there is anything new. */
  public void save() {
    synchronized (writing) {
      long saving;
      Checkpoint checkpoint;
      Learner.State state;
      synchronized (this) {
        if (version == savedVersion) {
          return;
        }
        saving = version;
        checkpoint = Checkpoint.of(List.copyOf(entries.values())).withFeed(inputs, outputBytes);
        state = learner;
      }
      try {
        if (answers != null) {
          answers.sync();
        }
      } catch (IOException e) {
        throw new UncheckedIOException("writing the results failed: " + e.getMessage(), e);
      }
      Optional<byte[]> learned = state == null ? original.learner() : Optional.of(state.toBytes());
      learned.map(checkpoint::withLearner).orElse(checkpoint).write(file);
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
      lock.close();
    } catch (InterruptedException | RuntimeException e) {
      Failures.report(e, terminal);
    }
  }

  /** Saves, if it has been saving at intervals: the rows so far were delivered, come what may. */
  @Override
  public void close() throws IOException {
    closed.countDown();
    try (lock;
        AnswerFile unused = answers) {
      if (hook != null) {
        try {
          save();
        } finally {
          forget(hook);
        }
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
