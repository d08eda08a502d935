package org.wonham.internal.photon;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The laws of short spans. A Poisson clock of rate μ ticks; a tick is an event, with the matrix
 * Λ/μ, or is quiet, with I + (Q − Λ)/μ. All spans mix the same sums of products of those two.
 */
final class Uniformisation {
  final int n;

  /** μ, a power of two that leaves every state a chance to stay. */
  final double clock;

  private final WideMatrix quiet;
  private final WideMatrix event;

  /** The most jumps that a likely path needs, beyond which terms fall as the clock's law does. */
  private final int detour;

  /** By events and then by quiet ticks: the sum over all their orders. */
  private final List<List<WideMatrix>> words = new ArrayList<>();

  Uniformisation(double[][] generator, double[] rates) {
    n = rates.length;
    double fastest = Double.MIN_NORMAL;
    for (int i = 0; i < n; i++) {
      fastest = Math.max(fastest, rates[i] - generator[i][i]);
    }
    clock = Math.scalb(2.0, Math.getExponent(1.01 * fastest));
    double[] moves = new double[n * n];
    Arrays.setAll(
        moves,
        e ->
            e % (n + 1) == 0
                ? 1 - (rates[e / n] - generator[e / n][e / n]) / clock
                : generator[e / n][e % n] / clock);
    quiet = WideMatrix.of(n, moves);
    event = WideMatrix.diagonal(Arrays.stream(rates).map(rate -> rate / clock).toArray());
    detour = n - 1;
  }

  /** Returns the law of a span of at most 1/μ. */
  CountLaw over(double span) {
    return new Mixture(span);
  }

  /** Returns a power of the quiet tick's matrix. */
  WideMatrix quiet(int power) {
    return words(0, power).get(power);
  }

  /** Makes the words of so many events, up to some number of quiet ticks. */
  private List<WideMatrix> words(int events, int ticks) {
    while (words.size() <= events) {
      words.add(new ArrayList<>());
    }
    int first = events + 1;
    while (first > 0 && words.get(first - 1).size() <= ticks) {
      first--;
    }
    for (int k = first; k <= events; k++) {
      List<WideMatrix> own = words.get(k);
      for (int m = own.size(); m <= ticks; m++) {
        WideMatrix word = k + m == 0 ? identity() : new WideMatrix(n);
        if (m > 0) {
          word.addProduct(quiet, own.get(m - 1));
        }
        if (k > 0) {
          word.addProduct(event, words.get(k - 1).get(m));
        }
        own.add(word.normalised());
      }
    }
    return words.get(events);
  }

  private WideMatrix identity() {
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    return WideMatrix.diagonal(ones);
  }

  /** Turns the uses, once every law has been released, into what the paths are expected to do. */
  ExpectedPath finish() {
    for (int k = words.size() - 1; k >= 0; k--) {
      List<WideMatrix> own = words.get(k);
      for (int m = own.size() - 1; m >= 0; m--) {
        WideMatrix word = own.get(m);
        if (word.isUsed()) {
          word.prepareToShare();
          if (m > 0) {
            word.shareProduct(quiet, own.get(m - 1));
          }
          if (k > 0) {
            word.shareProduct(event, words.get(k - 1).get(m));
          }
        }
      }
    }
    double[] time = new double[n];
    double[] events = new double[n];
    Arrays.setAll(time, i -> quiet.uses()[i * n + i] / quiet.get(i * n + i) / clock);
    Arrays.setAll(events, i -> event.uses()[i * n + i]);
    return new ExpectedPath(quiet.uses(), time, events);
  }

  /** The expected jumps between each two states, by rows, and the time and events in each state. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record ExpectedPath(double[] jumps, double[] time, double[] events) {}

  /** The words, weighted by the Poisson law of their length. */
  private final class Mixture extends CountLaw {
    private final double mean;
    private final int spare;

    Mixture(double span) {
      super(span);
      mean = span * clock;
      int ticks = 0;
      for (double term = mean; term > 1e-17; term *= mean / (ticks + 1)) {
        ticks++;
      }
      spare = ticks;
    }

    @Override
    WideMatrix make(int count) {
      WideMatrix sum = new WideMatrix(n);
      visit(count, sum, false);
      return sum.normalised();
    }

    @Override
    void share(int count, WideMatrix matrix) {
      visit(count, matrix, true);
    }

    private void visit(int count, WideMatrix sum, boolean sharing) {
      // With events, the likeliest path may go by way of the brightest state.
      int ticks = spare + (count == 0 ? detour : 2 * detour);
      List<WideMatrix> terms = words(count, ticks);
      double[] numbers = {Math.exp(-mean), 0, mean, 0};
      WideMatrix.normalise(numbers, 2);
      for (int length = 0; length <= count + ticks; length++) {
        if (length >= count && sharing) {
          sum.share(terms.get(length - count), numbers[0], numbers[1]);
        } else if (length >= count) {
          sum.add(terms.get(length - count), numbers[0], numbers[1]);
        }
        numbers[0] *= numbers[2] / (length + 1);
        numbers[1] += numbers[3];
        WideMatrix.normalise(numbers, 0);
      }
    }
  }
}
