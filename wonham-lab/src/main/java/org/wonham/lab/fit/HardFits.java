package org.wonham.lab.fit;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.wonham.fit.Fitter;
import org.wonham.lab.Study;

/**
 * How often a fit of a {@link HardModel} reaches the likelihood of a fit that starts at the truth.
 * It draws seeds 1 to 300, or the range that two numbers give, and lists each miss.
 */
public final class HardFits implements Study {
  private static final double NEAR = 0.1;

  /** The shortfall is infinite if the fit was refused. */
  private record Outcome(HardModel.Kind kind, double shortfall, double seconds) {}

  @Override
  public void run(List<String> args) {
    boolean smoke = args.contains("--smoke");
    int[] range = args.stream().filter(w -> w.matches("\\d+")).mapToInt(Integer::valueOf).toArray();
    List<Outcome> outcomes =
        (range.length == 2
                ? IntStream.rangeClosed(range[0], range[1])
                : IntStream.rangeClosed(1, smoke ? HardModel.Kind.values().length : 300))
            .mapToObj(seed -> attempt(seed, smoke ? 0.02 : 1))
            .toList();
    System.out.println("| Models | Fits | Reached | Greatest shortfall | Seconds a fit |");
    System.out.println("|---|--:|--:|--:|--:|");
    for (HardModel.Kind kind : HardModel.Kind.values()) {
      print(kind.title, outcomes.stream().filter(outcome -> outcome.kind() == kind).toList());
    }
    print("All", outcomes);
  }

  private static Outcome attempt(int seed, double share) {
    HardModel hard = HardModel.draw(seed, share);
    double aim = Fitter.from(hard.truth()).withoutStandardErrors().fit(hard.data()).logLikelihood();
    long began = System.nanoTime();
    double shortfall;
    try {
      shortfall = aim - hard.fitter().withoutStandardErrors().fit(hard.data()).logLikelihood();
    } catch (IllegalArgumentException refused) {
      shortfall = Double.POSITIVE_INFINITY;
    }
    if (shortfall > NEAR) {
      System.err.printf(
          Locale.ROOT,
          "seed %d (%s, %d states, %s): %.2f short%n",
          seed,
          hard.kind(),
          hard.truth().states(),
          hard.truth().sensor().kind(),
          shortfall);
    }
    return new Outcome(hard.kind(), shortfall, (System.nanoTime() - began) / 1e9);
  }

  private static void print(String title, List<Outcome> outcomes) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %d | %.2f | %.1f |%n",
        title,
        outcomes.size(),
        outcomes.stream().filter(outcome -> outcome.shortfall() <= NEAR).count(),
        outcomes.stream().mapToDouble(Outcome::shortfall).reduce(0, Math::max),
        outcomes.stream().mapToDouble(Outcome::seconds).average().orElse(0));
  }
}
