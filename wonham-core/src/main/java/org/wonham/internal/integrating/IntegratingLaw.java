package org.wonham.internal.integrating;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Gaps;
import org.wonham.internal.matrixstep.Bridge;
import org.wonham.internal.matrixstep.HeldRows;
import org.wonham.internal.matrixstep.SpanMatrices;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.internal.simulation.Instrument;
import org.wonham.sensor.Reads;

/** An integrating sensor bound to a chain: what its methods have in common. */
public abstract class IntegratingLaw implements SensorLaw {
  final Reads reads;
  public final double[] mean;
  public final double[] sigma;

  /** The noise level over time, which if present replaces {@link #sigma}. */
  public final @Nullable SigmaCurve curve;

  final int states;
  final double leastSigma;
  private final Chain chain;

  private final @Nullable DoubleUnaryOperator sigmaOfTime;

  IntegratingLaw(StateParameters parameters) {
    chain = parameters.chain();
    reads = parameters.sensor().reads().orElseThrow();
    mean = parameters.byState(0);
    sigma = parameters.byState(1);
    leastSigma = Arrays.stream(sigma).min().orElseThrow();
    sigmaOfTime = parameters.sensor().sigmaOfTime().orElse(null);
    curve = sigmaOfTime == null ? null : new SigmaCurve(sigmaOfTime);
    states = chain.states();
  }

  abstract Bridge newBridge();

  @Override
  public final Chain chain() {
    return chain;
  }

  @Override
  public final boolean coversFirstInterval() {
    return reads != Reads.CUMULATIVE;
  }

  @Override
  public final boolean takesNoise() {
    return true;
  }

  @Override
  public final @Nullable Gaps newGaps() {
    return reads == Reads.CUMULATIVE ? new HeldRows(this, newBridge()) : null;
  }

  @Override
  public final Instrument newInstrument(RandomGenerator random) {
    return new IntegratingInstrument(this, random);
  }

  @Override
  public final Forecaster newForecaster() {
    return new IntegratingForecaster(this, sigmaOfTime);
  }

  @Override
  public final double[] amplitudes(Recording recording, int column) {
    Objects.checkIndex(column, 1);
    return IntegratingForecaster.averages(recording, reads);
  }

  @Override
  public final double[] expectedReading(
      Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
    if (reads != Reads.CUMULATIVE) {
      double[] start = SpanMatrices.of(chain).advance(held, 0, Math.max(0, ahead - interval));
      double increment = SpanMatrices.integral(chain, start, mean, interval);
      return new double[] {reads == Reads.AVERAGE ? increment / interval : increment};
    }
    if (Double.isNaN(cursor.lastReading)) {
      throw new IllegalArgumentException(
          "every cumulative reading is missing, so nothing fixes the level to forecast from");
    }
    return new double[] {
      cursor.lastReading + SpanMatrices.integral(chain, held, mean, cursor.sinceLastReading + ahead)
    };
  }
}
