package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidReadingException;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.TermValues;
import org.wonham.internal.engine.step.Block;
import org.wonham.sensor.ParameterSpec.Role;

/** Says why a model gives a row no probability. */
final class Refusals {
  private Refusals() {}

  /**
   * Where readings name states, an impossible one is a fault in the data, and is told in those
   * states. Elsewhere it only makes the likelihood zero.
   */
  static InvalidReadingException of(
      StateParameters parameters,
      RowLaw law,
      Block block,
      int row,
      double[] before,
      double[] logs) {
    long place = block.firstRow + row;
    FamilySensor sensor = parameters.sensor();
    Chain chain = parameters.chain();
    int[] from = possible(before);
    int[] to = possible(logs);
    if (to.length == 0 && sensor.specs().stream().anyMatch(spec -> spec.role() == Role.GIVEN)) {
      return new InvalidReadingException(
          place,
          "the reading "
              + spelling(block, row, law.width())
              + " is outside the sensor's range: its counts do not fit the number of trials, or a probability is 0; correct the row");
    }
    if (!sensor.namesStates() && !parameters.predictors().hasExactTimes()) {
      return new ImpossibleReadingException(place);
    }
    if (to.length == 0) {
      return new InvalidReadingException(
          place,
          "no state gives this reading; correct it, or remove a zero or a code from the sensor");
    }
    if (place == 0) {
      return new InvalidReadingException(
          place,
          "the sequence starts in state "
              + names(chain, to)
              + ", which `initial` rules out; give `initial` as a list that allows it");
    }
    double[] dwells = chain.meanDwells();
    if (Arrays.stream(from).allMatch(state -> Double.isInfinite(dwells[state]))) {
      return InvalidReadingException.ofMove(
          place,
          "a row in state "
              + names(chain, to)
              + " comes after the absorbing state "
              + names(chain, from)
              + "; end the sequence there, or give that state a way out");
    }
    return InvalidReadingException.ofMove(
        place,
        "the model forbids the move from state "
            + names(chain, from)
            + " to state "
            + names(chain, to)
            + (block.intervals[row] == 0
                ? " in no time; correct the times"
                : "; correct a row, or allow the move"));
  }

  private static String spelling(Block block, int row, int width) {
    return Arrays.stream(block.readings, row * width, (row + 1) * width)
        .mapToObj(TermValues::spelling)
        .collect(Collectors.joining(", "));
  }

  private static int[] possible(double[] logs) {
    return IntStream.range(0, logs.length)
        .filter(state -> logs[state] > Double.NEGATIVE_INFINITY)
        .toArray();
  }

  private static String names(Chain chain, int[] states) {
    return Arrays.stream(states)
        .limit(8)
        .mapToObj(state -> "'" + chain.stateName(state) + "'")
        .collect(Collectors.joining(" or ", "", states.length > 8 ? " or another" : ""));
  }
}
