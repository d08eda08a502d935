package org.wonham.analysis.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.fit.DwellTimes;

/**
 * Dwell histograms as Sigworth and Sine drew them: counts by their square roots against the
 * logarithm of time, so that each exponential is one hump that peaks at its mean.
 */
final class DwellFigure {
  private DwellFigure() {}

  static void draw(Markup page, ReportData analysis) {
    List<DwellTimes> all = analysis.kinetics.dwellTimes();
    List<Integer> shown =
        IntStream.range(0, all.size())
            .boxed()
            .filter(level -> all.get(level).durations().length > 0)
            .sorted(Comparator.comparingInt(level -> -all.get(level).durations().length))
            .limit(DisplayedLevel.COLOURS.size())
            .sorted()
            .toList();
    page.open("div", "class", "panels");
    shown.forEach(level -> panel(page, analysis, analysis.levels.get(level), all.get(level)));
    String caption =
        all.isEmpty()
            ? analysis.model.states() > 256
                ? "The chain is too large for its dwell laws to be worked out."
                : "The moves depend on covariates, sequences or exact times, so no one law of dwells holds."
            : shown.isEmpty()
                ? "No dwell both starts and ends within the recording."
                : "Bars count the decoded dwells, but for those cut off by the ends of a sequence."
                    + " The line is the model's law. Decoding misses some of the briefest events.";
    page.close().element("p", caption, "class", "caption");
  }

  private static void panel(
      Markup page, ReportData analysis, DisplayedLevel level, DwellTimes dwells) {
    double[] durations = dwells.durations();
    double[] edges = edges(durations, dwells.step());
    int bins = edges.length - 1;
    double[] counts = new double[bins];
    for (double duration : durations) {
      int found = Arrays.binarySearch(edges, duration);
      counts[Math.max(0, found >= 0 ? found : -found - 2)]++;
    }
    double unit = analysis.clock.length();
    double[] xs = new double[2 * bins];
    double[] law = new double[2 * bins];
    for (int bin = 0; bin < bins; bin++) {
      xs[2 * bin] = edges[bin] / unit;
      xs[2 * bin + 1] = edges[bin + 1] / unit;
      double share = dwells.survival(edges[bin]) - dwells.survival(edges[bin + 1]);
      Arrays.fill(law, 2 * bin, 2 * bin + 2, durations.length * share);
    }
    double most =
        Math.max(Arrays.stream(counts).max().orElse(1), Arrays.stream(law).max().orElse(1));
    String title = "State " + level.name() + ": " + Numerals.count(durations.length, "dwell");
    page.open("figure").element("h3", title);
    PlotAxis across = PlotAxis.log("dwell, " + analysis.clock.plural(), xs[0], xs[xs.length - 1]);
    Plot plot = new Plot(page, title, 380, 220, across, PlotAxis.counts("dwells", most));
    for (int bin = 0; bin < bins; bin++) {
      plot.box(xs[2 * bin], xs[2 * bin + 1], 0, counts[bin], level.colour(), 0.55);
    }
    plot.curve(xs, law, Plot.INK, 1.5);
    plot.finish();
    page.close();
  }

  /** About evenly spaced in logarithm, but half-way between whole numbers of rows. */
  private static double[] edges(double[] durations, double step) {
    double longest = Arrays.stream(durations).max().orElse(step) / step;
    double ratio = Math.pow(10, 1 / Math.max(3, Math.min(8, Math.cbrt(durations.length))));
    List<Double> edges = new ArrayList<>();
    double rows = 1;
    while (rows < 3 * ratio * Math.max(2, longest)) {
      edges.add((rows - 0.5) * step);
      rows = Math.max(rows + 1, Math.rint(rows * ratio));
    }
    return edges.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
