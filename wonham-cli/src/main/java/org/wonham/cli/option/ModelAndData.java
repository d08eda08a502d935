package org.wonham.cli.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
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
    Method chosen = method == null ? Method.EXACT : methodNamed(method);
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

  private static Method methodNamed(String name) {
    for (Method method : Method.values()) {
      if (label(method).equalsIgnoreCase(name.replace('_', '-'))) {
        return method;
      }
    }
    throw new UsageException(
        "--method '" + name + "' is not known; use " + String.join(", ", new MethodNames()));
  }

  private static String label(Method method) {
    return method.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static final class MethodNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Method.values()).map(ModelAndData::label).iterator();
    }
  }
}
