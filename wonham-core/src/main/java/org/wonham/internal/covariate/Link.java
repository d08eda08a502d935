package org.wonham.internal.covariate;

import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;

/**
 * The scale on which effects add: a real number itself, the logarithm of a positive one, and the
 * log-odds of a probability. Each method takes a row of a parameter, which for a simplex is one
 * law.
 */
public enum Link {
  IDENTITY,
  LOG,
  LOGIT,
  ARTANH,
  SOFTMAX;

  public static Link of(ParameterSpec spec) {
    return spec.role() == Role.GIVEN
        ? IDENTITY
        : switch (spec.range()) {
          case REAL, ANGLE, COVARIANCE -> IDENTITY;
          case POSITIVE, RATE -> LOG;
          case PROBABILITY -> LOGIT;
          case CORRELATION -> ARTANH;
          case SIMPLEX -> SOFTMAX;
        };
  }

  /** Replaces some steps on this scale by the numbers that they lead to. An exact 0 or 1 stays. */
  public void shift(double[] base, double[] steps, int at, int width) {
    double top = -Double.MAX_VALUE;
    for (int k = at; k < at + width; k++) {
      double p = base[k];
      steps[k] = this == SOFTMAX ? Math.log(p) + steps[k] : steps[k] == 0 ? p : shift(p, steps[k]);
      top = Math.max(top, steps[k]);
    }
    if (this == SOFTMAX) {
      double sum = 0;
      for (int k = at; k < at + width; k++) {
        steps[k] = Math.exp(steps[k] - top);
        sum += steps[k];
      }
      for (int k = at; k < at + width; k++) {
        steps[k] /= sum;
      }
    }
  }

  private double shift(double number, double step) {
    return switch (this) {
      case IDENTITY -> number + step;
      case LOG, SOFTMAX ->
          Math.abs(step) < 700 ? number * Math.exp(step) : Math.exp(Math.log(number) + step);
      case LOGIT ->
          number == 0 || number == 1
              ? number
              : Math.max(
                  Double.MIN_NORMAL,
                  Math.min(Math.nextDown(1.0), 1 / (1 + Math.exp(-(apply(number) + step)))));
      case ARTANH -> Math.tanh(apply(number) + step);
    };
  }

  /** Returns a number on this scale; for a simplex, its logarithm. */
  public double apply(double number) {
    return switch (this) {
      case IDENTITY -> number;
      case LOG, SOFTMAX -> Math.log(number);
      case LOGIT -> Math.log(number / (1 - number));
      case ARTANH -> 0.5 * Math.log((1 + number) / (1 - number));
    };
  }

  /** Returns the derivative of a number by its value on this scale, or by its logarithm. */
  public double derivative(double number) {
    return switch (this) {
      case IDENTITY -> 1;
      case LOG, SOFTMAX -> number;
      case LOGIT -> number * (1 - number);
      case ARTANH -> 1 - number * number;
    };
  }

  /**
   * Turns a row's slopes and weights, as {@link org.wonham.sensor.Distribution.Score} defines them,
   * into derivatives and information on this scale, in place; or back.
   */
  public static void convert(
      ParameterSpec spec,
      boolean back,
      double[] numbers,
      double[] slope,
      double[] weight,
      int at,
      int width) {
    Link link = of(spec);
    double total = 0;
    for (int k = at; link == SOFTMAX && k < at + width; k++) {
      total += back ? weight[k] : slope[k];
    }
    for (int k = at; k < at + width; k++) {
      double factor =
          link == LOGIT || link == ARTANH || spec.range() == Range.RATE
              ? link.derivative(numbers[k])
              : 1;
      factor = !back ? factor : factor > 0 ? 1 / factor : 0;
      if (link == SOFTMAX) {
        slope[k] += (back ? total : -total) * numbers[k];
        weight[k] = back ? 0 : total * numbers[k];
      } else {
        slope[k] *= link == LOG ? 1 : factor;
        weight[k] *= link == LOG ? factor : factor * factor;
      }
    }
  }
}
