package org.wonham.cli.stream;

import java.util.List;
import org.wonham.Recording;
import org.wonham.io.ResultTable;

/** Answers the rows of one sequence in order, each at most a fixed number of rows late. */
public interface Follower {
  /** Takes results, whose data rows count from a place. It reads them after the call in hand. */
  interface Answers {
    void accept(long firstRow, ResultTable.Rows rows);
  }

  /** Takes the next rows, and gives what is now due, even if a later one of them is refused. */
  void update(Recording rows, Answers answers);

  /** Gives what still waits, now that the sequence has ended. */
  default void finish(Answers answers) {}

  default List<String> warnings() {
    return List.of();
  }
}
