package org.wonham.analysis.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.wonham.analysis.internal.search.Selection;

/** The HTML page. It holds its data, styles and scripts, and its policy lets it load nothing. */
public final class Report {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  private final Markup page = new Markup();
  private final ReportData analysis;

  private Report(ReportData analysis) {
    this.analysis = analysis;
  }

  /** The whole page, which says what command or program made it. */
  public static String html(ReportData analysis, String command) {
    return "<!DOCTYPE html>\n" + new Report(analysis).write(command) + "\n";
  }

  private Markup write(String command) {
    String script = resource(UPLOT + "dist/uPlot.iife.min.js") + "\n" + resource("trace.js");
    page.open("html", "lang", "en");
    head(script);
    page.open("body").open("main");
    page.open("header").element("h1", analysis.title());
    page.element("p", analysis.headline()).close();
    trace();
    section("states", "States", this::states);
    warnings(analysis.warnings);
    if (new SequenceTable(analysis).isWanted()) {
      section("sequences", "Sequences", () -> ReportTables.sequences(page, analysis));
    }
    page.open("div", "class", "pair");
    section("amplitudes", "Amplitudes", () -> AmplitudeFigure.draw(page, analysis));
    section("diagram", "State diagram", () -> StateDiagram.draw(page, analysis));
    page.close();
    section("dwells", "Dwell times", () -> DwellFigure.draw(page, analysis));
    section("residuals", "Residual checks", () -> ResidualFigure.draw(page, analysis));
    Selection choice = analysis.choice;
    if (choice == null) {
      section(
          "parameters", "Parameters, as given", () -> page.element("pre", analysis.file.toYaml()));
    } else {
      section("comparison", "Models compared", () -> ReportTables.comparison(page, choice));
      section("parameters", "Parameters", () -> ReportTables.parameters(page, choice.fit()));
    }
    section("command", "Made by", () -> origin(command));
    page.close();
    page.code("script", TraceData.json(analysis), "id", "trace-data", "type", "application/json");
    return page.code("script", script).close().close();
  }

  private void head(String script) {
    String policy =
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-" + hash(script) + "'";
    page.open("head").empty("meta", "charset", "utf-8");
    page.empty("meta", "http-equiv", "Content-Security-Policy", "content", policy);
    page.empty("meta", "name", "viewport", "content", "width=device-width, initial-scale=1");
    page.element("title", analysis.title() + " · Wonham");
    page.code("style", resource(UPLOT + "dist/uPlot.min.css") + resource("report.css")).close();
  }

  private void trace() {
    page.open("section", "id", "trace").open("div", "class", "tools").element("h2", "Trace");
    page.element("select", "", "id", "sequence", "aria-label", "Sequence", "hidden", "");
    page.element("select", "", "id", "column", "aria-label", "Column", "hidden", "");
    page.element("button", "‹ Change", "id", "previous", "title", "The change of level before");
    page.element("button", "Change ›", "id", "next", "title", "The next change of level");
    page.element("button", "+", "id", "zoom-in", "aria-label", "Zoom in");
    page.element("button", "−", "id", "zoom-out", "aria-label", "Zoom out");
    page.element("button", "All", "id", "whole").close();
    String description = "The readings with the decoded path, under the probability of each state";
    page.element("div", "", "id", "plot", "tabindex", 0, "role", "img", "aria-label", description);
    page.element("noscript", "The trace needs JavaScript.");
    page.element("p", "", "id", "readout", "class", "caption").close();
  }

  private void warnings(List<String> warnings) {
    if (!warnings.isEmpty()) {
      page.open("section", "id", "warnings").element("h2", "Take care").open("ul");
      warnings.forEach(warning -> sentence("li", warning));
      page.close().close();
    }
  }

  private void states() {
    ReportTables.states(page, analysis);
    analysis.notes.forEach(note -> sentence("p", note, "class", "note"));
  }

  /** A message for a terminal as a sentence for the page; words in backquotes are code. */
  private void sentence(String tag, String message, Object... attributes) {
    String text = message.substring(0, 1).toUpperCase(Locale.ROOT) + message.substring(1);
    String[] parts = (text.endsWith(".") ? text : text + ".").replace(" -> ", " → ").split("`", -1);
    page.open(tag, attributes);
    for (int i = 0; i < parts.length; i++) {
      page.element(i % 2 == 0 ? "span" : "code", parts[i]);
    }
    page.close();
  }

  private void origin(String command) {
    page.element("pre", command);
    page.open("details").element("summary", "This page includes uPlot, under the MIT licence");
    page.element("pre", resource(UPLOT + "LICENSE")).close();
  }

  private void section(String id, String heading, Runnable body) {
    page.open("section", "id", id).element("h2", heading);
    body.run();
    page.close();
  }

  /** Browsers hash a script after making its line ends plain. */
  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String script) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
      return Base64.getEncoder().encodeToString(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
