package org.wonham.cli.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Work on a thread of its own that runs a bounded way ahead of the one that takes its results. If
 * it fails, the taker gets the failure after all that came before it.
 */
public final class Producer<T> implements AutoCloseable {
  private final long capacity;
  private List<T> ready = new ArrayList<>();
  private long held;
  private boolean ended;
  private boolean closed;
  private @Nullable Throwable failure;

  private Producer(long capacity) {
    this.capacity = capacity;
  }

  /** Starts work that hands its results to {@link #put}. */
  public static <T> Producer<T> start(String name, long capacity, Consumer<Producer<T>> work) {
    Producer<T> stage = new Producer<>(capacity);
    Thread thread = new Thread(() -> stage.run(work), name);
    // A read of standard input cannot be interrupted, and must not keep the process alive.
    thread.setDaemon(true);
    thread.start();
    return stage;
  }

  private void run(Consumer<Producer<T>> work) {
    try {
      work.accept(this);
      end(null);
    } catch (RuntimeException | Error e) {
      end(e);
    }
  }

  private synchronized void end(@Nullable Throwable failure) {
    this.failure = failure;
    ended = true;
    notifyAll();
  }

  /** Hands over a result, waiting while those not yet taken weigh as much as the capacity. */
  public synchronized void put(T result, long weight) {
    while (held >= capacity && !closed) {
      await();
    }
    if (closed) {
      throw new CancellationException();
    }
    ready.add(result);
    held += weight;
    notifyAll();
  }

  /** Waits for a result and gives all that are ready, in order; none at the end. */
  synchronized List<T> take() {
    while (ready.isEmpty() && !ended && !closed) {
      await();
    }
    if (ready.isEmpty() && failure != null) {
      throw rethrown(failure);
    }
    List<T> taken = ready;
    ready = new ArrayList<>();
    held = 0;
    notifyAll();
    return taken;
  }

  /** Takes every result to the end. */
  public void forEach(Consumer<T> action) {
    for (List<T> taken = take(); !taken.isEmpty(); taken = take()) {
      taken.forEach(action);
    }
  }

  /** An unchecked failure of another thread, for this one to throw. */
  static RuntimeException rethrown(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
  }

  @SuppressWarnings("WaitNotInLoop") // both callers loop
  private void await() {
    try {
      wait();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  /** Makes the work stop at its next result. */
  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }
}
