package org.wonham.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairProductsTest {
  @ParameterizedTest
  @CsvSource({"1,1", "3,15", "17,16", "5,17", "67,33"})
  void bothFormsGiveTheBitsOfThePlainSum(int rows, int columns) {
    SplittableRandom random = new SplittableRandom(rows);
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, i -> random.doubles(columns, -1, 1).toArray());
    double[][] x = new double[2][];
    Arrays.setAll(x, k -> random.doubles(rows).toArray());
    double[][] expected = new double[2][PairProducts.padded(columns)];
    for (int k = 0; k < 2; k++) {
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          expected[k][j] = Fused.add(x[k][i], matrix[i][j], expected[k][j]);
        }
      }
    }
    for (Kernels kernels : new Kernels[] {Kernels.scalar(), Kernels.fastest()}) {
      double[][] out = new double[2][PairProducts.padded(columns)];
      kernels.pairProducts().multiply(x[0], x[1], PairProducts.pack(matrix), rows, out[0], out[1]);
      assertThat(out).isDeepEqualTo(expected);
    }
  }
}
