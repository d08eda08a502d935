package org.wonham.cli.terminal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.fit.Monitor;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
import org.wonham.io.TableWriter;

/**
 * A program that runs a command within itself. It lends inputs from memory, watches a fit, and
 * takes as values what would be printed. Any of the command's threads may call it.
 */
public interface Host extends Monitor {
  /** Returns the model that a name stands for; null if the name is a path. */
  @Nullable ModelFile model(String name);

  /** Adds the tables that names stand for. */
  ReadOptions lend(ReadOptions options);

  /** Returns what takes the table that would go to standard output. */
  TableWriter.Receiver table(List<String> columns);

  void note(String message);

  void warn(String message);

  void fail(Throwable failure);

  /** Takes something that the command made on its way: a reader, its data, a fit, an analysis. */
  void keep(Object result);

  /** Returns what a report names as its origin. */
  String name();
}
