package org.wonham.lab.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Fitter;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/** A model that is hard to fit, data from it, and the fit that a user would ask for. */
record HardModel(Kind kind, Model truth, List<Recording> data, Fitter fitter) {
  enum Kind {
    RARE("One or two states entered 3 to 12 times"),
    CLOSE("Levels 0.5 to 1.5 deviations apart"),
    SCALES("Dwells from 2 to 3,000 rows"),
    SHORT("Sequences of 3 to 20 rows"),
    MIXED("Rare states, close levels and such dwells together"),
    FAR("Uneven visits, from a start off by up to 10⁴");

    final String title;

    Kind(String title) {
      this.title = title;
    }
  }

  /** The seed settles everything. Kinds take turns, and each has 2 to 10 states. */
  static HardModel draw(int seed, double share) {
    Kind kind = Kind.values()[seed % Kind.values().length];
    Draw draw = new Draw(kind, new SplittableRandom(seed), share);
    return kind == Kind.FAR ? draw.fromFarStart() : draw.fromNoStart();
  }

  private static final class Draw {
    private final Kind kind;
    private final SplittableRandom random;
    private final int states;
    private final int rows;

    Draw(Kind kind, SplittableRandom random, double share) {
      this.kind = kind;
      this.random = random;
      states = random.nextInt(2, 11);
      double usual = kind == Kind.FAR ? 4000 : kind == Kind.SHORT ? 8000 : 30_000;
      rows = (int) (share * between(usual / 3, usual * 3));
    }

    /** Uniform in the logarithm. */
    private double between(double least, double most) {
      return Math.exp(random.nextDouble(Math.log(least), Math.log(most)));
    }

    /** Every move is possible, so a fit from the truth has as many parameters as one from none. */
    HardModel fromNoStart() {
      boolean hasRare = kind == Kind.RARE || kind == Kind.MIXED;
      int common = states - (hasRare ? random.nextInt(1, states > 3 ? 3 : 2) : 0);
      double[][] moves = new double[states][states];
      for (int i = 0; i < states; i++) {
        for (int j = 0; j < common; j++) {
          moves[i][j] = i == j ? 0 : between(0.05, 1);
        }
        double scale = 1 / (dwell(i >= common) * Math.max(1e-9, Arrays.stream(moves[i]).sum()));
        for (int j = 0; j < states; j++) {
          moves[i][j] = j < common || i == j ? scale * moves[i][j] : between(3, 12) / rows;
        }
        moves[i][i] = 1 - Arrays.stream(moves[i]).sum();
      }
      double[] levels = levels(common);
      Fitter fitter = Fitter.ofStates(states);
      Sensor sensor = Sensor.gaussian(levels, 1);
      int noise = random.nextInt(5);
      if (noise == 0) {
        // The root of a count has a deviation of a half.
        sensor = Sensor.poisson(Arrays.stream(levels).map(z -> Math.pow(2 + z / 2, 2)).toArray());
        fitter = fitter.withSensor(sensor.kind());
      } else if (noise == 1) {
        sensor = sensor.withParameter("sd", random.doubles(states, 0.6, 1.4).toArray());
        fitter = fitter.withSpreadByState();
      }
      Model truth = Model.of(Chain.withTransitions(moves), sensor);
      List<Recording> data = new ArrayList<>();
      for (int left = rows; left > 0; left -= data.get(data.size() - 1).rows()) {
        int length = kind == Kind.SHORT ? random.nextInt(3, 21) : rows;
        data.add(Simulator.of(truth, random.nextLong()).next(length).recording());
      }
      return new HardModel(kind, truth, data, fitter);
    }

    private double dwell(boolean rare) {
      if (rare) {
        return between(8, 60);
      }
      return switch (kind) {
        case SCALES, MIXED -> between(2, 3000);
        case SHORT -> between(4, 40);
        default -> between(15, 150);
      };
    }

    /** In deviations. A rare state lies between two common ones, or beyond them all. */
    private double[] levels(int common) {
      double[] levels = new double[states];
      for (int i = 1; i < common; i++) {
        boolean close =
            kind == Kind.CLOSE ? random.nextInt(4) > 0 : kind == Kind.MIXED && random.nextBoolean();
        levels[i] = levels[i - 1] + (close ? between(0.5, 1.5) : between(2, 6));
      }
      for (int i = common; i < states; i++) {
        int below = random.nextInt(common);
        double gap = below + 1 < common ? levels[below + 1] - levels[below] : between(3, 10);
        levels[i] = levels[below] + gap * random.nextDouble(0.3, 0.7);
      }
      return levels;
    }

    /** Stages of a disease, which may go back, seen some 250 days apart. */
    HardModel fromFarStart() {
      double[][] rates = new double[states][states];
      double[][] guess = new double[states][states];
      double unit = between(1e-4, 1e4);
      double scatter = random.nextInt(3) == 0 ? 1e4 : 3;
      for (int i = 0; i < states; i++) {
        for (int j = 0; j < states; j++) {
          if (j == i + 1 || (j == i - 1 && random.nextBoolean()) || (j > i && rarely())) {
            rates[i][j] = between(3e-4, 3e-3);
            double off = scatter > 3 ? between(1 / scatter, scatter) : unit * between(1 / 3.0, 3);
            guess[i][j] = rates[i][j] * Math.max(1e-4, Math.min(1e4, off));
          }
        }
      }
      Sensor sensor = misread(0.1);
      Sensor start = misread(0.2);
      if (random.nextBoolean()) {
        double[] levels = levels(states);
        double scale = random.nextInt(3) == 0 ? between(1e-4, 1e4) : 1;
        sensor = Sensor.gaussian(levels, 1);
        start =
            Sensor.gaussian(
                Arrays.stream(levels).map(z -> scale * (z + random.nextDouble(-1, 1))).toArray(),
                scale * between(0.3, 3));
      }
      Model truth = Model.of(withDiagonal(rates), sensor);
      List<Recording> data = new ArrayList<>();
      for (int left = rows; left > 0; left -= data.get(data.size() - 1).rows()) {
        Simulator patient = Simulator.of(truth, random.nextLong()).atPoissonTimes(1 / 250.0);
        data.add(patient.next(random.nextInt(3, 13)).recording());
      }
      return new HardModel(kind, truth, data, Fitter.from(Model.of(withDiagonal(guess), start)));
    }

    private boolean rarely() {
      return random.nextInt(2 * states) == 0;
    }

    /** Each stage is taken for each of its neighbours with that chance. */
    private Sensor misread(double chance) {
      double[][] table = new double[states][states];
      for (int i = 0; i < states; i++) {
        for (int j = Math.max(0, i - 1); j < Math.min(states, i + 2); j++) {
          table[i][j] = i == j ? 0 : chance;
        }
        table[i][i] = 1 - Arrays.stream(table[i]).sum();
      }
      return Sensor.categorical(IntStream.range(0, states).mapToObj(i -> "s" + i).toList(), table);
    }

    private static Chain withDiagonal(double[][] rates) {
      for (int i = 0; i < rates.length; i++) {
        rates[i][i] = 0 - Arrays.stream(rates[i]).sum();
      }
      return Chain.withRates(rates).withUniformInitial();
    }
  }
}
