package org.wonham.lab.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One chart of a {@link Figure}. Series take the Okabe–Ito colours in turn, which readers with
 * colour blindness can tell apart. An empty label keeps a series out of the legend, and a point
 * that an axis cannot show (NaN, or zero on a logarithmic axis) breaks its line.
 */
public final class Panel {
  private static final List<String> COLOURS =
      List.of("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9");
  private static final int LEFT = 66;
  private static final int RIGHT = 14;
  private static final int BOTTOM = 42;
  private static final int LINE_HEIGHT = 15;
  private static final String CENTRED = "text-anchor='middle'";

  private enum Style {
    LINE,
    DASHED,
    STEPS,
    POINTS,
    ERROR_BARS
  }

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Series(
      Style style, String label, double[] x, double[] y, double[] lo, double[] hi) {}

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final AxisScale xAxis = new AxisScale();
  private final AxisScale yAxis = new AxisScale();
  private final List<Series> series = new ArrayList<>();
  private int top;
  private int right;
  private int bottom;

  Panel(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  /** Makes the horizontal axis logarithmic. */
  public Panel logX() {
    xAxis.makeLogarithmic();
    return this;
  }

  /** Makes the vertical axis logarithmic. */
  public Panel logY() {
    yAxis.makeLogarithmic();
    return this;
  }

  /** Fixes the range of the vertical axis. */
  public Panel yRange(double from, double to) {
    yAxis.fix(from, to);
    return this;
  }

  /** Adds a solid line. */
  public Panel line(String label, double[] x, double[] y) {
    return add(new Series(Style.LINE, label, x, y, y, y));
  }

  /** Adds a dashed line. */
  public Panel dashed(String label, double[] x, double[] y) {
    return add(new Series(Style.DASHED, label, x, y, y, y));
  }

  /** Adds a line that holds each value until the next. */
  public Panel steps(String label, double[] x, double[] y) {
    return add(new Series(Style.STEPS, label, x, y, y, y));
  }

  /** Adds markers joined by a line. */
  public Panel points(String label, double[] x, double[] y) {
    return add(new Series(Style.POINTS, label, x, y, y, y));
  }

  /** Adds joined markers with bars from {@code y - halfWidth} to {@code y + halfWidth}. */
  public Panel errorBars(String label, double[] x, double[] y, double[] halfWidth) {
    double[] lo = IntStream.range(0, y.length).mapToDouble(k -> y[k] - halfWidth[k]).toArray();
    double[] hi = IntStream.range(0, y.length).mapToDouble(k -> y[k] + halfWidth[k]).toArray();
    return add(new Series(Style.ERROR_BARS, label, x, y, lo, hi));
  }

  private Panel add(Series added) {
    if (added.x.length != added.y.length || added.x.length != added.hi.length) {
      throw new IllegalArgumentException("the arrays of '" + added.label + "' differ in length");
    }
    series.add(added);
    return this;
  }

  void draw(Svg svg, int width, int height) {
    for (Series each : series) {
      xAxis.include(each.x);
      yAxis.include(each.lo);
      yAxis.include(each.hi);
    }
    right = width - RIGHT;
    bottom = height - BOTTOM;
    svg.text(LEFT, LINE_HEIGHT, "font-weight='bold'", title);
    top = drawLegend(svg) + 8;
    drawAxes(svg);
    for (int k = 0; k < series.size(); k++) {
      drawSeries(svg, series.get(k), colour(k));
    }
  }

  /** Returns the baseline of the legend's last line. */
  private int drawLegend(Svg svg) {
    int y = LINE_HEIGHT;
    double x = right;
    for (int k = 0; k < series.size(); k++) {
      Series each = series.get(k);
      if (each.label.isEmpty()) {
        continue;
      }
      double width = 32 + 6.0 * each.label.length();
      if (x + width > right) {
        x = LEFT;
        y += LINE_HEIGHT;
      }
      svg.add("<path d='M%.1f %dh18' %s/>", x, y - 4, stroke(each.style, colour(k)));
      svg.text(x + 22, y, "font-size='11'", each.label);
      x += width;
    }
    return y;
  }

  private void drawAxes(Svg svg) {
    for (AxisScale.Tick tick : xAxis.ticks()) {
      svg.add("<path d='M%.1f %dV%d' stroke='#e6e6e6'/>", x(tick.value()), top, bottom);
      svg.text(x(tick.value()), bottom + 15, CENTRED, tick.label());
    }
    for (AxisScale.Tick tick : yAxis.ticks()) {
      svg.add("<path d='M%d %.1fH%d' stroke='#e6e6e6'/>", LEFT, y(tick.value()), right);
      svg.text(LEFT - 5, y(tick.value()) + 4, "text-anchor='end'", tick.label());
    }
    svg.add("<path d='M%d %dV%dH%d' stroke='#555' fill='none'/>", LEFT, top, bottom, right);
    svg.text((LEFT + right) / 2.0, bottom + 31, CENTRED, xLabel);
    svg.text(-(top + bottom) / 2.0, 15, CENTRED + " transform='rotate(-90)'", yLabel);
  }

  private void drawSeries(Svg svg, Series each, String colour) {
    StringBuilder path = new StringBuilder();
    boolean joined = false;
    for (int k = 0; k < each.x.length; k++) {
      if (!xAxis.shows(each.x[k]) || !yAxis.shows(each.y[k])) {
        joined = false;
        continue;
      }
      double x = x(each.x[k]);
      if (each.style == Style.STEPS && joined) {
        if (each.y[k] == each.y[k - 1] && k + 1 < each.x.length) {
          continue;
        }
        path.append(Svg.point('L', x, y(each.y[k - 1])));
      }
      path.append(Svg.point(joined ? 'L' : 'M', x, y(each.y[k])));
      joined = true;
      if (each.style == Style.POINTS || each.style == Style.ERROR_BARS) {
        svg.add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x, y(each.y[k]), colour);
      }
      if (each.style == Style.ERROR_BARS) {
        svg.add(
            "<path d='M%.1f %.1fh8m-4 0V%.1fm-4 0h8' stroke='%s' fill='none'/>",
            x - 4, y(each.lo[k]), y(each.hi[k]), colour);
      }
    }
    svg.add("<path d='%s' %s/>", path, stroke(each.style, colour));
  }

  private static String stroke(Style style, String colour) {
    String detail = "stroke-width='1.5'" + (style == Style.DASHED ? " stroke-dasharray='5 4'" : "");
    return "fill='none' stroke-linejoin='round' stroke='" + colour + "' " + detail;
  }

  private static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  private double x(double value) {
    return LEFT + (right - LEFT) * xAxis.fraction(value);
  }

  private double y(double value) {
    return bottom - (bottom - top) * yAxis.fraction(value);
  }
}
