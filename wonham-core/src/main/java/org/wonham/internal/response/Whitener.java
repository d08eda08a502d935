package org.wonham.internal.response;

import java.util.Arrays;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Vectors;

/**
 * Turns a row's reading into its innovation, given the levels at that row and those before it. With
 * a = (1, −φ) and c the convolution of a and the response, that is Σ a(k) reading(k rows back) − Σ
 * c(m) mean(m rows back). One thread's workspace.
 *
 * <p>A <em>history</em> holds the levels of the last {@link #depth} rows as digits, the latest
 * highest. A level's digit is the first state that has it.
 */
final class Whitener {
  private static final int WORD_BITS = 8;

  final double[] response;
  final int depth;

  /** The history whose every digit is 1. */
  final long ones;

  /** By the number of rows back, and less a common origin so that nothing large cancels. */
  final double[][] means;

  final double[] readings;
  final double origin;

  /** By state. The coefficients φ run state after state. */
  final double[] sd;

  final double[] coefficients;
  final double[][] weights;
  final double[] logPeaks;
  final double[] inverses;

  /** The values of the terms of the means by rows back, then of the sd, and then of φ. */
  final double[][] terms;

  private final ResponseLaw law;
  private final int n;
  private final int order;
  private final long mask;

  /**
   * A history is cut into <em>words</em> of a few digits, the oldest first. This holds what each
   * value of each word adds to the reading, for each state or for all.
   */
  private final double[][] carried;

  final int words;
  final int wordBits;

  /** By state: the innovation but for the {@link #past}. */
  final double[] targets;

  Whitener(ResponseLaw law, double[] response) {
    this.law = law;
    this.response = response;
    n = law.states;
    order = law.order;
    depth = Math.max(1, response.length - 1 + order);
    mask = (1L << law.bits) - 1;
    ones = ((1L << (depth * law.bits)) - 1) / mask;
    double[] base = law.means[0].regression().base;
    origin = base[0];
    means = new double[depth + 1][];
    Arrays.setAll(means, back -> Arrays.stream(base).map(mean -> mean - origin).toArray());
    terms = new double[depth + 3][];
    Arrays.setAll(terms, k -> new double[predictor(k).uses().length]);
    readings = new double[order + 1];
    sd = law.sd.regression().base.clone();
    coefficients = order == 0 ? new double[0] : predictor(depth + 2).regression().base.clone();
    weights = new double[n][depth + 1];
    int wordLength =
        law.hasEffects || !law.sharesCoefficients
            ? 1
            : Math.min(depth, Math.max(1, WORD_BITS / law.bits));
    wordBits = wordLength * law.bits;
    words = (depth + wordLength - 1) / wordLength;
    carried = new double[law.sharesCoefficients ? 1 : n][words << wordBits];
    logPeaks = new double[n];
    targets = new double[n];
    inverses = new double[n];
    derive();
  }

  /** Returns the parameter whose {@link #terms} have that place. */
  Predictor predictor(int place) {
    return place <= depth ? law.means[place] : place == depth + 1 ? law.sd : law.coefficients;
  }

  private void derive() {
    for (int state = 0; state < n; state++) {
      double[] c = weights[state];
      Arrays.fill(c, 0);
      for (int k = 0; k <= order; k++) {
        for (int j = 0; j < response.length; j++) {
          c[k + j] += (k == 0 ? 1 : -coefficients[state * order + k - 1]) * response[j];
        }
      }
      if (state < carried.length) {
        double[] table = carried[state];
        Arrays.fill(table, 0);
        forEachDigit((place, back, digit) -> table[place] += c[back] * means[back][digit]);
      }
      inverses[state] = 1 / sd[state];
      logPeaks[state] = -Math.log(sd[state]) - Elementary.LOG_ROOT_TWO_PI;
    }
  }

  /** Takes one digit of one value of a word. */
  interface DigitVisitor {
    void visit(int place, int back, int digit);
  }

  /** Visits the digits of each value of each word, with that value's place in a table of all. */
  void forEachDigit(DigitVisitor visitor) {
    for (int back = 1; back <= depth; back++) {
      int shift = (depth - back) * law.bits;
      for (int value = 0; value < 1 << wordBits; value++) {
        int digit = (int) ((value >>> (shift % wordBits)) & mask);
        if (digit < n) {
          visitor.visit((shift / wordBits) << wordBits | value, back, digit);
        }
      }
    }
  }

  /** Returns the place in such a table of one of a history's words. */
  int place(long history, int word) {
    return word << wordBits | ((int) (history >>> (word * wordBits)) & ((1 << wordBits) - 1));
  }

  /** Moves to a row, and returns whether its reading and all that its law needs are there. */
  boolean read(Block block, int row) {
    boolean known = !law.hasEffects || readTerms(block, row);
    for (int back = 0; back <= order; back++) {
      double reading =
          back == 0 ? block.readings[row] : block.terms.get(law.readings[back - 1], row);
      readings[back] = reading - origin;
      known &= !Double.isNaN(reading);
    }
    for (int state = 0; state < n; state++) {
      double target = readings[0] - weights[state][0] * means[0][state];
      for (int k = 0; k < order; k++) {
        target -= coefficients[state * order + k] * readings[k + 1];
      }
      targets[state] = target;
    }
    return known;
  }

  private boolean readTerms(Block block, int row) {
    boolean known = true;
    for (int k = 0; k < (order == 0 ? depth + 2 : depth + 3); k++) {
      if (terms[k].length > 0) {
        known &= predictor(k).terms(block.terms, row, terms[k], 0);
        double[] table = k <= depth ? means[k] : k == depth + 1 ? sd : coefficients;
        predictor(k).regression().at(terms[k], table);
        for (int state = 0; k <= depth && state < n; state++) {
          table[state] -= origin;
        }
      }
    }
    derive();
    return known;
  }

  /** Returns the standardised innovation in a state, after some history. */
  double innovation(long history, int state) {
    return (targets[state] - past(history, state)) * inverses[state];
  }

  /** Returns what a history adds to the reading, less the noise that carries over. */
  double past(long history, int state) {
    double[] table = carried[state < carried.length ? state : 0];
    double past = table[place(history, 0)];
    for (int word = 1; word < words; word++) {
      past += table[place(history, word)];
    }
    return past;
  }

  /** Writes those of some histories, for one state after another. */
  void innovate(long[] histories, int first, int count, double[] out) {
    for (int state = 0; state < n; state++) {
      for (int i = 0; i < count; i++) {
        out[state * count + i] = innovation(histories[first + i], state);
      }
    }
  }

  /** Returns the digit of the level so many rows back, from 1. */
  private int digit(long history, int back) {
    return (int) ((history >>> ((depth - back) * law.bits)) & mask);
  }

  /** Writes the means, by rows back, of a state that follows a history. */
  void levels(int state, long history, double[] out) {
    out[0] = means[0][state];
    for (int back = 1; back <= depth; back++) {
      out[back] = means[back][digit(history, back)];
    }
  }

  /** Returns the filtered level some rows back, given such means. */
  double filtered(double[] levels, int back) {
    return Vectors.dot(response, 0, levels, back, response.length);
  }

  /** Returns the noise some rows back, or 0 if the reading is unknown. */
  double noise(double[] levels, int back) {
    return Double.isNaN(readings[back]) ? 0 : readings[back] - filtered(levels, back);
  }
}
