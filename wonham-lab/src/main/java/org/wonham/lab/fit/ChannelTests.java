package org.wonham.lab.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.ChannelCount;
import org.wonham.fit.Fitter;
import org.wonham.lab.Study;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * How often {@link ChannelCount} denies that channels are independent, when they are. Each
 * recording is fitted with a free state for each level, which knows nothing of copies.
 */
public final class ChannelTests implements Study {
  private record Patch(String name, Chain channel, int channels, double noise) {}

  private static Chain twoStates(double opening, double closing) {
    return Chain.withTransitions(new double[][] {{1 - opening, opening}, {closing, 1 - closing}})
        .withValues(0, 1);
  }

  @Override
  public void run(List<String> args) {
    boolean smoke = args.contains("--smoke");
    Chain bursting =
        Chain.withTransitions(new double[][] {{0.996, 0.004, 0}, {0.02, 0.78, 0.2}, {0, 0.1, 0.9}})
            .withValues(0, 0, 1);
    System.out.println("| Channel | Channels | Noise, in steps | Tests | p < 0.05 | p < 0.01 |");
    System.out.println("|---".repeat(6) + "|");
    for (Patch patch :
        List.of(
            new Patch("open 25%", twoStates(0.01, 0.03), 2, 0.15),
            new Patch("open 25%", twoStates(0.01, 0.03), 2, 0.5),
            new Patch("open 5%", twoStates(0.005, 0.095), 2, 0.15),
            new Patch("open 50%", twoStates(0.02, 0.02), 4, 0.25),
            new Patch("in bursts", bursting, 2, 0.15))) {
      double[] p =
          IntStream.range(0, smoke ? 1 : 500)
              .parallel()
              .mapToDouble(seed -> pValue(patch, smoke ? 500 : 10_000, seed))
              .filter(Double::isFinite)
              .toArray();
      System.out.printf(
          Locale.ROOT,
          "| %s | %d | %s | %d | %.1f%% | %.1f%% |%n",
          patch.name,
          patch.channels,
          patch.noise,
          p.length,
          percentBelow(p, 0.05),
          percentBelow(p, 0.01));
    }
  }

  private static double percentBelow(double[] p, double level) {
    return 100.0 * Arrays.stream(p).filter(one -> one < level).count() / Math.max(1, p.length);
  }

  private static double pValue(Patch patch, int rows, int seed) {
    Sensor sensor = Sensor.gaussian(new double[0], patch.noise);
    Recording data =
        Simulator.of(Model.of(patch.channel.withCopies(patch.channels), sensor), seed)
            .next(rows)
            .recording();
    Chain free =
        twoStates(0.02, 0.02)
            .withCopies(patch.channels)
            .withValues(IntStream.rangeClosed(0, patch.channels).asDoubleStream().toArray());
    Model fitted =
        Fitter.from(Model.of(free, sensor))
            .withRestarts(1)
            .withoutStandardErrors()
            .fit(data)
            .model();
    return ChannelCount.of(fitted, List.of(data)).map(ChannelCount::pValue).orElse(Double.NaN);
  }
}
