package org.wonham.internal.fit.statistics;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.chain.exponential.MatrixPowers;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.internal.kernel.SquareMatrices;
import org.wonham.internal.kernel.SymmetricEigen;

/**
 * Numbers of which each sequence has its own. On its link's scale each is the shared number plus a
 * Gaussian offset, whose variance is estimated by Laplace's approximation.
 *
 * <p>As a pass over the data, this finds every sequence's likeliest offsets for the model that it
 * is given, so the optimiser sees the shared numbers alone. Immutable.
 */
public final class OwnValues implements Function<Model, double[]> {
  private static final int MOST_STEPS = 60;
  private static final int ROUNDS_OF_EM = 400;

  /** What a sequence may have left to gain: in a fit, and in a pass that need not be so exact. */
  private static final double EXACTLY = 1e-15;

  private static final double ROUGHLY = 1e-8;

  private final Departures departures;
  private final List<Recording> recordings;
  private final double[] variances;

  /** By sequence: where its search starts, and its observed information there. */
  private final List<Anchor> anchors;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Anchor(Expectation sequence, Departed top, double[] information) {}

  private OwnValues(
      Departures departures, List<Recording> recordings, double[] variances, List<Anchor> anchors) {
    this.departures = departures;
    this.recordings = recordings;
    this.variances = variances;
    this.anchors = anchors;
  }

  /**
   * Starts with a spread of about what one reading can show, or that of the offsets if it is more.
   *
   * @param known a model whose sequences' own numbers give the first offsets; null for none
   */
  public static OwnValues of(
      ParameterMap map,
      Model shared,
      List<String> paths,
      List<Recording> recordings,
      @Nullable Model known) {
    if (recordings.size() < 2
        || recordings.stream()
                .map(Recording::name)
                .filter(name -> !name.isEmpty())
                .distinct()
                .count()
            < recordings.size()) {
      throw new InvalidModelException(
          "per_sequence: this needs several sequences, each with its own name; give --id, or Recording.withName in Java");
    }
    Departures departures = new Departures(map, paths);
    int k = departures.size();
    List<Anchor> anchors =
        recordings.stream()
            .map(
                one -> {
                  Expectation sequence = new Expectation(List.of(one));
                  double[] offsets =
                      known == null
                          ? new double[k]
                          : departures.between(known, known.forSequence(one.name()));
                  Departed start = new Departed(departures, shared, sequence, offsets);
                  return new Anchor(
                      sequence,
                      start,
                      IntStream.range(0, k * k)
                          .mapToDouble(e -> e % (k + 1) == 0 ? start.weights[e / k] : 0)
                          .toArray());
                })
            .toList();
    long rows = recordings.stream().mapToLong(Recording::rows).sum();
    double[] variances =
        IntStream.range(0, k)
            .mapToDouble(
                d -> {
                  double each =
                      rows
                          / (1e-300
                              + anchors.stream().mapToDouble(one -> one.top.weights[d]).sum());
                  double square =
                      anchors.stream().mapToDouble(one -> Math.pow(one.top.offsets[d], 2)).sum()
                          / anchors.size();
                  return Math.max(
                      square, departures.isLinear(d, shared) ? each : Math.min(each, 1));
                })
            .toArray();
    return new OwnValues(departures, recordings, variances, anchors);
  }

  @Override
  public double[] apply(Model shared) {
    Layout layout = new Layout(shared);
    return anchors.parallelStream()
        .map(anchor -> climb(shared, anchor, EXACTLY).byShared(layout, variances))
        .toList()
        .stream()
        .reduce(Expectation::sum)
        .orElseThrow();
  }

  /**
   * Returns a rough pass over the sequences of some indices, each counted as often as it is drawn.
   */
  public Function<Model, double[]> drawing(int[] drawn) {
    return shared -> {
      Layout layout = new Layout(shared);
      double[][] each = new double[anchors.size()][];
      Arrays.stream(drawn).distinct().boxed().toList().parallelStream()
          .forEach(
              s -> each[s] = climb(shared, anchors.get(s), ROUGHLY).byShared(layout, variances));
      return Arrays.stream(drawn).mapToObj(s -> each[s]).reduce(Expectation::sum).orElseThrow();
    };
  }

  /** Returns the inverse of some information plus the offsets' own. */
  private static double[] posterior(double[] information, double[] variances) {
    int k = variances.length;
    double[] sum = information.clone();
    for (int d = 0; d < k; d++) {
      sum[d * (k + 1)] += 1 / variances[d];
    }
    return Cholesky.precision(
        Cholesky.factor(sum, Arrays.stream(variances).map(v -> 1e-8 / Math.sqrt(v)).toArray()), k);
  }

  private static double[] times(double[] matrix, double[] vector) {
    double[] product = new double[vector.length];
    SquareMatrices.timesOnRight(matrix, vector, product, vector.length);
    return product;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(d -> a[d] * b[d]).sum();
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(d -> a[d] + factor * b[d]).toArray();
  }

  /** BFGS, from the anchor and its curvature. */
  private Departed climb(Model shared, Anchor anchor, double tolerance) {
    int k = variances.length;
    double[] inverse = posterior(anchor.information, variances);
    Departed here = new Departed(departures, shared, anchor.sequence, anchor.top.offsets);
    double length = 1;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
      double[] slope = here.slope(variances);
      double[] direction = times(inverse, slope);
      if (!(dot(slope, direction) * length > tolerance)) {
        break;
      }
      Departed next = tryAt(shared, anchor, plus(here.offsets, length, direction));
      if (next == null
          || !(next.height(variances)
              > here.height(variances) - 1e-12 * (1 + Math.abs(here.logLikelihood)))) {
        length /= 4;
        continue;
      }
      double[] step = plus(next.offsets, -1, here.offsets);
      double[] fall = plus(slope, -1, next.slope(variances));
      double product = dot(step, fall);
      double[] pulled = times(inverse, fall);
      double stretch = 1 + dot(fall, pulled) / product;
      for (int e = 0; e < k * k && product > 0; e++) {
        inverse[e] +=
            (stretch * step[e / k] * step[e % k]
                    - pulled[e / k] * step[e % k]
                    - step[e / k] * pulled[e % k])
                / product;
      }
      here = next;
      length = 1;
    }
    return here;
  }

  private @Nullable Departed tryAt(Model shared, Anchor anchor, double[] offsets) {
    try {
      return new Departed(departures, shared, anchor.sequence, offsets);
    } catch (InvalidModelException | InvalidReadingException outOfRange) {
      return null;
    }
  }

  /** Returns this with each sequence's best offsets for a model, and its information there. */
  public OwnValues at(Model shared) {
    return new OwnValues(
        departures,
        recordings,
        variances,
        anchors.parallelStream().map(anchor -> measured(shared, anchor)).toList());
  }

  /** Differences the gradient, and leaves out any direction that curves upward. */
  private Anchor measured(Model shared, Anchor anchor) {
    int k = variances.length;
    Departed top = climb(shared, anchor, EXACTLY);
    double[] units =
        IntStream.range(0, k)
            .mapToDouble(d -> 1 / Math.sqrt(top.weights[d] + 1 / variances[d]))
            .toArray();
    double[][] scaled = new double[k][k];
    for (int d = 0; d < k; d++) {
      double[] beside = top.offsets.clone();
      beside[d] += 1e-4 * units[d];
      double[] gradient = Objects.requireNonNullElse(tryAt(shared, anchor, beside), top).gradient;
      for (int e = 0; e < k; e++) {
        double half = (top.gradient[e] - gradient[e]) * units[e] / 2e-4;
        scaled[d][e] += half;
        scaled[e][d] += half;
      }
    }
    double[][] vectors = SymmetricEigen.diagonalise(scaled);
    return new Anchor(
        anchor.sequence,
        top,
        IntStream.range(0, k * k)
            .mapToDouble(
                e ->
                    IntStream.range(0, k)
                            .mapToDouble(
                                m ->
                                    Math.max(0, scaled[m][m])
                                        * vectors[m][e / k]
                                        * vectors[m][e % k])
                            .sum()
                        / (units[e / k] * units[e % k]))
            .toArray());
  }

  /** Returns this with the spreads that are likeliest if each sequence's likelihood is Gaussian. */
  public OwnValues withBestSpreads() {
    int k = variances.length;
    double[] next = variances.clone();
    double[] centre = new double[k];
    for (int round = 0; round < ROUNDS_OF_EM; round++) {
      double[] sums = new double[k];
      double[] squares = new double[k];
      for (Anchor anchor : anchors) {
        double[] covariance = posterior(anchor.information, next);
        double[] mean =
            times(
                covariance,
                plus(
                    anchor.top.gradient,
                    1,
                    times(anchor.information, plus(anchor.top.offsets, -1, centre))));
        for (int d = 0; d < k; d++) {
          sums[d] += mean[d] / anchors.size();
          squares[d] += (mean[d] * mean[d] + covariance[d * (k + 1)]) / anchors.size();
        }
      }
      for (int d = 0; d < k; d++) {
        centre[d] += sums[d];
        next[d] = squares[d] - sums[d] * sums[d];
      }
    }
    return new OwnValues(departures, recordings, next, anchors);
  }

  /** Returns whether other spreads would draw each number as far toward the shared one. */
  public boolean agreesWith(OwnValues other) {
    return IntStream.range(0, variances.length)
        .allMatch(
            d -> {
              double information =
                  anchors.stream()
                      .mapToDouble(one -> one.information[d * (variances.length + 1)])
                      .average()
                      .orElseThrow();
              return Math.abs(
                      Math.log(
                          (1 + information * variances[d])
                              / (1 + information * other.variances[d])))
                  < 2e-3;
            });
  }

  /** The sum of the sequences' log-likelihoods, each at its own numbers. */
  public double logLikelihood() {
    return anchors.stream().mapToDouble(anchor -> anchor.top.logLikelihood).sum();
  }

  /**
   * What the offsets add to the count of parameters: the trace of the map from data to estimates.
   */
  public double effectiveParameters() {
    double trace =
        anchors.stream()
            .mapToDouble(
                anchor -> dot(anchor.information, posterior(anchor.information, variances)))
            .sum();
    return trace * (1 - 1.0 / anchors.size());
  }

  /** The offsets' standard deviations, by the names of their numbers. */
  public Map<String, Double> spreads() {
    Map<String, Double> spreads = new LinkedHashMap<>();
    for (int d = 0; d < variances.length; d++) {
      spreads.put(departures.name(d), Math.sqrt(variances[d]));
    }
    return Collections.unmodifiableMap(spreads);
  }

  /** Each sequence's own numbers, as {@link Model#withSequences} takes them. */
  public Map<String, Map<String, double[]>> numbers(Model shared, UnaryOperator<Model> publishing) {
    Map<String, Map<String, double[]>> all = new LinkedHashMap<>();
    for (int s = 0; s < anchors.size(); s++) {
      Model own = publishing.apply(departures.apply(shared, anchors.get(s).top.offsets));
      Map<String, double[]> keys = new LinkedHashMap<>();
      for (String key : departures.keys) {
        Target target = Target.of(own, key);
        keys.put(
            key,
            target.isSensor()
                ? own.sensor().parameter(target.spec().name())
                : target.isMatrix()
                    ? MatrixPowers.flat(target.chain().matrix())
                    : target.numbers());
      }
      all.put(recordings.get(s).name(), keys);
    }
    return all;
  }
}
