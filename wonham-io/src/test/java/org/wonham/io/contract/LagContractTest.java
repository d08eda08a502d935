package org.wonham.io.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.Belief;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.FixedLag;

/** Every kind of sensor is smoothed and decoded live, through missing readings. */
class LagContractTest {
  private static final int LAG = 3;

  @ParameterizedTest
  @MethodSource("org.wonham.io.contract.Specimen#all")
  void eachAnswerIsThatOfTheRowsSeen(Specimen specimen) {
    Model model = specimen.model();
    Recording whole = specimen.simulate(24, 5).recording();
    int width = whole.width();
    double[][] readings = new double[whole.rows()][];
    Arrays.setAll(readings, r -> Arrays.copyOfRange(whole.readings(), r * width, (r + 1) * width));
    for (int row : new int[] {3, 9, 10, 11, 12, 13, 15, 23}) {
      Arrays.fill(readings[row], Double.NaN);
    }
    Recording rows = Recording.multivariate(whole.times(), readings);
    List<Belief> laws = new ArrayList<>();
    List<Integer> states = new ArrayList<>();
    BeliefSink sink =
        block -> IntStream.range(0, block.rows()).mapToObj(block::get).forEach(laws::add);
    for (FixedLag live :
        List.of(model.smoother(LAG, sink), model.decoder(LAG, (row, state) -> states.add(state)))) {
      for (int row = 0; row < rows.rows(); row++) {
        live.update(rows.slice(row, row + 1));
      }
      live.finish();
    }
    for (int row = 0; row < rows.rows(); row++) {
      Recording seen = rows.slice(0, Math.min(rows.rows(), row + LAG + 1));
      assertThat(laws.get(row).probabilities())
          .as("row %d", row)
          .containsExactly(model.smooth(seen).get(row).probabilities(), within(1e-9));
      assertThat(states.get(row)).as("row %d", row).isEqualTo(model.decode(seen).state(row));
    }
  }
}
