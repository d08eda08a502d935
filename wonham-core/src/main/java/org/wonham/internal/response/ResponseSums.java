package org.wonham.internal.response;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.covariate.RegressionSums;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.RowLaw;

/**
 * Differentiates −log sd − innovation² / (2 sd²), and sums that over a lattice's edges. An edge's
 * <em>pull</em> is its probability × innovation / sd². The slopes by the means, φ and the taps are
 * linear in the pulls, so those are only added up by the words of their histories.
 */
final class ResponseSums {
  /** The information, which only scales steps, is taken from edges likelier than this. */
  private static final double LIKELY = 0.1;

  /** Added to a mean's information, in rows' worth, so that noise near a unit root leaves some. */
  private static final double LEAST_INFORMATION = 0.01;

  private final ResponseLaw law;
  private final int n;
  private final int order;

  /** Of the means, the deviations and φ. */
  private final RegressionSums[] sums;

  private final double[] rows;
  private final double[] byTap;
  private final double[] ofTap;

  /** The pulls by state: in this row, and since the last flush. */
  private final double[] rowPulls;

  private final double[] pulls;

  /** Since the last flush: the pulls by word, for each state or for all. */
  private double[][] wordPulls = {};

  /** Since the last flush, by state: slopes and information. */
  private final double[] bySd;

  private final double[] byCoefficient;
  private final double[] ofMean;
  private final double[] ofSd;
  private final double[] ofCoefficient;
  private final double[] tapSample;
  private final double[] likely;
  private final double[] levels;
  private final double[] filtered;
  private @Nullable Whitener current;

  ResponseSums(ResponseLaw law) {
    this.law = law;
    n = law.states;
    order = law.order;
    sums =
        Stream.of(law.means[0], law.sd, law.coefficients)
            .limit(order == 0 ? 2 : 3)
            .map(each -> new RegressionSums(each.regression()))
            .toArray(RegressionSums[]::new);
    rows = new double[n];
    byTap = new double[law.taps.length];
    ofTap = new double[byTap.length];
    rowPulls = new double[n];
    pulls = new double[n];
    bySd = new double[n];
    byCoefficient = new double[n * order];
    ofMean = new double[n];
    ofSd = new double[n];
    ofCoefficient = new double[n * order];
    likely = new double[n];
    tapSample = new double[byTap.length];
    levels = new double[law.means.length];
    filtered = new double[order + 1];
  }

  /** Readies the sums for the rows that a whitener will hold. */
  void use(Whitener next) {
    if (!next.equals(current)) {
      flush();
      current = next;
      wordPulls = new double[law.sharesCoefficients ? 1 : n][next.words << next.wordBits];
    }
  }

  /** Adds the move from a history to a state, in the row that the whitener holds. */
  void add(Whitener row, long history, int state, double probability) {
    double innovation = row.targets[state] - row.past(history, state);
    double weighted = probability * innovation;
    addHistory(row, history, state, weighted);
    addState(row, state, probability, weighted, weighted * innovation);
    inform(row, history, state, probability);
  }

  /** Adds the sum, over any rows, of the probability × innovation of one such move. */
  void addHistory(Whitener row, long history, int state, double sum) {
    double[] byWord = wordPulls[state < wordPulls.length ? state : 0];
    for (int word = 0; word < row.words; word++) {
      byWord[row.place(history, word)] += sum * row.inverses[state] * row.inverses[state];
    }
  }

  /** Adds some of a row's moves to a state: their probability × 1, innovation and its square. */
  void addState(Whitener row, int state, double probability, double sum, double squares) {
    double precision = row.inverses[state] * row.inverses[state];
    rowPulls[state] += precision * sum;
    bySd[state] += precision * squares - probability;
    ofSd[state] += 2 * probability;
  }

  /** Takes a move into the sample from which the information comes. */
  void inform(Whitener row, long history, int state, double probability) {
    if (!(probability > Math.min(LIKELY, LIKELY * likely[state]))) {
      return;
    }
    double precision = probability * row.inverses[state] * row.inverses[state];
    likely[state] += probability;
    row.levels(state, history, levels);
    double own = 0;
    for (int back = 0; back <= row.depth; back++) {
      own += levels[back] == row.means[back][state] ? row.weights[state][back] : 0;
    }
    ofMean[state] += precision * (own * own + LEAST_INFORMATION);
    for (int k = 0; k <= order; k++) {
      filtered[k] = row.filtered(levels, k);
    }
    for (int k = 1; k <= order; k++) {
      double noise = row.readings[k] - filtered[k];
      ofCoefficient[state * order + k - 1] += precision * noise * noise * order;
    }
    for (int tap = 0; byTap.length > 1 && tap < byTap.length; tap++) {
      double change = levels[tap] - filtered[0];
      for (int k = 1; k <= order; k++) {
        change -= row.coefficients[state * order + k - 1] * (levels[k + tap] - filtered[k]);
      }
      tapSample[tap] += precision * change * change;
    }
  }

  /** Ends the row that the whitener holds. */
  void endRow(Whitener row) {
    for (int state = 0; state < n; state++) {
      for (int k = 0; k < order; k++) {
        byCoefficient[state * order + k] += rowPulls[state] * row.readings[k + 1];
      }
      pulls[state] += rowPulls[state];
      rowPulls[state] = 0;
    }
    if (law.hasEffects) {
      flush();
    }
  }

  /** Turns the pulls into slopes, at the terms of the last row. */
  private void flush() {
    Whitener row = current;
    if (row == null) {
      return;
    }
    double[][] byMean = new double[row.depth + 1][n];
    for (int group = 0; group < wordPulls.length; group++) {
      flush(row, group, byMean);
    }
    for (int state = 0; state < n; state++) {
      rows[state] += ofSd[state] / 2;
      double scale = likely[state] > 0 ? ofSd[state] / 2 / likely[state] : 0;
      ofMean[state] *= scale;
      for (int k = state * order; k < (state + 1) * order; k++) {
        ofCoefficient[k] *= scale;
      }
    }
    for (int tap = 0; tap < ofTap.length; tap++) {
      ofTap[tap] += tapSample[tap] * Vectors.sum(ofSd) / Math.max(LIKELY, Vectors.sum(likely));
    }
    for (int back = 0; back <= row.depth; back++) {
      shareOut(byMean[back], back);
      sums[0].add(row.terms[back], byMean[back], back == 0 ? ofMean : new double[n]);
    }
    sums[1].add(row.terms[row.depth + 1], bySd, ofSd);
    if (order > 0) {
      sums[2].add(row.terms[row.depth + 2], byCoefficient, ofCoefficient);
    }
    Stream.concat(
            Stream.of(pulls, bySd, byCoefficient, ofMean, ofSd, ofCoefficient, tapSample, likely),
            Stream.of(wordPulls))
        .forEach(table -> Arrays.fill(table, 0));
  }

  /** Takes the states that share one φ, which is that of the state with the group's number. */
  private void flush(Whitener row, int group, double[][] byMean) {
    double[] c = row.weights[group];
    double[] byWord = wordPulls[group];
    // The slope by each c(m): the sum of the pulls × the level m rows back.
    double[] byWeight = new double[row.depth + 1];
    for (int state = group; state < (law.sharesCoefficients ? n : group + 1); state++) {
      byMean[0][state] += pulls[state] * c[0];
      byWeight[0] += pulls[state] * row.means[0][state];
    }
    row.forEachDigit(
        (place, back, digit) -> {
          byMean[back][digit] += byWord[place] * c[back];
          byWeight[back] += byWord[place] * row.means[back][digit];
        });
    for (int k = 0; k <= order; k++) {
      double mean = row.filtered(byWeight, k);
      double coefficient = k == 0 ? 1 : -row.coefficients[group * order + k - 1];
      if (k > 0) {
        byCoefficient[group * order + k - 1] -= mean;
      }
      // The taps sum to 1, so only a tap's difference from the whole counts.
      for (int tap = 0; byTap.length > 1 && tap < byTap.length; tap++) {
        byTap[tap] += coefficient * (byWeight[k + tap] - mean);
      }
    }
  }

  /**
   * A history does not tell apart the states of one level. Their sum is all that a fit needs while
   * they are tied, and otherwise they part at its first step.
   */
  private void shareOut(double[] byDigit, int back) {
    for (int[] level : law.levels) {
      double total = Arrays.stream(level).mapToDouble(state -> ofSd[state]).sum();
      double slope = byDigit[level[0]];
      for (int k = 0; back > 0 && level.length > 1 && total > 0 && k < level.length; k++) {
        byDigit[level[k]] = slope * ofSd[level[k]] / total;
      }
    }
  }

  void finish(RowLaw.Receiver receiver) {
    flush();
    int size = law.parameterCount();
    for (int state = 0; state < n; state++) {
      double[] slope = new double[size];
      double[] information = new double[size];
      // The response comes last among a state's numbers, and all states share it.
      double share = rows[state] / Math.max(Double.MIN_NORMAL, Vectors.sum(rows));
      for (int tap = 0; tap < byTap.length; tap++) {
        slope[size - byTap.length + tap] = share * byTap[tap];
        information[size - byTap.length + tap] = share * ofTap[tap];
      }
      receiver.addState(state, rows[state], slope, information);
    }
    Arrays.stream(sums).forEach(receiver::addRegression);
  }
}
