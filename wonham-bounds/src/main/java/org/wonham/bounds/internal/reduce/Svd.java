package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.wonham.internal.kernel.Vectors;

/** The singular value decomposition U·diag(values)·Vᵀ of a square matrix, largest value first. */
public final class Svd {
  final DMatrixRMaj u;
  final DMatrixRMaj v;
  private final double[] values;

  public Svd(double[][] matrix) {
    this(new DMatrixRMaj(matrix));
  }

  Svd(DMatrixRMaj matrix) {
    int size = matrix.numRows;
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(size, size, true, true, true);
    if (!svd.decompose(matrix.copy())) {
      throw new ArithmeticException("a singular value decomposition did not converge");
    }
    u = svd.getU(new DMatrixRMaj(size, size), false);
    v = svd.getV(new DMatrixRMaj(size, size), false);
    values = svd.getSingularValues();
    SingularOps_DDRM.descendingOrder(u, false, values, size, v, false);
  }

  public double value(int r) {
    return values[r];
  }

  public double left(int i, int r) {
    return u.get(i, r);
  }

  public double right(int j, int r) {
    return v.get(j, r);
  }

  double nuclearNorm() {
    return Vectors.sum(Arrays.copyOf(values, u.numRows));
  }

  /** a·diag(f(values))·bᵀ, where a and b are each {@link #u} or {@link #v}. */
  DMatrixRMaj compose(DMatrixRMaj a, DoubleUnaryOperator f, DMatrixRMaj b) {
    int size = a.numRows;
    DMatrixRMaj scaled = a.copy();
    for (int r = 0; r < size; r++) {
      double factor = f.applyAsDouble(values[r]);
      for (int i = 0; i < size; i++) {
        scaled.data[i * size + r] *= factor;
      }
    }
    return CommonOps_DDRM.multTransB(scaled, b, new DMatrixRMaj(size, size));
  }
}
