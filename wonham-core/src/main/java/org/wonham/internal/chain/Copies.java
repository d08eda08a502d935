package org.wonham.internal.chain;

import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.kernel.Vectors;

/**
 * The joint states of identical independent copies of a chain, which count the copies in each of
 * its states. Immutable; matrices are flat, row after row.
 *
 * <p>They are in order of how many copies are out of the first state, then of how many are out of
 * the first two, and so on. The first state's own count plays no part in that, so the joint states
 * of fewer copies are the first of these, and one table serves any number up to {@link #copies}.
 */
public final class Copies {
  private static final int MOST_WITH_RATES = 1 << 16;

  /** Any number of copies may move in one step, so that matrix is full. */
  private static final int MOST_WITH_TRANSITIONS = 1 << 11;

  private static final int MOST_COUNTS = 1 << 24;
  private static final int MOST_DENSE_RATES = 256;

  /** Smaller probabilities are taken as zero, before they turn subnormal and slow. */
  private static final double SLIGHT = 1e-300;

  public final int copies;

  /** The number of joint states. */
  public final int states;

  private final int n;

  /** By m and a, the ways to share fewer than m copies among a states. */
  private final int[][] fewer;

  private final int[][] counts;

  /** For a joint state of one copy fewer and a state, the joint state with one more there. */
  private final int[][] plus;

  /** Counts so many copies of a chain, or refuses if that makes too many joint states. */
  public Copies(Chain one, int copies) {
    this.copies = copies;
    n = one.states();
    requireSize(one, copies);
    fewer = new int[copies + 2][n + 1];
    for (int m = 1; m < fewer.length; m++) {
      fewer[m][0] = 1;
      for (int a = 1; a < n; a++) {
        fewer[m][a] = fewer[m - 1][a] + fewer[m][a - 1];
      }
    }
    states = statesOf(copies);
    counts = new int[states][];
    counts[0] = new int[n];
    counts[0][0] = copies;
    plus = new int[statesOf(copies - 1)][n];
    for (int state = 0; state < plus.length; state++) {
      for (int b = 0; b < n; b++) {
        int[] moved = moved(state, 0, b);
        plus[state][b] = index(moved);
        counts[plus[state][b]] = moved;
      }
    }
  }

  private static void requireSize(Chain one, int copies) {
    double size = 1;
    for (int a = 1; a < one.states() && size < 1e15; a++) {
      size = size * ((double) copies + a) / a;
    }
    int most =
        Math.min(
            one.isContinuous() ? MOST_WITH_RATES : MOST_WITH_TRANSITIONS,
            MOST_COUNTS / one.states());
    if (size > most || copies > most) {
      throw new InvalidModelException(
          String.format(
              Locale.ROOT,
              "copies: %,d copies of %,d states make %s%,.0f joint states, and the limit with `%s` is"
                  + " %,d; use fewer copies or fewer states",
              copies,
              one.states(),
              size < 1e15 ? "" : "over ",
              Math.min(size, 1e15),
              one.isContinuous() ? "rates" : "transitions",
              most));
    }
  }

  /** The table of a chain that has copies. */
  public static Copies of(Chain chain) {
    return new Copies(chain.copy(), chain.copies());
  }

  private int statesOf(int some) {
    return fewer[some + 1][n - 1];
  }

  private int index(int[] byState) {
    int index = 0;
    for (int a = n - 1, later = 0; a > 0; a--) {
      later += byState[a];
      index += fewer[later][n - a];
    }
    return index;
  }

  private int[] moved(int state, int from, int to) {
    int[] moved = counts[state].clone();
    moved[from]--;
    moved[to]++;
    return moved;
  }

  /** How many copies a joint state has in one state. */
  public int count(int joint, int state) {
    return counts[joint][state];
  }

  /** A name such as {@code 2_closed+1_open}. */
  public String name(int joint, IntFunction<String> names) {
    StringJoiner name = new StringJoiner("+");
    for (int a = 0; a < n; a++) {
      if (counts[joint][a] > 0) {
        name.add(counts[joint][a] + "_" + names.apply(a));
      }
    }
    return name.toString();
  }

  /** For each joint state, the sum of its copies' values. */
  public double[] sums(double[] values) {
    double[] sums = new double[states];
    for (int joint = 0; joint < states; joint++) {
      for (int a = 0; a < n; a++) {
        sums[joint] += counts[joint][a] * values[a];
      }
    }
    return sums;
  }

  /** The transpose of {@link #sums}: of a joint law, the expected copies in each state. */
  public double[] expected(double[] joint) {
    double[] expected = new double[n];
    for (int state = 0; state < states; state++) {
      for (int a = 0; a < n; a++) {
        expected[a] += counts[state][a] * joint[state];
      }
    }
    return expected;
  }

  /** The multinomial law of the joint state, when each copy has this law. */
  public double[] law(double[] each) {
    double[] logFactorials = new double[copies + 1];
    for (int m = 2; m <= copies; m++) {
      logFactorials[m] = logFactorials[m - 1] + StrictMath.log(m);
    }
    double[] logs = Arrays.stream(each).map(StrictMath::log).toArray();
    double[] law = new double[states];
    for (int joint = 0; joint < states; joint++) {
      double log = logFactorials[copies];
      for (int a = 0; a < n; a++) {
        int count = counts[joint][a];
        log += count == 0 ? 0 : count * logs[a] - logFactorials[count];
      }
      double probability = StrictMath.exp(log);
      law[joint] = probability < SLIGHT ? 0 : probability;
    }
    return Vectors.divide(law, Vectors.sum(law));
  }

  /** The joint rates or transition probabilities. */
  public Matrix matrix(Chain one) {
    double[] own = Arrays.stream(one.matrix().toArray()).flatMapToDouble(Arrays::stream).toArray();
    if (!one.isContinuous()) {
      SizeLimits.requireHeap(32.0 * states * states, "a chain", states, "use fewer copies");
      double[] joint = transitions(own);
      return Matrix.dense(
          IntStream.range(0, states)
              .mapToObj(i -> Arrays.copyOfRange(joint, i * states, (i + 1) * states))
              .toArray(double[][]::new));
    }
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder rates = DoubleStream.builder();
    SizeLimits.requireSparse(
        2.0 * plus.length * Arrays.stream(own).filter(rate -> rate > 0).count(),
        states,
        "use fewer copies");
    forEachRate(
        own,
        (from, to, rate) -> {
          rows.add(from).add(from);
          columns.add(to).add(from);
          rates.add(rate).add(-rate);
        });
    Matrix sparse =
        Matrix.sparse(
            states, rows.build().toArray(), columns.build().toArray(), rates.build().toArray());
    return states > MOST_DENSE_RATES ? sparse : Matrix.dense(sparse.toArray());
  }

  /** Visits each joint rate, which is one copy's times the number of copies that could so move. */
  public void forEachRate(double[] rates, Matrix.EntryVisitor visitor) {
    for (int[] others : plus) {
      for (int cell = 0; cell < n * n; cell++) {
        int a = cell / n;
        if (rates[cell] > 0) {
          visitor.visit(others[a], others[cell % n], counts[others[a]][a] * rates[cell]);
        }
      }
    }
  }

  /** The cell of one copy's matrix whose move takes one joint state to another. */
  public int move(int from, int to) {
    int cell = 0;
    for (int a = 0; a < n; a++) {
      int change = counts[to][a] - counts[from][a];
      cell += change < 0 ? a * n : change > 0 ? a : 0;
    }
    return cell;
  }

  /** The joint transition probabilities, when each copy moves by these. */
  public double[] transitions(double[] each) {
    return withOneMore(transitionsOfOthers(each), copies, each);
  }

  private double[] transitionsOfOthers(double[] each) {
    double[] joint = {1};
    for (int some = 1; some < copies; some++) {
      joint = withOneMore(joint, some, each);
    }
    return joint;
  }

  /** Each row of some copies is a row of one fewer, convolved with the last one's move. */
  private double[] withOneMore(double[] before, int some, double[] each) {
    int old = statesOf(some - 1);
    int size = statesOf(some);
    double[] next = new double[size * size];
    boolean[] done = new boolean[size];
    for (int from = 0; from < old; from++) {
      for (int a = 0; a < n; a++) {
        int row = plus[from][a];
        for (int to = 0; to < old && !done[row]; to++) {
          for (int b = 0; b < n; b++) {
            double term = before[from * old + to] * each[a * n + b];
            next[row * size + plus[to][b]] += term < SLIGHT ? 0 : term;
          }
        }
        done[row] = true;
      }
    }
    return next;
  }

  /** Returns what shares joint steps out among the copies, while each moves by these. */
  public Steps steps(double[] each) {
    return new Steps(each.clone());
  }

  /** The joint steps of the copies, and the way back from them. */
  public final class Steps {
    public final double[] each;
    public final double[] joint;
    private final double[] others;

    private Steps(double[] each) {
      this.each = each;
      others = transitionsOfOthers(each);
      joint = withOneMore(others, copies, each);
    }

    /**
     * Turns expected numbers of joint steps into those of the copies' own. Given a step from I to
     * J, the number that go from a to b is Iₐ pₐᵦ P(I − a → J − b) / P(I → J) on average.
     */
    public double[] shareOut(double[] steps) {
      double[] own = new double[n * n];
      for (int from = 0; from < plus.length; from++) {
        for (int cell = 0; cell < own.length; cell++) {
          int row = plus[from][cell / n];
          int b = cell % n;
          double sum = 0;
          for (int to = 0; to < plus.length && each[cell] > 0; to++) {
            int at = row * states + plus[to][b];
            if (joint[at] > 0) {
              sum += steps[at] * (each[cell] * others[from * plus.length + to] / joint[at]);
            }
          }
          own[cell] += counts[row][cell / n] * sum;
        }
      }
      return own;
    }
  }
}
