package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;

/** Weighs a vector by the rows that one of {@link BothEnds} meets, and keeps their evidence. */
final class End {
  /** A product of evidence is taken into the logarithm once it is below this. */
  private static final double LEAST_PRODUCT = 1e-200;

  private final PointwiseSensor law;
  private final Recording recording;
  private final int n;
  private final Block block;
  private final double[] peaks = new double[WAYS];

  /** The likelihoods of {@code WAYS} rows, row after row, and the first of those rows. */
  private final double[] byRow;

  private int first = -1;

  private double logs;
  private double product = 1;

  End(PointwiseSensor sensor, Recording recording) {
    law = sensor.workspace();
    this.recording = recording;
    n = law.chain().states();
    block = new Block(WAYS, law.width());
    block.count = WAYS;
    byRow = new double[n * WAYS];
  }

  /** Returns the logarithm of all that has been taken out. */
  double logEvidence() {
    return logs + Elementary.log(product);
  }

  /** Multiplies by a row's likelihoods and normalises; false if it is invalid or out of range. */
  boolean weigh(int row, double[] in, double[] out) {
    int place = row % WAYS;
    if (row - place != first && !load(row - place, true)) {
      return false;
    }
    return multiply(place, in, out) || (load(first, false) && multiply(place, in, out));
  }

  /** Finds likelihoods over the sensor's ceiling, or each row's peak; false for an invalid row. */
  private boolean load(int from, boolean mayUseCeiling) {
    first = from;
    Arrays.fill(block.readings, Double.NaN);
    recording.copyReadings(from, Math.min(WAYS, recording.rows() - from), block.readings);
    try {
      law.logDensities(block, byRow, n, 1);
    } catch (InvalidReadingException outOfOrder) {
      return false;
    }
    Kernels kernels = Kernels.get();
    // A missing reading has log densities of 0, whatever the ceiling.
    double ceiling = Math.max(0, law.logCeiling());
    if (mayUseCeiling && Double.isFinite(ceiling)) {
      Arrays.fill(peaks, ceiling);
      kernels.exp(byRow, 0, -ceiling, byRow, 0, byRow.length);
      return true;
    }
    for (int row = 0; row < WAYS; row++) {
      peaks[row] = Math.max(kernels.max(byRow, row * n, n), -Double.MAX_VALUE);
      kernels.exp(byRow, row * n, -peaks[row], byRow, row * n, n);
    }
    return true;
  }

  private boolean multiply(int place, double[] in, double[] out) {
    Kernels kernels = Kernels.get();
    kernels.multiply(in, 0, byRow, place * n, out, 0, n);
    double evidence = kernels.sum(out, 0, n);
    if (!(evidence >= Trellis.LEAST_EVIDENCE)) {
      return false;
    }
    kernels.scale(out, 0, 1 / evidence, n);
    logs += peaks[place];
    product *= evidence;
    if (product < LEAST_PRODUCT) {
      logs = logEvidence();
      product = 1;
    }
    return true;
  }
}
