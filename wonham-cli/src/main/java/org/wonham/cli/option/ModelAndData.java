package org.wonham.cli.option;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.cli.terminal.Terminal;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Method;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments {@code MODEL DATA...} and the options that go with them. */
public final class ModelAndData {
  @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
  public Path modelFile = Path.of("");

  @Parameters(index = "1..*", arity = "1..*", paramLabel = "DATA", description = DataOptions.FILES)
  public List<String> files = new ArrayList<>();

  @Option(
      names = "--method",
      order = 50,
      paramLabel = "NAME",
      completionCandidates = MethodNames.class,
      description =
          "The filter for an integrating sensor: ${COMPLETION-CANDIDATES} (default: exact).")
  @Nullable String method;

  @Mixin public DataOptions data = new DataOptions();

  /** Reads the model, and applies {@code --method}. */
  public ModelFile model(Terminal terminal) {
    ModelFile file = terminal.readModel(modelFile);
    if (estimator() != null) {
      throw new UsageException(
          "--method " + method + " only filters; use it with wonham filter, or leave it out");
    }
    Method chosen = method == null ? Method.EXACT : named(Method.values(), method);
    if (chosen == null) {
      throw new UsageException(
          ("--method '" + method + "' is not known; use " + labels(Method.values()))
              + ("; or with filter, " + labels(Estimator.values())));
    }
    if (chosen == Method.EXACT) {
      return file;
    }
    Model model = file.model();
    if (model.sensor().reads().isEmpty()) {
      throw new UsageException(
          "--method chooses the filter for an integrating sensor, and the sensor of "
              + modelFile
              + " is "
              + model.sensor().kind()
              + "; leave the option out");
    }
    return file.withModel(model.with(model.chain(), model.sensor().withMethod(chosen)));
  }

  /** Reads DATA whole. */
  public DataSet read(ModelFile model, Terminal terminal) {
    return data.read(files, model, terminal);
  }

  /** What {@code --method} names, if that is a filter of its own. */
  public @Nullable Estimator estimator() {
    return method == null ? null : named(Estimator.values(), method);
  }

  /** Whether DATA are all ordinary files, which end. */
  public boolean areFiles() {
    return files.stream()
        .allMatch(
            name ->
                !name.equals("-")
                    && (Files.isRegularFile(Path.of(name)) || Files.isDirectory(Path.of(name))));
  }

  /** The choice that is spelt so on the command line, if any is. */
  public static <E extends Enum<E>> @Nullable E named(E[] choices, String name) {
    for (E choice : choices) {
      if (label(choice).equalsIgnoreCase(name.replace('_', '-'))) {
        return choice;
      }
    }
    return null;
  }

  public static String labels(Enum<?>[] choices) {
    return Arrays.stream(choices).map(ModelAndData::label).collect(Collectors.joining(", "));
  }

  /** A choice as the command line spells it. */
  public static String label(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static final class MethodNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Method.values()).map(ModelAndData::label).iterator();
    }
  }
}
