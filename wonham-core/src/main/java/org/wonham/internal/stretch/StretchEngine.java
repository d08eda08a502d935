package org.wonham.internal.stretch;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.Recording;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Beliefs;
import org.wonham.inference.StatePath;
import org.wonham.internal.engine.Engine;
import org.wonham.internal.engine.result.StoredBeliefs;
import org.wonham.internal.engine.result.StoredPath;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.sensor.Sensor;

/** An engine that goes by stretches where it can, and row by row elsewhere. */
public final class StretchEngine extends Engine {
  /** The most probabilities that are held for a caller who asked for them a block at a time. */
  private static final long MOST_STREAMED = 1 << 26;

  public StretchEngine(Sensor source, BoundSensor sensor) {
    super(source, sensor);
  }

  @Override
  public double logLikelihood(Recording recording) {
    double[] quick = new StretchSmoother(sensor).logLikelihoods(List.of(recording));
    return quick == null ? super.logLikelihood(recording) : quick[0];
  }

  @Override
  protected double smoothInto(Recording recording, double[] table) {
    double[] quick = new StretchSmoother(sensor).fill(List.of(recording), new double[][] {table});
    return quick == null ? super.smoothInto(recording, table) : quick[0];
  }

  @Override
  public double smooth(Recording recording, DoubleBuffer table) {
    double[] quick =
        gapsIn(recording) == null ? new StretchSmoother(sensor).fill(recording, table) : null;
    return quick == null ? super.smooth(recording, table) : quick[0];
  }

  /** Stretches give no belief until they have them all, so they need room for the whole table. */
  @Override
  protected void stream(Recording recording, BeliefSink sink) {
    int n = estimates.states;
    int rows = recording.rows();
    boolean fits =
        (long) rows * n <= Math.min(MOST_STREAMED, Runtime.getRuntime().maxMemory() / 64);
    double[] table = fits && Jobs.beatsStreaming(sensor, recording) ? new double[rows * n] : null;
    double[] quick =
        table == null
            ? null
            : new StretchSmoother(sensor).fill(List.of(recording), new double[][] {table});
    if (table == null || quick == null) {
      super.stream(recording, sink);
      return;
    }
    for (int from = 0, size = Block.capacityFor(n); from < rows; from += size) {
      int count = Math.min(size, rows - from);
      new StoredBeliefs(estimates, table, from * n, count, from, quick[0], null).lendTo(sink);
    }
  }

  @Override
  protected double decodeInto(Recording recording, int[] path) {
    double[] quick = StretchViterbi.decode(sensor, List.of(recording), new int[][] {path});
    return quick == null ? super.decodeInto(recording, path) : quick[0];
  }

  /** Divides recordings into groups for the three methods below, which may give no results. */
  public List<int[]> groups(List<Recording> recordings) {
    return Grouping.of(sensor, recordings);
  }

  public List<Double> logLikelihoodTogether(List<Recording> group) {
    double[] logs = new StretchSmoother(sensor).logLikelihoods(group);
    return logs == null ? List.of() : Arrays.stream(logs).boxed().toList();
  }

  public List<Beliefs> smoothTogether(List<Recording> group) {
    double[][] tables = new double[group.size()][];
    Arrays.setAll(tables, k -> new double[group.get(k).rows() * sensor.chain().states()]);
    double[] logs = new StretchSmoother(sensor).fill(group, tables);
    List<Beliefs> all = new ArrayList<>();
    for (int k = 0; logs != null && k < logs.length; k++) {
      all.add(new StoredBeliefs(estimates, tables[k], 0, group.get(k).rows(), 0, logs[k], null));
    }
    return all;
  }

  public List<StatePath> decodeTogether(List<Recording> group) {
    int[][] paths = new int[group.size()][];
    Arrays.setAll(paths, k -> new int[group.get(k).rows()]);
    double[] logs = StretchViterbi.decode(sensor, group, paths);
    List<StatePath> all = new ArrayList<>();
    for (int k = 0; logs != null && k < logs.length; k++) {
      all.add(new StoredPath(group.get(k), paths[k], logs[k]));
    }
    return all;
  }
}
