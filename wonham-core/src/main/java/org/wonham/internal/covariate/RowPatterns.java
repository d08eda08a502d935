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
  private static final int AT_ONCE = 1024;
  private static final int HASH_BITS = 11;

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

  private static RowPatterns find(
      List<Object> terms, Predictor predictor, Design design, Recording recording) {
    byte[] codes = new byte[recording.rows()];
    Design.Use[] uses = predictor.uses();
    Splitter[] splitters = new Splitter[uses.length];
    Arrays.setAll(splitters, t -> new Splitter());
    TermBlocks blocks = new TermBlocks(design, recording, AT_ONCE);
    for (int from = 0; from < codes.length; from += AT_ONCE) {
      int size = Math.min(AT_ONCE, codes.length - from);
      TermValues values = blocks.next(from, size);
      for (int t = 0; t < uses.length; t++) {
        int shift = values.offset(uses[t]) - from;
        if (!splitters[t].split(
            values.array(uses[t]), shift, codes, Math.max(1, from), from + size)) {
          return new RowPatterns(terms, new byte[0], new int[0]);
        }
      }
    }
    Splitter last = splitters[uses.length - 1];
    return new RowPatterns(terms, codes, Arrays.copyOf(last.examples, last.count));
  }

  /** Splits the classes into which the terms so far put the rows, by the values of one more. */
  private static final class Splitter {
    private final long[] bits = new long[MOST];
    private final byte[] classes = new byte[MOST];
    private final int[] examples = new int[MOST];

    /** A guess by hash is nearly always right, where a search would mislead the processor. */
    private final byte[] guesses = new byte[1 << HASH_BITS];

    private int count;

    /** Gives some rows their finer classes, and returns whether those are still few. */
    boolean split(double[] values, int shift, byte[] codes, int from, int to) {
      for (int r = from; r < to; r++) {
        long value = Double.doubleToRawLongBits(values[r + shift]);
        byte old = codes[r];
        long hash = ((value ^ (value >>> 32)) + old) * 0x9E3779B97F4A7C15L;
        int place = (int) (hash >>> (64 - HASH_BITS));
        int code = guesses[place];
        if (code >= count || bits[code] != value || classes[code] != old) {
          code = search(value, old, r);
          if (code == MOST) {
            return false;
          }
          guesses[place] = (byte) code;
        }
        codes[r] = (byte) code;
      }
      return true;
    }

    private int search(long value, byte old, int row) {
      int code = 0;
      while (code < count && (bits[code] != value || classes[code] != old)) {
        code++;
      }
      if (code == count && count < MOST) {
        bits[code] = value;
        classes[code] = old;
        examples[count++] = row;
      }
      return code;
    }
  }
}
