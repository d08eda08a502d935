package org.wonham.analysis.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.Recording;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Fit;

/**
 * How well some readings are predicted, when {@link ColouredNoise} q may explain whatever a model
 * leaves over. With no states the likelihood is q(y). With a model p it is p(y) q(z) / φ(z), where
 * z are the pseudo-residuals: a true density, because the map from y to z is triangular with
 * Jacobian p(y) / φ(z). States that only imitate coloured noise gain nothing by it.
 *
 * @param score the log-likelihood less BIC's charge for all but a mean and an sd
 * @param complete whether the model left nothing to forecast
 */
record PredictiveScore(double score, boolean complete) {
  /** The fall in BIC that is conventionally positive evidence. */
  private static final double POSITIVE = 2;

  static PredictiveScore ofNoise(double[] readings) {
    double centre = Arrays.stream(readings).sum() / readings.length;
    double squares = Arrays.stream(readings).map(y -> (y - centre) * (y - centre)).sum();
    double sd = Math.sqrt(squares / readings.length);
    ColouredNoise noise =
        ColouredNoise.of(Arrays.stream(readings).map(y -> (y - centre) / sd).toArray());
    return new PredictiveScore(noise.score() - readings.length * Math.log(sd), noise.white());
  }

  static PredictiveScore of(Fit fit, List<Recording> recordings) {
    Diagnostics diagnostics = Diagnostics.of(fit.model(), recordings);
    double[] residuals =
        IntStream.range(0, recordings.size())
            .mapToObj(s -> diagnostics.residuals(s, 0))
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .toArray();
    double normal = Arrays.stream(residuals).map(z -> -0.5 * (z * z + Math.log(2 * Math.PI))).sum();
    ColouredNoise rest = ColouredNoise.of(residuals);
    double charge = (fit.parameters() - 2) * Math.log(residuals.length) / 2;
    return new PredictiveScore(fit.logLikelihood() - charge + rest.score() - normal, rest.white());
  }

  /** States that explain everything need less proof than those that share the work with noise. */
  boolean beats(PredictiveScore simpler) {
    return 2 * (score - simpler.score) > (complete ? POSITIVE : TrialFits.DECISIVE);
  }
}
