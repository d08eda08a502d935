package org.wonham.internal.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.response.HistoryRuns.Piece;
import org.wonham.internal.response.HistoryRuns.Seam;
import org.wonham.internal.sensor.RowLaw;

/**
 * A fit's pass, forward and back through {@link Layers}. Where those would be large, it keeps
 * checkpoints and grows each segment again. One thread's workspace.
 */
public final class HistorySmoother {
  static final int BLOCK = 256;

  /** Takes what the rows say about the chain. */
  public interface MoveCounts {
    /** Takes the law of a sequence's first state. */
    default void addStart(Block block, double[] law) {}

    /** Takes the probability of each pair of states, before a row and at it. */
    default void addMove(Block block, int row, double[] pairs) {}

    /** Takes the same for every row, the first too, to find the law of its state. */
    default void addBelief(long row, double[] pairs) {}
  }

  private final ResponseLaw law;
  private final MoveCounts counts;
  private final LayerFeed feed;
  private final ResponseSums sums;
  private final Block block = new Block(BLOCK, 1);
  private final double[] pairs;
  private final Layers beam;
  private final Map<Whitener, FullLayers> full = new HashMap<>();

  /** Where each block of the segment in hand starts. */
  private final List<Cursor> places = new ArrayList<>();

  public HistorySmoother(ResponseLaw law, MoveCounts counts) {
    this.law = law;
    this.counts = counts;
    feed = new LayerFeed(law);
    sums = new ResponseSums(law);
    pairs = new double[law.states * law.states];
    beam = new BeamLayers(law);
  }

  /** Adds a sequence, and returns its log-likelihood. */
  public double add(Recording recording) {
    if (FullLayers.suit(law, open(recording))) {
      try {
        return add(recording, full());
      } catch (ImpossibleReadingException outOfRange) {
        // Nothing has been added yet, and a beam works in logarithms.
      }
    }
    return add(recording, beam);
  }

  private Whitener open(Recording recording) {
    new Cursor(law, List.of()).fill(block, recording, 0, 1);
    sums.use(feed.whitener(block));
    return feed.whitener(block);
  }

  private FullLayers full() {
    Whitener rows = feed.whitener(block);
    full.keySet().retainAll(List.of(rows));
    return full.computeIfAbsent(rows, same -> new FullLayers(law, same));
  }

  /** Moves a cursor past a block, unless it is at the start, and guesses the filter's law there. */
  double[] leadIn(Recording recording, Cursor cursor) {
    var unused = open(recording);
    FullLayers layers = full();
    layers.startAnywhere();
    if (cursor.rows > 0) {
      grow(layers, recording, cursor);
    }
    return layers.filtered();
  }

  /**
   * Adds some rows from a cursor, given the filter's law there and a block of those that follow.
   */
  Piece addPiece(Recording recording, Cursor cursor, double[] before, int rows) {
    FullLayers layers = full();
    long first = cursor.rows;
    layers.restore(before);
    places.clear();
    while (cursor.rows < Math.min(first + rows, recording.rows())) {
      grow(layers, recording, cursor);
    }
    double[] after = layers.filtered();
    double logLikelihood = layers.logScale() + layers.turn();
    if (cursor.rows < recording.rows()) {
      grow(layers, recording, cursor.copy());
      places.remove(places.size() - 1);
      var unused = layers.turn();
      for (int row = 0; row < block.count; row++) {
        share(layers, null);
      }
    }
    Seam end = new Seam(after, layers.smoothed());
    walkBack(layers, recording);
    Seam start = new Seam(before, layers.smoothed());
    if (first == 0) {
      addStart(layers);
    } else {
      var unused = layers.finish(sums);
    }
    return new Piece(start, end, logLikelihood);
  }

  /** Lets go of the layers, which are large, while the sums wait for the other runs. */
  void dropLayers() {
    full.clear();
  }

  private double add(Recording recording, Layers layers) {
    List<Cursor> starts = new ArrayList<>();
    List<double[]> saved = new ArrayList<>();
    Cursor cursor = new Cursor(law, List.of());
    double logLikelihood = 0;
    while (cursor.rows < recording.rows()) {
      starts.add(cursor.copy());
      saved.add(cursor.rows == 0 ? new double[0] : layers.save());
      grow(layers, recording, cursor, saved.get(saved.size() - 1));
      logLikelihood += layers.logScale();
    }
    logLikelihood += layers.turn();
    for (int segment = starts.size() - 1; segment >= 0; segment--) {
      if (segment < starts.size() - 1) {
        grow(layers, recording, starts.get(segment), saved.get(segment));
      }
      walkBack(layers, recording);
    }
    addStart(layers);
    return logLikelihood;
  }

  /** Adds the moves before a sequence's first row, and the law before those. */
  private void addStart(Layers layers) {
    for (int back = feed.whitener(block).response.length - 1; back > 0; back--) {
      counts.addMove(feed.moves.before(block), 0, pairs);
      if (back > 1) {
        share(layers, null);
      }
    }
    counts.addStart(block, layers.finish(sums));
  }

  private void grow(Layers layers, Recording recording, Cursor cursor, double[] saved) {
    if (cursor.rows > 0) {
      layers.restore(saved);
    }
    places.clear();
    do {
      grow(layers, recording, cursor);
    } while (cursor.rows < recording.rows() && !layers.isFull());
  }

  /** Adds the layers of one block. */
  private void grow(Layers layers, Recording recording, Cursor cursor) {
    places.add(cursor.copy());
    cursor.fill(block, recording);
    for (int row = 0; row < block.count; row++) {
      feed.take(layers, block, row, feed.approach(layers, block, row));
    }
  }

  /** Leaves the pairs of the segment's first row, which are not added if it is the sequence's. */
  private void walkBack(Layers layers, Recording recording) {
    for (int b = places.size() - 1; b >= 0; b--) {
      places.get(b).fill(block, recording);
      Whitener rows = feed.whitener(block);
      for (int row = block.count - 1; row >= 0; row--) {
        share(layers, rows.read(block, row) ? rows : null);
        counts.addBelief(block.firstRow + row, pairs);
        if (block.firstRow + row > 0) {
          counts.addMove(block, row, pairs);
        }
      }
    }
  }

  private void share(Layers layers, @Nullable Whitener rows) {
    Arrays.fill(pairs, 0);
    layers.share(rows, sums, pairs);
    if (rows != null) {
      sums.endRow(rows);
    }
  }

  /** Hands over what the rows say about the sensor. Call it once. */
  public void finish(RowLaw.Receiver receiver) {
    sums.finish(receiver);
  }
}
