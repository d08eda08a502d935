package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.io.ModelFile;

/**
 * Holds this version to what each release printed and wrote. A folder of {@code src/test/releases}
 * has a release's cases, and its results as {@code .ci/record-release} took them from its jar.
 */
class ReleasesTest {
  /** This advice made rates worse behind a filter. */
  private static final String OLD_ADVICE = "a sensor with `correlation` may suit";

  private static final String ADVICE =
      "`analyze` tries drift, hum, an amplifier's response and coloured noise";

  /** For a change that should move no digit. Another CPU or JVM may round differently. */
  private static final boolean EXACTLY = Boolean.getBoolean("wonham.exact");

  private static final Set<String> OPTIMISERS = Set.of("fit", "analyze", "reduce");
  private static final Pattern OPTION = Pattern.compile("(?<![\\w-])--?[a-z][a-z-]*");
  private static final Pattern COMMAND = Pattern.compile("(?m)(?<=^  )[a-z][a-z-]*(?=  )");

  @TempDir Path scratch;

  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Run.ROOT.resolve("wonham-cli/src/test/releases"))) {
      return folders.map(Path::normalize).filter(Files::isDirectory).sorted().toList();
    }
  }

  static List<ReleaseCase> cases() throws IOException {
    List<ReleaseCase> cases = new ArrayList<>();
    for (Path release : releases()) {
      cases.addAll(ReleaseCase.of(release));
    }
    return cases;
  }

  static Stream<ReleaseCase> results() throws IOException {
    return cases().stream().filter(each -> !each.line().equals("schema") && !isUsage(each));
  }

  static Stream<ReleaseCase> usages() throws IOException {
    return cases().stream().filter(ReleasesTest::isUsage);
  }

  static Stream<ReleaseCase> checkpoints() throws IOException {
    return cases().stream().filter(each -> each.words().contains("--state"));
  }

  static Stream<ReleaseCase> schemas() throws IOException {
    return cases().stream().filter(each -> each.line().equals("schema"));
  }

  private static boolean isUsage(ReleaseCase each) {
    return each.words().contains("--help") || each.line().equals("completion");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("results")
  void aCommandPrintsAndWritesWhatItDid(ReleaseCase each) throws Exception {
    boolean optimises = OPTIMISERS.contains(each.words().get(0)) && !each.line().contains("no-fit");
    Agreement rule = optimises ? Agreement.OPTIMUM : Agreement.INFERENCE;
    ReleaseCase.Outcome was = each.recorded();
    ReleaseCase.Outcome is = each.run(ReleasesTest::launch, scratch);

    assertAgree(rule, was.transcript(), is.transcript(), each);
    assertThat(is.files().keySet()).as("the files of %s", each).isEqualTo(was.files().keySet());
    was.files()
        .forEach(
            (name, text) ->
                assertAgree(
                    rule, unpacked(text), unpacked(is.files().get(name)), name + " of " + each));
  }

  /**
   * Without a checkpoint's packed numbers, which rounding may change, and which resuming tests; and
   * without its optional {@code feed} key.
   */
  private static String unpacked(String text) {
    String plain = text.replaceFirst("  \"feed\": \\{.*\n", "");
    plain = withoutSearchedFactors(plain);
    return EXACTLY ? plain : plain.replaceAll("\"filter\": \"[^\"]*\"|\"crc32\": \\d+", "");
  }

  /**
   * Any certified factors of a rank will do, and the search may find others. What a release stored
   * must still give its bounds, which a case of its own holds.
   */
  private static String withoutSearchedFactors(String text) {
    int start = text.indexOf("\nreduction:\n");
    return start < 0 || !text.contains("least_nuclear_norm")
        ? text
        : text.substring(0, start)
            + text.substring(start).replaceAll("(?m)^ +(- \\[|distance: ).*\n", "");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("checkpoints")
  void aCheckpointGoesOnAsTheUnbrokenRunDid(ReleaseCase saving) throws Exception {
    String checkpoint = saving.words().get(saving.words().indexOf("--state") + 1);
    String head = saving.words().get(2);
    String whole = head.replace(".head", "");
    String again = saving.line().replace(head, whole);
    int rows = Files.readAllLines(saving.release().resolve(head)).size() - 1;
    String unbroken =
        output(saving.withLine(again.replace(" --state " + checkpoint, "")).recorded());
    String expected = after(rows, unbroken);
    assertThat(expected.lines()).hasSizeGreaterThan(5);

    String rest = after(rows, Files.readString(saving.release().resolve(whole)));
    for (String line : List.of(again + " --replay", saving.line().replace(head, "-"))) {
      Path folder = Files.createTempDirectory(scratch, "resumed");
      Files.createDirectories(folder.resolve(checkpoint).getParent());
      Files.copy(saving.release().resolve(checkpoint), folder.resolve(checkpoint));
      ReleaseCase resuming = saving.withLine(line);
      ReleaseCase.Outcome resumed = resuming.run((none, words) -> launch(rest, words), folder);
      assertAgree(Agreement.INFERENCE, expected, output(resumed), resuming);
    }
  }

  /** A table without its first rows. */
  private static String after(int rows, String table) {
    return table.replaceFirst("\n(.*\n){" + rows + "}", "\n");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("releases")
  void aModelFileOpensAndIsWrittenBackWhole(Path release) throws IOException {
    List<Path> files = modelFiles(release.resolve("written"));
    assertThat(files).isNotEmpty();
    for (Path file : files) {
      ModelFile read = ModelFile.read(file);
      assertThat(read.notes()).as("%s", file).isEmpty();
      assertThat(file)
          .hasContent(file.toString().endsWith(".json") ? read.toJson() : read.toYaml());
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("schemas")
  void theSchemaAcceptsWhatItDid(ReleaseCase each) throws IOException {
    Schema was = schema(output(each.recorded()));
    Schema is = schema(Run.of("schema").clean().out());
    int accepted = 0;
    for (Path file : modelFiles(each.release())) {
      String text = Files.readString(file);
      InputFormat format = file.toString().endsWith(".json") ? InputFormat.JSON : InputFormat.YAML;
      // The release itself refused the files of that folder, so a stricter schema may too.
      if (!file.getParent().endsWith("mistakes") && was.validate(text, format).isEmpty()) {
        assertThat(is.validate(text, format)).as("%s", file).isEmpty();
        accepted++;
      }
    }
    assertThat(accepted).isGreaterThan(modelFiles(each.release().resolve("written")).size());
  }

  private static Schema schema(String json) {
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(json);
  }

  private static List<Path> modelFiles(Path folder) throws IOException {
    List<Path> models = new ArrayList<>();
    for (Path file : ReleaseCase.filesUnder(folder)) {
      if (file.toString().matches(".*\\.(yaml|json)") && !file.endsWith("check.json")) {
        models.add(file);
      }
    }
    return models;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("usages")
  void helpAndCompletionOfferWhatTheyDid(ReleaseCase each) throws Exception {
    String was = output(each.recorded());
    String is = output(each.run(ReleasesTest::launch, scratch));
    assertThat(Agreement.found(OPTION, is)).isNotEmpty().containsAll(Agreement.found(OPTION, was));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("releases")
  void everyCommandOfAReleaseHasACaseThatSucceeds(Path release) throws IOException {
    Set<String> covered = new HashSet<>();
    for (ReleaseCase each : ReleaseCase.of(release)) {
      if (!each.words().contains("--help") && succeeded(each.recorded())) {
        covered.add(each.words().get(0));
      }
    }
    String help = output(new ReleaseCase(release, "usage", "--help").recorded());
    assertThat(covered).hasSameElementsAs(Agreement.found(COMMAND, help));
    assertThat(Agreement.found(COMMAND, Run.of("--help").ok().out())).containsAll(covered);
  }

  private static ReleaseCase.Printed launch(String input, List<String> arguments) {
    Run run = Run.withInput(input, arguments.toArray());
    return new ReleaseCase.Printed(run.status(), run.out(), run.err());
  }

  private static boolean succeeded(ReleaseCase.Outcome outcome) {
    return outcome.transcript().contains("\nstatus 0\n");
  }

  /** The standard output of a command that succeeded. */
  private static String output(ReleaseCase.Outcome outcome) {
    assertThat(succeeded(outcome)).as(outcome.transcript()).isTrue();
    return outcome.transcript().replaceFirst("\\A.*\n.*\n(! .*\n)*", "");
  }

  private static void assertAgree(Agreement rule, String was, String is, Object what) {
    (EXACTLY ? Agreement.EXACT : rule)
        .difference(was.replace(OLD_ADVICE, ADVICE), is)
        .ifPresent(difference -> fail("%s, %s", what, difference));
  }
}
