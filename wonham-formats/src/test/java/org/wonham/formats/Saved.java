package org.wonham.formats;

import java.io.ByteArrayInputStream;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.io.DataReader;
import org.wonham.io.ReadOptions;
import org.wonham.io.Sequence;

/** All that a reader gave for a file that {@code formats/write.py} made. */
record Saved(List<Sequence> sequences, List<String> notes, DataReader reader) {
  static final ReadOptions PLAIN = ReadOptions.defaults();
  static final double[] TIMES = IntStream.range(0, 40).mapToDouble(k -> k / 2.0).toArray();
  static final double[] READINGS =
      IntStream.range(0, 40).mapToDouble(k -> k == 3 ? Double.NaN : k * k % 7 - 1.25).toArray();

  static Path path(String name) {
    try {
      return Path.of(Saved.class.getResource("/formats/" + name).toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  static Saved file(String name, ReadOptions options) {
    return read(path(name).toString(), options);
  }

  static Saved piped(byte[] bytes, ReadOptions options) {
    return read("-", options.withStandardInput(new ByteArrayInputStream(bytes)));
  }

  private static Saved read(String file, ReadOptions options) {
    List<String> notes = new ArrayList<>();
    try (DataReader reader = DataReader.open(List.of(file), options.withNotes(notes::add))) {
      return new Saved(reader.readAll(), notes, reader);
    }
  }

  double[] times() {
    return sequences.get(0).recording().times();
  }

  double[] readings() {
    return sequences.get(0).recording().readings();
  }

  List<String> ids() {
    return sequences.stream().map(Sequence::id).toList();
  }
}
