package org.wonham.io.internal.format;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wonham.io.internal.table.Bundle;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.table.ZipParts;
import org.wonham.io.internal.text.Text;

/** The recordings in a folder or a zip archive, at any depth, in the order of their names. */
final class Folders {
  private static final int DEEPEST_ARCHIVE = 3;
  private static final Pattern HIDDEN =
      Pattern.compile(
          "(?is)(.*/)?(\\.[^/].*|__MACOSX/.*|~\\$.*|Thumbs\\.db|desktop\\.ini|_SUCCESS|_(common_)?metadata)");
  private static final Pattern NO_RECORDING =
      Pattern.compile(
          "(?is)(.*/)?(read_?me|licen[sc]e|notice|citation|changelog)\\b[^/]*|.*\\.(md|rst|pdf|docx?|rtf"
              + "|pptx?|html?|xml|png|jpe?g|gif|svg|tiff?|fig|ya?ml|toml|ini|cfg|py|ipynb|m|r|jl|sh|pro)");

  private Folders() {}

  static Bundle onDisk(String name, Settings settings) throws IOException {
    InputName source = new InputName(name, "line", settings);
    Path folder = Path.of(name);
    List<String> files;
    try (Stream<Path> all = Files.walk(folder.resolve("."))) {
      files =
          all.filter(file -> Files.isRegularFile(file) || !Files.exists(file))
              .map(
                  file ->
                      folder
                          .resolve(".")
                          .relativize(file)
                          .toString()
                          .replace(File.separatorChar, '/'))
              .toList();
    } catch (UncheckedIOException | AccessDeniedException e) {
      throw source.error("has a folder that cannot be read; check its permissions", e);
    }
    List<NamedFile> members =
        recordings(files, source).stream()
            .map(file -> new NamedFile(folder.resolve(file).toString(), file))
            .toList();
    return new Bundle("file", members, null);
  }

  /** The bundle takes over the archive. */
  static Bundle zipped(ZipParts zip, int depth) {
    if (zip.has("mimetype") && zip.has("content.xml")) {
      throw zip.source.error("is an OpenDocument file; save its table as .xlsx or CSV");
    }
    if (depth == DEEPEST_ARCHIVE) {
      throw zip.source.error(
          "is an archive within " + depth + " others, which is the limit; unpack it");
    }
    return new Bundle(
        "file",
        recordings(zip.names(), zip.source).stream()
            .map(name -> new Packed(zip, name, depth))
            .toList(),
        zip);
  }

  private record Packed(ZipParts zip, String label, int depth) implements Bundle.Member {
    @Override
    public Contents open(Settings settings) throws IOException {
      InputName source = zip.source.part("/" + Text.printable(label), "line", settings);
      return Formats.open(Input.of(zip.read(label), source), settings, depth + 1);
    }
  }

  /** Documents, pictures and scripts are left out. Any other file must be a recording. */
  private static List<String> recordings(List<String> names, InputName source) {
    Map<Boolean, List<String>> split =
        names.stream()
            .filter(HIDDEN.asMatchPredicate().negate())
            .sorted(Text::compareNaturally)
            .collect(Collectors.partitioningBy(NO_RECORDING.asMatchPredicate()));
    List<String> others = split.getOrDefault(true, List.of());
    List<String> recordings = split.getOrDefault(false, List.of());
    if (recordings.isEmpty()) {
      throw source.error(
          "holds no recordings"
              + (others.isEmpty() ? "" : ", only " + Text.list(others, false))
              + "; name a file of data");
    }
    if (!others.isEmpty()) {
      source.note(0, "left out " + Text.list(others, false) + ", which cannot be recordings");
    }
    return recordings;
  }
}
