package org.wonham.spark;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.io.FitOption;
import org.wonham.io.ModelFile;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The options of the application's {@code fit}. */
final class FitFlags {
  @Parameters(arity = "1..*", paramLabel = "DATA", description = Table.DATA)
  List<String> data = List.of();

  @Option(names = "--each", description = "Fit a model to each id, and write them as Parquet.")
  boolean each;

  @Option(names = "--model", paramLabel = "START", description = "A model file to start from.")
  @Nullable String model;

  @Mixin Table table = new Table();

  private final Map<FitOption, OptionSpec> flags = new EnumMap<>(FitOption.class);

  @Spec(Spec.Target.MIXEE)
  void addFlags(CommandSpec command) {
    for (FitOption option : FitOption.values()) {
      OptionSpec.Builder flag = OptionSpec.builder(option.toString()).type(option.type());
      flag.arity(option.type() == Boolean.class ? "0" : "1")
          .paramLabel(option.placeholder())
          .description(option.help());
      // Spark compares no range of states, and takes its sensor from no column.
      if (option == FitOption.STATES) {
        flag.type(Integer.class).paramLabel("N").description("The number of states.");
      } else if (option == FitOption.SENSOR) {
        flag.description(option.help().replace(" (the default for --value a,b)", ""));
      }
      flag.hidden(!FitParams.has(option));
      flags.put(option, flag.build());
    }
    flags.values().forEach(command::addOption);
  }

  HiddenMarkov estimator(@Nullable ModelFile start) {
    HiddenMarkov fit = start == null ? new HiddenMarkov() : new HiddenMarkov().setStart(start);
    flags.forEach((option, flag) -> FitParams.set(fit, option, flag.getValue()));
    return fit;
  }
}
