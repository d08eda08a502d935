package org.wonham.internal.covariate;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.Recording;

/**
 * The few distinct values that some terms take in a recording, and which each row has. A recording
 * keeps the last that were found, since a fit asks again at every pass.
 *
 * @param codes for each row but the first, the place of its values among the examples
 * @param examples for each set of values, the first row that has it; none if there are too many
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RowPatterns(List<Object> terms, byte[] codes, int[] examples) {
  private static final int MOST = 12;
  private static final int AT_ONCE = 256;

  /** Returns those of a predictor whose terms are all that a design has. */
  public static RowPatterns of(
      Predictor predictor,
      Design design,
      Recording recording,
      AtomicReference<@Nullable Object> kept) {
    List<Object> terms =
        List.of(
            predictor.regression().effects.stream().map(Effect::term).toList(),
            design.levels,
            design.readings,
            design.features.stream().map(feature -> feature.term).toList());
    if (kept.get() instanceof RowPatterns known && known.terms.equals(terms)) {
      return known;
    }
    RowPatterns found = find(terms, predictor, design, recording);
    kept.set(found);
    return found;
  }

  private static boolean same(double[] one, double[] other) {
    boolean same = true;
    for (int t = 0; t < one.length; t++) {
      same &= Double.doubleToRawLongBits(one[t]) == Double.doubleToRawLongBits(other[t]);
    }
    return same;
  }

  private static RowPatterns find(
      List<Object> terms, Predictor predictor, Design design, Recording recording) {
    byte[] codes = new byte[recording.rows()];
    int[] examples = new int[MOST];
    double[][] seen = new double[MOST][];
    int count = 0;
    RecentKeys hashes = new RecentKeys(1);
    int[] guesses = new int[hashes.places()];
    TermBlocks blocks = new TermBlocks(design, recording, AT_ONCE);
    for (int from = 0; from < codes.length; from += AT_ONCE) {
      int size = Math.min(AT_ONCE, codes.length - from);
      TermValues values = blocks.next(from, size);
      double[] row = new double[predictor.uses().length];
      for (int r = from == 0 ? 1 : 0; r < size; r++) {
        predictor.terms(values, r, row, 0);
        // A guess from the hash is nearly always right, where a search would mislead the processor.
        int place = hashes.place(row);
        int code = guesses[place];
        if (code >= count || !same(row, seen[code])) {
          code = 0;
          while (code < count && !same(row, seen[code])) {
            code++;
          }
          guesses[place] = code;
        }
        if (code == MOST) {
          return new RowPatterns(terms, new byte[0], new int[0]);
        }
        if (code == count) {
          seen[count] = row.clone();
          examples[count++] = from + r;
        }
        codes[from + r] = (byte) code;
      }
    }
    return new RowPatterns(terms, codes, Arrays.copyOf(examples, count));
  }
}
