package org.wonham.internal.baseline;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.wonham.Baseline;
import org.wonham.InvalidModelException;
import org.wonham.Recording;
import org.wonham.internal.kernel.Vectors;

/**
 * One recording's baseline, as it is improved. The drift is a spline. Each harmonic of the hum is a
 * sine and a cosine times splines, which follow the mains as it wanders. They are nearly
 * orthogonal, so each is fitted in turn to what the others leave.
 */
final class Curve {
  private static final double CYCLES_A_KNOT = 100;

  /** With fewer rows than this between knots, a spline could follow the states. */
  private static final double FEWEST_ROWS_A_KNOT = 8;

  final Recording recording;
  private final double[] times;
  private final double[] drift;
  private final double[] hum;
  private final double nominal;
  private @Nullable Spline spline;
  private @Nullable Spline envelope;
  private double[][] fundamental = {};
  private final BitSet harmonics = new BitSet();

  Curve(Baseline kind, Recording recording) {
    this.recording = recording;
    times = recording.times();
    drift = new double[times.length];
    hum = new double[times.length];
    nominal = kind.hum();
    double duration = times[times.length - 1] - times[0];
    if (nominal > 0) {
      double spacing =
          Math.max(CYCLES_A_KNOT / nominal, 10 * CYCLES_A_KNOT * duration / times.length);
      envelope = new Spline(times, duration > spacing ? spacing : Double.POSITIVE_INFINITY);
    }
    respace(kind.spacing());
  }

  /** Returns a curve with the same hum, and no drift yet. */
  Curve withNoDrift() {
    return new Curve(this);
  }

  private Curve(Curve other) {
    recording = other.recording;
    times = other.times;
    drift = new double[times.length];
    hum = other.hum.clone();
    nominal = other.nominal;
    spline = other.spline;
    envelope = other.envelope;
    fundamental = other.fundamental;
    harmonics.or(other.harmonics);
  }

  /** Gives the drift other knots, or none. Its values go to 0. */
  void respace(double spacing) {
    double duration = times[times.length - 1] - times[0];
    if (spacing > 0 && duration / spacing > Math.max(2, times.length / FEWEST_ROWS_A_KNOT)) {
      throw new InvalidModelException(
          ("baseline.spacing: a knot each "
                  + (float) spacing
                  + " leaves under 8 rows between knots, so")
              + (" the baseline would follow the states; the recording lasts " + (float) duration)
              + ", so give a longer spacing, in that unit of time");
    }
    // A cubic through a handful of rows would follow the states too.
    boolean few = times.length < 4 * FEWEST_ROWS_A_KNOT;
    spline = spacing == 0 ? null : new Spline(times, few ? Double.POSITIVE_INFINITY : spacing);
    Arrays.fill(drift, 0);
  }

  double[] values() {
    double[] values = new double[drift.length];
    Arrays.setAll(values, row -> drift[row] + hum[row]);
    return values;
  }

  double[] drift() {
    return drift;
  }

  /** Returns the recording less this curve. */
  Recording levelled() {
    double[] readings = recording.readings();
    for (int row = 0; row < readings.length; row++) {
      readings[row] -= drift[row] + hum[row];
    }
    return recording.withReadings(readings);
  }

  /** Returns how many numbers the curve has, but for its mean. */
  int parameters() {
    int ofHum =
        envelope == null || harmonics.isEmpty()
            ? 0
            : 1 + 2 * envelope.size * harmonics.cardinality();
    return (spline == null ? 0 : spline.size - 1) + ofHum;
  }

  /** Adds a number to the drift, if there is any. */
  void raise(double offset) {
    for (int row = 0; spline != null && row < drift.length; row++) {
      drift[row] += offset;
    }
  }

  /** Returns the drift, with a mean of 0, that best gives some targets; zeros if there is none. */
  double[] centredDrift(Residue residue, double[] targets) {
    double[] curve =
        spline == null ? new double[drift.length] : spline.smooth(residue.weights(), targets, null);
    double mean = Vectors.sum(curve) / curve.length;
    Arrays.setAll(curve, row -> curve[row] - mean);
    return curve;
  }

  /**
   * Moves the drift toward what is left over, and takes the change out of that.
   *
   * @param centred whether its mean is held
   * @return about what the log-likelihood gains
   */
  double improveDrift(Residue residue, boolean centred) {
    Spline own = spline;
    if (own == null) {
      return 0;
    }
    double[] left = residue.values();
    return residue.transfer(
        centred ? centredDrift(residue, left) : own.smooth(residue.weights(), left, null), drift);
  }

  /** Finds the hum afresh: its frequency, and the harmonics that BIC keeps. */
  void seekHum(Residue residue) {
    Spline own = envelope;
    if (own == null) {
      return;
    }
    residue.transfer(Arrays.stream(hum).map(value -> -value).toArray(), hum);
    double frequency = Hum.refine(times, residue, nominal);
    fundamental = new double[2][times.length];
    for (int row = 0; row < times.length; row++) {
      double angle = 2 * Math.PI * Math.IEEEremainder(frequency * (times[row] - times[0]), 1);
      fundamental[0][row] = Math.cos(angle);
      fundamental[1][row] = Math.sin(angle);
    }
    harmonics.clear();
    double[][] wave = {fundamental[0].clone(), fundamental[1].clone()};
    double interval = (times[times.length - 1] - times[0]) / (times.length - 1);
    for (int h = 1; h <= Hum.harmonics(frequency, interval); h++, raise(wave)) {
      double[] both = own.smooth(residue.weights(), residue.values(), wave[0]);
      double[] sine = own.smooth(residue.weights(), residue.values(), wave[1]);
      Arrays.setAll(both, row -> both[row] + sine[row]);
      if (residue.gain(both) > own.size * Math.log(times.length) * residue.scatter()) {
        harmonics.set(h);
        residue.transfer(both, hum);
      }
    }
  }

  /** As {@link #improveDrift}, for the harmonics that were found. */
  double improveHum(Residue residue) {
    Spline own = envelope;
    if (own == null || harmonics.isEmpty()) {
      return 0;
    }
    double gain = 0;
    double[][] wave = {fundamental[0].clone(), fundamental[1].clone()};
    for (int h = 1; h < harmonics.length(); h++, raise(wave)) {
      for (int part = 0; harmonics.get(h) && part < 2; part++) {
        gain += residue.transfer(own.smooth(residue.weights(), residue.values(), wave[part]), hum);
      }
    }
    return gain;
  }

  /** Turns one harmonic's cosine and sine into the next's. */
  private void raise(double[][] wave) {
    for (int row = 0; row < times.length; row++) {
      double cosine = wave[0][row] * fundamental[0][row] - wave[1][row] * fundamental[1][row];
      wave[1][row] = wave[1][row] * fundamental[0][row] + wave[0][row] * fundamental[1][row];
      wave[0][row] = cosine;
    }
  }
}
