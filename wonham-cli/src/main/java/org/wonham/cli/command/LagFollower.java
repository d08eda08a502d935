package org.wonham.cli.command;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.cli.stream.AnswerStream;
import org.wonham.cli.stream.FilterWarnings;
import org.wonham.cli.stream.Follower;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.FixedLag;
import org.wonham.inference.Snapshot;
import org.wonham.inference.StateSink;
import org.wonham.io.BeliefTable;
import org.wonham.io.PathTable;
import org.wonham.io.ResultTable;

/** The live smoother or decoder of one sequence, and its table. */
final class LagFollower implements Follower {
  private final FixedLag window;

  private final Model model;
  private final boolean approximate;

  /** The filter of an approximate method, which alone knows what to warn of. */
  private @Nullable Snapshot parked;

  private List<String> warnings = List.of();

  private Answers answers = (firstRow, rows) -> {};
  private @Nullable States states;

  private LagFollower(Model model, Function<LagFollower, FixedLag> start) {
    this.model = model;
    approximate = FilterWarnings.mayBeApproximate(model);
    window = start.apply(this);
  }

  static AnswerStream.Job smoothing(Model model, int lag, BeliefTable table) {
    return job(model, lag, table, (own, to) -> own.smoother(lag, block -> to.add(table, block)));
  }

  static AnswerStream.Job decoding(Model model, int lag, PathTable table) {
    return job(model, lag, table, (own, to) -> own.decoder(lag, to.sinkFor(table)));
  }

  private static AnswerStream.Job job(
      Model model, int lag, ResultTable table, BiFunction<Model, LagFollower, FixedLag> start) {

    return new AnswerStream.Job(
        table.columns(),
        lag,
        false,
        (block, rows) -> {
          Model own = model.forSequence(block.id());
          return new LagFollower(own, follower -> start.apply(own, follower));
        });
  }

  @Override
  public void update(Recording rows, Answers to) {
    answering(to, () -> window.update(rows));
    if (approximate && warnings.isEmpty()) {
      Filter filter = parked == null ? model.filter() : model.restore(parked);
      filter.update(rows);
      warnings = filter.warnings();
      parked = filter.snapshot();
    }
  }

  @Override
  public void finish(Answers to) {
    answering(to, window::finish);
  }

  /** Lets go of the answers afterwards, which a sequence that falls silent would hold for good. */
  private void answering(Answers to, Runnable work) {
    Answers nowhere = answers;
    answers = to;
    try {
      work.run();
    } finally {
      answers = nowhere;
      states = null;
    }
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  private void add(BeliefTable table, Beliefs block) {
    BeliefTable.Buffer beliefs = table.buffer(block.rows());
    beliefs.accept(block);
    answers.accept(block.firstRow(), beliefs);
  }

  private StateSink sinkFor(PathTable table) {
    return new StateSink() {
      @Override
      public void accept(long row, int state) {
        accept(row, state, 0);
      }

      @Override
      public void accept(long row, int state, double baseline) {
        if (states == null) {
          states = new States(table);
          answers.accept(row, states);
        }
        states.add(state, baseline);
      }
    };
  }

  private static final class States implements ResultTable.Rows {
    private final PathTable table;
    private int[] kept = new int[1];
    private double[] baselines = new double[1];
    private int count;

    States(PathTable table) {
      this.table = table;
    }

    void add(int state, double baseline) {
      if (count == kept.length) {
        kept = Arrays.copyOf(kept, 2 * count);
        baselines = Arrays.copyOf(baselines, 2 * count);
      }
      baselines[count] = baseline;
      kept[count++] = state;
    }

    @Override
    public int count() {
      return count;
    }

    @Override
    public void write(int row, ResultTable.Cells cells) {
      table.write(kept[row], baselines[row], cells);
    }
  }
}
