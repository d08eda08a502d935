package org.wonham.spark;

import static org.wonham.spark.LocalSpark.SPARK;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The application's commands whose results a release stores, beside {@link StoredJobs}. */
final class StoredCommands {
  /** Each command by the file of its results: a table as CSV, or a fitted model. */
  static final Map<String, String> BY_RESULT =
      Map.of(
          "filter.csv", "filter MODEL DATA --value=y",
          "smooth.csv", "smooth MODEL DATA --value=y --keep=count",
          "decode.csv", "decode MODEL DATA --value=y",
          "dwells.csv", "decode MODEL DATA --value=y --dwells",
          "score.csv", "score MODEL DATA --value=y",
          "from-start.yaml", "fit DATA --value=y --model MODEL",
          "poisson.yaml", "fit DATA --value=count --states=2 --sensor=poisson",
          "categorical.yaml", "fit DATA --value=word --states=1 --sensor=categorical");

  private static final String START =
      """
      states: [low, high]
      transitions: [[0.8, 0.2], [0.3, 0.7]]
      sensor: {kind: gaussian, mean: [0.1, 0.9], sd: 0.3}
      """;

  private StoredCommands() {}

  /** Makes the folder, with the commands' inputs and results. */
  static void record(Path folder, Path scratch) throws IOException {
    Files.writeString(Files.createDirectory(folder).resolve("start.yaml"), START);
    List<String> data =
        StoredJobs.lines(
            StoredJobs.batch(60)
                .selectExpr(
                    "unit AS id",
                    "time",
                    "round(y, 3) AS y",
                    "int(8 * abs(y)) AS count",
                    "IF(y > 0.5, 'on', 'off') AS word"));
    Files.write(folder.resolve("data.csv"), data.stream().map(r -> r.replace("null", "")).toList());
    for (String result : BY_RESULT.keySet()) {
      Files.write(folder.resolve(result), run(result, folder, scratch));
    }
  }

  /** The lines of a command's result, from the inputs in a folder. */
  static List<String> run(String result, Path folder, Path scratch) throws IOException {
    Path output = scratch.resolve(result.replace(".csv", ""));
    List<String> arguments = new ArrayList<>();
    for (String word : BY_RESULT.get(result).split(" ", -1)) {
      arguments.add(
          switch (word) {
            case "MODEL" -> folder.resolve("start.yaml").toString();
            case "DATA" -> folder.resolve("data.csv").toString();
            default -> word;
          });
    }
    arguments.addAll(List.of("-o", output.toString()));
    StringWriter said = new StringWriter();
    PrintWriter writer = new PrintWriter(said, true);
    if (Submit.run(() -> SPARK, writer, writer, arguments.toArray(String[]::new)) != 0) {
      throw new IllegalStateException(arguments + ": " + said);
    }
    return result.endsWith(".csv")
        ? StoredJobs.lines(SPARK.read().parquet(output.toString()))
        : Files.readAllLines(output);
  }
}
