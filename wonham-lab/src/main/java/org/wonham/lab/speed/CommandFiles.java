package org.wonham.lab.speed;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/** The simulated files that whole commands are timed on, in a folder of their own. */
public final class CommandFiles implements AutoCloseable {
  private static final List<String> GRADES = List.of("well", "mild", "severe", "dead");

  private static final String CLINIC_START =
      """
      states: [well, mild, severe, dead]
      rates: [[-0.3, 0.2, 0, 0.1], [0.2, -0.5, 0.2, 0.1], [0, 0.2, -0.4, 0.2], [0, 0, 0, 0]]
      initial: [1, 0, 0, 0]
      sensor:
        kind: categorical
        symbols: [well, mild, severe, dead]
        probabilities: [[0.9, 0.1, 0, 0], [0.1, 0.8, 0.1, 0], [0, 0.2, 0.8, 0], [0, 0, 0, 1]]
      """;

  private final Path folder = Files.createTempDirectory("commands");

  public CommandFiles() throws IOException {}

  public String path(String name) {
    return folder.resolve(name).toString();
  }

  /** Writes a dense model in Gaussian noise, as JSON. */
  String model(Model model) throws IOException {
    String text =
        String.format(
            Locale.ROOT,
            "{\"format\": 1, \"states\": %d, \"initial\": \"uniform\", \"transitions\": %s,"
                + " \"sensor\": {\"kind\": \"gaussian\", \"sd\": %s}}",
            model.states(),
            Arrays.deepToString(model.chain().matrix().toArray()),
            model.sensor().parameter("sd")[0]);
    return Files.writeString(folder.resolve("model.json"), text).toString();
  }

  /** Writes a recording of a model, with the columns time and y. */
  public String readings(String name, Model model, int rows) throws IOException {
    Recording recording = Simulator.of(model, 0).next(rows).recording();
    try (Writer out = Files.newBufferedWriter(folder.resolve(name))) {
      out.write("time,y\n");
      for (int row = 0; row < rows; row++) {
        out.write(String.format(Locale.ROOT, "%d,%.10g\n", row, recording.reading(row)));
      }
    }
    return path(name);
  }

  /** Writes a rough start for the {@link #visits}. */
  String clinicStart() throws IOException {
    return Files.writeString(folder.resolve("clinic.yaml"), CLINIC_START).toString();
  }

  /** Writes patients' misclassified grades, at 4 to 15 visits about a year apart or until death. */
  String visits(int rows) throws IOException {
    double[][] rates = {
      {-0.17, 0.13, 0, 0.04}, {0.22, -0.6, 0.33, 0.05}, {0, 0.13, -0.43, 0.3}, {0, 0, 0, 0}
    };
    double[][] errors = {{0.95, 0.05, 0, 0}, {0.1, 0.8, 0.1, 0}, {0, 0.1, 0.9, 0}, {0, 0, 0, 1}};
    Chain chain = Chain.withRates(rates).withInitial(new double[] {1, 0, 0, 0});
    Model model = Model.of(chain, Sensor.categorical(GRADES, errors));
    SplittableRandom random = new SplittableRandom(0);
    try (Writer out = Files.newBufferedWriter(folder.resolve("visits.csv"))) {
      out.write("id,years,grade\n");
      for (int id = 0, written = 0; written < rows; id++) {
        Recording visits =
            Simulator.of(model, id).atPoissonTimes(1).next(random.nextInt(4, 16)).recording();
        String grade = "";
        for (int row = 0; row < visits.rows() && !grade.equals("dead"); row++, written++) {
          grade = GRADES.get((int) visits.reading(row));
          out.write(String.format(Locale.ROOT, "%d,%.6f,%s\n", id, visits.time(row), grade));
        }
      }
    }
    return path("visits.csv");
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
