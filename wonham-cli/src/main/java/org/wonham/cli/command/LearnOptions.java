package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.cli.terminal.UsageException;
import org.wonham.fit.Fitter;
import org.wonham.fit.Learner;
import org.wonham.io.Checkpoint;
import org.wonham.io.InvalidFileException;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Method;
import picocli.CommandLine.Option;

/** The options of {@code filter} that refit the model as rows arrive. */
final class LearnOptions {
  @Option(
      names = "--learn",
      order = 8,
      description = "Take MODEL as a start, and refit it as rows arrive.")
  boolean learn;

  @Option(
      names = "--memory",
      order = 8,
      paramLabel = "ROWS",
      description = "Forget over about so many rows, and so follow parameters that drift.")
  @Nullable Long memory;

  @Option(
      names = "--save-model",
      order = 8,
      paramLabel = "FILE",
      description = "Keep the model that is being learned in this file.")
  @Nullable Path saved;

  /** Takes the other files of the run, by what the user calls them. */
  void check(Map<Path, String> others) {
    if (!learn && (memory != null || saved != null)) {
      throw new UsageException(
          (memory != null ? "--memory" : "--save-model") + " needs --learn; give that too");
    }
    if (memory != null && memory < Learner.LEAST_MEMORY) {
      throw new UsageException(
          "--memory must be at least " + Learner.LEAST_MEMORY + " rows, not " + memory);
    }
    Path file = saved;
    if (file != null && file.toString().equals("-")) {
      throw new UsageException("--save-model is rewritten as the model changes; name a file");
    }
    others.forEach(
        (other, name) -> {
          if (file != null
              && file.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize())) {
            throw new UsageException(
                "--save-model and " + name + " name the same file; give each its own");
          }
        });
  }

  /** The learner, if one was asked for. */
  @Nullable Learner learner(ModelFile start, Path modelFile) {
    if (!learn) {
      return null;
    }
    if (start.model().sensor().method() != Method.EXACT) {
      throw new UsageException(
          "--learn needs the exact filter, and cannot go with --method; drop one option");
    }
    try {
      return Fitter.from(start.model(), start.constraints())
          .learner(Objects.requireNonNullElse(memory, Long.MAX_VALUE));
    } catch (InvalidModelException e) {
      throw new UsageException(
          modelFile + ": --learn cannot start from this model: " + e.getMessage());
    }
  }

  /** The learner as a checkpoint left it. Learning begins at one that has none. */
  static @Nullable Learner resumed(@Nullable Learner fresh, Checkpoint checkpoint, Path file) {
    byte[] state = checkpoint.learner().orElse(null);
    if (state == null) {
      return fresh;
    }
    if (fresh == null) {
      throw new UsageException(
          file
              + ": the checkpoint holds a learner; give --learn as before, or use another --state file");
    }
    try {
      return fresh.resumed(state);
    } catch (IllegalArgumentException e) {
      throw new InvalidFileException(
          file + ": " + e.getMessage() + "; run as before, or use another --state file", e);
    }
  }
}
