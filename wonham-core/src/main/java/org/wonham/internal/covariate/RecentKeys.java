package org.wonham.internal.covariate;

import java.util.Arrays;

/**
 * Keeps what was worked out for the last few sets of numbers, so that rows which repeat a set share
 * it. Each set has one place, and a new one takes it over. One thread's workspace.
 */
public final class RecentKeys {
  private final double[][] keys;

  /** Makes room for about so many numbers' worth of entries of some size. */
  public RecentKeys(long numbersEach) {
    keys =
        new double
            [Integer.highestOneBit(
                (int) Math.max(1, Math.min(256, (1 << 18) / Math.max(1, numbersEach))))]
            [0];
  }

  public int places() {
    return keys.length;
  }

  public int place(double[] key) {
    long hash = 0;
    for (double number : key) {
      hash = (hash + Double.doubleToRawLongBits(number)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    return (int) ((hash * 0x9E3779B97F4A7C15L) >>> 40) & (keys.length - 1);
  }

  public boolean holds(int place, double[] key) {
    return Arrays.equals(keys[place], key);
  }

  /** Returns the numbers in a place; none if it is empty. */
  public double[] key(int place) {
    return keys[place];
  }

  public void put(int place, double[] key) {
    keys[place] = keys[place].length == key.length ? keys[place] : new double[key.length];
    System.arraycopy(key, 0, keys[place], 0, key.length);
  }

  public void clear(int place) {
    keys[place] = new double[0];
  }
}
