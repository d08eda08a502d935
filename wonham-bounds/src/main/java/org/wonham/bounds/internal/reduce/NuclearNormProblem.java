package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Minimises ‖W₁·L·W₂‖* over transition matrices L that meet linear inequalities and whose rows are
 * within ε of P's in l1 distance.
 *
 * <p>The method is ADMM on four images of L, each with a closed-form step: W₁LW₂ (shrink its
 * singular values), L (project rows on the simplex), L again (project rows on the l1 ball) and the
 * left sides of the inequalities (clip). They lie end to end in one vector. Few inequalities bind,
 * so they join a working set only as they are violated, and leave it when they are slack. The step
 * in L is taken by conjugate gradients, which need nothing done again when that set changes. The
 * answer is feasible only to the tolerance.
 */
final class NuclearNormProblem {
  private static final int MAX_GRADIENT_STEPS = 20;

  /** Conjugate gradients stop once the squared slope has fallen to this share. */
  private static final double ENOUGH_FALL = 1e-2;

  /** An inequality this far above its floor, with no multiplier, leaves the working set. */
  private static final double SLACK = 1e-3;

  private static final int ITERATIONS_BETWEEN_CHECKS = 25;
  private static final double OVER_RELAXATION = 1.6;

  /** δ: singular values well under it count as zero, and those well over it as one each. */
  private static final double REGULARISATION = 1e-2;

  private final double[][] p;
  private final int states;
  private final int entries;
  private Inequality[] inequalities = {};
  private final DMatrixRMaj solution;
  private double[] target;
  private double[] dual;
  private DMatrixRMaj leftWeight;
  private DMatrixRMaj rightWeight;
  private double penalty = 1;
  private double residual = Double.POSITIVE_INFINITY;

  NuclearNormProblem(double[][] p) {
    this.p = p;
    states = p.length;
    entries = states * states;
    leftWeight = CommonOps_DDRM.identity(states);
    rightWeight = CommonOps_DDRM.identity(states);
    solution = new DMatrixRMaj(p);
    target = images(solution);
    dual = new double[target.length];
  }

  /**
   * Iterates from the last solution until both residuals are under the tolerance and no inequality
   * outside the working set is violated by more, or until the iterations are spent.
   */
  void solve(Dominance order, double epsilon, double tolerance, int iterations) {
    for (int done = 0; done < iterations; done += ITERATIONS_BETWEEN_CHECKS) {
      for (int k = 1; k < Math.min(ITERATIONS_BETWEEN_CHECKS, iterations - done); k++) {
        iterate(epsilon);
      }
      double[] before = target.clone();
      double infeasible = gap(iterate(epsilon), target);
      double moved = penalty * gap(before, target);
      residual = Math.max(infeasible, moved);
      // ADMM is only sure to converge once the penalty stops changing.
      if (done < iterations / 2) {
        balance(infeasible, moved);
      }
      residual = Math.max(residual, revise(order, tolerance));

      if (residual < tolerance) {
        return;
      }
    }
  }

  /** Returns the images of the new L. */
  private double[] iterate(double epsilon) {
    fitImages();
    double[] images = images(solution);
    for (int k = 0; k < target.length; k++) {
      dual[k] += OVER_RELAXATION * images[k] + (1 - OVER_RELAXATION) * target[k];
      target[k] = dual[k];
    }
    project(epsilon);
    Dense.add(-1, target, dual);
    return images;
  }

  /** Moves L most of the way to where its images are nearest to target − dual. */
  private void fitImages() {
    double[] misfit = Dense.add(-1, images(solution), Dense.add(-1, dual, target.clone()));
    double[] slope = adjoint(misfit);
    double[] direction = slope.clone();
    double size = Dense.dot(slope, slope);
    double enough = size * ENOUGH_FALL;
    for (int step = 0; step < MAX_GRADIENT_STEPS && size > enough; step++) {

      double[] curved = adjoint(images(DMatrixRMaj.wrap(states, states, direction)));
      double length = size / Dense.dot(direction, curved);
      Dense.add(length, direction, solution.data);
      Dense.add(-length, curved, slope);
      double last = size;
      size = Dense.dot(slope, slope);
      direction = Dense.add(size / last, direction, slope.clone());
    }
  }

  /** Drops slack inequalities and adds violated ones. Returns the largest violation of those. */
  private double revise(Dominance order, double tolerance) {
    int from = 3 * entries;
    Set<Inequality> working = new LinkedHashSet<>();
    for (int c = 0; c < inequalities.length; c++) {
      if (dual[from + c] < 0 || target[from + c] < inequalities[c].floor + SLACK) {
        target[from + working.size()] = target[from + c];
        dual[from + working.size()] = dual[from + c];
        working.add(inequalities[c]);
      }
    }
    int kept = working.size();
    order.addViolated(solution.data, Math.max(tolerance, residual / 100), working);
    inequalities = working.toArray(Inequality[]::new);
    target = Arrays.copyOf(target, from + inequalities.length);
    dual = Arrays.copyOf(dual, target.length);
    double worst = 0;
    for (int c = kept; c < inequalities.length; c++) {
      target[from + c] = inequalities[c].floor;
      dual[from + c] = 0;
      worst = Math.max(worst, inequalities[c].floor - inequalities[c].at(solution.data));
    }
    return worst;
  }

  /** Forgets the inequalities, when those of a finer partition are to take their place. */
  void relax() {
    inequalities = new Inequality[0];
    target = Arrays.copyOf(target, 3 * entries);
    dual = Arrays.copyOf(dual, 3 * entries);
  }

  private static double gap(double[] a, double[] b) {
    double[] difference = Dense.add(-1, a, b.clone());
    return Math.sqrt(Dense.dot(difference, difference));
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
    System.arraycopy(images(solution), 0, target, 0, entries);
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

  private double[] images(DMatrixRMaj matrix) {
    double[] images = new double[3 * entries + inequalities.length];
    System.arraycopy(weighted(matrix).data, 0, images, 0, entries);
    System.arraycopy(matrix.data, 0, images, entries, entries);
    System.arraycopy(matrix.data, 0, images, 2 * entries, entries);
    for (int c = 0; c < inequalities.length; c++) {
      images[3 * entries + c] = inequalities[c].at(matrix.data);
    }
    return images;
  }

  private double[] adjoint(double[] images) {
    double[] flat = weighted(square(images)).data;
    for (int k = 0; k < entries; k++) {
      flat[k] += images[entries + k] + images[2 * entries + k];
    }
    for (int c = 0; c < inequalities.length; c++) {
      inequalities[c].addTo(flat, images[3 * entries + c]);
    }
    return flat;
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
    return DMatrixRMaj.wrap(
        size, size, Dense.times(Dense.times(a.data, b.data, size), c.data, size));
  }
}
