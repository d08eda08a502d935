package org.wonham.analysis.internal.report;

import java.util.List;
import java.util.Locale;
import org.wonham.analysis.internal.search.Selection;
import org.wonham.analysis.internal.search.Trial;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;

/** The report's tables. */
final class ReportTables {
  private static final int MOST_PARAMETERS = 2000;
  private static final int MOST_SEQUENCES = 500;

  private ReportTables() {}

  static void states(Markup page, ReportData analysis) {
    StateTable table = new StateTable(analysis);
    begin(page, table.header());
    for (int state : analysis.listedStates()) {
      List<StateTable.Cell> cells = table.row(state);
      String colour = "background:" + analysis.levelOf(state).colour();
      page.open("tr").open("td").element("span", "", "class", "swatch", "style", colour);
      page.text(cells.get(0).text()).close();
      for (StateTable.Cell cell : cells.subList(1, cells.size())) {
        page.open("td").text(cell.text());
        if (!cell.aside().isEmpty()) {
          page.element("small", " (" + cell.aside() + ")");
        }
        page.close();
      }
      page.close();
    }
    boolean all = analysis.listedStates().size() == analysis.model.states();
    end(
        page,
        (all ? "" : "The most visited states. ")
            + "Shares and visits are those of the decoded path; dwells are the model's."
            + (!analysis.model.effects().isEmpty()
                ? " Levels and dwells are at the means of the terms."
                : analysis.choice == null ? "" : " " + analysis.aboutIntervals()));
  }

  static void sequences(Markup page, ReportData analysis) {
    SequenceTable table = new SequenceTable(analysis);
    int count = analysis.data.recordings().size();
    begin(page, table.header());
    for (int sequence = 0; sequence < Math.min(count, MOST_SEQUENCES); sequence++) {
      page.open("tr");
      for (Object cell : table.row(sequence)) {
        page.element(
            "td",
            cell instanceof Double number
                ? number.isNaN() ? "" : Numerals.of(number)
                : cell instanceof Boolean flag ? flag ? "static" : "" : cell.toString());
      }
      page.close();
    }
    end(
        page,
        (count > MOST_SEQUENCES ? "The first " + MOST_SEQUENCES + "; sequences.csv has all. " : "")
            + "Rows are those with a reading. Changes and shares are those of the decoded path.");
  }

  static void parameters(Markup page, Fit fit) {
    begin(page, List.of("parameter", "estimate", "standard error", "95% interval"));
    for (Estimate estimate : fit.estimates().stream().limit(MOST_PARAMETERS).toList()) {
      page.open("tr").element("td", estimate.label().replace(" -> ", " → "));
      if (estimate.status() == Estimate.Status.DETERMINED) {
        StateTable.Cell cell = StateTable.withInterval(estimate);
        page.element("td", cell.text()).element("td", Numerals.of(estimate.standardError(), 2));
        page.element("td", cell.aside());
      } else {
        String why = estimate.status().name().toLowerCase(Locale.ROOT).replace('_', ' ');
        boolean zero =
            estimate.status() == Estimate.Status.ON_BOUNDARY
                && !estimate.key().startsWith("sensor")
                && estimate.value() < 1e-12;
        page.element("td", Numerals.of(zero ? 0 : estimate.value(), 4));
        page.open("td", "colspan", 2).element("small", why).close();
      }
      page.close();
      if (estimate.ratio().isPresent() && estimate.status() == Estimate.Status.DETERMINED) {
        page.open("tr")
            .open("td")
            .element(
                "small",
                "as a"
                    + (estimate.ratio().get().startsWith("o") ? "n " : " ")
                    + estimate.ratio().get())
            .close();
        page.element("td", Numerals.of(Math.exp(estimate.value()), 4)).element("td", "");
        page.element(
                "td",
                Numerals.of(Math.exp(estimate.lower()), 4)
                    + " to "
                    + Numerals.of(Math.exp(estimate.upper()), 4))
            .close();
      }
    }
    end(
        page,
        "Log-likelihood "
            + Numerals.tenths(fit.logLikelihood())
            + ", from "
            + Numerals.count(fit.observations(), "reading")
            + (fit.converged() ? "" : "; the fit did not converge")
            + (fit.model().effects().isEmpty()
                ? ""
                : ". Parameters hold with every term at 0, or at its centre if model.yaml has one")
            + ". Units are those of model.yaml. "
            + (fit.bootstrapRefits() > 0
                ? "Errors and intervals are from "
                    + fit.bootstrapRefits()
                    + " refits to sequences drawn with replacement."
                : "Intervals assume that the model is right."));
  }

  static void comparison(Markup page, Selection choice) {
    page.open("div", "class", "scroll").open("table").open("thead").open("tr");
    page.element("th", "model").element("th", "parameters").element("th", "log-likelihood");
    page.element("th", "BIC").element("th", "verdict", "class", "prose");
    page.close().close().open("tbody");
    for (int i = 0; i < choice.candidates().size(); i++) {
      Trial candidate = choice.candidates().get(i);
      Fit fit = candidate.fit();
      boolean chosen = i == choice.chosen();
      String states = Numerals.count(fit.model().states(), "state");
      page.open("tr", "class", chosen ? "chosen" : "");
      page.element("td", states + ", " + ReportData.describe(fit.model()));
      page.element("td", Numerals.count(fit.parameters()));
      page.element("td", Numerals.tenths(fit.logLikelihood()));
      page.element("td", Numerals.tenths(fit.bic()));
      page.element("td", (chosen ? "chosen: " : "") + candidate.verdict(), "class", "prose");
      page.close();
    }
    long compared = choice.candidates().get(choice.chosen()).fit().observations();
    end(
        page,
        (choice.candidates().size() == 1
                ? "There was no search."
                : "A lower BIC is a closer fit, but on real noise it also falls with states that are not"
                    + " levels of the signal, so each state is examined.")
            + (compared < choice.fit().observations()
                ? " Models were compared on "
                    + Numerals.count(compared)
                    + " of the readings, and the chosen one fitted to all."
                : ""));
  }

  private static void begin(Markup page, List<String> header) {
    page.open("div", "class", "scroll").open("table").open("thead").open("tr");
    header.forEach(name -> page.element("th", name));
    page.close().close().open("tbody");
  }

  private static void end(Markup page, String caption) {
    page.close().close().close().element("p", caption, "class", "caption");
  }
}
