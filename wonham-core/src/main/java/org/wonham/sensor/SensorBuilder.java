package org.wonham.sensor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.wonham.InvalidModelException;
import org.wonham.internal.sensor.Coding;
import org.wonham.internal.sensor.Composite;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.internal.sensor.Responsive;
import org.wonham.internal.sensor.Sketch;

/** Makes a sensor of any family, key by key as in a model file. It belongs to one thread. */
public final class SensorBuilder {
  private final Family family;
  private final Map<String, double[]> values = new HashMap<>();
  private final Map<String, Sensor> parts = new LinkedHashMap<>();
  private final Map<String, List<String>> sets = new LinkedHashMap<>();
  private final Map<String, String> codes = new LinkedHashMap<>();
  private final Map<String, String> sources = new LinkedHashMap<>();
  private List<String> symbols = List.of();
  private Optional<Reads> reads = Optional.empty();
  private Optional<Lowpass> lowpass = Optional.empty();

  /** The number of symbols or columns; 0 until it is known. */
  private int dimension;

  SensorBuilder(Family family) {
    this.family = family;
  }

  /**
   * {@return this builder, with the symbols of a family that reads symbols}
   *
   * @param names distinct, and given before any parameter
   */
  public SensorBuilder symbols(List<String> names) {
    symbols = FamilySensor.checkedSymbols(names);
    dimension = symbols.size();
    return this;
  }

  /**
   * {@return this builder, with what the readings of an integral hold}
   *
   * @param what a reading holds
   */
  public SensorBuilder reads(Reads what) {
    reads = Optional.of(what);
    return this;
  }

  /**
   * {@return this builder, with the filter from which the response follows} Taps are given as the
   * {@linkplain #numbers numbers} of {@code response}.
   *
   * @param filter the amplifier's
   */
  public SensorBuilder response(Lowpass filter) {
    lowpass = Optional.of(filter);
    return this;
  }

  /**
   * {@return this builder, with a parameter set}
   *
   * @param name the parameter's
   * @param numbers one for all states, or one for each
   */
  public SensorBuilder numbers(String name, double... numbers) {
    values.put(name, numbers.clone());
    return this;
  }

  /**
   * {@return this builder, with a parameter set that has a number for each column or symbol}
   *
   * @param name the parameter's
   * @param rows one for all states, or one for each
   */
  public SensorBuilder vectors(String name, double[]... rows) {
    if (family instanceof Responsive && name.equals(Responsive.RESPONSE)) {
      if (rows.length != 1) {
        throw new InvalidModelException("sensor.response: all states share it; give one list");
      }
      return numbers(name, rows[0]);
    }
    if (dimension == 0 && (rows.length == 0 || rows[0].length == 0)) {
      throw new InvalidModelException("sensor." + name + " is empty; give a row for each state");
    }
    dimension = dimension == 0 ? rows[0].length : dimension;
    String why = symbols.isEmpty() ? "as the first row has" : "one for each symbol";
    return numbers(name, flatten(name, rows, why));
  }

  /**
   * {@return this builder, with a parameter set that has a number for each pair of columns}
   *
   * @param name the parameter's
   * @param matrices one for all states, or one for each
   */
  public SensorBuilder matrices(String name, double[][]... matrices) {
    DoubleStream.Builder flat = DoubleStream.builder();
    for (double[][] matrix : matrices) {
      dimension = dimension == 0 ? matrix.length : dimension;
      if (matrix.length != dimension) {
        throw new InvalidModelException(
            ("sensor." + name + " has " + matrix.length + " rows, but a mean has ")
                + (dimension + " values; give a row for each"));
      }
      Arrays.stream(flatten(name, matrix, "as many as a mean has")).forEach(flat);
    }
    return numbers(name, flat.build().toArray());
  }

  /**
   * {@return this builder, with a parameter that is known and comes from a column}
   *
   * @param name the parameter's, such as {@code trials}
   * @param column the column's
   */
  public SensorBuilder source(String name, String column) {
    sources.put(name, column);
    return numbers(name, 1);
  }

  /**
   * {@return this builder, with one more of the sensors that this one is made of}
   *
   * @param name the column's; components are numbered, whatever this is
   * @param part a sensor that reads the state at an instant
   */
  public SensorBuilder part(String name, Sensor part) {
    parts.put(
        family.parts() == Family.Parts.COMPONENTS ? Integer.toString(parts.size() + 1) : name,
        part);
    return this;
  }

  /**
   * {@return this builder, with a symbol that means "one of these states": a censored state}
   *
   * @param reading none of the sensor's own symbols
   * @param states their names
   */
  public SensorBuilder set(String reading, List<String> states) {
    sets.put(reading, List.copyOf(states));
    return this;
  }

  /**
   * {@return this builder, with a reading that one state always gives, and no other}
   *
   * @param reading a number or a word
   * @param state its name
   */
  public SensorBuilder code(String reading, String state) {
    codes.put(reading, state);
    return this;
  }

  private double[] flatten(String name, double[][] rows, String why) {
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != dimension) {
        throw new InvalidModelException(
            ("sensor." + name + ": row " + (row + 1) + " has " + rows[row].length)
                + (" numbers; give " + dimension + ", " + why));
      }
    }
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  /**
   * {@return the sensor}
   *
   * @throws InvalidModelException if something is missing, out of range or not the family's
   */
  public Sensor build() {
    return FamilySensor.of(
        form(), values, Math.max(1, dimension), symbols, reads, new Coding(sets, codes), sources);
  }

  /**
   * {@return the sensor, with any numbers for the parameters not set} It is the form that {@link
   * org.wonham.fit.Fitter#withSensorLike} takes.
   *
   * @param columns the number of columns, if the family reads several
   */
  public Sensor sketch(int columns) {
    Family form = form();
    int size = dimension > 0 ? dimension : form.support().hasColumns() ? columns : 1;
    return FamilySensor.of(
        form,
        Sketch.values(form, size, values),
        size,
        symbols,
        reads,
        new Coding(sets, codes),
        sources);
  }

  private Family form() {
    Family whole = Composite.assemble(family, parts);
    double[] taps = values.get(Responsive.RESPONSE);
    if (lowpass.isPresent()) {
      if (taps != null || !(whole instanceof Responsive responsive)) {
        throw new InvalidModelException(
            taps != null
                ? "sensor.response: give taps or a filter, not both"
                : "a " + family + " sensor has no sensor.response");
      }
      return responsive.behind(lowpass.get());
    }
    if (taps != null && taps.length > 0 && whole instanceof Responsive responsive) {
      return responsive.withTaps(taps.length);
    }
    return whole.forms().stream()
        .filter(form -> form.parameterNames().containsAll(values.keySet()))
        .findFirst()
        .orElse(whole);
  }
}
