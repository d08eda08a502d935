package org.wonham.cli.command;

import java.util.ArrayList;
import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.cli.stream.AnswerStream;
import org.wonham.cli.stream.Follower;
import org.wonham.cli.terminal.Terminal;
import org.wonham.inference.LinearFilter;
import org.wonham.io.ResultTable;

/** The linear filter of one sequence, and its table. */
final class LinearFollower implements Follower {
  private static final int MOST_SHOWN = 64;

  /** Past this many states a row takes a good part of a second. */
  private static final int SLOW = 500;

  private final Chain chain;
  private final LinearFilter filter;
  private final int shown;
  private long answered;

  private LinearFollower(Model model, int shown) {
    this.chain = model.chain();
    this.filter = LinearFilter.of(model);
    this.shown = shown;
  }

  static AnswerStream.Job job(Model model, boolean all, Terminal terminal) {
    // An unsuitable model is refused before DATA is opened.
    var unused = LinearFilter.of(model);
    if (model.states() > SLOW) {
      terminal.note(
          "a row of the linear filter costs the cube of the %d states; the exact filter is far quicker"
              .formatted(model.states()));
    }
    int shown = all || model.states() <= MOST_SHOWN ? model.states() : 0;
    List<String> columns = new ArrayList<>(List.of("time"));
    for (int i = 0; i < shown; i++) {
      columns.add("indicator_" + model.chain().stateName(i));
    }
    columns.addAll(List.of("mean", "map", "mean_squared_error"));
    return new AnswerStream.Job(
        columns,
        0,
        false,
        (block, rows) -> new LinearFollower(model.forSequence(block.id()), shown));
  }

  @Override
  public void update(Recording rows, Answers answers) {
    Estimates estimates = new Estimates(rows.rows());
    answers.accept(answered, estimates);
    for (int row = 0; row < rows.rows(); row++) {
      estimates.add(filter.observe(rows.time(row), rows.reading(row)));
      answered++;
    }
  }

  private final class Estimates implements ResultTable.Rows {
    private final double[] numbers;
    private final int[] maps;
    private int count;

    Estimates(int capacity) {
      numbers = new double[capacity * (shown + 2)];
      maps = new int[capacity];
    }

    void add(double mean) {
      double[] indicators = filter.indicators();
      int at = count * (shown + 2);
      System.arraycopy(indicators, 0, numbers, at, shown);
      numbers[at + shown] = mean;
      numbers[at + shown + 1] = filter.meanSquaredError();
      for (int i = 1; i < indicators.length; i++) {
        maps[count] = indicators[i] > indicators[maps[count]] ? i : maps[count];
      }
      count++;
    }

    @Override
    public int count() {
      return count;
    }

    @Override
    public void write(int row, ResultTable.Cells cells) {
      int at = row * (shown + 2);
      for (int i = 0; i <= shown; i++) {
        cells.number(numbers[at + i]);
      }
      cells.text(chain.stateName(maps[row])).number(numbers[at + shown + 1]);
    }
  }
}
