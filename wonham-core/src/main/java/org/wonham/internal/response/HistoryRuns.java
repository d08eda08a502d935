package org.wonham.internal.response;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;

/**
 * Smooths a long sequence of few histories in runs, on all cores, and grows no layer twice.
 *
 * <p>A filter forgets. So each run starts from a guess, a block before its rows, and each piece of
 * a run turns back a block after its own. If the two sides of every seam agree on the filtered law
 * and on the smoothed, all are right, by induction from each end. The cuts follow from the model
 * and the rows alone, so results never depend on the number of cores.
 */
public final class HistoryRuns {
  private static final int MOST_RUNS = 16;
  private static final int FEWEST_PIECES = 2;

  /** Relative for a filtered weight, which later rows may magnify, and absolute for a smoothed. */
  private static final double AGREED = 1e-12;

  /** The laws of the histories at one row, given the rows up to it and given all. */
  @SuppressWarnings("ArrayRecordComponent") // Compared only by `meets`.
  record Seam(double[] filtered, double[] smoothed) {
    boolean meets(Seam other) {
      for (int node = 0; node < filtered.length; node++) {
        if (!(Math.abs(filtered[node] - other.filtered[node]) <= AGREED * filtered[node]
            && Math.abs(smoothed[node] - other.smoothed[node]) <= AGREED)) {
          return false;
        }
      }
      return true;
    }
  }

  /** Some rows: the seams before and after them, and their log-likelihood given the earlier. */
  record Piece(Seam start, Seam end, double logLikelihood) {
    @Nullable Piece then(@Nullable Piece next) {
      return next != null && end.meets(next.start)
          ? new Piece(start, next.end, logLikelihood + next.logLikelihood)
          : null;
    }
  }

  private final Recording recording;
  private final int pieceRows;
  private final int runRows;
  private final AtomicBoolean failed = new AtomicBoolean();

  private HistoryRuns(Recording recording, int pieceRows) {
    this.recording = recording;
    this.pieceRows = pieceRows;
    int pieces = (recording.rows() - 1) / pieceRows + 1;
    runRows = Math.max(FEWEST_PIECES, (pieces - 1) / MOST_RUNS + 1) * pieceRows;
  }

  /**
   * Returns the log-likelihood, or NaN if the sequence must be taken whole, and whatever the
   * smoothers were given is to be thrown away.
   *
   * @param smoothers gives one for each run, in their order, on the caller's thread
   */
  public static double add(
      ResponseLaw law, Recording recording, Supplier<HistorySmoother> smoothers) {
    if (recording.rows() <= FEWEST_PIECES * FullLayers.LONGEST_PIECE) {
      return Double.NaN;
    }
    try {
      Block block = new Block(HistorySmoother.BLOCK, 1);
      new Cursor(law, List.of()).fill(block, recording);
      Whitener rows = new LayerFeed(law).whitener(block);
      return FullLayers.suit(law, rows)
          ? new HistoryRuns(recording, FullLayers.pieceRows(law, rows)).run(law, block, smoothers)
          : Double.NaN;
    } catch (InvalidReadingException fault) {
      // A pass from the first row finds the first such fault, or gets past it in logarithms.
      return Double.NaN;
    }
  }

  private double run(ResponseLaw law, Block block, Supplier<HistorySmoother> smoothers) {
    Cursor cursor = new Cursor(law, List.of());
    List<Cursor> leads = new ArrayList<>(List.of(cursor.copy()));
    for (long start = runRows; start < recording.rows(); start += runRows) {
      while (cursor.rows < start - HistorySmoother.BLOCK) {
        cursor.fill(block, recording);
      }
      leads.add(cursor.copy());
    }
    List<HistorySmoother> own = leads.stream().map(lead -> smoothers.get()).toList();
    @Nullable Piece[] runs = new Piece[leads.size()];
    IntStream.range(0, runs.length)
        .parallel()
        .forEach(k -> runs[k] = run(own.get(k), leads.get(k), (k + 1L) * runRows));
    Piece whole = runs[0];
    for (int k = 1; k < runs.length && whole != null; k++) {
      whole = whole.then(runs[k]);
    }
    return whole == null ? Double.NaN : whole.logLikelihood;
  }

  private @Nullable Piece run(HistorySmoother smoother, Cursor cursor, long end) {
    Piece run = null;
    try {
      double[] guessed = failed.get() ? null : smoother.leadIn(recording, cursor);
      run = guessed == null ? null : smoother.addPiece(recording, cursor, guessed, pieceRows);
      while (run != null && cursor.rows < Math.min(end, recording.rows())) {
        run =
            failed.get()
                ? null
                : run.then(smoother.addPiece(recording, cursor, run.end.filtered, pieceRows));
      }
    } catch (InvalidReadingException fault) {
      run = null;
    }
    smoother.dropLayers();
    failed.compareAndSet(false, run == null);
    return run;
  }
}
