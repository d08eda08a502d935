package org.wonham.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.bounds.internal.filter.ColumnRanges;
import org.wonham.bounds.internal.filter.Elimination;
import org.wonham.bounds.internal.filter.ExactRecursion;
import org.wonham.bounds.internal.filter.Likelihoods;
import org.wonham.bounds.internal.filter.MeanBounds;
import org.wonham.bounds.internal.filter.Predictions;
import org.wonham.bounds.internal.filter.Recursion;
import org.wonham.bounds.internal.filter.ReducedModel;
import org.wonham.bounds.internal.filter.ReducedRecursion;
import org.wonham.bounds.internal.filter.ScalableRecursion;
import org.wonham.bounds.internal.filter.StepErrors;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;

/**
 * A model made ready for filters that bracket the exact one at a lower cost. Making it does the
 * costly work once; it is then immutable, and any thread may start a {@link #filter()} from it.
 *
 * <p>By default the transition matrix is factored to rank R and a row costs 4XR or 8XR
 * multiplications instead of X². Those bounds are certified for every chain, and stay tight if it
 * is TP2. Where no low rank would help, the exact filter serves and {@link #notes()} says why.
 */
public final class BoundedModel {
  /** The most that {@link Builder#rank} accepts. */
  public static final int MAX_RANK = 1024;

  /** The most states whose transition matrix is factored. It is copied to be factored. */
  public static final int MAX_FACTORED_STATES = 16_384;

  private static final double DEFAULT_TOLERANCE = 1e-11;

  /** With a larger error the bounds are too wide to be of use, unless it was asked for. */
  private static final double USABLE_ERROR = 1e-6;

  private static final int DEFAULT_MAX_RANK = 256;

  /** With no more states, even factors of rank 2 cost as much as the exact filter. */
  private static final int SMALL_ENOUGH = 16;

  /** A sparse matrix with no more entries a row is about as cheap as factors would be. */
  private static final int SPARSE_ENOUGH = 128;

  /** How the bounds are computed. */
  public enum Method {
    /** Ratio and envelope bounds from factors of the transition matrix. */
    FACTORED,
    /** The filters of a {@link Reduction}'s lower and upper models. */
    REDUCED,
    /** The exact filter, with an allowance for its rounding. */
    EXACT
  }

  private final Model model;
  private final Method method;
  private final int rank;
  private final double error;
  private final OptionalDouble interval;
  private final List<String> notes;
  private final Supplier<Recursion> recursions;
  private final @Nullable ReducedModel reduced;
  private volatile @Nullable StepErrors stepErrors;

  private BoundedModel(
      Model model,
      Method method,
      int rank,
      double error,
      OptionalDouble interval,
      List<String> notes,
      @Nullable ReducedModel reduced,
      Supplier<Recursion> recursions) {
    this.model = model;
    this.method = method;
    this.rank = rank;
    this.error = error;
    this.interval = interval;
    this.notes = List.copyOf(notes);
    this.recursions = recursions;
    this.reduced = reduced;
  }

  /**
   * Prepares the default bounds.
   *
   * @param model any model
   * @return the same as {@code builder(model).build()}
   */
  public static BoundedModel of(Model model) {
    Likelihoods.requireOneLaw(model);
    return builder(model).build();
  }

  /**
   * Prepares the filters of a reduction's lower and upper models. The hypotheses under which they
   * are bounds are checked against this model; if one fails the filters still run, uncertified, and
   * {@link #notes()} names it.
   *
   * @param model the true model
   * @param reduction bounding matrices for its chain
   * @return the bounded model
   * @throws InvalidModelException if the reduction is of another shape, or the sensor integrates
   */
  public static BoundedModel of(Model model, Reduction reduction) {
    Likelihoods.requireOneLaw(model);
    if (model.sensor().reads().isPresent()) {
      throw new InvalidModelException(
          "an integrating sensor reads the path between rows, which bounding matrices do not have;"
              + " bound this model without a reduction");
    }
    Chain chain = model.chain();
    ReducedModel reduced =
        ReducedModel.of(
            model,
            Reduction.parts(chain),
            reduction.truth(chain),
            reduction,
            side -> reduction.applyFactors(chain, side));
    return new BoundedModel(
        model,
        Method.REDUCED,
        Math.max(reduction.rank(Side.LOWER), reduction.rank(Side.UPPER)),
        Math.max(reduced.lower().epsilon(), reduced.upper().epsilon()),
        reduction.interval(),
        reduced.hypotheses().failures().stream()
            .map(failure -> "not certified: " + failure)
            .toList(),
        reduced,
        () -> new ReducedRecursion(reduced, chain, new Likelihoods(model, reduction.interval())));
  }

  /**
   * Starts on bounds with a chosen tolerance, rank or time between rows.
   *
   * @param model any model
   * @return a builder with the defaults
   */
  public static Builder builder(Model model) {
    Likelihoods.requireOneLaw(model);
    return new Builder(model);
  }

  /** {@return a new filter, before its first row} */
  public BoundedFilter filter() {
    return new BoundedFilter(recursions.get(), interval);
  }

  /**
   * Starts a filter whose purpose is its {@linkplain BoundedFilter#forecast forecasts}. A reduction
   * may bound predictions and not the filter: its matrices are ordered only in first-order
   * dominance, or readings may couple its chains. The exact filter then takes the rows, and the
   * matrices predict from its belief. Otherwise this is {@link #filter()}.
   *
   * @return a new filter, before its first row
   */
  public BoundedFilter forecaster() {
    if (reduced == null || !forecastsFromExactFilter()) {
      return filter();
    }
    return new BoundedFilter(new ExactRecursion(model, new Predictions(reduced)), interval);
  }

  /**
   * {@return whether the exact filter takes the rows of a {@link #forecaster()}, for a reduction's
   * matrices to go on from}
   */
  public boolean forecastsFromExactFilter() {
    return reduced != null
        && !reduced.hypotheses().boundFilter()
        && reduced.hypotheses().boundPredictions();
  }

  /**
   * Bounds the expected absolute difference between the exact mean and a bounding filter's, one row
   * after both start from the same belief. This is {@link ErrorBounds#expectedMeanError}, capped at
   * the range of the values. Readings that are numbers are cut into cells for its sum, each with at
   * most 1/64 of any state's law or with one reading.
   *
   * @param belief a probability for each state
   * @param side whose matrices to use
   * @return the bound
   * @throws InvalidModelException unless the method is {@link Method#REDUCED} and the sensor reads
   *     one column, with a distribution function and no correlated noise
   */
  public double expectedError(double[] belief, Side side) {
    if (reduced == null) {
      throw new InvalidModelException(
          "the expected error is that of a reduction's matrices, and these bounds use none");
    }
    StepErrors errors = stepErrors;
    if (errors == null) {
      errors = new StepErrors(model, reduced);
      stepErrors = errors;
    }
    return errors.from(side, belief);
  }

  /** {@return the true model, whose filter is bounded} */
  public Model model() {
    return model;
  }

  /** {@return how the bounds are computed} */
  public Method method() {
    return method;
  }

  /** {@return R: the factors' rank, the larger of a reduction's two, or X for the exact filter} */
  public int rank() {
    return rank;
  }

  /**
   * {@return a bound on the l1 distance of a row in use from the true row; 0 for the exact filter}
   */
  public double error() {
    return error;
  }

  /**
   * {@return sentences, usually none, on a hypothesis that fails or why the exact filter serves}
   */
  public List<String> notes() {
    return notes;
  }

  /** The choices for the default bounds. */
  public static final class Builder {
    private final Model model;
    private OptionalDouble tolerance = OptionalDouble.empty();
    private OptionalInt rank = OptionalInt.empty();
    private OptionalDouble interval = OptionalDouble.empty();

    private Builder(Model model) {
      this.model = model;
    }

    /**
     * Stops factoring once the columns' largest errors sum to this. The default is 10⁻¹¹.
     *
     * @param tolerance positive and finite
     * @return this builder
     */
    public Builder tolerance(double tolerance) {
      if (!(tolerance > 0 && tolerance < Double.POSITIVE_INFINITY)) {
        throw new IllegalArgumentException("the tolerance must be positive, not " + tolerance);
      }
      this.tolerance = OptionalDouble.of(tolerance);
      return this;
    }

    /**
     * Stops factoring at this rank, and keeps the factors however wide their bounds are. For a
     * product of chains, rank 1 bounds each chain by one row; other ranks leave the exact filter.
     *
     * @param rank from 1 to {@link #MAX_RANK}
     * @return this builder
     */
    public Builder rank(int rank) {
      if (rank < 1 || rank > MAX_RANK) {
        throw new IllegalArgumentException(
            "the rank must be from 1 to " + MAX_RANK + ", not " + rank);
      }
      this.rank = OptionalInt.of(rank);
      return this;
    }

    /**
     * Promises evenly spaced rows, without which a chain in continuous time has no one matrix to
     * factor. A chain in discrete time takes no notice.
     *
     * @param interval the time between rows, positive
     * @return this builder
     */
    public Builder interval(double interval) {
      Reduction.requireInterval(interval);
      if (model.chain().isContinuous()) {
        this.interval = OptionalDouble.of(interval);
      }
      return this;
    }

    /**
     * Factors the matrix, in time proportional to X²R.
     *
     * @return the bounded model
     */
    public BoundedModel build() {
      Chain chain = model.chain();
      Optional<String> obstacle = obstacle(chain);
      if (obstacle.isPresent()) {
        return exact(obstacle.get());
      }
      if (chain.factors().size() > 1) {
        Reducer rows = Reducer.rankOne();
        return of(
            model,
            interval.isPresent() ? rows.reduce(chain, interval.getAsDouble()) : rows.reduce(chain));
      }
      return factored(Reduction.oneRow(Reduction.parts(chain).get(0), interval.orElse(1)));
    }

    private BoundedModel factored(double[][] matrix) {
      ColumnRanges columns = new ColumnRanges(matrix);
      double goal = tolerance.orElse(rank.isPresent() ? 0 : DEFAULT_TOLERANCE);
      int limit = rank.orElse(Math.min(DEFAULT_MAX_RANK, matrix.length / 2));
      Elimination factors = new Elimination(matrix, goal, Math.min(limit, matrix.length));
      String reached =
          String.format(Locale.ROOT, "error %.1e at rank %d", factors.error(), factors.rank());
      if (rank.isEmpty() && factors.error() > Math.max(goal, USABLE_ERROR)) {
        return exact("the transition matrix has no low rank (" + reached + ")");
      }
      List<String> notes = new ArrayList<>();
      if (tolerance.isPresent() && factors.error() > goal) {
        notes.add("the factors stopped short of the tolerance, with " + reached);
      }
      if (!columns.areOrdered()) {
        notes.add(
            "the chain is not TP2: the bounds are still certain, but they widen with time and may"
                + " stay wide after an outlier");
      }
      Model bounded = model;
      // With so small an error, ratio bounds alone are narrow enough at most rows.
      boolean mayRest =
          rank.isEmpty() && tolerance.isEmpty() && factors.error() <= DEFAULT_TOLERANCE;
      OptionalDouble promised = interval;
      double[] prior = model.chain().initial();
      MeanBounds values = MeanBounds.alongStates(model.chain().values());
      return new BoundedModel(
          model,
          Method.FACTORED,
          factors.rank(),
          factors.error(),
          interval,
          notes,
          null,
          () ->
              new ScalableRecursion(
                  factors, columns, new Likelihoods(bounded, promised), prior, values, mayRest));
    }

    /** Why factors cannot be had or would not help. */
    private Optional<String> obstacle(Chain chain) {
      Optional<String> sensor = Likelihoods.whyNotPointwise(model);
      if (sensor.isPresent()) {
        return sensor;
      }
      if (chain.factors().size() > 1 && rank.orElse(0) != 1) {
        return Optional.of("a product of chains is filtered faster chain by chain than by factors");
      }
      if (chain.isContinuous() && interval.isEmpty()) {
        return Optional.of("the chain has rates, and the rows are not known to be evenly spaced");
      }
      if (chain.factors().size() > 1) {
        return Optional.empty();
      }
      int states = chain.states();
      if (states > MAX_FACTORED_STATES) {
        return Optional.of("at most " + MAX_FACTORED_STATES + " states are factored");
      }
      if (rank.isEmpty() && states <= SMALL_ENOUGH) {
        return Optional.of("the chain has too few states to gain from factors");
      }
      if (rank.isEmpty() && tolerance.isEmpty() && isCheap(Reduction.parts(chain).get(0))) {
        return Optional.of("the matrix is already sparse or of low rank");
      }
      Runtime heap = Runtime.getRuntime();
      // The model holds the matrix and may hold its transpose; the elimination works on a copy.
      if (3.0 * Double.BYTES * states * states > heap.maxMemory()) {
        return Optional.of("the heap has no room to factor the matrix (raise it with -Xmx)");
      }
      return Optional.empty();
    }

    private static boolean isCheap(Chain chain) {
      Matrix matrix = chain.matrix();
      if (matrix.structure() != Matrix.Structure.SPARSE) {
        return matrix.structure() == Matrix.Structure.LOW_RANK;
      }
      long[] entries = {0};
      matrix.forEachNonZero((i, j, value) -> entries[0]++);
      return entries[0] <= (long) SPARSE_ENOUGH * matrix.size();
    }

    private BoundedModel exact(String why) {
      Model exact = model;
      return new BoundedModel(
          model,
          Method.EXACT,
          model.states(),
          0,
          interval,
          List.of(why + ", so the bounds come from the exact filter"),
          null,
          () -> new ExactRecursion(exact));
    }
  }
}
