package org.wonham.internal.integrating;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import org.wonham.InvalidReadingException;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.DiagonalStep;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.matrixstep.SpanMatrices;
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Semigroup;
import org.wonham.internal.transition.Transition;
import org.wonham.sensor.Method;

/** Halder and Georgiou's recursion: a resolvent or Euler prior, then a diagonal of likelihoods. */
final class ProximalStep implements Step {
  /** A step at the limit may pass it by the rounding of its time stamps. */
  private static final double SLACK = 1 + 1e-9;

  private final ApproximateLaw law;
  private final Spans spans;
  private final Step diagonal;
  private Block block = new Block(0, 0);
  private boolean laidOut;
  private double longestStep;

  ProximalStep(ApproximateLaw law, int capacity) {
    this.law = law;
    spans = new Spans(law, capacity, true);
    diagonal = new DiagonalStep(law.states, capacity, new Priors(law), new StillEmission(law));
  }

  @Override
  public void load(Block next) {
    block = next;
    laidOut = false;
  }

  private Step loaded() {
    if (!laidOut) {
      spans.layOut(block);
      for (int r = 0; r < block.count; r++) {
        if (spans.rows.intervals[r] > longestStep) {
          longestStep = checked(spans.rows.intervals[r], block.firstRow + r);
        }
      }
      diagonal.load(spans.rows);
      laidOut = true;
    }
    return diagonal;
  }

  private double checked(double step, long row) {
    if (law.method == Method.PROXIMAL_EXPLICIT && step * law.fastestExit > SLACK) {
      throw new InvalidReadingException(
          row,
          "a step of "
              + digits(step)
              + " is too long for proximal-explicit, whose probabilities would turn negative; the"
              + " longest safe step is "
              + digits(1 / law.fastestExit)
              + ", and the exact and proximal methods have no such limit");
    }
    return step;
  }

  /** Rounds down, so that the step named as safe is. */
  private static String digits(double step) {
    BigDecimal rounded =
        BigDecimal.valueOf(step * SLACK).round(new MathContext(6, RoundingMode.DOWN));
    return rounded.stripTrailingZeros().toPlainString();
  }

  @Override
  public int forward(int from, Trellis trellis) {
    return loaded().forward(from, trellis);
  }

  @Override
  public Transition matrix(int row) {
    return loaded().matrix(row);
  }

  @Override
  public void logLikelihoods(int row, double[] out) {
    loaded().logLikelihoods(row, out);
  }

  @Override
  public List<String> warnings() {
    return law.warningsFor(longestStep);
  }

  /** The prior's matrix for each step length, made once. */
  private static final class Priors implements Semigroup {
    private final ApproximateLaw law;
    private final SpanMatrices matrices;
    private double step = Double.NaN;
    private Transition transition;

    Priors(ApproximateLaw law) {
      this.law = law;
      matrices = new SpanMatrices(law.states, this::matrix);
      transition = new DenseTransition(new DenseMatrices(0, new double[0]));
    }

    private double[] matrix(double length) {
      if (law.method == Method.PROXIMAL) {
        return Resolvent.of(law.generator, length);
      }
      double[] euler = SpanMatrices.flat(law.generator);
      Arrays.setAll(
          euler, e -> Math.max(0, (e % (law.states + 1) == 0 ? 1 : 0) + length * euler[e]));
      return euler;
    }

    @Override
    public Transition over(double interval) {
      if (interval != step) {
        transition = new DenseTransition(matrices.over(interval));
        step = interval;
      }
      return transition;
    }
  }
}
