package org.wonham.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.inference.Belief;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Forecast;
import org.wonham.sensor.ReadingColumn;

/**
 * The tables of {@code filter}, {@code smooth} and {@code forecast}: {@code time}, {@code
 * p_<state>}…, {@code mean}, {@code map}, {@code median}, and what each adds. A product of chains
 * has the probabilities of each factor.
 */
public final class BeliefTable extends ResultTable {
  private static final int MOST_SHOWN = 64;

  // Where a buffer keeps the numbers that follow a row's probabilities.
  private static final int MEAN = 0;
  private static final int MAP = 1;
  private static final int MEDIAN = 2;
  private static final int CONFIDENCE = 3;
  private static final int LOG_LIKELIHOOD = 4;
  private static final int BASELINE = 5;
  private static final int SUMMARIES = 6;

  private final int factors;
  private final int shown;
  private final boolean filtered;
  private final boolean hasBaseline;

  private BeliefTable(Chain chain, boolean all, boolean filtered, List<String> more) {
    super(chain, "time");
    this.filtered = filtered;
    hasBaseline = more.contains(BASELINE_COLUMN);
    factors = chain.factors().size();
    List<Chain> parts = factors > 0 ? chain.factors() : List.of(chain);
    int count = parts.stream().mapToInt(Chain::states).sum();
    shown = count <= MOST_SHOWN || all ? count : 0;
    for (Chain part : parts) {
      for (int i = 0; shown > 0 && i < part.states(); i++) {
        add("p_" + (factors > 0 ? part.name() + "_" : "") + part.stateName(i), Double.class);
      }
    }
    add("mean", Double.class);
    add("map", String.class);
    add("median", Double.class);
    more.forEach(column -> add(column, Double.class));
  }

  /**
   * {@return the table of a filter, which adds {@code log_likelihood}}
   *
   * @param chain the model's chain
   * @param all whether to give the probabilities even if there are more than 64
   */
  public static BeliefTable filtered(Chain chain, boolean all) {
    return new BeliefTable(chain, all, true, List.of("log_likelihood"));
  }

  /**
   * {@return the table of a model's filter, which ends in {@code baseline} if it has one}
   *
   * @param model the model
   * @param all whether to give the probabilities even if there are more than 64
   */
  public static BeliefTable filtered(Model model, boolean all) {
    return new BeliefTable(model.chain(), all, true, withBaseline(model, "log_likelihood"));
  }

  /**
   * {@return the table of a model's smoother, which ends in {@code baseline} if it has one}
   *
   * @param model the model
   * @param all whether to give the probabilities even if there are more than 64
   */
  public static BeliefTable smoothed(Model model, boolean all) {
    return new BeliefTable(model.chain(), all, false, withBaseline(model));
  }

  private static List<String> withBaseline(Model model, String... columns) {
    List<String> all = new ArrayList<>(List.of(columns));
    if (!model.baseline().isNone()) {
      all.add(BASELINE_COLUMN);
    }
    return all;
  }

  /**
   * {@return the table of a smoother}
   *
   * @param chain the model's chain
   * @param all whether to give the probabilities even if there are more than 64
   */
  public static BeliefTable smoothed(Chain chain, boolean all) {
    return new BeliefTable(chain, all, false, List.of());
  }

  /**
   * {@return the table of forecasts, which adds {@code expected}, or an {@code expected_<name>} for
   * each symbol or column}
   *
   * @param model the model
   * @param all whether to give the probabilities even if there are more than 64
   * @param valueColumns the names of the columns of readings
   */
  public static BeliefTable forecasts(Model model, boolean all, List<String> valueColumns) {
    List<ReadingColumn> columns = model.sensor().readingColumns();
    List<String> more = new ArrayList<>();
    for (int k = 0; k < columns.size(); k++) {
      ReadingColumn column = columns.get(k);
      String name =
          columns.size() == 1
              ? "expected"
              : "expected_" + (k < valueColumns.size() ? valueColumns.get(k) : column.name());
      more.addAll(
          column.symbols().isEmpty()
              ? List.of(name)
              : column.symbols().stream()
                  .limit(column.ownSymbols())
                  .map(symbol -> name + "_" + symbol)
                  .toList());
    }
    return new BeliefTable(model.chain(), all, false, more);
  }

  /**
   * Writes a row of {@link #forecasts} after its time.
   *
   * @param forecast the row's forecast
   * @param cells where it goes
   */
  public void write(Forecast forecast, Cells cells) {
    Belief belief = forecast.belief();
    for (int part = 0; shown > 0 && part < Math.max(1, factors); part++) {
      double[] probabilities = factors > 0 ? belief.marginal(part) : belief.probabilities();
      Arrays.stream(probabilities).forEach(cells::number);
    }
    cells.number(belief.mean()).text(stateName(belief.map())).number(belief.median());
    Arrays.stream(forecast.reading()).forEach(cells::number);
  }

  /** {@return how many doubles a {@link Buffer} keeps for each row} */
  public int width() {
    return shown + SUMMARIES;
  }

  /**
   * {@return room for a filter's or a smoother's rows}
   *
   * @param capacity the most rows that it will take
   */
  public Buffer buffer(int capacity) {
    return new Buffer(capacity);
  }

  /** Keeps what the table needs of some beliefs, to be written later. Not thread-safe. */
  public final class Buffer implements BeliefSink, Rows {
    private final double[] kept;
    private int count;

    private Buffer(int capacity) {
      kept = new double[Math.multiplyExact(capacity, width())];
    }

    @Override
    public void accept(Beliefs block) {
      double[] probabilities = new double[shown];
      for (int row = 0; row < block.rows(); row++) {
        int at = count++ * width();
        if (shown > 0 && factors > 0) {
          block.copyMarginals(row, probabilities);
        } else if (shown > 0) {
          block.copyRow(row, probabilities);
        }
        System.arraycopy(probabilities, 0, kept, at, shown);
        int map = block.map(row);
        kept[at + shown + MEAN] = block.mean(row);
        kept[at + shown + MAP] = map;
        kept[at + shown + MEDIAN] = block.median(row);
        kept[at + shown + BASELINE] = block.baseline(row);
        if (filtered) {
          kept[at + shown + CONFIDENCE] = block.probability(row, map);
          kept[at + shown + LOG_LIKELIHOOD] = block.logLikelihood(row);
        }
      }
    }

    @Override
    public int count() {
      return count;
    }

    /**
     * {@return the name of the most probable state, if it is probable enough; otherwise null}
     *
     * @param row one of a filter's rows
     * @param confidence the least probability
     */
    public @Nullable String confidentState(int row, double confidence) {
      int at = Objects.checkIndex(row, count) * width() + shown;
      return kept[at + CONFIDENCE] >= confidence ? stateName((int) kept[at + MAP]) : null;
    }

    @Override
    public void write(int row, Cells cells) {
      int at = Objects.checkIndex(row, count) * width() + shown;
      for (int i = at - shown; i < at; i++) {
        cells.number(kept[i]);
      }
      cells.number(kept[at + MEAN]).text(stateName((int) kept[at + MAP])).number(kept[at + MEDIAN]);
      if (filtered) {
        cells.number(kept[at + LOG_LIKELIHOOD]);
      }
      if (hasBaseline) {
        cells.number(kept[at + BASELINE]);
      }
    }
  }
}
