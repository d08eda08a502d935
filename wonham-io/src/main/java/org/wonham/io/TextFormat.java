package org.wonham.io;

import java.nio.file.Path;
import java.util.Map;
import org.wonham.io.internal.model.JsonText;
import org.wonham.io.internal.model.YamlText;

/** The formats of keys and values, laid out as in a model file. */
public enum TextFormat {
  /** YAML that readers of versions 1.1 and 1.2 take alike. */
  YAML,
  /** One JSON object. */
  JSON;

  /**
   * {@return JSON for a name that ends in {@code .json}, before any {@code .gz}; otherwise YAML}
   *
   * @param file a file
   */
  public static TextFormat of(Path file) {
    return JsonText.suits(file) ? JSON : YAML;
  }

  /**
   * {@return the text of some keys}
   *
   * @param keys in the form that {@link ModelFile#withFit} takes
   */
  public String text(Map<String, ?> keys) {
    return this == JSON ? JsonText.of(keys) : YamlText.of(keys);
  }
}
