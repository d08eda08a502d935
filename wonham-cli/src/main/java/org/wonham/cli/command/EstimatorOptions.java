package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.bounds.Importance;
import org.wonham.bounds.Reduction;
import org.wonham.cli.option.Estimator;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.stream.AnswerStream;
import org.wonham.cli.terminal.Terminal;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.ModelFile;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The options of {@code filter} for the linear and the sampled filters, and the run of those. */
final class EstimatorOptions {
  static final String HELP =
      "--method also takes linear, the best linear filter; importance, which samples each"
          + " prediction and clips it between two bounding filters; importance-unclipped; and"
          + " importance-lower or importance-upper, which sample one bounding filter.";

  private static final List<String> OF_SAMPLING =
      List.of("--samples", "--seed", "--importance", "--reduced");
  private static final List<String> OF_THE_EXACT_FILTER =
      List.of(
          "--state",
          "--learn",
          "--replay",
          "--save-every",
          "--skip-bad-rows",
          "--memory",
          "--save-model");

  @Spec(Spec.Target.MIXEE)
  @Nullable CommandSpec command;

  @Option(
      names = "--samples",
      order = 51,
      paramLabel = "N",
      description = "The states that an importance method draws for each estimate (default: 100).")
  int samples = 100;

  @Option(
      names = "--importance",
      order = 52,
      paramLabel = "NAME",
      description = "How they are drawn: systematic (the default), belief, lower or upper.")
  String importance = "systematic";

  @Option(
      names = "--seed",
      order = 53,
      paramLabel = "S",
      description = "The seed of the draws (default: 1).")
  long seed = 1;

  @Option(
      names = "--reduced",
      order = 54,
      paramLabel = "FILE",
      description = "Their bounding matrices, from reduce (default: MODEL's, or those of rank 1).")
  @Nullable Path reduced;

  /**
   * Runs the filter that {@code --method} names, and returns false if it is none of these.
   *
   * @param confidence that of a change, if only changes are wanted
   */
  boolean run(
      ModelAndData inputs,
      OutputOptions output,
      Terminal terminal,
      boolean probabilities,
      @Nullable Double confidence) {
    Estimator estimator = inputs.estimator();
    if (estimator == null || estimator == Estimator.LINEAR) {
      refuse(OF_SAMPLING, " is for the sampled filters; give --method importance, or leave it out");
    }
    if (estimator == null) {
      return false;
    }
    String clash = " cannot go with --method " + ModelAndData.label(estimator);
    refuse(OF_THE_EXACT_FILTER, clash + "; leave one of them out");
    if (estimator == Estimator.LINEAR) {
      refuse(List.of("--changes"), clash + ", which gives no probabilities");
    } else if (estimator == Estimator.IMPORTANCE_LOWER || estimator == Estimator.IMPORTANCE_UPPER) {
      refuse(List.of("--importance"), clash + ", which draws from the belief");
    }
    UsageException.requireAtLeast("--samples", samples, 1);
    ModelFile file = terminal.readModel(inputs.modelFile);
    AnswerStream.Job job =
        estimator == Estimator.LINEAR
            ? LinearFollower.job(file.model(), probabilities, terminal)
            : new SampledFollowers(
                    file.model(),
                    new SampledFollowers.Draws(estimator, importance(), samples, seed),
                    reduction(file, inputs.modelFile, terminal),
                    terminal)
                .job(probabilities, confidence);
    new AnswerStream(file, inputs, terminal, job).print(output);
    return true;
  }

  private void refuse(List<String> options, String why) {
    ParseResult given = Objects.requireNonNull(command).commandLine().getParseResult();
    for (String option : options) {
      if (given.hasMatchedOption(option)) {
        throw new UsageException(option + why);
      }
    }
  }

  private Importance importance() {
    Importance chosen = ModelAndData.named(Importance.values(), importance);
    if (chosen == null) {
      throw new UsageException(
          "--importance '%s' is not known; use %s"
              .formatted(importance, ModelAndData.labels(Importance.values())));
    }
    return chosen;
  }

  private @Nullable Reduction reduction(ModelFile file, Path modelFile, Terminal terminal) {
    Map<String, Object> key = (reduced == null ? file : terminal.readQuietly(reduced)).reduction();
    if (key.isEmpty() && reduced != null) {
      throw new UsageException(reduced + " has no reduction key; write it with wonham reduce");
    }
    return key.isEmpty() ? null : ReductionKey.read(key, reduced == null ? modelFile : reduced);
  }
}
