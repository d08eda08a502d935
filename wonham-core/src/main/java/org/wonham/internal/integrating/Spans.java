package org.wonham.internal.integrating;

import org.wonham.InvalidReadingException;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.engine.step.Block;
import org.wonham.sensor.Reads;

/**
 * Restates a block as what each row's reading covers. In the result a row has:
 *
 * <ul>
 *   <li>the span over which the chain moves, which is zero for a held row;
 *   <li>the increment or average over that span, or NaN if the row measures none;
 *   <li>a noise level, if the block or the sensor has one that varies.
 * </ul>
 */
final class Spans {

  final Block rows;

  /** Whether the readings are increments, and not averages. */
  final boolean ofIncrements;

  private final IntegratingLaw law;
  private final boolean sigmaAtStart;

  /**
   * @param sigmaAtStart whether a noise curve is read at a span's start, and not integrated over it
   */
  Spans(IntegratingLaw law, int capacity, boolean sigmaAtStart) {
    this.law = law;
    this.sigmaAtStart = sigmaAtStart;
    rows = new Block(capacity, 1);
    ofIncrements = law.reads != Reads.AVERAGE;
  }

  void layOut(Block block) {
    int count = block.count;
    rows.count = count;
    rows.firstRow = block.firstRow;
    rows.prepare(Design.NONE, block.hasNoise() || law.curve != null);
    if (law.reads == Reads.CUMULATIVE) {
      difference(block);
    } else {
      System.arraycopy(block.intervals, 0, rows.intervals, 0, count);
      System.arraycopy(block.readings, 0, rows.readings, 0, count);
    }
    for (int r = 0; r < count; r++) {
      if (rows.intervals[r] == 0 && !Double.isNaN(rows.readings[r])) {
        throw new InvalidReadingException(
            block.firstRow + r,
            "the reading covers a zero-length interval, over which an integrating sensor measures"
                + " nothing; remove the repeated time, or give the times with more digits");
      }
    }
    if (block.hasNoise()) {
      poolNoise(block);
    } else if (law.curve != null) {
      readCurve(block, law.curve);
    }
  }

  /** Returns a row's own noise level, or else the sensor's least. */
  double noise(int row) {
    return rows.hasNoise() ? rows.noise(row) : law.leastSigma;
  }

  /** Returns a row's reading as an average. */
  double average(int row) {
    return ofIncrements ? rows.readings[row] / rows.intervals[row] : rows.readings[row];
  }

  private void difference(Block block) {
    double last = block.lastReading;
    double since = block.sinceLastReading;
    for (int r = 0; r < block.count; r++) {
      double reading = block.readings[r];
      since += block.intervals[r];
      // Until a reading fixes Z, there is nothing to hold the belief for.
      rows.intervals[r] =
          Double.isNaN(last) ? block.intervals[r] : Double.isNaN(reading) ? 0 : since;
      rows.readings[r] = reading - last;
      if (!Double.isNaN(reading)) {
        last = reading;
        since = 0;
      }
    }
  }

  private void poolNoise(Block block) {
    double variance = block.varianceSinceLastReading;
    for (int r = 0; r < block.count; r++) {
      variance += block.noise(r) * block.noise(r) * block.intervals[r];
      boolean spansGap = rows.intervals[r] > block.intervals[r];
      rows.noise()[r] = spansGap ? Math.sqrt(variance / rows.intervals[r]) : block.noise(r);
      variance = Double.isNaN(block.readings[r]) ? variance : 0;
    }
  }

  private void readCurve(Block block, SigmaCurve curve) {
    for (int r = 0; r < block.count; r++) {
      if (!Double.isNaN(rows.readings[r])) {
        double start = block.times[r] - rows.intervals[r];
        long row = block.firstRow + r;
        rows.noise()[r] =
            sigmaAtStart ? curve.at(start, row) : curve.over(start, block.times[r], row);
      }
    }
  }
}
