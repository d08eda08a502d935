package org.wonham.internal.integrating;

import org.jspecify.annotations.Nullable;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.integrating.density.AccuracyException;
import org.wonham.internal.integrating.table.KernelReader;
import org.wonham.internal.matrixstep.RowMatrices;
import org.wonham.internal.matrixstep.SpanMatrices;

/** The exact kernel at each row's reading, or the chain's own move where there is no reading. */
final class ExactRows implements RowMatrices {
  private final ExactLaw law;
  private final Spans spans;
  private final TableChoice choice;
  private final SpanMatrices moves;
  private @Nullable KernelReader reader;

  ExactRows(ExactLaw law, int capacity) {
    this.law = law;
    spans = new Spans(law, capacity, false);
    choice = new TableChoice(capacity);
    moves = SpanMatrices.of(law.chain());
  }

  @Override
  public void fill(Block block, double[] logs, double[] scales) {
    spans.layOut(block);

    Block rows = spans.rows;
    if (reader == null || reader.kernel.noiseVaries != rows.hasNoise()) {
      reader = new KernelReader(law.kernel(rows.hasNoise()));
    }
    KernelReader kernel = reader;
    choice.make(kernel.kernel, block, rows);
    int size = law.states * law.states;
    for (int r = 0; r < rows.count; r++) {
      double reading = rows.readings[r];
      if (Double.isNaN(reading)) {
        System.arraycopy(moves.over(rows.intervals[r]).logs(), 0, logs, r * size, size);
        scales[r] = 0;
        continue;
      }

      try {
        scales[r] =
            kernel.logs(
                rows.intervals[r],
                spans.noise(r),
                choice.own[r],
                reading,
                spans.ofIncrements,
                logs,
                r * size);
      } catch (AccuracyException refusal) {
        throw refusal.at(rows.firstRow + r);
      }
    }
  }
}
