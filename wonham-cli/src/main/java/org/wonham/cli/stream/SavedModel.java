package org.wonham.cli.stream;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.cli.terminal.Terminal;
import org.wonham.io.ModelFile;
import org.wonham.io.OutputFile;

/** Keeps the file of {@code --save-model} as new as the rows that are printed. */
public final class SavedModel {
  private final Path file;
  private final ModelFile start;
  private final Terminal terminal;
  private @Nullable Model written;
  private boolean failing;

  /** Checks that the file can be replaced. */
  public SavedModel(Path file, ModelFile start, Terminal terminal) {
    this.file = file;
    this.start = start;
    this.terminal = terminal;
    if (Files.isDirectory(file) || !Files.exists(file)) {
      OutputFile.create(file).close();
    }
  }

  /** Writes a model in passing, which is no reason to stop if it fails. */
  public void update(Model model) {
    try {
      write(model);
      failing = false;
    } catch (RuntimeException e) {
      if (!failing) {
        terminal.warn(e.getMessage() + "; the earlier model stays, and learning goes on");
      }
      failing = true;
    }
  }

  /** Writes a model if it is new, without the start's report of a fit or its bounds. */
  public void write(Model model) {
    if (!model.equals(written)) {
      ModelFile.of(model)
          .withTimeUnit(start.timeUnit())
          .withConstraints(start.constraints())
          .write(file);
      written = model;
    }
  }
}
