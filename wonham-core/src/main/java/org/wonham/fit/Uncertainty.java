package org.wonham.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Names;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.uncertainty.StandardErrors;
import org.wonham.internal.kernel.SymmetricEigen;

/**
 * How well a fit pins down what follows from its chain, such as mean dwells, by the delta method.
 * Immutable.
 */
public final class Uncertainty {
  /** The scale on which an interval is symmetric. */
  public enum Scale {
    /** The logarithm, for a positive quantity. */
    POSITIVE,
    /** The log-odds. */
    PROBABILITY
  }

  /**
   * Models a little to either side of the fitted one, and how many standard errors apart they are.
   */
  private record Sides(Model above, Model below, double width) {}

  private final Model model;
  private final List<Sides> sides = new ArrayList<>();

  private Uncertainty(Model model) {
    this.model = model;
  }

  /**
   * {@return the uncertainty of a fitted model}
   *
   * @param model the model
   * @param fit the {@code fit} key of its file, or {@link Fit#summary()}
   */
  public static Uncertainty of(Model model, Map<String, ? extends @Nullable Object> fit) {
    Uncertainty known = new Uncertainty(model.withSequences(Map.of()));
    if (fit.get("covariance") instanceof Map<?, ?> keys
        && keys.get("parameters") instanceof List<?> names
        && keys.get("matrix") instanceof List<?> rows) {
      Layout layout = new Layout(known.model);
      Names all = new Names(layout);
      List<String> own = IntStream.range(0, layout.size()).mapToObj(all::of).toList();
      int[] places = names.stream().mapToInt(own::indexOf).toArray();
      if (rows.size() == places.length && Arrays.stream(places).allMatch(place -> place >= 0)) {
        known.addSides(layout, places, square(rows));
      }
    }
    return known;
  }

  private static double[][] square(List<?> triangle) {
    double[][] matrix = new double[triangle.size()][triangle.size()];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        if (!(triangle.get(i) instanceof List<?> row
            && j < row.size()
            && row.get(j) instanceof Number number)) {
          throw new InvalidModelException(
              "fit.covariance is damaged in row " + (i + 1) + "; fit the model again");
        }
        matrix[i][j] = number.doubleValue();
        matrix[j][i] = matrix[i][j];
      }
    }
    return matrix;
  }

  /** Steps along independent directions, so that nothing cancels between correlated numbers. */
  private void addSides(Layout layout, int[] places, double[][] covariance) {
    int n = places.length;
    double[] errors =
        IntStream.range(0, n)
            .mapToDouble(i -> Math.sqrt(Math.max(covariance[i][i], Double.MIN_NORMAL)))
            .toArray();
    for (int k = 0; k < n * n; k++) {
      covariance[k / n][k % n] /= errors[k / n] * errors[k % n];
    }
    double[][] directions = SymmetricEigen.diagonalise(covariance);
    for (int m = 0; m < n; m++) {
      double[] step = new double[layout.size()];
      double longest = 1;
      for (int i = 0; i < n; i++) {
        step[places[i]] = directions[m][i] * errors[i] * Math.sqrt(Math.max(0, covariance[m][m]));
        longest = Math.max(longest, Math.abs(step[places[i]]));
      }
      double length = 1e-4 / longest;
      sides.add(new Sides(moved(layout, step, length), moved(layout, step, -length), 2 * length));
    }
  }

  private static Model moved(Layout layout, double[] step, double length) {
    double[] numbers = layout.numbers();
    for (Section section : layout.sections) {
      if (section.isEffect()) {
        for (int k = section.offset(); k < section.end(); k++) {
          numbers[k] += length * step[k];
        }
      } else if (!section.isSensor() && !section.isValues()) {
        Target target = layout.target(section);
        double[] steps = new double[target.size()];
        for (int k = 0; k < section.length(); k++) {
          steps[layout.cell(section, k)] = length * step[section.offset() + k];
        }
        double[] table = target.shifted(target.numbers(), steps);
        for (int k = 0; k < section.length(); k++) {
          numbers[section.offset() + k] = table[layout.cell(section, k)];
        }
      }
    }
    return layout.build(numbers);
  }

  /** {@return whether the fit has a covariance, without which there are no intervals} */
  public boolean isKnown() {
    return !sides.isEmpty();
  }

  /**
   * {@return the two ends of a 95% interval for each of some quantities} One that is 0, infinite or
   * a probability of 1 is taken to be certain.
   *
   * @param quantities what follows from a model's chain and the effects on it
   * @param scale what they are
   * @throws IllegalStateException unless {@link #isKnown()}
   */
  public double[][] intervals(Function<Model, double[]> quantities, Scale scale) {
    if (!isKnown()) {
      throw new IllegalStateException("the fit has no covariance; ask isKnown() first");
    }
    Link link = scale == Scale.POSITIVE ? Link.LOG : Link.LOGIT;
    double[] values = quantities.apply(model);
    double[] variances = new double[values.length];
    for (Sides pair : sides) {
      double[] above = quantities.apply(pair.above);
      double[] below = quantities.apply(pair.below);
      for (int k = 0; k < values.length; k++) {
        double slope = (link.apply(above[k]) - link.apply(below[k])) / pair.width;
        variances[k] +=
            Double.isFinite(slope) && (link == Link.LOG || values[k] < 1 - 1e-11)
                ? slope * slope
                : 0;
      }
    }
    double[][] ends = new double[values.length][];
    for (int k = 0; k < ends.length; k++) {
      double margin = StandardErrors.Z_95 * Math.sqrt(variances[k]);
      ends[k] = new double[] {-margin, margin};
      link.shift(new double[] {values[k], values[k]}, ends[k], 0, 2);
    }
    return ends;
  }
}
