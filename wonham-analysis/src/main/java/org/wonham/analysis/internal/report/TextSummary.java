package org.wonham.analysis.internal.report;

import java.util.ArrayList;
import java.util.List;

/** The few lines that {@code analyze} prints. */
public final class TextSummary {
  private TextSummary() {}

  /** The model in a sentence, and a table of its states. */
  public static String of(ReportData analysis) {
    StateTable table = new StateTable(analysis);
    List<List<String>> rows = new ArrayList<>(List.of(table.header()));
    boolean intervals = false;
    for (int state : analysis.listedStates()) {
      List<StateTable.Cell> cells = table.row(state);
      intervals |= cells.stream().anyMatch(cell -> !cell.aside().isEmpty());
      rows.add(cells.stream().map(TextSummary::text).toList());
    }
    int[] widths = new int[table.header().size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringBuilder out = new StringBuilder(analysis.headline()).append("\n\n");
    for (List<String> row : rows) {
      for (int i = 0; i + 1 < widths.length; i++) {
        out.append(row.get(i)).append(" ".repeat(2 + widths[i] - row.get(i).length()));
      }
      out.append(row.get(widths.length - 1)).append('\n');
    }
    return out.append(intervals ? "\n" + analysis.aboutIntervals() + "\n" : "\n").toString();
  }

  /** Control characters in a user's names must not reach a terminal. */
  private static String text(StateTable.Cell cell) {
    String text = cell.text().replaceAll("\\p{Cc}", "?");
    return cell.aside().isEmpty() ? text : text + " (" + cell.aside() + ")";
  }
}
