package org.wonham.cli.terminal;

import java.math.BigDecimal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an option's number. Java's own parser would take 30d and 30f for 30, and hexadecimal. */
public final class PlainNumber implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    double number;
    try {
      number = new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException notPlain) {
      throw new TypeConversionException("'" + text + "' is not a number");
    }
    if (Double.isInfinite(number)) {
      throw new TypeConversionException("'" + text + "' is too large");
    }
    return number;
  }

  /** What to write instead, for an option that takes a number. */
  static String remedy(String option) {
    return "write a plain decimal such as 30, 0.5 or 1e-3"
        + switch (option) {
          case "--dt", "--interval" ->
              ", in the unit of the times and rates"
                  + " (for dates, the model's time_unit: seconds by default)";
          case "--poisson" -> ", in rows per unit of the model's time";
          case "--save-every" -> ", in seconds";
          case "--alarm" -> ", in the unit of the states' values";
          default -> ", with no unit";
        };
  }
}
