package org.wonham.io.internal.read;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.Settings;

/**
 * Gives each sequence's rows in order of time. Files that have them in another order are read
 * again, whole, and sorted. A block that has been handed on cannot be called back, so before the
 * first one a short input is held to its end, and a long one has its times read through.
 */
public final class OrderedReader implements Closeable {
  private static final int HELD_BYTES = 1 << 20;

  private final List<String> files;
  private final Settings settings;
  private final OnlyOnce notes;
  private final Deque<SequenceRows> held = new ArrayDeque<>();
  private final @Nullable Conditions conditions;
  private SequenceReader reader;
  private boolean started;
  private boolean sorted;

  /** The rows of the first held sequence that have been given, once all are sorted. */
  private int given;

  /** Passes on no note twice, however often the files are read. */
  private static final class OnlyOnce implements Consumer<String> {
    private final @Nullable Consumer<String> listener;
    private final Set<String> said = new HashSet<>();
    boolean remembers = true;

    OnlyOnce(@Nullable Consumer<String> listener) {
      this.listener = listener;
    }

    @Override
    public void accept(String note) {
      if (listener != null && (!remembers || said.add(note))) {
        listener.accept(note);
      }
    }
  }

  public OrderedReader(List<String> files, Settings settings) throws IOException {
    this.files = files;
    this.settings = settings.copy();
    notes = new OnlyOnce(settings.notes);
    this.settings.notes = notes;
    Conditions table =
        settings.conditions == null ? null : new Conditions(settings.conditions, this.settings);
    conditions = table;
    if (table != null) {
      this.settings.named = settings.named.stream().filter(one -> !table.supplies(one)).toList();
    }
    reader = new SequenceReader(files, this.settings, null);
    if (table != null
        && settings.id != null
        && !reader.isLive()
        && table.names(reader.currentName())) {
      reader.close();
      this.settings.idsByFile = true;
      reader = new SequenceReader(files, this.settings, null);
    }
    notes.remembers = reader.canSort();
  }

  /** The columns that do not come from the rows, if there is a table of them. */
  public @Nullable Conditions conditions() {
    return conditions;
  }

  /** What knows the columns, and the symbols so far. */
  public SequenceReader current() {
    return reader;
  }

  /** The next rows of one sequence; null at the end. */
  public @Nullable SequenceRows nextBlock() throws IOException {
    if (!started && reader.isFret()) {
      if (reader.isLive()) {
        throw needsWholeTraces("a live feed; save it to a file first");
      }
      held.addAll(rest());
      sorted = true;
    }
    if (!started && reader.canSort() && holdOrLookAhead()) {
      try {
        held.addAll(readSorted());
      } catch (OutOfMemoryError e) {
        throw new InvalidFileException(
            reader.currentName()
                + ": its rows are out of time order, and too many to sort in memory; sort them, or"
                + " allow more (JAVA_OPTS=-Xmx8g)",
            e);
      }
    }
    started = true;
    if (!sorted) {
      return held.isEmpty() ? reader.nextBlock() : held.remove();
    }
    SequenceRows whole = held.peek();
    return whole == null ? null : take(whole, SequenceReader.BLOCK_CELLS / whole.width());
  }

  /** Whether any time falls. If none does, the blocks that were read to find out are held. */
  private boolean holdOrLookAhead() throws IOException {
    try {
      for (long bytes = 0; bytes < HELD_BYTES; ) {
        SequenceRows block = reader.nextBlock();
        if (block == null) {
          return false;
        }
        held.add(block);
        bytes += block.footprint();
      }
    } catch (InvalidFileException e) {
      // Any other fault is thrown again when its turn comes.
      return reader.ranBackwards();
    }
    try (SequenceReader ahead = new SequenceReader(files, settings.silent(), null)) {
      return ahead.fallsSomewhere();
    }
  }

  private SequenceRows take(SequenceRows whole, int most) {
    int from = given;
    int to = from + Math.min(whole.rows() - from, Math.max(1, most));
    given = to == whole.rows() ? 0 : to;
    if (given == 0) {
      held.remove();
    }
    return whole.select(IntStream.range(from, to).toArray(), from);
  }

  /** All remaining rows, by sequence. */
  public List<SequenceRows> rest() throws IOException {
    if (started || !reader.isFret()) {
      return restAsRead();
    }
    if (!settings.resumed.isEmpty()) {
      throw needsWholeTraces("a checkpoint; leave that out");
    }
    String source =
        files.size() > 1
            ? files.size() + " files"
            : files.get(0).replaceFirst("^-$", "standard input");
    List<SequenceRows> traces = Fret.efficiencies(restAsRead(), source, notes);
    if (reader.timeColumn() == null && Double.isNaN(settings.step)) {
      notes.accept(
          source + ": has no times, so rates are per frame; give a frame's length with --dt");
    }
    return traces;
  }

  private InvalidFileException needsWholeTraces(String what) {
    return new InvalidFileException(
        reader.currentName()
            + ": --fret needs whole traces to find where dyes bleach, so it cannot go with "
            + what);
  }

  private List<SequenceRows> restAsRead() throws IOException {
    boolean fresh = !started;
    started = true;
    if (sorted) {
      List<SequenceRows> all = new ArrayList<>();
      while (!held.isEmpty()) {
        all.add(take(held.element(), Integer.MAX_VALUE));
      }
      return all;
    }
    try {
      List<SequenceRows> first = List.copyOf(held);
      held.clear();
      return reader.rest(first);
    } catch (InvalidFileException e) {
      if (fresh && reader.ranBackwards() && reader.canSort()) {
        return readSorted();
      }
      throw e;
    }
  }

  /**
   * One reading finds where each sequence starts, so that the next has the times of a sorted file.
   */
  private List<SequenceRows> readSorted() throws IOException {
    held.clear();
    Map<String, TimeOrder> orders;
    try (SequenceReader ahead = new SequenceReader(files, settings.silent(), null)) {
      orders = ahead.survey();
    }
    reader.close();
    reader = new SequenceReader(files, settings, orders);
    List<SequenceRows> all = new ArrayList<>(reader.rest(List.of()));
    Fall first = null;
    for (int i = 0; i < all.size(); i++) {
      SequenceRows rows = all.get(i);
      TimeOrder order = orders.get(rows.track.id);
      if (order != null && !order.isRising()) {
        all.set(i, rows.select(order.sort(rows.times(), rows.rows()), 0));
        first = first == null ? order.firstFall : first;
      }
    }
    if (first != null) {
      notes.accept(first.note());
    }
    sorted = true;
    return all;
  }

  @Override
  public void close() throws IOException {
    held.clear();
    reader.close();
  }
}
