package org.wonham;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.wonham.internal.stretch.Grouping;

/** Runs a job on many recordings, on all cores, with a result that never depends on the cores. */
final class Sequences {
  private Sequences() {}

  /**
   * Returns the results in order, or throws the fault of the first recording that has one.
   *
   * @param grouping gives the places of recordings that may run together
   * @param together runs a whole group at once, or gives no results if it cannot
   * @param alone runs one recording
   */
  static <T> List<T> map(
      List<Recording> given,
      Function<List<Recording>, List<int[]>> grouping,
      Function<List<Recording>, List<T>> together,
      Function<Recording, T> alone) {
    List<Recording> recordings = List.copyOf(given);
    int count = recordings.size();
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    List<int[]> groups = new ArrayList<>(grouping.apply(recordings));
    groups.removeIf(group -> group.length == 1);
    share(
        groups.size(),
        g -> {
          List<T> done = together.apply(Grouping.members(recordings, groups.get(g)));
          for (int k = 0; k < done.size(); k++) {
            results.set(groups.get(g)[k], done.get(k));
          }
        });
    int[] left = IntStream.range(0, count).filter(k -> results.get(k) == null).toArray();
    share(
        left.length,
        k -> {
          try {
            results.set(left[k], alone.apply(recordings.get(left[k])));
          } catch (InvalidReadingException fault) {
            throw fault.inSequence(left[k]);
          }
        });
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  /** Runs tasks on all cores, and throws the fault of the first that has one. */
  private static void share(int count, IntConsumer task) {
    RuntimeException[] faults = new RuntimeException[count];
    AtomicInteger next = new AtomicInteger();
    AtomicInteger firstFault = new AtomicInteger(count);
    // Each worker takes the next task when it is free, so unequal lengths balance.
    IntStream.range(0, Math.min(count, Runtime.getRuntime().availableProcessors()))
        .parallel()
        .forEach(
            worker -> {
              for (int k = next.getAndIncrement();
                  k < firstFault.get();
                  k = next.getAndIncrement()) {
                try {
                  task.accept(k);
                } catch (RuntimeException fault) {
                  faults[k] = fault;
                  firstFault.accumulateAndGet(k, Math::min);
                }
              }
            });
    if (firstFault.get() < count) {
      throw faults[firstFault.get()];
    }
  }
}
