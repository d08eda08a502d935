package org.wonham.cli;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs a release's jar on each of its cases that is not recorded yet, for .ci/record-release. */
final class ReleaseRecorder {
  private ReleaseRecorder() {}

  /** Takes the jar, the release's folder and a scratch folder. */
  public static void main(String[] args) throws Exception {
    Path release = Path.of(args[1]).toRealPath();
    Path scratch = Path.of(args[2]).toRealPath();
    Files.createDirectories(release.resolve("printed"));
    for (ReleaseCase each : ReleaseCase.of(release)) {
      Path transcript = each.transcriptFile();
      if (Files.exists(transcript) && Files.readAllLines(transcript).contains("$ " + each.line())) {
        continue;
      }
      ReleaseCase.Outcome outcome =
          each.run(
              (input, arguments) -> launch(args[0], input, arguments, scratch),
              Files.createTempDirectory(scratch, "case"));
      for (Map.Entry<String, String> file : outcome.files().entrySet()) {
        Path path = release.resolve("written").resolve(file.getKey());
        Files.createDirectories(path.getParent());
        Files.writeString(path, file.getValue(), CREATE_NEW);
      }
      Files.writeString(transcript, outcome.transcript(), CREATE, APPEND);
    }
  }

  private static ReleaseCase.Printed launch(
      String jar, String input, List<String> arguments, Path scratch)
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-jar", jar));
    command.addAll(arguments);
    Path out = scratch.resolve("out");
    Path err = scratch.resolve("err");
    int status =
        new ProcessBuilder(command)
            .redirectInput(Files.writeString(scratch.resolve("in"), input).toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start()
            .waitFor();
    return new ReleaseCase.Printed(status, Files.readString(out), Files.readString(err));
  }
}
