package org.wonham.internal.photon;

import java.util.Locale;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.matrixstep.MatrixStep;
import org.wonham.internal.matrixstep.RowMatrices;
import org.wonham.internal.matrixstep.SpanMatrices;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.sensor.ReadingChecks;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Family;

/** Events that come at a rate set by the state, bound to a chain: what their sensors share. */
abstract class PhotonLaw implements SensorLaw, StepGradient.Source {
  /** A row's relative error is about 1e-16 for each jump that the fastest state would make. */
  private static final double MOST_JUMPS = 1e10;

  /** The exponents of wide numbers must stay whole. */
  private static final double MOST_EVENTS = 1e15;

  final int states;
  final double[] rates;
  final double[][] generator;
  final Family family;
  private final Chain chain;
  private final ReadingChecks checks;
  private final double longest;

  PhotonLaw(StateParameters parameters, int mostStates) {
    chain = parameters.chain();
    states = chain.states();
    family = parameters.sensor().family();
    if (!chain.isContinuous()) {
      throw new InvalidModelException(
          ("the " + family + " sensor follows the state between rows, so the chain must be in")
              + " continuous time; give rates in place of transitions");
    }
    if (states > mostStates) {
      throw new InvalidModelException(
          ("the " + family + " sensor takes at most " + mostStates + " states, and the chain has ")
              + (states + "; use a sensor that reads the state at an instant"));
    }
    rates = parameters.byState(0);
    generator = SpanMatrices.generator(chain);
    checks = new ReadingChecks(parameters.sensor());
    double span = Double.MAX_VALUE;
    for (int i = 0; i < states; i++) {
      if (rates[i] - generator[i][i] > 1e300) {
        throw new InvalidModelException("sensor.rate: a rate is over 1e300; use a shorter unit");
      }
      span = Math.min(span, MOST_EVENTS / Math.abs(rates[i]));
      span = Math.min(span, MOST_JUMPS / Math.abs(generator[i][i]));
    }
    longest = span;
  }

  /** Returns a workspace that writes the logarithms of rows' matrices, before any scale. */
  abstract RowMatrices newRows();

  @Override
  public final Chain chain() {
    return chain;
  }

  @Override
  public final Step newStep(int capacity) {
    RowMatrices rows = newRows();
    int size = states * states;
    return new MatrixStep(
        states,
        capacity,
        (block, logs, scales) -> {
          check(block);
          rows.fill(block, logs, scales);
          for (int r = 0; r < block.count; r++) {
            scales[r] = takeOutGreatest(logs, r * size, size);
          }
        });
  }

  private static double takeOutGreatest(double[] logs, int at, int size) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (int e = at; e < at + size; e++) {
      greatest = logs[e] > greatest ? logs[e] : greatest;
    }
    double scale = greatest == Double.NEGATIVE_INFINITY ? 0 : greatest;
    for (int e = at; e < at + size; e++) {
      logs[e] -= scale;
    }
    return scale;
  }

  private void check(Block block) {
    var unused = checks.check(block);
    for (int r = 0; r < block.count; r++) {
      if (block.intervals[r] > longest) {
        throw new InvalidReadingException(
            block.firstRow + r,
            String.format(
                Locale.ROOT,
                "the time since the row before, %.3g, holds over %.0e jumps or %.0e events at the"
                    + " model's rates; check the unit of time, or split the sequence there",
                block.intervals[r],
                MOST_JUMPS,
                MOST_EVENTS));
      }
    }
  }
}
