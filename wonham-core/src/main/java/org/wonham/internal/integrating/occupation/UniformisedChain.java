package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A chain that moves, or stays, at the events of a Poisson process, with its states' levels. */
public final class UniformisedChain {
  /** Levels closer than this are one, so that no density overflows. */
  private static final double LEAST_GAP = 1e-200;

  /** A chain that never jumps still needs events, to be differentiated by. */
  private static final double LEAST_RATE = 1e-100;

  final int states;

  /** The rate of events: the fastest leaving rate. */
  final double rate;

  /** The distinct levels, rising. Piece l lies between levels l and l + 1. */
  final double[] levels;

  final int[] levelOf;

  /** The noise's variance at each level, over the least. */
  final double[] variances;

  /** For each state, itself and then the states that lead to it. */
  final int[][] sources;

  /** The chance of each of those moves at an event. */
  final double[][] chances;

  private UniformisedChain(
      double[][] generator, double[] means, double[] byState, boolean reversed) {
    states = means.length;
    double[] exits = new double[states];
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < states; j++) {
        exits[i] += i == j ? 0 : generator[i][j];
      }
    }
    rate = Math.max(LEAST_RATE, Arrays.stream(exits).max().orElseThrow());
    double[] sorted = Arrays.stream(means).sorted().toArray();
    levels =
        IntStream.range(0, states)
            .filter(i -> i == 0 || sorted[i] - sorted[i - 1] > LEAST_GAP)
            .mapToDouble(i -> sorted[i])
            .toArray();
    levelOf = Arrays.stream(means).mapToInt(this::levelAtOrBelow).toArray();
    variances = new double[levels.length];
    for (int i = 0; i < states; i++) {
      variances[levelOf[i]] = byState.length == 0 ? 1 : byState[i];
    }
    sources = new int[states][];
    chances = new double[states][];
    for (int state = 0; state < states; state++) {
      int j = state;
      IntToDoubleFunction into = i -> reversed ? generator[j][i] : generator[i][j];
      sources[j] =
          IntStream.concat(
                  IntStream.of(j),
                  IntStream.range(0, states).filter(i -> i != j && into.applyAsDouble(i) > 0))
              .toArray();
      chances[j] =
          Arrays.stream(sources[j])
              .mapToDouble(i -> (i == j ? rate - exits[j] : into.applyAsDouble(i)) / rate)
              .toArray();
    }
  }

  /** Returns the one for noise that is the same in every state. */
  public static UniformisedChain of(double[][] generator, double[] means) {
    return new UniformisedChain(generator, means, new double[0], false);
  }

  /**
   * Returns the one for noise by state, or null if the average level does not tell its variance.
   *
   * @param variances over the least
   */
  public static @Nullable UniformisedChain of(
      double[][] generator, double[] means, double[] variances) {
    UniformisedChain chain = new UniformisedChain(generator, means, variances, false);
    boolean told =
        IntStream.range(0, means.length)
            .allMatch(
                i ->
                    variances[i] == chain.variances[chain.levelOf[i]]
                        && variances[i] <= TwoNoises.MOST_RATIO);
    return told && (chain.pieces() == 1 || chain.hasCommonNoise()) ? chain : null;
  }

  /** Returns the one whose paths run backwards, which multiplies by the kernel's transpose. */
  public static UniformisedChain reversed(double[][] generator, double[] means) {
    return new UniformisedChain(generator, means, new double[0], true);
  }

  boolean hasCommonNoise() {
    return Arrays.stream(variances).allMatch(variance -> variance == 1);
  }

  int pieces() {
    return levels.length - 1;
  }

  /** Returns the highest level that is not above a number, or −1. */
  int levelAtOrBelow(double number) {
    int level = levels.length - 1;
    while (level >= 0 && levels[level] > number) {
      level--;
    }
    return level;
  }

  /**
   * Returns a number of events within which any two states have every kind of path between them.
   */
  int longestDetour() {
    int diameter = 0;
    int[] sharers = new int[levels.length];
    for (int end = 0; end < states; end++) {
      sharers[levelOf[end]]++;
      int[] moves = new int[states];
      int[] queue = new int[states];
      queue[0] = end;
      for (int head = 0, tail = 1; head < tail; head++) {
        for (int source : sources[queue[head]]) {
          if (source != end && moves[source] == 0) {
            moves[source] = moves[queue[head]] + 1;
            diameter = Math.max(diameter, moves[source]);
            queue[tail++] = source;
          }
        }
      }
    }
    // To the far side of a piece and back, or through all the states of one level.
    return Math.max(2 * diameter, Arrays.stream(sharers).max().orElseThrow() - 1);
  }
}
