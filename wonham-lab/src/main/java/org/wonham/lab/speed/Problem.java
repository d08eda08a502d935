package org.wonham.lab.speed;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * What every library is timed on: a dense chain that stays put nine times in ten and otherwise
 * jumps by seeded random weights, with levels 1, 2, ... in Gaussian noise of deviation 0.5.
 */
record Problem(Model model, List<Recording> recordings) {
  static final double SD = 0.5;

  /** Returns the length of the one long sequence for a number of states. */
  static int rowsFor(int states) {
    return states <= 8 ? 1_000_000 : states <= 64 ? 50_000 : 2_000;
  }

  static Problem of(int states, int sequences, int rows) {
    SplittableRandom random = new SplittableRandom(states);
    double[][] transitions = new double[states][];
    for (int i = 0; i < states; i++) {
      double[] row = random.doubles(states, 0.1, 1).toArray();
      row[i] = 0;
      double total = Vectors.sum(row);
      for (int j = 0; j < states; j++) {
        row[j] = j == i ? 0.9 : 0.1 * row[j] / total;
      }
      transitions[i] = row;
    }
    Chain chain = Chain.withTransitions(transitions).withUniformInitial();
    double[] sd = new double[states];
    Arrays.fill(sd, SD);
    Model model = Model.of(chain, Sensor.gaussian(chain.values(), sd));
    List<Recording> recordings = new ArrayList<>();
    for (int seed = 0; seed < sequences; seed++) {
      recordings.add(Recording.of(Simulator.of(model, seed).next(rows).recording().readings()));
    }
    return new Problem(model, recordings);
  }

  int rows() {
    return recordings.size() * recordings.get(0).rows();
  }

  /** Writes big-endian doubles: states, sequences, sd, the transitions, and then the readings. */
  void write(Path file) throws IOException {
    try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeDouble(model.states());
      out.writeDouble(recordings.size());
      out.writeDouble(SD);
      List<double[]> arrays = new ArrayList<>(List.of(model.chain().matrix().toArray()));
      recordings.forEach(recording -> arrays.add(recording.readings()));
      for (double[] numbers : arrays) {
        for (double number : numbers) {
          out.writeDouble(number);
        }
      }
    }
  }
}
