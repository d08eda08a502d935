package org.wonham.bounds.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Copositivity;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.Side;
import org.wonham.bounds.internal.order.LikelihoodRatio;
import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * What must hold for filters with a reduction's matrices to bound the true filter. Those hypotheses
 * that concern the model are checked here once; those that concern a reading, at its row.
 *
 * <p>Every matrix must lie on its side in the copositive order. One chain must then be TP2, unless
 * the bounds have rank 1 and so start afresh at each row. A product needs one of the {@link
 * Ground}s.
 */
public final class Hypotheses {
  /** A minor may be negative by this relative amount, as one that should be zero often is. */
  private static final double TP2_TOLERANCE = 1e-14;

  /** A form of the likelihood must hold to this share of its largest log. */
  private static final double FORM_TOLERANCE = 1e-13;

  /** Why a row is certified. */
  enum Ground {
    /** There is one chain, or the prior and every reading so far leave the chains independent. */
    EACH_CHAIN,
    /** The bounds have rank 1 and this row's likelihood is MTP2. */
    MTP2,
    /** The bounds have rank 1 and order the next sum, and this row reads only the sum. */
    SUM,
    NONE
  }

  /** A ground, and the error in logs that its tolerance let through. */
  record Finding(Ground ground, double defect) {}

  private static final Finding NOTHING = new Finding(Ground.NONE, 0);

  private final List<String> failures = new ArrayList<>();
  private final int[] shape;
  private final boolean memoryless;
  private final double priorDefect;
  private final int @Nullable [] sameSum;
  private final int[] lawOfState;

  /** Whether states with the same sum are known to share a law. */
  private final boolean readsSum;

  /**
   * For each chain whose matrices are not proved to keep the MLR order: do they keep first order?
   */
  private final List<BooleanSupplier> firstOrderChecks = new ArrayList<>();

  private final boolean valuesAdd;
  private volatile @Nullable Boolean predicts;
  private double matrixDefect;

  /**
   * @param truth each part's transition matrix
   */
  public Hypotheses(Model model, List<Chain> parts, List<double[][]> truth, Reduction reduction) {
    Chain chain = model.chain();
    memoryless =
        Arrays.stream(Side.values())
            .flatMap(side -> reduction.matrices(side).stream())
            .allMatch(BoundingMatrix::isMemoryless);
    shape = parts.stream().mapToInt(Chain::states).toArray();
    Likelihoods.whyNotPointwise(model).ifPresent(failures::add);
    for (int l = 0; l < shape.length; l++) {
      String name = shape.length == 1 ? "the chain" : "chain " + parts.get(l).name();
      int before = failures.size();
      check(name, truth.get(l), reduction, l);
      if (failures.size() > before) {
        int part = l;
        firstOrderChecks.add(() -> keepsFirstOrder(truth.get(part), reduction, part));
      }
    }
    List<double[]> values = parts.stream().map(Chain::values).toList();
    valuesAdd = Arrays.equals(chain.values(), values.stream().reduce(Kronecker::sum).orElseThrow());
    if (!valuesAdd) {
      failures.add("a joint state's value is not the sum of its chains' values");
    }
    double[] logPrior = Arrays.stream(chain.initial()).map(Math::log).toArray();
    priorDefect = shape.length == 1 ? 0 : JointLikelihoods.fromAdditive(logPrior, shape);
    sameSum =
        memoryless && shape.length > 1
            ? SumLaws.of(values, chain.states())
                .filter(
                    laws ->
                        laws.areBetween(
                            rows(reduction, Side.LOWER), truth, rows(reduction, Side.UPPER)))
                .map(SumLaws::representatives)
                .orElse(null)
            : null;
    int[] laws = Likelihoods.lawOfState(model);
    int[] same = sameSum;
    lawOfState = laws;
    readsSum =
        same != null && IntStream.range(0, laws.length).allMatch(x -> laws[x] == laws[same[x]]);
  }

  private static boolean keepsFirstOrder(double[][] truth, Reduction reduction, int part) {
    return truth.length <= Copositivity.MAX_SIZE
        && Arrays.stream(Side.values())
            .allMatch(side -> reduction.matrices(side).get(part).boundsPredictor(truth));
  }

  /** Whether predictions from one belief bound the true mean, over any number of steps. */
  public boolean boundPredictions() {
    Boolean known = predicts;
    if (known == null) {
      known = valuesAdd && firstOrderChecks.stream().allMatch(BooleanSupplier::getAsBoolean);
      predicts = known;
    }
    return known;
  }

  /** Whether rows can be certified whatever the readings, or at least their predictions. */
  public boolean boundFilter() {
    return failures.isEmpty() && (shape.length == 1 || memoryless);
  }

  /** The error in logs that a step's tolerances let through. */
  double matrixDefect() {
    return matrixDefect;
  }

  private void check(String name, double[][] truth, Reduction reduction, int part) {
    boolean rankOne = true;
    for (Side side : Side.values()) {
      BoundingMatrix bound = reduction.matrices(side).get(part);
      boolean repeats = bound.isMemoryless();
      rankOne &= repeats;
      if (!repeats) {
        // A chain divides each row by its sum, which acts as an error of that size in the belief.
        matrixDefect +=
            Arrays.stream(bound.toArray())
                .mapToDouble(row -> Math.abs(Vectors.sum(row) - 1))
                .max()
                .orElseThrow();
      }
      if (!bound.boundsFilter(truth)) {
        failures.add(
            "the %s matrix is not proved to be %s that of %s in the copositive order"
                .formatted(
                    side == Side.LOWER ? "lower" : "upper",
                    side == Side.LOWER ? "below" : "above",
                    name));
      }
    }
    if (rankOne || LikelihoodRatio.rowsRise(truth, 0)) {
      return;
    }
    if (LikelihoodRatio.rowsRise(truth, TP2_TOLERANCE)) {
      matrixDefect += TP2_TOLERANCE * truth.length * truth.length;
    } else {
      failures.add(name + " is not TP2, so the order need not last beyond one step");
    }
  }

  private static List<double[]> rows(Reduction reduction, Side side) {
    return reduction.matrices(side).stream().map(matrix -> matrix.right()[0]).toList();
  }

  /** The hypotheses on the model that fail. While there is one, no row is certified. */
  public List<String> failures() {
    return List.copyOf(failures);
  }

  boolean isMemoryless() {
    return memoryless;
  }

  /** Whether the chains are independent before the first reading. */
  boolean startsIndependent() {
    return priorDefect <= FORM_TOLERANCE * Precision.LOG_RANGE;
  }

  /** The ground on which the row just accepted is certified. */
  Finding judge(Likelihoods likelihoods, boolean independentSoFar) {
    if (!failures.isEmpty()) {
      return NOTHING;
    }
    if (shape.length == 1) {
      return new Finding(Ground.EACH_CHAIN, matrixDefect);
    }
    if (!independentSoFar && !memoryless) {
      return NOTHING;
    }
    if (memoryless && !likelihoods.isFirst()) {
      // Two common cases, which the distinct laws decide with no pass over the states.
      double[] byLaw = likelihoods.byLaw().logs;
      if (Kernels.scalar().min(byLaw, 0, byLaw.length) == likelihoods.byLaw().peak) {
        return new Finding(Ground.MTP2, 0);
      }
      if (readsSum
          && JointLikelihoods.isNotSupermodular(byLaw, lawOfState, shape, 4 * tolerance(byLaw))) {
        return new Finding(Ground.SUM, SumLaws.TOLERANCE);
      }
    }
    double[] logs = likelihoods.byState().logs;
    double tolerance = tolerance(logs);
    double defect = JointLikelihoods.fromAdditive(logs, shape);
    if (defect <= tolerance) {
      return memoryless
          ? new Finding(Ground.MTP2, defect)
          : new Finding(Ground.EACH_CHAIN, defect + matrixDefect + priorDefect);
    }
    if (memoryless) {
      defect = JointLikelihoods.fromSupermodular(logs, shape);
      if (defect <= tolerance) {
        return new Finding(Ground.MTP2, defect);
      }
    }
    if (sameSum != null) {
      defect = JointLikelihoods.fromLevels(logs, sameSum);
      if (defect <= tolerance) {
        return new Finding(Ground.SUM, defect + SumLaws.TOLERANCE);
      }
    }
    return NOTHING;
  }

  private static double tolerance(double[] logs) {
    double largest = 1;
    for (double log : logs) {
      largest = Math.abs(log) > largest && Double.isFinite(log) ? Math.abs(log) : largest;
    }
    return FORM_TOLERANCE * largest;
  }

  /** Why a product's row had no ground, though the model's hypotheses hold. */
  String whyNot() {
    if (!memoryless) {
      return (startsIndependent()
              ? "the sensor couples the chains"
              : "the prior couples the chains")
          + ", and bounds on each chain then need not bound the joint filter";
    }
    return "the likelihood is not MTP2, and "
        + (sameSum == null
            ? "the law of the next sum is not shown to lie between the bounds' from every state"
            : "it depends on more than the sum of the chains' values");
  }
}
