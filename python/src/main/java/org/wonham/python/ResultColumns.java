package org.wonham.python;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.wonham.fit.Monitor;
import org.wonham.io.ResultTable.Cells;
import org.wonham.io.TableWriter;

/** Takes a command's table, and stops the command if that is asked for. */
final class ResultColumns implements TableWriter.Receiver {
  final List<ResultColumn> columns = new ArrayList<>();
  final ResultColumn lines = new ResultColumn("line");
  private final Monitor monitor;
  private int next;

  ResultColumns(List<String> names, Monitor monitor) {
    this.monitor = monitor;
    names.forEach(name -> columns.add(new ResultColumn(name)));
  }

  private ResultColumn next() {
    next = next == columns.size() ? 0 : next;
    if (next == 0 && monitor.stopRequested()) {
      throw new CancellationException();
    }
    return columns.get(next++);
  }

  @Override
  public void line(long line) {
    lines.integer(line);
  }

  @Override
  public Cells number(double value) {
    next().number(value);
    return this;
  }

  @Override
  public Cells integer(long value) {
    next().integer(value);
    return this;
  }

  @Override
  public Cells text(String value) {
    next().text(value);
    return this;
  }

  @Override
  public Cells flag(boolean value) {
    next().flag(value);
    return this;
  }
}
