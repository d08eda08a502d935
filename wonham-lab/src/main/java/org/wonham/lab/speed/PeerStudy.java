package org.wonham.lab.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/**
 * Each job beside the peers, on the same numbers and one core. A round times Wonham and then each
 * peer, so that a change in the machine's speed falls on all alike. Arguments such as {@code
 * one-way-5} choose the cases, each of which has a JVM of its own.
 */
public final class PeerStudy implements Study {
  private static final int ROUNDS = 5;

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    List<Workload> chosen =
        Arrays.stream(Workload.values()).filter(w -> args.contains(w.key())).toList();
    StringBuilder head = new StringBuilder("\n| Case |");
    Arrays.stream(Work.values()).forEach(work -> head.append(' ').append(work.label).append(" |"));
    System.out.println(head + "\n|---|" + "--:|".repeat(Work.values().length));
    for (Workload workload : chosen.isEmpty() ? List.of(Workload.values()) : chosen) {
      String smoke = String.valueOf(args.contains("--smoke"));
      System.out.print(
          Peers.output(Peers.onOneCore(Peers.java(PeerStudy.class, workload.name(), smoke))));
    }
  }

  /** Prints one case's row, and on standard error every library's median time. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Workload workload = Workload.valueOf(args[0]);
    boolean smoke = Boolean.parseBoolean(args[1]);
    Problem problem = workload.problem(smoke ? 100 : Integer.MAX_VALUE);
    Path file = Files.createTempFile("problem", ".bin");
    List<PeerProcess> peers = new ArrayList<>();
    try {
      // No peer takes uneven times.
      if (!problem.model().chain().isContinuous()) {
        problem.write(file);
        peers.add(new PeerProcess(Peers.pythonCommand("inference.py", file.toString())));
        if (Peers.hasJulia()) {
          peers.add(new PeerProcess(Peers.juliaCommand("inference.jl", file.toString())));
        }
      }
      StringBuilder line = new StringBuilder("| " + workload.label + " |");
      for (Work work : Work.values()) {
        line.append(' ').append(cell(problem, work, peers, smoke ? 1 : ROUNDS)).append(" |");
      }
      System.out.println(line);
    } finally {
      for (PeerProcess peer : peers) {
        peer.finish();
      }
      Files.delete(file);
    }
  }

  private static String cell(Problem problem, Work work, List<PeerProcess> peers, int rounds)
      throws IOException {
    Runnable job = () -> work.run(problem.model(), problem.recordings());
    double answer = work.run(problem.model(), problem.recordings());
    if (rounds > 1) {
      Stopwatch.warm(job);
    }
    double[] ours = new double[rounds];
    double[] ratios = new double[rounds];
    Map<String, double[]> theirs = new TreeMap<>();
    for (int round = 0; round < rounds; round++) {
      ours[round] = Stopwatch.round(job) / problem.rows();
      ratios[round] = Double.POSITIVE_INFINITY;
      for (PeerProcess peer : peers) {
        for (Map.Entry<String, Double> time : peer.time(work.name(), answer).entrySet()) {
          theirs.computeIfAbsent(time.getKey(), name -> new double[rounds])[round] =
              time.getValue();
          ratios[round] = Math.min(ratios[round], time.getValue() / ours[round]);
        }
      }
    }
    theirs.forEach(
        (name, times) ->
            System.err.printf(
                Locale.ROOT, "  %s, %s: %.1f ns%n", work.label, name, Stopwatch.median(times)));
    String own = String.format(Locale.ROOT, "%,.1f ns", Stopwatch.median(ours));
    return theirs.isEmpty() ? own : Stopwatch.spread(ratios) + ", " + own;
  }
}
