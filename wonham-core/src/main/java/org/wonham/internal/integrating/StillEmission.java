package org.wonham.internal.integrating;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Emission;
import org.wonham.internal.kernel.Elementary;
import org.wonham.sensor.Reads;

/** The density of a reading if the state held still over its span, for rows from {@link Spans}. */
final class StillEmission implements Emission {

  private final IntegratingLaw law;
  private final double[] logSigma;

  StillEmission(IntegratingLaw law) {
    this.law = law;
    logSigma = Arrays.stream(law.sigma).map(Math::log).toArray();
  }

  @Override
  public void logDensities(Block rows, double[] out) {
    for (int from = 0, to = 1; from < rows.count; from = to++) {
      while (to < rows.count
          && rows.intervals[to] == rows.intervals[from]
          && (!rows.hasNoise() || rows.noise(to) == rows.noise(from))) {
        to++;
      }
      fill(rows, from, to, out);
    }
  }

  /** Takes a run of rows with one span and one noise level. */
  private void fill(Block rows, int from, int to, double[] out) {
    int n = law.states;
    double span = rows.intervals[from];
    double length = law.reads == Reads.AVERAGE ? 1 : span;
    double unit = (rows.hasNoise() ? rows.noise(from) : 1) * length / Math.sqrt(span);
    double logUnit = Math.log(unit) + Elementary.LOG_ROOT_TWO_PI;
    for (int i = 0; i < n; i++) {
      double centre = law.mean[i] * length;
      double inverseWidth = Math.sqrt(0.5) / (rows.hasNoise() ? unit : unit * law.sigma[i]);
      double peak = -logUnit - (rows.hasNoise() ? 0 : logSigma[i]);
      for (int r = from; r < to; r++) {
        double z = (rows.readings[r] - centre) * inverseWidth;
        out[r * n + i] = Double.isNaN(z) ? 0 : peak - z * z;
      }
    }
  }
}
