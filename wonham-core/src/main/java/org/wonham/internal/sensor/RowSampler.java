package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.pass.DiscreteDraws;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.moves.VaryingDynamics;
import org.wonham.internal.transition.Dynamics;

/**
 * Draws the rows of a model that varies, at scheduled times and with given columns. With exact
 * times, an entry that is timed gets a row of its own, and one to an absorbing state is the last.
 * Terms that reach before the first row add nothing.
 */
public final class RowSampler {
  /** Takes each row that is drawn. */
  public interface Sink {
    /** Takes a row, whose columns are those of the one row in {@code columns}. */
    void accept(double time, double[] reading, int state, Recording columns);
  }

  private static final int MOST_JUMPS = 10_000_000;

  private final RowLaw law;
  private final RandomGenerator random;
  private final Dynamics dynamics;
  private final RowLaw.History history;
  private final Cursor cursor;
  private final Block block;
  private final int n;
  private final boolean[] isExact;
  private @Nullable Recording last;
  private int current;
  private boolean ended;

  public RowSampler(RowLaw law, RandomGenerator random) {
    this.law = law.workspace();
    this.random = random;
    dynamics = law.newDynamics();
    history = law.newHistory();
    cursor = new Cursor(law, List.of());
    block = new Block(1, law.width());
    n = law.shownChain().states();
    isExact = new boolean[n];
    for (int state = 0; state < n && law.predictors.hasExactTimes(); state++) {
      isExact[state] =
          law.predictors.allTimesExact
              || law.predictors.exactTimes.contains(law.shownChain().stateName(state));
    }
  }

  /** Returns whether an absorbing state has been entered at an exact time. */
  public boolean hasEnded() {
    return ended;
  }

  /** Draws up to a scheduled row, which is the one row of a recording. */
  public void advance(Recording scheduled, Sink sink) {
    if (ended) {
      return;
    }
    if (last == null) {
      cursor.firstInterval = scheduled.firstInterval().orElse(Double.NaN);
    }
    peek(scheduled);
    if (last == null) {
      move(law.shownChain().initial(), block);
      for (int back = history.earlierMoves(block); back > 0; back--) {
        history.add(block, current);
        move(here(), history.earlierRow(block));
      }
      emit(scheduled, sink);
    } else if (law.predictors.hasExactTimes()) {
      jump(scheduled, sink);
    } else {
      move(here(), block);
      emit(scheduled, sink);
    }
  }

  private double[] here() {
    double[] unit = new double[n];
    unit[current] = 1;
    return unit;
  }

  /** Draws the state at a block's one row, given the law of the state before it. */
  private void move(double[] from, Block row) {
    double[] to = from.clone();
    if (row.intervals[0] > 0 || !dynamics.restsInNoTime()) {
      dynamics.into(row, 0).forward(from, 0, to, 0);
    }
    current = DiscreteDraws.index(to, 0, n, random.nextDouble() * Vectors.sum(to));
  }

  private void jump(Recording scheduled, Sink sink) {
    VaryingDynamics moves = (VaryingDynamics) dynamics;
    int state = current;
    double time = cursor.time;
    for (int jumps = 0; !ended; jumps++) {
      if (jumps > MOST_JUMPS) {
        throw new IllegalArgumentException(
            "the chain jumps more than "
                + MOST_JUMPS
                + " times in one row; give a shorter interval");
      }
      double[] rates = Arrays.copyOfRange(moves.rates(block, 0), state * n, (state + 1) * n);
      double leaving = Vectors.sum(rates);
      time -= Math.log1p(-random.nextDouble()) / leaving;
      if (!(time < scheduled.time(0))) {
        // Seen in a state whose entries are timed, the chain would seem to have entered it just
        // then.
        if (law.predictors.allTimesExact || !isExact[state]) {
          current = state;
          emit(scheduled, sink);
        }
        return;
      }
      state = DiscreteDraws.index(rates, 0, n, random.nextDouble() * leaving);
      if (isExact[state]) {
        current = state;
        Recording entry = row(time, new double[law.width()], Objects.requireNonNull(last));
        peek(entry);
        emit(entry, sink);
        peek(scheduled);
      }
    }
  }

  private void peek(Recording row) {
    cursor.copy().fillAhead(block, row, 0);
  }

  private void emit(Recording row, Sink sink) {
    double[] reading = new double[law.width()];
    history.law(block, current).draw(random, reading, 0);
    history.add(block, current);
    cursor.fill(block, row(row.time(0), reading, row), 0, 1);
    int state = current;
    ended = isExact[state] && Double.isInfinite(law.shownChain().meanDwells()[state]);
    last = row;
    sink.accept(row.time(0), reading, state, row);
  }

  private static Recording row(double time, double[] reading, Recording columns) {
    Recording row = Recording.multivariate(new double[] {time}, new double[][] {reading});
    for (String name : columns.columnNames()) {
      row = row.withColumn(name, new double[] {columns.column(name, 0)}, columns.labels(name));
    }
    return columns.readingNames().isEmpty() ? row : row.withReadingNames(columns.readingNames());
  }
}
