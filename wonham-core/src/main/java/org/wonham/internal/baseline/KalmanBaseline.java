package org.wonham.internal.baseline;

import java.util.Arrays;
import org.wonham.Baseline;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Tracker;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.matrixstep.SpanMatrices;

/**
 * Tracks a baseline from the rows so far. A Kalman filter holds the drift, as an integrated random
 * walk, and the amplitudes of the hum, whose frequency a phase-locked loop follows.
 *
 * <p>Which level a reading is near depends on the drift. So each state has its own estimate of the
 * drift, merged from those of the states before it once the reading is seen (GPB2, in Bar-Shalom's
 * terms). They share everything else. The likeliest state's estimate is taken off the next reading.
 */
final class KalmanBaseline implements Tracker {
  /** The hum's amplitudes are averaged over about so many cycles. */
  private static final double CYCLES = 8;

  /** In deviations: an innovation moves the estimates as if it were no larger. */
  private static final double CLIP = 3;

  /** The track is lost if the squared innovations average this, over about so many rows. */
  private static final double LOST = 7;

  private static final double PATIENCE = 64;

  // Places in the memory. Then come the states' weights and drifts, the estimates, their
  // covariance, and the evidence for slips.
  private static final int READINGS = 0;
  private static final int TIME = 1;
  private static final int PHASE = 2;
  private static final int DETUNING = 3;
  private static final int MISFIT = 4;
  private static final int AGE = 5;
  private static final int STATES = 6;

  private static final int HARMONICS = 5;

  private final Baseline kind;
  private final NoisyLevels levels;
  private final int n;

  /** The estimates are the drift, which each state holds instead, its slope, and the amplitudes. */
  private final int d;

  private final int estimates;
  private final int covariance;
  private final Slips slips;
  private final int evidence;
  private final double range;
  private final SpanMatrices moves;
  private final double[] m;
  private final double[] design;
  private final double[] gain;
  private final double[] next;
  private final double[] variances;

  /** The cycles over which the hum is averaged at the row in hand. */
  private double averaged = CYCLES;

  KalmanBaseline(Baseline kind, NoisyLevels levels) {
    this.kind = kind;
    this.levels = levels;
    n = levels.means.length;
    d = 2 + (kind.hum() > 0 ? 2 * HARMONICS : 0);
    estimates = STATES + 2 * n;
    covariance = estimates + d;
    slips = new Slips(levels.means, kind.spacing() > 0);
    evidence = covariance + d * d;
    var means = Arrays.stream(levels.means).summaryStatistics();
    range = means.getMax() - means.getMin();
    moves = SpanMatrices.of(levels.model.chain());
    m = new double[size()];
    design = new double[d];
    gain = new double[d];
    next = new double[2 * n];
    variances = new double[n];
  }

  @Override
  public int size() {
    return evidence + slips.size();
  }

  @Override
  public boolean changesReadings() {
    return true;
  }

  @Override
  public Tracker workspace() {
    return new KalmanBaseline(kind, levels);
  }

  @Override
  public void advance(Block block, double[] memory, int at) {
    block.baseline = block.baseline.length == 0 ? new double[block.times.length] : block.baseline;
    System.arraycopy(memory, at, m, 0, m.length);
    for (int row = 0; row < block.count; row++) {
      double time = block.times[row];
      double reading = block.readings[row];
      if (m[READINGS] > 0) {
        predict(time - m[TIME], block.intervals[row]);
      }
      m[TIME] = time;
      double expected = offsetAt(time, m, 0);
      // Until the baseline is roughly known, a row's own reading says more than the forecast.
      boolean known = Double.isNaN(reading) || update(reading, block.intervals[row]);
      block.baseline[row] = known ? expected : offsetAt(time, m, 0);
      block.readings[row] -= block.baseline[row];
    }
    System.arraycopy(m, 0, memory, at, m.length);
  }

  @Override
  public double offsetAt(double time, double[] memory, int at) {
    double ahead = time - memory[at + TIME];
    int likeliest = Vectors.argMax(memory, at + STATES, n);
    double offset =
        memory[at + STATES + n + likeliest] + memory[at + estimates + 1] * pieces(ahead);
    double angle =
        2 * Math.PI * (memory[at + PHASE] + ahead * kind.hum() * (1 + memory[at + DETUNING]));
    for (int k = 2; k < d; k += 2) {
      offset +=
          memory[at + estimates + k] * Math.cos(k * angle / 2)
              + memory[at + estimates + k + 1] * Math.sin(k * angle / 2);
    }
    return offset;
  }

  /** The slope is by the spacing, and is not trusted for longer. */
  private double pieces(double elapsed) {
    return kind.spacing() > 0 ? Math.min(1, elapsed / kind.spacing()) : 0;
  }

  private double variance(double interval) {
    double sd = levels.sd(Vectors.argMax(m, STATES, n), interval);
    return sd * sd;
  }

  private void predict(double elapsed, double interval) {
    double t = pieces(elapsed);
    double cycles = elapsed * kind.hum();
    m[PHASE] = Math.IEEEremainder(m[PHASE] + cycles * (1 + m[DETUNING]), 1);
    m[AGE] += cycles;
    // The hum is followed closely until its frequency has been found, but over 100 rows at least.
    averaged = Math.max(100 * cycles, Math.min(CYCLES, 0.5 + m[AGE] / 6));
    for (int state = 0; state < n; state++) {
      m[STATES + n + state] += t * m[estimates + 1];
    }
    for (int k = 0; k < d; k++) {
      m[covariance + k] += t * m[covariance + d + k];
    }
    for (int k = 0; k < d; k++) {
      m[covariance + k * d] += t * m[covariance + k * d + 1];
    }
    double noise = variance(interval);
    // The filter averages over a tenth of a piece, or over 30 rows if a third of one holds no more.
    double window = Math.max(0.1, Math.min(1.0 / 3, 30 * t));
    m[covariance + d + 1] += noise * t * t / (window * window * window * window);
    for (int k = 2; k < d; k++) {
      m[covariance + k * (d + 1)] += 2 * noise * Math.pow(cycles / averaged, 2);
    }
  }

  private void start(double reading, double noise, double interval) {
    double[] initial = levels.model.chain().initial();
    double nearest =
        Arrays.stream(levels.means).map(mean -> Math.abs(reading - mean)).min().orElseThrow();
    double doubt = range * range + nearest * nearest + 10 * noise;
    Arrays.fill(m, MISFIT, m.length, 0);
    System.arraycopy(
        m[READINGS] == 0
            ? initial
            : moves.advance(levels.model.chain().withUniformInitial().initial(), 0, interval),
        0,
        m,
        STATES,
        n);
    slips.start(m, evidence, STATES);
    m[covariance] = kind.spacing() > 0 ? doubt : 0;
    m[covariance + d + 1] = m[covariance] / 10;
    // Harmonics that were as free as the fundamental would take the first steps for hum.
    for (int k = 2; k < d; k++) {
      m[covariance + k * (d + 1)] = doubt / 4 / Math.pow((k - k % 2) / 2.0, 9);
    }
  }

  /** Takes a reading, and returns whether the forecast of its baseline was sharp. */
  private boolean update(double reading, double interval) {
    boolean fresh = m[READINGS] == 0 || m[MISFIT] > LOST;
    if (fresh) {
      start(reading, variance(interval), interval);
    }
    m[READINGS]++;
    double hum = 0;
    design[0] = 1;
    for (int k = 2; k < d; k += 2) {
      design[k] = Math.cos(Math.PI * k * m[PHASE]);
      design[k + 1] = Math.sin(Math.PI * k * m[PHASE]);
      hum += design[k] * m[estimates + k] + design[k + 1] * m[estimates + k + 1];
    }
    for (int k = 0; k < d; k++) {
      gain[k] = Vectors.dot(m, covariance + k * d, design, 0, d);
    }
    double doubt = Math.max(0, Vectors.dot(gain, 0, design, 0, d));
    double noise = variance(interval);
    for (int state = 0; state < n; state++) {
      variances[state] = doubt + Math.pow(levels.sd(state, interval), 2);
    }
    double[] transitions = moves.over(fresh ? 0 : interval).entries();
    double drift = m[STATES + n + Vectors.argMax(m, STATES, n)];
    double slip = slips.take(reading - hum - drift, transitions, variances, m, evidence, STATES);
    if (slip != 0) {
      Arrays.fill(m, STATES + n, estimates, drift + slip);
      m[MISFIT] = 0;
      return false;
    }
    double innovation = merge(reading - hum, transitions, gain[0] / (doubt + noise));
    double real = d > 2 ? m[estimates + 2] : 0;
    double imaginary = d > 2 ? m[estimates + 3] : 0;
    for (int k = 0; k < d; k++) {
      m[estimates + k] += k == 0 ? 0 : gain[k] * innovation / (doubt + noise);
      for (int l = 0; l < d; l++) {
        m[covariance + k * d + l] -= gain[k] * gain[l] / (doubt + noise);
      }
    }
    if (d > 2 && m[AGE] > 1.5) {
      double turn =
          (imaginary * m[estimates + 2] - real * m[estimates + 3])
              / (real * real + imaginary * imaginary + noise);
      m[DETUNING] =
          Math.max(
              -Hum.LEEWAY, Math.min(Hum.LEEWAY, m[DETUNING] + turn / (2 * Math.PI * 2 * averaged)));
    }
    return doubt < 3 * noise;
  }

  /** Updates the states' weights and drifts, and returns the mean innovation. */
  private double merge(double reading, double[] transitions, double driftGain) {
    double top = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < n * n; k++) {
      if (m[STATES + k / n] * transitions[k] > 0) {
        double square = square(reading - m[STATES + n + k / n] - levels.means[k % n], k % n);
        top = Math.max(top, -square / 2);
      }
    }
    Arrays.fill(next, 0);
    double total = 0;
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < n * n; k++) {
      int to = k % n;
      double drift = m[STATES + n + k / n];
      double innovation = reading - drift - levels.means[to];
      double prior = m[STATES + k / n] * transitions[k];
      if (prior > 0) {
        double square = square(innovation, to);
        double weight =
            prior * Math.exp(-square / 2 - top) / Math.sqrt(variances[to] / variances[0]);
        double limit = CLIP * Math.sqrt(variances[to]);
        innovation = Math.max(-limit, Math.min(limit, innovation));
        next[to] += weight;
        next[n + to] += weight * (drift + driftGain * innovation);
        total += weight;
        sum += weight * innovation;
        squares += weight * Math.min(square, 2 * LOST);
      }
    }
    int best = Vectors.argMax(next, 0, n);
    for (int state = 0; state < n; state++) {
      int own = next[state] > 1e-200 * total ? state : best;
      m[STATES + state] = own == state ? next[state] / total : 0;
      m[STATES + n + state] = next[n + own] / next[own];
    }
    m[MISFIT] += (squares / total - m[MISFIT]) / PATIENCE;
    return sum / total;
  }

  /** A far outlier is no more against one level than another. */
  private double square(double innovation, int state) {
    return Math.min(400, innovation * innovation / variances[state]);
  }
}
