package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.bounds.Bounds;
import org.wonham.chain.Chain;

/**
 * Turns bounds on a belief into bounds on the mean of the states' values. An order of beliefs only
 * orders the means of rising functions, so values that do not rise with the state are split into a
 * rising part less another rising part.
 */
public final class MeanBounds {
  private final double least;
  private final double greatest;

  /** Sums are taken about the centre, so that a large common offset costs no accuracy. */
  private final double centre;

  private final double[] centred;
  private final double[] gains;
  private final double[] losses;
  private final boolean rising;
  private final double size;
  private final int[] byValue;

  private MeanBounds(double[] values, double[] losses, boolean sorted) {
    this.losses = losses;
    least = Arrays.stream(values).min().orElseThrow();
    greatest = Arrays.stream(values).max().orElseThrow();
    centre = least / 2 + greatest / 2;
    centred = Arrays.stream(values).map(value -> value - centre).toArray();
    gains = new double[values.length];
    Arrays.setAll(gains, j -> centred[j] + losses[j]);
    double lost = Arrays.stream(losses).max().orElseThrow();
    rising = lost == 0;
    size = greatest - least + 2 * lost;
    byValue =
        IntStream.range(0, sorted ? values.length : 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> values[j]))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  /** For beliefs ordered along the states of one chain, or bracketed by an envelope. */
  public static MeanBounds alongStates(double[] values) {
    return new MeanBounds(values, losses(values), true);
  }

  /** For beliefs ordered chain by chain, where a joint state's value is the sum of its parts'. */
  static MeanBounds alongChains(double[] values, List<Chain> parts) {
    double[] losses = {0};
    for (Chain part : parts) {
      losses = Kronecker.sum(losses, losses(part.values()));
    }
    return new MeanBounds(values, losses, false);
  }

  /** For beliefs ordered by value, or equal. */
  public static MeanBounds alongThemselves(double[] values) {
    return new MeanBounds(values, new double[values.length], false);
  }

  private static double[] losses(double[] values) {
    double[] losses = new double[values.length];
    for (int j = 1; j < values.length; j++) {
      losses[j] = losses[j - 1] + Math.max(0, values[j - 1] - values[j]);
    }
    return losses;
  }

  /**
   * The least mean of a belief between two others, which need not be normalised. With the two
   * exchanged it is the greatest.
   */
  double between(double[] lower, double lowerSum, double[] upper, double upperSum) {
    double mean = dot(lower, gains) / lowerSum;
    return rising ? mean : mean - dot(upper, losses) / upperSum;
  }

  /** The range of the values over that of their two rising parts: 1 if they rise. */
  double efficiency() {
    return rising ? 1 : (greatest - least) / size;
  }

  /** The mean of the rising part that is taken off. */
  double loss(double[] belief) {
    return rising ? 0 : dot(belief, losses);
  }

  double centred(int state) {
    return centred[state];
  }

  double loss(int state) {
    return losses[state];
  }

  /** How far errors of so much in the logs of the weights can move {@link #between}. */
  double doubt(double logError) {
    return size * Math.min(2, Math.expm1(2 * logError));
  }

  /**
   * The least (sign 1) or greatest (sign −1) mean of any weights within the envelope. Raising a
   * weight lowers the mean while its value is below the mean, so the best cut is found in one pass.
   */
  double extreme(Envelope envelope, double lowMoment, int sign) {
    double moment = lowMoment;
    double mass = envelope.lowSum();
    for (int k = 0; k < byValue.length; k++) {
      int j = byValue[sign > 0 ? k : byValue.length - 1 - k];
      if (mass > 0 && sign * (centred[j] * mass - moment) >= 0) {
        break;
      }
      double extra = envelope.high[j] - envelope.low[j];
      moment += extra * centred[j];
      mass += extra;
    }
    return moment / mass;
  }

  double moment(double[] weights) {
    return dot(weights, centred);
  }

  /** Rounds outward an interval that was computed about the centre. */
  Bounds bounds(double lower, double upper, int mapLower, int mapUpper, boolean certified) {
    double margin = 2 * rounding() + 2 * Math.ulp(centre);
    return new Bounds(
        Math.min(greatest, Math.max(least, centre + (lower - margin))),
        Math.max(least, Math.min(greatest, centre + (upper + margin))),
        mapLower,
        mapUpper,
        certified);
  }

  private double rounding() {
    return (centred.length + 8) * ULP * size;
  }

  /** Four running sums, because one would wait on each addition in turn. */
  static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j + 3 < b.length; j += 4) {
      s0 += a[j] * b[j];
      s1 += a[j + 1] * b[j + 1];
      s2 += a[j + 2] * b[j + 2];
      s3 += a[j + 3] * b[j + 3];
    }
    for (; j < b.length; j++) {
      s0 += a[j] * b[j];
    }
    return s0 + s1 + s2 + s3;
  }
}
