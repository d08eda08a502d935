package org.wonham.cli;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;

/**
 * DATA, read whole.
 *
 * @param idColumn the name of the output column that tells sequences apart; null if there is one
 * @param symbols those that the readings index, if they are symbols
 */
record Data(
    List<Sequence> sequences,
    @Nullable String idColumn,
    Timing timing,
    List<String> valueColumns,
    List<String> symbols) {

  @Nullable String timeColumn() {
    return timing.column();
  }

  boolean hasTimes() {
    return timing.known();
  }

  boolean hasDates() {
    return timing.dates();
  }

  List<Recording> recordings() {
    return sequences.stream().map(Sequence::recording).toList();
  }

  TableWriter startRow(TableWriter table, int sequence, int row) {
    return (idColumn == null ? table : table.text(sequences.get(sequence).id()))
        .time(sequences.get(sequence), row);
  }

  /** Refuses continuous time without times, and warns of discrete time with uneven ones. */
  void checkTimes(boolean continuous, Terminal terminal) {
    new Spacing(continuous, timing, terminal).acceptAll(sequences);
  }

  /** Does some work on a sequence, adding the file and line to a complaint about a reading. */
  static <T> T located(Sequence sequence, Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidReadingException e) {
      throw sequence.explain(e);
    }
  }
}
