package org.wonham.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.wonham.fit.Comparison;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.io.Decimals;

/** The tables that {@code fit} shows to a person. The model file has the figures in full. */
final class FitTables {
  private static final int MOST_ESTIMATES = 60;

  private FitTables() {}

  static String comparison(Comparison comparison) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("states", "parameters", "log-likelihood", "AIC", "BIC", ""));
    for (Fit fit : comparison.fits()) {
      String remark = fit.equals(comparison.best()) ? "best" : "";
      rows.add(
          List.of(
              Integer.toString(fit.model().states()),
              Integer.toString(fit.parameters()),
              fixed(fit.logLikelihood()),
              fixed(fit.aic()),
              fixed(fit.bic()),
              fit.converged() ? remark : (remark + " (not converged)").strip()));
    }
    return aligned(rows, 5);
  }

  static String estimates(Fit fit) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("", "estimate", "standard error", "95% interval"));
    for (Estimate estimate : fit.estimates().stream().limit(MOST_ESTIMATES).toList()) {
      boolean determined = estimate.status() == Estimate.Status.DETERMINED;
      rows.add(
          List.of(
              estimate.label().replaceAll("\\p{Cc}", "?"),
              Decimals.format(estimate.value(), 6),
              determined ? Decimals.format(estimate.standardError(), 3) : "",
              determined
                  ? Decimals.format(estimate.lower(), 6)
                      + " to "
                      + Decimals.format(estimate.upper(), 6)
                  : estimate.status().name().toLowerCase(Locale.ROOT).replace('_', ' ')));
    }
    for (Estimate effect :
        fit.estimates().stream()
            .limit(MOST_ESTIMATES)
            .filter(one -> one.ratio().isPresent() && one.status() == Estimate.Status.DETERMINED)
            .toList()) {
      rows.add(
          List.of(
              effect
                  .label()
                  .replaceAll("\\p{Cc}", "?")
                  .replaceFirst("effect", effect.ratio().orElseThrow()),
              Decimals.format(Math.exp(effect.value()), 6),
              "",
              Decimals.format(Math.exp(effect.lower()), 6)
                  + " to "
                  + Decimals.format(Math.exp(effect.upper()), 6)));
    }
    int more = fit.estimates().size() - MOST_ESTIMATES;
    return aligned(rows, 0)
        + (more > 0 ? "and " + more + " more in the model file\n" : "")
        + (fit.bootstrapRefits() > 0
            ? "errors and intervals are from " + fit.bootstrapRefits() + " bootstrap refits\n"
            : "")
        + ("log-likelihood " + fixed(fit.logLikelihood()) + ", BIC " + fixed(fit.bic()) + "\n");
  }

  private static String fixed(double number) {
    return String.format(Locale.ROOT, "%.4f", number);
  }

  /** Pads every column on the left, except the one of words. */
  private static String aligned(List<List<String>> rows, int wordColumn) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      List<String> cells = new ArrayList<>();
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column);
        String padding = " ".repeat(widths[column] - cell.length());
        cells.add(column == wordColumn ? cell + padding : padding + cell);
      }
      text.append(String.join("  ", cells).stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
