package org.wonham.internal.integrating;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.integrating.occupation.OccupationGradient;
import org.wonham.internal.integrating.occupation.OccupationProduct;
import org.wonham.internal.integrating.table.KernelGradient;
import org.wonham.internal.matrixstep.Derivatives;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.matrixstep.TransitionGradient;

/** The gradient of the exact integrating likelihood. */
final class ExactGradient extends StepGradient {
  private final ExactLaw law;
  private final TransitionGradient moves;

  /** For rows with the sensor's own sigma, and for rows that bring theirs. */
  private final @Nullable KernelGradient[] kernels = new KernelGradient[2];

  private final @Nullable OccupationGradient[] products = new OccupationGradient[2];

  private Spans spans;
  private TableChoice choice;

  ExactGradient(ExactLaw law) {
    super(law.states);
    this.law = law;
    moves = new TransitionGradient(law.chain());
    spans = new Spans(law, 0, false);
    choice = new TableChoice(0);
  }

  @Override
  protected void open(Block block) {
    if (spans.rows.intervals.length < block.count) {
      spans = new Spans(law, block.intervals.length, false);
      choice = new TableChoice(block.intervals.length);
    }
    spans.layOut(block);
    if (law.states <= ExactLaw.MOST_INVERTED) {
      choice.make(law.kernel(spans.rows.hasNoise()), block, spans.rows);
    }
  }

  @Override
  protected void add(Block block, int row, Step step, Trellis trellis, double[] ratios) {
    if (trellis.extended[row] && step.matrix(row) instanceof OccupationProduct product) {
      int which = spans.rows.hasNoise() ? 1 : 0;
      OccupationGradient gradient = products[which];
      products[which] =
          gradient = gradient == null ? new OccupationGradient(product.chain) : gradient;
      int at = row * law.states;
      product.differentiate(
          Arrays.copyOfRange(trellis.logBeliefs, at, at + law.states),
          Arrays.copyOfRange(ratios, at, at + law.states),
          gradient);
    } else if (trellis.extended[row] || !addScaled(row, trellis.beliefs, ratios)) {
      super.add(block, row, step, trellis, ratios);
    }
  }

  private boolean addScaled(int row, double[] beliefs, double[] ratios) {
    return !choice.own[row]
        && !Double.isNaN(spans.rows.readings[row])
        && kernel()
            .add(
                spans.rows.intervals[row],
                spans.noise(row),
                false,
                spans.average(row),
                beliefs,
                ratios,
                row * law.states);
  }

  @Override
  protected void add(Block block, int row, double[] pairs) {
    double span = spans.rows.intervals[row];
    if (!Double.isNaN(spans.rows.readings[row])) {
      kernel().add(span, spans.noise(row), choice.own[row], spans.average(row), pairs);
    } else if (span > 0) {
      moves.add(span, pairs);
    }
  }

  private KernelGradient kernel() {
    int which = spans.rows.hasNoise() ? 1 : 0;
    KernelGradient gradient = kernels[which];
    if (gradient == null) {
      gradient = new KernelGradient(law.kernel(spans.rows.hasNoise()));
      kernels[which] = gradient;
    }
    return gradient;
  }

  @Override
  public Derivatives finish() {
    double[] byRates = moves.finish();
    double[] byMeans = new double[law.states];
    double[] bySigmas = new double[law.states];
    for (KernelGradient gradient : kernels) {
      if (gradient != null) {
        gradient.finish();
        Arrays.setAll(byRates, e -> byRates[e] + gradient.byRates[e]);
        Arrays.setAll(byMeans, i -> byMeans[i] + gradient.byMeans[i]);
        if (!gradient.kernel.noiseVaries) {
          System.arraycopy(gradient.bySigmas, 0, bySigmas, 0, law.states);
        }
      }
    }
    for (int which = 0; which < products.length; which++) {
      OccupationGradient gradient = products[which];
      if (gradient != null) {
        gradient.addTo(byRates, byMeans, which == 0 ? bySigmas : new double[law.states]);
      }
    }
    return new Derivatives(byRates, new double[][] {byMeans, bySigmas}, initial);
  }

  @Override
  public double[] information(int state, double rows, double time) {
    return new double[] {time / (law.sigma[state] * law.sigma[state]), 2 * rows};
  }
}
