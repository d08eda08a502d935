package org.wonham.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.spark.Examples.assertClose;
import static org.wonham.spark.LocalSpark.SPARK;
import static org.wonham.spark.LocalSpark.row;
import static org.wonham.spark.LocalSpark.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Constraints;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.Statistics;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Sensor;

class FitTest {
  @AfterEach
  void restorePartitions() {
    SPARK.conf().set("spark.sql.shuffle.partitions", 2);
  }

  @ParameterizedTest
  @MethodSource("org.wonham.spark.BatchTest#models")
  void aPooledFitIsOneMachines(Model truth) {
    Map<String, Recording> fleet = Examples.simulate(truth, 30, 200, 300, 400);
    Model start = Model.of(truth.chain(), truth.sensor().withParameter("mean", 0.3, 0.8));
    String spread = "sensor." + truth.sensor().parameterNames().get(1);
    Fit expected =
        Fitter.from(start, Constraints.none().withFixed(List.of(spread)))
            .fit(List.copyOf(fleet.values()));

    ModelFile fitted =
        new HiddenMarkov()
            .setStart(ModelFile.of(start).withFixed(List.of(spread)))
            .fit(table(Examples.SCHEMA, Examples.rows(fleet)))
            .modelFile();

    assertSameModel(fitted.model(), expected.model());
    assertThat(fitted.model().sensor().parameter("mean")[0]).isCloseTo(0, within(0.1));
    assertClose((Double) fitted.fit().get("log_likelihood"), expected.logLikelihood());
    assertThat(fitted.fit()).containsEntry("converged", true).containsKey("standard_errors");
    assertThat(fitted.fixed()).containsExactly(spread);
    assertThat(SPARK.sparkContext().getPersistentRDDs().size()).isZero();
  }

  private static void assertSameModel(Model actual, Model expected) {
    for (int i = 0; i < expected.states(); i++) {
      assertThat(actual.chain().matrix().row(i))
          .containsExactly(expected.chain().matrix().row(i), within(1e-9));
    }
    for (String name : expected.sensor().parameterNames()) {
      assertThat(actual.sensor().parameter(name))
          .containsExactly(expected.sensor().parameter(name), within(1e-9));
    }
  }

  @Test
  void aPassOverManyBundlesHasTheSameBitsAtAnyPartitioning() {
    Model model = Examples.DISCRETE;
    int sequences = 700;
    int rows = 200;
    List<Recording> recordings = new ArrayList<>();
    for (int id = 0; id < sequences; id++) {
      double[] readings = new double[rows];
      for (int r = 0; r < rows; r++) {
        readings[r] = (id + r * r) % 11 / 8.0;
      }
      recordings.add(Recording.of(readings));
    }
    HiddenMarkov estimator = new HiddenMarkov().setStart(ModelFile.of(model));
    FitPlan plan = new FitPlan(estimator, 1, List.of());
    List<double[]> passes = new ArrayList<>();
    List<List<Double>> samples = new ArrayList<>();
    for (int partitions : new int[] {1, 3}) {
      SPARK.conf().set("spark.sql.shuffle.partitions", partitions);
      Dataset<Row> data =
          SPARK
              .range(0, (long) sequences * rows, 1, partitions)
              .selectExpr("id % 700 AS id", "id DIV 700 AS time")
              .selectExpr("*", "(id + time * time) % 11 / 8D AS value");
      try (Fleet fleet = new Fleet(data, new Columns(data.schema(), estimator, plan.shape), plan)) {
        passes.add(fleet.over(model).toArray());
        samples.add(fleet.sample.stream().map(recording -> recording.reading(0)).toList());
        // A fit takes this exception, and no other, for a step too far.
        assertThatThrownBy(() -> fleet.over(Model.of(Examples.STEPS, Sensor.poisson(1, 2))))
            .isInstanceOf(InvalidReadingException.class);
      }
    }
    assertThat(passes.get(0)).isEqualTo(passes.get(1));
    assertThat(samples.get(0)).hasSize(500).isEqualTo(samples.get(1));
    double[] expected = Statistics.of(model, recordings).toArray();
    for (int i = 0; i < expected.length; i++) {
      assertThat(passes.get(0)[i])
          .isCloseTo(expected[i], within(1e-11 * (1 + Math.abs(expected[i]))));
    }
  }

  @Test
  void aTallyDoesNotDependOnTheOrderOfItsTerms() {
    int length = Statistics.of(Examples.DISCRETE, List.of()).toArray().length;
    for (double[] order : new double[][] {{1e17, 1, -1e17}, {1e17, -1e17, 1}}) {
      FleetTotals total = new FleetTotals();
      for (double term : order) {
        double[] terms = new double[length];
        terms[0] = term;
        total = new FleetTotals().add(terms).merge(total);
      }
      assertThat(total.statistics().toArray()[0]).isEqualTo(1);
    }
  }

  @Test
  void aFitWithNoStartSetsBadSequencesAside() {
    Map<String, Recording> fleet =
        Examples.simulate(Model.of(Examples.STEPS, Sensor.poisson(1, 9)), 150, 250);
    List<Row> rows = Examples.rows(fleet);
    rows.add(row("fraction", 0.0, 2.5));
    rows.add(row("untimed", null, 2.0));

    HiddenMarkovModel model =
        new HiddenMarkov()
            .setStates(2)
            .setSensor("poisson")
            .setHandleInvalid("keep")
            .fit(table(Examples.SCHEMA, rows));

    assertSameModel(
        model.modelFile().model(),
        Fitter.ofStates(2).withSensor("poisson").fit(List.copyOf(fleet.values())).model());
    assertThat(model.summary().sequences()).isEqualTo(2);
    assertThat(model.summary().setAside()).isEqualTo(2);
    assertThat(model.summary().errors().get(0)).startsWith("id fraction: at time 0.0, ");
  }

  @Test
  void anIntegratingFitWithNoStartScreensItsSequencesInAnyUnit() {
    FitPlan plan = new FitPlan(new HiddenMarkov().setStates(2).setReads("average"), 1, List.of());
    plan.screen(Recording.evenlySpaced(1e-6, new double[] {3e9, -1e12, 0}));
    assertThatThrownBy(() -> plan.screen(Recording.of(new double[] {4}, new double[] {1})))
        .isInstanceOf(InvalidReadingException.class);
  }

  @Test
  void eachIdGetsItsOwnModel() {
    Map<String, Recording> fleet = Examples.simulate(Examples.DISCRETE, 150, 250);
    List<Row> rows = Examples.rows(fleet);
    rows.add(row("short", 0.0, 2.5));

    List<Row> fits =
        new HiddenMarkov()
            .setStates(2)
            .setHandleInvalid("keep")
            .fitEach(table(Examples.SCHEMA, rows))
            .sort("id")
            .collectAsList();

    assertThat(fits).hasSize(3);
    for (Row fit : fits.subList(0, 2)) {
      Fit expected = Fitter.ofStates(2).fit(fleet.get(fit.getString(0)));
      assertSameModel(ModelFile.parse(fit.getAs("model")).model(), expected.model());
      assertClose(Examples.number(fit, "bic"), expected.bic());
    }
    assertThat(fits.get(2).<String>getAs("error")).contains("1 reading");
  }

  @Test
  void theDataGiveTheSymbolsAndTheWidth() {
    Dataset<Row> data =
        SPARK
            .range(0, 40, 1, 1)
            .selectExpr(
                "'x' AS id",
                "id AS time",
                "CASE WHEN id % 4 = 0 THEN 10 WHEN id % 4 < 3 THEN 9 END AS symbol",
                "array(id % 2, id % 5) AS pair");
    HiddenMarkov estimator = new HiddenMarkov().setStates(1).setStandardErrors(false);

    Sensor symbols = only(estimator.setSensor("categorical").setValueCols("symbol").fitEach(data));
    assertThat(symbols.symbols()).containsExactly("9", "10");
    assertThat(symbols.parameter("probabilities")[0]).isCloseTo(2.0 / 3, within(1e-5));
    Sensor pair =
        only(estimator.setSensor("multivariate-gaussian").setValueCols("pair").fitEach(data));
    assertThat(pair.parameter("mean")).containsExactly(new double[] {0.5, 2}, within(1e-5));
  }

  private static Sensor only(Dataset<Row> fits) {
    return ModelFile.parse(fits.collectAsList().get(0).getAs("model")).model().sensor();
  }

  @Test
  void stagesSaveAndLoadInAPipeline(@TempDir Path folder) throws IOException {
    Dataset<Row> data =
        table(
            "unit STRING, time DOUBLE, y DOUBLE",
            Examples.rows(Examples.simulate(Examples.DISCRETE, 80)));
    HiddenMarkov estimator =
        new HiddenMarkov().setStates(2).setStandardErrors(false).setIdCol("unit").setValueCols("y");
    estimator.save(folder.resolve("estimator").toString());
    HiddenMarkov loaded = HiddenMarkov.load(folder.resolve("estimator").toString());
    assertThat(loaded.uid()).isEqualTo(estimator.uid());

    PipelineModel pipeline = new Pipeline().setStages(new PipelineStage[] {loaded}).fit(data);
    assertThat(pipeline.transform(data).schema()).isEqualTo(loaded.transformSchema(data.schema()));
    HiddenMarkovModel fitted = (HiddenMarkovModel) pipeline.stages()[0];
    fitted.setResult("smooth").setLag(2);
    pipeline.save(folder.resolve("pipeline").toString());

    Model model = fitted.modelFile().model();
    Examples.assertBeliefs(
        PipelineModel.load(folder.resolve("pipeline").toString()).transform(data).collectAsList(),
        model,
        model.smooth(Examples.simulate(Examples.DISCRETE, 80).get("s0"), 2));
  }
}
