package org.wonham.analysis.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The histogram of the readings, under the mixture that the model expects. */
final class AmplitudeFigure {
  private static final int MOST_COLUMNS = 6;
  private static final int POINTS_A_BIN = 3;

  private final ReportData analysis;
  private final int column;
  private final double[] sorted;
  private final double start;
  private final double width;
  private final double[] counts;

  private AmplitudeFigure(ReportData analysis, int column, double[] sorted) {
    this.analysis = analysis;
    this.column = column;
    this.sorted = sorted;
    // A few wild readings must not squeeze the rest into one bar, but every level is shown.
    int trimmed = isCategorical() ? 0 : sorted.length / 2000;
    double low = sorted[trimmed];
    double high = sorted[sorted.length - 1 - trimmed];
    for (int state = 0; state < analysis.model.states(); state++) {
      if (analysis.rowsIn[state] > 0 && Double.isFinite(analysis.mean(state, column))) {
        low = Math.min(low, analysis.mean(state, column));
        high = Math.max(high, analysis.mean(state, column));
      }
    }
    double span = high > low ? high - low : Math.max(Math.abs(high), 1);
    double wanted = span / Math.max(12, Math.min(130, 2.5 * Math.sqrt(sorted.length)));
    double quantum = wholeNumbers() ? 1 : quantum(sorted);
    // Bins that held unequal numbers of a converter's codes would look like a comb.
    width = quantum > 0 ? quantum * Math.ceil(wanted / quantum) : wanted;
    double margin = isCategorical() ? 0 : Math.ceil(0.07 * span / width) * width;
    double anchor = sorted[trimmed] - quantum / 2;
    start = anchor - Math.ceil((sorted[trimmed] - low) / width) * width - margin;
    counts = new double[(int) ((high + margin - start) / width) + 1];
    for (double reading : sorted) {
      double bin = Math.floor((reading - start) / width);
      if (bin >= 0 && bin < counts.length) {
        counts[(int) bin]++;
      }
    }
  }

  static void draw(Markup page, ReportData analysis) {
    int columns = Math.min(MOST_COLUMNS, analysis.model.sensor().width());
    for (int column = 0; column < columns; column++) {
      double[] sorted =
          analysis.alignedAmplitudes(column).filter(Double::isFinite).sorted().toArray();
      if (sorted.length > 0) {
        new AmplitudeFigure(analysis, column, sorted).draw(page);
      }
    }
  }

  private boolean isCategorical() {
    return !analysis.symbols(column).isEmpty();
  }

  private boolean wholeNumbers() {
    return analysis.model.sensor().readingColumns().get(column).support().isWhole()
        && analysis.model.sensor().reads().isEmpty();
  }

  /** The usual gap between distinct readings, if they are few enough to show in a histogram. */
  private static double quantum(double[] sorted) {
    double[] gaps =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    return gaps.length > 4 && gaps.length < sorted.length / 4 ? gaps[gaps.length / 3] : 0;
  }

  private void draw(Markup page) {
    int points = counts.length * (isCategorical() ? 2 : wholeNumbers() ? 1 : POINTS_A_BIN);
    double spacing = width * counts.length / points;
    double[] xs = new double[points];
    // Nothing lies between symbols, so each gets a flat step.
    Arrays.setAll(xs, i -> start + spacing * (i + (isCategorical() ? 0.02 + 0.96 * (i % 2) : 0.5)));
    List<double[]> curves = new ArrayList<>();
    double[] total = new double[points];
    boolean modelled = isCategorical() || analysis.diagnostics.hasResiduals();
    for (DisplayedLevel level : modelled ? analysis.levels : List.<DisplayedLevel>of()) {
      double[] curve = Arrays.stream(xs).map(x -> expected(level, x)).toArray();
      Arrays.setAll(total, i -> total[i] + curve[i]);
      curves.add(curve);
    }
    double most = Math.max(max(counts), max(total));
    page.open("figure");
    Plot plot =
        new Plot(
            page,
            "Amplitude histogram",
            560,
            320,
            across(),
            PlotAxis.counts("readings", 1.1 * most));
    for (int bin = 0; bin < counts.length; bin++) {
      plot.box(start + bin * width, start + (bin + 1) * width, 0, counts[bin], Plot.BAR, 1);
    }
    for (int k = 0; k < curves.size() && analysis.fewLevels(); k++) {
      plot.area(xs, curves.get(k), analysis.levels.get(k).colour());
    }
    if (modelled) {
      plot.curve(xs, total, Plot.INK, 1.4);
    }
    for (int k = 0; k < curves.size() && analysis.fewLevels(); k++) {
      double[] curve = curves.get(k);
      double top = max(curve);
      int peak = IntStream.range(0, points).filter(i -> curve[i] >= top).findFirst().orElse(0);
      plot.labelAbove(
          isCategorical() ? Math.rint(xs[peak]) : xs[peak],
          total[peak],
          analysis.levels.get(k).name());
    }
    plot.finish();
    long outside = sorted.length - (long) Arrays.stream(counts).sum();
    page.element(
        "figcaption",
        "Bars count the readings, on a square-root scale that shows rare levels."
            + (analysis.hasOwnLevels()
                ? " Each is moved from its sequence's own level to the shared one."
                : "")
            + (modelled ? " The line is the fitted mixture, and the colours are its parts." : "")
            + (outside > 0 ? " Off the ends: " + Numerals.count(outside, "reading") + "." : ""));
    page.close();
  }

  private PlotAxis across() {
    String name = analysis.columnName(column);
    double end = start + counts.length * width;
    if (!isCategorical()) {
      return PlotAxis.linear(name, start, end);
    }
    List<String> symbols = analysis.symbols(column);
    List<PlotAxis.Tick> ticks =
        IntStream.range(0, symbols.size())
            .filter(k -> k > start && k < end && k % (1 + symbols.size() / 16) == 0)
            .mapToObj(k -> new PlotAxis.Tick(k, symbols.get(k)))
            .toList();
    return new PlotAxis(name, PlotAxis.Scale.LINEAR, start, end, ticks);
  }

  /** The readings that a level should put in a bin centred on x, given its share of the path. */
  private double expected(DisplayedLevel level, double x) {
    double sum = 0;
    for (int state : level.states()) {
      if (analysis.rowsIn[state] > 0) {
        double share = below(state, x + width / 2) - below(state, x - width / 2);
        sum += analysis.rowsIn[state] * Math.max(0, share);
      }
    }
    // Rows in a state that gives a code are not among the readings.
    long coded =
        IntStream.range(0, analysis.rowsIn.length)
            .filter(state -> Double.isNaN(analysis.mean(state, column)))
            .mapToLong(state -> analysis.rowsIn[state])
            .sum();
    return sum * sorted.length / Math.max(1, analysis.rows - coded);
  }

  private double below(int state, double x) {
    return analysis.diagnostics.amplitudeDistribution(state, column, x);
  }

  private static double max(double[] values) {
    return Arrays.stream(values).max().orElse(0);
  }
}
