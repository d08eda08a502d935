package org.wonham.lab.large;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.lab.PaperChain;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * The five chains of Krishnamurthy and Rojas, filtered as a product and as one dense matrix,
 * against a bare BLAS matrix-vector product of the same size; and a million states in a small heap.
 */
public final class LargeBenchmark implements Study {
  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    boolean smoke = args.contains("--smoke");
    Chain one = Chain.withTransitions(PaperChain.transitions());
    Chain joint = Chain.product(Collections.nCopies(smoke ? 3 : 5, one));
    Chain flat =
        Chain.withTransitions(joint.transitionsOver(1))
            .withValues(joint.values())
            .withInitial(joint.initial());
    Model product = Model.of(joint, Sensor.gaussian(1));
    Model dense = Model.of(flat, Sensor.gaussian(1));
    Recording many = Simulator.of(product, 1).next(smoke ? 100 : 5000).recording();
    Recording few = many.slice(0, 100);
    double exact = dense.logLikelihood(few);
    if (!(Math.abs(product.logLikelihood(few) - exact) <= 1e-10 * Math.abs(exact))) {
      throw new IllegalStateException("the product and its dense form disagree");
    }

    Runnable[] jobs = {() -> product.filter().update(many), () -> dense.filter().update(few)};
    double[] nanos = smoke ? new double[] {once(jobs[0]), once(jobs[1])} : Stopwatch.nanos(jobs);
    List<String> peer =
        Peers.python("matvec.py", Integer.toString(joint.states()), smoke ? "1" : "15")
            .lines()
            .toList();
    double blas = Double.parseDouble(peer.get(0));

    System.out.println(
        "| " + joint.states() + " states, one thread | µs a row | Speed against BLAS | Target |");
    System.out.println("|---|---|---|---|");
    row("Matrix-vector product alone (" + peer.get(1) + ")", blas, blas, "");
    // The first row of a recording takes no transition.
    row("Filter, five chains, with likelihoods", nanos[0] / (many.rows() - 1), blas, "200×");
    row("Filter, one dense matrix, with likelihoods", nanos[1] / (few.rows() - 1), blas, "0.9×");
    if (!peer.get(1).contains("openblas")) {
      System.out.println("\nNumPy is not using OpenBLAS here, so the targets do not apply.");
    }
    System.out.println();
    System.out.print(Peers.output(inSmallHeap(smoke ? 10 : 20)));
  }

  private static double once(Runnable job) {
    long start = System.nanoTime();
    job.run();
    return (double) (System.nanoTime() - start);
  }

  private static void row(String work, double nanos, double blas, String target) {
    System.out.printf(
        Locale.ROOT, "| %s | %.1f | %.2f× | %s |%n", work, nanos / 1e3, blas / nanos, target);
  }

  private static ProcessBuilder inSmallHeap(int chains) {
    ProcessBuilder java = Peers.java(ManySwitches.class, Integer.toString(chains));
    java.command().add(java.command().indexOf("-cp"), "-Xmx512m");
    return java;
  }
}
