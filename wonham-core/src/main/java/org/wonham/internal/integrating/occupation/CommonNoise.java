package org.wonham.internal.integrating.occupation;

import org.wonham.internal.integrating.density.AccuracyException;
import org.wonham.internal.kernel.Kernels;

/** The likelihood where the noise is the same in every state: a Gaussian in the average level. */
final class CommonNoise extends AverageLikelihood {
  CommonNoise(UniformisedChain chain) {
    super(chain);
  }

  @Override
  boolean place() {
    double[] levels = chain.levels;
    int top = levels.length - 1;
    double closest =
        average < levels[0] ? levels[0] : average > levels[top] ? levels[top] : average;
    double excess = Math.abs(average - closest) * resolution;
    if (!(excess <= AccuracyException.FARTHEST
        && (levels[top] - levels[0]) * resolution <= AccuracyException.FARTHEST
        && resolution > 0)) {
      throw AccuracyException.tooFar();
    }
    logScale -= 0.5 * excess * excess;
    for (int level = 0; level <= top; level++) {
      double further = Math.abs(levels[level] - closest) * resolution;
      logAtLevel[level] = -further * (excess + 0.5 * further);
    }
    nearest = Math.min(top - 1, chain.levelAtOrBelow(closest));
    for (int piece = 0; piece < top; piece++) {
      logPeak[piece] = piece == nearest ? 0 : logAtLevel[piece < nearest ? piece + 1 : piece];
    }
    return true;
  }

  @Override
  GaussLegendre cover(int piece, int terms) {
    // Places are measured from the piece's likeliest point, so that a far reading costs no digits.
    double low = (chain.levels[piece] - average) * resolution;
    double high = (chain.levels[piece + 1] - average) * resolution;
    double width = (chain.levels[piece + 1] - chain.levels[piece]) * resolution;
    double offset = low > 0 ? low : high < 0 ? high : 0;
    double left = low > 0 ? 0 : high < 0 ? width : -low;
    double right = low > 0 ? width : high < 0 ? 0 : high;
    // The tails of t^k exp(−t²/2), and of t^k exp(−offset · t), are those of gamma laws.
    double root = Math.sqrt(terms);
    double reach = Math.sqrt(terms + 2 * DEPTH + 2 * Math.sqrt(DEPTH) * root);
    reach = Math.abs(offset) * reach > fall(terms) ? fall(terms) / Math.abs(offset) : reach;
    double from = left < reach ? left : reach;
    double to = right < reach ? right : reach;
    double half = 0.5 * (from + to);
    below = from == left ? 0 : (left - from) / width;
    above = to == right ? 0 : (right - to) / width;
    within = below == 0 && above == 0 ? 1 : 2 * half / width;
    // The least rule that gave 3e-12 in every integral, over 4,000 random pieces, was never larger.
    double tilt = half * Math.abs(offset + 0.5 * (to - from));
    GaussLegendre rule =
        GaussLegendre.of(
            (terms < 25 ? 4.3 + 0.4 * terms : 3.8 * root) + 3.6 * half + 3.5 * Math.sqrt(tilt));
    for (int node = 0; node < rule.size; node++) {
      double t = 2 * half * rule.nodes[node] - from;
      residuals[node] = -offset - t;
      values[node] = -t * (offset + 0.5 * t);
    }
    Kernels.get().exp(values, 0, 0, values, 0, rule.size);
    return rule;
  }
}
