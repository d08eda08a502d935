package org.wonham.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.spark.LocalSpark.SPARK;
import static org.wonham.spark.LocalSpark.row;
import static org.wonham.spark.LocalSpark.table;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Fitter;
import org.wonham.io.ModelFile;
import org.wonham.simulate.Simulator;

class CovariatesTest {
  private static final String SCHEMA = Examples.SCHEMA + ", dose DOUBLE, ward STRING";
  private static final ModelFile FILE =
      ModelFile.parse(
          """
          transitions: [[0.9, 0.1], [0.2, 0.8]]
          initial: [0.5, 0.5]
          sensor: {kind: gaussian, mean: [0, 2], sd: 0.4}
          effects:
            transitions: {dose: [[0, 0.8], [-0.5, 0]]}
            sensor.mean: {ward=b: 0.5, lag(y): 0.2}
          levels: {ward: [a, b]}
          """);
  private static final Model MODEL = FILE.model();

  private final List<Recording> recordings = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();

  CovariatesTest() {
    SplittableRandom random = new SplittableRandom(3);
    for (int id = 0; id < 2; id++) {
      double[] doses = random.doubles(150, -1, 1).toArray();
      List<String> wards = random.ints(150, 0, 2).mapToObj(k -> k == 0 ? "a" : "b").toList();
      Simulator simulator = Simulator.of(MODEL, id);
      Recording schedule =
          simulator.schedule(150).withColumn("dose", doses).withColumn("ward", wards);
      Recording recording = simulator.next(schedule).recording();
      recordings.add(recording);
      for (int r = 0; r < 150; r++) {
        rows.add(row("s" + id, recording.time(r), recording.reading(r), doses[r], wards.get(r)));
      }
    }
  }

  @Test
  void smoothingReadsTheColumnsThatTheModelNames() {
    HiddenMarkovModel stage = HiddenMarkovModel.of(FILE);
    List<Row> results = stage.smooth(table(SCHEMA, rows)).collectAsList();

    Examples.assertBeliefs(Examples.of("s1", results), MODEL, MODEL.smooth(recordings.get(1)));
    assertThatThrownBy(() -> stage.smooth(table(SCHEMA, rows).drop("dose")))
        .hasMessageContainingAll("dose", "ward");
  }

  @Test
  void aStreamCarriesTermsFromOneBatchToTheNext(@TempDir Path folder) throws Exception {
    Path in = Files.createDirectory(folder.resolve("in"));
    Dataset<Row> results =
        HiddenMarkovModel.of(FILE)
            .setLateness(Duration.ZERO)
            .setIdleTimeout(Duration.ofDays(1))
            .filter(SPARK.readStream().schema(SCHEMA).csv(in.toString()));
    String out = folder.resolve("out").toString();
    for (int from : new int[] {0, 10}) {
      Files.write(
          in.resolve(from + ".csv"),
          rows.subList(from, from + 10).stream().map(row -> row.mkString(",")).toList());
      results
          .writeStream()
          .option("checkpointLocation", folder.resolve("checkpoint").toString())
          .trigger(Trigger.AvailableNow())
          .start(out)
          .awaitTermination();
    }

    List<Row> written = Examples.of("s0", SPARK.read().parquet(out).collectAsList());
    assertThat(written).hasSizeGreaterThan(15);
    Examples.assertBeliefs(
        written, MODEL, MODEL.filter(recordings.get(0).slice(0, written.size())));
  }

  @Test
  void aPooledFitOfEffectsIsOneMachines() {
    ModelFile fitted = new HiddenMarkov().setStart(FILE).fit(table(SCHEMA, rows)).modelFile();

    assertThat((Double) fitted.fit().get("log_likelihood"))
        .isCloseTo(Fitter.from(MODEL).fit(recordings).logLikelihood(), within(1e-6));
    assertThat(fitted.model().effects()).hasSize(3);
  }
}
