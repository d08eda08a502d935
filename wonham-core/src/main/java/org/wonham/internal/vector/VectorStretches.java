package org.wonham.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.wonham.internal.kernel.Kernels.STRANDS;
import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import org.wonham.internal.kernel.Pattern;
import org.wonham.internal.kernel.StretchKernels;

/**
 * The stretch kernels with a stretch in each lane, several vectors at a time to hide latency. A
 * vector that is carried round a loop is only ever an argument: JDK 17 may box it as a receiver.
 */
final class VectorStretches extends StretchKernels {
  private static final int W1 = WIDTH;
  private static final int W2 = 2 * WIDTH;
  private static final int W3 = 3 * WIDTH;
  private static final int W4 = 4 * WIDTH;

  @Override
  public void bell(
      double[] readings,
      double[] limits,
      int count,
      double mean,
      double inverseWidth,
      double depth,
      double[] out,
      int at) {
    VectorElementary.bell(readings, limits, count, mean, inverseWidth, depth, out, at);
  }

  @Override
  public void relate(double[] logs, int n, int count, double[] peaks) {
    for (int k = 0; k < count; k += W1) {
      DoubleVector peak = fromArray(SPECIES, logs, k);
      for (int i = 1; i < n; i++) {
        peak = fromArray(SPECIES, logs, i * count + k).max(peak);
      }
      for (int i = 0; i < n; i++) {
        fromArray(SPECIES, logs, i * count + k).sub(peak).intoArray(logs, i * count + k);
      }
      peak.intoArray(peaks, k);
    }
  }

  @Override
  public void addSteps(double[] x, int count, double[] out) {
    for (int way = 0; way < WAYS; way += W1) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int k = way; k < count; k += WAYS) {
        sum = fromArray(SPECIES, x, k).add(sum);
      }
      DoubleVector.zero(SPECIES).add(sum).intoArray(out, way);
    }
  }

  @Override
  public void forward(double[] m, int n, int count, double[] likelihoods, double[] beliefs) {
    for (int k = 0; k < count; k += W4) {
      push(m, n, count, beliefs, k, likelihoods);
    }
  }

  @Override
  public void backward(
      double[] m, int n, int count, double[] likelihoods, double[] ratios, double[] pulls) {
    for (int at = count - WAYS; at >= 0; at -= WAYS) {
      for (int k = at; k < at + WAYS; k += W4) {
        pull(m, n, count, ratios, k, pulls);
      }
      weigh(n, count, pulls, at, likelihoods, earlier(at, 0), ratios, earlier(at, count));
    }
  }

  /** Four vectors from k, for two states at once; the last pair overlaps if their number is odd. */
  private static void push(double[] m, int n, int count, double[] x, int k, double[] factors) {
    int stride = count + WAYS;
    for (int next = 0; next < n; next += 2) {
      int j = Math.min(next, n - 2);
      DoubleVector a0 = DoubleVector.zero(SPECIES);
      DoubleVector a1 = a0;
      DoubleVector b0 = a0;
      DoubleVector b1 = a0;
      DoubleVector c0 = a0;
      DoubleVector c1 = a0;
      DoubleVector d0 = a0;
      DoubleVector d1 = a0;
      int i = 0;
      do {
        DoubleVector first = broadcast(SPECIES, m[j * n + i]);
        DoubleVector second = broadcast(SPECIES, m[j * n + n + i]);
        int from = i * stride + k;
        DoubleVector a = fromArray(SPECIES, x, from);
        a0 = first.fma(a, a0);
        a1 = second.fma(a, a1);
        DoubleVector b = fromArray(SPECIES, x, from + W1);
        b0 = first.fma(b, b0);
        b1 = second.fma(b, b1);
        DoubleVector c = fromArray(SPECIES, x, from + W2);
        c0 = first.fma(c, c0);
        c1 = second.fma(c, c1);
        DoubleVector d = fromArray(SPECIES, x, from + W3);
        d0 = first.fma(d, d0);
        d1 = second.fma(d, d1);
      } while (++i < n);
      int by = j * count + k;
      int to = j * stride + k + WAYS;
      fromArray(SPECIES, factors, by).mul(a0).intoArray(x, to);
      fromArray(SPECIES, factors, by + W1).mul(b0).intoArray(x, to + W1);
      fromArray(SPECIES, factors, by + W2).mul(c0).intoArray(x, to + W2);
      fromArray(SPECIES, factors, by + W3).mul(d0).intoArray(x, to + W3);
      fromArray(SPECIES, factors, by + count).mul(a1).intoArray(x, to + stride);
      fromArray(SPECIES, factors, by + count + W1).mul(b1).intoArray(x, to + stride + W1);
      fromArray(SPECIES, factors, by + count + W2).mul(c1).intoArray(x, to + stride + W2);
      fromArray(SPECIES, factors, by + count + W3).mul(d1).intoArray(x, to + stride + W3);
    }
  }

  /** The same product, kept bare. One method for both would be too large to compile well. */
  private static void pull(double[] m, int n, int count, double[] x, int k, double[] sums) {
    int stride = count + WAYS;
    for (int next = 0; next < n; next += 2) {
      int j = Math.min(next, n - 2);
      DoubleVector a0 = DoubleVector.zero(SPECIES);
      DoubleVector a1 = a0;
      DoubleVector b0 = a0;
      DoubleVector b1 = a0;
      DoubleVector c0 = a0;
      DoubleVector c1 = a0;
      DoubleVector d0 = a0;
      DoubleVector d1 = a0;
      int i = 0;
      do {
        DoubleVector first = broadcast(SPECIES, m[j * n + i]);
        DoubleVector second = broadcast(SPECIES, m[j * n + n + i]);
        int from = i * stride + k;
        DoubleVector a = fromArray(SPECIES, x, from);
        a0 = first.fma(a, a0);
        a1 = second.fma(a, a1);
        DoubleVector b = fromArray(SPECIES, x, from + W1);
        b0 = first.fma(b, b0);
        b1 = second.fma(b, b1);
        DoubleVector c = fromArray(SPECIES, x, from + W2);
        c0 = first.fma(c, c0);
        c1 = second.fma(c, c1);
        DoubleVector d = fromArray(SPECIES, x, from + W3);
        d0 = first.fma(d, d0);
        d1 = second.fma(d, d1);
      } while (++i < n);
      int at = j * stride + k;
      a0.intoArray(sums, at);
      b0.intoArray(sums, at + W1);
      c0.intoArray(sums, at + W2);
      d0.intoArray(sums, at + W3);
      a1.intoArray(sums, at + stride);
      b1.intoArray(sums, at + stride + W1);
      c1.intoArray(sums, at + stride + W2);
      d1.intoArray(sums, at + stride + W3);
    }
  }

  private static void weigh(
      int n, int count, double[] sums, int at, double[] factors, int by, double[] out, int to) {
    for (int j = 0; j < n; j++) {
      int own = j * (count + WAYS);
      for (int way = 0; way < WAYS; way += W1) {
        fromArray(SPECIES, sums, own + at + way)
            .mul(fromArray(SPECIES, factors, j * count + by + way))
            .intoArray(out, own + to + way);
      }
    }
  }

  @Override
  public void stepEach(
      Pattern pattern,
      double[] m,
      int count,
      double[] x,
      int in,
      double[] sums,
      int sumsAt,
      double[] factors,
      int by,
      int out) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    DoubleVector zero = DoubleVector.zero(SPECIES);
    // On the way forward the products replace the sums at once.
    boolean keepsSums = sums != x || sumsAt != out;
    for (int j = 0; j < pattern.states(); j++) {
      for (int way = 0; way < WAYS; way += W4) {
        DoubleVector a = zero;
        DoubleVector b = zero;
        DoubleVector c = zero;
        DoubleVector d = zero;
        for (int p = starts[j]; p < starts[j + 1]; p++) {
          int e = pattern.entries()[p] * count + in + way;
          int k = pattern.sources()[p] * stride + in + way;
          a = fromArray(SPECIES, m, e).fma(fromArray(SPECIES, x, k), a);
          b = fromArray(SPECIES, m, e + W1).fma(fromArray(SPECIES, x, k + W1), b);
          c = fromArray(SPECIES, m, e + W2).fma(fromArray(SPECIES, x, k + W2), c);
          d = fromArray(SPECIES, m, e + W3).fma(fromArray(SPECIES, x, k + W3), d);
        }
        int own = j * stride + way;
        int factor = j * count + by + way;
        if (keepsSums) {
          zero.add(a).intoArray(sums, own + sumsAt);
          zero.add(b).intoArray(sums, own + sumsAt + W1);
          zero.add(c).intoArray(sums, own + sumsAt + W2);
          zero.add(d).intoArray(sums, own + sumsAt + W3);
        }
        fromArray(SPECIES, factors, factor).mul(a).intoArray(x, own + out);
        fromArray(SPECIES, factors, factor + W1).mul(b).intoArray(x, own + out + W1);
        fromArray(SPECIES, factors, factor + W2).mul(c).intoArray(x, own + out + W2);
        fromArray(SPECIES, factors, factor + W3).mul(d).intoArray(x, own + out + W3);
      }
    }
  }

  @Override
  public void pairs(
      int m,
      int n,
      boolean lower,
      int count,
      int stride,
      double[] beliefs,
      double[] ratios,
      double[] sums) {
    for (int i = 0; i < m; i += 3) {
      for (int j = 0; j < (lower ? Math.min(n, i + 3) : n); j += 3) {
        for (int strand = 0; strand < STRANDS; strand += W1) {
          ninePairs(m, n, count, stride, i, j, strand, beliefs, ratios, sums);
        }
      }
    }
  }

  /** Three states by three, of which those past the last repeat it. */
  private static void ninePairs(
      int m,
      int n,
      int count,
      int stride,
      int i0,
      int j0,
      int strand,
      double[] beliefs,
      double[] ratios,
      double[] sums) {
    int i1 = Math.min(i0 + 1, m - 1);
    int i2 = Math.min(i0 + 2, m - 1);
    int j1 = Math.min(j0 + 1, n - 1);
    int j2 = Math.min(j0 + 2, n - 1);
    DoubleVector s00 = fromArray(SPECIES, sums, (i0 * n + j0) * STRANDS + strand);
    DoubleVector s01 = fromArray(SPECIES, sums, (i0 * n + j1) * STRANDS + strand);
    DoubleVector s02 = fromArray(SPECIES, sums, (i0 * n + j2) * STRANDS + strand);
    DoubleVector s10 = fromArray(SPECIES, sums, (i1 * n + j0) * STRANDS + strand);
    DoubleVector s11 = fromArray(SPECIES, sums, (i1 * n + j1) * STRANDS + strand);
    DoubleVector s12 = fromArray(SPECIES, sums, (i1 * n + j2) * STRANDS + strand);
    DoubleVector s20 = fromArray(SPECIES, sums, (i2 * n + j0) * STRANDS + strand);
    DoubleVector s21 = fromArray(SPECIES, sums, (i2 * n + j1) * STRANDS + strand);
    DoubleVector s22 = fromArray(SPECIES, sums, (i2 * n + j2) * STRANDS + strand);
    for (int k = strand; k < count; k += STRANDS) {
      DoubleVector r0 = fromArray(SPECIES, ratios, j0 * stride + k);
      DoubleVector r1 = fromArray(SPECIES, ratios, j1 * stride + k);
      DoubleVector r2 = fromArray(SPECIES, ratios, j2 * stride + k);
      DoubleVector b0 = fromArray(SPECIES, beliefs, i0 * stride + k);
      s00 = b0.fma(r0, s00);
      s01 = b0.fma(r1, s01);
      s02 = b0.fma(r2, s02);
      DoubleVector b1 = fromArray(SPECIES, beliefs, i1 * stride + k);
      s10 = b1.fma(r0, s10);
      s11 = b1.fma(r1, s11);
      s12 = b1.fma(r2, s12);
      DoubleVector b2 = fromArray(SPECIES, beliefs, i2 * stride + k);
      s20 = b2.fma(r0, s20);
      s21 = b2.fma(r1, s21);
      s22 = b2.fma(r2, s22);
    }
    s00.intoArray(sums, (i0 * n + j0) * STRANDS + strand);
    s01.intoArray(sums, (i0 * n + j1) * STRANDS + strand);
    s02.intoArray(sums, (i0 * n + j2) * STRANDS + strand);
    s10.intoArray(sums, (i1 * n + j0) * STRANDS + strand);
    s11.intoArray(sums, (i1 * n + j1) * STRANDS + strand);
    s12.intoArray(sums, (i1 * n + j2) * STRANDS + strand);
    s20.intoArray(sums, (i2 * n + j0) * STRANDS + strand);
    s21.intoArray(sums, (i2 * n + j1) * STRANDS + strand);
    s22.intoArray(sums, (i2 * n + j2) * STRANDS + strand);
  }

  @Override
  public void best(
      Pattern pattern,
      double[] m,
      boolean each,
      int count,
      double[] logs,
      double[] scores,
      long[] choices,
      int bits) {
    if (each) {
      super.best(pattern, m, true, count, logs, scores, choices, bits);
      return;
    }
    for (int k = 0; k < count; k += WAYS) {
      if (choices.length == 0) {
        VectorChoices.stepScores(pattern, m, count, k, logs, scores);
      } else if (WIDTH < 8) {
        VectorChoices.stepByMasks(pattern, m, count, k, logs, scores, choices, bits);
      } else {
        VectorChoices.step(pattern, m, count, k, logs, scores, choices, bits);
      }
    }
  }
}
