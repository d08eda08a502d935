package org.wonham.internal.baseline;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.wonham.Baseline;
import org.wonham.Recording;
import org.wonham.internal.kernel.Vectors;

/** Estimates a recording's baseline under a given model, by EM from the best of a few starts. */
final class BaselineFit {
  private static final int MOST_STEPS = 60;
  private static final int MOST_COSTLY_STEPS = 8;
  private static final double TOLERANCE = 1e-3;
  private static final double COSTLY_TOLERANCE = 0.2;

  /** On so many rows, a gain of 1 is shared by too many knots to move any of them. */
  private static final double SLIGHT_ROWS = 500_000;

  /** The commonest level of a recording is tried as each of so many of the model's. */
  private static final int MOST_LEVELS = 64;

  private BaselineFit() {}

  static Curve of(Baseline kind, NoisyLevels levels, Recording recording) {
    NoisyLevels plain = levels.plain(recording);
    Curve curve = RoughBaseline.humOf(kind, recording);
    if (kind.spacing() > 0) {
      List<Curve> starts =
          List.of(RoughBaseline.alongLevel(curve, false), RoughBaseline.alongMean(curve, false));
      double best = height(curve, plain);
      for (Curve start : starts) {
        align(start, plain, start.equals(starts.get(1)));
        double height = height(start, plain);
        curve = height > best ? start : curve;
        best = Math.max(best, height);
      }
    }
    climb(curve, plain, false);
    if (levels.isCostly()) {
      climb(curve, levels, false);
    }
    return curve;
  }

  /** Takes a step, and returns the log-likelihood. */
  private static double height(Curve curve, NoisyLevels plain) {
    curve.improveDrift(plain.residue(curve.levelled(), new double[0][]), false);
    return plain.model.logLikelihood(curve.levelled());
  }

  /**
   * Lowers a curve that runs along the signal's mean or one of its levels, by the likeliest such.
   */
  private static void align(Curve curve, NoisyLevels plain, boolean alongMean) {
    Recording rows = curve.levelled();
    double[] readings = rows.readings();
    double[] raised = new double[readings.length];
    DoubleStream offsets = Arrays.stream(plain.means).distinct().limit(MOST_LEVELS);
    if (alongMean) {
      double[] shares =
          plain.model.chain().isIrreducible()
              ? plain.model.chain().stationary()
              : plain.model.chain().initial();
      offsets =
          DoubleStream.concat(
              offsets, DoubleStream.of(Vectors.dot(shares, 0, plain.means, 0, shares.length)));
    }
    double best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (double offset : offsets.toArray()) {
      for (int row = 0; row < raised.length; row++) {
        raised[row] = readings[row] + offset;
      }
      double height = plain.model.logLikelihood(rows.withReadings(raised));
      best = height > most ? offset : best;
      most = Math.max(most, height);
    }
    curve.raise(-best);
  }

  /** Returns a gain too small to matter on a long recording; on a short one it is about 0. */
  static double slight(long rows) {
    return Math.min(rows / SLIGHT_ROWS, 2) * rows / SLIGHT_ROWS;
  }

  static void climb(Curve curve, NoisyLevels levels, boolean centred) {
    double gain = Double.POSITIVE_INFINITY;
    boolean costly = levels.isCostly();
    double enough = Math.max(costly ? COSTLY_TOLERANCE : TOLERANCE, slight(curve.recording.rows()));
    for (int step = 0; step < (costly ? MOST_COSTLY_STEPS : MOST_STEPS) && gain > enough; step++) {
      Residue residue = levels.residue(curve.levelled(), new double[0][]);
      gain = curve.improveDrift(residue, centred);
      if (step == 1 && !costly) {
        curve.seekHum(residue);
      }
      gain += step == 0 && !costly ? Double.POSITIVE_INFINITY : curve.improveHum(residue);
    }
  }
}
