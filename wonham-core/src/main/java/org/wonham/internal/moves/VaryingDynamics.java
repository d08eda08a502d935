package org.wonham.internal.moves;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.chain.Copies;
import org.wonham.internal.covariate.Predictors;
import org.wonham.internal.covariate.RegressionSums;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Emission;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.Intervals;

/**
 * A dense matrix for each row, and what the rows say about the numbers behind it. Every row of the
 * matrix into a sequence's first row is the initial law, so that law may depend on the row too.
 */
public final class VaryingDynamics implements Dynamics {
  private final int n;
  private final OwnMoves[] factors;
  private final FirstState[] starts;
  private final DenseTransition transition;
  private final boolean[] isExact;
  private final @Nullable Emission emission;
  private double[] keys = {};
  private double[] logs = {};
  private Block block = new Block(0, 0);
  private long serial = -1;
  private int row;

  /** The emission tells which readings can only be one state. */
  public VaryingDynamics(Chain chain, Predictors predictors, Supplier<Emission> emission) {
    n = chain.states();
    isExact = new boolean[n];
    predictors.exactTimes.forEach(state -> isExact[chain.stateNames().indexOf(state)] = true);
    this.emission = predictors.exactTimes.isEmpty() ? null : emission.get();
    OwnMoves[] each =
        predictors.matrices.stream()
            .map(
                matrix ->
                    chain.isContinuous()
                        ? new VaryingRates(matrix, predictors.allTimesExact, this::entered)
                        : new VaryingSteps(matrix))
            .toArray(OwnMoves[]::new);
    List<Chain> chains = Target.factors(chain);
    factors = new OwnMoves[each.length];
    Arrays.setAll(
        factors,
        f ->
            chains.get(f).copies() > 1
                ? new CopiedMoves(each[f], Copies.of(chains.get(f)))
                : each[f]);
    starts = new FirstState[factors.length];
    Arrays.setAll(starts, f -> new FirstState(predictors.starts.get(f), each[f]));
    transition = new DenseTransition(new DenseMatrices(n, new double[n * n], this::mend));
  }

  /** Throws unless a chain can have these exact times. */
  public static void check(Chain chain, Predictors predictors) {
    if (predictors.hasExactTimes()
        && (!chain.isContinuous() || !chain.factors().isEmpty() || chain.copies() > 1)) {
      throw new InvalidModelException(
          "exact_times: these need one chain with `rates`"
              + (chain.copies() > 1 ? ", and no `copies`" : ""));
    }
    for (String state : predictors.exactTimes) {
      if (!chain.stateNames().contains(state)) {
        throw new InvalidModelException(
            "exact_times: there is no state '"
                + state
                + "'; the states are "
                + String.join(", ", chain.stateNames()));
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // A block is laid out again and again.
  private void open(Block next) {
    if (next != block || next.serial != serial) {
      block = next;
      serial = -1;
      for (OwnMoves factor : factors) {
        factor.open(next);
      }
      if (emission != null) {
        logs = logs.length < next.count * n ? new double[next.times.length * n] : logs;
        emission.logDensities(next, logs);
      }
      serial = next.serial;
    }
  }

  private int entered(int at) {
    int only = -1;
    for (int state = 0; state < n && emission != null; state++) {
      if (logs[at * n + state] > Double.NEGATIVE_INFINITY) {
        if (only >= 0) {
          return -1;
        }
        only = state;
      }
    }
    return only >= 0 && isExact[only] ? only : -1;
  }

  @Override
  public DenseTransition into(Intervals rows, int at) {
    open((Block) rows);
    row = at;
    double[] entries = transition.matrix().entries();
    if (block.firstRow + at == 0) {
      double[] law =
          IntStream.range(0, factors.length)
              .mapToObj(f -> factors[f].jointLaw(starts[f].law(block)))
              .reduce(Vectors::kronecker)
              .orElseThrow();
      for (int i = 0; i < n; i++) {
        System.arraycopy(law, 0, entries, i * n, n);
      }
    } else if (factors.length == 1) {
      factors[0].write(block, at, entries);
    } else {
      join(false, entries);
    }
    transition.matrix().changed();
    return transition;
  }

  /** Writes the Kronecker product of the chains' matrices, or its logarithms. */
  private void join(boolean inLogs, double[] out) {
    Arrays.fill(out, inLogs ? 0 : 1);
    int stride = n;
    for (OwnMoves factor : factors) {
      stride /= factor.n;
      double[] own = new double[factor.n * factor.n];
      factor.write(block, row, own);
      if (inLogs) {
        Arrays.setAll(own, k -> Math.log(own[k]));
        factor.mend(block, row, own);
      }
      for (int k = 0; k < out.length; k++) {
        out[k] =
            inLogs
                ? out[k] + own[cell(k, stride, factor.n)]
                : out[k] * own[cell(k, stride, factor.n)];
      }
    }
  }

  private int cell(int joint, int stride, int size) {
    return joint / n / stride % size * size + joint % n / stride % size;
  }

  private void mend(double[] logEntries) {
    if (block.firstRow + row > 0) {
      if (factors.length == 1) {
        factors[0].mend(block, row, logEntries);
      } else {
        join(true, logEntries);
      }
    }
  }

  /**
   * Returns a lone chain's rates into a row, by rows and with no diagonal, valid until the next
   * call.
   */
  public double[] rates(Block rows, int at) {
    open(rows);
    return factors[0].rates(rows, at);
  }

  @Override
  public boolean restsInNoTime() {
    return false;
  }

  @Override
  public double[] keys(Intervals rows) {
    if (keys.length < rows.count()) {
      keys = new double[rows.lengths().length];
      Arrays.fill(keys, Double.NaN);
    }
    return keys;
  }

  @Override
  public double commonKey(Recording recording, double interval) {
    return Double.NaN;
  }

  /** Adds the move into a row, given the probability of each pair of states. */
  public void addMove(Block rows, int at, double[] pairs) {
    open(rows);
    int stride = n;
    for (OwnMoves factor : factors) {
      stride /= factor.n;
      double[] own = factors.length == 1 ? pairs : new double[factor.n * factor.n];
      for (int k = 0; factors.length > 1 && k < pairs.length; k++) {
        own[cell(k, stride, factor.n)] += pairs[k];
      }
      factor.add(rows, at, own);
    }
  }

  /** Adds a sequence's first row, given the law of its state. */
  public void addStart(Block rows, double[] law) {
    int stride = n;
    for (int f = 0; f < factors.length; f++) {
      stride /= factors[f].n;
      double[] own = new double[factors[f].n];
      for (int state = 0; state < n; state++) {
        own[state / stride % own.length] += law[state];
      }
      starts[f].add(rows, factors[f].byCopy(own));
    }
  }

  /** Returns the sums of all that was added. Call it once. */
  public List<RegressionSums> finish() {
    Arrays.stream(factors).forEach(OwnMoves::finish);
    return Stream.concat(
            Arrays.stream(factors).map(factor -> factor.sums),
            Arrays.stream(starts).map(start -> start.sums))
        .toList();
  }
}
