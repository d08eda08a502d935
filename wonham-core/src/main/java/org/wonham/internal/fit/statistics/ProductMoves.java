package org.wonham.internal.fit.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.internal.fit.parameters.Layout;

/**
 * Shares a row of independent chains out among them, without forming the joint matrix. A chain's W
 * pairs the belief, moved on by the chains before it, with the ratios, moved back by those after.
 */
final class ProductMoves implements Moves {
  private final Layout layout;
  private final List<Moves.OfOneChain> moves = new ArrayList<>();
  private final double[][][] transitions;
  private final double[][] movedOn;
  private double[] movedBack;
  private double[] spare;
  private double current = Double.NaN;

  ProductMoves(Layout layout) {
    this.layout = layout;
    int count = layout.factors.size();
    for (int f = 0; f < count; f++) {
      moves.add(Moves.of(layout, f));
    }
    transitions = new double[count][][];
    movedOn = new double[count][layout.states];
    movedBack = new double[layout.states];
    spare = new double[layout.states];
  }

  @Override
  public void add(
      double key, double interval, double[] before, int beforeAt, double[] after, int afterAt) {
    if (key != current) {
      Arrays.setAll(transitions, f -> layout.factors.get(f).transitionsOver(interval));
      current = key;
    }
    System.arraycopy(before, beforeAt, movedOn[0], 0, layout.states);
    for (int f = 1; f < transitions.length; f++) {
      apply(f - 1, true, movedOn[f - 1], movedOn[f]);
    }
    System.arraycopy(after, afterAt, movedBack, 0, layout.states);
    for (int f = transitions.length - 1; f >= 0; f--) {
      moves.get(f).addPairs(key, interval, contract(f));
      if (f > 0) {
        apply(f, false, movedBack, spare);
        double[] swap = movedBack;
        movedBack = spare;
        spare = swap;
      }
    }
  }

  private void apply(int factor, boolean forward, double[] in, double[] out) {
    double[][] matrix = transitions[factor];
    int stride = layout.stride(factor);
    Arrays.fill(out, 0);
    for (int base = 0; base < in.length; base += matrix.length * stride) {
      for (int i = 0; i < matrix.length; i++) {
        for (int j = 0; j < matrix.length; j++) {
          double entry = forward ? matrix[i][j] : matrix[j][i];
          for (int s = 0; s < stride; s++) {
            out[base + j * stride + s] += entry * in[base + i * stride + s];
          }
        }
      }
    }
  }

  private double[] contract(int factor) {
    int size = transitions[factor].length;
    int stride = layout.stride(factor);
    double[] before = movedOn[factor];
    double[] pairs = new double[size * size];
    for (int base = 0; base < before.length; base += size * stride) {
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          double sum = 0;
          for (int s = 0; s < stride; s++) {
            sum += before[base + i * stride + s] * movedBack[base + j * stride + s];
          }
          pairs[i * size + j] += sum;
        }
      }
    }
    return pairs;
  }

  @Override
  public void finish(Totals totals) {
    moves.forEach(factor -> factor.finish(totals));
  }
}
