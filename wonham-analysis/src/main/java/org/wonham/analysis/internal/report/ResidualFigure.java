package org.wonham.analysis.internal.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.wonham.fit.Diagnostics;

/** Whether the one-step pseudo-residuals are independent, and whether they are normal. */
final class ResidualFigure {
  private static final int LAGS = 30;
  private static final double FARTHEST = 8;
  private static final String COLOUR = DisplayedLevel.COLOURS.get(0);

  private ResidualFigure() {}

  static void draw(Markup page, ReportData analysis) {
    Diagnostics diagnostics = analysis.diagnostics;
    double[] sorted = diagnostics.hasResiduals() ? sortedResiduals(analysis) : new double[0];
    if (sorted.length < 4) {
      String why =
          !analysis.model.sensor().symbols().isEmpty()
              ? "Symbols have no order, and so no residuals."
              : diagnostics.hasResiduals()
                  ? "There are too few readings to check."
                  : "The chain is too large for its residuals to be worked out.";
      page.element("p", why, "class", "caption");
      return;
    }
    page.open("div", "class", "panels");
    correlations(
        page, diagnostics.autocorrelation(Math.min(LAGS, sorted.length / 2)), sorted.length);
    quantiles(page, sorted);
    page.close();
  }

  private static double[] sortedResiduals(ReportData analysis) {
    int width = analysis.model.sensor().width();
    return IntStream.range(0, analysis.data.recordings().size() * width)
        .mapToObj(k -> analysis.diagnostics.residuals(k / width, k % width))
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isFinite)
        .sorted()
        .toArray();
  }

  private static void correlations(Markup page, double[] byLag, int count) {
    double chance = 1.96 / Math.sqrt(count);
    var range = Arrays.stream(byLag).skip(1).filter(Double::isFinite).summaryStatistics();
    double high = 1.15 * Math.max(Math.max(0.2, chance), range.getMax());
    double low = 1.15 * Math.min(Math.min(-0.1, -chance), range.getMin());
    page.open("figure").element("h3", "Are the residuals independent?");
    Plot plot =
        new Plot(
            page,
            "Autocorrelation of the residuals",
            460,
            250,
            PlotAxis.linear("lag, rows", 0, byLag.length),
            PlotAxis.linear("autocorrelation", low, high));
    plot.box(0, byLag.length, -chance, chance, Plot.BAR, 0.6);
    for (int lag = 1; lag < byLag.length; lag++) {
      plot.box(lag - 0.3, lag + 0.3, 0, byLag[lag], COLOUR, 1);
    }
    plot.finish();
    page.element(
        "figcaption",
        "Each reading is compared with the model's forecast from those before it."
            + " Under a right model, 19 bars in 20 stay within the grey band.");
    page.close();
  }

  private static void quantiles(Markup page, double[] sorted) {
    NormalDistribution normal = NormalDistribution.of(0, 1);
    int count = sorted.length;
    double reach = normal.inverseSurvivalProbability(0.5 / count) + 0.3;
    double low = Math.max(-FARTHEST, Math.min(-reach, sorted[0] - 0.3));
    double high = Math.min(FARTHEST, Math.max(reach, sorted[count - 1] + 0.3));
    page.open("figure").element("h3", "Are they normal?");
    Plot plot =
        new Plot(
            page,
            "Quantiles of the residuals",
            460,
            250,
            PlotAxis.linear("normal quantile", -reach, reach),
            PlotAxis.linear("residual", low, high));
    int last = -1;
    for (int step = 0; step <= 160; step++) {
      int rank = (int) (count * normal.cumulativeProbability(reach * (step / 80.0 - 1)));
      if (rank > last && rank < count) {
        plot.dot(normal.inverseCumulativeProbability((rank + 0.5) / count), sorted[rank], COLOUR);
        last = rank;
      }
    }
    double[] diagonal = {-reach, reach};
    plot.curve(diagonal, diagonal, Plot.INK, 1);
    plot.finish();
    page.element(
        "figcaption",
        "Under a right model the dots follow the line. Ends that bend away from the horizontal"
            + " are outliers; those past ±8 are drawn at the edge.");
    page.close();
  }
}
