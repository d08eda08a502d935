package org.wonham.internal.engine;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.Recording;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.FixedLag;
import org.wonham.inference.Snapshot;
import org.wonham.inference.StatePath;
import org.wonham.inference.StateSink;
import org.wonham.internal.engine.lag.FixedLagDecoder;
import org.wonham.internal.engine.lag.FixedLagSmoother;
import org.wonham.internal.engine.lag.StepPool;
import org.wonham.internal.engine.pass.PathSampler;
import org.wonham.internal.engine.pass.Segments;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.pass.Viterbi;
import org.wonham.internal.engine.result.BeliefSummary;
import org.wonham.internal.engine.result.StoredBeliefs;
import org.wonham.internal.engine.result.StoredPath;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Gaps;
import org.wonham.internal.engine.step.Tracker;
import org.wonham.sensor.Sensor;

/** Runs each algorithm row by row, in a workspace sized to the job. Threads may share one. */
public class Engine {
  protected final BoundSensor sensor;
  protected final BeliefSummary estimates;

  private final Sensor source;
  private final int n;
  private final StepPool steps;
  private final StepPool pathSteps;
  private volatile byte @Nullable [] fingerprint;

  public Engine(Sensor source, BoundSensor sensor) {
    this.source = source;
    this.sensor = sensor;
    estimates = new BeliefSummary(sensor.shownChain(), sensor.chain().states());
    n = sensor.chain().states();
    steps = new StepPool(sensor, sensor::newStep);
    pathSteps = new StepPool(sensor, sensor::newPathStep);
  }

  public FixedLagSmoother smoother(int lag, BeliefSink sink) {
    return new FixedLagSmoother(steps, estimates, lag, sink);
  }

  public FixedLag decoder(int lag, StateSink sink) {
    return new FixedLagDecoder(pathSteps, estimates, lag, sink);
  }

  public Filter filter() {
    return new LiveFilter(this, Block.capacityFor(n));
  }

  public Filter restore(Snapshot snapshot) {
    LiveFilter filter = new LiveFilter(this, Block.capacityFor(n));
    filter.restore(snapshot, fingerprint());
    return filter;
  }

  public Beliefs filter(Recording recording) {
    int rows = recording.rows();
    double[] table = StoredBeliefs.table(rows, estimates.states);
    double[] logLikelihoods = new double[rows];
    double[] baseline = newBaseline(rows);
    new LiveFilter(this, capacity(recording))
        .update(
            recording,
            block -> {
              ((StoredBeliefs) block).copyTo(table, baseline);
              for (int r = 0; r < block.rows(); r++) {
                logLikelihoods[(int) block.firstRow() + r] = block.logLikelihood(r);
              }
            });
    return new StoredBeliefs(estimates, table, 0, rows, 0, logLikelihoods[rows - 1], logLikelihoods)
        .withBaseline(baseline, 0);
  }

  private double[] newBaseline(int rows) {
    return new double[sensor.trackers().stream().anyMatch(Tracker::changesReadings) ? rows : 0];
  }

  /** Returns whether smoothing at a lag is the same as smoothing with none. */
  protected boolean looksAtAll(Recording recording, int lag) {
    return lag >= recording.rows() - 1;
  }

  public double logLikelihood(Recording recording) {
    Filter filter = new LiveFilter(this, capacity(recording));
    try {
      filter.update(recording);
    } catch (ImpossibleReadingException impossible) {
      return Double.NEGATIVE_INFINITY;
    }
    return filter.logLikelihood();
  }

  /** Smooths with a lag, which is {@code Integer.MAX_VALUE} to use all rows. */
  public Beliefs smooth(Recording recording, int lag) {
    int rows = recording.rows();
    double[] table = StoredBeliefs.table(rows, estimates.states);
    double[] baseline = newBaseline(rows);
    double logLikelihood =
        looksAtAll(recording, lag)
            ? fill(recording, table)
            : follow(recording, lag, block -> ((StoredBeliefs) block).copyTo(table, baseline));
    return new StoredBeliefs(estimates, table, 0, rows, 0, logLikelihood, null)
        .withBaseline(baseline, 0);
  }

  public void smooth(Recording recording, int lag, BeliefSink sink) {
    if (!looksAtAll(recording, lag)) {
      follow(recording, lag, sink);
    } else if (gapsIn(recording) != null || (estimates.histories > 1 && fitsInMemory(recording))) {
      sink.accept(smooth(recording, lag));
    } else {
      stream(recording, sink);
    }
  }

  /** Puts every row's belief in a buffer with room for just those; returns the log-likelihood. */
  public double smooth(Recording recording, DoubleBuffer table) {
    Beliefs beliefs = smooth(recording, Integer.MAX_VALUE);
    beliefs.copyTo(table);
    return beliefs.logLikelihood();
  }

  private boolean fitsInMemory(Recording recording) {
    return (long) recording.rows() * estimates.states * Double.BYTES <= Segments.budget();
  }

  private double follow(Recording recording, int lag, BeliefSink sink) {
    FixedLagSmoother smoother = smoother(lag, sink);
    smoother.update(recording);
    smoother.finish();
    return smoother.logLikelihood();
  }

  private double fill(Recording recording, double[] table) {
    double logLikelihood = smoothInto(recording, table);
    Gaps gaps = gapsIn(recording);
    if (gaps != null) {
      gaps.smoothed(recording, table);
    }
    return logLikelihood;
  }

  /** Writes every row's belief given all rows, and returns the log-likelihood. */
  protected double smoothInto(Recording recording, double[] table) {
    if (estimates.histories == 1) {
      return smoother(recording).fill(recording, table);
    }
    double quick = sensor.smoothQuickly(recording, table);
    if (!Double.isNaN(quick)) {
      return quick;
    }
    double[] logLikelihood = {0};
    stream(
        recording,
        block -> {
          ((StoredBeliefs) block).copyTo(table);
          logLikelihood[0] = block.logLikelihood();
        });
    return logLikelihood[0];
  }

  /** Hands on every row's belief given all rows, a block at a time. */
  protected void stream(Recording recording, BeliefSink sink) {
    smoother(recording).stream(recording, estimates, sink);
  }

  /** Writes the best path, and returns the log of its joint density with the readings. */
  protected double decodeInto(Recording recording, int[] path) {
    return new Viterbi(sensor, capacity(recording), Smoother.budgetFor(sensor))
        .decode(recording, path);
  }

  public StatePath decode(Recording recording) {
    int[] path = new int[recording.rows()];
    double logDensity = decodeInto(recording, path);
    Gaps gaps = gapsIn(recording);
    if (gaps != null) {
      gaps.path(recording, path, null);
    }
    return shown(new StoredPath(recording, path, logDensity));
  }

  public List<StatePath> samplePaths(Recording recording, int count, long seed) {
    return new PathSampler(sensor, capacity(recording), Segments.budget())
        .draw(recording, count, seed).stream().map(path -> shown((StoredPath) path)).toList();
  }

  private StatePath shown(StoredPath path) {
    return estimates.histories == 1
        ? path
        : new StoredPath(
            path.recording(),
            Arrays.stream(path.states()).map(hidden -> hidden / estimates.histories).toArray(),
            path.logProbability());
  }

  byte[] fingerprint() {
    byte[] known = fingerprint;
    if (known == null) {
      known = Fingerprint.of(sensor, source);
      fingerprint = known;
    }
    return known;
  }

  private Smoother smoother(Recording recording) {
    return new Smoother(sensor, capacity(recording), Smoother.budgetFor(sensor));
  }

  private int capacity(Recording recording) {
    return Math.min(recording.rows(), Block.capacityFor(n));
  }

  /** Returns what fills in the held rows, or null if the recording has none. */
  protected final @Nullable Gaps gapsIn(Recording recording) {
    Gaps gaps = sensor.newGaps();
    for (int row = 0; gaps != null && row < recording.rows(); row++) {
      if (Double.isNaN(recording.reading(row))) {
        return gaps;
      }
    }
    return null;
  }
}
