package org.wonham.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.analysis.Analysis;
import org.wonham.cli.Main;
import org.wonham.cli.terminal.Host;
import org.wonham.cli.terminal.Terminal;
import org.wonham.fit.Comparison;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.io.DataReader;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
import org.wonham.io.TableWriter;

/** A command line, whose inputs Python lends and whose results it takes. */
public final class CommandJob extends PolledJob implements Host {
  private final boolean diagnoses;
  private final List<String> arguments = new ArrayList<>();
  private final Map<String, ModelFile> models = new HashMap<>();
  private final Map<String, ByteBuffer> tables = new HashMap<>();
  private final ByteArrayOutputStream text = new ByteArrayOutputStream();
  private final List<String> notes = new CopyOnWriteArrayList<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final List<Object> kept = new CopyOnWriteArrayList<>();
  private final List<DwellHistogram> dwells = new ArrayList<>();
  private ResultColumns table = new ResultColumns(List.of(), this);
  private volatile @Nullable Throwable failure;

  /** Takes whether to add readings, levels and residuals to the table of a best path. */
  public CommandJob(boolean diagnoses) {
    this.diagnoses = diagnoses;
  }

  public void addArgument(String argument) {
    arguments.add(argument);
  }

  public void lendModel(String name, ModelFile model) {
    models.put(name, model);
  }

  public void lendTable(String name, ByteBuffer bytes) {
    tables.put(name, bytes);
  }

  @Override
  void work() throws Throwable {
    PrintStream unread = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    Main.run(arguments, new Terminal(InputStream.nullInputStream(), text, unread, false, this));
    Throwable thrown = failure;
    if (thrown != null) {
      throw thrown;
    }
    if (diagnoses) {
      diagnose(models.values().iterator().next().model(), kept(DataSet.class).orElseThrow());
    }
  }

  private void diagnose(Model model, DataSet data) {
    Diagnostics checks = Diagnostics.of(model, data.recordings());
    int width = model.sensor().width();
    for (int k = 0; k < width; k++) {
      int column = k;
      String suffix = width == 1 ? "" : "_" + data.valueColumns().get(k);
      double[] levels = new double[model.states()];
      Arrays.setAll(levels, state -> checks.level(state, column));
      add("reading" + suffix, data, one -> checks.amplitudes(one, column));
      add(
          "level" + suffix,
          data,
          one ->
              Arrays.stream(checks.paths().get(one).states())
                  .mapToDouble(s -> levels[s])
                  .toArray());
      if (checks.hasResiduals()) {
        add("residual" + suffix, data, one -> checks.residuals(one, column));
      }
    }
    checks.dwellTimes().forEach(level -> dwells.add(DwellHistogram.of(level, model.chain())));
  }

  private void add(String name, DataSet data, IntFunction<double[]> bySequence) {
    IntStream sequences = IntStream.range(0, data.recordings().size());
    table.columns.add(
        ResultColumn.of(
            name, sequences.mapToObj(bySequence).flatMapToDouble(Arrays::stream).toArray()));
  }

  @Override
  public @Nullable ModelFile model(String name) {
    return models.get(name);
  }

  @Override
  public ReadOptions lend(ReadOptions options) {
    ReadOptions more = options;
    for (Map.Entry<String, ByteBuffer> one : tables.entrySet()) {
      more = more.withBytes(one.getKey(), one.getValue());
    }
    return more;
  }

  @Override
  public TableWriter.Receiver table(List<String> columns) {
    table = new ResultColumns(columns, this);
    return table;
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public void fail(Throwable thrown) {
    failure = thrown;
  }

  @Override
  public void keep(Object result) {
    if (stopRequested()) {
      throw new CancellationException();
    }
    kept.add(result);
  }

  @Override
  public String name() {
    return "the Python package";
  }

  private <T> Optional<T> kept(Class<T> type) {
    return kept.stream().filter(type::isInstance).map(type::cast).findFirst();
  }

  /** Returns what the command printed. */
  public String text() {
    return text.toString(UTF_8);
  }

  public String[] notes() {
    return notes.toArray(new String[0]);
  }

  public String[] warnings() {
    return warnings.toArray(new String[0]);
  }

  public ResultColumn[] columns() {
    return table.columns.toArray(new ResultColumn[0]);
  }

  /** Returns for each row of results the row of the input, from 1, whose time it has. */
  public long[] lines() {
    return table.lines.cells();
  }

  public @Nullable String timeColumn() {
    return kept(DataReader.class).map(DataReader::timeColumn).orElse(null);
  }

  public boolean hasTimes() {
    return kept(DataReader.class).map(DataReader::hasTimes).orElse(false);
  }

  public Estimate[] estimates() {
    return kept(Fit.class)
        .or(() -> kept(Analysis.class).flatMap(Analysis::fit))
        .map(Fit::estimates)
        .orElse(List.of())
        .toArray(new Estimate[0]);
  }

  public Fit[] compared() {
    return kept(Analysis.class)
        .map(analysis -> analysis.candidates().stream().map(Analysis.Candidate::fit).toList())
        .or(() -> kept(Comparison.class).map(Comparison::fits))
        .orElse(List.of())
        .toArray(new Fit[0]);
  }

  public DwellHistogram[] dwells() {
    return dwells.toArray(new DwellHistogram[0]);
  }
}
