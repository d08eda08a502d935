package org.wonham;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.chain.Chain;
import org.wonham.inference.Beliefs;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

class BuffersTest {
  private static Model sticky(int states, double stay, double sd) {
    double[][] transitions = new double[states][states];
    for (int k = 0; k < states * states; k++) {
      transitions[k / states][k % states] =
          k % (states + 1) == 0 ? stay : (1 - stay) / (states - 1);
    }
    return Model.of(Chain.withTransitions(transitions), Sensor.gaussian(sd));
  }

  /** One pass, stretches, stretches that never forget their start, and both ends. */
  @ParameterizedTest
  @CsvSource({"2,0.9,0.5,1", "3,0.9,0.02,70001", "2,0.99999,40,50003", "64,0.9,16,3000"})
  void aBufferGetsTheBitsThatBeliefsHave(int states, double stay, double sd, int rows) {
    Model model = sticky(states, stay, sd);
    Recording recording = Simulator.of(model, 1).next(rows + 5).recording().slice(5, rows + 5);
    Beliefs expected = model.smooth(recording);
    DoubleBuffer table = ByteBuffer.allocateDirect(8 * (rows * states + 4)).asDoubleBuffer();
    assertThat(model.smoothInto(recording, table.position(3))).isEqualTo(expected.logLikelihood());
    assertThat(table.remaining()).isEqualTo(1);
    DoubleBuffer copy = DoubleBuffer.allocate(table.capacity());
    expected.copyTo(copy.position(3));
    assertThat(table.rewind()).isEqualTo(copy.rewind());
    assertThat(IntStream.range(0, rows * states))
        .allMatch(k -> copy.get(3 + k) == expected.probability(k / states, k % states));
  }

  @Test
  void aBufferWithTooLittleRoomIsLeftAlone() {
    DoubleBuffer table = DoubleBuffer.allocate(3);
    assertThatThrownBy(() -> sticky(2, 0.9, 1).smoothInto(Recording.of(1, 2), table))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(table).isEqualTo(DoubleBuffer.allocate(3));
  }

  @Test
  void aRecordingCopiesWhatRemainsInABuffer() {
    DoubleBuffer numbers = DoubleBuffer.wrap(new double[] {9, 1, 2, 3, 4}).position(1);
    Recording recording = Recording.evenlySpaced(0.5, numbers, 2);
    numbers.put(1, 7);
    assertThat(recording.readings()).containsExactly(1, 2, 3, 4);
    assertThat(recording.times()).containsExactly(0, 0.5);
    assertThat(numbers.position()).isEqualTo(1);
    assertThatThrownBy(() -> Recording.evenlySpaced(1, numbers, 3)).hasMessageContaining("whole");
  }

  @Test
  void anInfiniteReadingIsFoundWhateverTheOthersSumTo() {
    double[] readings = new double[40];
    readings[3] = readings[4] = Double.MAX_VALUE;
    assertThat(Recording.of(readings).rows()).isEqualTo(40);
    readings[17] = Double.NEGATIVE_INFINITY;
    assertThatThrownBy(() -> Recording.evenlySpaced(1, DoubleBuffer.wrap(readings), 2))
        .isInstanceOfSatisfying(
            InvalidReadingException.class, fault -> assertThat(fault.row()).isEqualTo(8));
  }
}
