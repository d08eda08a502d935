package org.wonham.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A line of a release's {@code cases.txt}, whose head gives the syntax. It uses the JDK alone, so
 * that {@link ReleaseRecorder} can be compiled without a build.
 */
record ReleaseCase(Path release, String group, String line) {
  private static final Set<String> OUTPUTS = Set.of("-o", "--state", "--lower", "--upper");

  /** A way to run a command: in this JVM, or from a jar. */
  interface Launcher {
    Printed run(String input, List<String> arguments) throws Exception;
  }

  record Printed(int status, String out, String err) {}

  /** The text of what was printed, and of each file by its path under {@code written}. */
  record Outcome(String transcript, Map<String, String> files) {}

  static List<ReleaseCase> of(Path release) throws IOException {
    List<ReleaseCase> cases = new ArrayList<>();
    String group = "";
    for (String line : Files.readAllLines(release.resolve("cases.txt"))) {
      if (line.startsWith("[")) {
        group = line.substring(1, line.length() - 1);
      } else if (!line.isBlank() && !line.startsWith("#")) {
        cases.add(new ReleaseCase(release, group, line));
      }
    }
    return cases;
  }

  ReleaseCase withLine(String other) {
    return new ReleaseCase(release, group, other);
  }

  /** The words of the last command, which is the one whose results are kept. */
  List<String> words() {
    return List.of(line.substring(line.lastIndexOf('|') + 1).trim().split(" "));
  }

  Path transcriptFile() {
    return release.resolve("printed").resolve(group + ".txt");
  }

  /** Runs the case, with an empty folder to write in. */
  Outcome run(Launcher launcher, Path scratch) throws Exception {
    Path written = Files.createDirectories(scratch.resolve("written"));
    Printed printed = new Printed(0, "", "");
    for (String command : line.split(" \\| ", -1)) {
      if (printed.status() != 0) {
        throw new IllegalStateException(line + ": " + printed.err());
      }
      printed = launcher.run(printed.out(), arguments(command, scratch));
    }
    String transcript =
        "$ %s\nstatus %d\n%s%s"
            .formatted(
                line, printed.status(), printed.err().replaceAll("(?m)^", "! "), printed.out());
    Map<String, String> files = new TreeMap<>();
    for (Path file : filesUnder(written)) {
      String text = portable(Files.readString(file), scratch);
      if (file.endsWith("report.html")) {
        files.put(name(written, file.resolveSibling("report.txt")), contentOfReport(text));
      } else {
        files.put(name(written, file), text);
      }
    }
    return new Outcome(portable(transcript, scratch), files);
  }

  /** What the release printed and wrote. */
  Outcome recorded() throws IOException {
    String all = "\n" + Files.readString(transcriptFile());
    int from = all.indexOf("\n$ " + line + "\n");
    if (from < 0) {
      throw new IllegalStateException("not recorded: " + line);
    }
    int next = all.indexOf("\n$ ", from + 1);
    Map<String, String> files = new TreeMap<>();
    List<String> words = words();
    for (int i = 1; i < words.size(); i++) {
      if (OUTPUTS.contains(words.get(i - 1))) {
        for (Path file : filesUnder(release.resolve(words.get(i)))) {
          files.put(name(release.resolve("written"), file), Files.readString(file));
        }
      }
    }
    return new Outcome(all.substring(from + 1, next < 0 ? all.length() : next + 1), files);
  }

  private List<String> arguments(String command, Path scratch) {
    List<String> arguments = new ArrayList<>();
    String before = "";
    for (String word : command.split(" ", -1)) {
      Path folder = OUTPUTS.contains(before) ? scratch : release;
      arguments.add(word.contains("/") ? folder.resolve(word).toString() : word);
      before = word;
    }
    return arguments;
  }

  private String portable(String text, Path scratch) {
    String relative =
        text.replace(release + File.separator, "").replace(scratch + File.separator, "");
    return relative.replace("\r\n", "\n");
  }

  /**
   * A report's words, tables, curves and decoded path, a block to a line. The styles and scripts
   * are left out, and so is the last section, which names the version and the command's full paths.
   */
  private static String contentOfReport(String page) {
    String content =
        page.substring(page.indexOf("<main>"), page.lastIndexOf("<section"))
            .replaceAll("<polyline points=\"([^\"]*)\"[^>]*>", "\ncurve $1\n")
            .replaceAll("</(h.|p|li|tr|svg|figcaption|div)>", "\n")
            .replaceAll("</t[dh]>", " | ")
            .replaceAll("<[^>]*>", " ");
    Stream<String> path =
        Pattern.compile("\"path\":\"[^\"]*\"").matcher(page).results().map(found -> found.group());
    return Stream.concat(content.lines(), path)
        .filter(text -> !text.isBlank())
        .map(text -> text.trim().replaceAll(" +", " ") + "\n")
        .collect(Collectors.joining());
  }

  private static String name(Path folder, Path file) {
    return folder.relativize(file).toString().replace(File.separatorChar, '/');
  }

  static List<Path> filesUnder(Path path) throws IOException {
    if (!Files.exists(path)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(path)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  @Override
  public String toString() {
    return release.getFileName() + ": " + line;
  }
}
