package org.wonham.analysis.internal.report;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Baseline;
import org.wonham.Effect;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.analysis.internal.search.Selection;
import org.wonham.analysis.internal.search.Trial;
import org.wonham.fit.ChannelCount;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.DwellTimes;
import org.wonham.fit.Estimate;
import org.wonham.inference.Beliefs;
import org.wonham.inference.StatePath;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Sensor;

/** A model, its data, and what follows from the two: everything that the report shows. */
public final class ReportData {
  /** With fewer changes, evenly spaced levels are too little to suggest channels. */
  private static final int CHANGES_TO_COUNT = 50;

  private static final int MOST_STATES_LISTED = 32;

  final DataSet data;
  final ModelFile file;
  final int rows;
  final Model model;
  final @Nullable Selection choice;
  final Diagnostics diagnostics;

  /** The checks of the sequences that are not static. */
  final Diagnostics kinetics;

  final List<DisplayedLevel> levels = new ArrayList<>();
  final int[] levelOf;
  final long[] rowsIn;
  final long[] visitsTo;
  final long[] exitsFrom;
  final TimeScale clock;

  /** The typical time from one row to the next. */
  final double step;

  /** The probability of each level at each row, in percent; empty if there are too many levels. */
  final byte[][] percents;

  public final List<String> warnings = new ArrayList<>();
  public final List<String> notes = new ArrayList<>();
  private final double[] means;
  private int rowsSmoothed;

  /**
   * Decodes, smooths and checks a model.
   *
   * @param choice how the model was fitted; null if it was given
   */
  public ReportData(DataSet data, ModelFile file, @Nullable Selection choice) {
    this.data = data;
    this.file = file;
    this.model = file.model();
    this.rows = data.recordings().stream().mapToInt(Recording::rows).sum();
    this.choice = choice;
    diagnostics = Diagnostics.of(model, data.recordings());
    if (choice != null) {
      notes.addAll(choice.notes());
      // A jump that never happens is a finding, which the diagram and the parameter table show.
      choice.fit().notes().stream()
          .filter(note -> !note.startsWith("on the boundary at zero"))
          .forEach((choice.fit().converged() ? notes : warnings)::add);
    }
    List<Recording> moving = data.recordings().stream().filter(one -> !isStatic(one)).toList();
    Map<String, Map<String, double[]>> own = new LinkedHashMap<>(model.sequences());
    own.keySet().removeIf(name -> neverMoves(model.forSequence(name)));
    kinetics =
        moving.isEmpty() || own.size() == model.sequences().size()
            ? diagnostics
            : Diagnostics.of(model.withSequences(own), moving);
    warnings.addAll(kinetics.warnings());
    if (choice != null
        && choice.candidates().stream().anyMatch(one -> one.verdict().equals(Trial.SHARP_EDGES))) {
      // The search has seen that the instrument does not average, so that advice would mislead.
      warnings.removeIf(warning -> warning.contains("If the instrument averages"));
    }
    Model plain = model.withBaseline(Baseline.NONE);
    int states = model.states();
    levelOf = new int[states];
    groupStates();
    means = new double[states * model.sensor().width()];
    Arrays.setAll(
        means, k -> diagnostics.level(k / model.sensor().width(), k % model.sensor().width()));
    rowsIn = new long[states];
    visitsTo = new long[states];
    exitsFrom = new long[states];
    diagnostics.paths().forEach(this::count);
    boolean enough =
        model.chain().copies() > 1 || Arrays.stream(exitsFrom).sum() >= CHANGES_TO_COUNT;
    if (enough && model.sequences().isEmpty()) {
      ChannelCount.of(plain, diagnostics.levelled())
          .ifPresent(count -> notes.addAll(count.sentences()));
    }
    step = Diagnostics.typicalStep(data.recordings());
    clock = TimeScale.of(data, secondsPerUnit(), step * rows / Arrays.stream(visitsTo).sum());
    percents = new byte[fewLevels() ? levels.size() : 0][rows];
    if (fewLevels()) {
      diagnostics.levelled().forEach(recording -> plain.smooth(recording, this::accept));
    }
  }

  private void groupStates() {
    List<List<Integer>> classes =
        kinetics.dwellTimes().isEmpty()
            ? IntStream.range(0, model.states()).mapToObj(List::of).toList()
            : kinetics.dwellTimes().stream().map(DwellTimes::states).toList();
    for (List<Integer> states : classes) {
      states.forEach(state -> levelOf[state] = levels.size());
      String name = states.stream().map(model.chain()::stateName).collect(Collectors.joining("+"));
      levels.add(
          new DisplayedLevel(
              name,
              DisplayedLevel.COLOURS.get(levels.size() % DisplayedLevel.COLOURS.size()),
              states));
    }
  }

  private void count(StatePath path) {
    for (int row = 0; row < path.rows(); row++) {
      rowsIn[path.state(row)]++;
      if (row == 0 || path.state(row) != path.state(row - 1)) {
        visitsTo[path.state(row)]++;
        if (row > 0) {
          exitsFrom[path.state(row - 1)]++;
        }
      }
    }
  }

  private void accept(Beliefs block) {
    for (int row = 0; row < block.rows(); row++, rowsSmoothed++) {
      for (int level = 0; level < percents.length; level++) {
        double probability = 0;
        for (int state : levels.get(level).states()) {
          probability += block.probability(row, state);
        }
        percents[level][rowsSmoothed] = (byte) Math.round(100 * probability);
      }
    }
  }

  /** The best path through each sequence. */
  public List<StatePath> paths() {
    return diagnostics.paths();
  }

  /** The names of the data's files. */
  String title() {
    List<String> files = data.files();
    if (files.isEmpty()) {
      return Numerals.count(data.recordings().size(), "recording");
    }
    String first = files.get(0).equals("-") ? "standard input" : new File(files.get(0)).getName();
    return first + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "");
  }

  String columnName(int index) {
    List<String> columns = data.valueColumns();
    return index < columns.size() && !columns.get(index).matches("(column )?\\d*")
        ? columns.get(index)
        : model.sensor().width() > 1 ? "reading " + (index + 1) : "reading";
  }

  /** The seconds in a unit of time, if the times are dates; otherwise 1. */
  double secondsPerUnit() {
    return data.hasDates() ? ReadOptions.secondsPer(file.timeUnit()) : 1;
  }

  /** A column's readings on the scale of the levels, with the sequences end to end. */
  DoubleStream amplitudes(int column) {
    return IntStream.range(0, data.recordings().size())
        .mapToObj(sequence -> diagnostics.amplitudes(sequence, column))
        .flatMapToDouble(Arrays::stream);
  }

  boolean fewLevels() {
    return levels.size() <= DisplayedLevel.COLOURS.size();
  }

  /** The symbols of a column; none if it holds numbers. */
  List<String> symbols(int column) {
    return model.sensor().readingColumns().get(column).symbols();
  }

  /** As {@link Diagnostics#level}. */
  double mean(int state, int column) {
    return means[(state * model.sensor().width() + column) % means.length];
  }

  /** Whether a state's level is the one number that the sensor has for it. */
  boolean hasPlainLevels() {
    Sensor sensor = model.sensor();
    return sensor.width() == 1
        && model.effects().stream().noneMatch(effect -> effect.parameter().startsWith("sensor"))
        && levelName(sensor)
            .map(sensor::parameter)
            .filter(
                own ->
                    own.length == model.states()
                        && IntStream.range(0, own.length).allMatch(k -> own[k] == mean(k, 0)))
            .isPresent();
  }

  /** A state's level in one sequence, where that is plain; otherwise the shared one. */
  double ownMean(int sequence, int state, int column) {
    Sensor own = model.forSequence(data.recordings().get(sequence).name()).sensor();
    if (!hasPlainLevels()) {
      return mean(state, column);
    }
    double[] all = own.parameter(levelName(own).orElseThrow());
    return all.length == 0 ? mean(state, column) : all[state % all.length];
  }

  /** Whether some sequence has levels of its own. */
  boolean hasOwnLevels() {
    String key = "sensor." + levelName(model.sensor()).orElse("");
    return hasPlainLevels()
        && model.sequences().values().stream().anyMatch(own -> own.containsKey(key));
  }

  /** As {@link #amplitudes}, with each moved from its sequence's own level to the shared one. */
  DoubleStream alignedAmplitudes(int column) {
    if (!hasOwnLevels()) {
      return amplitudes(column);
    }
    return IntStream.range(0, data.recordings().size())
        .mapToObj(
            sequence -> {
              double[] offsets = new double[model.states()];
              Arrays.setAll(offsets, k -> ownMean(sequence, k, column) - mean(k, column));
              double[] readings = diagnostics.amplitudes(sequence, column);
              StatePath path = paths().get(sequence);
              return IntStream.range(0, readings.length)
                  .mapToDouble(row -> readings[row] - offsets[path.state(row)]);
            })
        .flatMapToDouble(readings -> readings);
  }

  /** Whether the model sets a sequence apart as one that never switches. */
  boolean isStatic(Recording recording) {
    return neverMoves(model.forSequence(recording.name()));
  }

  private boolean neverMoves(Model own) {
    return !own.equals(model)
        && own.states() > 1
        && Arrays.stream(own.chain().meanDwells()).allMatch(Double::isInfinite);
  }

  DisplayedLevel levelOf(int state) {
    return levels.get(levelOf[state]);
  }

  /** All states, or the most visited of a large chain, in order. */
  List<Integer> listedStates() {
    return IntStream.range(0, model.states())
        .filter(state -> model.states() <= MOST_STATES_LISTED || rowsIn[state] > 0)
        .boxed()
        .sorted(Comparator.comparingLong(state -> -rowsIn[state]))
        .limit(MOST_STATES_LISTED)
        .sorted()
        .toList();
  }

  List<Estimate> estimates() {
    return choice == null ? List.of() : choice.fit().estimates();
  }

  /** A sentence on what brackets hold. */
  String aboutIntervals() {
    int refits = choice == null ? 0 : choice.fit().bootstrapRefits();
    return "Brackets hold 95% intervals"
        + (refits > 0 ? ", from a bootstrap over sequences (" + refits + " refits)." : ".");
  }

  /** The estimate of a number, if it has an interval. */
  Optional<Estimate> determined(String key, Integer... index) {
    return estimates().stream()
        .filter(e -> e.key().equals(key) && e.index().equals(List.of(index)))
        .filter(e -> e.status() == Estimate.Status.DETERMINED)
        .findFirst();
  }

  /** The length of the chain's unit of time (a row, if it is discrete) on the report's clock. */
  double chainUnit() {
    return (model.chain().isContinuous() ? 1 : step) / clock.length();
  }

  /** One line on the model and the data. */
  String headline() {
    int sequences = data.recordings().size();
    return Numerals.count(model.states(), "state")
        + (levels.size() < model.states() ? " at " + Numerals.count(levels.size(), "level") : "")
        + ", "
        + describe(model)
        + (model.effects().isEmpty()
            ? ""
            : ", with effects of "
                + model.effects().stream()
                    .map(Effect::term)
                    .distinct()
                    .collect(Collectors.joining(", ")))
        + "; "
        + Numerals.count(rows, "row")
        + (sequences > 1 ? " in " + Numerals.count(sequences, "sequence") : "")
        + ", "
        + Numerals.count(Arrays.stream(exitsFrom).sum(), "change")
        + " of state";
  }

  static String describe(Model model) {
    Sensor sensor = model.sensor();
    List<String> more = new ArrayList<>();
    if (sensor.lowpass().isPresent() || sensor.parameterNames().contains("response")) {
      more.add("a response");
    }
    if (model.baseline().spacing() > 0) {
      more.add("drift");
    }
    if (model.baseline().hum() > 0) {
      more.add("hum");
    }
    return Stream.concat(Stream.of(describe(sensor)), more.stream())
        .collect(Collectors.joining(", "));
  }

  private static String describe(Sensor sensor) {
    return (sensor.parameterNames().contains("correlation") ? "correlated " : "")
        + sensor.family().title()
        + (sensor.parameterNames().contains("autoregression") ? " with autoregression" : "")
        + spreadName(sensor)
            .filter(name -> sensor.parameter(name).length > 1)
            .map(name -> " (" + name + " by state)")
            .orElse("");
  }

  /** The parameter that tells states apart. */
  static Optional<String> levelName(Sensor sensor) {
    return nameOf(sensor, spec -> spec.role() == ParameterSpec.Role.LEVEL);
  }

  /** The size of the noise, if one number gives it. */
  static Optional<String> spreadName(Sensor sensor) {
    return nameOf(
        sensor,
        spec ->
            spec.role() == ParameterSpec.Role.SPREAD && spec.shape() == ParameterSpec.Shape.SCALAR);
  }

  private static Optional<String> nameOf(Sensor sensor, Predicate<ParameterSpec> wanted) {
    return sensor.family().parameters().stream()
        .filter(spec -> wanted.test(spec) && sensor.parts().isEmpty())
        .map(ParameterSpec::name)
        .findFirst();
  }
}
