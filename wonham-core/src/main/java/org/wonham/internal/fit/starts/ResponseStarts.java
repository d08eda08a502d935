package org.wonham.internal.fit.starts;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.StatePath;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.Responsive;
import org.wonham.sensor.Family;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.sensor.Support;

/** Starts for a fit that adds a response and autoregression to levels in Gaussian noise. */
public final class ResponseStarts {
  /** Where the weight of the taps lies, as a share of their span. A filter's comes early. */
  private static final double[] CENTRES = {0.4, 0.15, 0.65};

  private ResponseStarts() {}

  /** Returns a model with its levels and their spread, and nothing that looks back. */
  public static Model white(Model model, Set<String> fixed) {
    Sensor old = model.sensor();
    check(old);
    for (String name : old.parameterNames()) {
      boolean kept = name.equals("mean") || name.equals("sd");
      if (fixed.contains("sensor") || (!kept && fixed.contains("sensor." + name))) {
        throw new InvalidModelException(
            "adding a response estimates the noise afresh, so it cannot be fixed; write `response`"
                + " in the model's sensor instead");
      }
    }
    return model.with(model.chain(), like(old, old.parameter("sd")).build());
  }

  private static void check(Sensor old) {
    if (!old.family().equals(Family.forReadings(Support.REAL)) || old.lowpass().isPresent()) {
      throw new InvalidModelException(
          old.lowpass().isPresent()
              ? "the model's response follows from its filter, so none can be added"
              : "a response needs a "
                  + Family.forReadings(Support.REAL)
                  + " sensor, and this one is "
                  + old.kind());
    }
  }

  /** Returns starts in white noise, the likeliest first. */
  public static List<Model> of(Model model, int taps) {
    Sensor old = model.sensor();
    check(old);
    return Arrays.stream(CENTRES)
        .mapToObj(
            centre ->
                like(old, old.parameter("sd"))
                    .numbers(Responsive.RESPONSE, Vectors.normalise(bump(taps, centre)))
                    .build())
        .map(sensor -> model.with(model.chain(), sensor))
        .toList();
  }

  /** Adds the autoregression of the rows that are far from any change on a model's best path. */
  public static Model coloured(Model tapped, Model plain, List<Recording> recordings, int order) {
    Sensor old = tapped.sensor();
    double[] taps = old.parameter(Responsive.RESPONSE);
    double[] phi = new double[order];
    double variance = yuleWalker(covariances(plain, recordings, taps.length, order), phi);
    double[] sd = old.parameter("sd");
    double typical = Arrays.stream(sd).average().orElseThrow();
    Arrays.setAll(
        sd, state -> variance > 0 ? sd[state] / typical * Math.sqrt(variance) : sd[state]);
    return tapped.with(
        tapped.chain(),
        like(old, sd).numbers(Responsive.RESPONSE, taps).vectors("autoregression", phi).build());
  }

  private static SensorBuilder like(Sensor old, double[] sd) {
    return Sensor.builder(old.family()).numbers("mean", old.parameter("mean")).numbers("sd", sd);
  }

  /** Binomial weights. */
  private static double[] bump(int taps, double centre) {
    double[] weights = new double[taps];
    weights[0] = 1;
    for (int j = 1; j < taps; j++) {
      weights[j] = weights[j - 1] * (taps - j) / j * centre / (1 - centre);
    }
    return weights;
  }

  /** The autocovariances of the readings about their levels, with those near a change as zeros. */
  private static double[] covariances(
      Model model, List<Recording> recordings, int taps, int order) {
    double[] levels = SplitAndPermute.levels(model);
    double[] sums = new double[order + 1];
    double[] pairs = new double[order + 1];
    List<StatePath> paths = model.decode(recordings);
    for (int s = 0; s < paths.size(); s++) {
      int[] states = paths.get(s).states();
      double[] noise = recordings.get(s).readings();
      Arrays.setAll(noise, row -> noise[row] - levels[states[row]]);
      for (int row = 1; row < noise.length; row++) {
        if (levels[states[row]] != levels[states[row - 1]]) {
          Arrays.fill(
              noise,
              Math.max(0, row - taps / 2),
              Math.min(noise.length, row + taps / 2),
              Double.NaN);
        }
      }
      for (int lag = 0; lag <= order; lag++) {
        for (int row = lag; row < noise.length; row++) {
          double product = noise[row] * noise[row - lag];
          sums[lag] += Double.isNaN(product) ? 0 : product;
          pairs[lag] += Double.isNaN(product) ? 0 : 1;
        }
      }
    }
    Arrays.setAll(sums, lag -> pairs[lag] > 0 ? sums[lag] / pairs[lag] : 0);
    return sums;
  }

  /** Levinson and Durbin's recursion: writes φ, and returns the variance of the innovations. */
  private static double yuleWalker(double[] covariances, double[] phi) {
    double variance = covariances[0];
    for (int k = 0; k < phi.length && variance > 0; k++) {
      double rest = covariances[k + 1];
      for (int j = 0; j < k; j++) {
        rest -= phi[j] * covariances[k - j];
      }
      // Covariances from different rows need not be those of any process.
      double reflection = Math.max(-0.95, Math.min(0.95, rest / variance));
      double[] before = phi.clone();
      for (int j = 0; j < k; j++) {
        phi[j] -= reflection * before[k - 1 - j];
      }
      phi[k] = reflection;
      variance *= 1 - reflection * reflection;
    }
    return variance;
  }
}
