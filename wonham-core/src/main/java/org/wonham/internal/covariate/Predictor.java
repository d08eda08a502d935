package org.wonham.internal.covariate;

import java.util.Arrays;
import java.util.List;
import org.wonham.Effect;

/** A {@link Regression} whose terms have places in a {@link Design}. Immutable. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Predictor(Regression regression, Design.Use[] uses) {
  /** Binds the terms as the row's own: for a matrix, as those of the move into the row. */
  public static Predictor of(Regression regression, Design design) {
    Target target = regression.target;
    return new Predictor(
        regression,
        regression.effects.stream()
            .map(
                effect -> {
                  Term term = Term.of(effect, target);
                  int back = term.lag() + (target.isMatrix() ? 1 : 0);
                  return design.use(
                      term,
                      back,
                      target.isSensor() ? Design.Need.SENSOR : Design.Need.CHAIN,
                      back == 0);
                })
            .toArray(Design.Use[]::new));
  }

  /** Binds a known parameter to the column that it comes from. */
  static Predictor fromColumn(Target target, String column, Design design) {
    // The parameter's own number is 1.
    Regression regression =
        new Regression(target, List.of(Effect.of(target.key(), "given", 1).withCentre(1)));
    return new Predictor(
        regression,
        new Design.Use[] {
          design.use(new Term(column, Term.Form.PLAIN, "", 0, 0), 0, Design.Need.GIVEN, true)
        });
  }

  /** Returns the same, some rows earlier. */
  public Predictor earlier(int rows, Design design) {
    return new Predictor(
        regression,
        Arrays.stream(uses).map(use -> design.earlier(use, rows)).toArray(Design.Use[]::new));
  }

  /** Writes a row's terms, from some place on, and returns whether all have values. */
  public boolean terms(TermValues values, int row, double[] out, int at) {
    boolean known = true;
    for (int t = 0; t < uses.length; t++) {
      out[at + t] = values.get(uses[t], row);
      known &= !Double.isNaN(out[at + t]);
    }
    return known;
  }

  public double[] terms(TermValues values, int row) {
    double[] terms = new double[uses.length];
    terms(values, row, terms, 0);
    return terms;
  }
}
