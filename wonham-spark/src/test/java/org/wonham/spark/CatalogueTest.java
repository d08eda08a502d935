package org.wonham.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.spark.LocalSpark.table;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.io.FitOptions;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.sensor.Support;

/**
 * Spark takes each family of the catalogue that reads one number at an instant and needs no more.
 */
class CatalogueTest {
  static Stream<Family> families() {
    return Family.catalogue().stream()
        .filter(f -> Set.of(Support.REAL, Support.POSITIVE, Support.COUNT).contains(f.support()))
        .filter(f -> f.timing() == Family.Timing.INSTANT)
        .filter(f -> f.parts() == Family.Parts.NONE)
        .filter(
            f ->
                f.parameters().stream().noneMatch(spec -> spec.role() == ParameterSpec.Role.GIVEN));
  }

  /** Two states with levels of 2 and 9, and any other parameter that it needs at 1.5. */
  private static Model model(Family family) {
    SensorBuilder sensor = Sensor.builder(family);
    for (ParameterSpec spec : family.parameters()) {
      if (spec.role() == ParameterSpec.Role.LEVEL) {
        sensor.numbers(spec.name(), 2, 9);
      } else if (!spec.isOptional()) {
        sensor.numbers(spec.name(), 1.5);
      }
    }
    return Model.of(Examples.STEPS, sensor.build());
  }

  @ParameterizedTest
  @MethodSource("families")
  void aFitWithNoStartWritesOneMachinesFileAndFilters(Family family) {
    Map<String, Recording> fleet = Examples.simulate(model(family), 300, 400);
    Dataset<Row> data = table(Examples.SCHEMA, Examples.rows(fleet));
    HiddenMarkovModel fitted = new HiddenMarkov().setStates(2).setSensor(family.name()).fit(data);

    Fit local = Fitter.ofStates(2).withFamily(family).fit(List.copyOf(fleet.values()));
    Map<String, Object> report = fitted.modelFile().fit();
    assertThat(report.keySet()).isEqualTo(FitOptions.defaults().modelFile(local).fit().keySet());
    Map<?, ?> intervals = (Map<?, ?>) report.get("intervals");
    assertThat(intervals.size()).as("by name and by label").isEqualTo(2 * local.estimates().size());
    for (Estimate estimate : local.estimates()) {
      List<?> ends = (List<?>) intervals.get(estimate.label());
      assertThat((Double) ends.get(0)).isCloseTo(estimate.lower(), within(1e-3));
      assertThat((Double) ends.get(1)).isCloseTo(estimate.upper(), within(1e-3));
    }

    Model model = fitted.modelFile().model();
    List<Row> rows = fitted.transform(data).collectAsList();
    fleet.forEach(
        (id, recording) ->
            Examples.assertBeliefs(Examples.of(id, rows), model, model.filter(recording)));
  }

  @Test
  void aBinomialTakesItsTrialsFromAColumn() {
    Model truth =
        ModelFile.parse(
                "transitions: [[0.9, 0.1], [0.2, 0.8]]\nsensor: {kind: binomial, probability: [0.2, 0.7], trials: 12}")
            .model();
    Dataset<Row> data =
        table(Examples.SCHEMA, Examples.rows(Examples.simulate(truth, 600)))
            .selectExpr("*", "12 AS tries");
    HiddenMarkov estimator =
        new HiddenMarkov().setStates(2).setSensor("binomial").setTrials("tries");

    assertThat(estimator.fit(data).modelFile().model().sensor().parameter("probability"))
        .containsExactly(new double[] {0.2, 0.7}, within(0.04));
  }

  @Test
  void aFittedFileHasTheFitsNotes() {
    Map<String, Recording> fleet = Examples.simulate(Examples.DISCRETE, 300);
    Model start = Model.of(Examples.STEPS, Sensor.gaussian(new double[] {0.3, 0.6}, 1));
    Fit local = Fitter.from(start).withMaxIterations(1).fit(List.copyOf(fleet.values()));
    HiddenMarkov estimator = new HiddenMarkov().setStart(ModelFile.of(start)).setMaxIter(1);
    ModelFile file = estimator.fit(table(Examples.SCHEMA, Examples.rows(fleet))).modelFile();
    assertThat(local.notes()).isNotEmpty();
    assertThat(file.fit()).containsEntry("notes", local.notes());
  }
}
