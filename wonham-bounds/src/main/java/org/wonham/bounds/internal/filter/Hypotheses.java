package org.wonham.bounds.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.Side;
import org.wonham.bounds.internal.order.LikelihoodRatio;
import org.wonham.chain.Chain;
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
  private double matrixDefect;

  /**
   * @param truth each part's transition matrix
   * @param sensorFailure why the sensor is not a likelihood of this row's state alone, if so
   */
  public Hypotheses(
      Chain chain,
      List<Chain> parts,
      List<double[][]> truth,
      Reduction reduction,
      Optional<String> sensorFailure) {
    memoryless =
        Arrays.stream(Side.values())
            .flatMap(side -> reduction.matrices(side).stream())
            .allMatch(BoundingMatrix::isMemoryless);
    shape = parts.stream().mapToInt(Chain::states).toArray();
    sensorFailure.ifPresent(failures::add);
    for (int l = 0; l < shape.length; l++) {
      String name = shape.length == 1 ? "the chain" : "chain " + parts.get(l).name();
      check(name, truth.get(l), reduction, l);
    }
    List<double[]> values = parts.stream().map(Chain::values).toList();
    if (!Arrays.equals(chain.values(), values.stream().reduce(Kronecker::sum).orElseThrow())) {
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

  /** The ground on which a row with these log-likelihoods is certified. */
  Finding judge(double[] logs, boolean independentSoFar) {
    if (!failures.isEmpty()) {
      return NOTHING;
    }
    if (shape.length == 1) {
      return new Finding(Ground.EACH_CHAIN, matrixDefect);
    }
    if (!independentSoFar && !memoryless) {
      return NOTHING;
    }
    double tolerance =
        FORM_TOLERANCE
            * Arrays.stream(logs).filter(Double::isFinite).map(Math::abs).reduce(1, Math::max);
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
