package org.wonham.io.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.StatePath;
import org.wonham.io.Checkpoint;
import org.wonham.io.ModelFile;
import org.wonham.io.SchemaCheck;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Sensor;

/** Filter, smoother and best path agree with a sum over all paths, and a filter can be resumed. */
class InferenceContractTest {
  private static final int ROWS = 9;

  /** A response's paths begin before the first row, so ResponseTest enumerates those. */
  static Stream<Specimen> withOneTap() {
    return Specimen.all().filter(specimen -> specimen.taps() == 1);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("withOneTap")
  void filterSmootherAndBestPathMatchBruteForce(Specimen specimen) {
    for (long seed = 0; seed < 3; seed++) {
      Recording recording = spread(specimen.simulate(ROWS, seed).recording());
      Model model = specimen.model();
      Beliefs filtered = model.filter(recording);
      double[] weights = firstRow(specimen, recording);
      for (int row = 0; row < ROWS; row++) {
        weights = row == 0 ? weights : extend(weights, row, move(specimen, recording, row));
        assertThat(filtered.probability(row, 1)).isCloseTo(share(weights, row), within(1e-9));
      }
      double[] paths = weights;
      assertThat(model.logLikelihood(recording))
          .isCloseTo(Math.log(Arrays.stream(paths).sum()), within(1e-9));
      Beliefs smoothed = model.smooth(recording);
      int best =
          IntStream.range(0, paths.length)
              .reduce((a, b) -> paths[a] >= paths[b] ? a : b)
              .orElseThrow();
      StatePath path = model.decode(recording);
      for (int row = 0; row < ROWS; row++) {
        assertThat(smoothed.probability(row, 1)).isCloseTo(share(paths, row), within(1e-9));
        assertThat(path.state(row)).isEqualTo(best >> row & 1);
      }
      assertThat(path.logProbability()).isCloseTo(Math.log(paths[best]), within(1e-9));
    }
  }

  /** The same readings at uneven times. */
  private static Recording spread(Recording drawn) {
    double[] times = new double[ROWS];
    double[][] readings = new double[ROWS][drawn.width()];
    for (int row = 0; row < ROWS; row++) {
      times[row] = row + 0.25 * (row % 3);
      drawn.copyReadings(row, 1, readings[row]);
    }
    return Recording.multivariate(times, readings).withFirstInterval(1);
  }

  /** Bit r of a path's number is its state at row r. */
  private static double[] extend(double[] paths, int row, double[][] move) {
    double[] longer = new double[2 * paths.length];
    Arrays.setAll(longer, p -> paths[p % paths.length] * move[p >> (row - 1) & 1][p >> row]);
    return longer;
  }

  private static double share(double[] paths, int row) {
    return IntStream.range(0, paths.length).mapToDouble(p -> (p >> row & 1) * paths[p]).sum()
        / Arrays.stream(paths).sum();
  }

  private static double[] firstRow(Specimen specimen, Recording recording) {
    if (specimen.sensor().reads().isPresent()
        || specimen.isAutoregressive()
        || specimen.readsEvents()) {
      return joint(specimen.model(), recording.slice(0, 1).withFirstInterval(1), 0);
    }
    double[] initial = specimen.model().chain().initial();
    Arrays.setAll(initial, state -> initial[state] * density(specimen, state, recording, 0));
    return initial;
  }

  /**
   * The density of a row's reading and state, given the state before. Where a reading depends on
   * both, it comes from the shortest recording that holds the move.
   */
  private static double[][] move(Specimen specimen, Recording recording, int row) {
    double interval = recording.time(row) - recording.time(row - 1);
    double[][] move = specimen.model().chain().transitionsOver(interval);
    for (int from = 0; from < 2; from++) {
      Model start = specimen.startingIn(from);
      double[] moves = move[from];
      if (specimen.readsItsOwnInterval()) {
        move[from] = joint(start, recording.slice(row, row + 1).withFirstInterval(interval), 0);
      } else if (specimen.sensor().reads().isPresent()
          || specimen.isAutoregressive()
          || specimen.readsEvents()
          || specimen.specs().stream()
              .anyMatch(s -> s.range() == ParameterSpec.Range.CORRELATION)) {
        double before = start.logLikelihood(recording.slice(row - 1, row));
        move[from] = joint(start, recording.slice(row - 1, row + 1), before);
      } else {
        Arrays.setAll(moves, to -> moves[to] * density(specimen, to, recording, row));
      }
    }
    return move;
  }

  private static double[] joint(Model model, Recording rows, double logGiven) {
    Beliefs beliefs = model.filter(rows);
    return Arrays.stream(beliefs.get(rows.rows() - 1).probabilities())
        .map(p -> p * Math.exp(beliefs.logLikelihood() - logGiven))
        .toArray();
  }

  private static double density(Specimen specimen, int state, Recording recording, int row) {
    double[] log = {0};
    specimen.distribution(state).logDensities(recording.slice(row, row + 1).readings(), 1, log, 0);
    return Math.exp(log[0]);
  }

  @ForEverySensor
  void aCheckpointResumesBitForBit(Specimen specimen, @TempDir Path folder) {
    Recording recording = specimen.simulate(300, 4).recording();
    Filter unbroken = specimen.model().filter();
    unbroken.update(recording);
    Filter first = specimen.model().filter();
    first.update(recording.slice(0, 137));
    Path file = folder.resolve("state.json");
    Checkpoint.of(List.of(new Checkpoint.Entry("", first.snapshot(), "", ""))).write(file);

    Model reread = ModelFile.parse(ModelFile.of(specimen.model()).toYaml()).model();
    Filter resumed = reread.restore(Checkpoint.read(file).entries().get(0).snapshot());
    resumed.update(recording.slice(137, 300));
    assertThat(resumed.belief().probabilities()).isEqualTo(unbroken.belief().probabilities());
    assertThat(resumed.logLikelihood()).isEqualTo(unbroken.logLikelihood());
    assertThat(resumed.snapshot().toBytes()).isEqualTo(unbroken.snapshot().toBytes());
  }

  @ForEverySensor
  void theModelFileRoundTripsAndPassesTheSchema(Specimen specimen) {
    ModelFile file = ModelFile.of(specimen.model());
    for (String text : List.of(file.toYaml(), file.toJson())) {
      assertThat(SchemaCheck.faults(text)).isEmpty();
      Sensor sensor = ModelFile.parse(text).model().sensor();
      assertThat(sensor.kind()).isEqualTo(specimen.family().name());
      assertThat(sensor.reads()).isEqualTo(specimen.sensor().reads());
      assertThat(sensor.symbols()).isEqualTo(specimen.sensor().symbols());
      assertThat(sensor.parameterNames()).isEqualTo(specimen.sensor().parameterNames());
      for (String name : sensor.parameterNames()) {
        assertThat(sensor.parameter(name)).isEqualTo(specimen.sensor().parameter(name));
        assertThat(SchemaCheck.faults(text.replace(name.replaceAll(".*\\.", ""), "x")))
            .isNotEmpty();
      }
    }
  }
}
