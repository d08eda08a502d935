package org.wonham.internal.sensor;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.covariate.RecentKeys;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.RegressionSums;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.engine.step.Block;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ReadingColumn;

/**
 * The bound form of any family whose parameters have effects. Rows with the same terms share their
 * states' laws, and their sums. One thread's workspace.
 */
final class VaryingLaw extends PointLaw {
  private final Predictor[] varying;
  private final ReadingColumn[] columns;
  private final ReadingChecks checks;

  /** All the terms of the row in hand, one parameter's after another's. */
  private final double[] key;

  private final double[] reading;
  private final RecentKeys recent;
  private final @Nullable Laws[] kept;
  private @Nullable EffectSums sums;

  /** The states' laws at some terms, the parameters' tables there, and the sums of its rows. */
  private final class Laws {
    final double[][] terms = new double[varying.length][];
    final double[][] tables = new double[varying.length][];
    final Distribution[] laws = new Distribution[states];
    final Distribution.@Nullable Score[] scores = new Distribution.Score[states];

    Laws(Block block, int row) {
      for (int p = 0; p < varying.length; p++) {
        Regression regression = varying[p].regression();
        terms[p] = varying[p].terms(block.terms, row);
        tables[p] = regression.at(terms[p], new double[regression.base.length]);
        checkRange(regression.target, tables[p]);
      }
      for (int state = 0; state < states; state++) {
        double[] numbers = parameters.of(state);
        for (int p = 0; p < varying.length; p++) {
          System.arraycopy(tables[p], state * widths[p], numbers, offsets[p], widths[p]);
        }
        laws[state] = parameters.sensor().distribution(numbers, chain(), state);
      }
    }
  }

  /** Where each varying parameter lies among a state's numbers. */
  private final int[] offsets;

  private final int[] widths;

  VaryingLaw(StateParameters parameters, @Nullable PointLaw origin) {
    super(parameters, origin);
    varying = predictors.sensor.toArray(new Predictor[0]);
    columns = parameters.sensor().readingColumns().toArray(new ReadingColumn[0]);
    checks = new ReadingChecks(parameters.sensor());
    offsets =
        Arrays.stream(varying)
            .mapToInt(one -> parameters.offset(one.regression().target.spec()))
            .toArray();
    widths = Arrays.stream(varying).mapToInt(one -> one.regression().target.width()).toArray();
    key = new double[Arrays.stream(varying).mapToInt(one -> one.uses().length).sum()];
    reading = new double[columns.length];
    recent = new RecentKeys(8L * states * parameters.size());
    kept = new Laws[recent.places()];
  }

  private static void checkRange(Target target, double[] table) {
    for (double number : table) {
      if (!Double.isFinite(number)
          || (target.spec().range() == Range.POSITIVE && number < Double.MIN_NORMAL)) {
        throw new InvalidModelException(target.key() + " is " + number);
      }
    }
  }

  @Override
  public PointLaw workspace() {
    return new VaryingLaw(parameters, this);
  }

  private Laws laws(Block block, int row) {
    for (int p = 0, at = 0; p < varying.length; at += varying[p++].uses().length) {
      varying[p].terms(block.terms, row, key, at);
    }
    int place = recent.place(key);
    Laws laws = kept[place];
    if (laws != null && recent.holds(place, key)) {
      return laws;
    }
    if (laws != null && sums != null) {
      sums.flush(laws);
    }
    try {
      kept[place] = laws = new Laws(block, row);
    } catch (InvalidModelException outOfRange) {
      throw new InvalidReadingException(
          block.firstRow + row,
          "with this row's effects, " + outOfRange.getMessage() + "; check its covariates");
    }
    recent.put(place, key);
    return laws;
  }

  @Override
  public Distribution at(Block block, int row, int state) {
    return laws(block, row).laws[state];
  }

  @Override
  public boolean counts(Block block, int row, int column) {
    for (Predictor one : varying) {
      int own = one.regression().target.spec().column();
      for (int t = 0; t < one.uses().length && (own < 0 || own == column); t++) {
        if (Double.isNaN(block.terms.get(one.uses()[t], row))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Takes the part of a row's reading that counts, and returns whether there is any. A code always
   * does.
   */
  private boolean read(Block block, int row) {
    for (int c = 0; c < reading.length; c++) {
      double value = block.readings[row * reading.length + c];
      reading[c] = counts(block, row, c) || columns[c].isCode(value) ? value : Double.NaN;
    }
    return Composite.isRead(reading, 0, reading.length);
  }

  @Override
  public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
    checks.check(block);
    for (int row = 0; row < block.count; row++) {
      Laws laws = read(block, row) ? laws(block, row) : null;
      for (int state = 0, at = row * rowStride; state < states; state++, at += stateStride) {
        out[at] = 0;
        if (laws != null) {
          laws.laws[state].logDensities(reading, 1, out, at);
        }
        out[at] =
            out[at] < Double.POSITIVE_INFINITY
                ? out[at]
                : DistributionLaw.refuse(block, row, state, out[at]);
      }
    }
  }

  @Override
  public Sums newSums() {
    VaryingLaw own = new VaryingLaw(parameters, this);
    EffectSums fresh = own.new EffectSums();
    own.sums = fresh;
    return fresh;
  }

  private final class EffectSums implements Sums {
    private final RegressionSums[] regressions =
        Arrays.stream(varying)
            .map(one -> new RegressionSums(one.regression()))
            .toArray(RegressionSums[]::new);
    private final double[] rows = new double[states];
    private final double[][] slopes = new double[states][parameters.size()];
    private final double[][] weights = new double[states][parameters.size()];

    @Override
    public void add(Block block, double[] smoothed) {
      for (int row = 0; row < block.count; row++) {
        Laws laws = read(block, row) ? laws(block, row) : null;
        for (int state = 0, at = (row + 1) * states;
            laws != null && state < states;
            state++, at++) {
          if (smoothed[at] > 0) {
            Distribution.Score score = laws.scores[state];
            laws.scores[state] = score = score == null ? laws.laws[state].newScore() : score;
            score.add(reading, 1, smoothed, at);
          }
        }
      }
    }

    void flush(Laws laws) {
      double[][] byTable = new double[2 * varying.length][];
      Arrays.setAll(byTable, k -> new double[states * widths[k / 2]]);
      for (int state = 0; state < states; state++) {
        Distribution.Score score = laws.scores[state];
        if (score == null) {
          continue;
        }
        double[] slope = new double[parameters.size()];
        double[] weight = new double[slope.length];
        rows[state] += score.finish(slope, weight);
        laws.scores[state] = null;
        for (int p = 0; p < varying.length; p++) {
          for (int k = 0; k < widths[p]; k++) {
            byTable[2 * p][state * widths[p] + k] = slope[offsets[p] + k];
            byTable[2 * p + 1][state * widths[p] + k] = weight[offsets[p] + k];
            slope[offsets[p] + k] = 0;
            weight[offsets[p] + k] = 0;
          }
          Link.convert(
              varying[p].regression().target.spec(),
              false,
              laws.tables[p],
              byTable[2 * p],
              byTable[2 * p + 1],
              state * widths[p],
              widths[p]);
        }
        for (int k = 0; k < slope.length; k++) {
          slopes[state][k] += slope[k];
          weights[state][k] += weight[k];
        }
      }
      for (int p = 0; p < varying.length; p++) {
        regressions[p].add(laws.terms[p], byTable[2 * p], byTable[2 * p + 1]);
      }
    }

    @Override
    public void finish(Receiver receiver) {
      for (Laws laws : kept) {
        if (laws != null) {
          flush(laws);
        }
      }
      for (int state = 0; state < states; state++) {
        receiver.addState(state, rows[state], slopes[state], weights[state]);
      }
      Arrays.stream(regressions)
          .filter(one -> one.regression.target.spec().role() != Role.GIVEN)
          .forEach(receiver::addRegression);
    }
  }
}
