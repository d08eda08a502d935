package org.wonham.internal.correlated;

import org.wonham.internal.engine.step.Block;

/** Walks down a block, and standardises each reading and the one before it in every state. */
final class Innovations {
  /** The standardised noise at the last reading and at this one, by state. */
  final double[] before;

  final double[] now;

  /** By state: r, 1 / (1 − r²), and the logarithm of the density's constant. */
  final double[] carry;

  final double[] precision;
  final double[] logPeak;

  /** The span of the chain's move, which for a reading reaches back over any held rows. */
  double span;

  /** The rows since the last reading, counting this one; 0 if this reading is the first. */
  long gap;

  private final CorrelatedLaw law;
  private double lastReading;
  private long carriedGap = -1;
  private boolean wasHeld;

  Innovations(CorrelatedLaw law) {
    this.law = law;
    int n = law.mean.length;
    before = new double[n];
    now = new double[n];
    carry = new double[n];
    precision = new double[n];
    logPeak = new double[n];
  }

  void open(Block block) {
    lastReading = block.lastReading;
    span = block.sinceLastReading;
    gap = block.rowsSinceLastReading;
    wasHeld = !Double.isNaN(lastReading);
  }

  /** Moves to the next row, and returns whether it is held. */
  boolean next(Block block, int row) {
    double reading = block.readings[row];
    boolean started = !Double.isNaN(lastReading);
    span = (wasHeld ? span : 0) + block.intervals[row];
    gap = started ? (wasHeld ? gap : 0) + 1 : 0;
    wasHeld = started && Double.isNaN(reading);
    if (Double.isNaN(reading)) {
      return wasHeld;
    }
    for (int i = 0; i < now.length; i++) {
      before[i] = started ? (lastReading - law.mean[i]) / law.sd[i] : 0;
      now[i] = (reading - law.mean[i]) / law.sd[i];
    }
    lastReading = reading;
    for (int j = 0; gap != carriedGap && j < now.length; j++) {
      carry[j] = started ? Math.pow(law.correlation[j], (double) gap) : 0;
      precision[j] = 1 / ((1 - carry[j]) * (1 + carry[j]));
      logPeak[j] = 0.5 * Math.log(precision[j] / (2 * Math.PI)) - Math.log(law.sd[j]);
    }
    carriedGap = gap;
    return false;
  }
}
