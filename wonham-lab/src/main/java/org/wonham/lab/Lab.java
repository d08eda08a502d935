package org.wonham.lab;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wonham.lab.bounds.BoundsBenchmark;
import org.wonham.lab.bounds.BoundsFigures;
import org.wonham.lab.bounds.ReduceBenchmark;
import org.wonham.lab.fit.ChannelTests;
import org.wonham.lab.fit.Coverage;
import org.wonham.lab.fit.EasyFits;
import org.wonham.lab.fit.EffectCoverage;
import org.wonham.lab.fit.FrameAverages;
import org.wonham.lab.fit.H2mmComparison;
import org.wonham.lab.fit.HardFits;
import org.wonham.lab.fit.ManyMolecules;
import org.wonham.lab.fit.MsmComparison;
import org.wonham.lab.fit.PublishedFits;
import org.wonham.lab.fit.RealInstruments;
import org.wonham.lab.integrating.IntegratingBenchmark;
import org.wonham.lab.integrating.IntegratingFigures;
import org.wonham.lab.large.LargeBenchmark;
import org.wonham.lab.speed.ColdStudy;
import org.wonham.lab.speed.CommandStudy;
import org.wonham.lab.speed.CoresStudy;
import org.wonham.lab.speed.CovariateStudy;
import org.wonham.lab.speed.GrowthStudy;
import org.wonham.lab.speed.LagStudy;
import org.wonham.lab.speed.LearningStudy;
import org.wonham.lab.speed.ParserStudy;
import org.wonham.lab.speed.PeerStudy;
import org.wonham.lab.speed.PythonStudy;
import org.wonham.lab.speed.RandomTimesStudy;
import org.wonham.lab.speed.SharpnessStudy;

/** Runs a study by name. */
public final class Lab {
  private Lab() {}

  private static Map<String, Study> studies() {
    Map<String, Study> studies = new LinkedHashMap<>();
    studies.put("integrating", new IntegratingBenchmark());
    studies.put("integrating-figures", new IntegratingFigures());
    studies.put("random-times", new RandomTimesStudy());
    studies.put("large", new LargeBenchmark());
    studies.put("bounds", new BoundsBenchmark());
    studies.put("reduce", new ReduceBenchmark());
    studies.put("bounds-figures", new BoundsFigures());
    studies.put("speed", args -> run(args, "peers", "cores", "cold", "commands", "large"));
    studies.put("peers", new PeerStudy());
    studies.put("cold", new ColdStudy());
    studies.put("cores", new CoresStudy());
    studies.put("commands", new CommandStudy());
    studies.put("python", new PythonStudy());
    studies.put("parsers", new ParserStudy());
    studies.put("lag", new LagStudy());
    studies.put("learning", new LearningStudy());
    studies.put("growth", new GrowthStudy());
    studies.put("sharpness", new SharpnessStudy());
    studies.put("coverage", new Coverage());
    studies.put("hard-fits", new HardFits());
    studies.put("easy-fits", new EasyFits());
    studies.put("fit-msm", new MsmComparison());
    studies.put("fit-h2mm", new H2mmComparison());
    studies.put("published-fits", new PublishedFits());
    studies.put("effect-coverage", new EffectCoverage());
    studies.put("covariates", new CovariateStudy());
    studies.put("instruments", new RealInstruments());
    studies.put("molecules", new ManyMolecules());
    studies.put("channel-tests", new ChannelTests());
    studies.put("frame-average", new FrameAverages());
    studies.put("figures", args -> run(args, "integrating-figures", "bounds-figures"));
    return studies;
  }

  /** Returns the root of the checkout. */
  public static Path root() {
    return Path.of(System.getProperty("wonham.root", "."));
  }

  private static void run(List<String> args, String... names) throws Exception {
    for (String name : names) {
      Study study = studies().get(name);
      if (study == null) {
        System.err.println("usage: wonham-lab/run STUDY [--smoke], one of " + studies().keySet());
        System.exit(2);
      } else {
        study.run(args);
      }
    }
  }

  public static void main(String[] args) throws Exception {
    run(
        List.of(args).subList(Math.min(1, args.length), args.length),
        args.length == 0 ? "" : args[0]);
  }
}
