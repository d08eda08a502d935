package org.wonham.internal.fit.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.wonham.chain.Chain;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.statistics.Evaluation;

/**
 * Tests a stationary start against the states that the sequences begin in.
 *
 * <p>With f the expected number of the F sequences that begin in each state, freeing the initial
 * law gains at least G / 2 = Σ f log(f / Fπ), by EM's inequality. Twice the whole gain is χ² when
 * the start is stationary, so the test errs toward silence.
 */
final class StationaryStartCheck {
  private static final double FALSE_ALARMS = 1e-3;

  private StationaryStartCheck() {}

  /** A sentence for each chain whose stationary start the data contradict. */
  static List<String> notes(Evaluation point) {
    Layout layout = new Layout(point.model);
    List<Chain> factors = layout.factors;
    return IntStream.range(0, factors.size())
        .boxed()
        .flatMap(
            f ->
                notes(factors.get(f), layout.copies(f), layout.initial(f).of(point.totals.slope))
                    .stream())
        .toList();
  }

  private static List<String> notes(Chain chain, int copies, double[] starts) {
    double sequences = Arrays.stream(starts).sum();
    if (chain.start() != Chain.Start.STATIONARY || chain.states() < 2 || sequences < 1.5) {
      return List.of();
    }
    double[] law = chain.initial();
    double gain = 0;
    double greatest = 0;
    int crowded = 0;
    for (int state = 0; state < law.length; state++) {
      if (starts[state] > 0 && law[state] > 0) {
        double term = starts[state] * Math.log(starts[state] / (sequences * law[state]));
        gain += term;
        if (term > greatest) {
          greatest = term;
          crowded = state;
        }
      }
    }
    if (gain <= 1
        || ChiSquaredDistribution.of(law.length - 1).survivalProbability(2 * gain) > FALSE_ALARMS) {
      return List.of();
    }
    return List.of(
        String.format(
            Locale.ROOT,
            "%,.0f of the %,.0f %s begin in state %s%s, where a stationary start expects"
                + " %,.1f; that start bends the rates and dwells to suit, so use `--initial free`,"
                + " or a starting model whose `initial` is a list",
            starts[crowded],
            sequences,
            copies > 1 ? "copies" : "sequences",
            chain.stateName(crowded),
            chain.name().isEmpty() ? "" : " of " + chain.name(),
            sequences * law[crowded]));
  }
}
