package org.wonham.sensor;

import java.util.HashSet;
import java.util.List;
import org.wonham.internal.family.Catalogue;

/**
 * A kind of sensor: its parameters, and the law of a reading that they give. Filtering, fitting,
 * residuals, forecasts and simulation all follow from that, for a family of your own as for those
 * in the {@linkplain #catalogue() catalogue}. A family must be immutable.
 */
public abstract class Family {
  /** How a sensor is made of others. In lower case, this is the key that holds them in a file. */
  public enum Parts {
    /** It is not. */
    NONE,
    /** A list of sensors, one of which gives each reading. */
    COMPONENTS,
    /** A sensor for each named column. */
    COLUMNS
  }

  /** What a row says of the state's path. Any but the first needs a chain with rates. */
  public enum Timing {
    /** It reads the state at the row's time. */
    INSTANT,
    /** It reads the whole time since the row before. */
    INTERVAL,
    /** It is an event, and there has been none since the row before. */
    EVENT
  }

  private final String name;
  private final String title;
  private final Support support;
  private final List<ParameterSpec> parameters;

  /**
   * Describes a family.
   *
   * @param name the kind of sensor, such as {@code weibull}
   * @param title what sentences call it, such as {@code Weibull lifetimes}
   * @param support what a reading can be
   * @param parameters with distinct names, in the order of every array of them
   */
  protected Family(String name, String title, Support support, ParameterSpec... parameters) {
    this.name = name;
    this.title = title;
    this.support = support;
    this.parameters = List.of(parameters);
    if (new HashSet<>(parameterNames()).size() < parameters.length) {
      throw new IllegalArgumentException("two parameters have one name: " + parameterNames());
    }
  }

  /** {@return the families that model files and commands know by name} */
  public static List<Family> catalogue() {
    return Catalogue.FAMILIES;
  }

  /**
   * {@return a family of the catalogue}
   *
   * @param kind as a model file spells it
   * @throws IllegalArgumentException if there is none, with the names that there are
   */
  public static Family named(String kind) {
    return Catalogue.named(kind);
  }

  /**
   * {@return the catalogue's usual family for some readings}
   *
   * @param support what a reading can be
   */
  public static Family forReadings(Support support) {
    return Catalogue.usualFor(support);
  }

  /** {@return the kind of sensor, as a model file spells it} */
  public final String name() {
    return name;
  }

  /** {@return what sentences call it} */
  public final String title() {
    return title;
  }

  /** {@return what a reading can be} */
  public final Support support() {
    return support;
  }

  /** {@return the parameters, in order} */
  public final List<ParameterSpec> parameters() {
    return parameters;
  }

  /** {@return their names, in order} */
  public final List<String> parameterNames() {
    return parameters.stream().map(ParameterSpec::name).toList();
  }

  /**
   * {@return this family, and the forms of the same kind that have other parameters} A sensor takes
   * the first that has all those it is given. Counts and positive numbers may have {@code zero},
   * the extra probability of a reading of exactly 0.
   */
  public List<Family> forms() {
    return Catalogue.formsOf(this);
  }

  /** {@return what a row says of the state's path} A family of your own reads an instant. */
  public Timing timing() {
    return support == Support.INTEGRAL ? Timing.INTERVAL : Timing.INSTANT;
  }

  /** {@return how a sensor of this family is made of others} */
  public Parts parts() {
    return Parts.NONE;
  }

  /** {@return whether a reading is the state's name, so that the chain gives the symbols} */
  public final boolean readsStateNames() {
    return support == Support.SYMBOL && parameters.isEmpty();
  }

  /**
   * {@return the law of a reading in one state}
   *
   * @param parameters the state's numbers, one parameter after another, each within its range; NaN
   *     for an optional one that was left out. The array may be kept
   * @param dimension the number of columns, or of symbols; otherwise 1
   * @throws org.wonham.InvalidModelException if the numbers do not go together
   */
  public abstract Distribution distribution(double[] parameters, int dimension);

  /**
   * {@return rough parameters of one state, laid out as {@link #distribution} takes them}
   *
   * @param moments of the readings that seem to come from it
   */
  public abstract double[] start(Moments moments);

  @Override
  public String toString() {
    return name;
  }
}
