package org.wonham.fit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.wonham.Effect;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.diagnostics.ChannelIndependence;
import org.wonham.internal.diagnostics.Rungs;

/**
 * Reads equally spaced levels as the number of channels that are open, and tests whether those are
 * independent and identical. Immutable.
 *
 * <p>Without {@linkplain org.wonham.chain.Chain#withCopies copies}, the count is the most channels
 * seen open at once. Levels are listed from the one with all closed.
 */
public final class ChannelCount {
  /** The p-value below which the sentences deny independence. */
  private static final double SIGNIFICANT = 0.01;

  private static final int MOST_LISTED = 7;

  private final double[] levels;
  private final double[] shares;
  private final boolean isGiven;
  private final double open;
  private final ChannelIndependence test;

  private ChannelCount(double[] levels, double[] shares, boolean isGiven, double memory) {
    this.levels = levels;
    this.shares = shares;
    this.isGiven = isGiven;
    open =
        Math.min(
            1,
            IntStream.range(0, shares.length).mapToDouble(k -> k * shares[k]).sum() / channels());
    test = new ChannelIndependence(shares, open, memory);
  }

  /**
   * Counts the channels behind some recordings.
   *
   * <p>The closed end of the levels is the one with a state whose name starts with "closed"; or
   * else that of a copy's first state; or else the one within half a step of zero; or else the one
   * that holds more of the time.
   *
   * @param model fitted to them, with a mean for each state
   * @param recordings the data
   * @return nothing unless there are three levels or more, about equally spaced, and all the
   *     recordings have the same chain, with no effects on it
   */
  public static Optional<ChannelCount> of(Model model, List<Recording> recordings) {
    if (hasVaryingChain(model)) {
      return Optional.empty();
    }
    return Rungs.of(model).flatMap(rungs -> of(model, recordings, rungs));
  }

  /** Channels whose open probability changes are open together more often, though independent. */
  private static boolean hasVaryingChain(Model model) {
    return Stream.concat(
            model.effects().stream().map(Effect::parameter),
            model.sequences().values().stream().flatMap(own -> own.keySet().stream()))
        .anyMatch(key -> !key.startsWith("sensor.") && !key.endsWith("initial"));
  }

  private static Optional<ChannelCount> of(Model model, List<Recording> recordings, Rungs rungs) {
    double[] shares = new double[rungs.levels.length];
    List<int[]> paths = new ArrayList<>();
    for (Recording recording : recordings) {
      model.smooth(
          recording,
          block -> {
            for (int row = 0; row < block.rows(); row++) {
              boolean read = !Double.isNaN(recording.reading((int) block.firstRow() + row));
              for (int state = 0; read && state < block.states(); state++) {
                shares[rungs.of(state)] += block.probability(row, state);
              }
            }
          });
      int[] path = model.decode(recording).states();
      Arrays.setAll(path, row -> Double.isNaN(recording.reading(row)) ? -1 : rungs.of(path[row]));
      paths.add(path);
    }
    double rows = Arrays.stream(shares).sum();
    if (!(rows > 0)) {
      return Optional.empty();
    }
    boolean upward = rungs.opensUpward(shares);
    return Optional.of(
        new ChannelCount(
            ordered(rungs.levels, upward, 1),
            ordered(shares, upward, rows),
            model.chain().copies() == shares.length - 1,
            ChannelIndependence.memory(paths)));
  }

  private static double[] ordered(double[] upwards, boolean asTheyAre, double divisor) {
    return IntStream.range(0, upwards.length)
        .mapToDouble(k -> upwards[asTheyAre ? k : upwards.length - 1 - k] / divisor)
        .toArray();
  }

  /** {@return the number of channels, which is one less than the number of levels} */
  public int channels() {
    return levels.length - 1;
  }

  /** {@return the share of the time that one channel is open} */
  public double openProbability() {
    return open;
  }

  /** {@return the mean reading with 0, 1, ... channels open} */
  public double[] levels() {
    return levels.clone();
  }

  /** {@return the share of the readings at each level} */
  public double[] shares() {
    return shares.clone();
  }

  /** {@return the shares that independent identical channels would give} */
  public double[] binomialShares() {
    BinomialDistribution law = BinomialDistribution.of(channels(), open);
    return IntStream.range(0, levels.length).mapToDouble(law::probability).toArray();
  }

  /**
   * {@return the two-sided p-value of the test that two channels are open together as often as
   * independent identical ones would be} It allows for the length of the dwells, and is NaN if they
   * are too few to tell.
   */
  public double pValue() {
    return test.pValue();
  }

  /** {@return what a report would say, each sentence in lower case and with no full stop} */
  public List<String> sentences() {
    int n = channels();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        String.format(
            Locale.ROOT,
            "the levels are %s apart, as from %s%d channels; with all closed at %s, each is open %s of the time",
            brief(Math.abs(levels[n] - levels[0]) / n, 3),
            isGiven ? "" : "at least ",
            n,
            brief(levels[0], 3),
            percent(open)));
    double[] binomial = binomialShares();
    if (levels.length <= MOST_LISTED) {
      sentences.add(
          "the time with 0 to "
              + n
              + " open is "
              + percents(shares)
              + ", where independent identical channels would give "
              + percents(binomial));
    }
    sentences.add(verdict(binomial));
    return List.copyOf(sentences);
  }

  private String verdict(double[] binomial) {
    double p = pValue();
    if (Double.isNaN(p)) {
      return "there are too few dwells to tell whether the channels are independent";
    }
    String evidence = p < 1e-4 ? "p < 0.0001" : "p = " + brief(p, 2);
    if (p >= SIGNIFICANT) {
      return "the time at each level is consistent with "
          + channels()
          + " independent identical channels ("
          + evidence
          + ")";
    }
    boolean rare = test.correlation() < 0;
    String finding =
        channels() == 2
            ? "double openings ("
                + percent(shares[2])
                + ") are too "
                + (rare ? "rare" : "common")
                + " for two independent channels ("
                + percent(binomial[2])
                + "; "
                + evidence
                + ")"
            : "the number open varies too "
                + (rare ? "little" : "much")
                + " for "
                + channels()
                + " independent channels (its variance is "
                + brief(1 + (channels() - 1) * test.correlation(), 3)
                + " times theirs; "
                + evidence
                + ")";
    return finding
        + (rare
            ? "; the channels may differ in open probability or hinder each other, or the levels may be one channel's"
            : "; the channels may open together, their activity may change with time, or there may be more of them");
  }

  private static String percents(double[] parts) {
    return Arrays.stream(parts).mapToObj(ChannelCount::percent).collect(Collectors.joining(", "));
  }

  private static String percent(double share) {
    return share < 1e-5
        ? "under 0.001%"
        : share < 1e-3
            ? brief(100 * share, 1) + "%"
            : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  private static String brief(double number, int digits) {
    BigDecimal rounded =
        BigDecimal.valueOf(number).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(number) >= 1 ? rounded.toPlainString() : rounded.toString();
  }

  @Override
  public String toString() {
    return String.join("; ", sentences());
  }
}
