package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.io.ModelFile;
import picocli.CommandLine;

/**
 * Holds the manual to the product. A block marked {@code sh} is run, one marked {@code java} must
 * be an excerpt of a source file, and one marked {@code yaml} that starts with {@code format} must
 * be a valid model. Commands that build or never end are marked {@code shell}.
 */
@Tag("slow")
class DocsTest {
  @TempDir Path folder;

  static List<String> pages() throws IOException {
    return Stream.concat(Stream.of(Run.ROOT.resolve("README.md")), files("docs", ".md").stream())
        .filter(Files::exists)
        .map(page -> Run.ROOT.relativize(page).toString())
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  @DisabledOnOs(OS.WINDOWS)
  void everyCommandRuns(String page) throws Exception {
    prepareFolder();
    for (String block : blocks(page, "sh")) {
      ProcessBuilder bash = new ProcessBuilder("bash", "-e", "-c", block);
      bash.environment().merge("PATH", folder.toString(), (old, first) -> first + ":" + old);
      Run run = Run.of(bash.directory(folder.toFile()));
      assertThat(run.status()).as("%s%n%s", block, run.err()).isZero();
      // A pipeline hides the status of all but its last command.
      assertThat(folder.resolve("failed")).as("%s%n%s", block, run.err()).doesNotExist();
    }
  }

  @Test
  void everyJavaBlockIsCompiledSomewhere() throws IOException {
    List<String> sources = new ArrayList<>();
    for (String module : List.of("core", "bounds", "io", "analysis", "cli", "spark", "lab")) {
      for (Path source : files("wonham-" + module + "/src", ".java")) {
        sources.add(squeezed(Files.readString(source)));
      }
    }
    for (String page : pages()) {
      for (String block : blocks(page, "java")) {
        String excerpt = squeezed(block);
        assertThat(sources.stream().anyMatch(source -> source.contains(excerpt)))
            .as("%s has Java that no source file has:%n%s", page, block)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void modelsAreValidAndLinksLeadSomewhere(String page) throws IOException {
    for (String block : blocks(page, "yaml")) {
      if (block.startsWith("format:")) {
        assertThat(ModelFile.parse(block).notes()).isEmpty();
      }
    }
    Path file = Run.ROOT.resolve(page);
    for (String link : found("\\]\\(([\\w./-]+)(?:#[^)]*)?\\)", Files.readString(file))) {
      assertThat(file.resolveSibling(link)).as("a link in " + page).exists();
    }
  }

  @Test
  void theManualNamesEveryOption() throws IOException {
    StringBuilder manual = new StringBuilder();
    for (String page : pages()) {
      manual.append(Files.readString(Run.ROOT.resolve(page)));
    }
    List<String> missing = new ArrayList<>();
    for (CommandLine command : Overview.all().getSubcommands().values()) {
      command.getCommandSpec().options().stream()
          .filter(option -> Stream.of(option.names()).allMatch(name -> manual.indexOf(name) < 0))
          .forEach(option -> missing.add(command.getCommandName() + " " + option.longestName()));
    }
    assertThat(missing).isEmpty();
  }

  /** The launcher would build a jar, so a script stands in for it with the classes under test. */
  private void prepareFolder() throws IOException {
    for (Path example : files("examples", "")) {
      Path copy = folder.resolve(Run.ROOT.relativize(example).toString());
      Files.createDirectories(copy.getParent());
      Files.copy(example, copy);
    }
    List<String> java =
        Run.process(List.of()).command().stream()
            .map(DocsTest::quoted)
            .collect(Collectors.toCollection(ArrayList::new));
    java.add(1, "$JAVA_OPTS");
    String script =
        "#!/bin/sh\n%s \"$@\" || { : > %s; exit 1; }\n"
            .formatted(String.join(" ", java), quoted(folder.resolve("failed").toString()));
    assumeTrue(Files.writeString(folder.resolve("wonham"), script).toFile().setExecutable(true));
  }

  private static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }

  private static List<String> blocks(String page, String language) throws IOException {
    return found(
        "(?ms)^ *```" + language + "\n(.*?)^ *```", Files.readString(Run.ROOT.resolve(page)));
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> files(String folder, String ending) throws IOException {
    if (!Files.exists(Run.ROOT.resolve(folder))) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(Run.ROOT.resolve(folder))) {
      return files
          .filter(file -> Files.isRegularFile(file) && file.toString().endsWith(ending))
          .sorted()
          .toList();
    }
  }

  private static String squeezed(String code) {
    return code.replaceAll("\\s+", "");
  }
}
