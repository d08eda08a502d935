package org.wonham.internal.photon;

import java.util.Arrays;

/** The law of one span followed by another: a sum over the ways to divide the events. */
final class Convolution extends CountLaw {
  private static final int[] NONE = {};

  private final CountLaws laws;
  private final CountLaw first;
  private final CountLaw second;
  private final boolean ownsSecond;

  /** For each count, the least and the most of its events that the second span was given. */
  private int[] ranges = NONE;

  /**
   * @param ownsSecond whether nothing else uses the second law, so that it is released with this
   */
  Convolution(CountLaws laws, CountLaw first, CountLaw second, boolean ownsSecond) {
    super(first.span + second.span);
    this.laws = laws;
    this.first = first;
    this.second = second;
    this.ownsSecond = ownsSecond;
  }

  /**
   * Where each span's share lies between what the dimmest and the brightest state would give, the
   * terms may have several peaks, and all are taken. Beyond that they fall off as Poisson tails do,
   * and are taken until they no longer matter to any entry.
   */
  @Override
  WideMatrix make(int count) {
    WideMatrix sum = new WideMatrix(laws.states);
    if (count == 0) {
      sum.addProduct(first.of(0), second.of(0));
      return sum.normalised();
    }
    double even = count * (second.span / span);
    double least = Math.max(laws.dimmest * second.span, count - laws.brightest * first.span);
    double most = Math.min(laws.brightest * second.span, count - laws.dimmest * first.span);
    int low = (int) Math.min(even, least);
    int high = (int) Math.min(count, Math.ceil(Math.max(even, most)));
    for (int later = low; later <= high; later++) {
      sum.addProduct(first.of(count - later), second.of(later));
    }
    WideMatrix term = new WideMatrix(laws.states);
    while (high < count && adds(count, high + 1, term, sum)) {
      high++;
    }
    while (low > 0 && adds(count, low - 1, term, sum)) {
      low--;
    }
    if (2 * count >= ranges.length) {
      ranges = Arrays.copyOf(ranges, 2 * (count + 1 + count / 4));
    }
    ranges[2 * count] = low;
    ranges[2 * count + 1] = high;
    return sum.normalised();
  }

  private boolean adds(int count, int later, WideMatrix term, WideMatrix sum) {
    term.clear();
    term.addProduct(first.of(count - later), second.of(later));
    if (term.isNegligibleIn(sum)) {
      return false;
    }
    sum.add(term, 1, 0);
    return true;
  }

  @Override
  void share(int count, WideMatrix matrix) {
    int high = count == 0 ? 0 : ranges[2 * count + 1];
    for (int later = count == 0 ? 0 : ranges[2 * count]; later <= high; later++) {
      matrix.shareProduct(first.of(count - later), second.of(later));
    }
  }

  @Override
  void release() {
    super.release();
    if (ownsSecond) {
      second.release();
    }
  }
}
