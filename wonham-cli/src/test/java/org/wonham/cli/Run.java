package org.wonham.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.wonham.cli.terminal.Terminal;

/** A command line run inside the test's JVM, with what it printed. */
record Run(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("wonham.root", "..")).toAbsolutePath();

  static Run of(Object... arguments) {
    return withInput("", arguments);
  }

  static Run withInput(String input, Object... arguments) {
    return withInput(new ByteArrayInputStream(input.getBytes(UTF_8)), arguments);
  }

  static Run withInput(InputStream input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(input, out, new PrintStream(err, true, UTF_8), false);
    int status = Main.run(words(arguments), terminal);
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** The command in a JVM of its own, with the access that the jar's manifest grants. */
  static ProcessBuilder process(List<String> jvmOptions, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
    command.add("-XX:+UseSerialGC");
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(words(arguments));
    return new ProcessBuilder(command);
  }

  /** Runs a process to its end. */
  static Run of(ProcessBuilder builder) throws IOException, InterruptedException {
    Path err = Files.createTempFile("wonham", ".err");
    Path out = Files.createTempFile("wonham", ".out");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s hangs", builder.command()).isTrue();
      return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  static Path example(String name) {
    return ROOT.resolve("examples").resolve(name);
  }

  /** One of other people's recordings; the test is skipped without them. */
  static Path data(String name) {
    String folder = System.getProperty("wonham.data", "");
    assumeTrue(!folder.isEmpty(), "-Dwonham.data names no folder of recordings");
    return ROOT.resolve(folder).resolve(name);
  }

  /** The cav data of R's msm, as R saves them; the test is skipped without R and msm. */
  static Path cav(Path folder) {
    Path file = folder.resolve("cav.csv");
    String script = "write.csv(msm::cav, commandArgs(TRUE)[1])";
    try {
      Run r = of(new ProcessBuilder("Rscript", "-e", script, file.toString()));
      assumeTrue(r.status() == 0, "R has no msm");
      return file;
    } catch (IOException | InterruptedException e) {
      return abort("there is no Rscript");
    }
  }

  private static List<String> words(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toList();
  }

  /** Checks that the command succeeded. */
  Run ok() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Checks that the command succeeded and had nothing to remark. */
  Run clean() {
    assertThat(ok().err).isEmpty();
    return this;
  }

  /** Checks that the command refused its input in a line or two that hold these words. */
  void refused(String... words) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err.lines()).hasSizeBetween(1, 2);
    assertThat(err).contains(words).doesNotContain("Exception");
  }

  /** The output of a command that succeeded, as a table. */
  Table table() {
    return Table.of(ok().out);
  }

  /** The output of a command that succeeded, as one number. */
  double number() {
    return Double.parseDouble(ok().out);
  }

  /** CSV without quotes. */
  record Table(List<String> header, List<List<String>> cells) {
    static Table of(String csv) {
      List<List<String>> lines = csv.lines().map(line -> List.of(line.split(",", -1))).toList();
      return new Table(lines.get(0), lines.subList(1, lines.size()));
    }

    int rows() {
      return cells.size();
    }

    List<String> text(String column) {
      assertThat(header).contains(column);
      int index = header.indexOf(column);
      return cells.stream().map(row -> row.get(index)).toList();
    }

    double[] numbers(String column) {
      return text(column).stream().mapToDouble(Double::parseDouble).toArray();
    }
  }
}
