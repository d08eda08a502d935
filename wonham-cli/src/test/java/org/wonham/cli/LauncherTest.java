package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "1.8.0_392, false, false",
    "11.0.2, true, false",
    "16, false, false",
    "17.0.1, true, true",
    "25-ea, false, true",
    "100.0.1, false, true"
  })
  void anOldJavaIsNamedBeforeItIsRun(String version, boolean hasReleaseFile, boolean runs)
      throws Exception {
    Path java = Files.createDirectories(home.resolve("bin")).resolve("java");
    String answer = hasReleaseFile ? ":" : "echo 'openjdk version \"" + version + "\" 2020' >&2";
    Files.writeString(
        java, "#!/bin/sh\nif [ \"$1\" = -version ]; then " + answer + "; else echo ran; fi\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    if (hasReleaseFile) {
      Files.writeString(home.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");
    }
    ProcessBuilder launcher =
        new ProcessBuilder("sh", Run.ROOT.resolve("wonham-cli/src/dist/bin/wonham").toString());
    launcher.environment().put("JAVA_HOME", home.toString());
    launcher.environment().put("WONHAM_JAR", home.resolve("wonham.jar").toString());

    Run run = Run.of(launcher);

    if (runs) {
      assertThat(run.clean().out()).isEqualTo("ran\n");
    } else {
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err()).contains("Java 17 or later", "version " + version);
    }
  }
}
