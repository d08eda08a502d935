package org.wonham.internal.integrating;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.integrating.density.AccuracyException;
import org.wonham.internal.integrating.occupation.OccupationProduct;
import org.wonham.internal.integrating.table.ExactKernel;
import org.wonham.internal.integrating.table.KernelReader;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.matrixstep.RowMatrix;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.IdentityTransition;
import org.wonham.internal.transition.Transition;

/**
 * The exact step for many states, where a row's whole matrix is dear and is made only when it is
 * asked for. A chain too large for the recursion's table has no matrix, but an {@link
 * OccupationProduct}. Those rows are taken in logarithms, as their far states have no probability.
 */
final class ExactStep implements Step {
  /** From this row on, the inversion's table for an interval that repeats is worth its set-up. */
  private static final int LATE_ROWS = 1 << 14;

  private final ExactLaw law;
  private final int n;
  private final Spans spans;
  private final TableChoice choice;
  private final Dynamics moves;
  private final @Nullable OccupationProduct product;
  private final double[] logs;
  private final double[] entries;
  private final Transition dense;
  private final Transition still;
  private @Nullable KernelReader reader;
  private Block block = new Block(0, 0);
  private boolean laidOut;

  /** The row whose matrix and scale are at hand. */
  private int current = -1;

  private Transition matrix;
  private double logScale;

  ExactStep(ExactLaw law, int capacity, @Nullable OccupationProduct product) {
    this.law = law;
    this.product = product;
    n = law.states;
    spans = new Spans(law, capacity, false);
    choice = new TableChoice(capacity);
    moves = law.newDynamics();
    logs = new double[n <= ExactLaw.MOST_INVERTED ? n * n : 0];
    entries = new double[logs.length];
    dense = new RowMatrix(n, logs, entries);
    still = new IdentityTransition(n);
    matrix = still;
  }

  @Override
  public void load(Block next) {
    block = next;
    laidOut = false;
    current = -1;
  }

  private Block rows() {
    if (!laidOut) {
      spans.layOut(block);
      if (n <= ExactLaw.MOST_INVERTED) {
        ExactKernel kernel = law.kernel(spans.rows.hasNoise());
        choice.make(kernel, block, spans.rows);
        reader = reader != null && reader.kernel == kernel ? reader : new KernelReader(kernel);
      }
      laidOut = true;
    }
    return spans.rows;
  }

  /** Returns the reader of a row's matrix, or null if the row is a product or has no reading. */
  private @Nullable KernelReader readerOf(int row) {
    Block rows = rows();
    boolean tabulated = choice.own[row] && rows.firstRow + row >= LATE_ROWS && !rows.hasNoise();
    boolean isProduct = product != null && !tabulated && product.serves(rows.intervals[row]);
    return isProduct || Double.isNaN(rows.readings[row]) ? null : reader;
  }

  @Override
  public int forward(int from, Trellis trellis) {
    for (int row = from; row < block.count; row++) {
      try {
        if (!predict(row, trellis) || !trellis.normalise(row)) {
          return row;
        }
      } catch (AccuracyException refusal) {
        throw refusal.at(block.firstRow + row);
      }
    }
    return block.count;
  }

  private boolean predict(int row, Trellis trellis) {
    KernelReader kernel = readerOf(row);
    Block rows = spans.rows;
    int at = row * n;
    double scale =
        kernel == null
            ? Double.NaN
            : kernel.predict(
                rows.intervals[row],
                spans.noise(row),
                choice.own[row],
                rows.readings[row],
                spans.ofIncrements,
                trellis.beliefs,
                at,
                trellis.predictions);
    if (Double.isNaN(scale)) {
      if (matrix(row) == product) {
        return false;
      }
      matrix.forward(trellis.beliefs, at, trellis.predictions, at);
      scale = logScale;
    }
    trellis.logScales[row] = scale;
    return true;
  }

  @Override
  public Transition matrix(int row) {
    if (row != current) {
      current = -1;
      try {
        open(readerOf(row), row);
      } catch (AccuracyException refusal) {
        throw refusal.at(block.firstRow + row);
      }
      current = row;
    }
    return matrix;
  }

  private void open(@Nullable KernelReader kernel, int row) {
    double span = spans.rows.intervals[row];
    double reading = spans.rows.readings[row];
    if (Double.isNaN(reading)) {
      logScale = 0;
      matrix = span > 0 ? moves.into(spans.rows, row) : still;
    } else if (kernel != null) {
      logScale =
          kernel.logs(
              span, spans.noise(row), choice.own[row], reading, spans.ofIncrements, logs, 0);
      Kernels.get().exp(logs, 0, 0, entries, 0, logs.length);
      matrix = dense;
    } else {
      OccupationProduct summed = Objects.requireNonNull(product);
      logScale =
          summed.open(span, spans.noise(row), spans.average(row))
              - (spans.ofIncrements ? Math.log(span) : 0);
      matrix = summed;
    }
  }

  @Override
  public void logLikelihoods(int row, double[] out) {
    matrix(row);
    Arrays.fill(out, 0, n, logScale);
  }

  @Override
  public List<String> warnings() {
    return product == null || !product.wasSurprised()
        ? List.of()
        : List.of(
            "a row is so unlikely under the model that paths left out before it, of probability under"
                + " 1e-20, may matter, and results near such rows are approximate; check the levels, sigma and rates");
  }
}
