package org.wonham.internal.fit.starts;

import java.util.Arrays;
import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.Family;
import org.wonham.sensor.Sensor;

/** A start for states that are seen, from the moves between neighbouring rows. */
public final class ObservedStart {
  private ObservedStart() {}

  /**
   * Returns a chain with a state for each symbol. A state that no row follows is absorbing, and
   * every other move is allowed. The initial law is free.
   */
  public static Model of(
      Family family,
      List<String> symbols,
      boolean continuous,
      List<Recording> recordings,
      double interval) {
    int n = symbols.size();
    if (n == 0) {
      throw new IllegalArgumentException(
          "a fit of " + family.title() + " needs their names; give them as the symbols");
    }
    double[][] moves = new double[n][n];
    double[] starts = new double[n];
    Arrays.fill(starts, 0.5);
    for (Recording recording : recordings) {
      int[] states =
          Arrays.stream(recording.readings())
              .filter(y -> y >= 0 && y < n)
              .mapToInt(y -> (int) y)
              .toArray();
      for (int row = 0; row < states.length; row++) {
        (row == 0 ? starts : moves[states[row - 1]])[states[row]]++;
      }
    }
    for (int i = 0; i < n; i++) {
      double[] row = moves[i];
      double total = Vectors.sum(row);
      Arrays.setAll(
          row,
          j -> total == 0 ? 0 : (row[j] + 0.5) / (total + 0.5 * n) / (continuous ? interval : 1));
      row[i] = 0;
      row[i] = (continuous ? 0 : 1) - Vectors.sum(row);
    }
    Chain chain = continuous ? Chain.withRates(moves) : Chain.withTransitions(moves);
    return Model.of(
        chain.withStateNames(symbols).withInitial(Vectors.normalise(starts)),
        Sensor.builder(family).build());
  }
}
