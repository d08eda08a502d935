package org.wonham.cli.stream;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Works on several items at once, and gives their results, or first failure, in their order. */
public final class Cores implements AutoCloseable {
  /** Items are bundled up to this weight, so that handing them to a thread costs little. */
  private static final long BUNDLE = 1 << 13;

  private record Bundle<R>(List<R> results, CompletableFuture<?> done, long weight) {}

  private final int threads;
  private final ExecutorService pool;

  /** The most weight, in numbers held, of the results that wait for their turn. */
  private final long budget = Runtime.getRuntime().maxMemory() / (16L * Double.BYTES);

  public Cores(int threads) {
    this.threads = threads;
    this.pool = new ForkJoinPool(threads);
  }

  /** Whether an item is so heavy that its result should never be held whole. */
  public boolean isHeavy(long weight) {
    return weight > budget / 2;
  }

  public <T, R> void inOrder(
      List<T> items, ToLongFunction<T> weigh, Function<T, R> work, Consumer<R> take) {
    if (threads == 1 || items.size() == 1) {
      items.forEach(item -> take.accept(work.apply(item)));
      return;
    }
    Queue<Bundle<R>> running = new ArrayDeque<>();
    long held = 0;
    int next = 0;
    while (next < items.size()) {
      int first = next;
      long weight = 0;
      while (next < items.size() && weight < BUNDLE) {
        weight += weigh.applyAsLong(items.get(next++));
      }
      while (!running.isEmpty() && (held + weight > budget || running.size() >= 4 * threads)) {
        held -= finish(running.remove(), take);
      }
      List<T> bundled = items.subList(first, next);
      List<R> results = new ArrayList<>();
      Runnable task = () -> bundled.forEach(item -> results.add(work.apply(item)));
      running.add(new Bundle<>(results, CompletableFuture.runAsync(task, pool), weight));
      held += weight;
    }
    while (!running.isEmpty()) {
      finish(running.remove(), take);
    }
  }

  private static <R> long finish(Bundle<R> bundle, Consumer<R> take) {
    Throwable failure = bundle.done().handle((unused, thrown) -> thrown).join();
    bundle.results().forEach(take);
    if (failure instanceof CompletionException wrapped && wrapped.getCause() != null) {
      throw Producer.rethrown(wrapped.getCause());
    }
    return bundle.weight();
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
