package org.wonham.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.analysis.internal.report.Report;
import org.wonham.analysis.internal.report.ReportData;
import org.wonham.analysis.internal.report.SequenceTable;
import org.wonham.analysis.internal.report.TextSummary;
import org.wonham.analysis.internal.search.Search;
import org.wonham.analysis.internal.search.Selection;
import org.wonham.analysis.internal.search.Trial;
import org.wonham.fit.Fit;
import org.wonham.fit.Monitor;
import org.wonham.inference.StatePath;
import org.wonham.io.DataReader;
import org.wonham.io.DataSet;
import org.wonham.io.FitOptions;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;

/**
 * What {@code wonham analyze} does: chooses a model for some data, fits it, decodes the states and
 * checks the fit. Immutable.
 *
 * <pre>{@code
 * Analysis analysis = Analysis.of(Path.of("nile.csv"), FitOptions.defaults());
 * analysis.save(Path.of("nile-analysis"));
 * }</pre>
 *
 * <p>Each option that is given settles that part of the model; one number of states, or a start,
 * skips the search. Data or options that cannot be used throw {@link IllegalArgumentException}.
 */
public final class Analysis {
  /**
   * A model that the search tried. Long data are compared on a part of their rows.
   *
   * @param fit the model, fitted
   * @param verdict what the search made of it, as a phrase
   * @param chosen whether the final fit started from it
   */
  public record Candidate(Fit fit, String verdict, boolean chosen) {}

  private static final String LIBRARY = "the wonham-analysis library";
  private static final Monitor UNWATCHED = (stage, fractionDone, logLikelihood) -> {};

  private final DataSet data;
  private final ModelFile file;
  private final @Nullable Selection choice;
  private final ReportData report;

  private Analysis(DataSet data, ModelFile file, @Nullable Selection choice) {
    this.data = data;
    this.file = file;
    this.choice = choice;
    try {
      report = new ReportData(data, file, choice);
    } catch (InvalidReadingException fault) {
      throw data.explain(fault);
    }
  }

  /**
   * {@return the analysis of a file, whose columns are worked out}
   *
   * @param file in any format that {@link DataReader} reads
   * @param options what is settled
   */
  public static Analysis of(Path file, FitOptions options) {
    return of(
        options.read(List.of(file.toString()), ReadOptions.defaults(), true), options, UNWATCHED);
  }

  /**
   * {@return the analysis of recordings}
   *
   * @param recordings independent sequences of one signal
   * @param options what is settled
   */
  public static Analysis of(List<Recording> recordings, FitOptions options) {
    return of(DataSet.of(recordings), options, UNWATCHED);
  }

  /**
   * {@return the analysis of any data}
   *
   * @param data such as {@link FitOptions#read} gives
   * @param options what is settled
   * @param monitor hears of progress; if it asks to stop, the best model so far is analysed
   */
  public static Analysis of(DataSet data, FitOptions options, Monitor monitor) {
    Selection choice;
    try {
      choice = Search.run(options, data, monitor);
    } catch (IllegalArgumentException fault) {
      throw data.explain(fault);
    }
    monitor.progress("writing the report", 1, Double.NaN);
    return new Analysis(data, options.modelFile(choice.fit()).withModel(choice.model()), choice);
  }

  /**
   * {@return the analysis of a model as it is, with no fit}
   *
   * @param data read {@linkplain ReadOptions#withModel for the model}, or from memory
   * @param model the model
   */
  public static Analysis ofModel(DataSet data, ModelFile model) {
    return new Analysis(data, model, null);
  }

  /** {@return the model, with its fit's intervals and notes} */
  public ModelFile modelFile() {
    return file;
  }

  /**
   * {@return the fit of the chosen model to all the data; empty if the model was taken as it is}
   */
  public Optional<Fit> fit() {
    return Optional.ofNullable(choice).map(Selection::fit);
  }

  /** {@return every model compared, in the order tried} */
  public List<Candidate> candidates() {
    List<Candidate> candidates = new ArrayList<>();
    for (int i = 0; choice != null && i < choice.candidates().size(); i++) {
      Trial trial = choice.candidates().get(i);
      candidates.add(new Candidate(trial.fit(), trial.verdict(), i == choice.chosen()));
    }
    return List.copyOf(candidates);
  }

  /** {@return the best path through each sequence} */
  public List<StatePath> paths() {
    return report.paths();
  }

  /** {@return what the user should know of the choice and the fit} */
  public List<String> notes() {
    return List.copyOf(report.notes);
  }

  /** {@return where the model does not fit the data, and whether its fit stopped short} */
  public List<String> warnings() {
    return List.copyOf(report.warnings);
  }

  /** {@return the model in a sentence, and a table of its states, for a terminal} */
  public String summary() {
    return TextSummary.of(report);
  }

  /** {@return the report: one HTML page that loads nothing else} */
  public String html() {
    return Report.html(report, LIBRARY);
  }

  /**
   * Writes {@code model.yaml}, {@code states.csv}, {@code dwells.csv} and {@code report.html}, and
   * for FRET traces or sequences with numbers of their own {@code sequences.csv}. None replaces an
   * earlier one until all are written; then an earlier {@code sequences.csv} goes, if there is no
   * new one.
   *
   * @param folder it is made if it is missing
   * @return the report's path
   */
  public Path save(Path folder) {
    return save(folder, 10, LIBRARY);
  }

  /**
   * Writes the files of {@link #save(Path)}.
   *
   * @param folder it is made if it is missing
   * @param digits the tables' significant digits, from 1 to 17
   * @param madeBy the command or program that the report names as its origin
   * @return the report's path
   */
  public Path save(Path folder, int digits, String madeBy) {
    checkFolder(folder, data.files());
    return AnalysisFolder.write(
        folder,
        data,
        file,
        paths(),
        new SequenceTable(report),
        digits,
        Report.html(report, madeBy));
  }

  /**
   * Throws what {@link #save} would about a folder, so that it can be known before the work is
   * done.
   *
   * @param folder where results are to go
   * @param inputs the files that they must not replace
   */
  public static void checkFolder(Path folder, List<String> inputs) {
    AnalysisFolder.check(folder, inputs);
  }
}
