package org.wonham.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.fit.Constraints;
import org.wonham.io.internal.model.Annotations;
import org.wonham.io.internal.model.JsonText;
import org.wonham.io.internal.model.ModelReader;
import org.wonham.io.internal.model.ModelSchema;
import org.wonham.io.internal.model.ModelWriter;
import org.wonham.io.internal.model.Yaml;
import org.wonham.io.internal.model.YamlText;

/**
 * A model as a YAML or JSON file holds it: the model itself, the unit of its rates, the constraints
 * on a fit that starts from it, and the report of the fit that made it. Immutable.
 *
 * <p>Reading what was written gives the same numbers, bit for bit.
 */
public final class ModelFile {
  private final Model model;
  private final Annotations annotations;
  private final List<String> notes;

  private ModelFile(Model model, Annotations annotations, List<String> notes) {
    this.model = model;
    this.annotations = annotations;
    this.notes = notes;
  }

  /**
   * {@return a file's contents; paths in it are relative to its folder}
   *
   * @param file the model file
   * @throws InvalidFileException if it is missing or invalid, naming the line, key and remedy
   */
  public static ModelFile read(Path file) {
    return of(new ModelReader(Yaml.read(file), file));
  }

  /**
   * {@return the contents of a model file's text; paths in it are relative to the working folder}
   *
   * @param text YAML or JSON
   * @throws InvalidFileException if it is invalid, naming the line, key and remedy
   */
  public static ModelFile parse(String text) {
    return of(new ModelReader(Yaml.parse(text, "model"), Path.of("model")));
  }

  /**
   * {@return a file that holds only a model}
   *
   * @param model the model
   */
  public static ModelFile of(Model model) {
    return new ModelFile(model, Annotations.NONE, List.of());
  }

  private static ModelFile of(ModelReader reader) {
    Model model = reader.model();
    return new ModelFile(model, reader.annotations(model), reader.notes());
  }

  /** {@return the JSON Schema (draft 7) of model files, with every sensor of the catalogue} */
  public static String schema() {
    return ModelSchema.text();
  }

  /** {@return the model} */
  public Model model() {
    return model;
  }

  /** {@return what rates are per when times are dates: {@code s} unless the file says otherwise} */
  public String timeUnit() {
    return annotations.timeUnit();
  }

  /** {@return the keys that a fit must leave as they are, such as {@code sensor.sd}} */
  public List<String> fixed() {
    return List.copyOf(constraints().fixed());
  }

  /** {@return each state's class, within which a fit shares sensor parameters; or an empty list} */
  public List<String> classes() {
    return constraints().classes();
  }

  /**
   * {@return all that a fit from this file must keep: fixed and tied numbers, classes, and {@code
   * per_sequence}}
   */
  public Constraints constraints() {
    return annotations.constraints();
  }

  /**
   * {@return this file with other constraints}
   *
   * @param constraints as in {@link #constraints()}
   */
  public ModelFile withConstraints(Constraints constraints) {
    return with(annotations.with(constraints));
  }

  /**
   * {@return the {@code fit} key, or an empty map; its values are maps, lists, strings, booleans,
   * {@code Long}s, {@code Double}s and nulls}
   */
  public Map<String, @Nullable Object> fit() {
    return annotations.fit();
  }

  /** {@return the {@code reduction} key, with bounding models; in the form of {@link #fit()}} */
  public Map<String, @Nullable Object> reduction() {
    return annotations.reduction();
  }

  /** {@return what was mended in reading, such as rows typed to a few digits} */
  public List<String> notes() {
    return notes;
  }

  /**
   * {@return this file with another model, and every other key as it is}
   *
   * @param model the model
   */
  public ModelFile withModel(Model model) {
    return new ModelFile(model, annotations, notes);
  }

  /**
   * {@return this file with another time unit}
   *
   * @param unit {@code s}, {@code ms}, {@code min}, {@code h}, {@code d}, ...
   * @throws IllegalArgumentException if the unit is not known
   */
  public ModelFile withTimeUnit(String unit) {
    return with(annotations.withTimeUnit(unit));
  }

  /**
   * {@return this file with other frozen keys}
   *
   * @param keys as in {@link #fixed()}
   */
  public ModelFile withFixed(List<String> keys) {
    return withConstraints(constraints().withFixed(keys));
  }

  /**
   * {@return this file with other classes}
   *
   * @param classes one for each state, or none
   */
  public ModelFile withClasses(List<String> classes) {
    return withConstraints(constraints().withClasses(classes));
  }

  /**
   * {@return this file with another {@code fit} key}
   *
   * @param fit maps, lists, arrays of doubles, strings, booleans, numbers and nulls, in the order
   *     to write; NaN becomes null
   */
  public ModelFile withFit(Map<String, ? extends @Nullable Object> fit) {
    return with(annotations.withFit(fit));
  }

  /**
   * {@return this file with another {@code reduction} key}
   *
   * @param reduction in the form that {@link #withFit} takes
   */
  public ModelFile withReduction(Map<String, ? extends @Nullable Object> reduction) {
    return with(annotations.withReduction(reduction));
  }

  private ModelFile with(Annotations changed) {
    return new ModelFile(model, changed, notes);
  }

  /**
   * Gives the file's text, which refers to no other file. How an integrating sensor is filtered is
   * not part of a model file.
   *
   * @return YAML that readers of versions 1.1 and 1.2 take alike
   * @throws IllegalArgumentException if the sensor's family is not in the catalogue, its sigma is a
   *     Java function, or a product of chains has values or an initial law that are not its
   *     factors'
   */
  public String toYaml() {
    return YamlText.of(ModelWriter.keys(model, annotations));
  }

  /**
   * {@return the keys of {@link #toYaml()} as JSON, with an infinity as {@code 1.0e+999}}
   *
   * @throws IllegalArgumentException where {@link #toYaml()} does
   */
  public String toJson() {
    return JsonText.of(ModelWriter.keys(model, annotations));
  }

  /**
   * Writes a file, whole or not at all: JSON if its name ends in {@code .json}, and otherwise YAML.
   *
   * @param file where to write
   */
  public void write(Path file) {
    OutputFile.write(file, JsonText.suits(file) ? toJson() : toYaml());
  }
}
