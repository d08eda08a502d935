package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.wonham.bounds.internal.reduce.OrderConstraints.Inequality;

/**
 * Minimises ‖W₁·L·W₂‖* over transition matrices L that meet linear inequalities and whose rows are
 * within ε of P's in l1 distance.
 *
 * <p>The method is ADMM on four images of L, each with a closed-form step: W₁LW₂ (shrink its
 * singular values), L (project rows on the simplex), L again (project rows on the l1 ball) and the
 * left sides of the inequalities (clip). They lie end to end in one vector. The answer is feasible
 * only to the tolerance; {@link ExactRank} makes it exact.
 */
final class NuclearNormProblem {
  private static final int MAX_ITERATIONS = 20_000;
  private static final int ITERATIONS_BETWEEN_CHECKS = 25;
  private static final double OVER_RELAXATION = 1.6;

  /** δ: singular values well under it count as zero, and those well over it as one each. */
  private static final double REGULARISATION = 1e-2;

  private final double[][] p;
  private final int states;
  private final int entries;
  private final Inequality[] inequalities;
  private final DMatrixRMaj solution;
  private final double[] target;
  private final double[] dual;
  private DMatrixRMaj leftWeight;
  private DMatrixRMaj rightWeight;
  private double penalty = 1;
  private double residual;

  NuclearNormProblem(double[][] p, List<Inequality> inequalities) {
    this.p = p;
    this.inequalities = inequalities.toArray(Inequality[]::new);
    states = p.length;
    entries = states * states;
    leftWeight = CommonOps_DDRM.identity(states);
    rightWeight = CommonOps_DDRM.identity(states);
    solution = new DMatrixRMaj(p);
    target = images();
    dual = new double[target.length];
  }

  /** Iterates from the last solution until both residuals are under the tolerance. */
  void solve(double epsilon, double tolerance) {
    DMatrixRMaj inverse = inverseNormalMatrix();
    double[] difference = new double[target.length];
    double[] before = new double[target.length];
    boolean converged = false;
    for (int iteration = 1; iteration <= MAX_ITERATIONS && !converged; iteration++) {
      for (int k = 0; k < target.length; k++) {
        difference[k] = target[k] - dual[k];
      }
      CommonOps_DDRM.mult(
          inverse, adjoint(difference), DMatrixRMaj.wrap(entries, 1, solution.data));
      double[] images = images();
      for (int k = 0; k < target.length; k++) {
        before[k] = target[k];
        dual[k] += OVER_RELAXATION * images[k] + (1 - OVER_RELAXATION) * target[k];
        target[k] = dual[k];
      }
      project(epsilon);
      double infeasible = 0;
      double moved = 0;
      for (int k = 0; k < target.length; k++) {
        dual[k] -= target[k];
        infeasible += (images[k] - target[k]) * (images[k] - target[k]);
        moved += (before[k] - target[k]) * (before[k] - target[k]);
      }
      if (iteration % ITERATIONS_BETWEEN_CHECKS == 0) {
        infeasible = Math.sqrt(infeasible);
        moved = penalty * Math.sqrt(moved);
        residual = Math.max(infeasible, moved);
        converged = residual < tolerance;
        // ADMM is only sure to converge once the penalty stops changing.
        if (iteration < MAX_ITERATIONS / 2) {
          balance(infeasible, moved);
        }
      }
    }
  }

  /** The larger of the primal and dual residuals at the last check. */
  double residual() {
    return residual;
  }

  /** L, flattened row by row. */
  double[] solution() {
    return solution.data.clone();
  }

  double nuclearNorm() {
    return new Svd(solution).nuclearNorm();
  }

  /** W₁ ← (W₁⁻¹UΣUᵀW₁⁻¹ + δI)^(−1/2) and likewise W₂ from V, where W₁LW₂ = UΣVᵀ. */
  void reweight() {
    Svd svd = new Svd(sandwich(leftWeight, solution, rightWeight));
    leftWeight = reweighted(leftWeight, svd.compose(svd.u, s -> s, svd.u));
    rightWeight = reweighted(rightWeight, svd.compose(svd.v, s -> s, svd.v));
    System.arraycopy(images(), 0, target, 0, entries);
    Arrays.fill(dual, 0, entries, 0);
  }

  private static DMatrixRMaj reweighted(DMatrixRMaj weight, DMatrixRMaj gram) {
    DMatrixRMaj inverse = weight.copy();
    CommonOps_DDRM.invert(inverse);
    Svd svd = new Svd(sandwich(inverse, gram, inverse));
    return svd.compose(svd.u, s -> 1 / Math.sqrt(s + REGULARISATION), svd.u);
  }

  private void balance(double infeasible, double moved) {
    double factor = infeasible > 10 * moved ? 2 : moved > 10 * infeasible ? 0.5 : 1;
    if (penalty * factor > 1e-4 && penalty * factor < 1e6) {
      penalty *= factor;
      for (int k = 0; k < dual.length; k++) {
        dual[k] /= factor;
      }
    }
  }

  private double[] images() {
    double[] images = new double[3 * entries + inequalities.length];
    System.arraycopy(weighted(solution).data, 0, images, 0, entries);
    System.arraycopy(solution.data, 0, images, entries, entries);
    System.arraycopy(solution.data, 0, images, 2 * entries, entries);
    for (int c = 0; c < inequalities.length; c++) {
      images[3 * entries + c] = inequalities[c].at(solution.data);
    }
    return images;
  }

  private DMatrixRMaj adjoint(double[] images) {
    double[] flat = weighted(square(images)).data;
    for (int k = 0; k < entries; k++) {
      flat[k] += images[entries + k] + images[2 * entries + k];
    }
    for (int c = 0; c < inequalities.length; c++) {
      inequalities[c].addTo(flat, images[3 * entries + c]);
    }
    return DMatrixRMaj.wrap(entries, 1, flat);
  }

  /**
   * W₁·M·W₂, scaled to the size of the other images, which leaves the minimiser alone. The weights
   * are symmetric, so the map is its own adjoint.
   */
  private DMatrixRMaj weighted(DMatrixRMaj matrix) {
    DMatrixRMaj product = sandwich(leftWeight, matrix, rightWeight);
    CommonOps_DDRM.scale(
        entries / (CommonOps_DDRM.trace(leftWeight) * CommonOps_DDRM.trace(rightWeight)), product);
    return product;
  }

  private DMatrixRMaj inverseNormalMatrix() {
    DMatrixRMaj normal = new DMatrixRMaj(entries, entries);
    for (int k = 0; k < entries; k++) {
      DMatrixRMaj unit = new DMatrixRMaj(states, states);
      unit.data[k] = 1;
      System.arraycopy(weighted(weighted(unit)).data, 0, normal.data, k * entries, entries);
      normal.add(k, k, 2);
    }
    for (Inequality inequality : inequalities) {
      for (int a = 0; a < inequality.entries.length; a++) {
        for (int b = 0; b < inequality.entries.length; b++) {
          normal.add(
              inequality.entries[a],
              inequality.entries[b],
              inequality.weights[a] * inequality.weights[b]);
        }
      }
    }
    CommonOps_DDRM.invert(normal);
    return normal;
  }

  private void project(double epsilon) {
    Svd svd = new Svd(square(target));
    DMatrixRMaj shrunk = svd.compose(svd.u, s -> Math.max(0, s - 1 / penalty), svd.v);
    System.arraycopy(shrunk.data, 0, target, 0, entries);
    double[] row = new double[states];
    for (int i = 0; i < states; i++) {
      int simplex = entries + i * states;
      System.arraycopy(target, simplex, row, 0, states);
      double level = levelLeaving(row, 1);
      int ball = simplex + entries;
      for (int j = 0; j < states; j++) {
        target[simplex + j] = Math.max(0, target[simplex + j] - level);
        row[j] = Math.abs(target[ball + j] - p[i][j]);
      }
      level = Math.max(0, levelLeaving(row, epsilon));
      for (int j = 0; j < states; j++) {
        double offset = target[ball + j] - p[i][j];
        target[ball + j] = p[i][j] + Math.copySign(Math.max(0, Math.abs(offset) - level), offset);
      }
    }
    for (int c = 0; c < inequalities.length; c++) {
      target[3 * entries + c] = Math.max(target[3 * entries + c], inequalities[c].floor);
    }
  }

  /** The level t with Σ(values − t)₊ = mass. Sorts its argument. */
  private static double levelLeaving(double[] values, double mass) {
    Arrays.sort(values);
    double sum = 0;
    double level = Double.NEGATIVE_INFINITY;
    for (int count = 1; count <= values.length; count++) {
      sum += values[values.length - count];
      level = Math.max(level, (sum - mass) / count);
    }
    return level;
  }

  private DMatrixRMaj square(double[] images) {
    return DMatrixRMaj.wrap(states, states, Arrays.copyOf(images, entries));
  }

  private static DMatrixRMaj sandwich(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c) {
    int size = a.numRows;
    DMatrixRMaj half = CommonOps_DDRM.mult(a, b, new DMatrixRMaj(size, size));
    return CommonOps_DDRM.mult(half, c, new DMatrixRMaj(size, size));
  }
}
