package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.analysis.internal.search.Traces.Trace;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.sensor.Family;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;

/**
 * The model for sequences that differ from one another, as molecules do: shared moves, with levels
 * and noise of each one's own, and with those that never switch set apart.
 */
final class Molecules {
  private static final int FEWEST_SEQUENCES = 3;

  /** In the usual sequence; fewer do not show its levels. */
  private static final int FEWEST_READINGS = 20;

  /** The least spread of the noise's logarithm that matters, over sequences or states. */
  private static final double UNEQUAL_NOISE = 0.1;

  /** The variance of the sequences' counts of moves that matters, over that of chance alone. */
  private static final double UNEQUAL_MOVES = 2.5;

  /** The correlation of the noise from row to row that matters. */
  private static final double COLOURED = 0.2;

  private static final String LEVELS = "sensor.mean";

  private final SearchOptions options;
  private final List<Recording> recordings;
  private final Traces traces;
  private final Population population;
  private final boolean[] statics;
  private final int[] order;
  private final boolean byState;
  private final boolean ownNoise;

  private Molecules(SearchOptions options, Traces traces, Population population) {
    this.options = options;
    this.recordings = options.data().recordings();
    this.traces = traces;
    this.population = population;
    statics = population.statics();
    order = population.order();
    var ratios = Arrays.stream(population.ratios).summaryStatistics();
    double contrast = Math.log(ratios.getMax() / ratios.getMin()) / 2;
    double fewest = Arrays.stream(population.occupancy).min().orElse(0);
    Boolean asked = options.spreadByState();
    byState =
        order.length > 1
            && (asked != null ? asked : contrast > Math.max(UNEQUAL_NOISE, 4 / Math.sqrt(fewest)));
    double each = (double) traces.rows() / recordings.size();
    ownNoise =
        Math.sqrt(population.noise.variance()) / 2 > Math.max(UNEQUAL_NOISE, 1 / Math.sqrt(each));
  }

  /**
   * Chooses and fits such a model.
   *
   * @param alike makes the choice if the sequences are alike, or the options rule such a model out
   */
  static Selection select(SearchOptions options, Supplier<Selection> alike) {
    List<Recording> recordings = options.data().recordings();
    boolean fret = options.data().isFret();
    if (!suits(options) || (recordings.size() < FEWEST_SEQUENCES && !fret)) {
      return alike.get();
    }
    int[] groups = groups(options);
    Traces traces = Traces.of(recordings, groups);
    if (!(Traces.median(traces.all.stream().mapToDouble(Trace::rows).toArray())
        >= FEWEST_READINGS)) {
      return alike.get();
    }
    boolean memory = traces.haveMemory();
    Traces excerpt = traces.excerpt();
    PopulationSearch search = new PopulationSearch(excerpt, options);
    boolean still = !memory && options.fewest() == 1;
    if (!(still && fret) && !(recordings.size() >= FEWEST_SEQUENCES && search.tracesDiffer())) {
      Selection plain = alike.get();
      return memory || plain.model().states() == 1
          ? plain
          : plain.withNote(noKinetics(options, plain.model().states()));
    }
    Population chosen = still ? search.still() : search.choose();
    if (chosen == null) {
      return alike.get();
    }
    if (!excerpt.equals(traces)) {
      chosen = chosen.as(traces.all, chosen.ownLevels, chosen.someStatic).climb(12);
    }
    Molecules molecules = new Molecules(options, traces, chosen);
    if (molecules.staticCount() == recordings.size()) {
      molecules = new Molecules(options, traces, chosen.as(traces.all, true, false).climb(12));
    }
    return molecules.select(memory);
  }

  /** Named sequences of levels in noise, with no effects but on the chain. */
  private static boolean suits(SearchOptions options) {
    FitOptions given = options.given();
    List<Recording> recordings = options.data().recordings();
    Family family = options.family();
    boolean averages = given.get(FitOption.READS).filter("average"::equals).isPresent();
    return recordings.get(0).width() == 1
        && !recordings.get(0).hasNoise()
        && options.most() > 1
        && !options.describesInstrument()
        && recordings.stream().map(Recording::name).distinct().count() == recordings.size()
        && (family == null || averages || Candidates.LEVELS_IN_NOISE.contains(family))
        && !given.without(FitOption.EFFECT).addsToFamily(options.data())
        && Arrays.stream((String[]) given.get(FitOption.EFFECT).orElse(new String[0]))
            .allMatch(effect -> effect.strip().matches("(rates|transitions).*"))
        && !ExactLevels.takeAtMost(recordings, 10)
        && !(family == null && ModelSearch.scatterLikeCounts(recordings));
  }

  /** Sequences that begin with the same covariates share their moves. */
  private static int[] groups(SearchOptions options) {
    Map<List<Double>, Integer> known = new HashMap<>();
    return options.data().recordings().stream()
        .map(
            one ->
                options.given().columns().stream()
                    .filter(one::hasColumn)
                    .map(name -> one.column(name, 0))
                    .toList())
        .mapToInt(values -> known.computeIfAbsent(values, unseen -> known.size()))
        .toArray();
  }

  private long staticCount() {
    return IntStream.range(0, statics.length).filter(s -> statics[s]).count();
  }

  /** Correlated noise is kept only if it leaves the levels on their readings. */
  private Selection select(boolean memory) {
    if (options.family() == null && !options.correlation() && population.correlation > COLOURED) {
      Selection coloured = fit(true, memory);
      double[] white = levels(population.means());
      double[] fitted = coloured.model().sensor().parameter("mean");
      if (IntStream.range(1, white.length)
          .allMatch(k -> fitted[k] - fitted[k - 1] > 0.9 * (white[k] - white[k - 1]))) {
        return coloured;
      }
    }
    return fit(options.correlation(), memory);
  }

  private Selection fit(boolean coloured, boolean memory) {
    Sensor sensor = sensor(coloured);
    Chain chain = chain();
    String spread = "sensor." + NoiseModel.spreadName(sensor.family());
    boolean several = recordings.size() > 1;
    List<String> names =
        Stream.of(LEVELS, spread)
            .filter(key -> several && (key.equals(LEVELS) ? population.ownLevels : ownNoise))
            .toList();
    Map<String, Map<String, double[]>> own = new LinkedHashMap<>();
    for (int s = 0; s < recordings.size() && several; s++) {
      own.put(
          recordings.get(s).name(),
          statics[s]
              ? ofStatic(s, spread)
              : Map.of(LEVELS, levels(population.own[s]), spread, spreads(population.noises[s])));
    }
    FitOptions given =
        order.length == 1 ? options.given().without(FitOption.EFFECT) : options.given();
    // A state with a spread of its own in each sequence could stand for that sequence's noisy
    // spells.
    Constraints constraints =
        Constraints.none()
            .withPerSequence(names)
            .withTied(byState && names.contains(spread) ? List.of(List.of(spread)) : List.of());
    Fit fit =
        given
            .tune(Fitter.from(Model.of(chain, sensor).withSequences(own), constraints))
            .withRestarts(1)
            .withMonitor(options.monitor())
            .fit(recordings);
    Model model = fit.model();
    return new Selection(
        model.with(model.chain().withValues(model.sensor().parameter("mean")), model.sensor()),
        fit,
        List.of(
            new Trial(
                fit,
                order.length == 1 ? "no switching" : "shared moves, in sequences that differ")),
        0,
        notes(fit, memory));
  }

  private double[] levels(double[] scaled) {
    return Arrays.stream(order).mapToDouble(k -> traces.centre + traces.unit * scaled[k]).toArray();
  }

  /** The spread of a sensor whose readings have some variance. */
  private double[] spreads(double variance) {
    boolean averages = options.given().get(FitOption.READS).isPresent();
    double sd =
        traces.unit
            * Math.sqrt(
                variance * (averages ? Diagnostics.typicalStep(recordings.subList(0, 1)) : 1));
    return byState
        ? Arrays.stream(order).mapToDouble(k -> sd * Math.sqrt(population.ratios[k])).toArray()
        : new double[] {sd};
  }

  private Sensor sensor(boolean coloured) {
    double[] means = levels(population.means());
    double[] spreads = spreads(Math.exp(population.noise.mean()));
    Family family = options.family();
    if (options.given().get(FitOption.READS).isPresent()) {
      return Sensor.builder(options.given().family(1))
          .reads(Reads.AVERAGE)
          .numbers("mean", means)
          .numbers(NoiseModel.spreadName(options.given().family(1)), spreads)
          .build();
    }
    return new NoiseModel(family == null ? Candidates.NORMAL : family, byState, coloured)
        .start(means, spreads);
  }

  private Chain chain() {
    int n = order.length;
    boolean continuous = options.given().isContinuous();
    double step = continuous ? Diagnostics.typicalStep(recordings) : 1;
    double[][] matrix = new double[n][n];
    double[] first = new double[n];
    for (int i = 0; i < n; i++) {
      double[] counts = population.moves[order[i]];
      double total = Arrays.stream(counts).sum() + 0.1 * n;
      Arrays.setAll(matrix[i], j -> (counts[order[j]] + 0.1) / total / step);
      if (continuous) {
        matrix[i][i] = 0;
        matrix[i][i] = -Arrays.stream(matrix[i]).sum();
      }
      first[i] = population.initial[order[i]];
    }
    Chain chain = continuous ? Chain.withRates(matrix) : Chain.withTransitions(matrix);
    double[] stationary = chain.stationary();
    double movers = recordings.size() - staticCount();
    double gain =
        2
            * movers
            * IntStream.range(0, n)
                .mapToDouble(k -> first[k] * Math.log(first[k] / stationary[k]))
                .sum();
    Boolean free = options.freeInitial();
    return (free != null ? free : gain > TrialFits.DECISIVE + (n - 1) * Math.log(movers))
        ? chain.withInitial(first)
        : chain;
  }

  /** It begins in the state whose level is nearest its own, and has no moves. */
  private Map<String, double[]> ofStatic(int s, String spread) {
    Trace trace = traces.all.get(s);
    int n = order.length;
    double level = traces.centre + traces.unit * trace.mean();
    double[] levels = levels(population.means());
    int state =
        IntStream.range(0, n)
            .boxed()
            .min(Comparator.comparingDouble(k -> Math.abs(levels[k] - level)))
            .orElseThrow();
    double[] spreads = spreads(trace.variance() / (byState ? population.ratios[order[state]] : 1));
    boolean continuous = options.given().isContinuous();
    Map<String, double[]> own = new LinkedHashMap<>();
    own.put("initial", IntStream.range(0, n).mapToDouble(k -> k == state ? 1 : 0).toArray());
    own.put(
        continuous ? "rates" : "transitions",
        IntStream.range(0, n * n)
            .mapToDouble(k -> !continuous && k % (n + 1) == 0 ? 1 : 0)
            .toArray());
    own.put(
        LEVELS, IntStream.range(0, n).mapToDouble(k -> k == state ? level : levels[k]).toArray());
    own.put(spread, spreads);
    return own;
  }

  private static String moves(SearchOptions options) {
    return options.given().isContinuous() ? "rates" : "transitions";
  }

  private static String noKinetics(SearchOptions options, int states) {
    return "no kinetics: within each sequence the readings are as they would be in a random order, so"
        + (states == 1
            ? " there are no "
                + moves(options)
                + " to report; any states are left faster than the rows come"
            : " these " + moves(options) + " and dwells mean nothing");
  }

  private List<String> notes(Fit fit, boolean memory) {
    List<String> notes = new ArrayList<>();
    String moves = moves(options);
    if (!memory) {
      notes.add(noKinetics(options, order.length));
    } else if (order.length == 1) {
      notes.add(
          "no kinetics: no switching stands out from noise and drift; `--states N` fits states all the same");
    }
    List<String> own = fit.constraints().perSequence();
    if (order.length == 1 && !own.isEmpty()) {
      notes.add(
          "each sequence was given its own level"
              + (ownNoise ? " and noise" : "")
              + "; see sequences.csv");
    } else if (own.contains(LEVELS)) {
      double spread =
          Math.sqrt(
              Arrays.stream(population.levels).mapToDouble(RandomEffect::variance).sum()
                  / order.length);
      notes.add(
          String.format(
              Locale.ROOT,
              "levels differ from sequence to sequence, by about %.2g, so each has its own%s and"
                  + " all share the %s; the levels shown are their means, and sequences.csv has the rest",
              spread * traces.unit,
              ownNoise ? " levels and noise," : " levels",
              moves));
    } else if (!own.isEmpty()) {
      notes.add(
          "the noise differs from sequence to sequence, so each has its own; see sequences.csv");
    }
    if (staticCount() > 0) {
      notes.add(
          (staticCount()
                  + " of the "
                  + recordings.size()
                  + " sequences "
                  + (staticCount() == 1 ? "shows" : "show"))
              + (" no switching, and "
                  + (staticCount() == 1 ? "was" : "were")
                  + " set apart as static; the "
                  + moves
                  + " are those of the other ")
              + (recordings.size() - staticCount()));
    }
    if (order.length > 1
        && memory
        && population.dispersion > UNEQUAL_MOVES
        && fit.bootstrapRefits() == 0) {
      notes.add(
          ("some sequences switch far more often than others, so the "
                  + moves
                  + " are averages and")
              + " their intervals are too narrow; `--bootstrap 200` allows for that");
    }
    if (order.length > 1
        && fit.model().chain().start() == Chain.Start.GIVEN
        && options.freeInitial() == null) {
      notes.add(InitialLaw.NOTE);
    }
    return notes;
  }
}
