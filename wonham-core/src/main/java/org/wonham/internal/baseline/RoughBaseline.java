package org.wonham.internal.baseline;

import java.util.Arrays;
import org.wonham.Baseline;
import java.util.Comparator;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.kernel.Vectors;

/** Baselines found with no model, from which one that knows the states can start. */
public final class RoughBaseline {
  private static final int FEWEST_ROWS = 512;

  /** In deviations of the noise: a curve that varies less is not worth suggesting. */
  private static final double NOTICEABLE = 0.2;

  private RoughBaseline() {}

  /** As {@link Baseline#suggestedBy}. */
  public static Baseline suggestedBy(List<Recording> recordings) {
    Recording longest = recordings.stream().max(Comparator.comparingInt(Recording::rows)).orElseThrow();
    double sd = LevelTrack.noise(longest.readings());
    if (longest.rows() < FEWEST_ROWS || longest.width() > 1 || sd == 0) {
      return Baseline.NONE;
    }
    Baseline hum = new Baseline(0, Hum.find(longest, NOTICEABLE * sd));
    Baseline both = new Baseline(spacing(hum, recordings), hum.hum());
    double squares = 0;
    long rows = 0;
    for (Recording recording : both.spacing() > 0 ? recordings : List.<Recording>of()) {
      double[] drift = follow(both, recording, false).drift();
      double mean = Vectors.sum(drift) / drift.length;
      squares += Arrays.stream(drift).map(value -> (value - mean) * (value - mean)).sum();
      rows += drift.length;
    }
    return Math.sqrt(squares / Math.max(1, rows)) > NOTICEABLE * sd ? both : hum;
  }

  private static double spacing(Baseline hum, List<Recording> recordings) {
    Spacings spacings = new Spacings(recordings.stream().mapToLong(Recording::rows).sum());
    for (Recording recording : recordings) {
      spacings.add(recording, track(humOf(hum, recording)));
    }
    return spacings.best();
  }

  /** Returns the curve that follows the commonest level; if centred, with a mean of 0. */
  static Curve follow(Baseline kind, Recording recording, boolean centred) {
    Curve curve = humOf(kind, recording);
    if (kind.spacing() > 0) {
      curve.improveDrift(track(curve), centred);
    }
    return curve;
  }

  /** As {@link Baseline#sketch}. */
  public static double[] sketch(Baseline kind, Recording recording) {
    return follow(kind, recording, false).values();
  }

  /** Returns the curve that follows the signal's mean, which suits states that change often. */
  static Curve average(Baseline kind, Recording recording, boolean centred) {
    Curve curve = humOf(kind, recording);
    curve.improveDrift(Residue.of(curve.levelled().readings(), 1), centred);
    return curve;
  }

  /** Returns the curve with hum and no drift. */
  static Curve humOf(Baseline kind, Recording recording) {
    Curve curve = new Curve(kind, recording);
    if (kind.hum() > 0) {
      Residue residue = Residue.of(recording.readings(), 1);
      // The level and its drift would leak into every frequency.
      double[] times = recording.times();
      double slow = Math.max(4 / kind.hum(), 32 * (times[times.length - 1] - times[0]) / times.length);
      Spline spline = new Spline(times, times[times.length - 1] - times[0] > slow ? slow : Double.POSITIVE_INFINITY);
      residue.transfer(spline.smooth(residue.weights(), residue.values(), null), new double[times.length]);
      curve.seekHum(residue);
    }
    return curve;
  }

  private static Residue track(Curve hum) {
    double[] readings = hum.levelled().readings();
    return Residue.of(LevelTrack.of(readings, LevelTrack.noise(readings)), 1);
  }
}
