package org.wonham.lab.speed;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * Smoothing as the noise shrinks, and with it most of each belief, down through the subnormal
 * numbers. A state one level off has a likelihood ratio near 1e-310 at a deviation of 0.0265.
 */
public final class SharpnessStudy implements Study {
  private static final double[] DEVIATIONS = {10, 0.5, 0.05, 0.0265, 0.005};

  @Override
  public void run(List<String> args) {
    boolean smoke = args.contains("--smoke");
    StringBuilder head = new StringBuilder("\n| Smoothing, ns a row, by noise deviation |");
    Arrays.stream(DEVIATIONS).forEach(sd -> head.append(' ').append(sd).append(" |"));
    System.out.println(head + "\n|---|" + "--:|".repeat(DEVIATIONS.length));
    for (int states : smoke ? new int[] {2} : new int[] {8, 64}) {
      Chain chain = Workload.dense(states, 1).chain();
      int rows = smoke ? 100 : 50_000;
      Runnable[] jobs = new Runnable[DEVIATIONS.length];
      for (int k = 0; k < jobs.length; k++) {
        Model model = Model.of(chain, Sensor.gaussian(DEVIATIONS[k]));
        List<Recording> data = List.of(Simulator.of(model, 1).next(rows).recording());
        jobs[k] = () -> Work.SMOOTHING.run(model, data);
      }
      StringBuilder line = new StringBuilder("| " + states + " states |");
      for (double nanos : Stopwatch.nanos(jobs)) {
        line.append(String.format(Locale.ROOT, " %,.0f |", nanos / rows));
      }
      System.out.println(line);
    }
  }
}
