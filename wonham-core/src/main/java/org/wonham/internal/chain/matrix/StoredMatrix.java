package org.wonham.internal.chain.matrix;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.wonham.chain.Matrix;

/** Lets what is costly to derive from a matrix live as long as the matrix does, and no longer. */
public abstract class StoredMatrix {
  private final Map<Class<?>, Object> derived = new HashMap<>();

  StoredMatrix() {}

  /** The matrix's one object of a type, made on first use. Threads share it. */
  public static <T> T derived(Matrix matrix, Class<T> type, Function<Matrix, T> make) {
    return ((StoredMatrix) matrix).find(matrix, type, make);
  }

  private synchronized <T> T find(Matrix matrix, Class<T> type, Function<Matrix, T> make) {
    Object known = derived.get(type);
    if (known == null) {
      known = make.apply(matrix);
      derived.put(type, known);
    }
    return type.cast(known);
  }

  /** Each row's sum off the diagonal, which keeps the digits that 1 − Pᵢᵢ would lose. */
  public static double[] leaving(Matrix matrix) {
    double[] leaving = new double[matrix.size()];
    matrix.forEachNonZero((i, j, value) -> leaving[i] += i == j ? 0 : value);
    return leaving;
  }
}
