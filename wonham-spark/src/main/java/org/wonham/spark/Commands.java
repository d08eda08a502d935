package org.wonham.spark;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Support;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The application's commands, named as on the command line. */
@Command(
    name = "wonham-spark.jar",
    description = "Runs hidden Markov models over many sequences in Parquet or CSV files.")
final class Commands {
  private static final int MOST_LISTED = 20;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private final Supplier<SparkSession> session;
  private final PrintWriter err;

  Commands(Supplier<SparkSession> session, PrintWriter err) {
    this.session = session;
    this.err = err;
  }

  /** What the commands that run a model share. */
  static final class ModelOptions {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model file.")
    String file = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "DATA", description = Table.DATA)
    List<String> data = List.of();

    @Option(names = "--method", description = "An integrating sensor's filter (default: exact).")
    String method = "exact";

    @Option(names = "--keep", split = ",", paramLabel = "COLUMN", description = "Copy to results.")
    List<String> keep = List.of();

    @Option(names = "--probabilities", description = "Write them even if there are more than 64.")
    boolean probabilities;

    @Mixin Table table = new Table();
  }

  @Command(name = "filter", description = "Each row's belief from the rows so far.")
  void filter(
      @Mixin ModelOptions options,
      @Option(names = "--learn", description = "Refit each id's model as its rows go by.")
          boolean learn,
      @Option(names = "--memory", paramLabel = "ROWS", description = "Forget over so many rows.")
          @Nullable Long memory)
      throws IOException {
    run(
        options,
        model ->
            (memory == null ? model : model.setMemory(memory)).setLearn(learn).setResult("filter"));
  }

  @Command(name = "smooth", description = "Each row's belief from all rows.")
  void smooth(
      @Mixin ModelOptions options,
      @Option(names = "--lag", paramLabel = "N", description = "Look only N rows ahead.")
          @Nullable Integer lag)
      throws IOException {
    run(options, model -> (lag == null ? model : model.setLag(lag)).setResult("smooth"));
  }

  @Command(name = "decode", description = "Each sequence's best path.")
  void decode(
      @Mixin ModelOptions options,
      @Option(names = "--dwells", description = "Write its dwells instead.") boolean dwells)
      throws IOException {
    run(options, model -> model.setResult(dwells ? "dwells" : "decode"));
  }

  @Command(name = "score", description = "Each sequence's log-likelihood.")
  void score(@Mixin ModelOptions options) throws IOException {
    run(options, model -> model.setResult("score"));
  }

  private void run(ModelOptions options, Function<HiddenMarkovModel, HiddenMarkovModel> choice)
      throws IOException {
    Storage storage = new Storage(session.get());
    ModelFile file = readModel(storage, options.file);
    HiddenMarkovModel model =
        choice
            .apply(HiddenMarkovModel.of(file))
            .setMethod(options.method)
            .setKeepCols(options.keep.toArray(String[]::new))
            .setProbabilities(options.probabilities);
    Table table = options.table;
    storage.checkOutput(table.output, table.overwrite, options.file, options.data);
    boolean symbols = ReadingFormat.of(file).readsText();
    write(storage, model.transform(table.read(storage, options.data, model, symbols)), table);
  }

  @Command(name = "fit", description = "One model for all sequences, or one for each.")
  void fit(@Mixin FitFlags options) throws IOException {
    Storage storage = new Storage(session.get());
    ModelFile start = options.model == null ? null : readModel(storage, options.model);
    HiddenMarkov estimator = options.estimator(start);
    Table table = options.table;
    // One fitted model may take the place of its start.
    String kept = options.each ? options.model : null;
    storage.checkOutput(table.output, table.overwrite, kept, options.data);
    boolean symbols =
        start == null
            ? FitPlan.support(estimator) == Support.SYMBOL
            : ReadingFormat.of(start).readsText();
    Dataset<Row> data = table.read(storage, options.data, estimator, symbols);
    if (options.each) {
      write(storage, estimator.fitEach(data), table);
      return;
    }
    HiddenMarkovModel model = estimator.fit(data);
    ModelFile fitted = model.modelFile();
    boolean json = table.output.toLowerCase(Locale.ROOT).endsWith(".json");
    storage.writeText(table.output, json ? fitted.toJson() : fitted.toYaml());
    FitSummary summary = model.summary();
    summary.notes().forEach(note -> err.println("note: " + note));
    report(summary.setAside(), summary.errors());
  }

  private ModelFile readModel(Storage storage, String path) throws IOException {
    ModelFile file = storage.readModel(path);
    file.notes().forEach(note -> err.println("note: " + note));
    return file;
  }

  private void write(Storage storage, Dataset<Row> results, Table table) throws IOException {
    storage.writeParquet(table.output, results);
    if (table.keepGoing) {
      Dataset<Row> bad =
          session
              .get()
              .read()
              .schema(results.schema())
              .parquet(table.output)
              .where(functions.col("error").isNotNull())
              .select(Columns.column(results.schema().fields()[0]), functions.col("error"))
              .distinct();
      List<Row> listed = bad.sort(Columns.column(bad.schema().fields()[0])).takeAsList(MOST_LISTED);
      report(
          listed.size() < MOST_LISTED ? listed.size() : bad.count(),
          listed.stream()
              .map(row -> "id " + RowLayout.text(row.get(0)) + ": " + row.get(1))
              .toList());
    }
  }

  private void report(long count, List<String> errors) {
    if (count > 0) {
      err.println("warning: " + count + " bad sequence(s) set aside");
      errors.stream().limit(MOST_LISTED).forEach(error -> err.println("  " + error));
    }
  }
}
