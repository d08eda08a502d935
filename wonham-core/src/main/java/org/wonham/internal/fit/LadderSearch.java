package org.wonham.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.parameters.Sparsity;
import org.wonham.internal.fit.starts.Comb;
import org.wonham.internal.fit.starts.Excerpts;
import org.wonham.internal.fit.starts.Rescaling;
import org.wonham.internal.fit.starts.StateLevels;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;

/**
 * The levels of one chain's copies are the rungs of a ladder, and the likelihood has a maximum
 * wherever those meet the readings' levels: at other spacings, and with the ladder moved by whole
 * rungs. This takes the spacing from the readings, and then stretches and slides the ladder.
 */
final class LadderSearch {
  private static final int COMBS = 2;
  private static final int SAMPLED = 20_000;
  private static final int[] WIDTHS = {1, 4};
  private static final double[] STRETCHES = {0.7, 0.8, 0.9, 1.1, 1.25, 1.4};

  /** Of the ladder's places, so many are tried at once, by how well they suit the variance. */
  private static final int PLACES = 6;

  private static final int MOST_ROUNDS = 20;
  private static final double SAME_SPACING = 0.02;

  /** With noise above this share of a step, the readings may not have shown the spacing. */
  private static final double BLURRED = 0.45;

  /** Whoever asks for fewer steps wants them from the start. */
  private static final int LEAST_ITERATIONS = 60;

  /** The chance a row that any of the copies moves, in a start. */
  private static final double PACE = 0.1;

  private final Race race;
  private final DataSummary data;
  private final List<Recording> recordings;

  LadderSearch(Race race, DataSummary data, List<Recording> recordings) {
    this.race = race;
    this.data = data;
    this.recordings = recordings;
  }

  /**
   * Returns a climb, or for a lone chain with copies whose values are fitted, maybe a better one.
   */
  Climb improve(Climb given) {
    Layout layout = given.likelihood().map().layout;
    Chain chain = layout.model.chain();
    if (chain.copies() == 1
        || !(step(chain) > 0)
        || layout.model.sensor().reads().isPresent()
        || layout.means().filter(means -> means.range() == Range.REAL).isEmpty()
        || !given.likelihood().map().frees(Section::isValues)
        || given.effort().maxIterations() < LEAST_ITERATIONS) {
      return given;
    }
    List<Recording> rows =
        Excerpts.of(recordings, data, Excerpts.usualRows(recordings, chain.isContinuous(), false));
    Climb leader = given.run(150, Race.ROUGHLY);
    leader = hasTheSpacing(leader.model()) ? leader : better(leader, spaced(layout.model), rows);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Climb next = isBlurred(leader.model()) ? better(leader, stretched(leader), rows) : leader;
      next = better(next, slid(next), recordings);
      if (next.optimiser() == leader.optimiser()) {
        break;
      }
      leader = next;
    }
    return leader;
  }

  private Climb better(Climb leader, List<Supplier<Model>> starts, List<Recording> rows) {
    String doing = "placing the copies' levels";
    if (race.isStopped()) {
      return leader;
    }
    List<Climb> field = race.heat(race.heat(race.begin(starts, rows), 0, 4, doing), 6, 2, doing);
    field = race.heat(field, 25, 1, doing);
    if (field.isEmpty()) {
      return leader;
    }
    Climb rival =
        Climb.of(leader.likelihood().map(), field.get(0).model(), leader.passes(), leader.effort());
    return rival != null && Race.beats(rival.run(150, Race.ROUGHLY), leader) ? rival : leader;
  }

  private boolean hasTheSpacing(Model model) {
    return !isBlurred(model)
        && Comb.of(averages(1), model.chain().copies(), 1).stream()
            .anyMatch(comb -> Math.abs(comb.step() / step(model.chain()) - 1) < SAME_SPACING);
  }

  private boolean isBlurred(Model model) {
    return new StateLevels(model, data).deviation(0, 0) > BLURRED * step(model.chain());
  }

  private static double step(Chain chain) {
    DoubleSummaryStatistics values = Arrays.stream(chain.copy().values()).summaryStatistics();
    return values.getMax() - values.getMin();
  }

  private static double lowest(Chain chain) {
    return Arrays.stream(chain.values()).min().orElseThrow();
  }

  /** Starts whose rungs are at the readings' own levels, which averages show through more noise. */
  private List<Supplier<Model>> spaced(Model start) {
    double[] readings = averages(1);
    double mean = Arrays.stream(readings).average().orElse(0);
    double variance = Arrays.stream(readings).map(y -> (y - mean) * (y - mean)).average().orElse(0);
    int copies = start.chain().copies();
    double lowest = lowest(start.chain());
    double highest = lowest + copies * step(start.chain());
    List<Supplier<Model>> starts = new ArrayList<>();
    List<Comb> tried = new ArrayList<>();
    for (int width : WIDTHS) {
      for (Comb comb : Comb.of(averages(width), copies, COMBS)) {
        double step = comb.step();
        if (tried.stream().anyMatch(other -> Math.abs(other.step() / step - 1) < 0.25 / copies)) {
          continue;
        }
        tried.add(comb);
        double noise = comb.noise() * Math.sqrt(width);
        Model paced = withNoise(Rescaling.paced(start, PACE / copies, 1, data.interval), noise);
        // Either end of the start's own ladder may be known.
        DoubleStream.concat(
                Arrays.stream(
                    places(
                        (mean - comb.level()) / step,
                        (variance - noise * noise) / (step * step),
                        copies,
                        PLACES / 2)),
                DoubleStream.of((mean - lowest) / step, copies - (highest - mean) / step))
            .filter(up -> up > 0 && up < copies)
            .forEach(up -> starts.add(() -> placed(paced, mean - up * step, step, up / copies)));
      }
    }
    return starts;
  }

  /** A sample of the means of so many consecutive readings. */
  private double[] averages(int width) {
    int stride = (int) Math.max(1, data.rows / SAMPLED);
    return recordings.stream()
        .flatMapToDouble(
            one ->
                IntStream.iterate(0, row -> row <= one.rows() - width, row -> row + stride)
                    .mapToDouble(
                        row ->
                            IntStream.range(row, row + width).mapToDouble(one::reading).sum()
                                / width))
        .filter(Double::isFinite)
        .toArray();
  }

  /** Starts with a climb's rungs a little nearer together or farther apart, in either phase. */
  private static List<Supplier<Model>> stretched(Climb climb) {
    Model model = climb.model();
    int copies = model.chain().copies();
    double[] values = model.chain().values();
    double mean = mean(values, climb.occupancy());
    double variance =
        mean(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).toArray(), climb.occupancy());
    double now = (mean - lowest(model.chain())) / step(model.chain());
    List<Supplier<Model>> starts = new ArrayList<>();
    for (double stretch : STRETCHES) {
      double step = stretch * step(model.chain());
      for (double phase = 0; phase < 1; phase += 0.5) {
        for (double up : places(now + phase, variance / (step * step), copies, 2)) {
          starts.add(() -> placed(model, mean - up * step, step, up / copies));
        }
      }
    }
    return starts;
  }

  /** Starts with a climb's ladder moved by whole rungs. */
  private static List<Supplier<Model>> slid(Climb climb) {
    Model model = climb.model();
    int copies = model.chain().copies();
    double step = step(model.chain());
    double lowest = lowest(model.chain());
    double[] rungs =
        Arrays.stream(model.chain().values()).map(value -> (value - lowest) / step).toArray();
    double now = mean(rungs, climb.occupancy());
    double variance =
        mean(
            Arrays.stream(rungs).map(rung -> (rung - now) * (rung - now)).toArray(),
            climb.occupancy());
    return DoubleStream.concat(
            DoubleStream.of(now - 1, now + 1), Arrays.stream(places(now, variance, copies, PLACES)))
        .filter(up -> up > 0 && up < copies)
        .mapToLong(up -> Math.round(now - up))
        .filter(by -> by != 0)
        .distinct()
        .<Supplier<Model>>mapToObj(
            by -> () -> placed(model, lowest + by * step, step, (now - by) / copies))
        .toList();
  }

  private static double mean(double[] numbers, double[] weights) {
    return IntStream.range(0, numbers.length).mapToDouble(k -> numbers[k] * weights[k]).sum()
        / Arrays.stream(weights).sum();
  }

  /**
   * The mean numbers of rungs up the ladder, among those a whole number from one, at which a
   * binomial law has most nearly some variance.
   */
  private static double[] places(double one, double variance, int copies, int most) {
    return IntStream.range(0, copies)
        .mapToObj(rung -> rung + one - Math.floor(one))
        .sorted(Comparator.comparingDouble(up -> Math.abs(up * (1 - up / copies) - variance)))
        .limit(most)
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private static Model withNoise(Model model, double noise) {
    Layout layout = new Layout(model);
    double[] numbers = layout.numbers();
    for (Section section : layout.sections) {
      if (section.spec().role() == Role.SPREAD && section.spec().unit() == Unit.READING) {
        Arrays.fill(numbers, section.offset(), section.end(), noise);
      }
    }
    return layout.build(numbers);
  }

  /**
   * A model with another ladder, and moves tilted so that a copy is so far up its step on average.
   */
  private static Model placed(Model model, double lowest, double step, double share) {
    Chain chain = model.chain();
    double least = lowest(chain.copy());
    double[] heights =
        Arrays.stream(chain.copy().values()).map(value -> (value - least) / step(chain)).toArray();
    Layout layout = new Layout(model);
    double low = -10;
    double high = 10;
    for (int halvings = 0; halvings < 24 && chain.copy().isIrreducible(); halvings++) {
      double tilt = (low + high) / 2;
      boolean above =
          mean(heights, layout.factor(0, tilted(layout, heights, tilt)).stationary()) > share;
      low = above ? low : tilt;
      high = above ? tilt : high;
    }
    double[] numbers = tilted(layout, heights, (low + high) / 2);
    int at = layout.sections.stream().filter(Section::isValues).findFirst().orElseThrow().offset();
    for (int state = 0; state < heights.length; state++) {
      numbers[at + state] = lowest / chain.copies() + heights[state] * step;
    }
    return layout.build(numbers);
  }

  private static double[] tilted(Layout layout, double[] heights, double tilt) {
    Sparsity moves = layout.sparsities.get(0);
    double[] entries = new double[moves.size()];
    Arrays.setAll(
        entries,
        k ->
            moves.values[k]
                * StrictMath.exp(tilt * (heights[moves.to[k]] - heights[moves.from[k]])));
    double[] sums = moves.rowSums(entries);
    double[] numbers = layout.numbers();
    for (int k = 0, at = layout.matrix(0).offset(); k < entries.length; k++) {
      numbers[at + k] = entries[k] / (moves.continuous ? 1 : sums[moves.from[k]]);
    }
    return numbers;
  }
}
