package org.wonham.internal.response;

import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidReadingException;
import org.wonham.internal.engine.step.Block;

/** Gives {@link Layers} the moves and the readings of a sequence's rows. One thread's workspace. */
final class LayerFeed {
  /** The share by which the rows behind a known filter may be unevenly spaced. */
  private static final double JITTER = 0.25;

  final LogMoves moves;
  private final ResponseLaw law;
  private @Nullable Whitener whitener;
  private double interval;

  LayerFeed(ResponseLaw law) {
    this.law = law;
    moves = new LogMoves(law);
  }

  /** Returns the whitener for a block's sequence. */
  Whitener whitener(Block block) {
    if (whitener == null || (law.lowpass != null && interval != block.firstInterval)) {
      whitener = new Whitener(law, law.response(block));
      interval = block.firstInterval;
    }
    return whitener;
  }

  /**
   * Returns the logarithms of the moves into a row. Before a sequence's first, it starts a layer
   * for each earlier state that the first reading sees.
   */
  double[] approach(Layers layers, Block block, int row) {
    if (block.firstRow + row > 0) {
      if (law.lowpass != null) {
        requireEven(block, row);
      }
      return moves.into(block, row);
    }
    Whitener rows = whitener(block);
    layers.start(moves.initial(block), rows);
    double[] logs = rows.response.length == 1 ? moves.still() : moves.into(moves.before(block), 0);
    for (int back = rows.response.length - 2; back > 0; back--) {
      layers.advance(logs, rows, false, law.width(rows, 0));
    }
    return logs;
  }

  private static void requireEven(Block block, int row) {
    double elapsed = block.times[row] - (row == 0 ? block.lastTime : block.times[row - 1]);
    if (Math.abs(elapsed / block.firstInterval - 1) > JITTER) {
      throw new InvalidReadingException(
          block.firstRow + row,
          ("the row comes "
                  + (float) elapsed
                  + " after the last, and a filter's response needs rows ")
              + ((float) block.firstInterval + " apart, as the first two are; fill the gap with")
              + " missing readings, or start a new sequence");
    }
  }

  /** Adds a row's layer, given those moves. */
  void take(Layers layers, Block block, int row, double[] logMoves) {
    Whitener rows = whitener(block);
    double width = law.width(rows, block.firstRow + row);
    if (!layers.advance(logMoves, rows, rows.read(block, row), width)) {
      throw new ImpossibleReadingException(block.firstRow + row);
    }
  }
}
