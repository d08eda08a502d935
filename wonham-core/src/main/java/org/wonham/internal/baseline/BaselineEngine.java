package org.wonham.internal.baseline;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Baseline;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Beliefs;
import org.wonham.inference.StatePath;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.engine.Engine;
import org.wonham.internal.engine.result.StoredBeliefs;
import org.wonham.internal.engine.result.StoredPath;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Gaps;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Tracker;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.transition.Dynamics;

/**
 * Runs a model that has a baseline. A whole recording's is estimated first, and the plain model
 * then takes what is left. Whatever answers row by row tracks it instead.
 */
public final class BaselineEngine extends Engine {
  private static final int MOST_STATES = 256;

  private final Baseline kind;
  private final NoisyLevels levels;
  private final Model plain;

  /** Takes the model as it is with no baseline. */
  public BaselineEngine(Model plain, Baseline kind) {
    this(new NoisyLevels(plain), kind);
  }

  private BaselineEngine(NoisyLevels levels, Baseline kind) {
    super(levels.model.sensor(), new Tracked(SensorLaw.of(levels.model), kind, levels));
    this.kind = kind;
    this.levels = levels;
    plain = levels.model;
  }

  /** Returns a recording's baseline, given all its rows. */
  public double[] estimate(Recording recording) {
    return fit(recording).values();
  }

  private Curve fit(Recording recording) {
    // Rows that the sensor cannot take are refused here, as they would be with no baseline.
    var unused = plain.logLikelihood(recording.slice(0, Math.min(2, recording.rows())));
    return BaselineFit.of(kind, levels, recording);
  }

  @Override
  public double logLikelihood(Recording recording) {
    try {
      return plain.logLikelihood(fit(recording).levelled());
    } catch (ImpossibleReadingException impossible) {
      return Double.NEGATIVE_INFINITY;
    }
  }

  @Override
  public Beliefs smooth(Recording recording, int lag) {
    if (lag < Integer.MAX_VALUE) {
      return super.smooth(recording, lag);
    }
    Curve curve = fit(recording);
    return ((StoredBeliefs) plain.smooth(curve.levelled())).withBaseline(curve.values(), 0);
  }

  @Override
  public void smooth(Recording recording, int lag, BeliefSink sink) {
    if (lag < Integer.MAX_VALUE) {
      super.smooth(recording, lag, sink);
      return;
    }
    Curve curve = fit(recording);
    double[] values = curve.values();
    plain.smooth(
        curve.levelled(),
        block -> ((StoredBeliefs) block).withBaseline(values, (int) block.firstRow()).lendTo(sink));
  }

  @Override
  protected boolean looksAtAll(Recording recording, int lag) {
    return false;
  }

  @Override
  public StatePath decode(Recording recording) {
    Curve curve = fit(recording);
    return ((StoredPath) plain.decode(curve.levelled())).withBaseline(curve.values());
  }

  @Override
  public List<StatePath> samplePaths(Recording recording, int count, long seed) {
    Curve curve = fit(recording);
    double[] values = curve.values();
    return plain.samplePaths(curve.levelled(), count, seed).stream()
        .<StatePath>map(path -> ((StoredPath) path).withBaseline(values))
        .toList();
  }

  /** A bound sensor whose readings lose a tracked baseline before it sees them. */
  private record Tracked(BoundSensor plain, Baseline kind, NoisyLevels levels)
      implements BoundSensor {
    Tracked {
      if (levels.means.length > MOST_STATES) {
        throw new InvalidModelException(
            "baseline takes at most "
                + MOST_STATES
                + " states, and the chain has "
                + levels.means.length);
      }
    }

    @Override
    public List<Tracker> trackers() {
      return Stream.concat(plain.trackers().stream(), Stream.of(new KalmanBaseline(kind, levels)))
          .toList();
    }

    @Override
    public List<String> extras() {
      String words =
          "baseline " + Double.toHexString(kind.spacing()) + " " + Double.toHexString(kind.hum());
      return Stream.concat(plain.extras().stream(), Stream.of(words)).toList();
    }

    @Override
    public Chain chain() {
      return plain.chain();
    }

    @Override
    public Chain shownChain() {
      return plain.shownChain();
    }

    @Override
    public Step newStep(int capacity) {
      return plain.newStep(capacity);
    }

    @Override
    public Step newPathStep(int capacity) {
      return plain.newPathStep(capacity);
    }

    @Override
    public boolean coversFirstInterval() {
      return plain.coversFirstInterval();
    }

    @Override
    public Design design() {
      return plain.design();
    }

    @Override
    public boolean varies() {
      return plain.varies();
    }

    @Override
    public void forecast(
        Cursor cursor, double[] belief, Recording future, BiConsumer<double[], double[]> results) {
      plain.forecast(cursor, belief, future, results);
    }

    @Override
    public Dynamics newDynamics() {
      return plain.newDynamics();
    }

    @Override
    public boolean takesNoise() {
      return plain.takesNoise();
    }

    @Override
    public @Nullable Gaps newGaps() {
      return plain.newGaps();
    }

    @Override
    public double[] expectedReading(
        Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
      return plain.expectedReading(cursor, held, ahead, interval, belief);
    }
  }
}
