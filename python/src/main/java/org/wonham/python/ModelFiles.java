package org.wonham.python;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.io.ModelFile;

/** What would take Python many calls to ask of a model. */
public final class ModelFiles {
  private ModelFiles() {}

  public static ModelFile read(String path) {
    return ModelFile.read(Path.of(path));
  }

  public static void write(ModelFile file, String path) {
    file.write(Path.of(path));
  }

  /** Returns whether bare numbers are all that the model needs, and one table all that it gives. */
  public static boolean takesArrays(Model model) {
    return model.effects().isEmpty()
        && model.columns().isEmpty()
        && model.sequences().isEmpty()
        && model.chain().factors().isEmpty()
        && model.sensor().reads().isEmpty()
        && model.sensor().lowpass().isEmpty()
        && model.sensor().readingColumns().stream()
            .allMatch(column -> column.symbols().isEmpty() && column.codes().isEmpty());
  }

  /** Returns the symbols 0, 1, ... */
  public static List<String> numerals(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }
}
