package org.wonham;

import java.util.Arrays;
import org.wonham.internal.covariate.Term;

/**
 * What a term adds to a parameter, for each unit of the term: to a real parameter itself, to the
 * logarithm of a positive one or a rate, and to the log-odds of a probability. Immutable.
 *
 * <p>A term is a column, {@code column=text}, {@code lag(column)}, {@code lag(column, k)}, {@code
 * lead(column)}, {@code log(column)}, {@code sin(column, period)} or {@code cos(column, period)}.
 * The times go by the name {@code time}, and the readings by {@code y}, or {@code y1}, {@code y2},
 * …. A row's terms act on its reading and on the move out of it.
 */
public final class Effect {
  private final String parameter;
  private final String term;
  private final double[] values;
  private final double centre;

  private Effect(String parameter, String term, double[] values, double centre) {
    this.parameter = parameter;
    this.term = term.strip();
    this.values = values;
    this.centre = centre;
    var unused = Term.parse(term);
    if (values.length == 0 || !Double.isFinite(Arrays.stream(values).sum() + centre)) {
      throw new InvalidModelException(
          "effects." + parameter + ": '" + term + "' needs finite numbers");
    }
  }

  /**
   * {@return an effect}
   *
   * @param parameter a key, such as {@code rates} or {@code sensor.mean}; or part of one, such as
   *     {@code rates.closed.open}
   * @param term what the values multiply
   * @param values one for all the parameter's numbers, or one for each, row after row. The diagonal
   *     of a matrix and the first state of {@code initial} hold 0
   */
  public static Effect of(String parameter, String term, double... values) {
    return new Effect(parameter, term, values.clone(), 0);
  }

  /**
   * {@return this effect, measured from another value of its term than 0}
   *
   * @param value the term's value where the parameter is as the model gives it
   */
  public Effect withCentre(double value) {
    return new Effect(parameter, term, values, value);
  }

  /** {@return the parameter's key} */
  public String parameter() {
    return parameter;
  }

  /** {@return the term, as it was spelt} */
  public String term() {
    return term;
  }

  /** {@return a copy of the values} */
  public double[] values() {
    return values.clone();
  }

  /** {@return the term's value at which it adds nothing} */
  public double centre() {
    return centre;
  }

  /** {@return the name of the column that the term reads} */
  public String column() {
    return Term.parse(term).column();
  }

  /** {@return whether the term asks if the column holds some text} */
  public boolean readsText() {
    return Term.parse(term).form() == Term.Form.EQUALS;
  }

  /** {@return whether the term reads an earlier row} */
  public boolean isLagged() {
    return Term.parse(term).lag() > 0;
  }

  @Override
  public String toString() {
    return "effect of "
        + term
        + " on "
        + parameter
        + ": "
        + Arrays.toString(values)
        + (centre == 0 ? "" : " from " + centre);
  }
}
