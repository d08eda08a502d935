package org.wonham.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.wonham.spark.Examples.assertBeliefs;
import static org.wonham.spark.Examples.assertClose;
import static org.wonham.spark.Examples.number;
import static org.wonham.spark.LocalSpark.SPARK;
import static org.wonham.spark.LocalSpark.row;
import static org.wonham.spark.LocalSpark.table;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Dwell;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Method;
import org.wonham.sensor.Sensor;

class BatchTest {
  static List<Model> models() {
    return List.of(Examples.DISCRETE, Examples.CONTINUOUS, Examples.INTEGRATING);
  }

  @AfterEach
  void restorePartitions() {
    SPARK.conf().set("spark.sql.shuffle.partitions", 2);
  }

  @ParameterizedTest
  @MethodSource("models")
  void resultsAreOneMachinesAtAnyPartitioning(Model model) {
    // The longest spans several of the filter's chunks.
    Map<String, Recording> fleet = Examples.simulate(model, 2, 3, 40, 41, 2100);
    HiddenMarkovModel stage = HiddenMarkovModel.of(model);
    for (int partitions : new int[] {1, 4}) {
      SPARK.conf().set("spark.sql.shuffle.partitions", partitions);
      Dataset<Row> data = table(Examples.SCHEMA, Examples.rows(fleet)).repartition(partitions);
      List<Row> filtered = stage.filter(data).collectAsList();
      List<Row> smoothed = stage.smooth(data).collectAsList();
      List<Row> decoded = stage.decode(data).collectAsList();
      List<Row> scored = stage.score(data).collectAsList();
      assertThat(scored).hasSize(fleet.size());
      fleet.forEach(
          (id, recording) -> {
            assertBeliefs(Examples.of(id, filtered), model, model.filter(recording));
            assertBeliefs(Examples.of(id, smoothed), model, model.smooth(recording));
            List<Row> path = Examples.of(id, decoded);
            assertThat(path.stream().mapToDouble(row -> row.getDouble(1)).toArray())
                .isEqualTo(recording.times());
            assertThat(path.stream().mapToInt(row -> (int) number(row, "value")).toArray())
                .isEqualTo(model.decode(recording).states());
            Row score = Examples.of(id, scored).get(0);
            assertThat(score.<Long>getAs("rows")).isEqualTo(recording.rows());
            assertClose(number(score, "log_likelihood"), model.logLikelihood(recording));
          });
    }
  }

  @Test
  void lagDwellsAndMethodReachTheExecutors() {
    Model model =
        Model.of(Examples.RATES, Examples.INTEGRATING.sensor().withMethod(Method.PROXIMAL));
    Map<String, Recording> fleet = Examples.simulate(Examples.INTEGRATING, 60);
    Recording recording = fleet.get("s0");
    Dataset<Row> data = table(Examples.SCHEMA, Examples.rows(fleet));
    HiddenMarkovModel stage = HiddenMarkovModel.of(model).setLag(1);

    assertBeliefs(stage.smooth(data).collectAsList(), model, model.smooth(recording, 1));
    List<Dwell> dwells = model.decode(recording).dwells();
    assertThat(stage.dwells(data).collectAsList())
        .hasSizeGreaterThan(2)
        .isEqualTo(
            dwells.stream()
                .map(
                    d ->
                        row(
                            "s0",
                            d.start(),
                            d.duration(),
                            d.state() == 0 ? "off" : "on",
                            (double) d.state(),
                            (long) d.rows(),
                            d.censored()))
                .toList());
  }

  @Test
  void productsGiveMarginalsAndLargeChainsOnlySummaries() {
    Model product =
        Model.of(
            Chain.product(List.of(Examples.STEPS.withName("a"), Examples.STEPS.withName("b"))),
            Sensor.gaussian(0.5));
    Dataset<Row> data = table(Examples.SCHEMA, row("x", 0.0, 1.7));
    Row belief = HiddenMarkovModel.of(product).filter(data).collectAsList().get(0);
    assertClose(number(belief, "p_b_on"), product.filter().observe(1.7).marginal(1)[1]);

    Chain still = Chain.withRates(new double[65][65]).withUniformInitial();
    HiddenMarkovModel large = HiddenMarkovModel.of(Model.of(still, Sensor.gaussian(1)));
    assertThat(large.smooth(data).columns()).containsExactly("id", "time", "mean", "map", "median");
    assertThat(large.setProbabilities(true).smooth(data).columns()).hasSize(70);
  }

  @Test
  void filteringStreamsThroughASequenceWithNoEnd() {
    Model model = Examples.DISCRETE;
    Columns columns =
        new Columns(
            StructType.fromDDL(Examples.SCHEMA),
            HiddenMarkovModel.of(model),
            ReadingFormat.of(ModelFile.of(model)));
    AtomicLong drawn = new AtomicLong();
    Iterator<Row> endless =
        Stream.generate(() -> row("x", (double) drawn.getAndIncrement(), 0.5)).iterator();
    Iterator<Row> results =
        new Inference(Inference.Kind.FILTER, PortableModel.of(model), columns, false, 0, null)
            .run(endless);
    for (int r = 0; r < 20_000; r++) {
      assertThat(results.next().getDouble(1)).isEqualTo(r);
    }
    assertThat(drawn.get()).isLessThan(22_000);
  }
}
