package org.wonham.cli.stream;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.wonham.Model;
import org.wonham.cli.terminal.Failures;
import org.wonham.cli.terminal.Terminal;
import org.wonham.inference.Filter;
import org.wonham.io.DataSet;
import org.wonham.io.Sequence;
import org.wonham.sensor.Method;

/** Shows what filters warn of, without saying the same of a thousand sequences. */
public final class FilterWarnings {
  /** Up to so many states, the exact integrating filter leaves out no path that could matter. */
  private static final int ALWAYS_EXACT = 16;

  private static final int MOST = 5;

  private final Terminal terminal;
  private final Set<String> shown = new HashSet<>();

  public FilterWarnings(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Returns whether the model's results can be approximate, which only its filter would say. */
  public static boolean mayBeApproximate(Model model) {
    return model.sensor().reads().isPresent()
        && (model.sensor().method() != Method.EXACT || model.states() > ALWAYS_EXACT);
  }

  /** Shows such a model's warnings about data that a command does not itself filter. */
  public static void ofMethod(Model model, DataSet data, Terminal terminal) {
    if (!mayBeApproximate(model)) {
      return;
    }
    FilterWarnings warnings = new FilterWarnings(terminal);
    for (Sequence sequence : data.sequences()) {
      Filter filter = model.filter();
      Failures.located(
          sequence,
          () -> {
            filter.update(sequence.recording());
            return filter;
          });
      warnings.show(sequence.id(), filter.warnings());
    }
  }

  boolean isEmpty() {
    return shown.isEmpty();
  }

  void show(String id, List<String> warnings) {
    for (String warning : warnings) {
      if (shown.size() > MOST || !shown.add(warning)) {
        continue;
      }
      if (shown.size() > MOST) {
        terminal.warn("more warnings of this kind are left out");
      } else {
        terminal.warn(id.isEmpty() ? warning : "sequence " + id + ": " + warning);
      }
    }
  }
}
