package org.wonham.formats;

import static org.wonham.formats.Saved.PLAIN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.wonham.io.InvalidFileException;
import org.wonham.io.ReadOptions;

/** The target for Jazzer. Any bytes must be read, or refused in one line. */
public final class FormatsFuzzer {
  private static final List<ReadOptions> OPTIONS =
      List.of(
          PLAIN.withWidth(0),
          PLAIN.withArray("m*"),
          PLAIN.withoutTime().withValues(List.of("1")).withDiscoveredSymbols());

  private FormatsFuzzer() {}

  /** Fills the working folder, which is the corpus, with inputs to start from. */
  public static void fuzzerInitialize() throws IOException {
    List<byte[]> seeds = seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(Path.of("seed" + i), seeds.get(i));
    }
  }

  static List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    try (Stream<Path> files = Files.list(Saved.path(""))) {
      for (Path file : files.filter(one -> !one.toString().endsWith(".py")).sorted().toList()) {
        seeds.add(Files.readAllBytes(file));
      }
    }
    return seeds;
  }

  /** Throws unless the input is read, or refused properly. */
  public static void fuzzerTestOneInput(byte[] input) {
    for (ReadOptions options : OPTIONS) {
      try {
        Saved.piped(input, options);
      } catch (InvalidFileException e) {
        if (e.getMessage().lines().count() != 1) {
          throw new AssertionError("a message takes one line", e);
        }
      }
    }
  }
}
