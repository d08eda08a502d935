package org.wonham.internal.fit.starts;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.parameters.Sparsity;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;

/** Models with a start's structure, and a scale of time or of readings that suits the data. */
public final class Rescaling {
  private Rescaling() {}

  /** The chance a row of each move that a model allows; a rate's may exceed one. */
  public static double[] chances(Layout layout, int factor, double interval) {
    Sparsity moves = layout.sparsities.get(factor);
    double[] chances = new double[moves.size()];
    Arrays.setAll(
        chances,
        k ->
            moves.from[k] == moves.to[k] ? 0 : moves.values[k] * (moves.continuous ? interval : 1));
    return chances;
  }

  /**
   * The model in whose every chain the usual move has that chance a row.
   *
   * @param contrast the power to which each move's ratio to the usual one is raised: 1 keeps the
   *     start's ratios, and 0 makes all moves alike
   */
  public static Model paced(Model model, double chance, double contrast, double interval) {
    Layout layout = new Layout(model);
    double[] numbers = layout.numbers();
    for (int f = 0; f < layout.factors.size(); f++) {
      Sparsity moves = layout.sparsities.get(f);
      double[] old = chances(layout, f, interval);
      double[] sorted = Arrays.stream(old).filter(one -> one > 0).sorted().toArray();
      double[] next = new double[old.length];
      Arrays.setAll(
          next,
          k -> old[k] > 0 ? chance * Math.pow(old[k] / sorted[sorted.length / 2], contrast) : 0);
      double[] leaving = moves.rowSums(next);
      double[] staying = moves.rowSums(diagonal(moves));
      for (int k = 0; k < next.length; k++) {
        int from = moves.from[k];
        double total = staying[from] > 0 ? Math.min(leaving[from], 0.9) : 1;
        numbers[layout.matrix(f).offset() + k] =
            moves.continuous
                ? next[k] / interval
                : next[k] > 0 ? next[k] * total / leaving[from] : 1 - total;
      }
    }
    return layout.build(numbers);
  }

  private static double[] diagonal(Sparsity moves) {
    return IntStream.range(0, moves.size())
        .mapToDouble(k -> moves.from[k] == moves.to[k] ? 1 : 0)
        .toArray();
  }

  /**
   * The model with the sensor's numbers of another, which has a state for each of these classes.
   * The lowest class takes the lowest state's, and so on up.
   */
  public static Model ranked(Model model, List<List<Integer>> classes, Model other) {
    double[] own = SplitAndPermute.levels(model);
    List<List<Integer>> upward =
        classes.stream().sorted(Comparator.comparingDouble(one -> own[one.get(0)])).toList();
    int[] order = SplitAndPermute.upward(other);
    Layout layout = new Layout(model);
    StateParameters theirs = new StateParameters(other);
    double[] numbers = layout.numbers();
    for (Section section : layout.sections) {
      if (section.isSensor() && section.spec().role() != Role.SHAPE) {
        double[] source = theirs.byState(section.spec());
        int width = section.width();
        for (int rank = 0; rank < order.length; rank++) {
          for (int state : upward.get(rank)) {
            System.arraycopy(
                source, order[rank] * width, numbers, section.offset() + state * width, width);
          }
        }
      }
    }
    return layout.build(numbers);
  }

  /**
   * The model in another unit of readings, in which its levels have the mean of the one state of
   * {@code pooled}, and with their noise, its deviation. Levels that cannot be negative are only
   * multiplied.
   */
  public static Model inUnitOf(Model model, Model pooled, DataSummary data) {
    if (StateLevels.hasRate(model.sensor())) {
      double[] rates = model.sensor().parameter("rate");
      double scale =
          pooled.sensor().parameter("rate")[0] / Arrays.stream(rates).average().orElseThrow();
      Arrays.setAll(rates, state -> rates[state] * scale);
      return model.with(model.chain(), model.sensor().withParameter("rate", rates));
    }
    StateLevels own = new StateLevels(model, data);
    StateLevels theirs = new StateLevels(pooled, data);
    double mean =
        IntStream.range(0, model.states()).mapToDouble(s -> own.mean(s, 0)).average().orElse(0);
    double variance =
        IntStream.range(0, model.states())
            .mapToDouble(s -> Math.pow(Math.hypot(own.mean(s, 0) - mean, own.deviation(s, 0)), 2))
            .average()
            .orElse(0);
    Layout layout = new Layout(model);
    boolean real = layout.means().map(means -> means.range() == Range.REAL).orElse(false);
    double scale = real ? theirs.deviation(0, 0) / Math.sqrt(variance) : theirs.mean(0, 0) / mean;
    boolean sums = layout.sections.stream().anyMatch(Section::isValues);
    double shift = real ? theirs.mean(0, 0) - scale * mean : 0;
    double[] numbers = layout.numbers();
    for (Section section : layout.sections) {
      boolean level = sums ? section.isValues() : section.spec().defaultsToValues();
      boolean spread = section.spec().role() == Role.SPREAD && section.spec().unit() != Unit.NONE;
      double factor = section.spec().unit() == Unit.READING_SQUARED ? scale * scale : scale;
      for (int k = section.offset(); (level || spread) && k < section.end(); k++) {
        numbers[k] =
            factor * numbers[k] + (level && section.factor() <= 0 ? shift / layout.copies(0) : 0);
      }
    }
    return layout.build(numbers);
  }
}
