package org.wonham.internal.fit;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.starts.Excerpts;
import org.wonham.internal.fit.statistics.Expectation;

/**
 * The passes that a climb can make over some data: over all, and over a sample if they are long.
 */
public final class Passes {
  private static final int SAMPLE_ONE_IN = 16;

  /** A smaller sample says too little about the curvature. */
  private static final int FEWEST_SAMPLED = 4000;

  final Function<Model, double[]> whole;

  private final List<Recording> recordings;
  private final long rows;
  private @Nullable Expectation sample;

  /** Takes a pass that is made elsewhere, and some of the recordings that it goes over. */
  public Passes(Function<Model, double[]> whole, List<Recording> recordings) {
    this.whole = whole;
    this.recordings = recordings;
    rows = Excerpts.rows(recordings);
  }

  public static Passes over(List<Recording> recordings) {
    return new Passes(new Expectation(recordings), recordings);
  }

  boolean hasSample() {
    return rows >= SAMPLE_ONE_IN * FEWEST_SAMPLED;
  }

  synchronized Expectation sample() {
    if (sample == null) {
      sample = new Expectation(Excerpts.evenly(recordings, (int) (rows / SAMPLE_ONE_IN)));
    }
    return sample;
  }
}
