package org.wonham.internal.fit.starts;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.sensor.Coding;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * Starting models from the data: label the rows by clustering, then estimate as if the labels were
 * the states. Guesses differ in what they cluster, since states may differ in level, in a level
 * that only shows when noise is averaged away, or in their noise alone.
 */
public final class InitialModels {
  /**
   * An average over a much shorter interval than usual is mostly noise, and would draw a cluster.
   */
  private static final double LEAST_SHARPNESS = 0.25;

  private static final int[] WINDOWS = {1, 1, 5, 1, 21};
  private static final int MOST_FEATURES = 16;
  private static final int MOST_SYMBOLS = 10_000;

  private final ModelShape shape;
  private final DataSummary data;
  private final int width;
  private final List<String> symbols;

  /** The levels of the rows that have any, end to end; a missing column repeats the one before. */
  private final double[] levels;

  /** If those rows are events, the time that each waited for. */
  private final double[] waits;

  private final int count;
  private final double[] centre;
  private final double[] spread;

  /** By the rows that are averaged, which is negative where their spread is. */
  private final Map<Integer, KMeans> clusterings = new ConcurrentHashMap<>();

  public InitialModels(
      ModelShape shape, DataSummary data, List<Recording> sample, List<Recording> all) {
    this(
        shape,
        data,
        shape.readsSymbols() && shape.symbols().isEmpty() ? numerals(all) : shape.symbols(),
        sample,
        all);
  }

  private InitialModels(
      ModelShape shape,
      DataSummary data,
      List<String> symbols,
      List<Recording> sample,
      List<Recording> all) {
    this.shape = shape;
    this.data = data;
    this.symbols = symbols;
    width = data.width;
    double[] sampled = levels(sample);
    levels = sampled.length > 0 ? sampled : levels(all);
    count = levels.length / width;
    waits = shape.readsEvents() ? waits(sampled.length > 0 ? sample : all) : new double[0];
    centre = new double[width];
    spread = new double[width];
    for (int i = 0; i < width; i++) {
      int column = i;
      if (shape.support(i) == Support.ANGLE) {
        unwrap(i);
      }
      centre[i] = column(i).filter(Double::isFinite).average().orElse(0);
      for (int at = i; at < levels.length; at += width) {
        double before = at < width ? centre[i] : levels[at - width];
        levels[at] = Double.isNaN(levels[at]) ? before : levels[at];
      }
      double deviation = column(i).map(y -> Math.abs(y - centre[column])).average().orElse(0);
      spread[i] = Math.max(deviation, data.floor[i]);
    }
  }

  /** Cuts the circle where angles are fewest, so that no cluster lies across the cut. */
  private void unwrap(int column) {
    double least = Double.POSITIVE_INFINITY;
    double cut = 0;
    for (int sector = 0; sector < 24; sector++) {
      double angle = sector * Math.PI / 12;
      double crowd =
          column(column).filter(Double::isFinite).map(y -> Math.exp(8 * Math.cos(y - angle))).sum();
      cut = crowd < least ? angle : cut;
      least = Math.min(least, crowd);
    }
    for (int at = column; at < levels.length; at += width) {
      levels[at] = cut + Math.PI + Math.IEEEremainder(levels[at] - cut - Math.PI, 2 * Math.PI);
    }
  }

  private DoubleStream column(int column) {
    return IntStream.range(0, count).mapToDouble(row -> levels[row * width + column]);
  }

  private double[] levels(List<Recording> recordings) {
    double[] all = levels(recordings, 0);
    double[] sharp = shape.reads() == null ? all : levels(recordings, LEAST_SHARPNESS);
    // Short exposures between long gaps are all that some recordings have.
    return 2 * sharp.length > all.length ? sharp : all;
  }

  private double[] levels(List<Recording> recordings, double leastSharpness) {
    DoubleStream.Builder kept = DoubleStream.builder();
    double[] row = new double[width];
    for (Recording recording : recordings) {
      for (int r = 0; r < recording.rows(); r++) {
        boolean any = false;
        for (int i = 0; i < width; i++) {
          row[i] = data.level(recording, r, i);
          any |= !Double.isNaN(row[i]) && data.sharpness(recording, r) >= leastSharpness;
        }
        for (int i = 0; i < width && any; i++) {
          kept.add(row[i]);
        }
      }
    }
    return kept.build().toArray();
  }

  private double[] waits(List<Recording> recordings) {
    DoubleStream.Builder kept = DoubleStream.builder();
    for (Recording recording : recordings) {
      for (int r = 0; r < recording.rows(); r++) {
        if (!Double.isNaN(data.level(recording, r, 0))) {
          kept.add(r == 0 ? data.interval : recording.time(r) - recording.time(r - 1));
        }
      }
    }
    return kept.build().toArray();
  }

  private static List<String> numerals(List<Recording> recordings) {
    int symbols = 1;
    for (Recording recording : recordings) {
      for (int row = 0; row < recording.rows(); row++) {
        double reading = recording.reading(row);
        if (reading >= MOST_SYMBOLS) {
          throw new InvalidReadingException(
              row, reading + " is too large to be a symbol's index; name the symbols");
        }
        symbols = Math.max(symbols, (int) reading + 1);
      }
    }
    return IntStream.range(0, symbols).mapToObj(Integer::toString).toList();
  }

  /** A sensor of one state that suits some rows; null if they have no readings. */
  public @Nullable Sensor sensorOf(Recording rows) {
    InitialModels own = new InitialModels(shape, data, symbols, List.of(rows), List.of());
    return own.count == 0 ? null : own.sensor(new int[own.count], 1);
  }

  /** The guess with that index. The first two do not depend on the random numbers. */
  public Model guess(int states, int index, SplittableRandom random) {
    int window = index < 2 ? 1 : WINDOWS[index % WINDOWS.length];
    boolean bySpread = !shape.readsSymbols() && shape.spreadByState() && index % 4 == 3;
    KMeans clusters =
        bySpread
            ? clusters(true, 11)
            : clusters(
                false, shape.readsSymbols() || shape.readsEvents() ? 2 * window + 1 : window);
    double[] centres =
        switch (index) {
          case 0 -> clusters.acrossRange(states);
          case 1 -> clusters.atQuantiles(states);
          default -> clusters.drawn(states, random);
        };
    int[] labels = clusters.label(centres, index == 0 ? 10 : index == 1 ? 1 : random.nextInt(6));
    return shape.model(chain(labels, states, index < 2 ? 0 : 1, random), sensor(labels, states));
  }

  /** Many guesses cluster the same points. */
  private KMeans clusters(boolean bySpread, int window) {
    return clusterings.computeIfAbsent(
        bySpread ? -window : window,
        unused -> {
          double[] features =
              shape.readsSymbols() || shape.readsEvents() ? indicators() : standardised(bySpread);
          int columns = features.length / count;
          return new KMeans(averaged(features, columns, window), columns);
        });
  }

  private double[] standardised(boolean absolute) {
    double[] features = new double[levels.length];
    for (int k = 0; k < features.length; k++) {
      double z = (levels[k] - centre[k % width]) / spread[k % width];
      features[k] = absolute ? Math.sqrt(Math.abs(z)) : z;
    }
    return features;
  }

  /** One for each symbol; and for events the logarithm of the wait, scaled to a like noise. */
  private double[] indicators() {
    int own = Math.min(MOST_FEATURES, symbols.size());
    int columns = own + (shape.readsEvents() ? 1 : 0);
    double[] features = new double[count * columns];
    for (int row = 0; row < count; row++) {
      if (own > 0) {
        features[row * columns + Math.floorMod((int) levels[row], own)] = 1;
      }
      if (shape.readsEvents()) {
        features[row * columns + own] = 0.5 * Math.log(0.1 + waits[row] / data.interval);
      }
    }
    return features;
  }

  private double[] averaged(double[] features, int columns, int window) {
    int half = Math.min(window / 2, count / 20);
    if (half == 0) {
      return features;
    }
    double[] averages = new double[features.length];
    for (int row = 0; row < count; row++) {
      int from = Math.max(0, row - half);
      int to = Math.min(count, row + half + 1);
      for (int other = from; other < to; other++) {
        for (int i = 0; i < columns; i++) {
          averages[row * columns + i] += features[other * columns + i] / (to - from);
        }
      }
    }
    return averages;
  }

  private Chain chain(int[] labels, int states, double jitter, SplittableRandom random) {
    double[][] moves = new double[states][states];
    for (int row = 1; row < count; row++) {
      moves[labels[row - 1]][labels[row]]++;
    }
    for (double[] row : moves) {
      double total = Arrays.stream(row).sum() + 1;
      for (int j = 0; j < states; j++) {
        // Noise makes labels flicker, so the states are slower than the counts suggest.
        double share = 0.5 * row[j] / total + (0.5 / total + 0.005) / states;
        row[j] = share * Math.exp(jitter * random.nextDouble(-1.5, 0.7));
      }
    }
    return SplitAndPermute.chainOf(moves, shape, data.interval);
  }

  private Sensor sensor(int[] labels, int states) {
    double[] rows = new double[states];
    double[][] means = new double[states][width];
    for (int row = 0; row < count; row++) {
      rows[labels[row]]++;
      for (int i = 0; i < width; i++) {
        means[labels[row]][i] += levels[row * width + i] - centre[i];
      }
    }
    for (int state = 0; state < states; state++) {
      for (int i = 0; i < width; i++) {
        means[state][i] = centre[i] + means[state][i] / Math.max(1, rows[state]);
      }
    }
    double[][] sds = deviations(labels, rows, means);
    Sensor form = shape.form();
    int dimension =
        form != null
            ? ((FamilySensor) form).dimension()
            : shape.readsSymbols() ? symbols.size() : width;
    double[][][] counts = new double[states][width][];
    for (int i = 0; i < width; i++) {
      int size =
          shape.readsSymbols()
              ? symbols.size()
              : form == null ? 0 : shape.columns().get(i).ownSymbols();
      for (double[][] own : counts) {
        own[i] = new double[size];
      }
      for (int row = 0; row < count && size > 0; row++) {
        counts[labels[row]][i][Math.floorMod((int) levels[row * width + i], size)]++;
      }
    }
    double[][] starts = new double[states][];
    int commonest = 0;
    for (int state = 0; state < states; state++) {
      // Readings outside the support are refused later, by a pass that can name their row.
      for (int i = 0; i < width; i++) {
        Support support = shape.support(i);
        double mean = means[state][i] / trials(i);
        means[state][i] =
            support.contains(-1) || mean > 0 ? mean : support.isWhole() ? 0 : data.floor[i];
      }
      double[] sd = sds[state % sds.length];
      starts[state] =
          shape
              .family()
              .start(
                  new Cluster(
                      rows[state],
                      dimension,
                      means[state],
                      sd,
                      counts[state],
                      interval(labels, state)));
      commonest = rows[state] > rows[commonest] ? state : commonest;
    }
    return sensor(starts, starts[commonest], dimension);
  }

  /** The usual time between rows; for events, a state's mean wait. */
  private double interval(int[] labels, int state) {
    double time = data.interval;
    int rows = 1;
    for (int row = 0; row < waits.length; row++) {
      time += labels[row] == state ? waits[row] : 0;
      rows += labels[row] == state ? 1 : 0;
    }
    return time / rows;
  }

  /** The usual number of trials behind a column's counts; 1 if there is none. */
  private double trials(int column) {
    Sensor form = shape.form();
    for (ParameterSpec spec : shape.family().parameters()) {
      if (form != null
          && spec.role() == Role.GIVEN
          && !spec.isOptional()
          && Math.max(0, spec.column()) == column) {
        String source = form.sources().get(spec.name());
        return Math.max(1, source == null ? form.parameter(spec.name())[0] : data.meanOf(source));
      }
    }
    return 1;
  }

  /** Deals the states' numbers out by parameter. What they share comes from one of them. */
  private Sensor sensor(double[][] starts, double[] shared, int dimension) {
    Map<String, double[]> values = new HashMap<>();
    int end = 0;
    Sensor form = shape.form();
    for (ParameterSpec spec : shape.family().parameters()) {
      int from = end;
      int size = spec.size(dimension);
      end += size;
      if (shared.length < end) {
        throw new IllegalStateException(
            "the start of the family " + shape.family() + " has no number for " + spec.name());
      }
      if (form != null && spec.role() == Role.GIVEN && shape.includes(spec)) {
        values.put(spec.name(), form.parameter(spec.name()));
      } else if (shape.includes(spec)) {
        Stream<double[]> sources = shape.isShared(spec) ? Stream.of(shared) : Stream.of(starts);
        values.put(
            spec.name(),
            sources.flatMapToDouble(s -> Arrays.stream(s, from, from + size)).toArray());
      }
    }
    return form != null
        ? ((FamilySensor) form).with(values)
        : FamilySensor.of(
            shape.family(),
            values,
            dimension,
            shape.readsSymbols() ? FamilySensor.checkedSymbols(symbols) : List.of(),
            Optional.ofNullable(shape.reads()),
            Coding.NONE,
            Map.of());
  }

  /** One row if the spread is shared. Otherwise each state's, drawn a little toward the pooled. */
  private double[][] deviations(int[] labels, double[] rows, double[][] means) {
    double[][] squares = new double[rows.length][width];
    double[] pooled = new double[width];
    for (int k = 0; k < levels.length; k++) {
      int state = labels[k / width];
      double z = (levels[k] - means[state][k % width]) / spread[k % width];
      squares[state][k % width] += z * z;
      pooled[k % width] += z * z / count;
    }
    double[][] sds = new double[shape.spreadByState() ? rows.length : 1][width];
    for (int state = 0; state < sds.length; state++) {
      for (int i = 0; i < width; i++) {
        double variance =
            shape.spreadByState()
                ? (squares[state][i] + 2 * pooled[i]) / (rows[state] + 2)
                : pooled[i];
        sds[state][i] = Math.max(2 * data.floor[i], spread[i] * Math.sqrt(variance));
      }
    }
    return sds;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Cluster(
      double weight,
      int dimension,
      double[] means,
      double[] sds,
      double[][] counts,
      double interval)
      implements Moments {
    @Override
    public Moments column(int column) {
      return new Cluster(
          weight,
          Math.max(1, counts[column].length),
          new double[] {means[column]},
          new double[] {sds[column]},
          new double[][] {counts[column]},
          interval);
    }

    @Override
    public double mean(int column) {
      return means[column];
    }

    @Override
    public double sd(int column) {
      return sds[column];
    }

    @Override
    public double count(int symbol) {
      return counts[0][symbol];
    }
  }
}
