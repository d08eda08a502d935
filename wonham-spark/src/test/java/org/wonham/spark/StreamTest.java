package org.wonham.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.timestamp_seconds;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.spark.Examples.assertBeliefs;
import static org.wonham.spark.LocalSpark.SPARK;
import static org.wonham.spark.LocalSpark.row;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryProgress;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Fitter;
import org.wonham.fit.Learner;
import org.wonham.inference.Filter;
import org.wonham.io.ModelFile;

class StreamTest {
  /** The rows that may reach the sink before the query dies. */
  private static final AtomicInteger FUSE = new AtomicInteger();

  @TempDir Path folder;

  private int files;

  /** Adds a micro-batch. */
  private void arrive(String... lines) throws IOException {
    Path file = Files.createDirectories(folder.resolve("in")).resolve(files + ".csv");
    Files.write(file, List.of(lines));
    Files.setLastModifiedTime(file, FileTime.fromMillis(1000L * ++files));
  }

  private Dataset<Row> stream(String schema) {
    return SPARK
        .readStream()
        .schema(schema)
        .option("maxFilesPerTrigger", 1)
        .csv(folder.resolve("in").toString());
  }

  /** Runs until the files that are there have been taken. */
  private List<StreamingQueryProgress> run(Dataset<Row> results, String name) throws Exception {
    StreamingQuery query =
        results
            .writeStream()
            .option("checkpointLocation", folder.resolve(name + "-checkpoint").toString())
            .trigger(Trigger.AvailableNow())
            .start(folder.resolve(name).toString());
    query.awaitTermination();
    return List.of(query.recentProgress());
  }

  private List<Row> written(Dataset<Row> results, String name) {
    return SPARK
        .read()
        .schema(results.schema())
        .parquet(folder.resolve(name).toString())
        .collectAsList();
  }

  private static HiddenMarkovModel stage(Model model, int lateness, int idle) {
    return HiddenMarkovModel.of(model)
        .setLateness(Duration.ofSeconds(lateness))
        .setIdleTimeout(Duration.ofSeconds(idle));
  }

  @Test
  void aQueryThatDiesAndIsRestartedGivesTheUnbrokenRunsRows() throws Exception {
    Model model = Examples.INTEGRATING;
    Map<String, Recording> fleet = Examples.simulate(model, 30, 45, 60);
    List<Row> rows = Examples.rows(fleet);
    // Each row is delayed by up to 6, so rows overtake each other within and across batches.
    rows.sort(Comparator.comparingDouble(r -> r.getDouble(1) + Math.floorMod(r.hashCode(), 7)));
    rows.add(row("clock", 1000.0, 0.0));
    for (int from = 0; from < rows.size(); from += 45) {
      arrive(
          rows.subList(from, Math.min(rows.size(), from + 45)).stream()
              .map(r -> r.mkString(",").replace("null", ""))
              .toArray(String[]::new));
    }
    UDF1<Double, Boolean> burn =
        mean -> {
          if (FUSE.decrementAndGet() < 0) {
            throw new IllegalStateException("power cut");
          }
          return true;
        };
    Dataset<Row> results =
        stage(model, 6, 100)
            .filter(stream(Examples.SCHEMA))
            .where(udf(burn, DataTypes.BooleanType).apply(col("mean")));

    FUSE.set(Integer.MAX_VALUE);
    run(results, "unbroken");
    FUSE.set(50);
    assertThatThrownBy(() -> run(results, "broken")).hasRootCauseMessage("power cut");
    assertThat(written(results, "broken")).hasSizeBetween(1, 49);
    assertThatThrownBy(
            () -> run(stage(Examples.CONTINUOUS, 6, 100).filter(stream(Examples.SCHEMA)), "broken"))
        .hasStackTraceContaining("checkpoint was made with another model");
    FUSE.set(Integer.MAX_VALUE);
    run(results, "broken");

    List<Row> restarted = written(results, "broken");
    assertThat(restarted).hasSize(135).hasSameElementsAs(written(results, "unbroken"));
    fleet.forEach(
        (id, recording) ->
            assertBeliefs(Examples.of(id, restarted), model, model.filter(recording)));
  }

  @Test
  void eachIdLearnsAsOnOneMachineAcrossARestart() throws Exception {
    Model start = Examples.CONTINUOUS.withParameter("sensor.mean", 0.4, 1.4);
    Map<String, Recording> fleet = Examples.simulate(Examples.CONTINUOUS, 90, 300);
    List<Row> rows = Examples.rows(fleet);
    rows.sort(Comparator.comparingDouble(r -> r.getDouble(1)));
    rows.add(row("clock", 1000.0, 0.0));
    Files.createDirectories(folder.resolve("in"));
    HiddenMarkovModel stage = stage(start, 1, 100).setLearn(true).setMemory(200);
    Dataset<Row> results = stage.filter(stream(Examples.SCHEMA));
    for (List<Row> part : List.of(rows.subList(0, 250), rows.subList(250, rows.size()))) {
      arrive(part.stream().map(r -> r.mkString(",").replace("null", "")).toArray(String[]::new));
      run(results, "out");
    }

    List<Row> batch =
        stage
            .filter(SPARK.createDataFrame(rows, StructType.fromDDL(Examples.SCHEMA)))
            .collectAsList();
    for (List<Row> answers : List.of(written(results, "out"), batch)) {
      fleet.forEach(
          (id, recording) -> {
            Learner learner = Fitter.from(start).learner(200);
            Filter filter = learner.filter();
            List<Row> own = Examples.of(id, answers);
            assertThat(own).hasSize(recording.rows());
            for (int r = 0; r < own.size(); r++) {
              Model before = learner.model();
              filter.update(recording.time(r) - recording.time(0), recording.reading(r));
              Examples.assertClose(
                  Examples.number(own.get(r), "log_likelihood"), filter.logLikelihood());
              assertThat(own.get(r).<String>getAs("model"))
                  .isEqualTo(
                      learner.model().equals(before)
                          ? null
                          : ModelFile.of(learner.model()).toYaml());
            }
            assertThat(learner.rows()).isGreaterThanOrEqualTo(80);
          });
    }
    assertThatThrownBy(
            () -> stage.smooth(SPARK.createDataFrame(rows, StructType.fromDDL(Examples.SCHEMA))))
        .hasMessageContaining("learn goes with filter");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStreamsOwnWatermarkIsUsed(boolean onTheTimeColumn) throws Exception {
    Model model = Examples.CONTINUOUS;
    arrive("a,10,0.2", "a,12,0.9", "a,10,0.2");
    arrive("a,11,0.1", "a,12,0.9", "a,13,0.7");
    arrive("end,100,0");
    String marked = onTheTimeColumn ? "time" : "stamp";
    Dataset<Row> unique =
        stream(Examples.SCHEMA)
            .withColumn(marked, timestamp_seconds(col("time")))
            .withWatermark(marked, "5 seconds")
            .dropDuplicatesWithinWatermark("id", "time");
    HiddenMarkovModel stage =
        onTheTimeColumn
            ? stage(model, 6, 50)
            : HiddenMarkovModel.of(model)
                .setIdleTimeout(Duration.ofSeconds(50))
                .setKeepCols(marked);

    Dataset<Row> results = stage.transform(unique);
    run(results, "out");

    assertThat(stage.transformSchema(unique.schema())).isEqualTo(results.schema());
    assertThat(results.columns()).contains("row", "late");
    Recording once = Recording.of(new double[] {10, 11, 12, 13}, new double[] {0.2, 0.1, 0.9, 0.7});
    assertThat(written(results, "out").stream().map(row -> row.<Double>getAs("log_likelihood")))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, 4).mapToObj(model.filter(once)::logLikelihood).toList());
  }

  @Test
  void lateRowsAreReportedIdleIdsExpireAndBadOnesAreSetAside() throws Exception {
    Model model = Examples.INTEGRATING;
    // The watermark is 2 behind the latest time of the batches before.
    arrive("slow,10,0.2", "idle,10,0.1", "idle,11,0.3", "bad,10,0", "bad,11,0", "clock,15,0");
    arrive("slow,17,0.9", "idle,12,0.5", "clock,13,0", "clock,,0", "bad,14,Inf", "lone,16,0");
    arrive("idle,22,0.7", "idle,23,0.8", "bad,18,0", "end,100,0");
    HiddenMarkovModel stage = stage(model, 2, 10).setHandleInvalid("keep");
    Dataset<Row> results =
        stage.filter(
            stream("id STRING, second INT, value DOUBLE")
                .selectExpr("id", "timestamp_seconds(1700000000 + second) AS time", "value"));

    List<StreamingQueryProgress> progress = run(results, "out");

    Map<String, List<Row>> byId =
        written(results, "out").stream()
            .sorted(Comparator.comparing(r -> String.valueOf(r.get(1))))
            .collect(Collectors.groupingBy(r -> r.getString(0)));
    // The first row waited, behind the watermark, for the second to give its interval.
    assertBeliefs(byId.get("slow"), model, model.filter(Recording.evenlySpaced(7, pair(.2, .9))));
    List<Row> idle = byId.get("idle");
    assertThat(column(idle, "late")).containsExactly(false, false, true, false, false);
    assertThat(column(idle, "row")).containsExactly(0L, 1L, null, 0L, 1L);
    assertBeliefs(idle.subList(3, 5), model, model.filter(Recording.of(0.7, 0.8)));
    assertThat(column(byId.get("clock"), "row")).containsExactly(0L, 1L, null);
    assertThat(byId.get("clock").get(2).<String>getAs("error")).contains("time is null");
    assertThat(column(byId.get("bad"), "row")).containsExactly(0L, 1L, null, null);
    assertThat(byId.get("bad").get(3).<String>getAs("error")).contains("Infinity");
    assertThat(byId.get("lone").get(0).<String>getAs("error")).contains("no second row");

    assertThat(total(progress, stage, "late")).isEqualTo(1);
    assertThat(total(progress, stage, "set_aside")).isEqualTo(4);
    assertThat(total(progress, stage, "rows")).isEqualTo(15);
    // Only the last id, whose row the watermark has not passed, is left in the store.
    assertThat(progress.get(progress.size() - 1).stateOperators()[0].numRowsTotal()).isEqualTo(1);
  }

  @Test
  void rowsOfOneTimeHaveTheBatchOrderWhicheverComesFirst() throws Exception {
    String schema = "id INT, time DECIMAL(9, 2), value DOUBLE, note STRING";
    arrive("1,-1.5,0.9,a", "1,5,,b", "1,5,0.7,c", "1,5,0.1,d", "1,5,0.1,e");
    arrive("1,5,0.1,f", "1,5,-0.3,g", "2,50,0,h");
    HiddenMarkovModel stage = stage(Examples.DISCRETE, 0, 10).setKeepCols("note");
    Dataset<Row> results = stage.transform(stream(schema)).drop("row", "late");

    run(results, "out");

    Dataset<Row> batch = SPARK.read().schema(schema).csv(folder.resolve("in").toString());
    assertThat(written(results, "out"))
        .hasSize(7)
        .hasSameElementsAs(stage.filter(batch.where("id = 1")).collectAsList());
  }

  @Test
  void aStreamNeedsItsTwoDelaysAndCanOnlyBeFiltered() throws IOException {
    arrive();
    HiddenMarkovModel stage = HiddenMarkovModel.of(Examples.DISCRETE);
    assertThatThrownBy(() -> stage.filter(stream(Examples.SCHEMA)))
        .hasMessageContainingAll("setLateness", "setIdleTimeout");
    assertThatThrownBy(() -> stage.smooth(stream(Examples.SCHEMA)))
        .hasMessageContaining("a stream can only be filtered");
  }

  private static double[] pair(double first, double second) {
    return new double[] {first, second};
  }

  private static List<Object> column(List<Row> rows, String name) {
    return rows.stream().map(r -> r.<Object>getAs(name)).toList();
  }

  private static long total(
      List<StreamingQueryProgress> progress, HiddenMarkovModel stage, String count) {
    return progress.stream()
        .mapToLong(batch -> batch.observedMetrics().get(stage.uid()).<Long>getAs(count))
        .sum();
  }
}
