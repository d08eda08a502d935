package org.wonham.analysis.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.wonham.chain.Chain;

/** The states on an ellipse, joined by arrows that carry their rates. */
final class StateDiagram {
  private static final int MOST_STATES = 10;
  private static final double WIDTH = 560;
  private static final double HEIGHT = 320;
  private static final double RADIUS = 27;
  private static final double HEAD = 9;

  private record Point(double x, double y) {
    Point toward(Point other, double distance) {
      double part = distance / Math.hypot(other.x - x, other.y - y);
      return new Point(x + part * (other.x - x), y + part * (other.y - y));
    }

    /** Moved sideways from the direction of another point. */
    Point beside(Point other, double distance) {
      Point step = toward(other, distance);
      return new Point(x + (step.y - y), y - (step.x - x));
    }

    String text() {
      return Plot.point(x, y);
    }
  }

  private StateDiagram() {}

  static void draw(Markup page, ReportData analysis) {
    Chain chain = analysis.diagnostics.typicalModel().chain();
    List<Chain> parts = chain.factors().isEmpty() ? List.of(chain) : chain.factors();
    page.open("div", "class", parts.size() > 1 ? "panels" : "");
    for (Chain part : parts) {
      page.open("figure");
      if (parts.size() > 1) {
        page.element("h3", part.name());
      }
      if (part.states() > MOST_STATES) {
        page.element("p", Numerals.count(part.states(), "state") + " are too many to draw.");
      } else {
        draw(page, analysis, part);
      }
      page.close();
    }
    page.close();
    page.element(
        "p",
        (chain.isContinuous() ? "Rates per " : "Changes per ")
            + analysis.clock.singular()
            + " spent in the state that the arrow leaves"
            + (analysis.model.effects().isEmpty() ? "." : ", at the means of the terms.")
            + (analysis.choice == null ? "" : " Jumps that the data give no sign of are left out."),
        "class",
        "caption");
  }

  private static void draw(Markup page, ReportData analysis, Chain chain) {
    int count = chain.states();
    boolean whole = analysis.model.chain().factors().isEmpty();
    List<Point> places = places(count);
    page.open("svg", "viewBox", "0 0 560 320", "role", "img", "aria-label", "State diagram");
    List<Runnable> labels = new ArrayList<>();
    for (int from = 0; from < count; from++) {
      for (int to = 0; to < count; to++) {
        double entry = chain.matrix().get(from, to);
        double timeInState = analysis.rowsIn[whole ? from : 0] * analysis.step;
        double rate = entry / analysis.chainUnit();
        boolean unseen =
            whole && analysis.choice != null && rate * timeInState / analysis.clock.length() < 0.05;
        if (from != to && entry > 0 && !unseen) {
          String colour = whole ? analysis.levelOf(from).colour() : Plot.INK;
          Point at = arrow(page, places.get(from), places.get(to), colour, count > 3);
          labels.add(() -> label(page, at, Numerals.of(rate), "rate"));
        }
      }
    }
    labels.forEach(Runnable::run);
    for (int state = 0; state < count; state++) {
      Point at = places.get(state);
      String colour = whole ? analysis.levelOf(state).colour() : Plot.INK;
      String name = chain.stateName(state);
      page.open("g", "fill", colour, "stroke", colour, "stroke-width", 2.5).element("title", name);
      page.empty("circle", "cx", at.x, "cy", at.y, "r", RADIUS, "fill", "#fff");
      page.empty("circle", "cx", at.x, "cy", at.y, "r", RADIUS, "fill-opacity", "0.14").close();
      label(page, at, shortened(name), name.length() > 5 ? "rate" : "node");
    }
    page.close();
  }

  private static String shortened(String name) {
    return name.codePointCount(0, name.length()) <= 12
        ? name
        : name.substring(0, name.offsetByCodePoints(0, 11)) + "…";
  }

  private static List<Point> places(int count) {
    List<Point> places = new ArrayList<>();
    double first = count == 2 ? Math.PI : Math.PI / 2 + Math.PI / count;
    for (int state = 0; state < count; state++) {
      double angle = first + 2 * Math.PI * state / count;
      double across = count == 1 ? 0 : count == 2 ? 140 : 215;
      double down = count == 1 ? 0 : count == 3 ? 150 : count == 4 ? 160 : 122;
      double centre = HEIGHT / 2 + (count == 3 ? 32 : 0);
      places.add(new Point(WIDTH / 2 + across * Math.cos(angle), centre + down * Math.sin(angle)));
    }
    return places;
  }

  /** Returns a place for its label: nearer the tail where arrows cross in the middle. */
  private static Point arrow(Markup page, Point from, Point to, String colour, boolean crowded) {
    Point bend = new Point((from.x + to.x) / 2, (from.y + to.y) / 2).beside(to, crowded ? 30 : 44);
    Point tail = from.toward(bend, RADIUS + 3);
    Point tip = to.toward(bend, RADIUS + 3);
    Point neck = tip.toward(bend, HEAD);
    String curve = "M" + tail.text() + "Q" + bend.text() + neck.text();
    page.empty("path", "d", curve, "fill", "none", "stroke", colour, "stroke-width", 1.8);
    String head = tip.text() + neck.beside(tip, 4.5).text() + neck.beside(tip, -4.5).text();
    page.empty("polygon", "points", head, "fill", colour);
    double t = crowded ? 0.3 : 0.5;
    return new Point(
        (1 - t) * (1 - t) * tail.x + 2 * t * (1 - t) * bend.x + t * t * tip.x,
        (1 - t) * (1 - t) * tail.y + 2 * t * (1 - t) * bend.y + t * t * tip.y);
  }

  private static void label(Markup page, Point at, String text, String style) {
    page.element("text", text, "x", at.x, "y", at.y + 4.5, "text-anchor", "middle", "class", style);
  }
}
