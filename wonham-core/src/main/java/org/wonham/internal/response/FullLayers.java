package org.wonham.internal.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Kernels;

/**
 * Layers that hold every history, in scaled arithmetic. With no choice to make, an edge costs a
 * tenth of what it does in a beam, so this is a fit's quick route where histories are few.
 *
 * <p>A node is a state and the levels of the rows before it, the oldest as the highest digit.
 * Weights are kept above 1e-150, so none is subnormal. That cannot matter if the chain can reach
 * every state again, and no row is so unlikely that this gives up.
 */
final class FullLayers implements Layers {
  /** In rows: the most that {@link #pieceRows} gives, and the least. */
  static final int LONGEST_PIECE = 16 * HistorySmoother.BLOCK;

  private static final int SHORTEST_PIECE = 4 * HistorySmoother.BLOCK;
  private static final int MOST_EDGES = 1024;
  private static final int MOST_KEPT = 1 << 19;
  private static final double FLOOR = 1e-150;

  /** Exponentials are taken this far down, so that those below the floor come out as zeros. */
  private static final double LOWERED = 300;

  private static final double RAISE = Math.exp(LOWERED);
  private static final double LEAST_EVIDENCE = 1e-30;

  /** The information is taken from one layer in so many. */
  private static final int INFORMED = 8;

  private final ResponseLaw law;
  private final Whitener whitener;

  private final int n;

  /** How many nodes a state has, and all of them. */
  private final int run;

  private final int nodes;
  private final long[] histories;

  /** By edge, which is a next state and a node: the node that it leads to. */
  private final int[] targets;

  /** By pair of states, the later first, and then by node: what the past adds to the reading. */
  private final double[][] pasts;

  private final double[][] pulls;

  /** By layer: the weights of its nodes, and of the edges into it. */
  private final List<double[]> weights = new ArrayList<>();

  private final List<double[]> edges = new ArrayList<>();
  private final double[] ratios;
  private final double[] smoothed;
  private int layer;
  private double total;
  private double factor;
  private double logScale;

  FullLayers(ResponseLaw law, Whitener whitener) {
    this.law = law;
    this.whitener = whitener;
    n = law.states;
    int levels = law.levels.length;
    run = (int) Math.round(Math.pow(levels, whitener.depth - 1));
    nodes = n * run;
    histories = new long[nodes];
    targets = new int[n * nodes];
    pasts = new double[n * n][run];
    pulls = new double[n * n][run];
    for (int node = 0; node < nodes; node++) {
      histories[node] = law.digits[node / run];
      for (int rest = node % run, back = 2; back <= whitener.depth; back++, rest /= levels) {
        histories[node] = histories[node] << law.bits | law.levels[rest % levels][0];
      }
      for (int state = 0; state < n; state++) {
        targets[state * nodes + node] =
            state * run + (node % run * levels + level(node / run)) % run;
        pasts[state * n + node / run][node % run] = whitener.past(histories[node], state);
      }
    }
    ratios = new double[nodes];
    smoothed = new double[nodes];
    weights.add(new double[nodes]);
  }

  static boolean suit(ResponseLaw law, Whitener rows) {
    return !law.hasEffects && edges(law, rows) <= MOST_EDGES && law.shownChain().isIrreducible();
  }

  private static double edges(ResponseLaw law, Whitener rows) {
    return law.states * law.states * Math.pow(law.levels.length, rows.depth - 1);
  }

  /** Returns how many rows, in whole blocks, are worth holding at once. */
  static int pieceRows(ResponseLaw law, Whitener rows) {
    int blocks = (int) (MOST_KEPT / edges(law, rows) / HistorySmoother.BLOCK);
    return Math.max(SHORTEST_PIECE, Math.min(LONGEST_PIECE, blocks * HistorySmoother.BLOCK));
  }

  private int level(int state) {
    int level = 0;
    while (law.levels[level][0] != law.digits[state]) {
      level++;
    }
    return level;
  }

  @Override
  public void start(double[] logInitial, Whitener rows) {
    double[] first = new double[nodes];
    for (int node = 0; node < nodes; node++) {
      boolean steady = histories[node] == law.digits[node / run] * rows.ones;
      first[node] = steady ? Math.exp(logInitial[node / run]) : 0;
    }
    restore(first);
  }

  /** Makes the only layer one in which all histories are alike. */
  void startAnywhere() {
    double[] first = new double[nodes];
    Arrays.fill(first, 1);
    restore(first);
  }

  /** Returns the law of the last layer's histories, given the rows up to it. */
  double[] filtered() {
    return Arrays.stream(weights.get(layer)).map(weight -> weight / total).toArray();
  }

  /** Returns the same given all rows, once turned. */
  double[] smoothed() {
    return smoothed.clone();
  }

  @Override
  public boolean advance(double[] logMoves, Whitener rows, boolean counted, double width) {
    if (layer == edges.size()) {
      edges.add(new double[targets.length]);
      weights.add(new double[nodes]);
    }
    double[] own = edges.get(layer);
    for (int to = 0; to < n; to++) {
      for (int from = 0; from < n; from++) {
        Kernels.get()
            .parabola(
                pasts[to * n + from],
                run,
                counted ? rows.targets[to] : 0,
                counted ? Math.sqrt(0.5) * rows.inverses[to] : 0,
                logMoves[from * n + to] + (counted ? rows.logPeaks[to] : 0),
                own,
                to * nodes + from * run);
      }
    }
    double top = Kernels.get().max(own, 0, own.length);
    Kernels.get().exp(own, 0, -top - LOWERED, own, 0, own.length);
    double[] before = weights.get(layer);
    double[] after = weights.get(++layer);
    Arrays.fill(after, FLOOR);
    double scale = RAISE / total;
    for (int at = 0; at < own.length; at += nodes) {
      for (int node = 0; node < nodes; node++) {
        double weight = own[at + node] * scale * before[node];
        own[at + node] = weight;
        after[targets[at + node]] += weight;
      }
    }
    logScale += top;
    factor *= total;
    if (factor < 1e-200 || factor > 1e200) {
      logScale += Math.log(factor);
      factor = 1;
    }
    total = Kernels.get().sum(after, 0, nodes);
    return total > LEAST_EVIDENCE;
  }

  @Override
  public boolean isFull() {
    return layer * targets.length > MOST_KEPT;
  }

  @Override
  public double logScale() {
    return logScale + Math.log(factor);
  }

  @Override
  public double[] save() {
    return weights.get(layer).clone();
  }

  @Override
  public void restore(double[] saved) {
    System.arraycopy(saved, 0, weights.get(0), 0, nodes);
    total = Kernels.get().sum(saved, 0, nodes);
    layer = 0;
    factor = 1;
    logScale = 0;
  }

  @Override
  public double turn() {
    Arrays.setAll(smoothed, node -> weights.get(layer)[node] / total);
    return Math.log(total);
  }

  @Override
  public void share(@Nullable Whitener rows, ResponseSums sums, double[] pairs) {
    Kernels.get().divide(smoothed, 0, weights.get(layer), 0, ratios, 0, nodes);
    Arrays.fill(smoothed, 0);
    double[] own = edges.get(--layer);
    for (int to = 0; to < n; to++) {
      for (int from = 0; from < n; from++) {
        pairs[from * n + to] = share(own, from, to, rows, sums);
      }
    }
    for (int edge = 0; rows != null && layer % INFORMED == 0 && edge < own.length; edge++) {
      sums.inform(rows, histories[edge % nodes], edge / nodes, own[edge] * ratios[targets[edge]]);
    }
  }

  private double share(double[] own, int from, int to, @Nullable Whitener rows, ResponseSums sums) {
    double[] past = pasts[to * n + from];
    double[] byNode = pulls[to * n + from];
    double target = rows == null ? 0 : rows.targets[to];
    double counts = rows == null ? 0 : 1;
    int first = from * run;
    int at = to * nodes + first;
    double sum = 0;
    double pull = 0;
    double squares = 0;
    for (int k = 0; k < run; k++) {
      double probability = own[at + k] * ratios[targets[at + k]];
      double innovation = counts * (target - past[k]);
      smoothed[first + k] += probability;
      byNode[k] += probability * innovation;
      sum += probability;
      pull += probability * innovation;
      squares += probability * innovation * innovation;
    }
    if (rows != null) {
      sums.addState(rows, to, sum, pull, squares);
    }
    return sum;
  }

  @Override
  public double[] finish(ResponseSums sums) {
    for (int edge = 0; edge < targets.length; edge++) {
      sums.addHistory(
          whitener, histories[edge % nodes], edge / nodes, pulls[edge / run][edge % run]);
      pulls[edge / run][edge % run] = 0;
    }
    return IntStream.range(0, n)
        .mapToDouble(state -> Kernels.get().sum(smoothed, state * run, run))
        .toArray();
  }
}
