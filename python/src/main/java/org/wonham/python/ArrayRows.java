package org.wonham.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;

/** Evenly spaced sequences, copied from an array that holds them end to end. */
public final class ArrayRows {
  final List<Recording> recordings = new ArrayList<>();

  /** The row of the array at which each starts. */
  final int[] starts;

  /** Takes null for the lengths of one sequence. */
  public ArrayRows(ByteBuffer readings, int width, int @Nullable [] lengths, double step) {
    Recording all;
    try {
      all =
          Recording.evenlySpaced(
              step, readings.order(ByteOrder.nativeOrder()).asDoubleBuffer(), width);
    } catch (InvalidReadingException fault) {
      throw at(fault.row(), fault);
    }
    starts = new int[lengths == null ? 1 : lengths.length];
    for (int k = 0, start = 0; lengths != null && k < lengths.length; start += lengths[k++]) {
      starts[k] = start;
      recordings.add(all.slice(start, start + lengths[k]));
    }
    if (lengths == null) {
      recordings.add(all);
    }
  }

  /** Restates a complaint with its place in the array. */
  IllegalArgumentException explain(int sequence, InvalidReadingException fault) {
    return at(starts[sequence] + fault.row(), fault);
  }

  private static IllegalArgumentException at(long index, InvalidReadingException fault) {
    return new IllegalArgumentException("at index " + index + ": " + fault.getMessage(), fault);
  }
}
