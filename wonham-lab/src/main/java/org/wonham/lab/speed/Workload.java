package org.wonham.lab.speed;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/** Models as users bring them, for timing. Gaussian levels are 1, 2, ... */
enum Workload {
  DENSE_2("dense, 2 states", 400_000, () -> dense(2, 0.5)),
  DENSE_3("dense, 3 states", 400_000, () -> dense(3, 0.5)),
  DENSE_8("dense, 8 states", 400_000, () -> dense(8, 0.5)),
  FAINT_2(
      "a faint signal, 2 states", 400_000, () -> Model.of(sticky(2, 0.9995), Sensor.gaussian(4))),
  SCHEME_5("a kinetic scheme with zeros, 5 states", 400_000, () -> ladder(0.02, 0.03)),
  ONE_WAY_5("a one-way chain, 5 states", 400_000, () -> ladder(2e-5, 0)),
  COUNTS_3("counts, 3 states", 400_000, () -> Model.of(sticky(3, 0.9), Sensor.poisson(3, 9, 15))),
  SYMBOLS_8("30 symbols, 8 states", 400_000, () -> symbols(8, 30)),
  COLUMNS_4("10 columns, 4 states", 100_000, () -> columns(4, 10)),
  DENSE_20("dense, 20 states", 100_000, () -> dense(20, 1)),
  OVERLAPPING_64("overlapping levels, 64 states", 20_000, () -> dense(64, 16)),
  OVERLAPPING_512("overlapping levels, 512 states", 500, () -> dense(512, 128)),
  MISSING_3("a fifth of the rows missing, 3 states", 400_000, () -> dense(3, 0.5)),
  SHORT_10("50 sequences of 100 rows, 10 states", 100, () -> dense(10, 0.5)),
  UNEVEN_3("Poisson times, 3 states", 400_000, Workload::continuous);

  final String label;
  private final int rows;

  @SuppressWarnings("ImmutableEnumChecker") // It holds no state.
  private final Supplier<Model> model;

  Workload(String label, int rows, Supplier<Model> model) {
    this.label = label;
    this.rows = rows;
    this.model = model;
  }

  /** Returns its name among a study's arguments. */
  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Simulates it, with at most so many rows in a sequence. */
  Problem problem(int mostRows) {
    Model made = model.get();
    int length = Math.min(rows, mostRows);
    if (this == UNEVEN_3) {
      return new Problem(
          made, List.of(Simulator.of(made, 0).atPoissonTimes(1).next(length).recording()));
    }
    Problem whole = Problem.of(made, this == SHORT_10 ? 50 : 1, length);
    if (this != MISSING_3) {
      return whole;
    }
    SplittableRandom random = new SplittableRandom(0);
    double[] readings = whole.recordings().get(0).readings();
    Arrays.setAll(readings, row -> random.nextInt(5) == 0 ? Double.NaN : readings[row]);
    return new Problem(made, List.of(Recording.of(readings)));
  }

  /** A chain that stays put nine times in ten, in Gaussian noise. */
  static Model dense(int states, double sd) {
    return Model.of(sticky(states, 0.9), Sensor.gaussian(sd));
  }

  /** It jumps by seeded random weights. */
  private static Chain sticky(int states, double stay) {
    SplittableRandom random = new SplittableRandom(states);
    double[][] transitions = new double[states][];
    for (int i = 0; i < states; i++) {
      transitions[i] = random.doubles(states, 0.1, 1.1).toArray();
      transitions[i][i] = 0;
      Vectors.divide(transitions[i], Vectors.sum(transitions[i]) / (1 - stay))[i] = stay;
    }
    return Chain.withTransitions(transitions).withUniformInitial();
  }

  private static Model ladder(double up, double down) {
    double[][] transitions = new double[5][5];
    for (int i = 0; i < 4; i++) {
      transitions[i][i + 1] = up;
      transitions[i + 1][i] = down;
    }
    for (int i = 0; i < 5; i++) {
      transitions[i][i] = 1 - Vectors.sum(transitions[i]);
    }
    Chain chain = Chain.withTransitions(transitions);
    return Model.of(
        down > 0 ? chain.withUniformInitial() : chain.withInitial(new double[] {1, 0, 0, 0, 0}),
        Sensor.gaussian(0.5));
  }

  private static Model continuous() {
    double[][] rates = {{-0.1, 0.06, 0.04}, {0.03, -0.1, 0.07}, {0.05, 0.05, -0.1}};
    return Model.of(Chain.withRates(rates), Sensor.gaussian(0.5));
  }

  /** Each state's probabilities are uniform on the simplex. */
  private static Model symbols(int states, int symbols) {
    SplittableRandom random = new SplittableRandom(symbols);
    double[][] laws = new double[states][];
    Arrays.setAll(
        laws, i -> Vectors.normalise(random.doubles(symbols).map(u -> -Math.log(u)).toArray()));
    List<String> names = IntStream.range(0, symbols).mapToObj(k -> "s" + k).toList();
    return Model.of(sticky(states, 0.9), Sensor.categorical(names, laws));
  }

  /** Each state has a full covariance of its own, whose root is near the identity. */
  private static Model columns(int states, int width) {
    SplittableRandom random = new SplittableRandom(width);
    double[][] means = new double[states][width];
    double[][][] covariances = new double[states][width][width];
    for (int i = 0; i < states; i++) {
      Arrays.setAll(means[i], a -> random.nextGaussian());
      double[] root = new double[width * width];
      Arrays.setAll(root, k -> (k % (width + 1) == 0 ? 1 : 0) + 0.2 * random.nextGaussian());
      for (int k = 0; k < root.length * width; k++) {
        int a = k / root.length;
        int b = k / width % width;
        covariances[i][a][b] += root[a * width + k % width] * root[b * width + k % width];
      }
    }
    return Model.of(sticky(states, 0.9), Sensor.multivariateGaussian(means, covariances));
  }
}
