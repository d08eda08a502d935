package org.wonham.internal.covariate;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.wonham.Effect;
import org.wonham.InvalidModelException;

/**
 * What an effect multiplies: a function of one column, in some row.
 *
 * @param level the text that {@link Form#EQUALS} looks for
 * @param lag how many rows back; −1 for the next row
 */
public record Term(String column, Form form, String level, double period, int lag) {
  /** The function. */
  public enum Form {
    PLAIN,
    EQUALS,
    LOG,
    /** The same on rates, where a column of 0 stops the moves that it acts on. */
    LOG_FROM_ZERO,
    SIN,
    COS
  }

  /** Stands for log 0. Unlike infinity it gives 0 when multiplied by 0, even once it is squared. */
  static final double LOG_OF_ZERO = -1e100;

  /** A smaller power of a column is only a start for a fit, which could move it either way. */
  private static final double LEAST_POWER = 1e-9;

  private static final int LONGEST_LAG = 10_000;
  private static final Pattern CALL = Pattern.compile("(?s)(lag|lead|log|sin|cos)\\s*\\((.*)\\)");
  private static final Pattern LAST_NUMBER =
      Pattern.compile("(?s)(.*),\\s*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)\\s*");

  public static Term parse(String typed) {
    String text = typed.strip();
    Matcher call = CALL.matcher(text);
    if (call.matches()) {
      return call(text, call.group(1), call.group(2));
    }
    int sign = text.indexOf('=');
    if (text.isEmpty() || sign == 0 || sign == text.length() - 1) {
      throw fault(typed, "name a column, or write column=text");
    }
    if (sign < 0) {
      return new Term(text, Form.PLAIN, "", 0, 0);
    }
    return parse(text.substring(0, sign))
        .under(text, Form.EQUALS, text.substring(sign + 1).strip(), 0);
  }

  /** Returns an effect's term, as it acts on its parameter. */
  static Term of(Effect effect, Target target) {
    Term term = parse(effect.term());
    boolean stops =
        term.form == Form.LOG
            && target.spec().equals(Target.RATES)
            && Arrays.stream(effect.values()).allMatch(power -> power == 0 || power > LEAST_POWER);
    return stops ? new Term(term.column, Form.LOG_FROM_ZERO, "", 0, term.lag) : term;
  }

  private static Term call(String text, String function, String arguments) {
    Matcher two = LAST_NUMBER.matcher(arguments);
    boolean numbered = two.matches() && !function.equals("log");
    double number = numbered ? Double.parseDouble(two.group(2)) : Double.NaN;
    Term inner = parse(numbered ? two.group(1) : arguments);
    if (function.equals("log")) {
      return inner.under(text, Form.LOG, "", 0);
    }
    if (function.equals("sin") || function.equals("cos")) {
      if (!(number > 0 && Double.isFinite(number))) {
        throw fault(text, "give a positive period, as in " + function + "(time, 24)");
      }
      return inner.under(text, function.equals("sin") ? Form.SIN : Form.COS, "", number);
    }
    double rows = numbered ? number : 1;
    double lag = inner.lag + (function.equals("lag") ? rows : -rows);
    if (rows < 1 || rows != Math.rint(rows) || lag < -1 || lag > LONGEST_LAG) {
      throw fault(text, "a lag is from 1 to " + LONGEST_LAG + " whole rows, and a lead is one row");
    }
    return inner.at((int) lag);
  }

  private Term under(String text, Form outer, String wanted, double length) {
    if (form != Form.PLAIN) {
      throw fault(
          text, "a term takes one function of a column; add the other as a column of the table");
    }
    return new Term(column, outer, wanted, length, lag);
  }

  private static InvalidModelException fault(String text, String remedy) {
    return new InvalidModelException("effects: '" + text + "' is not a term; " + remedy);
  }

  Term at(int rowsBack) {
    return new Term(column, form, level, period, rowsBack);
  }

  /** Returns the term's value where the column holds a number; NaN if it has none. */
  double of(double number) {
    return switch (form) {
      case PLAIN -> number;
      case EQUALS -> Double.isNaN(number) ? number : number == number(level) ? 1 : 0;
      case LOG -> number > 0 ? Math.log(number) : Double.NaN;
      case LOG_FROM_ZERO -> number == 0 ? LOG_OF_ZERO : Math.log(number);
      case SIN -> Math.sin(2 * Math.PI * (number % period / period));
      case COS -> Math.cos(2 * Math.PI * (number % period / period));
    };
  }

  /**
   * Returns its value where the column holds some text.
   *
   * @param known the texts that the column may hold; none if it may hold any
   * @throws IllegalArgumentException if the text is not among them, or gives the term no value
   */
  public double of(String text, List<String> known) {
    String meant =
        known.contains(text)
            ? text
            : known.stream().filter(one -> alike(one, text)).findFirst().orElse(text);
    if (!known.isEmpty() && !known.contains(meant)) {
      throw new IllegalArgumentException(
          "the column '"
              + column
              + "' holds '"
              + text
              + "', which the fit did not see; it saw "
              + String.join(", ", known));
    }
    if (form == Form.EQUALS) {
      return meant.equals(level) || (!known.contains(level) && alike(meant, level)) ? 1 : 0;
    }
    double value = of(number(text));
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "the column '"
              + column
              + "' holds '"
              + text
              + "', where "
              + (Double.isNaN(number(text))
                  ? "the model needs a number; for text, use a term such as " + column + "=" + text
                  : form == Form.LOG_FROM_ZERO
                      ? "log() needs a number of 0 or more"
                      : "log() needs a number above 0"
                          + (number(text) == 0
                              ? "; on rates it takes 0 too, if the model gives it coefficients above 0"
                              : "")));
    }
    return value;
  }

  private static boolean alike(String one, String other) {
    return one.equalsIgnoreCase(other) || number(one) == number(other);
  }

  /** Returns the number that some text spells, or NaN. */
  public static double number(String text) {
    try {
      return text.isEmpty() || Character.isLetter(text.charAt(text.length() - 1))
          ? Double.NaN
          : Double.parseDouble(text);
    } catch (NumberFormatException words) {
      return Double.NaN;
    }
  }
}
