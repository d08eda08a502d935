package org.wonham.lab.fit;

import java.util.List;
import java.util.Locale;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * Rates from frame averages of a two-state chain, by an ordinary Gaussian model and through the
 * exact integrating likelihood, both from no start. {@code --no-timing} leaves out the times.
 */
public final class FrameAverages implements Study {
  private static final double[] RATES = {0.1, 0.5, 1, 2};
  private static final Fitter ORDINARY = Fitter.ofStates(2).withContinuousTime();
  private static final Fitter EXACT = Fitter.ofStates(2).withReads(Reads.AVERAGE);

  @Override
  public void run(List<String> args) {
    boolean smoke = args.contains("--smoke");
    boolean timed = !smoke && !args.contains("--no-timing");
    int seeds = smoke ? 1 : 20;
    int frames = smoke ? 1024 : 32_768;
    System.out.println(
        "| True rates, per frame | Gaussian sensor | Mean error | Integrating sensor | Mean error |"
            + (timed ? " Gaussian, s | Integrating, s | Ratio |" : ""));
    System.out.println("|---".repeat(timed ? 8 : 5) + "|");
    for (double rate : RATES) {
      Model truth =
          Model.of(
              Chain.withRates(new double[][] {{-rate, rate}, {rate / 2, -rate / 2}}),
              Sensor.integrating(Reads.AVERAGE, new double[] {0, 1}, 0.15));
      Errors ordinary = new Errors(rate);
      Errors exact = new Errors(rate);
      for (int seed = 1; seed <= seeds; seed++) {
        Recording data = frames(truth, frames, seed);
        ordinary.add(ORDINARY.withoutStandardErrors().fit(data));
        exact.add(EXACT.withoutStandardErrors().fit(data));
      }
      System.out.print("| " + rate + ", " + rate / 2 + " | " + ordinary + " | " + exact + " |");
      if (timed) {
        Recording data = frames(truth, frames, 1);
        double[] nanos = Stopwatch.nanos(() -> ORDINARY.fit(data), () -> EXACT.fit(data));
        System.out.printf(
            Locale.ROOT,
            " %.3f | %.3f | %.1f× |",
            nanos[0] / 1e9,
            nanos[1] / 1e9,
            nanos[1] / nanos[0]);
      }
      System.out.println();
    }
  }

  private static Recording frames(Model truth, int frames, int seed) {
    return Simulator.of(truth, seed).every(1).next(frames).recording();
  }

  /** The mean of each fitted rate, and the mean size of a single fit's relative error. */
  private static final class Errors {
    private final double rate;
    private double up;
    private double down;
    private double error;
    private int fits;
    private int unconverged;

    Errors(double rate) {
      this.rate = rate;
    }

    void add(Fit fit) {
      Matrix rates = fit.model().chain().matrix();
      up += rates.get(0, 1);
      down += rates.get(1, 0);
      error += Math.abs(rates.get(0, 1) / rate - 1) + Math.abs(2 * rates.get(1, 0) / rate - 1);
      fits++;
      unconverged += fit.converged() ? 0 : 1;
    }

    @Override
    public String toString() {
      return String.format(
              Locale.ROOT, "%.3f, %.3f | %.1f%%", up / fits, down / fits, 50 * error / fits)
          + (unconverged > 0 ? " (" + unconverged + " not converged)" : "");
    }
  }
}
