package org.wonham.internal.chain;

import java.math.BigDecimal;
import java.math.MathContext;
import org.wonham.InvalidModelException;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.LowRankMatrix;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.chain.matrix.SparseMatrix;
import org.wonham.internal.kernel.Vectors;

/**
 * Checks that numbers are transition probabilities, rates or a law, and names the likely mistake
 * when they are not.
 *
 * <p>A sum that is off by more than rounding but less than {@link #TOLERANCE} is mended. Mended
 * numbers pass untouched the next time, so a chain that is written and read keeps its bits.
 */
public final class StochasticChecks {
  private static final double TOLERANCE = 1e-8;

  /** A diagnosis is a guess at what was meant, so it allows for numbers typed to two digits. */
  private static final double TYPED = 0.02;

  private StochasticChecks() {}

  /** Checks transition probabilities and returns them with rows that sum to 1. */
  public static Matrix transitions(Matrix matrix) {
    if (matrix instanceof LowRankMatrix factors) {
      return lowRankTransitions(factors);
    }
    Sums sums = new Sums(matrix);
    if (sums.negativeDiagonal >= 0 && sums.negativeRow < 0 && sums.balance(sums.rows, TYPED)) {
      throw new InvalidModelException(
          "transitions: the rows sum to 0 and the diagonal is negative, so these are rates;"
              + " give them as rates");
    }
    if (sums.negativeRow >= 0) {
      throw negativeProbability(matrix, sums.negativeRow, sums.negativeColumn);
    }
    if (sums.negativeDiagonal >= 0) {
      throw negativeProbability(matrix, sums.negativeDiagonal, sums.negativeDiagonal);
    }
    double[] divisors = sums.withDiagonal(sums.rows);
    if (!toDivisors(divisors, sums.withDiagonal(sums.columns), rounding(sums.longestRow))) {
      return matrix;
    }
    if (matrix instanceof SparseMatrix sparse) {
      return sparse.dividedBy(divisors);
    }
    return new DenseMatrix(divide(matrix.toArray(), divisors));
  }

  private static Matrix lowRankTransitions(LowRankMatrix matrix) {
    int n = matrix.size();
    if (matrix.isSigned()) {
      if (n > SizeLimits.SIGNED_FACTOR_STATES) {
        throw new InvalidModelException(
            "transitions: factors with negative entries are limited to "
                + (SizeLimits.SIGNED_FACTOR_STATES + " states, and these have " + n)
                + "; use non-negative factors");
      }
      matrix.forEachNonZero(
          (i, j, value) -> {
            if (!(value > 0)) {
              throw negativeProbability(matrix, i, j);
            }
          });
    }
    double[] rowSums = new double[n];
    double[] columnSums = new double[n];
    double cancellation = 1;
    double[] magnitudes = new double[n];
    for (int r = 0; r < matrix.v().length; r++) {
      double[] right = matrix.v()[r];
      double across = 0;
      double size = 0;
      double down = 0;
      for (int i = 0; i < n; i++) {
        across += right[i];
        size += Math.abs(right[i]);
        down += matrix.u()[i][r];
      }
      for (int i = 0; i < n; i++) {
        rowSums[i] += matrix.u()[i][r] * across;
        columnSums[i] += down * right[i];
        magnitudes[i] += Math.abs(matrix.u()[i][r]) * size;
        cancellation = Math.max(cancellation, magnitudes[i]);
      }
    }
    return toDivisors(rowSums, columnSums, cancellation * rounding(n + matrix.v().length))
        ? new LowRankMatrix(divide(matrix.left(), rowSums), matrix.v())
        : matrix;
  }

  /** Turns row sums into what each row is to be divided by, and says whether any is not 1. */
  private static boolean toDivisors(double[] rowSums, double[] columnSums, double rounding) {
    int bad = firstAwayFromOne(rowSums, TOLERANCE);
    if (bad >= 0) {
      boolean transposed =
          firstAwayFromOne(columnSums, TOLERANCE) < 0
              || (firstAwayFromOne(columnSums, TYPED) < 0 && firstAwayFromOne(rowSums, TYPED) >= 0);
      throw new InvalidModelException(
          ("transitions: row " + (bad + 1) + " sums to " + brief(rowSums[bad]) + ", not 1")
              + (transposed
                  ? ", but the columns sum to 1, so the matrix looks transposed; a row is a"
                      + " \"from\" state"
                  : "; a row holds the probabilities of going from one state to each state"));
    }
    boolean any = false;
    for (int i = 0; i < rowSums.length; i++) {
      if (Math.abs(rowSums[i] - 1) <= rounding) {
        rowSums[i] = 1;
      } else {
        any = true;
      }
    }
    return any;
  }

  /** Checks rates and returns them with rows that sum to 0. */
  public static Matrix rates(Matrix matrix) {
    if (matrix instanceof LowRankMatrix) {
      throw new InvalidModelException(
          "rates: low-rank factors can only be transitions; give rates as a dense or sparse matrix");
    }
    Sums sums = new Sums(matrix);
    if (sums.negativeRow >= 0) {
      throw new InvalidModelException(
          ("rates: " + entry(matrix, sums.negativeRow, sums.negativeColumn))
              + "; only the diagonal may be negative");
    }
    double[] diagonal = sums.diagonal.clone();
    boolean mended = false;
    for (int i = 0; i < diagonal.length; i++) {
      double leaving = sums.rows[i];
      double excess = Math.abs(leaving + diagonal[i]);
      if (leaving == Double.POSITIVE_INFINITY) {
        throw new InvalidModelException(
            "rates: the rates of row " + (i + 1) + " overflow when added; use a shorter time unit");
      }
      if (excess > TOLERANCE * leaving) {
        throw unbalanced(sums, i);
      }
      if (excess > rounding(sums.longestRow) * leaving) {
        diagonal[i] = -leaving;
        mended = true;
      }
    }
    if (!mended) {
      return matrix;
    }
    if (matrix instanceof SparseMatrix sparse) {
      return sparse.withDiagonal(diagonal);
    }
    double[][] rows = matrix.toArray();
    for (int i = 0; i < rows.length; i++) {
      rows[i][i] = diagonal[i];
    }
    return new DenseMatrix(rows);
  }

  private static InvalidModelException unbalanced(Sums sums, int row) {
    double[] totals = sums.withDiagonal(sums.rows);
    String remedy;
    if (sums.negativeDiagonal < 0 && firstAwayFromOne(totals, TYPED) < 0) {
      remedy = "; every row sums to 1, so these are probabilities: give them as transitions";
    } else if (sums.balance(sums.columns, TOLERANCE)
        || (sums.balance(sums.columns, TYPED) && !sums.balance(sums.rows, TYPED))) {
      remedy =
          ", but the columns sum to 0, so the matrix looks transposed; a row is a \"from\" state";
    } else {
      remedy =
          "; its diagonal entry must be minus the sum of the others, " + brief(-sums.rows[row]);
    }
    return new InvalidModelException(
        "rates: row " + (row + 1) + " sums to " + brief(totals[row]) + ", not 0" + remedy);
  }

  /** Checks an initial law and returns a copy that sums to 1. */
  public static double[] law(double[] probabilities) {
    double[] law = probabilities.clone();
    double sum = 0;
    for (int i = 0; i < law.length; i++) {
      if (!(law[i] >= 0 && law[i] < Double.POSITIVE_INFINITY)) {
        throw new InvalidModelException(
            "initial: entry " + (i + 1) + " is " + law[i] + "; a probability is between 0 and 1");
      }
      sum += law[i];
    }
    if (Math.abs(sum - 1) > TOLERANCE) {
      throw new InvalidModelException(
          "initial: the probabilities sum to " + brief(sum) + "; they must sum to 1");
    }
    return Math.abs(sum - 1) > rounding(law.length) ? Vectors.divide(law, sum) : law;
  }

  /** The most that normalising some numbers and adding them up again can miss by. */
  private static double rounding(int terms) {
    return (terms + 2) * Math.ulp(1.0);
  }

  private static double[][] divide(double[][] rows, double[] divisors) {
    for (int i = 0; i < rows.length; i++) {
      Vectors.divide(rows[i], divisors[i]);
    }
    return rows;
  }

  private static int firstAwayFromOne(double[] sums, double tolerance) {
    for (int i = 0; i < sums.length; i++) {
      if (!(Math.abs(sums[i] - 1) <= tolerance)) {
        return i;
      }
    }
    return -1;
  }

  private static InvalidModelException negativeProbability(Matrix matrix, int row, int column) {
    return new InvalidModelException(
        "transitions: " + entry(matrix, row, column) + "; a probability cannot be negative");
  }

  private static String entry(Matrix matrix, int row, int column) {
    return "row "
        + (row + 1)
        + ", column "
        + (column + 1)
        + " is "
        + brief(matrix.get(row, column));
  }

  private static String brief(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(10)).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e10
        ? rounded.toPlainString()
        : rounded.toString();
  }

  /** The diagonal, the sums off it, and the first negative entry on and off it. */
  private static final class Sums implements Matrix.EntryVisitor {
    final double[] diagonal;
    final double[] rows;
    final double[] columns;
    int negativeDiagonal = -1;
    int negativeRow = -1;
    int negativeColumn = -1;
    int longestRow;
    private int currentRow;
    private int length;

    Sums(Matrix matrix) {
      diagonal = new double[matrix.size()];
      rows = new double[matrix.size()];
      columns = new double[matrix.size()];
      matrix.forEachNonZero(this);
    }

    @Override
    public void visit(int row, int column, double value) {
      length = row == currentRow ? length + 1 : 1;
      currentRow = row;
      longestRow = Math.max(longestRow, length);
      if (row == column) {
        diagonal[row] = value;
        if (value < 0 && negativeDiagonal < 0) {
          negativeDiagonal = row;
        }
        return;
      }
      rows[row] += value;
      columns[column] += value;
      if (value < 0 && negativeRow < 0) {
        negativeRow = row;
        negativeColumn = column;
      }
    }

    double[] withDiagonal(double[] sums) {
      double[] totals = sums.clone();
      for (int i = 0; i < totals.length; i++) {
        totals[i] += diagonal[i];
      }
      return totals;
    }

    /** Whether the diagonal cancels these sums, to a relative tolerance. */
    boolean balance(double[] sums, double tolerance) {
      for (int i = 0; i < sums.length; i++) {
        if (!(Math.abs(sums[i] + diagonal[i]) <= tolerance * sums[i])) {
          return false;
        }
      }
      return true;
    }
  }
}
