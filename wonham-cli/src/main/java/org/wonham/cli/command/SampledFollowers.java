package org.wonham.cli.command;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.bounds.BoundedModel;
import org.wonham.bounds.Importance;
import org.wonham.bounds.Reducer;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.SampledFilter;
import org.wonham.bounds.Side;
import org.wonham.cli.option.Estimator;
import org.wonham.cli.stream.AnswerStream;
import org.wonham.cli.stream.Follower;
import org.wonham.cli.terminal.Terminal;
import org.wonham.io.BeliefTable;
import org.wonham.io.ResultTable;

/** Makes the sampled filter of each sequence, from matrices that all of them share. */
final class SampledFollowers {
  record Draws(Estimator estimator, Importance importance, int samples, long seed) {}

  private final Model model;
  private final Draws draws;
  private final Terminal terminal;

  /** Whether the matrices must wait for the time between rows. */
  private final boolean needsSpacing;

  private @Nullable SampledFilter pattern;
  private double spacing = Double.NaN;
  private boolean warned;

  /** Takes the bounding matrices, or null for those of rank 1. */
  SampledFollowers(Model model, Draws draws, @Nullable Reduction reduction, Terminal terminal) {
    this.model = model;
    this.draws = draws;
    this.terminal = terminal;
    SampledFilter.requireSuitable(model);
    needsSpacing = reduction == null && model.chain().isContinuous();
    if (!needsSpacing) {
      pattern = filter(reduction == null ? Reducer.rankOne().reduce(model.chain()) : reduction);
    }
  }

  AnswerStream.Job job(boolean probabilities, @Nullable Double confidence) {
    BeliefTable table = BeliefTable.filtered(model.chain(), probabilities);
    return new AnswerStream.Job(
        table.columns(),
        0,
        needsSpacing,
        (block, rows) ->
            new One(
                patternFor(rows).restarted(Seeds.of(draws.seed, block.index())),
                table,
                confidence));
  }

  private SampledFilter patternFor(Recording first) {
    // A lone row makes no move, and a tie is left for the filter to refuse.
    double interval = first.firstInterval().orElse(0);
    interval = interval > 0 ? interval : 1;
    if (pattern == null || (needsSpacing && interval != spacing)) {
      spacing = interval;
      pattern = filter(Reducer.rankOne().reduce(model.chain(), interval));
    }
    return pattern;
  }

  private SampledFilter filter(Reduction reduction) {
    return switch (draws.estimator) {
      case IMPORTANCE_LOWER ->
          SampledFilter.ofBound(model, reduction, Side.LOWER, draws.samples, 0);
      case IMPORTANCE_UPPER ->
          SampledFilter.ofBound(model, reduction, Side.UPPER, draws.samples, 0);
      case IMPORTANCE_UNCLIPPED ->
          SampledFilter.unconstrained(model, reduction, draws.importance, draws.samples, 0);
      default -> {
        warnIfUnbounded(reduction);
        yield SampledFilter.constrained(model, reduction, draws.importance, draws.samples, 0);
      }
    };
  }

  private void warnIfUnbounded(Reduction reduction) {
    List<String> failures = warned ? List.of() : BoundedModel.of(model, reduction).notes();
    if (!failures.isEmpty()) {
      warned = true;
      terminal.warn(
          ("the estimates are clipped between filters that are " + failures.get(0))
              + "; more samples may not cure the error, so compare --method importance-unclipped");
    }
  }

  private static final class One implements Follower {
    private final SampledFilter filter;
    private final BeliefTable table;
    private final @Nullable Double confidence;
    private String announced = "";

    One(SampledFilter filter, BeliefTable table, @Nullable Double confidence) {
      this.filter = filter;
      this.table = table;
      this.confidence = confidence;
    }

    @Override
    public void update(Recording rows, Answers answers) {
      filter.update(
          rows,
          block -> {
            BeliefTable.Buffer beliefs = table.buffer(block.rows());
            beliefs.accept(block);
            answers.accept(
                block.firstRow(), confidence == null ? beliefs : changes(beliefs, confidence));
          });
    }

    private ResultTable.Rows changes(BeliefTable.Buffer beliefs, double least) {
      List<Integer> rows = new ArrayList<>();
      for (int row = 0; row < beliefs.count(); row++) {
        String now = beliefs.confidentState(row, least);
        if (now != null && !now.equals(announced)) {
          announced = now;
          rows.add(row);
        }
      }
      return new ResultTable.Rows() {
        @Override
        public int count() {
          return rows.size();
        }

        @Override
        public int dataRow(int row) {
          return rows.get(row);
        }

        @Override
        public void write(int row, ResultTable.Cells cells) {
          beliefs.write(rows.get(row), cells);
        }
      };
    }

    @Override
    public List<String> warnings() {
      return filter.warnings();
    }
  }
}
