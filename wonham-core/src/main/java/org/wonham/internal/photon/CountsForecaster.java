package org.wonham.internal.photon;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.wonham.Recording;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.Forecaster;

/** The law of a count: a mixture over the state at the start of its interval. */
final class CountsForecaster implements Forecaster {
  /** A tail below this is lost in the rounding of the other, and is summed instead. */
  private static final double FAR = 1e-9;

  private static final int FAR_TERMS = 64;

  private final CountLaws laws;
  private final SplittableRandom random = new SplittableRandom(0);
  private final double[] start;

  /** For the span last asked about: by count and by state, the probability of fewer events. */
  private final List<double[]> fewer = new ArrayList<>();

  private double summedSpan = Double.NaN;
  private double interval;
  private double count;

  /** The part of the count's own probability that is taken to lie below it. */
  private double tie;

  CountsForecaster(CountsLaw law) {
    laws = law.newLaws();
    start = new double[law.states];
  }

  @Override
  public void advance(Recording recording, int row, double[] before) {
    System.arraycopy(before, 0, start, 0, start.length);
    interval = Forecaster.covered(recording, row);
    count = recording.reading(row);
    tie = random.nextDouble();
  }

  @Override
  public double tail(int column, Tail tail) {
    if (Double.isNaN(count + interval)) {
      return Double.NaN;
    }
    int k = (int) count;
    double below = Vectors.dot(start, 0, fewer(interval, k), 0, start.length) + tie * exactly(k);
    if (tail == Tail.BELOW) {
      return below;
    }
    double above = (1 - tie) * exactly(k);
    for (int more = 1; more <= FAR_TERMS && 1 - below < FAR; more++) {
      above += exactly(k + more);
    }
    return 1 - below < FAR ? above : 1 - below;
  }

  private double exactly(int events) {
    WideMatrix matrix = laws.over(interval).of(events);
    double sum = 0;
    for (int state = 0; state < start.length; state++) {
      sum += start[state] * matrix.rowSum(state);
    }
    return sum;
  }

  private double[] fewer(double span, int events) {
    if (span != summedSpan) {
      summedSpan = span;
      fewer.clear();
      fewer.add(new double[start.length]);
    }
    for (int k = fewer.size() - 1; k < events; k++) {
      double[] next = fewer.get(k).clone();
      WideMatrix matrix = laws.over(span).of(k);
      for (int state = 0; state < next.length; state++) {
        next[state] += matrix.rowSum(state);
      }
      fewer.add(next);
    }
    return fewer.get(events);
  }

  @Override
  public double share(int state, int column, double amplitude, double length) {
    double most = laws.brightest * length;
    double enough = Math.min(CountsLaw.MOST_COUNTED, most + 9 * Math.sqrt(most) + 40);
    // An amplitude is a count over a length, which may round down when multiplied back.
    double events = Math.min(enough, amplitude * length * (1 + 1e-12));
    return events < 0 ? 0 : Math.min(1, fewer(length, (int) events + 1)[state]);
  }
}
