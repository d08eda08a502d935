package org.wonham.internal.fit.starts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.Beliefs;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.sensor.Family.Timing;

/**
 * Finds the stretches of the data that a model explains worst, which is where a state is missing.
 *
 * <p>One pass of the filter gives each row its residuals from the likeliest state, and its surprise
 * (minus its log density given the rows before) over what is usual in that state. Windows of every
 * power of two in length are scored by the log-likelihood that a shift in either would gain.
 */
public final class WorstStretches {
  private static final int MOST = 40;
  private static final int LONGEST = 1024;

  /** The beliefs of about so many rows are held at once. */
  private static final int BATCH_ROWS = 1 << 14;

  /** Noise alone scores less than this in most windows. */
  private static final double LEAST_SCORE = 2;

  private static final Comparator<Stretch> WORST_FIRST =
      Comparator.comparingDouble(Stretch::score).reversed();

  /** Some rows of a recording, and the state that the model most took them for. */
  public record Stretch(Recording recording, int from, int to, int state, double score) {
    public Recording rows() {
      return recording.slice(from, to);
    }

    /** With enough rows either side for a filter to settle. */
    public Recording inContext() {
      int margin = 16 + (to - from) / 2;
      return recording.slice(Math.max(0, from - margin), Math.min(recording.rows(), to + margin));
    }

    @SuppressWarnings("ReferenceEquality") // Slices of one recording are told apart by identity.
    private boolean touchesAny(List<Stretch> others) {
      for (Stretch other : others) {
        if (recording == other.recording && from <= other.to && other.from <= to) {
          return true;
        }
      }
      return false;
    }
  }

  private final Model model;
  private final DataSummary data;
  private final int columns;
  private final StateLevels levels;

  private WorstStretches(Model model, DataSummary data) {
    this.model = model;
    this.data = data;
    boolean events = model.sensor().family().timing() == Timing.EVENT;
    columns = model.sensor().symbols().isEmpty() && !events ? data.width : 0;
    levels = new StateLevels(model, data);
  }

  /** Returns a few dozen at most, the worst first, no two of which touch. */
  public static List<Stretch> of(Model model, List<Recording> recordings, DataSummary data) {
    WorstStretches scan = new WorstStretches(Excerpts.startingAnywhere(model), data);
    return apart(
        batches(recordings).parallelStream().flatMap(batch -> scan.in(batch).stream()).toList());
  }

  private static List<List<Recording>> batches(List<Recording> recordings) {
    List<List<Recording>> batches = new ArrayList<>();
    int held = BATCH_ROWS;
    for (Recording recording : recordings) {
      long parts = 1L + recording.rows() / (2 * BATCH_ROWS);
      for (long part = 0; part < parts; part++) {
        if (held >= BATCH_ROWS) {
          batches.add(new ArrayList<>());
          held = 0;
        }
        int from = (int) (part * recording.rows() / parts);
        int to = (int) ((part + 1) * recording.rows() / parts);
        batches.get(batches.size() - 1).add(parts == 1 ? recording : recording.slice(from, to));
        held += to - from;
      }
    }
    return batches;
  }

  private static List<Stretch> apart(List<Stretch> stretches) {
    List<Stretch> kept = new ArrayList<>();
    for (Stretch stretch : stretches.stream().sorted(WORST_FIRST).toList()) {
      if (kept.size() < MOST && !stretch.touchesAny(kept)) {
        kept.add(stretch);
      }
    }
    return kept;
  }

  private List<Stretch> in(List<Recording> batch) {
    List<Beliefs> beliefs = model.filter(batch);
    double[] rowsByState = new double[model.states()];
    double[] surpriseByState = new double[model.states()];
    int[][] states = new int[batch.size()][];
    double[][] surprises = new double[batch.size()][];
    for (int s = 0; s < batch.size(); s++) {
      Beliefs filtered = beliefs.get(s);
      states[s] = new int[filtered.rows()];
      surprises[s] = new double[filtered.rows()];
      double before = 0;
      for (int row = 0; row < filtered.rows(); row++) {
        double surprise = before - filtered.logLikelihood(row);
        before = filtered.logLikelihood(row);
        states[s][row] = filtered.map(row);
        surprises[s][row] = surprise;
        // A row without a reading changes the likelihood by rounding at most.
        if (Math.abs(surprise) > 1e-9) {
          rowsByState[states[s][row]]++;
          surpriseByState[states[s][row]] += surprise;
        }
      }
    }
    List<Stretch> found = new ArrayList<>();
    for (int s = 0; s < batch.size(); s++) {
      double[] excess = surprises[s];
      for (int row = 0; row < excess.length; row++) {
        double usual = surpriseByState[states[s][row]] / rowsByState[states[s][row]];
        excess[row] = Math.abs(excess[row]) > 1e-9 ? excess[row] - usual : 0;
      }
      scan(batch.get(s), states[s], excess, found);
    }
    return apart(found);
  }

  /** Adds the worst window of each length in each part of a recording. */
  private void scan(Recording recording, int[] states, double[] excess, List<Stretch> found) {
    int rows = states.length;
    double[] surprise = new double[rows + 1];
    double[][] residuals = new double[columns][rows + 1];
    for (int row = 0; row < rows; row++) {
      surprise[row + 1] = surprise[row] + excess[row];
      for (int i = 0; i < columns; i++) {
        double z =
            levels.residual(states[row], i, data.level(recording, row, i))
                * data.sharpness(recording, row);
        residuals[i][row + 1] = residuals[i][row] + (Double.isFinite(z) ? z : 0);
      }
    }
    for (int length = 1; length <= Math.min(rows, LONGEST); length *= 2) {
      int stride = length < 8 ? (length + 1) / 2 : length / 4;
      for (int part = 0; part + length <= rows; part += LONGEST) {
        double worst = LEAST_SCORE * 2 * length;
        int at = -1;
        for (int from = part; from < part + LONGEST && from + length <= rows; from += stride) {
          double shift = 0;
          for (double[] sums : residuals) {
            shift += (sums[from + length] - sums[from]) * (sums[from + length] - sums[from]);
          }
          // A surprise has a variance near 1, and a sum of them cannot gain more than itself.
          double sum = Math.abs(surprise[from + length] - surprise[from]);
          if (shift > worst || sum * sum > worst) {
            double score = Math.max(shift, sum * Math.min(sum, 2 * length));
            at = score > worst ? from : at;
            worst = Math.max(worst, score);
          }
        }
        if (at >= 0) {
          found.add(
              new Stretch(
                  recording, at, at + length, states[at + length / 2], worst / (2 * length)));
        }
      }
    }
  }
}
