package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.InvalidModelException;
import org.wonham.internal.covariate.Regression;

/**
 * Detailed balance, by Kolmogorov's criterion: the moves round a cycle have the same product both
 * ways. That is linear in their logarithms, and in the effects on those.
 *
 * <p>A move and its reverse are fitted as their geometric mean, in the first one's place, and the
 * logarithm of their ratio, in the other's. Only the ratio enters the equations, so an edge that
 * the data do not need can vanish as any rate does. Where either is fixed or tied, each that is
 * free is fitted as the logarithm of its ratio to its start. Each cycle settles one of those
 * logarithms, that of its weakest edge if it can; so that is also where a start is brought to
 * balance.
 */
final class Balance implements Stage {
  /** More than the logarithm of any double, so that a ratio is settled before a single move. */
  private static final double PREFERENCE = 2000;

  private static final int MOST_HALVINGS = 60;

  private final Layout layout;
  private final double[] start;
  private final Ties ties;
  private final RowScaling rows;
  private final double[] priorities;
  private final LinearTies equations;

  /** For the place of each ratio, the place of the geometric mean. */
  private final Map<Integer, Integer> pairs = new HashMap<>();

  private final BitSet singles = new BitSet();
  private final BitSet onCycles = new BitSet();

  Balance(Layout layout, Ties ties, RowScaling rows) {
    this.layout = layout;
    this.ties = ties;
    this.rows = rows;
    start = layout.numbers();
    priorities = new double[start.length];
    equations = new LinearTies(place -> priorities[place]);
  }

  /** Adds the equations of one matrix and of the effects on it, or throws if they cannot hold. */
  void add(Section matrix, Cycles cycles, boolean[] held) {
    for (int[] cycle : cycles.all) {
      if (!addMoves(matrix, cycles, cycle, held)) {
        throw new InvalidModelException(
            "reversible: the "
                + matrix.name()
                + " round "
                + cycles.describe(cycle)
                + " are not in detailed balance, and `fixed` and `tied` leave none free to restore it; free one, or start in balance");
      }
    }
    for (Section effect : layout.sections) {
      if (effect.isEffect() && layout.effect(effect).parameter().equals(matrix.key())) {
        addEffect(effect, matrix, cycles, held);
      }
    }
  }

  private boolean addMoves(Section matrix, Cycles cycles, int[] cycle, boolean[] held) {
    Map<Integer, Double> terms = new HashMap<>();
    double constant = 0;
    for (int move : cycle) {
      int there = matrix.offset() + move;
      int back = matrix.offset() + cycles.reverse(move);
      onCycles.set(ties.source[there]);
      onCycles.set(ties.source[back]);
      if (IntStream.of(there, back).noneMatch(place -> held[place] || ties.isTied(place))) {
        int ratio = Math.max(there, back);
        pairs.put(ratio, Math.min(there, back));
        terms.put(ratio, ratio == back ? 1.0 : -1.0);
        priorities[ratio] = PREFERENCE + weakness(cycles, cycle, move);
        continue;
      }
      constant -= Math.log(start[there]) - Math.log(start[back]);
      for (int place : new int[] {there, back}) {
        if (!held[place]) {
          terms.merge(ties.source[place], place == there ? 1.0 : -1.0, Double::sum);
          priorities[ties.source[place]] = -Math.log(start[place]);
        }
      }
    }
    terms.values().removeIf(factor -> factor == 0);
    terms.keySet().stream().filter(place -> !pairs.containsKey(place)).forEach(singles::set);
    return equations.add(terms, constant, 1);
  }

  /** Among equals the edge that closes a cycle goes first, since no other cycle has it. */
  private static double weakness(Cycles cycles, int[] cycle, int move) {
    return (move == cycle[0] ? 1e-9 : 0) - cycles.strength(move);
  }

  private void addEffect(Section effect, Section matrix, Cycles cycles, boolean[] held) {
    int[] places = Regression.places(layout.target(effect), effect.length());
    double scale = Arrays.stream(effect.of(start)).map(Math::abs).sum();
    for (int[] cycle : cycles.all) {
      Map<Integer, Double> terms = new HashMap<>();
      double constant = 0;
      for (int move : cycle) {
        for (int way : new int[] {move, cycles.reverse(move)}) {
          int place = effect.offset() + places[layout.cell(matrix, way)];
          double sign = way == move ? 1 : -1;
          if (held[place]) {
            constant -= sign * start[place];
          } else {
            terms.merge(ties.source[place], sign * ties.ratio[place], Double::sum);
            priorities[ties.source[place]] = weakness(cycles, cycle, move);
          }
        }
      }
      if (!equations.add(terms, constant, scale) || equations.forcesZero(effect::contains)) {
        throw new InvalidModelException(
            "reversible: "
                + effect.key()
                + " cannot keep detailed balance round "
                + cycles.describe(cycle)
                + "; its coefficients must add up to the same both ways round, so give the term to a move the other way too");
      }
    }
  }

  /** Whether a rate or a weight, or one that it is tied to, is on a cycle. */
  boolean isOnCycle(int place) {
    return onCycles.get(ties.source[place]);
  }

  /** Whether a place holds a logarithm, as the slots have it. */
  boolean isLogarithm(int place) {
    return singles.get(place) || pairs.containsKey(place);
  }

  boolean settles(int place) {
    return equations.settles(place);
  }

  /** The place whose slot takes a number to zero with it. */
  int scale(int place) {
    return pairs.getOrDefault(place, place);
  }

  /** The numbers that move, but not as a slot of their own has them. */
  IntStream followers() {
    return Stream.of(
            pairs.entrySet().stream()
                .flatMapToInt(pair -> IntStream.of(pair.getKey(), pair.getValue())),
            singles.stream().filter(place -> !settles(place)),
            equations.followers())
        .flatMapToInt(places -> places);
  }

  @Override
  public void forward(double[] numbers) {
    equations.forward(numbers);
    pairs.forEach(
        (back, there) -> {
          double root = Math.exp(numbers[back] / 2);
          numbers[back] = numbers[there] / root;
          numbers[there] *= root;
        });
    singles.stream().forEach(place -> numbers[place] = start[place] * Math.exp(numbers[place]));
  }

  @Override
  public void invert(double[] numbers) {
    pairs.forEach(
        (back, there) -> {
          double ratio = Math.log(numbers[there]) - Math.log(numbers[back]);
          numbers[there] = Math.sqrt(numbers[there]) * Math.sqrt(numbers[back]);
          numbers[back] = ratio;
        });
    singles.stream().forEach(place -> numbers[place] = Math.log(numbers[place] / start[place]));
    if (!onCycles.isEmpty()) {
      makeRoom(numbers);
    }
  }

  /**
   * Balancing may overfill a row of probabilities that cannot be scaled, whose moves then shrink.
   */
  private void makeRoom(double[] numbers) {
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      double[] balanced = numbers.clone();
      forward(balanced);
      ties.forward(balanced);
      int[] excessive = rows.excessive(balanced);
      if (excessive.length == 0) {
        return;
      }
      Arrays.stream(excessive)
          .map(place -> scale(ties.source[place]))
          .distinct()
          .forEach(
              place ->
                  numbers[place] =
                      singles.get(place) ? numbers[place] - Math.log(2) : numbers[place] / 2);
    }
    throw new InvalidModelException(
        "reversible: with what is fixed and tied, detailed balance would take a row of transitions past a sum of 1; free more of them, or start in balance");
  }

  @Override
  public void pullBack(Layout at, double[] slope, double[] weight) {
    if (onCycles.isEmpty()) {
      return;
    }
    double[] numbers = at.numbers();
    rows.invert(numbers);
    singles.stream().forEach(place -> weight[place] *= numbers[place]);
    pairs.forEach(
        (back, there) -> {
          double events = weight[there] * numbers[there] + weight[back] * numbers[back];
          double difference = slope[there] - slope[back];
          slope[there] += slope[back];
          weight[there] = events / (Math.sqrt(numbers[there]) * Math.sqrt(numbers[back]));
          slope[back] = difference / 2;
          weight[back] = events / 4;
        });
    equations.pullBack(at, slope, weight);
  }
}
