package org.wonham.internal.engine.pass;

/** Sizes the stretch of a sequence that an algorithm holds at once, between its checkpoints. */
public final class Segments {
  private Segments() {}

  /**
   * Returns how many blocks a segment has: as many as fit a share of the heap, but at least the
   * number at which checkpoints and segment together are smallest.
   */
  static int blocks(int rows, int capacity, long bytesPerRow, long budget) {
    long balanced = (long) Math.ceil(Math.sqrt(rows / 2.0) / capacity);
    long all = (rows + capacity - 1L) / capacity;
    return (int) Math.min(all, Math.max(balanced, budget / bytesPerRow / capacity));
  }

  /** Returns the bytes that one thread's segment may take. */
  public static long budget() {
    Runtime runtime = Runtime.getRuntime();
    return Math.min(1L << 29, runtime.maxMemory() / 4 / runtime.availableProcessors());
  }
}
