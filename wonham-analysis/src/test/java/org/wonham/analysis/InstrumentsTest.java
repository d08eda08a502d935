package org.wonham.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.io.ModelFile;
import org.wonham.simulate.Simulation;
import org.wonham.simulate.Simulator;

class InstrumentsTest {
  private static final int ROWS = 6000;
  private static final FitOptions FEW_STATES = FitOptions.defaults().with(FitOption.STATES, "1..3");

  private static Simulation simulate(String noise) {
    String text =
        "rates: [[-30, 30], [120, -120]]\nsensor: {kind: gaussian, mean: [0, 1], " + noise + "}";
    return Simulator.of(ModelFile.parse(text).model(), 3).every(0.001).next(ROWS);
  }

  @Test
  void driftAndHumAreNamedAndTakenOff(@TempDir Path folder) throws IOException {
    Simulation truth = simulate("sd: 0.12");
    Recording clean = truth.recording();
    double[] readings = clean.readings();
    Arrays.setAll(
        readings,
        row ->
            readings[row]
                + 3 * Math.exp(-clean.time(row) / 2)
                + Math.sin(2 * Math.PI * 49.8 * clean.time(row)));

    Analysis analysis = Analysis.of(List.of(clean.withReadings(readings)), FEW_STATES);
    analysis.save(folder);

    Model model = ModelFile.read(folder.resolve("model.yaml")).model();
    assertThat(model.states()).isEqualTo(2);
    assertThat(model.baseline().spacing()).isPositive();
    assertThat(model.baseline().hum()).isCloseTo(49.8, within(0.5));
    int[] states = truth.states();
    int[] found = analysis.paths().get(0).states();
    assertThat(IntStream.range(0, ROWS).filter(row -> found[row] != states[row]))
        .hasSizeLessThan(5);
    assertThat(analysis.notes()).anyMatch(note -> note.contains("drift") && note.contains("hum"));
    assertThat(Files.readAllLines(folder.resolve("states.csv")).get(0))
        .isEqualTo("time,state,value,baseline");
  }

  @Test
  void aFilterInColouredNoiseIsFoundAndKeepsTheLevelsApart() {
    Simulation truth =
        simulate(
            "sd: 0.05, response: {bessel: {poles: 4, cutoff: 200}}, autoregression: [1.1, -0.45]");

    Analysis analysis = Analysis.of(List.of(truth.recording()), FEW_STATES);

    Model model = analysis.modelFile().model();
    assertThat(model.sensor().parameter("mean")).containsExactly(new double[] {0, 1}, within(0.03));
    int[] states = truth.states();
    double open = Arrays.stream(states).sum();
    long closings = IntStream.range(1, ROWS).filter(row -> states[row] < states[row - 1]).count();
    // Rows miss some of the briefest dwells, which the rates allow for.
    assertThat(model.chain().meanDwells()[1])
        .isCloseTo(0.001 * open / closings * 0.93, withinPercentage(5));
    assertThat(analysis.notes()).anyMatch(note -> note.contains("amplifier's filter"));
    assertThat(analysis.warnings()).isEmpty();
  }

  @Test
  void aCleanRecordingIsGivenNeither() {
    Model model =
        Analysis.of(List.of(simulate("sd: 0.2").recording()), FEW_STATES).modelFile().model();

    assertThat(model.baseline().isNone()).isTrue();
    assertThat(model.sensor().parameterNames()).containsExactly("mean", "sd");
  }
}
