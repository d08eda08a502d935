package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.stretch.SumProduct.Keeping;

/**
 * The log-likelihood, smoothed beliefs and EM counts of a long recording or a group of short ones,
 * by stretches or from {@link BothEnds}. Each method gives their log-likelihoods; or null, having
 * added nothing, if the row-by-row algorithm must take the job. A workspace for one thread, which
 * calls on others for a long recording.
 */
public final class StretchSmoother {
  /** A group's frames are kept up to this many numbers. Others are filtered again, in the cache. */
  private static final int MOST_KEPT = 1 << 17;

  private static final int MOST_TRIES = 3;
  private static final double AGREEMENT = 1e-13;

  /** So small a probability has lost digits to underflow, and can move no other. */
  private static final double SLIGHT = 1e-200;

  private final BoundSensor sensor;
  private final Scratch scratch;
  private @Nullable Jobs jobs;
  private @Nullable Workspace space;

  public StretchSmoother(BoundSensor sensor) {
    this(sensor, new Scratch());
  }

  public StretchSmoother(BoundSensor sensor, Scratch scratch) {
    this.sensor = sensor;
    this.scratch = scratch;
  }

  public double @Nullable [] logLikelihoods(List<Recording> group) {
    Seams<SumProduct> seams = seams(group, false);
    double[] logLikelihoods = seams == null ? null : seams.sew(true);
    return logLikelihoods == null ? fromBothEnds(group, new double[0]) : logLikelihoods;
  }

  /** Writes every row's smoothed belief to its recording's table. */
  public double @Nullable [] fill(List<Recording> group, double[][] tables) {
    boolean endsFirst = Jobs.prefersBothEnds(sensor, group.get(0));
    double[] logLikelihoods = endsFirst ? fromBothEnds(group, tables[0]) : null;
    if (logLikelihoods == null) {
      TableFiller filler = new TableFiller(tables);
      logLikelihoods = smooth(group, () -> filler, same -> same, new ArrayList<>());
    }
    return logLikelihoods != null || endsFirst ? logLikelihoods : fromBothEnds(group, tables[0]);
  }

  /** Adds the recordings to a tally. */
  public double @Nullable [] counts(List<Recording> group, Tally tally) {
    int n = sensor.chain().states();
    // A long recording's way back may be tried again, so its tasks count apart until the end.
    boolean apart = group.size() == 1;
    List<Tally> parts = new ArrayList<>();
    double[] logLikelihoods =
        smooth(group, apart ? tally::fork : () -> tally, part -> new MoveCounter(part, n), parts);
    if (logLikelihoods != null && apart) {
      parts.forEach(tally::join);
    }
    BothEnds ends = logLikelihoods == null ? bothEnds(group) : null;
    return ends == null ? logLikelihoods : ends.count(tally);
  }

  /** Writes them to a buffer, unless the recording is better run from both ends. */
  double @Nullable [] fill(Recording recording, DoubleBuffer table) {
    return Jobs.prefersBothEnds(sensor, recording)
        ? null
        : smooth(
            List.of(recording), () -> new BufferFiller(table), same -> same, new ArrayList<>());
  }

  private double @Nullable [] fromBothEnds(List<Recording> group, double[] table) {
    BothEnds ends = bothEnds(group);
    return ends == null ? null : ends.run(table);
  }

  private @Nullable BothEnds bothEnds(List<Recording> group) {
    return group.size() == 1 ? Jobs.bothEnds(sensor, group.get(0)) : null;
  }

  private @Nullable Seams<SumProduct> seams(List<Recording> group, boolean goesBack) {
    if (!Jobs.isWorthTrying(sensor, group)) {
      return null;
    }
    jobs = jobs == null ? new Jobs(sensor) : jobs;
    Job job = jobs.forFilter(group, goesBack);
    if (job == null) {
      return null;
    }
    int n = job.moves().n;
    // Longer blocks cost less between them, as long as a frame stays in the cache.
    int steps =
        job.moves() instanceof PatternMoves && goesBack
            ? 8
            : n <= (job.moves().isEach() ? 3 : 32) ? 16 : 8;
    space =
        space == null || space.steps != steps ? new Workspace(job.sensor(), steps, scratch) : space;
    long numbers = 2L * n + sensor.width() + (job.moves().isEach() ? n * n + 20 : 0);
    long rows = (long) group.get(0).rows() * group.size();
    boolean fits = !job.isCut() && numbers * WAYS * group.get(0).rows() <= MOST_KEPT;
    boolean hasRoom = Jobs.hasRoom(rows * n);
    Keeping keeping =
        goesBack && fits ? Keeping.FRAMES : goesBack && hasRoom ? Keeping.COSTLY : Keeping.NOTHING;
    return new Seams<>(
        job, job.sweeps(space, goesBack, (cut, own) -> new SumProduct(job, cut, own, keeping)));
  }

  /**
   * Filters, and then hands each task's blocks to a visitor.
   *
   * @param parts gets what the visitors of the try that stands were made from
   */
  private <T> double @Nullable [] smooth(
      List<Recording> group,
      Supplier<T> part,
      Function<T, BackwardSweep.Visitor> visitor,
      List<T> parts) {
    Seams<SumProduct> seams = seams(group, true);
    double[] logLikelihoods = seams == null ? null : seams.sew(false);
    if (seams == null || logLikelihoods == null) {
      return null;
    }
    List<Sweep<SumProduct>> sweeps = seams.sweeps;
    boolean mustAgree = group.size() == 1 && seams.transfer == null;
    double[][] starts = mustAgree ? probe(sweeps) : new double[0][];
    for (int tries = 0; ; tries++) {
      if (mustAgree && tries == MOST_TRIES) {
        mustAgree = false;
        if (seams.byTransfer(false) == null) {
          return null;
        }
      }
      double[][] ends =
          seams.transfer == null ? ends(starts) : byTask(seams.transfer.smoothedEnds());
      parts.clear();
      sweeps.forEach(sweep -> parts.add(part.get()));
      double[][] reached = new double[sweeps.size()][];
      Job.each(
          sweeps.size(),
          task -> {
            Sweep<SumProduct> sweep = sweeps.get(task);
            reached[task] =
                new BackwardSweep(sweep)
                    .run(
                        sweep.cut.blocks() - 1,
                        ends.length == 0 ? null : ends[task],
                        visitor.apply(parts.get(task)));
          });
      if (!mustAgree || agree(sweeps, starts, reached)) {
        return logLikelihoods;
      }
      starts = reached;
    }
  }

  /**
   * Guesses the law before each stretch from its first rows alone: rather more of them than the
   * filter needed to forget. The way back from the stretch's end then shows whether that was right.
   */
  private static double[][] probe(List<Sweep<SumProduct>> sweeps) {
    int memory = 0;
    for (Sweep<SumProduct> sweep : sweeps) {
      memory = Math.max(memory, sweep.memory);
    }
    int blocks = memory + memory / 4 + 2;
    double[][] starts = new double[sweeps.size()][];
    Job.each(
        sweeps.size(),
        task -> {
          Sweep<SumProduct> sweep = sweeps.get(task);
          int last = Math.min(blocks, sweep.cut.blocks() - 1);
          starts[task] = new BackwardSweep(sweep).run(last, null, (back, block, frame) -> {});
        });
    return starts;
  }

  /** Each stretch ends where the next starts. */
  private static double[][] ends(double[][] starts) {
    double[][] ends = new double[starts.length][];
    for (int task = 0; task < ends.length; task++) {
      ends[task] = new double[starts[task].length];
      for (int at = 0; at < ends[task].length; at += WAYS) {
        System.arraycopy(starts[task], at + 1, ends[task], at, WAYS - 1);
        ends[task][at + WAYS - 1] = task + 1 < ends.length ? starts[task + 1][at] : 0;
      }
    }
    return ends;
  }

  private static double[][] byTask(double[][] byStretch) {
    int n = byStretch[0].length;
    double[][] laws = new double[(byStretch.length - 1) / WAYS + 1][n * WAYS];
    for (int k = 0; k < byStretch.length * n; k++) {
      laws[k / n / WAYS][k % n * WAYS + k / n % WAYS] = byStretch[k / n][k % n];
    }
    return laws;
  }

  private static boolean agree(List<Sweep<SumProduct>> sweeps, double[][] a, double[][] b) {
    for (int task = 0; task < a.length; task++) {
      Stretches cut = sweeps.get(task).cut;
      for (int k = 0; k < a[task].length; k++) {
        double law = b[task][k];
        // The rounding of a likelihood grows with its logarithm.
        double allowed = AGREEMENT * law * (1 - Math.getExponent(law) / 16.0) + SLIGHT;
        if (k % WAYS < cut.used
            && !cut.opens(k % WAYS)
            && !(Math.abs(a[task][k] - law) <= allowed)) {
          return false;
        }
      }
    }
    return true;
  }
}
