package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;

/**
 * Makes transition probabilities of positive weights, which are free like rates. Scaling a row
 * changes both ways round a cycle alike, so the probabilities are balanced if the weights are.
 *
 * <p>One weight of each row holds still. A row with a move that is fixed or tied cannot be scaled:
 * its weights are its probabilities, and its diagonal takes up the rest.
 */
final class RowScaling implements Stage {
  /** The diagonal's weight is the one to hold unless it is below this share of the greatest. */
  private static final double FAIR_SHARE = 0.2;

  /** The entries of a row that may change, which add up to a total. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Row(int[] places, int reference, double total, boolean isScaled) {
    double sum(double[] numbers) {
      return Arrays.stream(places).mapToDouble(place -> numbers[place]).sum();
    }

    double rest(double[] numbers) {
      return total - (sum(numbers) - numbers[reference]);
    }
  }

  private final double[] start;
  private final List<Row> rows = new ArrayList<>();

  RowScaling(double[] start) {
    this.start = start;
  }

  /** Takes the rows of a matrix, and holds one entry of each. */
  void add(Layout layout, Section section, boolean[] held, IntPredicate isTied) {
    Sparsity moves = layout.sparsities.get(section.factor());
    for (int state = 0; state < moves.states; state++) {
      int first = section.offset() + moves.start[state];
      int end = section.offset() + moves.start[state + 1];
      int[] places = IntStream.range(first, end).filter(place -> !held[place]).toArray();
      if (places.length == 0) {
        continue;
      }
      int diagonal =
          section.offset()
              + Arrays.binarySearch(moves.to, moves.start[state], moves.start[state + 1], state);
      boolean stays = diagonal >= first && !held[diagonal];
      boolean tied = IntStream.range(first, end).anyMatch(isTied);
      boolean scaled =
          !tied
              && (places.length == 1
                  || IntStream.range(first, end)
                      .noneMatch(place -> held[place] && place != diagonal));
      if (!scaled && (!stays || isTied.test(diagonal))) {
        String name = "." + layout.factors.get(section.factor()).stateName(state);
        throw new InvalidModelException(
            ("reversible: " + section.key() + name + " has entries that are fixed or tied, so ")
                + (section.key()
                    + name
                    + name
                    + " must be free to take up the rest: above 0, and neither fixed nor tied"));
      }
      int greatest =
          Arrays.stream(places).reduce((a, b) -> start[b] > start[a] ? b : a).orElseThrow();
      int reference =
          !scaled || (stays && start[diagonal] >= FAIR_SHARE * start[greatest])
              ? diagonal
              : greatest;
      double total =
          1
              - IntStream.range(first, end)
                  .filter(place -> held[place])
                  .mapToDouble(place -> start[place])
                  .sum();
      held[reference] = true;
      if (places.length > 1) {
        rows.add(new Row(places, reference, total, scaled));
      }
    }
  }

  /** The probabilities that may change. */
  IntStream places() {
    return rows.stream().flatMapToInt(row -> Arrays.stream(row.places));
  }

  /** Whether a probability shares its row with some that are fixed or tied. */
  boolean isConstrained(int place) {
    return rows.stream()
        .filter(row -> !row.isScaled || row.total < 1)
        .anyMatch(row -> Arrays.binarySearch(row.places, place) >= 0);
  }

  /** The weights of the rows in which they leave the diagonal nothing. */
  int[] excessive(double[] numbers) {
    return rows.stream()
        .filter(row -> !row.isScaled && !(row.rest(numbers) > 0))
        .flatMapToInt(row -> Arrays.stream(row.places).filter(place -> place != row.reference))
        .toArray();
  }

  @Override
  public void forward(double[] numbers) {
    for (Row row : rows) {
      if (row.isScaled) {
        scale(row, row.total / row.sum(numbers), numbers);
      } else {
        numbers[row.reference] = row.rest(numbers);
      }
    }
  }

  @Override
  public void invert(double[] numbers) {
    for (Row row : rows) {
      if (row.isScaled) {
        scale(row, start[row.reference] / numbers[row.reference], numbers);
      }
    }
  }

  private static void scale(Row row, double factor, double[] numbers) {
    for (int place : row.places) {
      numbers[place] *= factor;
    }
  }

  /** Expected counts become what rates have: slopes by logarithms, and exposures. */
  @Override
  public void pullBack(Layout at, double[] slope, double[] weight) {
    double[] p = rows.isEmpty() ? start : at.numbers();
    for (Row row : rows) {
      double visits =
          ParameterMap.PHANTOM_ROWS
              + Arrays.stream(row.places).mapToDouble(place -> Math.abs(slope[place])).sum();
      double multiplier =
          row.isScaled ? row.sum(slope) / row.total : slope[row.reference] / p[row.reference];
      double exposure =
          visits / row.total * (row.isScaled ? p[row.reference] / start[row.reference] : 1);
      for (int place : row.places) {
        slope[place] -= multiplier * p[place];
        weight[place] = exposure;
      }
    }
  }
}
