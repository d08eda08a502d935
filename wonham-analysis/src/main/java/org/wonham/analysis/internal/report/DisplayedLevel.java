package org.wonham.analysis.internal.report;

import java.util.List;

/** States that look alike to the sensor, and so share a colour, a lane and a dwell histogram. */
record DisplayedLevel(String name, String colour, List<Integer> states) {
  /** Okabe and Ito's colours for every kind of colour vision, then some of Paul Tol's. */
  static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#999933",
          "#882255", "#44aa99", "#000000", "#661100");
}
