package org.wonham.cli.option;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.cli.terminal.Terminal;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.DataReader;
import org.wonham.io.DataSet;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.io.ModelFile;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What {@code fit} and {@code analyze} share: DATA, the start, and a flag for each option. */
public final class FitArguments {
  @Parameters(paramLabel = "DATA", arity = "1..*", description = DataOptions.FILES)
  public List<String> files = List.of();

  @Option(
      names = "--model",
      order = 2,
      paramLabel = "START",
      description = "A model file to start from, which is also the constraints.")
  @Nullable Path model;

  @Mixin DataOptions data = new DataOptions();

  private final Map<FitOption, OptionSpec> flags = new EnumMap<>(FitOption.class);

  @Spec(Spec.Target.MIXEE)
  void addFlags(CommandSpec command) {
    for (FitOption option : FitOption.values()) {
      OptionSpec flag =
          OptionSpec.builder(option.toString())
              .type(option.type())
              .arity(option.type() == Boolean.class ? "0" : "1")
              .paramLabel(option.placeholder())
              .description(option.help())
              .completionCandidates(option.choices().isEmpty() ? null : option.choices())
              .order(
                  option == FitOption.STATES
                      ? 1
                      : option.shapesModel() || option == FitOption.EFFECT ? 3 : 20)
              .build();
      flags.put(option, flag);
      command.addOption(flag);
    }
  }

  /** Checks the flags, and reads the start. */
  public FitOptions options(Terminal terminal) {
    FitOptions options = FitOptions.defaults();
    if (model != null) {
      options = options.withStart(terminal.readModel(model));
    }
    for (Map.Entry<FitOption, OptionSpec> flag : flags.entrySet()) {
      Object value = flag.getValue().getValue();
      options = value == null ? options : options.with(flag.getKey(), value);
    }
    return options;
  }

  public DataSet read(FitOptions options, boolean ratesIfUneven, Terminal terminal) {
    return options.start().isPresent()
        ? readForStart(options, options.start().get(), terminal)
        : options.read(files, data.options(terminal), ratesIfUneven);
  }

  private DataSet readForStart(FitOptions options, ModelFile start, Terminal terminal) {
    try (DataReader reader =
        data.open(files, start, options.withTerms(data.options(start, terminal)), terminal)) {
      return DataSet.read(reader);
    }
  }

  /** A complaint about the start, with its file. */
  public IllegalArgumentException explain(InvalidModelException fault) {
    return model == null ? fault : new UsageException(model + ": " + fault.getMessage());
  }
}
