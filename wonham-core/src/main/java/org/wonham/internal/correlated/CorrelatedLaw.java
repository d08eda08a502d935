package org.wonham.internal.correlated;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Gaps;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.matrixstep.ChainBridge;
import org.wonham.internal.matrixstep.HeldRows;
import org.wonham.internal.matrixstep.MatrixStep;
import org.wonham.internal.matrixstep.SpanMatrices;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.internal.simulation.Instrument;

/**
 * A reading is mean + sd · e, where e has unit variance and is AR(1): after a gap of g rows, e is
 * normal about r · (the last e) with variance 1 − r², where r = correlation^g. All three parameters
 * are those of the row's own state.
 */
public final class CorrelatedLaw implements SensorLaw, StepGradient.Source {
  private static final int MOST_STATES = 4096;

  final double[] mean;
  final double[] sd;
  final double[] correlation;

  private final Chain chain;
  private final int n;

  public CorrelatedLaw(StateParameters parameters) {
    chain = parameters.chain();
    mean = parameters.byState(0);
    sd = parameters.byState(1);
    correlation = parameters.byState(2);
    n = chain.states();
    String alternative = "leave out sensor.correlation";
    if (n > MOST_STATES) {
      throw new InvalidModelException(
          "correlated noise needs a dense matrix for each row, and takes at most "
              + MOST_STATES
              + " states; "
              + alternative);
    }
    SizeLimits.requireHeap(24.0 * Block.capacityFor(n) * n * n, "correlated noise", n, alternative);
  }

  @Override
  public Chain chain() {
    return chain;
  }

  @Override
  public Step newStep(int capacity) {
    return new MatrixStep(n, capacity, new CorrelatedRows(this, SpanMatrices.of(chain)));
  }

  @Override
  public Step newPathStep(int capacity) {
    if (chain.isContinuous()) {
      return newStep(capacity);
    }
    double[] step = SpanMatrices.flat(chain.transitionsOver(1));
    SpanMatrices best = new SpanMatrices(n, rows -> bestWays(step, Math.round(rows)));
    return new MatrixStep(n, capacity, new CorrelatedRows(this, best));
  }

  /** Returns the chance of the likeliest way between each pair of states, in so many steps. */
  private double[] bestWays(double[] step, long steps) {
    if (steps <= 1) {
      return steps == 1 ? step : SpanMatrices.flat(chain.transitionsOver(0));
    }
    double[] half = bestWays(step, steps / 2);
    double[] ways = bestProduct(half, half);
    return steps % 2 == 1 ? bestProduct(ways, step) : ways;
  }

  private double[] bestProduct(double[] a, double[] b) {
    double[] product = new double[n * n];
    for (int e = 0; e < n * n; e++) {
      for (int k = 0; k < n; k++) {
        product[e] = Math.max(product[e], a[e / n * n + k] * b[k * n + e % n]);
      }
    }
    // A long gap would underflow, and a common factor leaves the best path as it is.
    double top = Arrays.stream(product).max().orElseThrow();
    if (top < 1e-50) {
      Arrays.setAll(product, e -> product[e] / top);
    }
    return product;
  }

  @Override
  public Gaps newGaps() {
    return new HeldRows(this, new ChainBridge(chain));
  }

  @Override
  public StepGradient newGradient() {
    return new CorrelatedGradient(this);
  }

  @Override
  public Forecaster newForecaster() {
    return new CorrelatedForecaster(this);
  }

  /** The standardised noise starts from its stationary law. */
  @Override
  public Instrument newInstrument(RandomGenerator random) {
    var normal = ZigguratSampler.NormalizedGaussian.of(random::nextLong);
    double[] noise = {normal.sample()};
    return (walker, time, interval, out, at) -> {
      walker.advance(interval);
      int state = walker.state();
      double r = correlation[state];
      noise[0] = r * noise[0] + Math.sqrt((1 - r) * (1 + r)) * normal.sample();
      out[at] = mean[state] + sd[state] * noise[0];
    };
  }

  @Override
  public double[] expectedReading(
      Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
    double expected = 0;
    for (int j = 0; j < n; j++) {
      expected += belief[j] * mean[j];
    }
    if (!Double.isNaN(cursor.lastReading)) {
      double[] noise = new double[n];
      Arrays.setAll(noise, i -> held[i] * (cursor.lastReading - mean[i]) / sd[i]);
      double[] moved = SpanMatrices.of(chain).advance(noise, 0, cursor.sinceLastReading + ahead);
      double rows = (double) cursor.rowsSinceLastReading + Math.rint(ahead / interval);
      for (int j = 0; j < n; j++) {
        expected += moved[j] * sd[j] * Math.pow(correlation[j], rows);
      }
    }
    return new double[] {expected};
  }
}
