package org.wonham.internal.fit.statistics;

import java.util.Arrays;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.RegressionSums;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.sensor.ParameterSpec.Range;

/**
 * What a pass over the data says about a model: for each number of its {@link Layout} a slope and a
 * weight, whose meaning its {@link Section} gives. Every entry is a sum over rows, so the totals of
 * different sequences add.
 */
public final class Totals {

  /** Where the flat form keeps the log-likelihood. */
  public static final int LOG_LIKELIHOOD = 0;

  /** Where the flat form keeps the number of rows that have a reading. */
  public static final int OBSERVATIONS = 1;

  /** The length of the flat form's part that every model has. */
  public static final int HEADER = 4;

  /** Where the flat form keeps the number of rows. */
  public static final int ROWS = 2;

  private static final int DURATION = 3;

  private final double[] header = new double[HEADER];

  /** The expected number of readings from each state. */
  public final double[] occupancy;

  public final double[] slope;
  final double[] weight;

  Totals(Layout layout) {
    occupancy = new double[layout.states];
    slope = new double[layout.size()];
    weight = new double[layout.size()];
  }

  double logLikelihood() {
    return header[LOG_LIKELIHOOD];
  }

  public long observations() {
    return Math.round(header[OBSERVATIONS]);
  }

  /** The mean time a row, or zero if no time passes. */
  public double meanInterval() {
    return header[DURATION] / Math.max(1, header[ROWS]);
  }

  void addSequence(double logLikelihood, int rows, double duration) {
    header[LOG_LIKELIHOOD] += logLikelihood;
    header[ROWS] += rows;
    header[DURATION] += duration;
  }

  /** Adds the expected number of sequences that start in each joint state. */
  void addStarts(Layout layout, double[] starts) {
    for (int f = 0; f < layout.factors.size(); f++) {
      double[] marginal = layout.marginal(starts, f);
      int at = layout.initial(f).offset();
      for (int i = 0; i < marginal.length; i++) {
        slope[at + i] += marginal[i];
      }
    }
  }

  /** Adds one state's sums, which are laid out like its parameters. */
  void addSensor(Layout layout, int state, double[] score, double[] information) {
    for (Section section : layout.sections) {
      int from = section.isSensor() ? layout.parameters.offset(section.spec()) : 0;
      for (int k = 0; section.isSensor() && k < section.width(); k++) {
        slope[section.offset() + state * section.width() + k] += score[from + k];
        weight[section.offset() + state * section.width() + k] += information[from + k];
      }
    }
  }

  /** Returns what adds the sums of a sensor, and of any parameter that has effects. */
  RowLaw.Receiver receiver(Layout layout) {
    return new RowLaw.Receiver() {
      @Override
      public void addState(int state, double rows, double[] score, double[] information) {
        occupancy[state] += rows;
        addSensor(layout, state, score, information);
      }

      @Override
      public void addRegression(RegressionSums sums) {
        Regression regression = sums.regression;
        for (int t = 0; t < regression.effects.size(); t++) {
          Section section = layout.section(Layout.keyOf(regression.effects.get(t)));
          int[] places = Regression.places(regression.target, section.length());
          for (int k = 0; k < places.length; k++) {
            if (places[k] >= 0) {
              slope[section.offset() + places[k]] += sums.slopes[t + 1][k];
              weight[section.offset() + places[k]] += sums.weights[t + 1][k];
            }
          }
        }
        addOnLink(layout, regression.target, regression.base, sums.slopes[0], sums.weights[0]);
      }
    };
  }

  /** Adds whole tables of a parameter's sums on its link's scale, which it writes over. */
  void addOnLink(
      Layout layout, Target target, double[] numbers, double[] slopes, double[] weights) {
    for (int at = 0, width = target.width(); at < numbers.length; at += width) {
      Link.convert(target.spec(), true, numbers, slopes, weights, at, width);
    }
    Section section = layout.section(target.key());
    for (int k = 0; k < section.length(); k++) {
      slope[section.offset() + k] += slopes[layout.cell(section, k)];
      weight[section.offset() + k] += weights[layout.cell(section, k)];
    }
  }

  /** Takes a parameter's sums out, and returns them as whole tables on its link's scale. */
  double[][] takeOnLink(Layout layout, Target target, double[] numbers) {
    double[][] tables = new double[2][numbers.length];
    Section section = layout.section(target.key());
    for (int k = 0; k < section.length(); k++) {
      tables[0][layout.cell(section, k)] = slope[section.offset() + k];
      tables[1][layout.cell(section, k)] = weight[section.offset() + k];
    }
    Arrays.fill(slope, section.offset(), section.end(), 0);
    Arrays.fill(weight, section.offset(), section.end(), 0);
    for (int at = 0, width = target.width(); at < numbers.length; at += width) {
      Link.convert(target.spec(), false, numbers, tables[0], tables[1], at, width);
    }
    return tables;
  }

  double[] toArray() {
    double[] flat = Arrays.copyOf(header, HEADER + occupancy.length + 2 * slope.length);
    flat[OBSERVATIONS] = Math.rint(Arrays.stream(occupancy).sum());
    System.arraycopy(occupancy, 0, flat, HEADER, occupancy.length);
    System.arraycopy(slope, 0, flat, HEADER + occupancy.length, slope.length);
    System.arraycopy(weight, 0, flat, flat.length - weight.length, weight.length);
    return flat;
  }

  /** Reads the totals of all the data and adds the phantom rows. */
  static Totals complete(Layout layout, double[] flat) {
    Totals totals = read(layout, flat);
    for (Section section : layout.sections) {
      totals.addPhantomRows(layout, section);
    }
    return totals;
  }

  /** The flat totals of no rows. */
  public static double[] none(Layout layout) {
    return new Totals(layout).toArray();
  }

  /**
   * The flat totals of some rows given the first of them, from those of all and those of the first.
   */
  public static double[] less(Layout layout, double[] all, double[] first) {
    double[] rest = new double[all.length];
    int slopes = HEADER + layout.states;
    for (int k = 0; k < rest.length; k++) {
      // Later rows revise the states of the first, so a difference of counts may be negative.
      boolean signed = k == LOG_LIKELIHOOD || (k >= slopes && k < slopes + layout.size());
      rest[k] = signed ? all[k] - first[k] : Math.max(0, all[k] - first[k]);
    }
    return rest;
  }

  /**
   * Returns flat totals that say nothing of an initial law that was given, nor of effects on it.
   */
  public static double[] withoutStarts(Layout layout, double[] flat) {
    Totals totals = read(layout, flat);
    for (Section section : layout.sections) {
      if ((section.isEffect() ? layout.target(section).spec() : section.spec())
          .equals(Target.INITIAL)) {
        Arrays.fill(totals.slope, section.offset(), section.end(), 0);
        Arrays.fill(totals.weight, section.offset(), section.end(), 0);
      }
    }
    return totals.toArray();
  }

  public static Totals read(Layout layout, double[] flat) {
    Totals totals = new Totals(layout);
    int size = layout.size();
    if (flat.length != HEADER + layout.states + 2 * size) {
      throw new IllegalArgumentException(
          "the pass returned statistics of another model; compute them with the model it is given");
    }
    System.arraycopy(flat, 0, totals.header, 0, HEADER);
    System.arraycopy(flat, HEADER, totals.occupancy, 0, layout.states);
    System.arraycopy(flat, HEADER + layout.states, totals.slope, 0, size);
    System.arraycopy(flat, flat.length - size, totals.weight, 0, size);
    return totals;
  }

  private void addPhantomRows(Layout layout, Section section) {
    for (int k = 0; k < section.length(); k++) {
      int at = section.offset() + k;
      if (section.isSensor()) {
        double rows = occupancy[k / section.width()];
        weight[at] = weight[at] > 0 && rows > 1e-100 ? weight[at] / rows : unitWeight(section);
        weight[at] *= rows + ParameterMap.PHANTOM_ROWS;
      } else if (section.range() == Range.RATE) {
        double interval = meanInterval();
        weight[at] +=
            ParameterMap.PHANTOM_ROWS * (interval > 0 ? interval : 1 / layout.contents(section)[k]);
      }
    }
  }

  /** Any positive weight will do for a state with no rows, as long as it has the right unit. */
  private double unitWeight(Section section) {
    double sum = 0;
    for (int at = section.offset(); at < section.end(); at++) {
      sum += weight[at];
    }
    return sum > 0 ? sum / Math.max(1, observations()) : 1;
  }
}
