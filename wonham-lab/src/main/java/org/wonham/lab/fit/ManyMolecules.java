package org.wonham.lab.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.analysis.Analysis;
import org.wonham.chain.Chain;
import org.wonham.fit.Estimate;
import org.wonham.io.DataReader;
import org.wonham.io.DataSet;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.io.ReadOptions;
import org.wonham.io.Sequence;
import org.wonham.lab.Study;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * {@code analyze} on many molecules. The arguments pick among {@code rates}, {@code clean}, {@code
 * bootstrap}, and an OpenFRET file, which is analysed as it is and shuffled; by default the first
 * two.
 */
public final class ManyMolecules implements Study {
  private static final int MOLECULES = 50;
  private static final double LEVEL_SPREAD = 0.07;
  private static final FitOptions RATES = FitOptions.defaults().with(FitOption.CONTINUOUS, true);

  private record Design(
      double low, double high, double noise, double up, double down, int frames) {}

  private static final List<Design> DESIGNS =
      List.of(
          new Design(0.3, 0.7, 0.08, 0.05, 0.1, 1000),
          new Design(0.45, 0.85, 0.08, 0.1, 0.1, 500),
          new Design(0.2, 0.8, 0.05, 0.02, 0.03, 2000),
          new Design(0.35, 0.65, 0.1, 0.05, 0.03, 2000),
          new Design(0.4, 0.6, 0.05, 0.1, 0.05, 1000),
          new Design(0.3, 0.7, 0.15, 0.2, 0.1, 1000));

  @Override
  public void run(List<String> args) throws IOException {
    boolean smoke = args.contains("--smoke");
    List<String> parts = args.stream().filter(arg -> !arg.startsWith("--")).toList();
    for (String part : parts.isEmpty() ? List.of("rates", "clean") : parts) {
      switch (part) {
        case "rates" -> rates(smoke ? DESIGNS.subList(1, 2) : DESIGNS, smoke ? 1 : 5);
        case "clean" -> clean(smoke ? 2 : 100);
        case "bootstrap" -> coverage(smoke ? 1 : 100);
        default -> real(Path.of(part));
      }
    }
  }

  private static void rates(List<Design> designs, int seeds) throws IOException {
    System.out.println(
        "| Levels | Noise | Rates, per frame | Frames | Given as | Two states | Mean error | Worst |");
    System.out.println("|---".repeat(8) + "|");
    for (Design design : designs) {
      for (boolean dyes : List.of(false, true)) {
        List<Double> errors = new ArrayList<>();
        for (int seed = 1; seed <= seeds; seed++) {
          Random random = new Random(1000L * seed + designs.indexOf(design));
          Analysis analysis =
              dyes
                  ? ofIntensities(intensities(design, random))
                  : Analysis.of(efficiencies(design, random), RATES);
          Chain chain = analysis.modelFile().model().chain();
          if (chain.states() == 2) {
            errors.add(chain.matrix().get(0, 1) / design.up - 1);
            errors.add(chain.matrix().get(1, 0) / design.down - 1);
          }
        }
        System.out.printf(
            Locale.ROOT,
            "| %s, %s | %s | %s, %s | %d | %s | %d of %d | %+.1f%% | %.1f%% |%n",
            design.low,
            design.high,
            design.noise,
            design.up,
            design.down,
            design.frames,
            dyes ? "intensities" : "efficiencies",
            errors.size() / 2,
            seeds,
            100 * errors.stream().mapToDouble(error -> error).average().orElse(Double.NaN),
            100 * errors.stream().mapToDouble(Math::abs).max().orElse(Double.NaN));
      }
    }
  }

  /** The true efficiency of a molecule, of which every third is static. */
  private static double[] molecule(Design design, int index, Random random) {
    double[] levels = {
      design.low + LEVEL_SPREAD * random.nextGaussian(),
      design.high + LEVEL_SPREAD * random.nextGaussian()
    };
    int[] states = path(design.up, design.down, design.frames, random);
    return Arrays.stream(states)
        .mapToDouble(state -> levels[index % 3 == 0 ? states[0] : state])
        .toArray();
  }

  private static int[] path(double up, double down, int frames, Random random) {
    Model model =
        Model.of(
            Chain.withRates(new double[][] {{-up, up}, {down, -down}}),
            Sensor.gaussian(new double[] {0, 1}, 1));
    return Simulator.of(model, random.nextLong()).every(1).next(frames).states();
  }

  private static List<Recording> efficiencies(Design design, Random random) {
    return IntStream.range(0, MOLECULES)
        .mapToObj(
            m ->
                Arrays.stream(molecule(design, m, random))
                    .map(e -> e + design.noise * random.nextGaussian())
                    .toArray())
        .map(readings -> Recording.evenlySpaced(1, readings))
        .toList();
  }

  /** Each dye blinks once, and bleaches after three times the frames on average. */
  private static List<Recording> intensities(Design design, Random random) {
    List<Recording> traces = new ArrayList<>();
    for (int m = 0; m < MOLECULES; m++) {
      double[] efficiency = molecule(design, m, random);
      boolean[] donor = shining(design.frames, random);
      boolean[] acceptor = shining(design.frames, random);
      double[][] frames = new double[design.frames][];
      for (int t = 0; t < frames.length; t++) {
        double total = donor[t] ? 600 : 0;
        double transferred = acceptor[t] ? total * efficiency[t] : 0;
        double noise = 600 * design.noise * 1.3;
        frames[t] =
            new double[] {
              total - transferred + noise * random.nextGaussian(),
              transferred + noise * random.nextGaussian()
            };
      }
      traces.add(Recording.multivariate(null, frames));
    }
    return traces;
  }

  private static boolean[] shining(int frames, Random random) {
    boolean[] on = new boolean[frames];
    Arrays.fill(on, 0, (int) Math.min(frames, 3 * frames * random.nextExponential()), true);
    int blink = random.nextInt(frames);
    Arrays.fill(
        on, blink, (int) Math.min(frames, blink + 1 + 10 * random.nextExponential()), false);
    return on;
  }

  private static Analysis ofIntensities(List<Recording> traces) throws IOException {
    StringBuilder text = new StringBuilder("molecule,donor,acceptor\n");
    for (int m = 0; m < traces.size(); m++) {
      Recording trace = traces.get(m);
      for (int t = 0; t < trace.rows(); t++) {
        text.append(
            m + "," + (float) trace.reading(t, 0) + "," + (float) trace.reading(t, 1) + "\n");
      }
    }
    Path file = Files.writeString(Files.createTempFile("molecules", ".csv"), text);
    try {
      ReadOptions read = ReadOptions.defaults().withId("molecule").withFret("donor", "acceptor");
      DataSet data = FitOptions.defaults().read(List.of(file.toString()), read, true);
      return Analysis.of(data, FitOptions.defaults(), (stage, fraction, height) -> {});
    } finally {
      Files.delete(file);
    }
  }

  /** Sets of sequences that are all alike, of many sizes, speeds and noises. */
  private static void clean(int sets) {
    int changed = 0;
    for (int seed = 1; seed <= sets; seed++) {
      Random random = new Random(7919L * seed);
      int states = 1 + random.nextInt(4);
      double leaving = 0.002 * Math.pow(150, random.nextDouble());
      double[][] moves = new double[states][states];
      for (int i = 0; i < states; i++) {
        Arrays.setAll(moves[i], j -> leaving * (0.3 + random.nextDouble()) / states);
        moves[i][i] += 1 - Arrays.stream(moves[i]).sum();
      }
      double[] levels =
          IntStream.range(0, states).mapToDouble(k -> k + 0.3 * random.nextDouble()).toArray();
      double[] noise = {0.08 + 0.35 * random.nextDouble()};
      Sensor sensor =
          switch (seed % 5) {
            case 0 -> Sensor.correlatedGaussian(levels, noise, new double[] {0.6});
            case 1 -> Sensor.studentT(levels, noise, new double[] {4});
            default -> Sensor.gaussian(levels, noise);
          };
      Model truth = Model.of(Chain.withTransitions(moves), sensor);
      int rows = (int) (40 * Math.pow(25, random.nextDouble()));
      List<Recording> set =
          IntStream.range(0, 3 + random.nextInt(40))
              .mapToObj(s -> Simulator.of(truth, random.nextLong()).next(rows).recording())
              .toList();
      if (!Analysis.of(set, FitOptions.defaults()).modelFile().model().sequences().isEmpty()) {
        changed++;
        System.out.printf(
            Locale.ROOT,
            "set %d: %d states, %s, %d × %d rows%n",
            seed,
            states,
            sensor.kind(),
            set.size(),
            rows);
      }
    }
    System.out.println(
        "Of " + sets + " sets of like sequences, " + changed + " were given numbers of their own.");
  }

  /** Molecules whose rates differ, which the model does not know. */
  private static void coverage(int sets) {
    int[] held = new int[2];
    FitOptions plain = RATES.with(FitOption.STATES, 2);
    for (int seed = 1; seed <= sets; seed++) {
      Random random = new Random(7919L * seed);
      List<Recording> set = new ArrayList<>();
      for (int m = 0; m < 30; m++) {
        double rate = 0.02 + 0.06 * random.nextDouble();
        double[] readings =
            Arrays.stream(path(rate, rate, 1000, random))
                .mapToDouble(state -> state + 0.15 * random.nextGaussian())
                .toArray();
        set.add(Recording.evenlySpaced(1, readings));
      }
      for (int k = 0; k < 2; k++) {
        FitOptions options = k == 0 ? plain : plain.with(FitOption.BOOTSTRAP, 100);
        Estimate up = options.fitter(2, DataSet.of(set)).fit(set).estimates().get(0);
        held[k] += up.lower() < 0.05 && 0.05 < up.upper() ? 1 : 0;
      }
    }
    System.out.printf(
        Locale.ROOT,
        "Of %d intervals for the mean rate, %d from the information held it, and %d from a bootstrap.%n",
        sets,
        held[0],
        held[1]);
  }

  private static void real(Path file) throws IOException {
    show("As recorded", Analysis.of(file, FitOptions.defaults()));
    ReadOptions both = ReadOptions.defaults().withValues(List.of("donor", "acceptor")).withWidth(2);
    for (int seed = 1; seed <= 3; seed++) {
      Random random = new Random(seed);
      show("Intensities shuffled", ofIntensities(shuffled(DataReader.read(file, both), random)));
      show(
          "Efficiencies shuffled",
          Analysis.of(shuffled(DataReader.read(file, ReadOptions.defaults()), random), RATES));
    }
  }

  private static List<Recording> shuffled(List<Sequence> traces, Random random) {
    List<Recording> all = new ArrayList<>();
    for (Sequence trace : traces) {
      Recording rows = trace.recording();
      List<double[]> frames = new ArrayList<>();
      for (int t = 0; t < rows.rows(); t++) {
        frames.add(rows.slice(t, t + 1).readings());
      }
      Collections.shuffle(frames, random);
      all.add(Recording.multivariate(rows.times(), frames.toArray(double[][]::new)));
    }
    return all;
  }

  private static void show(String title, Analysis analysis) {
    System.out.println("## " + title + "\n\n" + analysis.summary());
    analysis.notes().forEach(note -> System.out.println("- " + note));
    System.out.println();
  }
}
