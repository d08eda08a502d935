package org.wonham.internal.covariate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.Effect;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.kernel.Cholesky;

/** The means and covariances of one parameter's terms, over the rows at which they act. */
public final class TermSurvey {
  private static final int AT_ONCE = 256;

  private final List<String> terms;
  private final double[] means;
  private final double[][] scatter;
  private final double[] least;
  private final double[] greatest;
  private final boolean[] isIndicator;
  private long rows;

  public TermSurvey(Model model, Regression regression, List<Recording> recordings) {
    terms = regression.effects.stream().map(Effect::term).toList();
    int count = terms.size();
    means = new double[count];
    scatter = new double[count][count];
    least = new double[count];
    greatest = new double[count];
    isIndicator = new boolean[count];
    Arrays.fill(isIndicator, true);
    Design design = new Design(model.sensor().readingColumns(), model.levels());
    Predictor predictor = Predictor.of(regression, design);

    double[] row = new double[count];
    try {
      for (Recording recording : recordings) {
        TermBlocks blocks = new TermBlocks(design, recording, AT_ONCE);
        int end = regression.target.isInitial() ? 1 : recording.rows();
        for (int from = 0; from < end; from += AT_ONCE) {
          int size = Math.min(AT_ONCE, end - from);
          TermValues values = blocks.next(from, size);
          for (int r = from == 0 && regression.target.isMatrix() ? 1 : 0; r < size; r++) {
            if (predictor.terms(values, r, row, 0) && !hasLogOfZero(row)) {
              add(row);
            }
          }
        }
      }
    } catch (InvalidReadingException fault) {
      // This throws the first such fault, marked with its sequence.
      var unused = model.decode(recordings);
      throw fault;
    }
  }

  private static boolean hasLogOfZero(double[] row) {
    for (double term : row) {
      if (term == Term.LOG_OF_ZERO) {
        return true;
      }
    }
    return false;
  }

  /** Welford's update. */
  private void add(double[] row) {
    rows++;
    for (int t = 0; t < row.length; t++) {
      for (int u = 0; u <= t; u++) {
        scatter[t][u] += (row[t] - means[t]) * (row[u] - means[u]) * (rows - 1) / rows;
      }
    }
    for (int t = 0; t < row.length; t++) {
      means[t] += (row[t] - means[t]) / rows;
      least[t] = rows == 1 ? row[t] : Math.min(least[t], row[t]);
      greatest[t] = rows == 1 ? row[t] : Math.max(greatest[t], row[t]);
      isIndicator[t] &= row[t] == 0 || row[t] == 1;
    }
  }

  public int place(String term) {
    return terms.indexOf(term);
  }

  public double mean(int term) {
    return means[term];
  }

  public double sd(int term) {
    return Math.sqrt(scatter[term][term] / Math.max(1, rows));
  }

  public double range(int term) {
    return greatest[term] - least[term];
  }

  /** Returns whether a term is only ever 0 or 1. */
  public boolean isIndicator(int term) {
    return isIndicator[term];
  }

  /**
   * Returns a least set among some terms of which one follows from the rest; or none.
   *
   * @param withConstant whether a constant is among them too, as it is if the parameter is free
   */
  public List<String> collinear(List<Integer> some, boolean withConstant) {
    if (!areDependent(some, withConstant)) {
      return List.of();
    }
    List<Integer> needed = new ArrayList<>(some);
    for (Integer term : some) {
      List<Integer> fewer = needed.stream().filter(other -> !other.equals(term)).toList();
      needed = areDependent(fewer, withConstant) ? fewer : needed;
    }
    return needed.stream().map(terms::get).toList();
  }

  private boolean areDependent(List<Integer> some, boolean withConstant) {
    int n = some.size();
    double[] gram = new double[n * n];
    Arrays.setAll(
        gram,
        k -> {
          int t = Math.max(some.get(k / n), some.get(k % n));
          int u = Math.min(some.get(k / n), some.get(k % n));
          return scatter[t][u] + (withConstant ? 0 : rows * means[t] * means[u]);
        });
    double[] root = Cholesky.factor(gram, new double[n]);
    // Columns that were computed from one another and then rounded to six digits count too.
    return IntStream.range(0, n)
        .anyMatch(
            t ->
                !(Math.pow(root[t * (n + 1)], 2)
                    > 1e-10 * gram[t * (n + 1)] + 1e-26 * rows * Math.pow(means[some.get(t)], 2)));
  }
}
