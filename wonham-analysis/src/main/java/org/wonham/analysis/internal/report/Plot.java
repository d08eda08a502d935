package org.wonham.analysis.internal.report;

/** A small SVG chart, drawn in the data's coordinates. {@link #finish} ends it. */
final class Plot {
  static final String INK = "#1c2430";
  static final String BAR = "#c9d1da";

  private static final double LEFT = 62;
  private static final double TOP = 10;

  private final Markup page;
  private final PlotAxis across;
  private final PlotAxis up;
  private final double right;
  private final double bottom;

  Plot(Markup page, String description, int width, int height, PlotAxis across, PlotAxis up) {
    this.page = page;
    this.across = across;
    this.up = up;
    this.right = width - 16;
    this.bottom = height - 40;
    page.open(
        "svg", "viewBox", "0 0 " + width + " " + height, "role", "img", "aria-label", description);
    for (PlotAxis.Tick tick : up.ticks()) {
      double y = y(tick.value());
      line("grid", LEFT, y, right, y);
      page.element("text", tick.text(), "x", LEFT - 7, "y", y + 4, "text-anchor", "end");
    }
    for (PlotAxis.Tick tick : across.ticks()) {
      double x = x(tick.value());
      line("axis", x, bottom, x, bottom + 4);
      page.element("text", tick.text(), "x", x, "y", bottom + 17, "text-anchor", "middle");
    }
    double middle = (LEFT + right) / 2;
    page.element("text", across.label(), "x", middle, "y", bottom + 34, "text-anchor", "middle");
    String turned = "translate(12 " + Markup.coordinate((TOP + bottom) / 2) + ") rotate(-90)";
    page.element("text", up.label(), "transform", turned, "text-anchor", "middle");
  }

  void box(double fromX, double toX, double fromY, double toY, String colour, double opacity) {
    double width = x(toX) - x(fromX);
    double height = Math.abs(y(toY) - y(fromY));
    if (height > 0) {
      String outline =
          "M"
              + point(x(fromX), y(fromY))
              + "V"
              + Markup.coordinate(y(toY))
              + "h"
              + Markup.coordinate(width > 3 ? width - 0.7 : width)
              + "V"
              + Markup.coordinate(y(fromY));
      page.empty("path", "d", outline, "fill", colour, "fill-opacity", "" + opacity);
    }
  }

  void curve(double[] xs, double[] ys, String colour, double thickness) {
    page.empty(
        "polyline",
        "points",
        points(xs, ys),
        "fill",
        "none",
        "stroke",
        colour,
        "stroke-width",
        thickness,
        "stroke-linejoin",
        "round");
  }

  /** Shades what lies between a curve and zero. */
  void area(double[] xs, double[] ys, String colour) {
    String base = point(x(xs[xs.length - 1]), y(0)) + point(x(xs[0]), y(0));
    page.empty("polygon", "points", points(xs, ys) + base, "fill", colour, "fill-opacity", "0.35");
  }

  void dot(double x, double y, String colour) {
    page.empty("circle", "cx", x(x), "cy", y(y), "r", 2.4, "fill", colour);
  }

  void labelAbove(double x, double y, String text) {
    double height = Math.max(TOP + 2, y(y) - 7);
    page.element("text", text, "x", x(x), "y", height, "text-anchor", "middle", "class", "rate");
  }

  void finish() {
    line("axis", LEFT, bottom, right, bottom);
    page.close();
  }

  private void line(String style, double x1, double y1, double x2, double y2) {
    page.empty("line", "class", style, "x1", x1, "y1", y1, "x2", x2, "y2", y2);
  }

  private String points(double[] xs, double[] ys) {
    StringBuilder points = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      points.append(point(x(xs[i]), y(ys[i])));
    }
    return points.toString();
  }

  static String point(double x, double y) {
    return Markup.coordinate(x) + "," + Markup.coordinate(y) + " ";
  }

  private double x(double value) {
    return LEFT + (right - LEFT) * across.fraction(value);
  }

  private double y(double value) {
    return bottom - (bottom - TOP) * up.fraction(value);
  }
}
