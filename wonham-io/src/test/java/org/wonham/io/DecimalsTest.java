package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.io.internal.text.DecimalParser;

class DecimalsTest {
  private static double parse(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return DecimalParser.parse(bytes, 0, bytes.length, '.');
  }

  private static double anyDouble(SplittableRandom random) {
    return switch (random.nextInt(4)) {
      case 0 -> Double.longBitsToDouble(random.nextLong(0x7ff0000000000000L));
      case 1 -> random.nextDouble();
      case 2 -> random.nextInt(-100_000, 100_000) / 64.0;
      default -> Math.nextAfter(Math.pow(10, random.nextInt(-320, 308)), random.nextInt(2) * 1e308);
    };
  }

  @ParameterizedTest
  @CsvSource({
    "0, 10, 0",
    "-0.0, 10, 0",
    "1, 10, 1",
    "100, 10, 100",
    "-1.5, 10, -1.5",
    "0.0001, 10, 0.0001",
    "0.00001234, 3, 1.23e-05",
    "0.99999999999, 10, 1",
    "12345, 3, 1.23e+04",
    "999.5, 3, 1e+03",
    "0.125, 2, 0.12",
    "0.375, 2, 0.38",
    "2.5, 1, 2",
    "0.1, 17, 0.10000000000000001",
    "4.9e-324, 10, 4.940656458e-324",
    "1.7976931348623157e308, 17, 1.7976931348623157e+308",
    "-Infinity, 10, -Infinity"
  })
  void printsAsPercentGDoes(double value, int digits, String expected) {
    assertThat(Decimals.format(value, digits)).isEqualTo(expected);
  }

  @Test
  void printingIsCorrectlyRounded() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < Integer.getInteger("wonham.trials", 10_000); i++) {
      double value = anyDouble(random);
      int digits = random.nextInt(1, 18);
      BigDecimal exact =
          new BigDecimal(value).round(new MathContext(digits, RoundingMode.HALF_EVEN));
      assertEquals(
          exact.stripTrailingZeros(),
          new BigDecimal(Decimals.format(value, digits)).stripTrailingZeros());
    }
  }

  @Test
  void everydayNumbersAreCorrectlyRoundedBesideTies() {
    SplittableRandom random = new SplittableRandom(3);
    for (int i = 0; i < Integer.getInteger("wonham.trials", 10_000); i++) {
      MathContext kept = new MathContext(random.nextInt(1, 14), RoundingMode.HALF_EVEN);
      BigDecimal round = BigDecimal.valueOf(Math.pow(10, random.nextDouble(-12, 12))).round(kept);
      double tie = round.add(round.ulp().multiply(new BigDecimal("0.5"))).doubleValue();
      double value = tie + Math.scalb(Math.ulp(tie), random.nextInt(12)) * random.nextInt(-1, 2);
      assertEquals(
          new BigDecimal(value).round(kept).stripTrailingZeros(),
          new BigDecimal(Decimals.format(value, kept.getPrecision())).stripTrailingZeros());
    }
  }

  @Test
  void parsingIsCorrectlyRoundedEvenBesideTies() {
    SplittableRandom random = new SplittableRandom(2);
    for (int i = 0; i < Integer.getInteger("wonham.trials", 5000); i++) {
      double value = anyDouble(random);
      BigDecimal tie = new BigDecimal(Math.ulp(value)).multiply(new BigDecimal("0.5"));
      String nearTie =
          tie.add(new BigDecimal(value)).round(new MathContext(random.nextInt(15, 23))).toString();
      assertEquals(Double.parseDouble(nearTie), parse(nearTie), nearTie);
      assertEquals(value, parse(Double.toString(value)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9007199254740993",
        "18446744073709551616",
        "9999999999999999999",
        "0.000000000000000000000000123",
        "1e309",
        "1e-400",
        "2.2250738585072011e-308",
        "1e99999999999",
        "-.5",
        "+5.",
        "-0"
      })
  void parsesTheEdgesAsTheJdkDoes(String text) {
    assertEquals(Double.parseDouble(text), parse(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", ".", "e5", "1e", "1e+", "1.2.3", "1f", "1d", "0x10", "1 2"})
  void refusesWhatIsNotAPlainNumber(String text) {
    assertThat(parse(text)).isNaN();
  }
}
