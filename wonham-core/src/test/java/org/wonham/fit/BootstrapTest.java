package org.wonham.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Recording;

class BootstrapTest {
  private static final int SEQUENCES = 12;

  /** Each has a mean of its own, which a pooled model does not know. */
  private static List<Recording> sequences() {
    Random random = new Random(1);
    return IntStream.range(0, SEQUENCES)
        .mapToObj(
            s ->
                Recording.of(
                        IntStream.range(0, 30)
                            .mapToDouble(t -> s + random.nextGaussian())
                            .toArray())
                    .withName("s" + s))
        .toList();
  }

  private static Estimate mean(Fit fit) {
    return fit.estimates().stream()
        .filter(one -> one.key().equals("sensor.mean"))
        .findFirst()
        .orElseThrow();
  }

  private static double errorOfTheMeanOfMeans() {
    double[] means =
        sequences().stream()
            .mapToDouble(one -> Arrays.stream(one.readings()).sum() / one.rows())
            .toArray();
    double centre = Arrays.stream(means).sum() / SEQUENCES;
    return Math.sqrt(
        Arrays.stream(means).map(m -> (m - centre) * (m - centre)).sum()
            / (SEQUENCES - 1)
            / SEQUENCES);
  }

  @Test
  void theErrorOfAMeanIsThatOfTheSequencesMeans() {
    Fit fit = Fitter.ofStates(1).withBootstrap(150).fit(sequences());
    double error = mean(fit).standardError();

    assertThat(error).isCloseTo(errorOfTheMeanOfMeans(), withinPercentage(15));
    assertThat(mean(Fitter.ofStates(1).fit(sequences())).standardError()).isLessThan(error / 4);
    assertThat(mean(fit).upper() - mean(fit).lower())
        .isCloseTo(3.92 * error, withinPercentage(0.1));
    assertThat(fit.summary()).containsEntry("bootstrap", 150);
    assertThat(fit.standardErrors().get("sensor"))
        .isInstanceOfSatisfying(
            Map.class, table -> assertThat(table.toString()).contains(Double.toString(error)));
  }

  @Test
  void ownNumbersGoWithItOnAnyNumberOfThreads() {
    Fitter fitter = Fitter.ofStates(1).withPerSequence(List.of("sensor.mean")).withBootstrap(25);
    double[] errors = new double[2];
    for (int k = 0; k < errors.length; k++) {
      ForkJoinPool pool = new ForkJoinPool(1 + 2 * k);
      errors[k] = pool.submit(() -> mean(fitter.fit(sequences())).standardError()).join();
      pool.shutdown();
    }
    assertThat(errors[0])
        .isEqualTo(errors[1])
        .isCloseTo(errorOfTheMeanOfMeans(), withinPercentage(35));
  }

  @Test
  void tooFewSequencesAreRefused() {
    assertThatThrownBy(() -> Fitter.ofStates(1).withBootstrap(20).fit(sequences().subList(0, 4)))
        .isInstanceOf(UnfittableDataException.class)
        .hasMessageContaining("at least 5, not 4");
  }
}
