package org.wonham.internal.baseline;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.Baseline;
import org.wonham.Recording;

/** Baselines found with no model, from which one that knows the states can start. */
public final class RoughBaseline {
  private static final int FEWEST_ROWS = 512;

  /** In deviations of the noise: a curve that varies less is not worth suggesting. */
  private static final double NOTICEABLE = 0.2;

  private RoughBaseline() {}

  /** As {@link Baseline#suggestedBy}. */
  public static Baseline suggestedBy(List<Recording> recordings) {
    Recording longest =
        recordings.stream().max(Comparator.comparingInt(Recording::rows)).orElseThrow();
    double sd = LevelTrack.noise(longest.readings());
    if (longest.rows() < FEWEST_ROWS || longest.width() > 1 || sd == 0) {
      return Baseline.NONE;
    }
    Baseline hum = new Baseline(0, Hum.find(longest, NOTICEABLE * sd));
    List<Residue> tracks = recordings.parallelStream().map(one -> track(humOf(hum, one))).toList();
    Spacings spacings = new Spacings(recordings.stream().mapToLong(Recording::rows).sum());
    IntStream.range(0, tracks.size()).forEach(k -> spacings.add(recordings.get(k), tracks.get(k)));
    double spacing = spacings.best();
    double squares = 0;
    long rows = 0;
    for (int k = 0; spacing > 0 && k < tracks.size(); k++) {
      Curve curve = new Curve(new Baseline(spacing, 0), recordings.get(k));
      curve.improveDrift(tracks.get(k), true);
      squares += Arrays.stream(curve.drift()).map(value -> value * value).sum();
      rows += curve.drift().length;
    }
    return Math.sqrt(squares / Math.max(1, rows)) > NOTICEABLE * sd
        ? new Baseline(spacing, hum.hum())
        : hum;
  }

  /** As {@link Baseline#sketch}. */
  public static double[] sketch(Baseline kind, Recording recording) {
    return alongLevel(humOf(kind, recording), false).values();
  }

  /** Returns some hum with the drift that follows the commonest level; centred, it has no mean. */
  static Curve alongLevel(Curve hum, boolean centred) {
    Curve curve = hum.withNoDrift();
    curve.improveDrift(track(hum), centred);
    return curve;
  }

  /**
   * The same with the drift that follows the signal's mean, which suits states that change often.
   */
  static Curve alongMean(Curve hum, boolean centred) {
    Curve curve = hum.withNoDrift();
    curve.improveDrift(Residue.of(hum.levelled().readings(), 1), centred);
    return curve;
  }

  /** Returns the curve with hum and no drift. */
  static Curve humOf(Baseline kind, Recording recording) {
    Curve curve = new Curve(kind, recording);
    if (kind.hum() > 0) {
      Residue residue = Residue.of(recording.readings(), 1);
      // The level and its drift would leak into every frequency.
      double[] times = recording.times();
      double slow =
          Math.max(4 / kind.hum(), 32 * (times[times.length - 1] - times[0]) / times.length);
      Spline spline =
          new Spline(
              times, times[times.length - 1] - times[0] > slow ? slow : Double.POSITIVE_INFINITY);
      residue.transfer(
          spline.smooth(residue.weights(), residue.values(), null), new double[times.length]);
      curve.seekHum(residue);
    }
    return curve;
  }

  private static Residue track(Curve hum) {
    double[] readings = hum.levelled().readings();
    return Residue.of(LevelTrack.of(readings, LevelTrack.noise(readings)), 1);
  }
}
