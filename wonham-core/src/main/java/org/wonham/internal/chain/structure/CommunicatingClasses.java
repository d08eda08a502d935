package org.wonham.internal.chain.structure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;

/** The communicating classes of a chain, by Tarjan's algorithm without recursion. */
public final class CommunicatingClasses {
  private final Graph graph;
  private final int[] classOf;
  private final int count;

  public CommunicatingClasses(Graph graph) {
    this.graph = graph;
    int n = graph.size();
    classOf = new int[n];
    Arrays.fill(classOf, -1);
    int[] order = new int[n];
    int[] low = new int[n];
    int[] cursor = new int[n];
    int[] path = new int[n];
    int[] waiting = new int[n];
    int visited = 0;
    int waited = 0;
    int found = 0;
    for (int root = 0; root < n; root++) {
      int depth = order[root] == 0 ? 0 : -1;
      path[0] = root;
      while (depth >= 0) {
        int i = path[depth];
        if (order[i] == 0) {
          order[i] = ++visited;
          low[i] = visited;
          cursor[i] = graph.from(i);
          waiting[waited++] = i;
        }
        if (cursor[i] < graph.to(i)) {
          int j = graph.targets()[cursor[i]];
          boolean edge = graph.weights(i)[cursor[i]++] > 0;
          if (edge && order[j] == 0) {
            path[++depth] = j;
          } else if (edge && classOf[j] < 0) {
            low[i] = Math.min(low[i], order[j]);
          }
          continue;
        }
        if (low[i] == order[i]) {
          while (classOf[i] < 0) {
            classOf[waiting[--waited]] = found;
          }
          found++;
        }
        if (--depth >= 0) {
          low[path[depth]] = Math.min(low[path[depth]], low[i]);
        }
      }
    }
    count = found;
  }

  public boolean isIrreducible() {
    return count == 1;
  }

  /**
   * The states of the one class that the chain never leaves, in rising order.
   *
   * @throws InvalidModelException if there are several such classes, each with a stationary law
   */
  int[] recurrent() {
    if (count > 1) {
      boolean[] leaks = new boolean[count];
      graph.matrix().forEachNonZero((i, j, value) -> leaks[classOf[i]] |= classOf[i] != classOf[j]);
      long closed = IntStream.range(0, count).filter(c -> !leaks[c]).count();
      if (closed > 1) {
        throw new InvalidModelException(
            ("initial: the chain has several stationary laws, because it has " + closed)
                + " separate groups of states that it never leaves; set initial to uniform or to"
                + " a list of probabilities");
      }
    }
    // Tarjan's algorithm finishes a closed class first.
    return IntStream.range(0, classOf.length).filter(i -> classOf[i] == 0).toArray();
  }

  /** The greatest common divisor of the lengths of the cycles in a closed class. */
  public int period() {
    int[] level = new int[classOf.length];
    int[] queue = new int[classOf.length];
    while (classOf[queue[0]] != 0) {
      queue[0]++;
    }
    level[queue[0]] = 1;
    int period = 0;
    for (int head = 0, tail = 1; head < tail && period != 1; head++) {
      int i = queue[head];
      for (int k = graph.from(i); k < graph.to(i); k++) {
        int j = graph.targets()[k];
        if (graph.weights(i)[k] > 0 && level[j] == 0) {
          level[j] = level[i] + 1;
          queue[tail++] = j;
        } else if (graph.weights(i)[k] > 0) {
          period = gcd(period, level[i] + 1 - level[j]);
        }
      }
    }
    return period;
  }

  public static int gcd(int a, int b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
