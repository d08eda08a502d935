package org.wonham.io;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.wonham.Model;
import org.wonham.fit.LikelihoodRatioTest;

/** Two fits of the same data side by side, as the keys that {@code compare} writes. */
public final class FitComparison {
  /**
   * A larger model that is lower by more than this has not reached its maximum, or does not contain
   * the other.
   */
  private static final double ROUNDING = 1e-4;

  private FitComparison() {}

  /**
   * {@return each fit's likelihood, AIC and BIC, which each prefers, and the likelihood-ratio test}
   *
   * @param names what to call the two
   * @param files the two, each with its {@code fit}
   * @param notes gets a sentence on anything that puts the comparison in doubt
   * @throws IllegalArgumentException if one holds no fit, or they are of different data
   */
  public static Map<String, Object> of(
      List<String> names, List<ModelFile> files, Consumer<String> notes) {
    ReadOptions.require(
        names.size() == 2 && files.size() == 2, "give two fits, and a name for each");
    List<Map<String, Object>> fits =
        List.of(
            describe(names.get(0), files.get(0), notes),
            describe(names.get(1), files.get(1), notes));
    ToDoubleFunction<String> rise =
        key ->
            ((Number) Objects.requireNonNull(fits.get(1).get(key))).doubleValue()
                - ((Number) Objects.requireNonNull(fits.get(0).get(key))).doubleValue();
    ReadOptions.require(
        rise.applyAsDouble("observations") == 0,
        names.get(0)
            + " was fitted to "
            + fits.get(0).get("observations")
            + " readings and "
            + names.get(1)
            + " to "
            + fits.get(1).get("observations")
            + ", so their likelihoods cannot be compared; fit both to the same rows (a lag leaves out the first ones)");
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("fits", fits);
    keys.put("best_by_aic", names.get(rise.applyAsDouble("aic") < 0 ? 1 : 0));
    keys.put("best_by_bic", names.get(rise.applyAsDouble("bic") < 0 ? 1 : 0));
    int added = (int) rise.applyAsDouble("parameters");
    double statistic = 2 * Math.signum(added) * rise.applyAsDouble("log_likelihood");
    if (added == 0 || statistic < -ROUNDING) {
      notes.accept(
          "there is no likelihood-ratio test, since "
              + (added == 0
                  ? "the fits have as many parameters, so neither contains the other"
                  : "the fit with more parameters is the worse: it does not contain the other, or has not found its maximum"));
      return keys;
    }
    LikelihoodRatioTest test = new LikelihoodRatioTest(Math.max(0, statistic), Math.abs(added));
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("statistic", test.statistic());
    result.put("degrees_of_freedom", test.degreesOfFreedom());
    result.put("p_value", test.pValue());
    keys.put("likelihood_ratio", result);
    Model first = files.get(0).model();
    Model second = files.get(1).model();
    if (first.states() != second.states()
        || !first.sensor().kind().equals(second.sensor().kind())
        || !first.sequences().isEmpty()
        || !second.sequences().isEmpty()) {
      notes.accept(
          "the p-value holds only if the smaller model is the larger with some numbers fixed inside their ranges, which is not so of other states, other sensors or `per_sequence`; go by AIC or BIC");
    }
    return keys;
  }

  private static Map<String, Object> describe(String name, ModelFile file, Consumer<String> notes) {
    Map<String, Object> fit = new LinkedHashMap<>(Map.of("file", name));
    for (String key : List.of("log_likelihood", "parameters", "observations", "aic", "bic")) {
      if (!(file.fit().get(key) instanceof Number number)) {
        throw new InvalidFileException(
            name + ": holds no fit, since it has no fit." + key + "; give a file that `fit` wrote");
      }
      fit.put(key, number);
    }
    if (Boolean.FALSE.equals(file.fit().get("converged"))) {
      notes.accept("the fit in " + name + " has not converged, so its likelihood may be too low");
    }
    return fit;
  }
}
