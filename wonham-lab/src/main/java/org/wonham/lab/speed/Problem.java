package org.wonham.lab.speed;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Support;
import org.wonham.simulate.Simulator;

/** What every library is timed on: a model, and sequences of one length. */
record Problem(Model model, List<Recording> recordings) {
  /** The peers' scripts number the sensors in this order. */
  private static final List<Support> KINDS =
      List.of(Support.REAL, Support.COUNT, Support.SYMBOL, Support.VECTOR);

  static Problem of(Model model, int sequences, int rows) {
    List<Recording> recordings = new ArrayList<>();
    for (int seed = 0; seed < sequences; seed++) {
      recordings.add(Simulator.of(model, seed).next(rows).recording());
    }
    return new Problem(model, recordings);
  }

  int rows() {
    return recordings.size() * recordings.get(0).rows();
  }

  /**
   * Writes big-endian doubles: the sensor's kind, the states, each state's count of parameters, the
   * sequences and the columns; then the initial law, the transitions, those parameters and the
   * readings.
   */
  void write(Path file) throws IOException {
    StateParameters parameters = new StateParameters(model);
    int kind = KINDS.indexOf(model.sensor().family().support());
    List<double[]> arrays = new ArrayList<>();
    arrays.add(
        new double[] {
          kind, model.states(), parameters.of(0).length, recordings.size(), model.sensor().width()
        });
    arrays.add(model.chain().initial());
    arrays.addAll(List.of(model.chain().matrix().toArray()));
    for (int state = 0; state < model.states(); state++) {
      arrays.add(parameters.of(state));
    }
    recordings.forEach(recording -> arrays.add(recording.readings()));
    try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (double[] numbers : arrays) {
        for (double number : numbers) {
          out.writeDouble(number);
        }
      }
    }
  }
}
