package org.wonham.spark;

import static org.apache.spark.sql.functions.col;
import static org.wonham.spark.LocalSpark.SPARK;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.Trigger;
import org.wonham.io.ModelFile;

/**
 * The jobs whose stages and checkpoints a release stores in {@code src/test/releases}. {@code
 * .ci/record-spark-release} runs {@link #main} on that release's jar. What the jobs read is part of
 * those records, so it cannot change.
 */
final class StoredJobs {
  private static final String CAMERA =
      """
      states: [dark, bright]
      values: [0, 1]
      rates: [[-0.3, 0.3], [0.5, -0.5]]
      sensor: {kind: integrating, reads: average, sigma: 0.3}
      """;

  /** Levels 0 and 1 under a scrambled noise, from the row's number n, with some missing. */
  private static final String READING =
      "IF(n % 17 = 5, NULL, (n DIV 14) % 2 + (n * n * 37 % 101 - 50) / 150D)";

  private StoredJobs() {}

  /** Takes the new folder to record in, and a scratch folder. */
  public static void main(String[] args) throws Exception {
    Path folder = Files.createDirectory(Path.of(args[0]));
    HiddenMarkov everyParam =
        new HiddenMarkov()
            .setStates(2)
            .setSensor("gaussian")
            .setContinuous(true)
            .setSpreadByState(true)
            .setCorrelation(true)
            .setFreeInitial(true)
            .setTimeUnit("min")
            .setRestarts(2)
            .setSeed(3)
            .setMaxIter(500)
            .setTol(1e-10)
            .setStandardErrors(false)
            .setOrderCol("n")
            .setHandleInvalid("keep");
    HiddenMarkov fromStart = new HiddenMarkov().setStart(ModelFile.parse(CAMERA));
    HiddenMarkov integrating =
        new HiddenMarkov().setStates(2).setSensor("integrating").setReads("average");
    List<HiddenMarkov> estimators = List.of(everyParam, fromStart, integrating);
    for (int i = 0; i < estimators.size(); i++) {
      HiddenMarkov estimator = estimators.get(i).setIdCol("unit").setValueCols("y");
      Path path = folder.resolve("estimator-" + (i + 1));
      estimator.write().session(SPARK).save(path.toString());
      Files.write(path.resolveSibling(path.getFileName() + ".params"), params(estimator));
      Files.write(path.resolveSibling(path.getFileName() + ".csv"), fitted(estimator));
    }

    HiddenMarkovModel model =
        camera()
            .setIdCol("unit")
            .setTimeCol("time")
            .setValueCols("y")
            .setSigmaCol("noise")
            .setFirstInterval(0.5)
            .setKeepCols("n")
            .setMethod("proximal")
            .setResult("smooth")
            .setLag(2)
            .setProbabilities(true);
    model.save(folder.resolve("model").toString());
    Files.write(folder.resolve("model.params"), params(model));
    Files.write(folder.resolve("model.csv"), lines(model.transform(batch(30))));

    var pipeline = new Pipeline().setStages(new PipelineStage[] {fromStart}).fit(batch(120));
    pipeline.save(folder.resolve("pipeline").toString());
    Files.write(folder.resolve("pipeline.csv"), lines(pipeline.transform(batch(30))));

    // The later rows come from a copy, which leaves the stored checkpoint as it was before them.
    nextBatch(folder.resolve("stream"));
    nextBatch(folder.resolve("stream"));
    Files.write(folder.resolve("stream.csv"), resume(folder, Path.of(args[1])));

    StoredCommands.record(folder.resolve("commands"), Path.of(args[1]));
    SPARK.stop();
  }

  private static HiddenMarkovModel camera() {
    return HiddenMarkovModel.of(ModelFile.parse(CAMERA))
        .setLateness(Duration.ofSeconds(2))
        .setIdleTimeout(Duration.ofHours(1))
        .setHandleInvalid("keep");
  }

  /** Two sequences. */
  static Dataset<Row> batch(int rows) {
    return SPARK
        .range(0, rows, 1, 1)
        .select(col("id").as("n"))
        .selectExpr(
            "n", "n % 2 AS unit", "n DIV 2 AS time", READING + " AS y", "0.3D + n / 100D AS noise");
  }

  /** The value of each param that has one. */
  static List<String> params(Params stage) {
    return Stream.of(stage.params())
        .filter(stage::isDefined)
        .map(
            param -> {
              Object value = stage.getOrDefault(param);
              Object shown = value instanceof String[] names ? List.of(names) : value;
              return param.name() + "=" + String.valueOf(shown).replace("\n", "\\n");
            })
        .toList();
  }

  /** What a fit reaches for each sequence. */
  static List<String> fitted(HiddenMarkov estimator) {
    return lines(
        estimator
            .fitEach(batch(120))
            .select("unit", "log_likelihood", "parameters", "observations", "converged"));
  }

  /** The next micro-batch's results, from a copy of a release's checkpoint. */
  static List<String> resume(Path release, Path scratch) throws Exception {
    Path stored = release.resolve("stream");
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.toList()) {
        Files.copy(file, scratch.resolve(release.relativize(file)));
      }
    }
    return nextBatch(scratch.resolve("stream"));
  }

  /**
   * Three sequences, of which one turns bad. This source's checkpoint names no files, so it can be
   * moved, and each run takes one more micro-batch.
   */
  private static List<String> nextBatch(Path checkpoint) throws Exception {
    Dataset<Row> stream =
        SPARK
            .readStream()
            .format("rate-micro-batch")
            .option("rowsPerBatch", 18)
            .option("numPartitions", 1)
            .load()
            .select(col("value").as("n"))
            .selectExpr(
                "concat('s', n % 3) AS id",
                "1D + n DIV 3 AS time", "IF(n = 11, double('inf'), " + READING + ") AS value");
    List<String> results = new ArrayList<>();
    VoidFunction2<Dataset<Row>, Long> sink = (rows, batch) -> results.addAll(lines(rows));
    camera()
        .filter(stream)
        .writeStream()
        .foreachBatch(sink)
        .option("checkpointLocation", checkpoint.toString())
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
    return results;
  }

  /** A header, then the rows in order of their first two columns. */
  static List<String> lines(Dataset<Row> table) {
    List<Row> rows = new ArrayList<>(table.collectAsList());
    rows.sort(
        Comparator.comparing((Row row) -> row.get(0).toString())
            .thenComparingDouble(row -> ((Number) row.get(1)).doubleValue()));
    return Stream.concat(
            Stream.of(String.join(",", table.columns())), rows.stream().map(r -> r.mkString(",")))
        .toList();
  }
}
