package org.wonham.python;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wonham.chain.Chain;
import org.wonham.fit.DwellTimes;

/**
 * The dwells at one level, with bins for them and the model's law at the edges of those.
 *
 * @param edges about evenly spaced in their logarithms, and between whole numbers of rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DwellHistogram(String name, double[] durations, double[] edges, double[] survival) {
  private static final double BINS_A_DECADE = 6;

  static DwellHistogram of(DwellTimes dwells, Chain chain) {
    double step = dwells.step();
    double longest = Arrays.stream(dwells.durations()).max().orElse(step) / step;
    double[] edges =
        IntStream.rangeClosed(0, (int) Math.ceil(BINS_A_DECADE * Math.log10(longest + 2)))
            .mapToDouble(k -> (Math.rint(Math.pow(10, k / BINS_A_DECADE)) - 0.5) * step)
            .distinct()
            .toArray();
    return new DwellHistogram(
        dwells.states().stream().map(chain::stateName).collect(Collectors.joining("+")),
        dwells.durations(),
        edges,
        Arrays.stream(edges).map(dwells::survival).toArray());
  }
}
