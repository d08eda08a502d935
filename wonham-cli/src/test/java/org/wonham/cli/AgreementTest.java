package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgreementTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          EXACT     | aic: 0.1234567891            | aic: 0.1234567892            | false
          INFERENCE | 3,0.1234567891,low           | 3,0.1234567892,low           | true
          INFERENCE | 3,0.1234567891,low           | 3,0.1234567899,low           | false
          INFERENCE | 3,0.1234567891,low           | 3,0.1234567891,high          | false
          INFERENCE | 3,0.5                        | 3,-0.5                       | false
          INFERENCE | 3,0.5                        | 3,NaN                        | false
          INFERENCE | 3,0.5                        | 3,0.5,1                      | false
          INFERENCE | sd: 1.0                      | sd: 1                        | false
          OPTIMUM   | sd: 0.61234567               | sd: 0.61235567               | true
          OPTIMUM   | sd: 0.61234567               | sd: 0.61254567               | false
          OPTIMUM   | sd: 0.6                      | sd: 0.7                      | false
          OPTIMUM   | log_likelihood: -630.6023226 | log_likelihood: -630.6023326 | false
          OPTIMUM   | observations: 20000          | observations: 20001          | false
          OPTIMUM   | iterations: 5                | iterations: 6                | true
          INFERENCE | ! use a, b or c              | ! use a, b, c or d           | true
          INFERENCE | ! use a, b or c              | ! use a, b or d              | false
          INFERENCE | ! use a, b or c              | ! try a, b or c              | false
          INFERENCE | states: [a, b]               | states: [a, b, c]            | false
          """)
  void onlyRoundingAndLongerListsPass(Agreement rule, String was, String is, boolean agrees) {
    assertThat(rule.difference(was, is).isEmpty()).isEqualTo(agrees);
  }

  @Test
  void aLineMoreOrLessIsADifference() {
    assertThat(Agreement.INFERENCE.difference("a\n", "a\nb\n")).isPresent();
    assertThat(Agreement.INFERENCE.difference("a\nb\n", "a\n")).isPresent();
  }
}
