package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.cli.option.CovariateOptions;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.ChainSummary;
import org.wonham.io.Decimals;
import org.wonham.io.ModelFile;
import org.wonham.io.TextFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    header = "Validates a model and describes its chain.",
    description = {
      "Writes YAML: the stationary law, the mean dwells, whether the chain is irreducible,"
          + " reversible and TP2, and its Dobrushin coefficient. Dwells and the coefficient are in"
          + " steps, or with rates, in units of time. It adds hazard and odds ratios, and the total times and times to absorption of a chain that has it, with 95%% intervals if the file holds a fit."
    },
    footer = "  wonham check examples/channel.yaml")
public final class CheckCommand extends Subcommand {
  private static final int MOST_LISTED = 64;

  @Parameters(paramLabel = "MODEL", description = "The model file.")
  Path modelFile = Path.of("");

  @Option(
      names = "--probabilities",
      order = 1,
      description = "List every state, even if there are more than 64.")
  boolean all;

  @Option(
      names = {"-o", "--output"},
      order = 2,
      paramLabel = "FILE",
      description = "Where to write (default: standard output).")
  @Nullable Path output;

  @Option(
      names = "--digits",
      order = 3,
      paramLabel = "N",
      description = "Significant digits, from 1 to 17 (default: 10).")
  @Nullable Integer digits;

  @Option(names = "--at", order = 1, paramLabel = "COLUMN=VALUE", description = CovariateOptions.AT)
  List<String> at = new ArrayList<>();

  @Option(
      names = "--horizon",
      order = 1,
      paramLabel = "T",
      description = "Add the transition matrix over this time, and the total time in each state.")
  @Nullable Double horizon;

  private int kept;

  @Override
  public void run() {
    kept = OutputOptions.digits(digits);
    if (horizon != null) {
      UsageException.requirePositive("--horizon", horizon);
    }
    ModelFile file = readModel(modelFile);
    Model model = file.model();
    Map<String, String> covariates = CovariateOptions.values(at, model);
    Chain chain = model.at(covariates).chain();
    List<String> unset =
        model.effects().stream()
            .filter(
                effect ->
                    !effect.parameter().startsWith("sensor")
                        && !covariates.containsKey(effect.column()))
            .map(
                effect ->
                    effect.term()
                        + " is "
                        + (effect.readsText() ? "false" : Decimals.format(effect.centre(), kept)))
            .distinct()
            .toList();
    if (!unset.isEmpty()) {
      terminal()
          .note(
              "the chain is described where "
                  + String.join(", ", unset)
                  + "; give other values with --at");
    }
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("time", chain.isContinuous() ? "continuous" : "discrete");
    report.put("sensor", model.sensor().kind());
    if (!covariates.isEmpty()) {
      report.put("at", covariates);
    }
    report.putAll(describe(chain));
    if (!chain.factors().isEmpty()) {
      report.put("chains", chain.factors().stream().map(this::describe).toList());
    }
    ChainSummary.of(
            file, covariates, horizon == null ? OptionalDouble.empty() : OptionalDouble.of(horizon))
        .forEach((key, value) -> report.put(key, roundedWithin(value)));
    writeText((output == null ? TextFormat.YAML : TextFormat.of(output)).text(report), output);
  }

  private Map<String, Object> describe(Chain chain) {
    Map<String, Object> report = new LinkedHashMap<>();
    if (!chain.name().isEmpty()) {
      report.put("name", chain.name());
    }
    if (all || chain.states() <= MOST_LISTED) {
      report.put("states", IntStream.range(0, chain.states()).mapToObj(chain::stateName).toList());
      report.put("stationary", unlessRefused(() -> rounded(chain.stationary())));
      report.put("mean_dwells", rounded(chain.meanDwells()));
    } else {
      report.put("states", chain.states());
    }
    if (chain.copies() > 1) {
      report.put("copies", chain.copies());
      report.put("each_copy", describe(chain.copy().withName("")));
    }
    report.put("irreducible", chain.isIrreducible());
    report.put("reversible", unlessRefused(chain::isReversible));
    report.put("tp2", unlessRefused(chain::isTp2));
    try {
      report.put("dobrushin", rounded(chain.dobrushin())[0]);
    } catch (InvalidModelException tooLarge) {
      report.put("dobrushin_at_most", rounded(chain.dobrushinBound())[0]);
    }
    return report;
  }

  /** A valid chain may have several stationary laws, or be too large for a test: say which. */
  private static Object unlessRefused(Supplier<Object> property) {
    try {
      return property.get();
    } catch (InvalidModelException refusal) {
      String reason = String.valueOf(refusal.getMessage()).replaceAll("^initial: |;.*", "");
      return (reason.contains("several") ? "not unique: " : "not found: ") + reason;
    }
  }

  private Object roundedWithin(Object value) {
    if (value instanceof Map<?, ?> keys) {
      Map<Object, Object> copy = new LinkedHashMap<>();
      keys.forEach((key, inner) -> copy.put(key, roundedWithin(inner)));
      return copy;
    }
    return value instanceof List<?> items
        ? items.stream().map(this::roundedWithin).toList()
        : value instanceof double[] numbers
            ? rounded(numbers)
            : value instanceof Double number ? rounded(number)[0] : value;
  }

  private double[] rounded(double... values) {

    return Arrays.stream(values)
        .map(
            value ->
                Double.isFinite(value) ? Double.parseDouble(Decimals.format(value, kept)) : value)
        .toArray();
  }
}
