package org.wonham.internal.family;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wonham.InvalidModelException;
import org.wonham.internal.engine.pass.DiscreteDraws;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.Coding;
import org.wonham.internal.sensor.Composite;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.internal.sensor.Means;
import org.wonham.internal.sensor.Sketch;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/** In each state, a reading comes from one of several sensors, chosen by weights. */
final class Mixture extends Composite {
  Mixture(Map<String, FamilySensor> parts) {
    super(
        "mixture",
        "a mixture",
        widest(parts.values()),
        Parts.COMPONENTS,
        parts,
        ParameterSpec.of("weights", Role.LEVEL, Range.SIMPLEX, Unit.NONE)
            .inPart("", -1, List.copyOf(parts.keySet())));
  }

  private static Support widest(Collection<FamilySensor> parts) {
    Set<Support> supports =
        parts.stream().map(part -> part.family().support()).collect(Collectors.toSet());
    Set<List<String>> symbols =
        parts.stream().map(FamilySensor::symbols).collect(Collectors.toSet());
    boolean densities =
        Set.of(Support.REAL, Support.POSITIVE, Support.PROPORTION, Support.NON_NEGATIVE)
            .containsAll(supports);
    if ((supports.size() > 1 && !densities)
        || symbols.size() > 1
        || parts.stream().map(FamilySensor::width).distinct().count() > 1) {
      throw new InvalidModelException(
          "sensor.components must all take the same sort of reading: densities, counts, angles, or the same symbols or number of columns");
    }
    if (parts.stream()
        .anyMatch(
            part ->
                !part.coding().equals(Coding.NONE)
                    || part.family().parts() == Parts.COLUMNS
                    || part.family().readsStateNames())) {
      throw new InvalidModelException(
          "sensor.components cannot name states or columns; give `codes` and `sets` to the whole, and a mixture to each column");
    }
    if (parts.stream()
            .filter(
                part -> part.family().support().contains(0) && !part.family().support().isWhole())
            .map(part -> part.family() instanceof ZeroInflated)
            .distinct()
            .count()
        > 1) {
      throw new InvalidModelException(
          "sensor.components: one has `zero`, which is a probability, and another a density at 0; give that `zero` too");
    }
    return Stream.of(Support.REAL, Support.NON_NEGATIVE, Support.POSITIVE)
        .filter(supports::contains)
        .findFirst()
        .orElse(supports.stream().findFirst().orElse(Support.REAL));
  }

  @Override
  protected Family of(Map<String, FamilySensor> parts) {
    return new Mixture(parts);
  }

  @Override
  protected List<ReadingColumn> readingColumns() {
    return members.get(0).readingColumns();
  }

  @Override
  public double[] start(Moments moments) {
    double[] weights = new double[members.size()];
    Arrays.fill(weights, 1.0 / weights.length);
    return start(
        weights,
        k ->
            moments instanceof Sketch
                ? moments
                : new Shifted(moments, (2.0 * k + 1) / weights.length - 1, support().contains(-1)));
  }

  /** The moments of one of the slices into which a state's readings are cut. */
  private record Shifted(Moments whole, double deviations, boolean signed) implements Moments {
    @Override
    public double weight() {
      return whole.weight();
    }

    @Override
    public int dimension() {
      return whole.dimension();
    }

    @Override
    public double mean(int column) {
      return whole.mean(column)
          + deviations
              * (signed ? whole.sd(column) : Math.min(whole.sd(column), whole.mean(column)));
    }

    @Override
    public double sd(int column) {
      return 0.8 * whole.sd(column);
    }

    @Override
    public double count(int symbol) {
      return whole.count(symbol) * (1 + deviations * (symbol % 2 - 0.5));
    }

    @Override
    public double interval() {
      return whole.interval();
    }

    @Override
    public Moments column(int column) {
      return new Shifted(whole.column(column), deviations, signed);
    }
  }

  @Override
  protected Distribution join(double[] weights, Distribution[] laws) {
    return new Law(weights, laws);
  }

  private final class Law implements Distribution {
    private final double[] weights;
    private final Distribution[] laws;
    private final int width = members.get(0).width();

    Law(double[] weights, Distribution[] laws) {
      this.weights = weights;
      this.laws = laws;
    }

    /** Writes the log densities, and returns each component's share of each row's. */
    private double[][] weigh(double[] readings, int count, double[] out, int at) {
      double[][] shares = new double[laws.length][count];
      for (int k = 0; k < laws.length; k++) {
        Support own = members.get(k).family().support();
        laws[k].logDensities(within(k, readings, count), count, shares[k], 0);
        double logWeight = Math.log(weights[k]);
        for (int r = 0; r < count; r++) {
          shares[k][r] +=
              own == support() || own.contains(readings[r]) ? logWeight : Double.NEGATIVE_INFINITY;
        }
      }
      for (int r = 0; r < count; r++) {
        double top = -Double.MAX_VALUE;
        double sum = 0;
        for (double[] logs : shares) {
          top = Math.max(top, logs[r]);
        }
        for (double[] logs : shares) {
          logs[r] = Math.exp(logs[r] - top);
          sum += logs[r];
        }
        for (double[] own : shares) {
          own[r] = sum > 0 ? own[r] / sum : 0;
        }
        out[at + r] = top + Math.log(sum);
      }
      return shares;
    }

    /** The readings, less those that a component cannot give. */
    private double[] within(int component, double[] readings, int count) {
      Support own = members.get(component).family().support();
      return own == support()
          ? readings
          : Arrays.stream(readings, 0, count).map(y -> own.contains(y) ? y : Double.NaN).toArray();
    }

    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      var unused = weigh(readings, count, out, at);
    }

    @Override
    public Score newScore() {
      Score[] scores = Arrays.stream(laws).map(Distribution::newScore).toArray(Score[]::new);
      double[] counts = new double[laws.length];
      return new Score() {
        @Override
        public void add(double[] readings, int count, double[] byRow, int at) {
          double[][] shares = weigh(readings, count, new double[count], 0);
          for (int k = 0; k < laws.length; k++) {
            for (int r = 0; r < count; r++) {
              shares[k][r] = isRead(readings, r, width) ? shares[k][r] * byRow[at + r] : 0;
              counts[k] += shares[k][r];
            }
            scores[k].add(within(k, readings, count), count, shares[k], 0);
          }
        }

        @Override
        public double finish(double[] score, double[] information) {
          System.arraycopy(counts, 0, score, 0, counts.length);
          Mixture.this.finish(scores, score, information);
          return Vectors.sum(counts);
        }
      };
    }

    private double average(ToDoubleFunction<Distribution> of) {
      double sum = 0;
      for (int k = 0; k < laws.length; k++) {
        sum += weights[k] > 0 ? weights[k] * of.applyAsDouble(laws[k]) : 0;
      }
      return sum;
    }

    @Override
    public double cumulative(int column, double x) {
      return average(law -> law.cumulative(column, x));
    }

    @Override
    public double survival(int column, double x) {
      return average(law -> law.survival(column, x));
    }

    @Override
    public double mean(int column) {
      return Means.mix(
          support(), weights, k -> laws[k].mean(column), k -> laws[k].variance(column));
    }

    @Override
    public double variance(int column) {
      double mean = mean(column);
      return average(
          law ->
              support() == Support.ANGLE
                  ? 2 - (2 - law.variance(column)) * Math.cos(law.mean(column) - mean)
                  : law.variance(column) + Math.pow(law.mean(column) - mean, 2));
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      laws[DiscreteDraws.index(weights, 0, laws.length, random.nextDouble())].draw(random, out, at);
    }

    @Override
    public Distribution forThread() {
      return new Law(
          weights, Arrays.stream(laws).map(Distribution::forThread).toArray(Distribution[]::new));
    }
  }
}
