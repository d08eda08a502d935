package org.wonham.chain;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.internal.chain.Copies;
import org.wonham.internal.chain.JointStates;
import org.wonham.internal.chain.Labels;
import org.wonham.internal.chain.MarkovProcess;
import org.wonham.internal.chain.MatrixProcess;
import org.wonham.internal.chain.ProductProcess;
import org.wonham.internal.chain.StochasticChecks;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.chain.structure.Occupation;

/**
 * A Markov chain on finitely many states, in discrete or continuous time, with a name and a value
 * for each state and a law for the state at the first row.
 *
 * <p>A row of a matrix is a "from" state. Chains are immutable and safe to share between threads;
 * arrays are copied on the way in and out. Bad input throws {@link InvalidModelException}. A sum
 * that misses by less than 10⁻⁸ is mended; numbers that are right to rounding keep their bits.
 */
public final class Chain {
  /** Where the law of the first state comes from. */
  public enum Start {
    /** The chain's stationary law. */
    STATIONARY,
    /** Equal probabilities. */
    UNIFORM,
    /** Given probabilities, or a joint law that follows from its parts' and is neither of those. */
    GIVEN
  }

  private final MarkovProcess process;
  private final List<Chain> factors;
  private final String name;
  private final @Nullable List<String> stateNames;
  private final double @Nullable [] values;
  private final Start start;
  private final double @Nullable [] initial;
  private final @Nullable Copied copied;

  /** The chain of which this one counts the copies. */
  private record Copied(Chain one, Copies counts) {}

  private Chain(
      MarkovProcess process,
      List<Chain> factors,
      String name,
      @Nullable List<String> stateNames,
      double @Nullable [] values,
      Start start,
      double @Nullable [] initial) {
    this(process, factors, name, stateNames, values, start, initial, null);
  }

  private Chain(
      MarkovProcess process,
      List<Chain> factors,
      String name,
      @Nullable List<String> stateNames,
      double @Nullable [] values,
      Start start,
      double @Nullable [] initial,
      @Nullable Copied copied) {
    this.copied = copied;
    this.process = process;
    this.factors = factors;
    this.name = name;
    this.stateNames = stateNames;
    this.values = values;
    this.start = start;
    this.initial = initial;
  }

  /**
   * {@return a chain in discrete time, which takes one step a row}
   *
   * @param transitions probabilities, each row summing to 1
   */
  public static Chain withTransitions(double[][] transitions) {
    return withTransitions(dense("transitions", transitions));
  }

  /**
   * {@return a chain in discrete time, which takes one step a row}
   *
   * @param transitions probabilities, each row summing to 1
   */
  public static Chain withTransitions(Matrix transitions) {
    return of(new MatrixProcess(StochasticChecks.transitions(transitions), false));
  }

  /**
   * {@return a chain in continuous time, which moves by exp(Q·dt) between rows}
   *
   * @param rates Q, per unit of time, each row summing to 0
   */
  public static Chain withRates(double[][] rates) {
    return withRates(dense("rates", rates));
  }

  /**
   * {@return a chain in continuous time, which moves by exp(Q·dt) between rows}
   *
   * @param rates Q, dense or sparse, per unit of time, each row summing to 0
   */
  public static Chain withRates(Matrix rates) {
    return of(new MatrixProcess(StochasticChecks.rates(rates), true));
  }

  /**
   * Joins independent chains without forming their joint matrix. The first varies slowest. A joint
   * state's value is the sum of its parts' values, and its name is their names joined by {@code _}.
   * A nameless factor is named "chain1", "chain2", ... by its place, and a product among the
   * factors stands for its own factors. The product of one chain that has {@linkplain #withCopies
   * copies} is that chain, named.
   *
   * @param chains all in discrete or all in continuous time, with at most 2²⁶ joint states
   * @return the joint chain
   */
  public static Chain product(List<Chain> chains) {
    for (Chain chain : chains) {
      if (!chain.factors.isEmpty() && (chain.values != null || chain.initial != null)) {
        throw new InvalidModelException(
            "chains: a product with joint values or a joint initial law cannot be a factor;"
                + " set them on the outer product");
      }
    }
    List<Chain> factors = JointStates.factors(chains);
    return factors.size() == 1 && factors.get(0).copied != null
        ? factors.get(0)
        : new Chain(new ProductProcess(factors), factors, "", null, null, startOf(factors), null);
  }

  private static Start startOf(List<Chain> factors) {
    Start first = factors.get(0).start;
    return factors.stream().allMatch(factor -> factor.start == first) ? first : Start.GIVEN;
  }

  /**
   * Joins identical independent copies of this chain, such as the channels in one patch. A joint
   * state counts the copies in each state, so 3 copies of 2 states are 4 states, from {@code
   * 3_closed} by {@code 2_closed+1_open} to {@code 3_open}. Its value is the sum of the copies'
   * values, and each copy starts in this chain's initial law.
   *
   * <p>A fit, its constraints and any effects act on one copy's numbers. Set those first: giving
   * the result a matrix, state names, values or an initial law makes it an ordinary chain.
   *
   * @param count at least 1, in place of any number before
   * @return the joint chain; for 1, the one copy
   * @throws InvalidModelException for a product, or for more than 65,536 joint states with rates or
   *     2,048 with transitions
   */
  public Chain withCopies(int count) {
    if (count < 1) {
      throw new InvalidModelException("copies: there are " + count + "; give 1 or more");
    }
    if (!factors.isEmpty()) {
      throw new InvalidModelException(
          "copies: a product has none; give them to each of its chains");
    }
    Chain one = copy();
    if (count == 1) {
      return one;
    }
    Copies counts = new Copies(one, count);
    Matrix joint = counts.matrix(one);
    return counting(
        one, counts, (isContinuous() ? withRates(joint) : withTransitions(joint)).process);
  }

  private static Chain counting(Chain one, Copies counts, MarkovProcess joint) {
    boolean stationary = one.start == Start.STATIONARY;
    return new Chain(
        joint,
        List.of(),
        one.name,
        null,
        Labels.values(counts.sums(one.values()), counts.states),
        stationary ? Start.STATIONARY : Start.GIVEN,
        stationary ? null : counts.law(one.initial()),
        new Copied(one, counts));
  }

  /** {@return how many identical copies the states count, which is 1 for an ordinary chain} */
  public int copies() {
    return copied == null ? 1 : copied.counts.copies;
  }

  /** {@return one of the {@linkplain #withCopies copies}; for an ordinary chain, itself} */
  public Chain copy() {
    return copied == null ? this : copied.one;
  }

  /** The ordinary chain with the same joint states. */
  private Chain lumped() {
    return new Chain(process, factors, name, stateNames(), values, start, initial);
  }

  private static Chain of(MarkovProcess process) {
    return new Chain(process, List.of(), "", null, null, Start.STATIONARY, null);
  }

  private static Matrix dense(String key, double[][] rows) {
    try {
      return Matrix.dense(rows);
    } catch (InvalidModelException e) {
      throw new InvalidModelException(key + ": " + e.getMessage());
    }
  }

  /**
   * {@return this chain with other transition probabilities or rates, and all else as it is}
   *
   * @param matrix of the same size and kind
   */
  public Chain withMatrix(Matrix matrix) {
    if (copied != null) {
      return lumped().withMatrix(matrix);
    }
    if (matrix.size() != matrix().size()) {
      throw new InvalidModelException(
          "the matrix has " + matrix.size() + " rows, but the chain has " + states() + " states");
    }
    MarkovProcess moves = (isContinuous() ? withRates(matrix) : withTransitions(matrix)).process;
    return new Chain(moves, factors, name, stateNames, values, start, initial);
  }

  /**
   * {@return this chain under another name}
   *
   * @param name what to call it among the factors of a product
   */
  public Chain withName(String name) {
    Objects.requireNonNull(name, "name");
    if (copied != null) {
      return counting(copied.one.withName(name), copied.counts, process);
    }
    return new Chain(process, factors, name, stateNames, values, start, initial);
  }

  /**
   * {@return this chain with named states}
   *
   * @param names a different name for each state; the default is 1, 2, ...
   */
  public Chain withStateNames(List<String> names) {
    return new Chain(process, factors, name, Labels.names(names, states()), values, start, initial);
  }

  /**
   * {@return this chain with a number for each state, over which means and medians are taken}
   *
   * @param values a finite number for each state; the default is 1, 2, ...
   */
  public Chain withValues(double... values) {
    if (copied != null) {
      return lumped().withValues(values);
    }
    double[] checked = Labels.values(values, states());
    return new Chain(process, factors, name, stateNames, checked, start, initial);
  }

  /**
   * {@return this chain with a given law for the state at the first row}
   *
   * @param probabilities one for each state, summing to 1
   */
  public Chain withInitial(double... probabilities) {
    if (copied != null) {
      return lumped().withInitial(probabilities);
    }
    Labels.requireLength("initial", probabilities.length, states());
    double[] law = StochasticChecks.law(probabilities);
    return new Chain(process, factors, name, stateNames, values, Start.GIVEN, law);
  }

  /**
   * {@return this chain with every state, or of copies each one's, equally likely at the first row}
   */
  public Chain withUniformInitial() {
    return starting(Start.UNIFORM, Chain::withUniformInitial);
  }

  /** {@return this chain starting in its stationary law, which is the default} */
  public Chain withStationaryInitial() {
    return starting(Start.STATIONARY, Chain::withStationaryInitial);
  }

  private Chain starting(Start newStart, UnaryOperator<Chain> restart) {
    if (copied != null) {
      return counting(restart.apply(copied.one), copied.counts, process);
    }
    List<Chain> restarted = factors.stream().map(restart).toList();
    return new Chain(
        process,
        restarted,
        name,
        stateNames,
        values,
        restarted.isEmpty() ? newStart : startOf(restarted),
        null);
  }

  /** {@return the number of states} */
  public int states() {
    return process.states();
  }

  /** {@return whether the chain has rates rather than transition probabilities} */
  public boolean isContinuous() {
    return process.isContinuous();
  }

  /**
   * {@return the transition probabilities or the rates}
   *
   * @throws IllegalStateException for a product, whose {@link #factors()} have the matrices
   */
  public Matrix matrix() {
    if (process instanceof MatrixProcess single) {
      return single.matrix();
    }
    throw new IllegalStateException("a product of chains has no one matrix; ask its factors");
  }

  /** {@return the independent chains of a product, slowest first; otherwise an empty list} */
  public List<Chain> factors() {
    return factors;
  }

  /** {@return the chain's name, which is empty unless it was given one} */
  public String name() {
    return name;
  }

  /**
   * {@return the name of a state}
   *
   * @param state its index, from 0
   */
  public String stateName(int state) {
    Objects.checkIndex(state, states());
    if (stateNames != null) {
      return stateNames.get(state);
    }
    if (copied != null) {
      return copied.counts.name(state, copied.one::stateName);
    }
    return factors.isEmpty() ? Integer.toString(state + 1) : JointStates.name(factors, state);
  }

  /** {@return the name of each state} */
  public List<String> stateNames() {
    return stateNames != null
        ? stateNames
        : IntStream.range(0, states()).mapToObj(this::stateName).toList();
  }

  /** {@return the value of each state} */
  public double[] values() {
    if (values != null) {
      return values.clone();
    }
    if (!factors.isEmpty()) {
      return JointStates.combine(factors, Chain::values, Double::sum);
    }
    double[] counting = new double[states()];
    for (int i = 0; i < counting.length; i++) {
      counting[i] = i + 1;
    }
    return counting;
  }

  /** {@return where {@link #initial()} comes from} */
  public Start start() {
    return start;
  }

  /**
   * {@return the law of the state at the first row}
   *
   * @throws InvalidModelException if it is to be the stationary law and there are several
   */
  public double[] initial() {
    if (initial != null) {
      return initial.clone();
    }
    if (start == Start.STATIONARY) {
      return stationary();
    }
    if (start == Start.GIVEN) {
      return JointStates.combine(factors, Chain::initial, (a, b) -> a * b);
    }
    double[] uniform = new double[states()];
    Arrays.fill(uniform, 1.0 / uniform.length);
    return uniform;
  }

  /**
   * Finds the law that the chain's moves leave unchanged, with small relative error in every entry.
   * For a product it is the product of the factors' laws.
   *
   * @return the stationary law
   * @throws InvalidModelException if there are several, or if a very large chain's cannot be found
   */
  public double[] stationary() {
    if (copied != null) {
      return copied.counts.law(copied.one.stationary());
    }
    try {
      return process.stationary();
    } catch (InvalidModelException e) {
      throw name.isEmpty()
          ? e
          : new InvalidModelException("chain '" + name + "': " + e.getMessage());
    }
  }

  /** {@return the mean stay in each state, in steps or units of time; infinite if it absorbs} */
  public double[] meanDwells() {
    double[] dwells = process.leaving();
    for (int i = 0; i < dwells.length; i++) {
      dwells[i] = 1 / dwells[i];
    }
    return dwells;
  }

  /**
   * {@return the expected time in each state, from the initial law; in discrete time, the rows}
   *
   * @param horizon where to stop counting, which may be infinite; in discrete time, a whole number
   * @throws InvalidModelException for a chain of over 512 states
   */
  public double[] totalTimes(double horizon) {
    if (!(horizon >= 0) || (!isContinuous() && horizon != Math.rint(horizon))) {
      throw new IllegalArgumentException(
          "the horizon must not be negative, and in discrete time must be whole: " + horizon);
    }
    return new Occupation(this).within(initial(), horizon);
  }

  /**
   * {@return the mean time from each state until one that is never left; infinite if that may never
   * come}
   *
   * @throws InvalidModelException for a chain of over 512 states
   */
  public double[] timesToAbsorption() {
    return new Occupation(this).untilAbsorbed();
  }

  /** {@return whether every state can be reached from every other} */
  public boolean isIrreducible() {
    return process.isIrreducible();
  }

  /**
   * {@return whether πᵢPᵢⱼ = πⱼPⱼᵢ (or the same of Q) for a positive π, to a relative 10⁻⁹}
   *
   * @throws InvalidModelException for low-rank factors too large to multiply out
   */
  public boolean isReversible() {
    return copy().process.isReversible();
  }

  /**
   * Tests for total positivity of order 2: no 2×2 minor of the transition matrix is negative, up to
   * rounding, with the states in their given order. In continuous time this holds for every
   * interval exactly when the chain jumps only between neighbouring states.
   *
   * @return whether the chain is TP2
   * @throws InvalidModelException for low-rank factors of more than 16,384 states
   */
  public boolean isTp2() {
    return process.isTp2();
  }

  /**
   * Finds the largest total variation distance between two rows of the transition matrix, over one
   * step or one unit of time.
   *
   * @return the Dobrushin coefficient, from 0 (forgets at once) to 1
   * @throws InvalidModelException if the chain is so large that this would take more than seconds;
   *     {@link #dobrushinBound()} has no such limit
   */
  public double dobrushin() {
    return process.dobrushin();
  }

  /** {@return an upper bound on {@link #dobrushin()} that is quick for a chain of any size} */
  public double dobrushinBound() {
    return process.dobrushinBound();
  }

  /**
   * Forms the dense matrix of transition probabilities over an interval: exp(Q·interval), or in
   * discrete time P to that power. Every entry has small relative error.
   *
   * @param interval a finite time, or a whole number of steps; not negative
   * @return the probabilities, a row for each "from" state
   * @throws InvalidModelException if the chain is too large for a dense matrix
   */
  public double[][] transitionsOver(double interval) {
    if (!(interval >= 0 && interval < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "the interval must be finite and not negative: " + interval);
    }
    if (!isContinuous() && interval != Math.rint(interval)) {
      throw new IllegalArgumentException(
          "a chain in discrete time moves a whole number of steps, not " + interval);
    }
    SizeLimits.requireDense(states());
    return process.transitionsOver(interval);
  }

  @Override
  public String toString() {
    return (isContinuous() ? "continuous" : "discrete") + "-time chain of " + states() + " states";
  }
}
